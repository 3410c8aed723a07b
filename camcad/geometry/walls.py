"""The exact walls of barrel and end cams: as surfaces, and unrolled."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from camcad.arrays import Array, Points
from camcad.curves.pieces import ENDS, Contour, Frame, Smooth, line, reverse
from camcad.geometry.model import Model
from camcad.geometry.tracks import AxialTrack
from camcad.motion.program import Motion
from camcad.motion.survey import Peak, Survey

_WIDEST = math.tau / 3  # a face that closes on itself trips the Boolean operations


class Strip(NamedTuple):
    """A smooth part of the cycle over u = 0..1. At a corner only the velocity changes."""

    motion: Callable[[Array], Motion]
    still: bool = False
    detail: int = 0


def axial_tracks(model: Model) -> list[AxialTrack]:
    return [track for track in model.tracks if isinstance(track, AxialTrack)]


def through_corner(before: Motion, after: Motion, share: Array) -> Motion:
    """For each corner, the states between its two sides."""
    each = after.take(np.arange(len(after.angle)).repeat(len(share)))
    velocity = before.velocity[:, None] + (after.velocity - before.velocity)[:, None] * share
    return each._replace(velocity=velocity.ravel())


def strips(model: Model, corners: bool) -> list[Strip]:
    program, found = model.program, []

    def between(number: int, start: float, end: float) -> Callable[[Array], Motion]:
        return lambda u: program.along(start + (end - start) * u, np.full(len(u), number))

    def around(index: Array) -> Callable[[Array], Motion]:
        before, after = (side.take(index) for side in model.corners)
        return lambda u: through_corner(before, after, u)

    for number, stretch in enumerate(program.stretches):
        corner = np.flatnonzero(model.corners[1].stretch == number)
        if corners and len(corner):
            found.append(Strip(around(corner)))
        count = math.ceil((stretch.end - stretch.start) / _WIDEST - 1e-9)
        cuts = np.linspace(stretch.start, stretch.end, count + 1)
        found += [
            Strip(between(number, start, end), stretch.still, stretch.detail // count)
            for start, end in zip(cuts, cuts[1:])
        ]
    return found


def wall_points(track: AxialTrack, motion: Motion, radii: Array) -> Array:
    """[angle, radius, xyz]: exactly on the wall, and near those distances from the axis."""
    shape = len(motion.angle), len(radii)
    motion = motion.take(np.arange(shape[0]).repeat(shape[1]))
    y = track.depth_at(motion, np.tile(radii, shape[0]))
    across, z = track.in_space(track.contact_at(motion, y).point, y, motion.angle)
    return np.stack([across.real, across.imag, z], axis=-1).reshape(*shape, 3)


def _extreme_normals(track: AxialTrack, motion: Motion) -> tuple[Points, Points]:
    lowest = track.depth_at(motion, track.inner)
    return track.contact_at(motion, lowest).normal, track.contact_at(motion, track.outer).normal


def cutter_normal(track: AxialTrack, motion: Motion) -> Points:
    """The wall's normal turns with depth. A cutter of another size is set along the middle one."""
    middle = np.add(*_extreme_normals(track, motion))
    return np.asarray(middle / abs(middle))


def cutter_error(model: Model, radius: float) -> Peak:
    """By how much a cutter of this radius misses the wall, at its top and its foot."""
    track = axial_tracks(model)[0]

    def measure(motion: Motion) -> dict[str, Array]:
        cosine = abs(np.add(*_extreme_normals(track, motion))) / 2
        return {"error": abs(track.radius - radius) * np.maximum(1 - cosine, 0)}

    return Survey(model.program, measure).peak("error")


def axial_height(model: Model) -> float:
    """The length of the blank: for an end cam, up to the track's highest point."""
    track = model.tracks[0]
    highest = track.mount.place(model.program.lift_range[1]).imag - track.radius
    return float(model.cam.length or highest)


def unrolled(model: Model) -> list[Contour]:
    """The metal beside the track, on the outer cylinder laid flat and seen from outside.

    x = 0 is the line that faces +Y, and y is the cam's z.
    """
    lands = []
    for track in axial_tracks(model):
        edge: Contour = [_unrolled_edge(track, strip) for strip in strips(model, track.radius > 0)]
        first, last = complex(edge[0].at(ENDS).point[0]), complex(edge[-1].at(ENDS).point[1])
        end_face = 0 if track.wall > 0 else model.cam.length
        path = [last, complex(last.real, end_face), complex(first.real, end_face), first]
        land = [*edge, *(line(a, b) for a, b in zip(path, path[1:]))]
        lands.append(land if track.hand > 0 else reverse(land))
    return lands


def _unrolled_edge(track: AxialTrack, strip: Strip) -> Smooth:
    def at(u: Array) -> Frame:
        motion = strip.motion(u)
        y = track.depth_at(motion, track.outer, rounds=12)
        contact = track.contact_at(motion, y)
        around = (track.sense > 0) * math.tau - track.sense * motion.angle
        around = around - np.arctan2(contact.point.real, y)
        normal = -contact.normal.real * y / track.outer + 1j * contact.normal.imag
        tangent = 1j * track.hand * normal / abs(normal)
        # Fitting reads only the point and the tangent.
        return Frame(track.outer * around + 1j * contact.point.imag, tangent, u * 0 + 1, u * 0)

    return Smooth(at, strip.detail)
