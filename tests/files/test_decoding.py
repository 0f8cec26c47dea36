import pytest

from geotre_gui.files.decoding import decode_text

TEXT = "Zürich, été, 5 €"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_text_as_editors_save_it(encoding):
    assert decode_text(f"Title: {TEXT}".encode(encoding)) == f"Title: {TEXT}"


def test_one_stray_byte_leaves_the_other_accents_alone():
    assert decode_text(TEXT.encode() + b" 9\xb0") == f"{TEXT} 9°"


@pytest.mark.parametrize(
    ("declared", "true"),
    [("GBK", "gbk"), ("macintosh", "mac-roman"), ("UTF-8", "cp1252"), ("UTF-16", "cp1252"), ("nonsense", "cp1252")],
)
def test_xml_is_read_as_it_declares_unless_that_cannot_be(declared, true):
    text = f'<?xml version="1.0" encoding="{declared}"?><a>Zürich, été</a>'
    assert decode_text(text.encode(true)) == text
