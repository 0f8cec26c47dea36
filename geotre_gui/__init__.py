"""GeoTRE: write and check the sensor models that travel with imagery. See docs/python.md."""

from typing import TYPE_CHECKING, Any

from geotre_gui.errors import GeoTREError
from geotre_gui.version import __version__

if TYPE_CHECKING:
    from geotre_gui.document import load, new

__all__ = ["GeoTREError", "__version__", "load", "new"]


def __dir__() -> list[str]:
    """What completion offers: the promised names, whether or not they are loaded yet."""
    return __all__


def __getattr__(name: str) -> Any:
    """Imports NumPy and the rest only when they are wanted, so that `geotre --help` is quick."""
    if name in ("load", "new"):
        from geotre_gui import document

        return getattr(document, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
