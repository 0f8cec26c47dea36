"""A packet with a key that GeoTRE does not know."""

from geotre_gui.schema import Bytes, Section
from geotre_gui.standards.misb.family import PacketFamily
from geotre_gui.standards.misb.fields import ItemField

KEY = ItemField("KEY", 16, Bytes(), "Key", "Says which standard the packet follows.", managed=True)
VALUE = ItemField("VALUE", 0, Bytes(), "Value", "Not decoded; kept as it is.", managed=True)

LAYOUT = PacketFamily(
    "KLV",
    "Not decoded; kept as it is",
    [Section("Packet", [KEY, VALUE], "A set that GeoTRE does not read. It is saved as it is.")],
    clause="ST 0107.5",
    role="packet",
)
