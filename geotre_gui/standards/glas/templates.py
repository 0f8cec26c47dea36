"""Complete, valid sets to start from."""

import numpy as np

from geotre_gui.contents import Contents
from geotre_gui.geometry import earth
from geotre_gui.geometry.distortion import Distortion
from geotre_gui.geometry.earth import Floats
from geotre_gui.geometry.ground import LevelGround
from geotre_gui.geometry.inertial import EARTH_RATE
from geotre_gui.geometry.rotations import about, from_euler, turn
from geotre_gui.schema import Record, clock
from geotre_gui.standards.base import Template
from geotre_gui.standards.glas import build
from geotre_gui.standards.glas.derived import with_derived_fields
from geotre_gui.standards.glas.family import Family
from geotre_gui.standards.glas.model import GlasModel
from geotre_gui.standards.glas.motion import GRAVITY


def _looking_ahead(tilt: float) -> dict[str, float]:
    """A camera with the nose up its image, in a body with x ahead, y to the right and z down."""
    return {"ANGOFF_Z": np.pi / 2, "ANGOFF_X": tilt}


def _names(platform: str, sensor: str) -> dict[str, str]:
    return {"PLATFORM_ID": platform, "PAYLOAD_ID": "DEMO", "SENSOR_ID": sensor}


def _orbit(lat: float, lon: float, height: float, times: Floats) -> tuple[Floats, Floats]:
    """A circle that passes south-south-west over a place at time zero: positions, and axes that follow the ground."""
    over = earth.to_ecef(lat, lon, height)
    radius = np.linalg.norm(over)
    ahead = np.cross(earth.unit(np.cross(over, earth.ned_axes(lat, lon) @ [-0.985, -0.174, 0])), over)

    def place(time: Floats) -> Floats:
        angle = np.sqrt(GRAVITY / radius**3) * time[:, None]
        return turn(about("z", -EARTH_RATE * time), np.cos(angle) * over + np.sin(angle) * ahead)

    down = -earth.unit(place(times))
    right = earth.unit(np.cross(down, place(times + 0.01) - place(times - 0.01)))
    return place(times), np.stack([np.cross(right, down), right, down], axis=-1)


def _aircraft(
    lat: float, lon: float, height: float, heading: float, velocity: float, times: Floats
) -> tuple[Floats, Floats]:
    """Straight and level, with a little sway."""
    level = earth.ned_axes(lat, lon) @ about("z", np.radians(heading))
    sway = from_euler("zyx", 0.004 * np.sin(0.7 * times), 0.006 * np.sin(1.1 * times), 0.01 * np.sin(1.6 * times))
    return earth.to_ecef(lat, lon, height) + velocity * times[:, None] * level[:, 0], level @ sway


def _sigmas(position: float, attitude: float, focal_length: float = 0.0) -> Floats:
    return np.diag(np.square([*[position] * 3, *[attitude] * 3, focal_length]))


def _finished(contents: Contents, ground_height: float) -> Contents:
    family = Family.of(contents.images[0])
    assert family is not None
    record = with_derived_fields(family.record, GlasModel(family), LevelGround(ground_height))
    return contents.with_record(family.reference.id, record)


def _satellite_covariance(start: int) -> Record:
    """Errors of the whole pass, and an attitude that wanders from post to post."""
    record = build.covariance(_sigmas(1.5, 4e-6), position_axes=3, unmodelled=np.diag([0.09, 0.09]))
    group = {"POST_SUB_ALLOC": 1, "POST_START_DATE": clock.date_text(start), "POST_DT": 1, "NUM_POSTS": 5}
    group |= {"POST_START_TIME": clock.seconds_text(start), "POST_SR_FLAG": 1, "POST_SR_SPDCF": 2}
    wander = _sigmas(0.1, 1e-6)[np.triu_indices(6)]
    changes = {f"{name}[1][1]": value for name, value in group.items()} | {"ERRCOV_C2[1][1]": wander}
    return record.updated({**changes, "SPDCF_ID": [1, 2], "FP_T": [[200], [3]]})


def _scanner() -> Contents:
    noon, times = build.moment("2024-06-07T08:45:00"), np.arange(-8, 8.1, 0.25)
    positions, body = _orbit(30.231, 29.865, 620e3, times)
    # It looks 11° to the left, with later lines ahead.
    flight = build.Flight(noon - 8 * clock.SECOND, 0.25, positions, body @ about("x", 0.2))
    first = noon - 1_500_000_000
    reference = {**_names("DEMSAT", "PAN"), "ATM_REFR_FLAG": 1, "VEL_ABER_FLAG": 1}
    mounted = {"BAND_TYPE": "M", "BAND_WAVELENGTH": 0.65, "ANGOFF_Z": -np.pi / 2}
    alignment = build.line_array(5.0, 8e-6, 16000).updated(mounted)
    more = [_satellite_covariance(first)]
    return _finished(
        build.scanner_set(flight, alignment, (20000, 16000), first, 3.0, more=more, reference=reference), 75
    )


def _framer() -> Contents:
    taken, times = build.moment("2024-06-07T18:30:00"), np.arange(-2, 2.1, 0.2)
    positions, body = _aircraft(37.7955, -122.4250, 2500, 350, 70, times)
    flight = build.Flight(taken - 2 * clock.SECOND, 0.2, positions, body)
    size, lens = (6000, 8000), Distortion(0.012, -0.008, k1=-2e-6)
    alignment = build.area_array(0.08, build.square_pixels(size, 5e-6), lens).updated(_looking_ahead(0.35))
    more = [build.covariance(_sigmas(0.3, 1.5e-4, 1e-5), position_axes=6)]
    return _finished(
        build.framer_set(flight, alignment, size, taken, more=more, reference=_names("DEMAIR", "FRAME")), -20
    )


def _rolling_shutter() -> Contents:
    first, times = build.moment("2024-06-07T10:00:00"), np.arange(-1, 7.1, 0.1)
    positions, body = _aircraft(48.8545, 2.2885, 700, 45, 40, times)
    flight = build.Flight(first - clock.SECOND, 0.1, positions, body)
    size = 1080, 1920
    alignment = build.area_array(0.016, build.square_pixels(size, 4e-6)).updated(_looking_ahead(0.6))
    more = [build.rolling_shutter(-0.015, 0.015), build.covariance(_sigmas(1.0, 1e-3), position_axes=6)]
    names = _names("DEMUAV", "VIDEO")
    contents = build.framer_set(flight, alignment, size, first, frames=30, interval=0.2, more=more, reference=names)
    return _finished(contents, 80)


TEMPLATES = [
    Template("glas-scanner", "GLAS satellite scanner", "A pushbroom in a 620 km orbit, looking at Giza.", _scanner),
    Template("glas-framer", "GFM framer", "One calibrated aerial frame of San Francisco's waterfront.", _framer),
    Template(
        "glas-rolling-shutter",
        "GFM rolling-shutter sequence",
        "Thirty frames from a drone over Paris, each exposed from top to bottom.",
        _rolling_shutter,
    ),
]
