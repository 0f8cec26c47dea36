"""The part of the Security Metadata Local Set (ST 0102) that makes a banner."""

from geotre_gui.schema import Section
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.fields import item
from geotre_gui.standards.misb.kinds import Whole, Words

CLASSES = {1: "Unclassified", 2: "Restricted", 3: "Confidential", 4: "Secret", 5: "Top secret"}

_ITEMS = [
    item(1, "SECURITY_CLASSIFICATION", 1, Whole(), "Classification", "Of the video and its metadata.", choices=CLASSES),
    item(3, "CLASSIFYING_COUNTRY", 0, Words(), "Classifying country", "Its code, after two slashes."),
    item(4, "SCI_SHI_INFORMATION", 0, Words(), "Compartments", "Compartments and special handling."),
    item(5, "CAVEATS", 0, Words(), "Caveats", "Limits on who may see it."),
    item(6, "RELEASING_INSTRUCTIONS", 0, Words(), "Releasable to", "Country codes."),
]

LAYOUT = PacketFamily(
    "ST0102",
    "Security Metadata Local Set",
    [Section("Marking", _ITEMS, "The marking is copied into everything made from this file.")],
    clause="ST 0102",
    role="packet",
    key=bytes.fromhex("060E2B34020301010E01030302000000"),
)
