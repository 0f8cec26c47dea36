"""Past a limit of docs/limits.md the refusal is quick and names its cause, under caps on memory and time."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

import geotre_gui
from tests.support.samples import CASES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Needs resource limits and sparse files")
CAPPED = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from geotre_gui.cli import main
sys.exit(main(sys.argv[1:]))
"""


def capped(*words):
    done = subprocess.run([sys.executable, "-c", CAPPED, *words], capture_output=True, text=True, cwd=CASES.parents[2])
    return done.returncode, done.stdout + done.stderr


def records(tag, **fields):
    return json.dumps({"format": "geotre", "version": 1, "records": [{"tag": tag, "fields": fields}]}).encode()


ENTITIES = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))
REFUSED = {
    "text": (b'{"format": "geotre"', 10**10, "larger than 500 MB"),
    "tres": ((CASES / "sensrb/standard-sample.tre").read_bytes(), 10**10, "larger than 500 MB"),
    "klv": ((CASES / "klv/plain.klv").read_bytes(), 10**10, "larger than 2 GB"),
    "deep json": (b"[" * 200_000, 0, "nested too deeply"),
    "deep field": (records("SENSRB", P_ROW=json.loads("[" * 200 + "1" + "]" * 200)), 0, "P_ROW"),
    "deep xml": (b'<geotre version="1">' + b"<record>" * 200_000 + b"</record>" * 200_000 + b"</geotre>", 0, "only <field>"),
    "entities": (f'<!DOCTYPE geotre [<!ENTITY e0 "x">{ENTITIES}]><geotre>&e9;</geotre>'.encode(), 0, "entities is refused"),
    "a file as entity": (b'<!DOCTYPE geotre [<!ENTITY e SYSTEM "input">]><geotre>&e;</geotre>', 0, "entities is refused"),
    "far index": (records("CSEPHB", **{"EPHEM_X[999999999]": 1}), 0, "far beyond the rows"),
    "large grid": (records("RSMGGA", NPLN=999, **{"NXPTS": [999] * 999, "NYPTS": [999] * 999}, TNUMRD=9, TNUMCD=9), 0, "larger than 5 MB"),
    "long number": (records("SENSRB", FOCAL_LENGTH="1e999999999"), 0, "FOCAL_LENGTH"),
}  # fmt: skip


@pytest.mark.parametrize(("start", "size", "cause"), REFUSED.values(), ids=REFUSED)
def test_what_is_too_large_or_too_deep_is_refused(tmp_path, start, size, cause):
    with (tmp_path / "input").open("wb") as stream:
        stream.write(start)
        stream.truncate(max(size, len(start)))
    status, said = capped("validate", tmp_path / "input")
    assert status == 2 and cause in said and said.count("\n") == 1, said


@pytest.mark.parametrize(
    ("case", "path"),
    [("rsm/grid-order-1.ntf", "RSMGGA.NXPTS[1]"), ("rsm/covariance.ntf", "RSMDCA.NPART"), ("glas/scanner.ntf", "CSEPHB.NUM_EPHEM")],
)  # fmt: skip
def test_a_count_far_beyond_its_data_is_a_finding(tmp_path, case, path):
    document = geotre_gui.load(CASES / case)
    record, cell = document.contents.tagged(path[:6])[0].record, document.cell(path)
    damaged = record.data[: cell.offset] + b"9" * cell.width + record.data[cell.offset + cell.width :]
    (tmp_path / "input").write_bytes(document.path.read_bytes().replace(record.data, damaged))
    status, said = capped("validate", tmp_path / "input")
    assert status == 1 and path[:6] in said, said


def test_a_repair_does_not_fill_a_wild_length():
    document = geotre_gui.load(CASES / "glas/scanner.ntf")
    record = document.contents.tagged("CSEPHB")[0].record
    with pytest.raises(geotre_gui.GeoTREError, match="is a count wrong"):
        replace(record, data=record.data[:-9] + b"111111111").completed()


def test_an_edit_fills_a_wild_length_only_to_mend_it():
    sound = geotre_gui.load(CASES / "glas/scanner.ntf").contents.tagged("CSCSDB")[0].record
    wild = replace(sound, data=sound.data[:-9] + b"005000000" + b"00")
    with pytest.raises(geotre_gui.GeoTREError, match="would take 5 MB"):
        wild.updated({"NUM_ASSOC_ELEM": 2})
    assert wild.updated({"RESERVED_LEN": 0}).data == sound.data
