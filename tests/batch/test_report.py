from html.parser import HTMLParser
from pathlib import Path

from tests.support.disagreeing import FRAME


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.texts = [], [], []
        self.feed(Path(path).read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.texts.append(data)


def test_the_report_stands_alone_and_carries_the_markings(geotre, folder):
    geotre("validate", folder, "--report", "r.html")
    page = Page("r.html")
    assert page.texts.count("RESTRICTED / UNCLASSIFIED") == 2
    assert "svg" in page.tags and not {"script", "img", "link"} & set(page.tags)
    assert all(link.startswith("#") for link in page.links)
    assert {"a&b 'c'.ntf", "Cannot be read"} <= set(page.texts)


def test_markup_in_a_file_stays_text_in_the_report(geotre):
    geotre("set", FRAME, "FILE.FSCLAS=R", "FILE.FSCODE=<b>x</b>", "-o", "a.ntf")
    Path("a.ntf").write_bytes(Path("a.ntf").read_bytes().replace(b"3582.5", b"<u>x.5"))
    geotre("validate", "a.ntf", "--report", "r.html")
    page = Page("r.html")
    assert "RESTRICTED // <b>x</b>" in page.texts and any("<u>x" in text for text in page.texts)
    assert not {"b", "u"} & set(page.tags)
