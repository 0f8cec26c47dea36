"""A camera as a GFM set, and the interior orientation that a GFM model states."""

from dataclasses import replace

import numpy as np

from geotre_gui.contents import Contents
from geotre_gui.derive.camera import frame
from geotre_gui.derive.camera.frame import FrameCamera
from geotre_gui.geometry.distortion import Distortion
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.model import RayModel
from geotre_gui.geometry.pinhole import pixel_grid
from geotre_gui.schema import Record
from geotre_gui.standards.glas import build
from geotre_gui.standards.glas.focal_plane import CORNERS, MILLIMETRE
from geotre_gui.standards.glas.layouts import cssfab
from geotre_gui.standards.glas.model import GlasModel

BENDS: tuple[str, ...] = frame.BENDS
_CORE = (*frame.POSITION, *frame.TURNS, frame.FOCAL_LENGTH)
_LENS = frame.PRINCIPAL_POINT + BENDS
UNCERTAIN: tuple[str, ...] = _CORE + _LENS
STANDS_APART: tuple[str, ...] = _LENS
_UPSIDE_DOWN = ("y0", "p2", "b2")
"""The terms that change sign when y runs down the image, as it does in the sets that we write."""
_GRID_STEP = 1e-4
"""Millimetres: the last digit of a field alignment."""
_MOST_BLOCKS = 32
_SOME_TIME = 946684800.0


def frame_records(camera: FrameCamera, alignment: Record | None = None) -> Contents:
    """`alignment` is a CSSFAB to take the place of the camera's own interior."""
    pose = camera.pose
    start = build.moment(_SOME_TIME if pose.time is None else pose.time)
    flight = build.Flight(start, 1.0, pose.position[None], pose.axes[None])
    more = []
    if camera.uncertainty:
        metres, signs = np.array([1] * 6 + [MILLIMETRE]), np.array([-1 if n in _UPSIDE_DOWN else 1 for n in _LENS])
        core, lens = camera.uncertainty.of(_CORE), camera.uncertainty.of(_LENS)
        more = [build.covariance(core * np.outer(metres, metres), lens=lens * np.outer(signs, signs))]
    size = camera.rows, camera.cols
    alignment = alignment or _one_block(camera) or _calibration(camera)
    return build.framer_set(flight, alignment, size, start, more=more, reference=names(camera))


def names(camera: FrameCamera) -> dict[str, str]:
    """Those that fit into CSEXRB's six characters."""
    given = {"SENSOR_ID": camera.sensor, "PLATFORM_ID": camera.platform}
    return {field: name for field, name in given.items() if 0 < len(name) <= 6}


def _one_block(camera: FrameCamera) -> Record | None:
    """One block of field alignment, where that is exact: unlike a calibration, it rests on no assumed equation."""
    uncertain = camera.uncertainty.names if camera.uncertainty else ()
    if camera.distortion.bends or camera.to_array or set(uncertain) & set(_LENS):
        return None
    x, y = camera.ideal(np.array([0, 0, 1, 1]) * camera.rows, np.array([0, 1, 1, 0]) * camera.cols)
    corners = np.column_stack([x, -y]).ravel()
    if np.abs(corners - (corners / _GRID_STEP).round() * _GRID_STEP).max() > 0.004 * min(camera.pixel):
        return None
    return _grid(camera, (0, 0), (camera.rows, camera.cols), corners.reshape(1, 1, 8))


def traced_grid(camera: FrameCamera, model: RayModel) -> Record:
    """Field alignment that follows a model's own rays, for an interior that no lens terms describe."""
    first, counts = (0.0, 0.0), (_MOST_BLOCKS, _MOST_BLOCKS)
    size = camera.rows / counts[0], camera.cols / counts[1]
    if isinstance(model, GlasModel) and model.plane.blocks and model.to_full is None:
        blocks = model.plane.blocks[0][1]  # Its edges are where the rays have kinks.
        first, size, counts = blocks.first, blocks.size, (blocks.corners.shape[0], blocks.corners.shape[1])
    lines = (start + step * np.arange(count + 1) for start, step, count in zip(first, size, counts, strict=True))
    seen = model.rays(*np.meshgrid(*lines, indexing="ij"))[1] @ camera.pose.axes
    nodes = seen[..., :2] / seen[..., 2:] * camera.focal_length
    return _grid(camera, first, size, np.dstack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]]))


