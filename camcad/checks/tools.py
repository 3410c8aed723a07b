"""Which cutters and kerfs fit a cam, and the faults of those that do not."""

from collections.abc import Iterable, Sequence

from camcad.checks.advice import NO_JUMP, SLACK, Advice, at_angles
from camcad.checks.shape import Shape
from camcad.errors import Finding
from camcad.geometry.model import Model
from camcad.geometry.walls import cutter_error

_HOLLOW = "the tightest hollow"
_ROTARY_SHARE = 0.95  # of the tolerance; the program's straight moves need the rest
# Of a hollow's radius: a control stops at any arc tighter than the cutter, and fitted arcs vary.
_CONTROL_SHARE = 0.9


def tool_findings(advice: Advice, shapes: Sequence[Shape]) -> Iterable[Finding]:
    design = advice.model.design
    if design.milling:
        yield from _cutter(advice, shapes, design.milling.cutter_diameter)
        if advice.model.axial:
            yield from _rotary_cutter(advice, design.milling.cutter_diameter / 2)
    if design.cutting:
        yield from _kerf(advice, shapes, design.cutting.kerf)
        yield from _small_holes(advice)


def largest_cutter(model: Model, shapes: Sequence[Shape]) -> float | None:
    """Its diameter; None where any will do."""
    limits = list(_cutter_limits(model, shapes).values())
    if model.kind == "end" and (leeway := _rotary_leeway(model)):
        limits.append(2 * (model.tracks[0].radius + leeway))
    return min(limits, default=None)


def _hollow_share(model: Model) -> float:
    milling = model.design.milling
    return _CONTROL_SHARE if milling and milling.compensation == "controller" else 1.0


def _cutter_limits(model: Model, shapes: Sequence[Shape]) -> dict[str, float]:
    """The largest diameter for each place that limits it."""
    hollows = [2 * peak.value for shape in shapes if (peak := shape.least_concave)]
    found = {_HOLLOW: min(hollows) * _hollow_share(model)} if hollows else {}
    if model.cam.groove_depth:
        found["the groove"] = sum(track.radius for track in model.tracks)
    if model.hole and not model.axial:
        found["the bore"] = 2 * model.hole.radius
        if model.design.milling and model.design.milling.mill_keyway:
            found["the keyway"] = model.hole.width
    return found


def _rotary_leeway(model: Model) -> float | None:
    """How far the cutter's radius may be from the follower's; None on a track with no slope."""
    error_per_mm = cutter_error(model, model.tracks[0].radius + 1).value
    return _ROTARY_SHARE * model.tolerance / error_per_mm if error_per_mm > 1e-12 else None


def _cutter(advice: Advice, shapes: Sequence[Shape], diameter: float) -> Iterable[Finding]:
    limits, share = _cutter_limits(advice.model, shapes), _hollow_share(advice.model)
    place = min(limits, key=lambda name: limits[name], default="")
    if not place or diameter <= limits[place] + SLACK:
        return
    ranges = [(0.0, advice.model.program.period)]
    fix = f"Use a cutter_diameter of at most {advice.show(limits[place] + SLACK, rounding=-1)}."
    if not limits[place]:
        fix = f"No round cutter makes a sharp hollow. {NO_JUMP}; or cut it from the DXF."
    if place == _HOLLOW:
        ranges, needed = [], diameter / 2 / share
        for shape in (shape for shape in shapes if needed > shape.track.radius):
            ranges += shape.ranges("hollow", 1 / (needed - shape.track.radius))
            ranges += at_angles(shape.corners[1])
        place += " with the room that G41 and G42 need" * (share < 1)
    words = f"a {advice.show(diameter)} cutter does not fit {place}. {fix}"
    yield from advice.findings("cutter-too-large", "error", ranges, words)


def _rotary_cutter(advice: Advice, radius: float) -> Iterable[Finding]:
    model, show = advice.model, advice.show
    own, leeway = model.tracks[0].radius, _rotary_leeway(model)
    if leeway and abs(radius - own) > leeway and (model.kind == "end" or radius < own):
        error, at = cutter_error(model, radius)
        bound, way = ("least", -1) if radius < own else ("most", 1)
        limit = f"at {bound} {show(2 * (own + way * leeway), rounding=-way)}"
        exact = f" ({show(2 * own)} is exact)" if own else ""
        words = (
            f"a {show(2 * radius)} cutter cannot match the wall at every depth, and misses by "
            f"{show(error)}. Use a cutter_diameter of {limit}{exact}, or a tolerance of at least "
            f"{show(error / _ROTARY_SHARE, rounding=1)}."
        )
        yield from advice.findings("cutter-mismatch", "error", [(at, at)], words)


def _kerf(advice: Advice, shapes: Sequence[Shape], kerf: float) -> Iterable[Finding]:
    hole = advice.model.hole
    hollows = [peak for shape in shapes if (peak := shape.least_concave)]
    gaps = [(2 * radius, at) for radius, at in hollows]
    gaps += [(0.9 * (hole.width or 2 * hole.radius), 0.0)] if hole else []
    if gaps and kerf > min(gaps)[0]:
        width, at = min(gaps)
        words = (
            f"a {advice.show(kerf)} kerf does not fit the tightest hollow or hole. Use a kerf of "
            f"at most {advice.show(width, rounding=-1)}; at 0 the cutting service allows for it."
        )
        yield from advice.findings("kerf-too-large", "error", [(at, at)], words)


def _small_holes(advice: Advice) -> Iterable[Finding]:
    model, hole = advice.model, advice.model.hole
    if not (hole and model.kind in ("disc", "conjugate")):
        return
    what, size = ("keyway", hole.width) if hole.width else ("bore", 2 * hole.radius)
    if size < model.cam.thickness:
        words = (
            f"the {what} is {advice.show(size)} wide, less than the plate is thick, and a laser or "
            "waterjet cuts it badly. Machine it afterwards, or use thinner plate."
        )
        whole = [(0.0, model.program.period)]
        yield from advice.findings("small-hole", "warning", whole, words)
