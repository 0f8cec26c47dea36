import pytest

import geotre_gui
from geotre_gui.document import Document
from geotre_gui.errors import ModelError
from geotre_gui.schema import Record
from geotre_gui.standards import registry
from geotre_gui.standards.rsm import names
from tests.standards.rsm.sets import JITC, opened, record_of, spoiled

POLYNOMIAL, INDEX, GRID = (
    record_of("polynomial", "RSMPCA"),
    record_of("sectioned", "RSMPIA"),
    record_of("grid", "RSMGGA"),
)
DIRECT = record_of("adjusted-b", "RSMDCB")
ELSEWHERE = DIRECT.updated({"IIDI": ["OTHER"], "INCAPD": "N"})


def shifted(source, by, *paths):
    document = opened(source)
    return {path: document.get(path) + by for path in paths}


def vertices(axis, *numbers):
    return [f"RSMIDA.V{number}{axis}" for number in numbers or range(1, 9)]


MISTAKES = [
    # Field ranges.
    ("polynomial", {"RSMIDA.MONTH": 13}, "error RSMIDA.MONTH", "1 to 12"),
    ("sectioned", {"RSMIDA.V1Y": -22.9}, "error RSMIDA.V1Y", "typed in degrees"),
    ("polynomial", {"RSMPCA.RNRMO": b"3000.0".rjust(21)}, "error RSMPCA.RNRMO", "not in the form"),
    ("b-ground", {"RSMECB.BETC[1]": 11}, "error RSMECB.BETC[1]", "0 to 10"),
    ("b-ground", {"RSMECB.UALPCR": 1}, "error RSMECB.UALPCR", "allowed range"),
    ("grid", {"RSMIDA.GRNDD": "H"}, "error RSMGGA.XIPLN1", "ground system H"),
    # The nine constraints of 4.3.
    ("polynomial", {"RSMIDA": None}, "error RSMPCA", "no RSMIDA"),
    ("polynomial", {"RSMIDA": record_of("polynomial", "RSMIDA")}, "error RSMIDA#2", "only one"),
    ("polynomial", {"RSMPCA": None}, "error RSMIDA", "no ground-to-image function"),
    ("sectioned", {"RSMPIA": None}, "error RSMPCA", "needs an RSMPIA"),
    ("grids", {"RSMGIA": None}, "error RSMGGA", "needs an RSMGIA"),
    ("sectioned", {"RSMPCA": None}, "error RSMPIA.TNIS", "None is for section 2 down, 3 across"),
    ("grids", {"RSMGGA": None}, "error RSMGIA.GTNIS", "6 sections and 5"),
    ("adjusted", {"RSMDCA": record_of("adjusted", "RSMDCA")}, "error RSMDCA#2", "only one"),
    ("adjusted", {"RSMAPA": record_of("adjusted", "RSMAPA")}, "error RSMAPA#2", "only one"),
    ("adjusted", {"RSMECA": record_of("adjusted", "RSMECA")}, "error RSMECA#2", "only one"),
    # The set.
    ("sectioned", {"RSMPIA": INDEX}, "error RSMPIA#2", "only one"),
    ("adjusted", {"RSMDCA": None, "RSMDCB": DIRECT}, "error RSMDCB", "A or B throughout"),
    ("adjusted", {"RSMIDA.IID": "X"}, "error RSMIDA.IID", "a set has only one"),
    ("polynomial", {"RSMPCA.EDITION": "X"}, "error RSMPCA.EDITION", "a set has only one"),
    ("adjusted", {"RSMECA.TID": "X"}, "error RSMECA.TID", "a set has only one"),
    ("sectioned", {"RSMPCA#2.CSN": 1}, "error RSMPCA#2.RSN", "each has only one"),
    ("sectioned", {"RSMPCA#2.CSN": 4}, "error RSMPCA#2.CSN", "has only 3"),
    ("sectioned", {"RSMPIA.TNIS": 5}, "error RSMPIA.TNIS", "make 6"),
    ("sectioned", {"RSMPIA.RSSIZ": 2900}, "warning RSMPIA.RSSIZ", "do not make"),
    ("adjusted", shifted("adjusted", 5, "RSMDCA.XUOL"), "warning RSMDCA.XUOL", "local system differs"),
    ("adjusted", {"RSMIDA.YEAR": None}, "note RSMECA.INCLIC", "this image alone"),
    ("adjusted-b", {"RSMDCB.INCAPD": "N"}, "error RSMDCB.INCAPD", "must define"),
    ("adjusted-b", {"RSMDCB.IIDI[1]": "X"}, "error RSMDCB.IIDI[1]", "image itself"),
    ("adjusted-b", {"RSMDCB": DIRECT}, "error RSMDCB#2.IIDI[1]", "this image too"),
    ("adjusted-b", {"RSMDCB": ELSEWHERE.updated({"NROWCB": 5})}, "error RSMDCB#2.NROWCB", "6 rows"),
    ("adjusted-b", {"RSMDCB": DIRECT.updated({"XPWRR[2]": 3})}, "error RSMDCB#2.INCAPD", "other parameters"),
    # RSMIDA.
    ("polynomial", {"RSMIDA.DAY": 31}, "error RSMIDA.DAY", "has 30"),
    ("polynomial", {"RSMIDA.IERR": None}, "error RSMIDA.IERR", "all of its fields or none"),
    ("polynomial", {"RSMIDA.TCG": None}, "warning RSMIDA.TCG", "time model lacks"),
    ("polynomial", {"RSMIDA.YUOR": None}, "error RSMIDA.YUOR", "needs its origin"),
    ("sectioned", {"RSMIDA.YUOR": 1}, "error RSMIDA.YUOR", "must be blank"),
    ("polynomial", shifted("polynomial", 1e-4, "RSMIDA.ZUXR"), "error RSMIDA.XUXR", "dot product"),
    ("polynomial", {f"RSMIDA.{a}UZR": -opened("polynomial").get(f"RSMIDA.{a}UZR") for a in "XYZ"}, "warning RSMIDA.XUZR", "left-handed"),
    ("polynomial", {"RSMIDA.MINR": 7000}, "error RSMIDA.MAXR", "before the first"),
    ("polynomial", {"RSMIDA.MAXC": 8000}, "error RSMIDA.MAXC", "0 to 7999"),
    ("polynomial", {"RSMIDA.V1X": 5000}, "error RSMIDA.V1X", "less than V2X"),
    ("polynomial", {"RSMIDA.V3Y": -5000}, "error RSMIDA.V1Y", "less than V3Y"),
    ("polynomial", {"RSMIDA.V5Z": -500}, "error RSMIDA.V1Z", "less than V5Z"),
    ("sectioned", {"RSMIDA.V1X": 3.14, "RSMIDA.V2X": -3.14}, "error RSMIDA.V1X", "ground system H"),
    ("polynomial", {"RSMIDA.V7Z": -900}, "error RSMIDA.V7X", "enclose no solid"),
    ("polynomial", {"RSMIDA.V7Z": 500}, "warning RSMIDA.V7X", "must be flat"),
    ("polynomial", {"RSMIDA.GRPZ": 900}, "warning RSMIDA.GRPX", "outside the ground domain"),
    # Polynomials and grids.
    ("polynomial", {"RSMPCA.RNPWRX": 2}, "error RSMPCA.RNPWRX", "make 12"),
    ("polynomial", {"RSMPCA.ZNRMSF": 0}, "error RSMPCA.ZNRMSF", "is zero"),
    ("polynomial", {"RSMPCA.CDPCF": [0] * 8}, "error RSMPCA.CDPCF[1]", "zero everywhere"),
    ("grid", {"RSMGGA.INTORD": None, "RSMGGA.GGRFEP": 0.1}, "warning RSMGGA.INTORD", "mean nothing"),
    ("grid", {"RSMGGA.NPLN": 3}, "warning RSMGGA.INTORD", "needs 4 planes"),
    ("grid", {"RSMGGA.CCOORD[2][7]": None}, "warning RSMGGA.CCOORD[2][7]", "only one of"),
    # Parameters.
    ("adjusted", {"RSMAPA.IRX": 1}, "error RSMAPA.IRX", "both have place 1"),
    ("adjusted", {"RSMDCA.ICY": 9}, "error RSMDCA.ICY", "only 6"),
    ("adjusted", {"RSMECA.ICY": None}, "error RSMECA.NPAR", "filled is 5"),
    ("adjusted", {"RSMAPA.XUXL": 0.5}, "error RSMAPA.XUXL", "length of"),
    ("b-ground", {"RSMAPB.LOCTYP": "N"}, "error RSMAPB.LOCTYP", "rectangular local system"),
    ("b-ground", {"RSMAPB.GSAPID[2]": "OFFX"}, "error RSMAPB.GSAPID[2]", "listed twice"),
    ("b-pixels", {"RSMAPB.XPWRC[2]": 0, "RSMAPB.ZPWRC[2]": 0}, "error RSMAPB.XPWRC[2]", "listed twice"),
    ("b-pixels", {"RSMAPB.NISAP": 5}, "error RSMAPB.NISAP", "make 4"),
    ("b-pixels", {"RSMAPB.NPAR": 5}, "error RSMAPB.NPAR", "terms is 4"),
    ("b-pixels", {"RSMAPB.NSFY": 0}, "error RSMAPB.NSFY", "is zero"),
    ("b-basis", {"RSMAPB.AEL[1]": 0.601}, "error RSMAPB.AEL[1]", "row 1 has a length"),
    ("b-basis", {"RSMAPB.NPAR": 5}, "error RSMAPB.NPAR", "independent combinations"),
    ("b-basis", {"RSMAPB.NBASIS": 99, "RSMAPB.NPAR": 14}, "error RSMAPB.NBASIS", "at most 1296"),
    # Covariances.
    ("adjusted", {"RSMDCA.DERCOV[4]": 9}, "error RSMDCA.DERCOV[4]", "semi-definite"),
    ("adjusted-b", {"RSMDCB.CRSCOV[1][4]": 0}, "error RSMDCB.CRSCOV[1][4]", "semi-definite"),
    ("adjusted", {"RSMDCA.NPARI[1]": 5}, "error RSMDCA.NPARI[1]", "own image"),
    ("adjusted", {"RSMDCA.NPARI[1]": 5}, "error RSMDCA.NPART", "make 5"),
    ("adjusted", {"RSMDCA.IIDI[1]": "X"}, "error RSMDCA.IIDI[1]", "record's own"),
    ("adjusted", {"RSMDCA.IIDI": ["X", "X"]}, "error RSMDCA.IIDI[2]", "listed twice"),
    ("adjusted", {"RSMECA.ERRCVG[1][1]": 0}, "error RSMECA.ERRCVG[1][1]", "positive definite"),
    ("adjusted", {"RSMECA.NPARO": 5}, "error RSMECA.NPARO", "groups have 6"),
    ("adjusted", {"RSMECA.URC": 1}, "error RSMECA.URC", "semi-definite"),
    ("unmodelled-a", {"RSMECA.INCLUC": "N"}, "error RSMECA.INCLIC", "neither"),
    ("adjusted", {"RSMECA.CORSEG[1][1]": 0.9}, "error RSMECA.CORSEG[1][1]", "correlation of 1"),
    ("adjusted", {"RSMECA.TAUSEG[1][1]": 5}, "error RSMECA.TAUSEG[1][1]", "0 apart"),
    ("adjusted", {"RSMECA.UCORSR[3]": 0.1}, "error RSMECA.UCORSR[3]", "correlation of 0"),
    ("adjusted", {"RSMECA.UTAUSC[3]": 100}, "error RSMECA.UTAUSC[3]", "further than"),
    ("adjusted", {"RSMECA.CORSEG[1][2]": 1}, "error RSMECA.CORSEG[1][2]", "must fall"),
    ("adjusted", {"RSMECA.CORSEG[1][2]": 0.95}, "error RSMECA.CORSEG[1][2]", "convex"),
    # What only evaluation shows.
    ("polynomial", {"RSMPCA.RDPCF[2]": 2}, "error RSMPCA.RDPCF[1]", "changes sign"),
    ("sectioned", {"RSMPCA#5.CDPCF[2]": 3}, "error RSMPCA#5.CDPCF[1]", "changes sign"),
    ("sectioned", shifted("sectioned", 2, "RSMPCA#5.RNRMO"), "warning RSMPCA#5.RSN", "jumps by 2 px"),
    ("grids", shifted("grids", 3, "RSMGGA#2.REFCOL"), "warning RSMGGA#2.GGRSN", "jumps by 3 px"),
    ("sectioned", shifted("sectioned", 4000, "RSMPIA.R0"), "warning RSMPIA.R0", "wrong sections"),
    ("polynomial", shifted("polynomial", 9000, *vertices("X")), "error RSMIDA.V1X", "misses the image domain"),
    ("polynomial", shifted("polynomial", 1500, *vertices("X")), "warning RSMIDA.V1X", "40% of the image domain"),
    ("grid", {"RSMGGA.NPLN": 4}, "warning RSMGGA.NXPTS[1]", "does not cover"),
    ("grid", {"RSMGGA.RCOORD[3][100]": None, "RSMGGA.CCOORD[3][100]": None}, "warning RSMGGA.NXPTS[1]", "does not cover"),
    ("rectangular.ntf", {"RSMIDA.MAXR": 100}, "note RSMIDA.MINR", "Some of this image's pixels"),
    ("chip.ntf", {"RSMIDA.MAXR": 5}, "warning RSMIDA.MINR", "None of this image's pixels"),
]  # fmt: skip


