"""GDAL's reading of a file, as a second opinion."""

import xml.etree.ElementTree as ET
from functools import lru_cache
from pathlib import Path

import rasterio


def gdal_records(path, tag, domain="xml:TRE"):
    """For each record with this tag, its (name, value) pairs in the order of their bytes."""
    records = [element for element in _decoded(path, domain, Path(path).read_bytes()) if element.get("name") == tag]
    return [[(field.get("name"), field.get("value")) for field in record.iter("field")] for record in records]


@lru_cache(maxsize=1)
def _decoded(path, domain, _content):
    """Kept while the file stays the same, since GDAL takes seconds over a large grid."""
    with rasterio.open(path) as dataset:
        (text,) = dataset.tags(ns=domain).values()
    return ET.fromstring(text[text.index("<") :])
