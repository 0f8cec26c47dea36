"""RSM grids as GDAL decodes them, evaluated by the letter of sections 14 and 15 with none of our code.

It has no way round an edge or a blank point: where a reader would lack the points for the stated order, it fails.
"""

import math
from itertools import product

import numpy as np

from tests.support.gdal import gdal_records


def grid_corrections(path, places):
    """Rows and columns (2, n) for places (n, 3) in the set's ground system."""
    identity, index = (dict(gdal_records(path, tag)[0]) for tag in ("RSMIDA", "RSMGIA"))
    grids = {grid.section: grid for grid in map(_Grid, gdal_records(path, "RSMGGA"))}
    return np.array([grids[_section(identity, index, *place)].at(place) for place in places]).T


def _section(identity, index, x, y, z):
    terms = {"0": 1, "X": x, "Y": y, "Z": z, "XX": x * x, "XY": x * y, "XZ": x * z, "YY": y * y, "YZ": y * z, "ZZ": z * z}  # fmt: skip
    numbers = []
    for axis in "RC":
        pixel = sum(float(index[f"G{axis}{name}"]) * term for name, term in terms.items())
        number = math.floor((pixel - int(identity[f"MIN{axis}"])) / float(index[f"G{axis}SSIZ"])) + 1
        numbers.append(min(max(number, 1), int(index[f"G{axis}NIS"])))
    return tuple(numbers)


class _Grid:
    def __init__(self, pairs):
        fields = dict(pairs)

        def each(wanted):
            return [int(value) for name, value in pairs if name == wanted]

        self.section, self.order = (int(fields["GGRSN"]), int(fields["GGCSN"])), int(fields["INTORD"])
        self.first = np.array([float(fields[name]) for name in ("XIPLN1", "YIPLN1", "ZPLN1")])
        self.steps = np.array([float(fields[f"DELTA{axis}"]) for axis in "XYZ"])
        rows = int(fields["REFROW"]) + np.array(each("RCOORD")) / 10 ** int(fields["FNUMRD"])
        cols = int(fields["REFCOL"]) + np.array(each("CCOORD")) / 10 ** int(fields["FNUMCD"])
        planes = zip([0, *each("IXO")], [0, *each("IYO")], each("NXPTS"), each("NYPTS"), strict=True)
        nodes = [(x0 + i, y0 + j, k) for k, (x0, y0, nx, ny) in enumerate(planes) for i in range(nx) for j in range(ny)]
        self.pixels = dict(zip(nodes, np.column_stack([rows, cols]), strict=True))
        self.planes = int(fields["NPLN"])

    def at(self, place):
        """Separable Lagrange interpolation on the nearest points."""
        x, y, z = (place - self.first) / self.steps
        around = [range(math.floor(t) - self.order, math.ceil(t) + self.order + 1) for t in (x, y)]
        axes = [self._weights(t, among) for t, among in zip((x, y, z), (*around, range(self.planes)), strict=True)]
        return sum(u * v * w * self.pixels[i, j, k] for (i, u), (j, v), (k, w) in product(*axes))

    def _weights(self, t, among):
        near = sorted(among, key=lambda node: abs(node - t))[: self.order + 1]
        return [(node, math.prod((t - other) / (node - other) for other in near if other != node)) for node in near]