@pytest.mark.parametrize(("source", "changes", "where", "words"), MISTAKES, ids=[mistake[2] for mistake in MISTAKES])
def test_a_mistake_is_found_and_its_fix_mends_it(source, changes, where, words):
    def matching(document):
        return next((f for f in document.findings() if f"{f.severity} {f.path}" == where and words in f.message), None)

    document = spoiled(source, changes)
    finding = matching(document)
    assert finding, [(f.severity, f.path, f.message) for f in document.findings()]
    assert finding.clause
    if finding.fix:
        document.apply(finding.fix.apply(document.contents))
        assert not matching(document)


def test_a_covariance_may_be_split_over_several_records():
    assert spoiled("adjusted-b", {"RSMDCB": ELSEWHERE}).findings() == []


def test_a_record_in_the_file_header_is_out_of_place():
    contents = opened("rectangular.ntf").contents
    (finding,) = Document(contents.added(POLYNOMIAL, contents.file_header.id)).findings()
    assert "subheader" in finding.message


def on_both_segments(*sets):
    contents = opened("two-segments.ntf").contents
    contents = contents.with_entries(entry for entry in contents.entries if not entry.tag.startswith("RSM"))
    for image, made in zip(contents.images, sets, strict=True):
        for record in made:
            contents = contents.added(record, image.id)
    return Document(contents)


