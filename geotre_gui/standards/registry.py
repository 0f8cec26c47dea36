"""Finds the standards and their layouts, and imports each only when it is first needed."""

import pkgutil
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from geotre_gui import standards
from geotre_gui.contents import Entry, Image
from geotre_gui.contents.entry import unknown_layout
from geotre_gui.errors import GeoTREError
from geotre_gui.schema import Layout

if TYPE_CHECKING:
    from geotre_gui.standards.base import Standard, Template


@cache
def _homes() -> dict[str, tuple[str, str]]:
    """For each tag, its standard's package and its layout's module, in the order of rank."""
    names = [module.name for module in pkgutil.iter_modules(standards.__path__) if module.ispkg]
    packages = sorted((import_module(f"{standards.__name__}.{name}") for name in names), key=lambda p: p.RANK)
    return {tag: (p.__name__, f"{p.__name__}.{module}") for p in packages for tag, module in p.RECORDS.items()}


def known_tags() -> list[str]:
    return list(_homes())


def layout_for(tag: str, role: str | None = None) -> Layout | None:
    """The layout with this tag, provided that it has the role, if one is given."""
    layout: Layout | None = import_module(_homes()[tag][1]).LAYOUT if tag in _homes() else None
    return layout if layout and role in (None, layout.role) else None


def tre_layout(tag: str) -> Layout:
    """A TRE's layout, or one that keeps the bytes of a TRE that we do not know."""
    return layout_for(tag, "tre") or unknown_layout(tag)


def standards_for(tags: Iterable[str]) -> list["Standard"]:
    """The standards that these tags belong to, in the order of rank."""
    wanted = set(tags)
    packages = dict.fromkeys(package for tag, (package, _) in _homes().items() if tag in wanted)
    return [import_module(f"{package}.standard").STANDARD for package in packages]


def standard_of(tag: str) -> "Standard | None":
    return next(iter(standards_for([tag])), None)


def all_standards() -> list["Standard"]:
    return standards_for(_homes())


def templates() -> list["Template"]:
    return [template for standard in all_standards() for template in standard.templates()]


def template_named(name: str) -> "Template":
    for template in templates():
        if template.name == name.lower():
            return template
    close = [template.name for template in templates() if name and name.lower() in template.name]
    hint = f"did you mean {' or '.join(close)}?" if close else "`geotre new --list` prints their names"
    raise GeoTREError(f"There is no template {name!r}; {hint}")


def entries_of(image: Image, name: str) -> list[Entry]:
    """An image's records of one standard."""
    return [entry for entry in image.entries if (own := standard_of(entry.tag)) and own.name == name]