def _grid(camera: FrameCamera, first: tuple[float, float], size: tuple[float, float], corners: Floats) -> Record:
    """`corners` are (down, across, 8), in millimetres."""
    focal_length = camera.focal_length * MILLIMETRE
    values = {"SENSOR_TYPE": "F", "FOC_LENGTH_DATE": "20000101", "FOC_LENGTH": [focal_length], "FIELD_ANGLE_TYPE": 0}
    values |= {"FL_CAL": [focal_length], "NUM_FIR_LINE": [first[0]], "NUM_FIR_SAMP": [first[1]]}
    values |= {"DELTA_LINE": [size[0]], "DELTA_SAMP": [size[1]]}
    values |= {name: [(corners[..., place] * MILLIMETRE).tolist()] for place, name in enumerate(CORNERS)}
    return Record.build(cssfab.LAYOUT, values)


def _calibration(camera: FrameCamera) -> Record:
    centred = pixel_grid(camera.rows, camera.cols).matrix
    to_array = camera.to_array.matrix if camera.to_array else np.eye(3)
    to_plane = np.diag([camera.pixel[0] * MILLIMETRE, -camera.pixel[1] * MILLIMETRE, 1]) @ to_array @ centred
    return build.area_array(camera.focal_length * MILLIMETRE, to_plane, _upside_down(camera.distortion))


def _upside_down(lens: Distortion) -> Distortion:
    return replace(lens, **{name: 0.0 - getattr(lens, name) for name in _UPSIDE_DOWN})


def as_stated(model: GlasModel, guess: FrameCamera) -> FrameCamera:
    """The guess with what the records say of lens and motion. A grid has no terms; those are left to the fit."""
    time, plane = np.array([model.timing.frame_time]), model.plane
    row, col = model.size[0] / 2 + np.array([0.0, 1, 0]), model.size[1] / 2 + np.array([0.0, 0, 1])
    lens = Distortion()
    if plane.arrays is not None and len(plane.lenses) == 1:
        places, terms = np.column_stack(plane.fiducial(row, col)), plane.lenses[0][1].tolist()
        lens = replace(Distortion(*terms), limit=terms[11] or np.inf)
    else:
        places = plane.at(row, col) / MILLIMETRE
    centre, (down, across) = places[0], places[1:] - places[0]
    height, width = (float(f"{np.hypot(*step):.10g}") for step in (down, across))
    # The focal plane's axes may lie any way round in the image.
    upright = np.array([across / width, -down / height])
    x0, y0 = (upright @ (np.array([lens.x0, lens.y0]) - centre)).round(10).tolist()
    p1, p2 = (upright @ np.array([lens.p1, lens.p2])).tolist()
    b1, b2 = (lens.b1 * abs(upright[0, 0]), lens.b2 * upright[0, 0] * upright[1, 1])
    moves = len(model.ephemeris.series.values) > 1
    sensor, platform = (str(model.family.record.get(name) or "") for name in ("SENSOR_ID", "PLATFORM_ID"))
    return replace(
        guess,
        focal_length=float(model.focal_length.at(time)[0]) / MILLIMETRE,
        pixel=(width, height),
        distortion=replace(lens, x0=x0, y0=y0, p1=p1, p2=p2, b1=b1, b2=b2),
        velocity=model.ephemeris.velocity(time)[0] if moves else None,
        sensor=sensor.replace("UNSET", ""),
        platform=platform.replace("UNSET", ""),
    )
