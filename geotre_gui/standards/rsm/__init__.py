"""The Replacement Sensor Model: STDI-0002, Appendix U, as updated in January 2013."""

RECORDS = {
    "RSMIDA": "layouts.rsmida",
    "RSMPIA": "layouts.rsmpia",
    "RSMPCA": "layouts.rsmpca",
    "RSMGIA": "layouts.rsmgia",
    "RSMGGA": "layouts.rsmgga",
    "RSMAPA": "layouts.rsmapa",
    "RSMAPB": "layouts.rsmapb",
    "RSMDCA": "layouts.rsmdca",
    "RSMDCB": "layouts.rsmdcb",
    "RSMECA": "layouts.rsmeca",
    "RSMECB": "layouts.rsmecb",
}
RANK = 10
