"""osml-imagery-toolkit's model of an RSM set, as a second opinion. GDAL reads the fields, so none of our code takes part."""

import numpy as np
from aws.osml import photogrammetry as osml

from tests.support.gdal import gdal_records

_QUADRATIC = ("0", "X", "Y", "Z", "XX", "XY", "XZ", "YY", "YZ", "ZZ")


def osml_model(path):
    context = _context(dict(gdal_records(path, "RSMIDA")[0]))
    sections = [_polynomial(context, pairs) for pairs in gdal_records(path, "RSMPCA")]
    if len(sections) == 1:
        return sections[0]
    index = dict(gdal_records(path, "RSMPIA")[0])
    down, across = int(index["RNIS"]), int(index["CNIS"])
    sections.sort(key=lambda section: (section.section_row, section.section_col))
    return osml.RSMSectionedPolynomialSensorModel(
        context,
        down,
        across,
        float(index["RSSIZ"]),
        float(index["CSSIZ"]),
        *(osml.RSMLowOrderPolynomial([float(index[axis + term]) for term in _QUADRATIC]) for axis in "RC"),
        [sections[row * across : (row + 1) * across] for row in range(down)],
    )


def osml_to_image(model, lat, lon, height):
    places = zip(np.radians(lon), np.radians(lat), height, strict=True)
    pixels = [model.world_to_image(osml.GeodeticWorldCoordinate(place)) for place in places]
    return np.array([[pixel.y, pixel.x] for pixel in pixels]).T


def osml_ground_coordinates(model, lat, lon, height):
    """x, y and z (n, 3) in the set's own ground system."""
    places = (
        osml.GeodeticWorldCoordinate(place) for place in zip(np.radians(lon), np.radians(lat), height, strict=True)
    )
    return np.array(
        [model.context.ground_domain.geodetic_to_ground_domain_coordinate(place).coordinate for place in places]
    )


def osml_to_ground(model, row, col, height):
    places = [
        model.image_to_world(osml.ImageCoordinate([x, y]), osml.ConstantElevationModel(z))
        for y, x, z in zip(row, col, height, strict=True)
    ]
    return np.degrees([[place.latitude, place.longitude] for place in places]).T


def _context(fields):
    vertices = [osml.WorldCoordinate([float(fields[f"V{n}{axis}"]) for axis in "XYZ"]) for n in range(1, 9)]
    frame = []
    if fields["GRNDD"] == "R":
        frame.append(osml.WorldCoordinate([float(fields[f"{axis}UOR"]) for axis in "XYZ"]))
        frame.append([[float(fields[f"{part}U{axis}R"]) for part in "XYZ"] for axis in "XYZ"])
    return osml.RSMContext(
        osml.RSMGroundDomain(osml.RSMGroundDomainForm(fields["GRNDD"]), vertices, *frame),
        osml.RSMImageDomain(*(int(fields[name]) for name in ("MINR", "MAXR", "MINC", "MAXC"))),
    )


def _polynomial(context, pairs):
    fields = dict(pairs)
    return osml.RSMPolynomialSensorModel(
        context,
        int(fields["RSN"]),
        int(fields["CSN"]),
        *(float(fields[f"{axis}NRM{part}"]) for part in ("O", "SF") for axis in "RCXYZ"),
        *(
            osml.RSMPolynomial(
                *(int(fields[f"{prefix}PWR{axis}"]) for axis in "XYZ"),
                [float(value) for name, value in pairs if name == f"{prefix}PCF"],
            )
            for prefix in ("RN", "RD", "CN", "CD")
        ),
    )
