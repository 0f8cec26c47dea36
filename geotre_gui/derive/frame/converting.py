"""From a model to a frame camera, and from that to another standard's records."""

from contextlib import suppress
from dataclasses import replace
from typing import Protocol

import numpy as np

from geotre_gui.contents import Contents
from geotre_gui.derive.camera import gfm, klv, sensrb
from geotre_gui.derive.camera.design import field_of_view
from geotre_gui.derive.camera.frame import BENDS, FrameCamera
from geotre_gui.derive.frame import fitting
from geotre_gui.derive.frame.framelets import as_mosaic, framelets_for
from geotre_gui.derive.frame.losses import losses
from geotre_gui.derive.frame.uncertainty import carried, untied
from geotre_gui.derive.region import Region, region_of
from geotre_gui.derive.result import DEFAULT_TOLERANCE, Derived, measured, misfit_of, model_in
from geotre_gui.errors import FieldError, ModelError
from geotre_gui.geometry import earth
from geotre_gui.geometry.model import RayModel, SensorModel
from geotre_gui.standards.glas.model import GlasModel
from geotre_gui.standards.misb.model import FrameModel
from geotre_gui.standards.sensrb.model import SensrbModel
from geotre_gui.standards.survey import Survey


class Writer(Protocol):
    """A module of `derive.camera`."""

    BENDS: tuple[str, ...]
    UNCERTAIN: tuple[str, ...]
    """The distortion terms that it has, and the parameters for which it has uncertainties."""
    STANDS_APART: tuple[str, ...]
    """Those of the parameters whose correlation with the others it cannot state."""

    def frame_records(self, camera: FrameCamera) -> Contents: ...


TARGETS: dict[str, Writer] = {"sensrb": sensrb, "gfm": gfm, "klv": klv}
_KINKS = "The source bends at the edges of its blocks, which the smooth terms of a lens cannot follow."
_NO_SIZE = "The records alone do not give the size of the turned image, so they hold only once attached to it."
_NO_FRAME = 2.0
"""Pixels by which the best frame camera may miss before it is worthless."""


def frame_model(
    model: SensorModel, to: str, region: Region | None = None, *, tolerance: float = DEFAULT_TOLERANCE
) -> Derived:
    """`to` is a key of TARGETS. Raises ModelError for a model that no frame camera comes close to."""
    region, standard = region or region_of(model), TARGETS[to]
    camera, lost = camera_of(model, standard, region)
    try:
        contents = _written(camera, standard, model, region)
    except FieldError as error:
        raise ModelError(f"This camera does not fit the fields of {to.upper()}: {error}") from None
    lost, facts = losses(model, camera, to) + lost, _facts(camera)
    if standard is sensrb and Survey(contents).model().pixel_counts != model.pixel_counts:
        lost.append(_NO_SIZE)
    result = measured(contents, model, region, tolerance=tolerance, lost=lost, facts=facts.items())
    if result.meets_tolerance or not isinstance(model, RayModel):
        return result
    if standard is gfm:
        with suppress(FieldError):  # A grid that its fields cannot hold is no better.
            contents = gfm.frame_records(camera, gfm.traced_grid(camera, model))
            facts["Distortion"] = "a grid of field alignment"
            traced = measured(contents, model, region, tolerance=tolerance, lost=lost, facts=facts.items())
            return min(result, traced, key=lambda each: each.max_pixels)
    elif block := _block_of(model):
        mosaic = _in_framelets(model, result, block) if standard is sensrb else None
        return mosaic or replace(result, lost=(_KINKS, *result.lost))
    return result


def _block_of(model: RayModel) -> tuple[float, float] | None:
    """The rows and columns of each piece, for an interior that is given in pieces."""
    if isinstance(model, GlasModel):
        return next((blocks.size for _, blocks in model.plane.blocks if blocks.corners.size > 8), None)
    if isinstance(model, SensrbModel) and model.is_cut_from_one_frame:
        return model.timing.rows.exposed, model.timing.cols.exposed
    return None


def _in_framelets(model: RayModel, single: Derived, block: tuple[float, float]) -> Derived | None:
    """None unless they come so much closer that they are worth it."""
    if not (framelets := framelets_for(model, single, block)):
        return None
    note = (
        f"The nearest single frame misses by {single.max_pixels:.2g} px, so the image is stated as a mosaic. "
        "A program that does not read module 13 gets that frame, as does a larger tolerance."
    )
    cut = "{} × {}, of {} × {} pixels, with a transform each".format(*framelets.counts, *framelets.size)
    contents, facts = as_mosaic(single.contents, framelets), (*single.facts, ("Framelets", cut))
    mosaic = measured(
        contents, model, single.region, tolerance=single.tolerance, lost=(note, *single.lost), facts=facts
    )
    return mosaic if mosaic.meets_tolerance or mosaic.max_pixels < single.max_pixels / 2 else None


