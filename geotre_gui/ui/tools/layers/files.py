"""Choosing the terrain and the base map. Each serves every file of the window."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from geotre_gui.ui.file_dialogs import Kinds, choose_input
from geotre_gui.ui.progress import with_progress
from geotre_gui.ui.views.map import framing
from geotre_gui.ui.widgets import Label, ShortLabel, pack, tip, tool_button

if TYPE_CHECKING:
    from geotre_gui.raster.base_map import RasterMap
    from geotre_gui.raster.terrain import Terrain
    from geotre_gui.scene.vector_map import VectorMap
    from geotre_gui.ui.window import MainWindow

_DATUMS = {None: "Datum from the file", "egm96": "Above sea level (EGM96)", "ellipsoid": "Above the ellipsoid"}


class _Chooser(QWidget):
    """A heading with Open and Remove, over the file's name."""

    def __init__(self, window: "MainWindow", title: str, kinds: Kinds, absent: str) -> None:
        super().__init__()
        self._window, self._title, self._kinds, self._absent = window, title, kinds, absent
        self.setObjectName(title.lower().replace(" ", "_"))
        self.name, button = ShortLabel(absent, "muted"), QPushButton("Open…")
        self.remover = tool_button("remove", f"Remove the {title.lower()}", self.remove)
        self.remover.hide()
        button.setAccessibleName(f"Open {title.lower()}")
        button.clicked.connect(lambda: window.workspace.attempt(self.choose))
        self._column, heading = QVBoxLayout(self), QHBoxLayout()
        pack(heading, Label(title, bold=True), self.remover, button, gap=2)
        heading.setStretch(0, 1)
        self._column.addLayout(heading)
        pack(self._column, self.name, margins=(8, 2, 8, 2), gap=3)

    def choose(self) -> None:
        if path := choose_input(self._window, self._window.workspace, f"Open {self._title.lower()}", self._kinds):
            self.open(path)
            self._window.workbench.bring_up("layers")

    def open(self, path: Path) -> None:
        """Raises GeoTREError, and then keeps what it had."""
        raise NotImplementedError

    def remove(self) -> None:
        raise NotImplementedError

    def _name_file(self, path: Path | None) -> None:
        self.name.say(path.name if path else self._absent, "text" if path else "muted")
        self.name.setToolTip(tip(str(path or "")))
        self.remover.setVisible(path is not None)


class TerrainChooser(_Chooser):
    def __init__(self, window: "MainWindow") -> None:
        kinds = {"Terrain": (".tif", ".tiff", ".dt0", ".dt1", ".dt2", ".hgt", ".dem")}
        super().__init__(window, "Terrain", kinds, "None (the ground is level)")
        self._terrain: Terrain | None = None
        self.datum, self.note = QComboBox(), Label(tone="warning", wrap=True)
        self.datum.setAccessibleName("What the terrain's heights count from")
        self.datum.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for datum, title in _DATUMS.items():
            self.datum.addItem(title, datum)
        self.datum.currentIndexChanged.connect(self._apply)
        self._column.addWidget(self.datum)
        self.datum.hide()
        # Under the map, where it is seen whichever pane is in front.
        self.note.setContentsMargins(8, 2, 8, 2)
        self.note.hide()
        window.pictures.add_under_map(self.note)
        window.pictures.map.scene_changed.connect(self._show_notes)

    def open(self, path: Path) -> None:
        from geotre_gui.raster.terrain import open_terrain

        terrain = with_progress(self._window, f"Opening {path.name}…", lambda _progress: open_terrain(path))
        self._terrain = None
        self.datum.setCurrentIndex(0)
        name = "Ellipsoid" if terrain.datum == "ellipsoid" else "EGM96"
        self.datum.setItemText(0, f"{name}, {'from the file' if terrain.grid.vertical.datum else 'assumed'}")
        self._terrain = terrain
        self._apply()

    def remove(self) -> None:
        self._terrain = None
        self._name_file(None)
        self.datum.hide()
        self._window.workspace.set_terrain(None)

    def _apply(self) -> None:
        if self._terrain:
            terrain = replace(self._terrain, chosen_datum=self.datum.currentData())
            self._name_file(terrain.grid.path)
            self.datum.setToolTip(tip(terrain.description))
            self.datum.show()
            self._window.workspace.set_terrain(lambda height: replace(terrain, height=height))

    def _show_notes(self) -> None:
        scene = self._window.pictures.map.scene
        notes = " ".join(scene.figures[0].notes) if scene else ""
        self.note.flag(notes, "warning")


class BaseMapChooser(_Chooser):
    def __init__(self, window: "MainWindow") -> None:
        kinds = {"Base maps": (".tif", ".tiff", ".jp2", ".png", ".jpg", ".jpeg", ".ntf", ".geojson", ".json")}
        super().__init__(window, "Base map", kinds, "None (raster or GeoJSON)")

    def open(self, path: Path) -> None:
        view = self._window.pictures.map
        base_map = with_progress(self._window, f"Opening {path.name}…", lambda _progress: _read_base_map(path))
        view.change_settings(base_map=base_map)
        self._name_file(path)
        if view.scene and not framing.in_sight(view.projection, base_map.extent):
            self._window.workspace.said.emit(f"{path.name} lies outside this view of the map; zoom out to see it")

    def remove(self) -> None:
        self._window.pictures.map.change_settings(base_map=None)
        self._name_file(None)


def _read_base_map(path: Path) -> "RasterMap | VectorMap":
    from geotre_gui.raster.base_map import RasterMap
    from geotre_gui.scene.vector_map import is_geojson, read_vector_map

    return read_vector_map(path) if is_geojson(path) else RasterMap(path)