def test_two_editions_for_one_image_are_noted():
    first = [entry.record for entry in opened("polynomial").contents.entries]
    findings = on_both_segments(first, [record.updated({"EDITION": "2"}) for record in first]).findings()
    assert [(finding.severity, finding.path) for finding in findings] == [("note", "RSMIDA#2.EDITION")]


def test_blocks_that_make_no_covariance_together():
    own = DIRECT.array("CRSCOV", 1)
    first = [record_of("adjusted-b", "RSMIDA"), record_of("adjusted-b", "RSMPCA"), DIRECT]
    second = [record.updated({"IID": "OTHER"}) for record in first]
    second[2] = second[2].updated({"IIDI[1]": "OTHER"})
    for share, paths in (0.5, []), (1.5, ["RSMDCB.CRSCOV[1][1]"]):
        findings = on_both_segments([*first, ELSEWHERE.updated({"CRSCOV[1]": own * share})], second).findings()
        assert [finding.path for finding in findings] == paths


def test_a_segment_shares_the_set_of_the_one_it_is_attached_to():
    whole = opened("polynomial")
    document = on_both_segments([entry.record for entry in whole.contents.entries], [])
    down, across = document.contents.images[1].offset()
    assert down and document.model(2).to_ground(5, 5, 0) == whole.model().to_ground(5 + down, 5 + across, 0)


