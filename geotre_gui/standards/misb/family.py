"""The layout of a kind of packet. Its sections group the items for people; on the wire they come in any order."""

import difflib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from geotre_gui.errors import FieldError
from geotre_gui.schema import Address, Bytes, Layout, Section
from geotre_gui.schema.layout import Declared
from geotre_gui.standards.misb import wire
from geotre_gui.standards.misb.fields import ItemField, kept_item

OTHER_ITEMS = Section("Other items", (), "Items that GeoTRE does not decode. They keep their bytes and their places.")
UNREAD = ItemField(
    "UNREAD",
    0,
    Bytes(),
    "Bytes that are no item",
    "They follow the last whole item, and are kept as they are.",
    managed=True,
)
_KEPT = re.compile(r"(?:TAG_?)?([0-9]{1,9})(?:_([0-9]{1,6}))?")


class Checksum(NamedTuple):
    tag: int
    compute: Callable[[bytes], int]
    """Of everything before its own two bytes."""


class _Declarations(dict[str, list[Declared]]):
    """An item that is not decoded is declared when it is asked for."""

    def get(self, name: str, default: Any = None) -> Any:
        try:
            return self[name]
        except KeyError:
            return default

    def __missing__(self, name: str) -> list[Declared]:
        match = _KEPT.fullmatch(name)
        if not match and name != UNREAD.name:
            raise KeyError(name)
        return [Declared(kept_item(int(match[1]), int(match[2] or 1)) if match else UNREAD, (), (OTHER_ITEMS,))]


@dataclass(frozen=True, eq=False, kw_only=True)
class PacketFamily(Layout):
    key: bytes = b""
    """Empty for a run of items that each have their own key."""
    checksum: Checksum | None = None
    time_tag: int | None = None
    pack_tag: int | None = None
    transform_tag: int | None = None
    security_tag: int | None = None
    unconfirmed: bool = False
    """The standard's text was not at hand, so a breach of its structure is a warning."""
    short_names: Mapping[str, int] = field(default_factory=dict)

    @cached_property
    def declared(self) -> dict[str, list[Declared]]:
        return _Declarations(Layout(self.tag, self.title, self.items).declared)

    @cached_property
    def by_tag(self) -> dict[int, ItemField]:
        fields = (group[0].field for group in self.declared.values())
        return {field.tag: field for field in fields if isinstance(field, ItemField) and field.index}

    @cached_property
    def tags_by_key(self) -> dict[bytes, int]:
        return {} if self.key else {field.key: tag for tag, field in self.by_tag.items() if field.key}

    def field(self, tag: int) -> ItemField:
        return self.by_tag.get(tag) or kept_item(tag)

    def repeats(self, tag: int) -> bool:
        return tag in (self.pack_tag, self.transform_tag)

    def resolve(self, path: str | Address) -> Address:
        """The address for a tag number, or for a name or label however it is spaced."""
        name, indices = Address.parse(path)
        if name not in self.declared:
            name = self._name_for(name)
        declared = self.declared[name][0]
        if not indices and declared.loops:
            indices = (1,) if len(declared.loops) == 1 else ()
        return Address(name, indices)

    def _name_for(self, typed: str) -> str:
        if match := _KEPT.fullmatch(typed.upper()):
            tag, turn = int(match[1]), int(match[2] or 1)
            if tag < 128**wire.LONGEST_TAG:
                return kept_item(tag, turn).name if turn > 1 else self.field(tag).name
        if name := self._spellings.get(_plain(typed)):
            return name
        close = difflib.get_close_matches(_plain(typed), self._spellings, n=1)
        hint = f"; did you mean {self._spellings[close[0]]}?" if close else "; give a tag number or an item's name"
        raise FieldError(f"{self.tag} has no item {typed}{hint}")

    @cached_property
    def _spellings(self) -> dict[str, str]:
        names = {_plain(group[0].field.label): name for name, group in reversed(self.declared.items())}
        names |= {_plain(short): self.by_tag[tag].name for short, tag in self.short_names.items() if tag in self.by_tag}
        return names | {_plain(name): name for name in (*self.declared, UNREAD.name)}

    def split(self, data: bytes) -> tuple[int, list[wire.Item], bytes]:
        """Where a packet's items begin, the items, and the bytes after the last whole one."""
        if not self.by_tag:
            return 0, [], data
        if self.key:
            start = (wire.read_length(data, wire.KEY_SIZE) or (0, len(data)))[1]
            return start, *wire.split_items(data, start)
        items, position = list[wire.Item](), 0
        while (tag := self.tags_by_key.get(data[position : position + wire.KEY_SIZE])) is not None:
            length, start = wire.read_length(data, position + wire.KEY_SIZE) or (1, len(data))
            if start + length > len(data) or len(items) == wire.MOST_ITEMS:
                break
            items.append(wire.Item(tag, data[start : start + length], data[position:start]))
            position = start + length
        return 0, items, data[position:]

    def join(self, items: list[wire.Item], rest: bytes = b"", like: bytes = b"") -> bytes:
        """A packet with a true length and checksum. While its length is that of `like`, so is the spelling."""
        if not self.key:
            heads = (item.head or self.field(item.tag).key + wire.length_bytes(len(item.value)) for item in items)
            return b"".join(head + item.value for head, item in zip(heads, items, strict=True)) + rest
        checksum = None if rest else self.checksum
        if checksum:
            last = items[-1] if items and items[-1].tag == checksum.tag else wire.Item(checksum.tag, b"")
            items = [*(item for item in items if item.tag != checksum.tag), last.holding(b"\0\0")]
        body = wire.join_items(items) + rest
        length, start = wire.read_length(like, wire.KEY_SIZE) or (-1, 0)
        key = like[: wire.KEY_SIZE] or self.key
        data = (like[:start] if length == len(body) else key + wire.length_bytes(len(body))) + body
        return data[:-2] + checksum.compute(data[:-2]).to_bytes(2) if checksum else data


def _plain(name: str) -> str:
    return re.sub("[^A-Z0-9]", "", name.upper())
