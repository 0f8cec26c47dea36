"""What F1 says, as HTML in which a file's text stays text."""

from collections.abc import Iterable
from html import escape

from geotre_gui.assets import manual_path
from geotre_gui.contents import Entry, Finding
from geotre_gui.contents.paths import path_of
from geotre_gui.schema import Address, Cell
from geotre_gui.schema.kinds import visible
from geotre_gui.standards import registry
from geotre_gui.ui.panes.findings import FIX_KEYS
from geotre_gui.ui.session import Session
from geotre_gui.ui.theme import SEVERITY_SYMBOLS, colours
from geotre_gui.wording import counted

_MEANINGS = {
    "error": "An error breaks the standard: other software may refuse the file or misplace the image.",
    "warning": "A warning is about something legal that is probably a mistake.",
    "note": "A note is a recommendation or a fact. Nothing has to change.",
}
_PAGES = {"rpc": "rsm.md", "chip": "rsm.md", "sensra": "building.md"}
"""Where a standard has no page of its own name."""
_MOST_FINDINGS, _MOST_BYTES = 20, 80


def finding_page(session: Session, finding: Finding) -> str:
    contents, entry_id = session.contents, finding.entry_id
    entry = contents[entry_id] if entry_id is not None and entry_id in contents else None
    parts = [_element("h2", f"{finding.severity.capitalize()} at {finding.path}"), _finding(finding, entry)]
    parts.append(_element("p", _MEANINGS[finding.severity]))
    if entry and (cell := _cell(entry, finding.address)):
        parts += [_element("h3", cell.field.label), _field(session, entry, cell)]
    return "".join([*parts, _links(entry)])


def entry_page(session: Session, entry: Entry, address: Address | None) -> str:
    """About a field; or about the record, if no field is given."""
    layout, cell = entry.record.layout, _cell(entry, address)
    own = [each for each in session.findings if each.entry_id == entry.id and (not cell or each.address == address)]
    if cell:
        parts = [_element("h2", cell.field.label), _field(session, entry, cell)]
    else:
        facts = [("Path", path_of(session.contents, entry)), ("Size", f"{len(entry.record.data):,} bytes")]
        parts = [_element("h2", f"{entry.tag}: {layout.title}"), _table([*facts, ("Defined in", layout.clause)])]
        parts.append(_element("p", "Click into a field, or select a finding, and press F1 to have it explained."))
    if own:
        parts += [_element("h3", "Findings"), *(_finding(finding, entry) for finding in own[:_MOST_FINDINGS])]
    return "".join([*parts, _links(entry)])


def _cell(entry: Entry, address: Address | None) -> Cell | None:
    return entry.record.cell(address.name, *address.indices) if address else None


def _field(session: Session, entry: Entry, cell: Cell) -> str:
    field, layout = cell.field.displayed, entry.record.layout
    sections = [s for d in layout.declared[cell.address.name] if d.field is cell.declared for s in d.sections][-1:]
    raw = cell.raw[:_MOST_BYTES]
    stored = raw.hex(" ").upper() if cell.field.kind.binary else f"[{visible(raw)}]"
    fill = {b" ": "as spaces", b"-": "as hyphens"}.get(field.fill, "as its fill")
    clause = field.clause or next((section.clause for section in sections if section.clause), layout.clause)
    facts = [
        ("Path", path_of(session.contents, entry, cell.address)),
        ("Index", cell.index),
        ("Value", "unspecified" if cell.unspecified else field.text(cell.raw)[: 3 * _MOST_BYTES]),
        ("Unit", field.unit),
        ("Allowed", "" if field.choices else field.allowed()),
        ("Unspecified", f"Allowed, and stored {fill}" if field.fill else ""),
        ("Stored as", f"{stored}{'…' * (raw != cell.raw)} in {counted(cell.width, 'byte')}"),
        ("Defined in", _source(clause, entry)),
    ]
    kept = field.managed or cell.address.name in layout.derived
    parts = [_element("p", field.help + " GeoTRE keeps this field; nobody has to type it." * kept), _table(facts)]
    if field.choices:
        parts.append(_element("h3", "Usual codes; others are legal too" if field.open else "Codes"))
        parts.append(_table((str(code), meaning or str(code)) for code, meaning in field.choices.items()))
    for section in sections:
        parts += [_element("h3", section.title), _element("p", section.help)] if section.help else []
    return "".join(parts)


def _finding(finding: Finding, entry: Entry | None) -> str:
    symbol = f'<span style="color:{colours().severity(finding.severity)}">{SEVERITY_SYMBOLS[finding.severity]}</span>'
    fix = f"“{finding.fix.label}”: click it, or select the finding and press {FIX_KEYS}" if finding.fix else ""
    return f"<p>{symbol} {escape(finding.message)}</p>" + _table(
        [("Rule", _source(finding.clause, entry)), ("Fix", fix)]
    )


def _source(clause: str, entry: Entry | None) -> str:
    """A clause with the name of its standard, unless it names one itself."""
    standard = registry.standard_of(entry.tag) if entry else None
    named = clause.startswith(("MIL-", "ST ", "STDI", "ISO", "MISB"))
    return clause if named or not standard else f"{standard.title}, {clause}"


def _links(entry: Entry | None) -> str:
    standard = registry.standard_of(entry.tag) if entry else None
    name, anchor = standard.name if standard else "nitf", f"#{entry.tag.lower()}" if entry else ""
    links = [
        (f"reference/{name}.md", anchor, "All its fields and rules"),
        (_PAGES.get(name, f"{name}.md"), "", f"{standard.title if standard else ''} in the manual"),
        ("checking.md", "", "Checking a file"),
    ]
    found = (
        f'<a href="{escape(page + at)}">{escape(text)}</a>' for page, at, text in links if manual_path(page).exists()
    )
    return f"<hr><p>{' · '.join(found)}</p>"


def _element(tag: str, text: str) -> str:
    return f"<{tag}>{escape(text)}</{tag}>"


def _table(rows: Iterable[tuple[str, str]]) -> str:
    left, right = f'<td style="color:{colours().muted}; padding-right:16px">', '<td style="white-space:pre-wrap">'
    cells = (f"<tr>{left}{escape(name)}</td>{right}{escape(text)}</td></tr>" for name, text in rows if text)
    return f"<table>{''.join(cells)}</table>"
