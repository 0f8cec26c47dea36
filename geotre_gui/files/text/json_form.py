"""Records as JSON."""

import json
from collections.abc import Iterator
from typing import Any

from geotre_gui.contents import Contents
from geotre_gui.errors import FileError
from geotre_gui.files.text.file_outline import VERSION, contents_of, outlines_of, require_version
from geotre_gui.files.text.record_outline import ATTRIBUTES, Line, Outline, flattened, nested
from geotre_gui.schema import Address


def write_json(contents: Contents) -> Iterator[str]:
    """A field to a line, so that two files can be compared line by line."""
    yield f'{{\n "format": "geotre",\n "version": {VERSION},\n "records": ['
    for number, (_, outline) in enumerate(outlines_of(contents, as_text=False)):
        fields = nested({line.address: line.value for line in outline.lines}, gap=())
        stored = {str(line.address): line.stored for line in outline.lines if line.stored is not None}
        parts = [_member(name, value) for name, value in {"tag": outline.tag, **outline.attributes}.items()]
        for name, members in (("fields", fields), ("stored", stored)):
            if members:
                parts.append(
                    f'"{name}": {{\n    ' + ",\n    ".join(_member(*pair) for pair in members.items()) + "\n   }"
                )
        yield "," * bool(number) + "\n  {\n   " + ",\n   ".join(parts) + "\n  }"
    yield "\n ]\n}\n"


def _member(name: str, value: object) -> str:
    return f"{json.dumps(name)}: {json.dumps(value, ensure_ascii=False)}"


def read_json(text: str) -> Contents:
    try:
        top = _lower_keys(json.loads(text), "the file")
        if str(top.get("format")).strip().lower() != "geotre" or not isinstance(top.get("records"), list):
            raise FileError('it is JSON, but lacks "format": "geotre" or a list of "records"')
        require_version(top.get("version"))
        outlines = [_outline(_lower_keys(record, "each record")) for record in top["records"]]
    except RecursionError:
        raise FileError("its JSON is nested too deeply") from None
    except ValueError as error:
        raise FileError(f"its JSON is broken: {error}") from None
    return contents_of(outlines)


def _object(value: object, what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise FileError(f"{what} must be a JSON object")
    return value


def _lower_keys(value: object, what: str) -> dict[str, Any]:
    return {key.strip().lower(): member for key, member in _object(value, what).items()}


def _outline(record: dict[str, Any]) -> Outline:
    if not isinstance(tag := record.get("tag"), str):
        raise FileError('each record needs a "tag"')
    if odd := record.keys() - {"tag", "fields", "stored", *ATTRIBUTES}:
        raise FileError(f'{tag} has the unknown key {min(odd)!r}; its values belong under "fields"')
    stored = {path.upper(): str(raw) for path, raw in _object(record.get("stored", {}), f"{tag}'s stored").items()}
    lines = []
    for path, values in _object(record.get("fields", {}), f"{tag}'s fields").items():
        name, indices = Address.parse(path)
        for address, value in flattened(name, values, indices):
            if isinstance(value, dict):
                raise FileError(f"{tag}.{address} must be a number, text, null or a list")
            lines.append(Line(address, value, stored.get(str(address).upper())))
    return Outline(tag, lines, {name: str(record[name]) for name in ATTRIBUTES if name in record})
