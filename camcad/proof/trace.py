"""The lift that a design's follower would get from an existing plate cam."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from camcad.arrays import Array
from camcad.curves.chain import Chain
from camcad.curves.distance import distance, signed_distance
from camcad.design.keys import Design, units_of
from camcad.errors import CheckError, InputError
from camcad.geometry.model import changed
from camcad.geometry.placement import first_track
from camcad.geometry.seating import gap, seat
from camcad.readers.loops import arcs_through

_ORIGIN = np.zeros(1, dtype=complex)
_RAYS = 14_400


def working_outline(design: Design, kind: str, content: bytes) -> Chain:
    units, cam = units_of(design), design.cam
    if kind == "gcode":
        return _left_by_cutter(design, content)
    if kind == "step":
        from camcad.readers.step import read_step

        solid = read_step(content)[0]
        loops = solid.section(solid.top - (cam.groove_depth or solid.top - solid.bottom) / 2).loops
    elif kind == "dxf":
        from camcad.readers.dxf import read_dxf

        loops = read_dxf(content, units).loops
    else:
        from camcad.readers.points import read_points

        loops = read_points(content, units).loops
    if cam.type == "linear":
        return loops[0]
    around = [loop for loop in loops if signed_distance(loop, _ORIGIN)[0] < 0]
    if not around or around[0] is not loops[0]:
        raise InputError(
            "has an outline that does not go around x = 0, y = 0. Move the cam's axis there."
        )
    return _inner_wall(design, around) if cam.type == "groove" else around[0]


def _inner_wall(design: Design, loops: Sequence[Chain]) -> Chain:
    """The loop that has the groove's width to the next one out."""
    width = 2 * design.follower.radius + design.cam.clearance
    misses = [
        abs(distance(outer, inner.starts) - width).max() for outer, inner in zip(loops, loops[1:])
    ]
    return loops[1 + int(np.argmin(misses))] if misses else loops[0]


def _left_by_cutter(design: Design, content: bytes) -> Chain:
    """Rays go out from the axis, through the metal, until they meet what the cutter has swept."""
    from camcad.readers.gcode import read_gcode

    if not design.milling or design.cam.type == "linear":
        raise InputError(
            "can be traced only for a turning cam with a known cutter. Add [milling], or use a DXF."
        )
    radius = design.milling.cutter_diameter / 2
    plan = read_gcode(content, design.milling)[0].below(-1e-6).plan()
    reach = np.sort(
        abs(plan.divided(np.minimum(4 * plan.lengths / radius, 1e6 / len(plan))).starts)
    )
    uncut = np.flatnonzero(np.diff(reach, prepend=-radius) > 2.5 * radius)
    ways = np.exp(1j * np.linspace(0, math.tau, _RAYS + 1))
    if design.cam.type == "groove":
        uncut = uncut[reach[uncut] > (design.bore.diameter / 2 if design.bore else 0)][:1]
    if not len(uncut):
        raise InputError("leaves no metal around X0 Y0. Put the zero point on the cam's axis.")
    radii, moving = np.full(len(ways), reach[uncut[-1]] - 1.2 * radius), np.arange(len(ways))
    for _ in range(200):
        step = distance(plan, radii[moving] * ways[moving]) - radius
        radii[moving] += step
        moving = moving[abs(step) > 1e-7]
        if not len(moving):
            points = radii * ways
            return arcs_through(points[:-1:2], points[1::2], points[2::2])
        if radii.max() > reach[-1]:
            break
    raise InputError("does not cut all the way around X0 Y0. Give the whole program.")


def with_base(design: Design, loop: Chain) -> Design:
    """Without a base size of its own, the design takes the outline's, to four decimals."""
    cam: Any = design.cam
    unit = units_of(design).size("length")
    if cam.type == "linear":
        first = loop.starts[abs(loop.starts.real - max(loop.starts.real.min(), 0)) < 1e-6]
        key, size = "base_height", first.imag.max(initial=0) or loop.starts.imag.max()
    else:
        key, size = "base_radius", distance(loop, _ORIGIN)[0]
    if isinstance(getattr(cam, key), float):
        return design
    return changed(design, "cam", **{key: round(float(size) / unit, 4) * unit})


def traced_lifts(design: Design, loop: Chain, angles: Array) -> Array:
    track, lifts = first_track(design), np.zeros(len(angles))
    stride = float(loop.marks[-1]) / 150
    for _ in range(200):
        play = gap(track, loop, angles, lifts)
        if play.min() > 0:
            return seat(track, loop, angles, lifts)
        lifts += np.where(play > 0, 0, (stride - play / 2) / track.mount.lever)
    raise CheckError(
        "the follower cannot be lifted clear of this outline. Check its place and size."
    )
