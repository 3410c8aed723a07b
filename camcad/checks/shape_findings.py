"""The faults of a cam's motion and shape."""

from collections.abc import Iterable, Sequence

import numpy as np

from camcad.checks.advice import NO_JUMP, SLACK, Advice, Severity, at_angles
from camcad.checks.shape import Range, Shape
from camcad.errors import Finding
from camcad.geometry.model import Model
from camcad.geometry.mounts import Swing

ALLOW_IT = "; or accept the lost lift with --allow-undercut"


def shape_findings(advice: Advice, shapes: Sequence[Shape]) -> Iterable[Finding]:
    for shape in shapes:
        yield from _curvature(advice, shape)
        yield from _walls(advice, shape)
        if shape.track.wall > 0:  # both walls of a groove have one pressure angle
            yield from _pressure(advice, shape)
    yield from _jumps(advice)
    yield from _overshoots(advice)
    yield from _pivot(advice, shapes)


def _curvature(advice: Advice, shape: Shape) -> Iterable[Finding]:
    track, show, nose = shape.track, advice.show, shape.bounds.nose
    code, fold = "cusp" if shape.flat else "undercut", track.sharpness_of(0)

    def radius(where: Range) -> float:
        return float(track.surface_radius(np.array(shape.survey.peak_in("sharpness", where).value)))

    def folded(where: Range) -> str:
        if shape.flat:
            why = "the flat face cannot follow this motion: the profile folds into a cusp."
        else:
            why = (
                f"the follower's path bends to a radius of {show(radius(where) + track.radius)}, "
                f"tighter than its own {show(track.radius)}, so it would lose lift."
            )
        return f"{why} {advice.gentler()}"

    def sharp(where: Range) -> str:
        found = f"the surface's radius is {show(radius(where))}, under the limit of {show(nose)}"
        return f"{found}, and will wear fast. {advice.gentler()}"

    yield from advice.findings(code, "error", shape.ranges("sharpness", fold), folded, track.name)
    noses = shape.ranges("sharpness", track.sharpness_of(nose) + SLACK)
    noses = [where for where in noses if shape.survey.peak_in("sharpness", where).value <= fold]
    yield from advice.findings("sharp-nose", "warning", noses, sharp, track.name)
    if shape.flat or track.radius:
        words = f"the velocity jumps, and the follower cannot turn the corner. {NO_JUMP}"
        words += "." if advice.model.axial else f"{ALLOW_IT}."
        yield from advice.findings(code, "error", at_angles(shape.corners[0]), words, track.name)
    else:
        words = f"the velocity jumps, which leaves a sharp edge on the cam. {NO_JUMP}."
        yield from advice.findings("sharp-nose", "warning", at_angles(shape.corners[0]), words)
    fouls = "the follower fouls another part of the profile, which overhangs here."
    yield from advice.findings(
        "undercut", "error", shape.fouling, lambda _: f"{fouls} {advice.gentler()}", track.name
    )


def _pressure(advice: Advice, shape: Shape) -> Iterable[Finding]:
    place = shape.track.name if advice.model.kind == "conjugate" else ""
    for name, limit in shape.pressure_limits.items():

        def words(where: Range, name: str = name, limit: float = limit) -> str:
            value, at = shape.survey.peak_in(name, where)
            return (
                f"the pressure angle reaches {advice.show(value, 'angle')} at "
                f"{advice.show(at, 'span')}, over the limit of {advice.show(limit, 'angle')}. "
                + advice.use(advice.larger_for("pressure_angle"))
            )

        ranges = shape.ranges(name, limit + SLACK)
        yield from advice.findings("pressure-angle", "warning", ranges, words, place)


def _walls(advice: Advice, shape: Shape) -> Iterable[Finding]:
    model, show = advice.model, advice.show
    for name, least in (("bore", shape.bounds.bore_wall), ("edge", shape.bounds.edge_wall)):
        if name not in shape.survey or (name == "bore" and shape.track.wall < 0):
            continue
        left = -shape.peak(name).value
        if left >= least - SLACK and left > 0:
            continue
        if name == "bore":
            what = "the bore or its keyway" if model.hole and model.hole.width else "the bore"
            beyond, fix = "the track", advice.use(advice.larger_for("wall"), "a smaller bore")
        else:
            key = _edge_key(model, shape)
            size = show(getattr(model.cam, key) + least - left + SLACK, rounding=1)
            what = "the track"
            beyond = "the blank's edge"
            fix = f"Use a cam.{key} of at least {size}."
        if left <= 0:
            code = "bore-breakout" if name == "bore" else "track-breakout"
            words = f"{what} breaks through {beyond}, by up to {show(-left)}. {fix}"
            ranges = shape.ranges(name, -SLACK)
        else:
            code, ranges = "thin-wall", shape.ranges(name, SLACK - least)
            words = (
                f"only {show(left)} is left between {what} and {beyond}, under {show(least)}. {fix}"
            )
        place = shape.track.name if model.kind == "conjugate" or name == "edge" else ""
        severity: Severity = "warning" if code == "thin-wall" else "error"
        yield from advice.findings(code, severity, ranges, words, place)


def _edge_key(model: Model, shape: Shape) -> str:
    if model.kind == "barrel":
        return "track" if shape.track.wall > 0 else "length"
    return "radius" if model.kind == "groove" else "base_height"


def _jumps(advice: Advice) -> Iterable[Finding]:
    program, units = advice.model.program, advice.model.units
    angles, shocks = program.joins[1].angle, program.jumps("velocity")
    for order, name, jumps, effect in (
        (1, "velocity", shocks, f"which is a shock at any speed. {NO_JUMP}."),
        (
            2,
            "acceleration",
            program.jumps("acceleration") * (shocks == 0),
            "which sets the follower ringing. Use cycloidal, 3-4-5, modified-sine or a blend.",
        ),
    ):
        steps = dict(zip(angles[jumps != 0].tolist(), jumps[jumps != 0] / units.slope_size(order)))
        for angle, step in steps.items():
            words = f"the {name} jumps by {step:.4g} {units.slope_name(order)}, {effect}"
            yield from advice.findings(f"{name}-jump", "warning", [(angle, angle)], words)


def _overshoots(advice: Advice) -> Iterable[Finding]:
    program = advice.model.program
    for number, phase in enumerate(program.phases):
        if phase.law != "blend":
            continue
        own = program.grid.take(program.segments[program.grid.stretch] == number)
        (lowest, highest), ends = program.lifts_between(own), own.lift[[0, -1]]
        past = max(highest - ends.max(), ends.min() - lowest)
        if past > 1e-6 * (program.lift_range[1] - program.lift_range[0]):
            words = (
                f"the blend overshoots its end lifts by {advice.show(past, 'lift')}. "
                "Shorten it, give it more lift, or slow its neighbours."
            )
            where = [(phase.start, phase.end)]
            yield from advice.findings("overshoot", "warning", where, words)


def _pivot(advice: Advice, shapes: Sequence[Shape]) -> Iterable[Finding]:
    mount = shapes[0].track.mount
    if not isinstance(mount, Swing) or advice.model.kind not in ("disc", "conjugate"):
        return
    for shape in shapes:
        reach = advice.show(shape.peak("reach").value, rounding=1)
        words = (
            f"the cam sweeps over the pivot. Hold the arm from one side, or put it beyond {reach}."
        )
        ranges = shape.ranges("reach", abs(mount.pivot))
        yield from advice.findings("pivot-in-the-way", "warning", ranges, words)
