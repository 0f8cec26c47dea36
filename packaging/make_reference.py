"""Remakes docs/reference from the layouts and the rules. A test fails when that is out of date."""

import ast
import re
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

from geotre_gui.contents.headers.segments import header_layout  # noqa: E402
from geotre_gui.schema import Layout  # noqa: E402
from geotre_gui.schema.fields import Field  # noqa: E402
from geotre_gui.schema.layout import Declared  # noqa: E402
from geotre_gui.standards import registry  # noqa: E402
from geotre_gui.standards.base import Standard  # noqa: E402

FOLDER = ROOT / "docs" / "reference"
_MADE_BY = "<!-- Made by packaging/make_reference.py. -->"
_HEADERS = ("FILE", "IMAGE", "GRAPHIC", "TEXT", "DES", "RES")
_CLAUSE = re.compile(r"(Z|AH|[A-F])(\.[0-9]+)+|[0-9]+(\.[0-9]+)+|(Table|Appendix|ST|MIL-STD-\w+,) \S+( \S+){0,3}")
_MOST_CHOICES = 24


def pages() -> dict[str, str]:
    """The text of each page, by its file name."""
    standards = registry.all_standards()
    found = {f"{standard.name}.md": _standard_page(standard) for standard in standards}
    headers = (line for tag in _HEADERS for line in _layout(header_layout(tag, False)))
    found["nitf.md"] = ["# NITF 2.1 headers: fields", "", *headers]
    found["README.md"] = [
        "# Field and rule reference",
        "",
        "Every field is checked for its characters, its form and its allowed values. The rules look across fields.",
        "`[i]` marks a field in a loop. Where other fields decide a unit or range, the form shows the one in force.",
        "",
        "| Page | Records |",
        "|---|---|",
        *(_row(f"[{each.title}]({each.name}.md)", ", ".join(_tags(each)), raw=True) for each in standards),
        _row("[NITF headers](nitf.md)", ", ".join(_HEADERS), raw=True),
    ]
    return {name: "\n".join([*lines, "", _MADE_BY, ""]).replace("\n\n\n", "\n\n") for name, lines in found.items()}


def _tags(standard: Standard) -> list[str]:
    return [tag for tag in registry.known_tags() if registry.standard_of(tag) is standard]


def _row(*cells: str, raw: bool = False) -> str:
    plain = cells if raw else (re.sub(r"([|*<\\])", r"\\\1", " ".join(cell.split())) for cell in cells)
    return f"| {' | '.join(plain)} |"


def _standard_page(standard: Standard) -> list[str]:
    lines = [f"# {standard.title}: fields and rules", ""]
    for tag in _tags(standard):
        layout = registry.layout_for(tag)
        assert layout
        lines += _layout(layout)
    package = import_module(standard.check.__module__).__name__.split(".")[:3]
    rules = [row for path in sorted(ROOT.joinpath(*package).rglob("*.py")) for row in _rules(path)]
    heading = ["## Rules", "", "| What must hold | Severity | Clause |", "|---|---|---|"]
    return lines + (heading + rules if rules else [])


def _layout(layout: Layout) -> Iterator[str]:
    yield from (f"## {layout.tag}", "", f"{layout.title}{f' ({layout.clause})' if layout.clause else ''}.", "")
    topics: dict[str, dict[str, None]] = {}
    for group in layout.declared.values():
        for declared in group:
            topics.setdefault(declared.sections[0].title if declared.sections else "", {})[_field(declared)] = None
    for title, rows in topics.items():
        yield from (f"### {title}", "") if title else ()
        yield from ("| Field | Bytes | Allowed | Meaning |", "|---|---|---|---|", *rows, "")


def _field(declared: Declared) -> str:
    field = declared.field
    name = field.name + "".join(f"[{index}]" for index in "ijklmn"[: len(declared.loops)])
    width = str(field.width) if isinstance(field.width, int | str) else "varies"
    return _row(f"`{name}` {field.index}", width, _allowed(field), f"{field.label}. {field.help}")


def _allowed(field: Field) -> str:
    values = field.allowed() or field.unit_text or ("number" if field.kind.numeric else "")
    if field.choices and len(field.choices) <= _MOST_CHOICES:
        codes = (
            f"{code} ({meaning})" if meaning not in ("", code) else code for code, meaning in field.choices.items()
        )
        values = ", ".join(map(str, codes)) + ", or another" * field.open
    return "; ".join(filter(None, [values, "may be unspecified" * bool(field.fill), "kept by GeoTRE" * field.managed]))


def _rules(path: Path) -> Iterator[str]:
    """A rule is a function that yields findings or problems. Its docstring's first line says what must hold."""
    for function in ast.parse(path.read_text("utf-8")).body:
        if isinstance(function, ast.FunctionDef) and (summary := ast.get_docstring(function)) and _is_rule(function):
            nodes = list(ast.walk(function))
            texts = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
            words = {*texts, *(getattr(node, "attr", getattr(node, "id", "")) for node in nodes)}
            severities = ", ".join(word for word in ("error", "warning", "note") if word in words) or "error"
            clauses = ", ".join(sorted({text for text in texts if _CLAUSE.fullmatch(text)}))
            yield _row(summary.splitlines()[0], severities, clauses or "The record's table")


def _is_rule(function: ast.FunctionDef) -> bool:
    return bool(function.returns and re.fullmatch(r"\w+\[(Finding|Problem)\]", ast.unparse(function.returns)))


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for old in FOLDER.glob("*.md"):
        old.unlink()
    for name, text in pages().items():
        (FOLDER / name).write_text(text, "utf-8", newline="\n")
