"""Light and dark looks, and the colours that have a meaning. Ask for `colours()` when painting, not beforehand."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

THEMES = ("system", "light", "dark")
SEVERITY_SYMBOLS = {"error": "✖", "warning": "▲", "note": "●"}
"""Shown with a severity's colour, so that it is never the colour alone that tells."""


@dataclass(frozen=True)
class Colours:
    """Each is "#rrggbb". Those for text have a contrast of 4.5 or more on `window` and `base`."""

    dark: bool
    window: str
    base: str
    stripe: str
    button: str
    outline: str
    text: str
    muted: str
    disabled: str
    accent: str
    on_accent: str
    error: str
    warning: str
    note: str
    valid: str
    sea: str
    land: str
    coast: str
    border: str
    first_row: str
    """The image's first row and first pixel."""
    axes: tuple[str, str, str]
    """The sensor's axes: columns, rows, line of sight."""
    models: tuple[str, ...]
    layers: tuple[str, ...]
    """None is like a model's, or stated corners would pass for a footprint."""

    def severity(self, name: str) -> str:
        """The colour of "error", "warning" or "note"."""
        return {"error": self.error, "warning": self.warning, "note": self.note}[name]

    def model(self, index: int) -> str:
        return self.models[index % len(self.models)]

    def layer(self, index: int) -> str:
        return self.layers[index % len(self.layers)]


LIGHT = Colours(
    dark=False,
    window="#f3f4f6",
    base="#ffffff",
    stripe="#f6f8fa",
    button="#fafbfc",
    outline="#c5cbd3",
    text="#1c2430",
    muted="#5a6573",
    disabled="#98a1ad",
    accent="#1f66d0",
    on_accent="#ffffff",
    error="#c0262d",
    warning="#945a00",
    note="#1f66d0",
    valid="#1a7538",
    sea="#d5e5f1",
    land="#f5f3ec",
    coast="#86a3b9",
    border="#b3a69c",
    first_row="#dd5a08",
    axes=("#c92a3c", "#1a7f3c", "#1f66d0"),
    models=("#1f66d0", "#b42c8c", "#3c8500", "#a3202a", "#0082a8", "#1b2a6b"),
    layers=("#7a4fd0", "#0b8070", "#8a6d00", "#51606f", "#74482e"),
)
DARK = Colours(
    dark=True,
    window="#23272e",
    base="#191c21",
    stripe="#1f2329",
    button="#30353e",
    outline="#464e5a",
    text="#e4e8ee",
    muted="#9ea8b6",
    disabled="#69727f",
    accent="#62a5ff",
    on_accent="#0d1624",
    error="#ff8182",
    warning="#eab54a",
    note="#79b4ff",
    valid="#62cd86",
    sea="#131f2c",
    land="#282d33",
    coast="#53708a",
    border="#6d6764",
    first_row="#ffa04d",
    axes=("#ff7b86", "#62cd86", "#62a5ff"),
    models=("#62a5ff", "#f282cf", "#8fd94f", "#ff6b6b", "#7fe3ff", "#f5f0e0"),
    layers=("#b79bff", "#45cdb8", "#d9c04f", "#aab6c4", "#b98a68"),
)


def colours(palette: QPalette | None = None) -> Colours:
    """The set that suits a palette, by default the application's."""
    palette = QGuiApplication.palette() if palette is None else palette
    return DARK if palette.color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def flagged(tone: str, text: str) -> str:
    """With the symbol of a severity, or of "valid", in front."""
    return f"{'✔' if tone == 'valid' else SEVERITY_SYMBOLS[tone]} {text}"


def tint(colour: str, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def apply_theme(app: QApplication, theme: str) -> None:
    """Gives the application one of `THEMES`. "system" follows the desktop, and is light where that does not say."""
    hints = app.styleHints()
    if app.property("theme") is None:
        app.setStyle("Fusion")
        hints.colorSchemeChanged.connect(lambda _scheme: _set_palette(app))
    app.setProperty("theme", theme)
    # This tells the title bar too, where the platform lets it.
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(theme, Qt.ColorScheme.Unknown))
    _set_palette(app)


def _set_palette(app: QApplication) -> None:
    theme = app.property("theme")
    dark = theme == "dark" or (theme != "light" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    palette = _palette(DARK if dark else LIGHT)
    app.setPalette(palette)
    if dark:
        # Fusion outlines these in a darker shade of the window's colour, in which an empty check box is lost.
        # They never paint that colour itself, so a paler one changes only the outline.
        palette.setColor(QPalette.ColorRole.Window, QColor(DARK.outline).lighter(150))
        for kind in ("QCheckBox", "QRadioButton", "QLineEdit", "QAbstractSpinBox", "QListWidget"):
            app.setPalette(palette, kind)  # type: ignore[arg-type]  # The stubs say bytes.


def _palette(look: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(look.button), QColor(look.window))
    inks = (role.WindowText, role.Text, role.ButtonText)
    for colour, roles in (
        (look.text, (*inks, role.ToolTipText)),
        (look.base, (role.Base, role.ToolTipBase)),
        (look.stripe, (role.AlternateBase,)),
        (look.outline, (role.Mid,)),
        (look.muted, (role.PlaceholderText,)),
        (look.accent, (role.Highlight, role.Accent, role.Link, role.LinkVisited)),
        (look.on_accent, (role.HighlightedText,)),
        (look.error, (role.BrightText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for colour, roles in (
        (look.disabled, (*inks, role.PlaceholderText)),
        (look.window, (role.Base, role.Button)),
        (look.outline, (role.Highlight, role.Accent)),
        (look.muted, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colour))
    return palette