def test_two_segments_share_the_one_copy_in_overflow(tmp_path):
    """The second stands by itself, and its subheader points to the first one's overflow DES."""
    made = [entry.record for entry in opened("polynomial").contents.entries]
    filler = Record(registry.tre_layout("FILLER"), b"x" * 99_000)
    document = on_both_segments([filler, *made], [Record(filler.layout, b"here")])
    document.set("IMAGE#2.IALVL", 0)
    document.save(tmp_path / "a.ntf")
    with pytest.raises(ModelError):
        geotre_gui.load(tmp_path / "a.ntf").model(2)
    data = (tmp_path / "a.ntf").read_bytes().replace(b"000FILLER00004here", b"001FILLER00004here")
    (tmp_path / "a.ntf").write_bytes(data)
    shared = geotre_gui.load(tmp_path / "a.ntf")
    assert shared.model(2).image_id == "EDINBURGH-0001"
    shared.save(tmp_path / "b.ntf")
    assert (tmp_path / "b.ntf").read_bytes() == data


def test_jitcs_file_has_only_the_note_that_5_2_calls_for():
    """It has an indirect covariance and leaves the time model blank, which is allowed and limits its use."""
    document = opened(JITC)
    assert [document.get(f"RSMIDA.{name}") for name in names.TIME_MODEL] == [None] * 4
    assert [(f.severity, f.path, f.clause) for f in document.findings()] == [("note", "RSMECA.INCLIC", "5.2")]
