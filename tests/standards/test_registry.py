"""Adding a TRE takes one layout file and one line. The layout is the example in docs/architecture.md."""

import re
import sys
from importlib import import_module
from pathlib import Path

import pytest

from geotre_gui.standards import registry
from geotre_gui.ui import open_window

MANUAL = Path(__file__).parents[2] / "docs" / "architecture.md"
TRE = b"MYTREA0001402293.15      "


@pytest.fixture
def add_to(tmp_path, monkeypatch):
    def add(name):
        package = import_module(f"geotre_gui.standards.{name}")
        (tmp_path / "mytrea.py").write_text(re.search(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1])
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(tmp_path)])
        monkeypatch.setitem(package.RECORDS, "MYTREA", "mytrea")
        registry._homes.cache_clear()

    yield add
    registry._homes.cache_clear()
    for name in [name for name in sys.modules if name.endswith(".mytrea")]:
        del sys.modules[name]


@pytest.mark.parametrize(
    ("package", "template"),
    [("sensrb", "sensrb-nadir"), ("rsm", "rsm-adjusted"), ("glas", "glas-framer"), ("rpc", "rpc"), ("chip", "rpc")],
)
def test_the_commands_know_a_new_tre(geotre, add_to, package, template):
    add_to(package)
    Path("new.tre").write_bytes(TRE)
    geotre("new", template, "-o", "a.ntf")
    assert geotre("attach", "new.tre", "a.ntf", "-o", "a.ntf").status == 0
    assert geotre("validate", "a.ntf").status == 0
    assert geotre("set", "a.ntf", "MYTREA.KELVIN[2]=300", "-o", "a.json") == (0, "", "")
    assert geotre("get", "a.json", "MYTREA.KELVIN[1]", "MYTREA.KELVIN[2]").out == "293.15\n300\n"
    assert "the allowed range is" in geotre("set", "a.json", "MYTREA.KELVIN[2]=999.5", "-o", "b.json").err
    assert geotre("export", "a.json", "-o", "a.kml") == (0, "", "")


def test_the_window_has_a_form_for_a_new_tre(add_to, tmp_path, qtbot):
    add_to("sensrb")
    (tmp_path / "new.tre").write_bytes(TRE)
    window = open_window([tmp_path / "new.tre"])
    assert window.reveal("MYTREA.KELVIN[1]").text() == "293.15"
    qtbot.waitUntil(window.is_idle)
    assert window.close()