def camera_of(model: SensorModel, standard: Writer, region: Region | None = None) -> tuple[FrameCamera, list[str]]:
    """The model as a camera that a standard can hold, and the uncertainties that it cannot."""
    region = region or region_of(model)
    seen = fitting.sightings_of(model, region)
    start, is_physical = fitting.pinhole_guess(model, seen), isinstance(model, RayModel)
    top, bottom = (model.pose(share * model.rows, share * model.cols) for share in (0, 1))
    moves = bool(is_physical and top and bottom and top.time != bottom.time)
    if standard is klv:
        camera, lost = _for_klv(_as_stated(model, start), seen, is_physical)
    else:
        camera, lost = fitting.simplest(_as_stated(model, start), seen, standard.BENDS, place_known=is_physical), []
    if standard is sensrb:
        camera = sensrb.filling_its_image(camera)
    error = fitting.worst_misfit(camera, seen)
    if error > _NO_FRAME:
        cause = "takes its image over a span of time, as a scanner does" if moves else "is no frame camera"
        miss = f"misses by {error:,.1f} pixels" if error < 1e5 else "is nothing like it"
        raise ModelError(f"This {model.title} model {cause}: the nearest single frame {miss}. An RSM can hold it")
    uncertainty, unused = carried(model, camera, seen, standard.UNCERTAIN)
    if uncertainty and uncertainty.ties(standard.STANDS_APART):
        points = region.lattice(model, 6, 6, 2)
        ground = fitting.Sightings(points.row, points.col, earth.to_ecef(*points.places))
        uncertainty = untied(uncertainty, standard.STANDS_APART, camera, ground)
        lost.append(
            "Errors of the lens cannot be correlated with those of position, attitude and focal length. "
            "Both covariances are adjusted to give the same errors on the ground."
        )
    if moves:
        lost.append("The source's pixels are taken at different times; the result takes them all at once.")
    return replace(camera, uncertainty=uncertainty), lost + unused


def _as_stated(model: SensorModel, guess: FrameCamera) -> FrameCamera:
    """Rays show only angles. The source's records know the millimetres, so that the result can keep their numbers."""
    if isinstance(model, SensrbModel):
        return sensrb.as_stated(model, guess)
    if isinstance(model, GlasModel) and model.timing.line_time is None:
        return gfm.as_stated(model, guess)
    return klv.as_stated(model, guess) if isinstance(model, FrameModel) else guess


def _for_klv(start: FrameCamera, seen: fitting.Sightings, place_known: bool) -> tuple[FrameCamera, list[str]]:
    """ST 0801 has narrow ranges, no b1 with oblong pixels, and a radius that limits nothing."""
    limit, notes = start.distortion.limit, []
    start = replace(start, distortion=replace(start.distortion, limit=np.inf))
    camera = fitting.simplest(start, seen, BENDS, place_known=place_known)
    if klv.is_oblong(camera) and camera.distortion.b1:
        camera = fitting.simplest(start, seen, tuple(name for name in BENDS if name != "b1"), place_known=place_known)
    if np.isfinite(limit):
        notes.append("The limit of the radial distortion is not kept.")
    if (scale := klv.scale_to_fit(camera)) != 1:
        notes.append(f"Lengths in the focal plane are {scale:g} times the true ones, to fit their items' ranges.")
    return camera.rescaled(scale), notes


def _written(camera: FrameCamera, standard: Writer, source: SensorModel, region: Region) -> Contents:
    """Where the fields' last digits shift the whole image, as at very close or long range, the shift is taken out."""
    points = region.lattice(source, 5, 5, 3)
    contents = standard.frame_records(camera)
    before = misfit_of(model_in(contents, source), points)
    down, right = np.median(before.errors, axis=0)
    if camera.to_array or not 0.008 < np.hypot(down, right) < np.inf:
        return contents
    shifted = standard.frame_records(camera.nudged({"x0": -right * camera.pixel[0], "y0": down * camera.pixel[1]}))
    after = misfit_of(model_in(shifted, source), points)
    return shifted if after.distances.max() < 0.8 * before.distances.max() else contents


def _facts(camera: FrameCamera) -> dict[str, str]:
    pixel = " × ".join(dict.fromkeys(f"{side * 1000:.6g}" for side in camera.pixel))
    return {
        "Focal length": f"{camera.focal_length:.7g} mm",
        "Pixel size": f"{pixel} µm",
        "Field of view": f"{field_of_view(camera.cols, camera.pixel[0], camera.focal_length):.4g}° across",
        "Distortion": ", ".join(name for name in BENDS if getattr(camera.distortion, name)) or "none",
        "Uncertain": ", ".join(camera.uncertainty.names) if camera.uncertainty else "nothing",
    } | ({"Image transform": "projective"} if camera.to_array else {})
