"""A folder as users have them."""

import shutil

import geotre_gui
from tests.support.disagreeing import FRAME
from tests.support.samples import CASES

GOOD = 18


def mixed_folder(tmp_path):
    """Too many to export in full, with a broken file, a marked one, and some of other kinds."""
    root = tmp_path / "lot"
    (root / "deep").mkdir(parents=True)
    for number in range(GOOD - 4):
        shutil.copy(FRAME, root / f"{number:02}.ntf")
    for case in ("rsm/rectangular.ntf", "glas/scanner.ntf", "klv/plain.klv"):
        shutil.copy(CASES / case, root / "deep")
    marked = geotre_gui.load(FRAME)
    marked.set("FILE.FSCLAS", "R")
    marked.save(root / "a&b 'c'.ntf")
    (root / "broken.ntf").write_bytes(b"NITF02.10 and no more")
    (root / "notes.txt").write_text("Flown on Monday")
    (root / "settings.json").write_text('{"colour": "red"}')
    return root
