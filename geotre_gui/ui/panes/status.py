"""The security banner and the status bar."""

from collections import Counter
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy, QStatusBar

from geotre_gui.contents.findings import SEVERITIES
from geotre_gui.scene import words
from geotre_gui.ui.session import Session, Workspace
from geotre_gui.ui.widgets import Label
from geotre_gui.wording import counted

# The customary colours of the classes, with the ink that can be read on each.
_BANNERS = {
    "UNCLASSIFIED": ("#007a33", "white"),
    "RESTRICTED": ("#502b85", "white"),
    "CONFIDENTIAL": ("#0033a0", "white"),
    "SECRET": ("#c8102e", "white"),
    "TOP SECRET": ("#ff8c00", "black"),
}
_NEWS_MILLISECONDS = 10_000


class Banner(QLabel):
    """The current file's marking. It wraps, and is never shortened."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(wordWrap=True)
        self.setAutoFillBackground(True)
        self._workspace = workspace
        self.setObjectName("marking")
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setContentsMargins(8, 1, 8, 1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        font = self.font()
        font.setBold(True)
        self.setFont(font)
        self.hide()
        workspace.changed.connect(self.refresh)

    def refresh(self) -> None:
        session = self._workspace.session
        marking = session.contents.marking if session else ""
        if marking != self.text():
            paper, ink = _BANNERS.get(marking.partition(" //")[0], ("#4a4f57", "white"))
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.Window, QColor(paper))
            palette.setColor(QPalette.ColorRole.WindowText, QColor(ink))
            self.setPalette(palette)
            self.setText(marking)
            self.setVisible(bool(marking))


class StatusBar(QStatusBar):
    verdict_clicked = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._news_of: Session | None = None
        self.position, self.model, self.verdict = Label(), Label(tone="muted"), Label()
        self.readouts: list[Callable[[float, float], str]] = []
        """Each gives a few words about the latitude and longitude under the cursor."""
        self.setSizeGripEnabled(False)
        for label in (self.position, self.model, self.verdict):
            label.setContentsMargins(6, 0, 6, 0)
            self.addPermanentWidget(label)
        self.verdict.setCursor(Qt.CursorShape.PointingHandCursor)
        self.verdict.installEventFilter(self)
        workspace.changed.connect(self._refresh)
        workspace.surveyed.connect(self._refresh)
        workspace.said.connect(self._say)

    def show_position(self, lat: float, lon: float) -> None:
        place = f"{words.latitude(lat)}  {words.longitude(lon)}"
        self.position.setText(" · ".join(filter(None, [place, *(readout(lat, lon) for readout in self.readouts)])))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonRelease:
            self.verdict_clicked.emit()
        return False

    def _say(self, news: str) -> None:
        self._news_of = self._workspace.session
        self.showMessage(news, _NEWS_MILLISECONDS)

    def _refresh(self) -> None:
        session = self._workspace.session
        outcome = session.outcome if session else None
        if self._news_of is not session:
            self.clearMessage()
        if session is None or outcome is None:
            self.model.say("")
            self.verdict.say("")
            return
        size = outcome.scene.figures[0].sample_distance if outcome.scene else None
        parts = (outcome.model and outcome.model.title, outcome.status, size and f"GSD {words.length(size.mean)}")
        self.model.say(" · ".join(part for part in parts if isinstance(part, str) and part))
        worst = next((each for each in ("error", "warning") if any(f.severity == each for f in session.findings)), "")
        self.verdict.flag(_tally(session) if worst else "Valid", worst or "valid")


def _tally(session: Session) -> str:
    counts = Counter(finding.severity for finding in session.findings)
    return ", ".join(counted(counts[severity], severity) for severity in SEVERITIES if counts[severity])
