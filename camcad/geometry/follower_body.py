"""A plain body for the follower, for pictures and clearances. Only its tip is exact."""

import math
from typing import NamedTuple

import numpy as np

from camcad.arrays import Points, cross
from camcad.geometry.model import Model
from camcad.geometry.mounts import Swing
from camcad.geometry.outlines import disc_spacing
from camcad.geometry.tracks import AxialTrack, FlatTrack, Track


class FollowerBody(NamedTuple):
    """Polygons at lift 0, in the plane of the follower's motion. `hub` is around an arm's pivot."""

    bar: Points
    tip: Points
    hub: Points | None


def ring(centre: complex, radius: float) -> Points:
    return np.asarray(centre + radius * np.exp(1j * np.linspace(0, math.tau, 49)))


def follower_tracks(model: Model) -> list[Track]:
    """One for each roller or shoe: both walls of a groove share theirs."""
    return model.tracks if model.kind == "conjugate" else model.tracks[:1]


def follower_body(model: Model, track: Track) -> FollowerBody:
    mount, home, (lowest, highest) = track.mount, track.mount.home, model.program.lift_range
    summit = mount.place(highest)
    size = max(abs(summit), abs(mount.place(lowest))) if track.drive.spin else summit.imag
    half = min(size / 30, 0.55 * track.radius) if track.radius else size / 30
    contact = track.contact(model.program.grid)
    if isinstance(track, FlatTrack):
        along = cross(contact.point - contact.centre, contact.normal).clip(-3 * size, 3 * size)
        ends = np.array([along.min() - 2 * half, along.max() + 2 * half])
        tip = home - 1j * track.facing * np.append(ends, ends[::-1] + 2j * half)
        root = home + 2 * half * track.facing
    elif track.radius:
        tip, root = ring(home, track.radius), home
    else:
        away = np.exp(1j * np.angle(contact.normal.mean())) if isinstance(mount, Swing) else 1j
        tip, root = home + away * half * np.array([0, 4 + 1.3j, 4 - 1.3j]), home + 3.5 * half * away
    if isinstance(mount, Swing):
        end = mount.pivot
    elif model.kind == "conjugate":
        end = (model.tracks[0].mount.home + model.tracks[1].mount.home) / 2
    else:
        edge = model.cam.length or (model.cam.radius if model.kind == "groove" else summit.imag)
        end = complex(home.real, max(edge - lowest, home.imag + track.radius) + size / 3)
    side = 1j * half * np.exp(1j * np.angle(end - root))
    bar = np.array([root + side, end + side, end - side, root - side])
    return FollowerBody(bar, tip, ring(end, 1.8 * half) if isinstance(mount, Swing) else None)


def follower_depths(model: Model, track: Track) -> tuple[float, float]:
    """Where the tip lies across the plane of its motion: in z, or in y on a barrel or end cam."""
    if isinstance(track, AxialTrack):
        return track.inner, track.outer
    cam = model.cam
    top = cam.thickness + (disc_spacing(model) if track.push < 0 else 0)
    return top - (cam.groove_depth or cam.thickness), top
