"""Bytes to records and back: NITF, bare TREs, KLV, JSON, XML and CSV."""
