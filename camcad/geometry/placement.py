"""Where each kind of cam puts its follower, and which tracks it has."""

import cmath
import math
from dataclasses import replace
from typing import Any

from camcad.arrays import dot
from camcad.design.keys import Design, SecondFollower, units_of
from camcad.design.rules import require
from camcad.geometry.mounts import Drive, Mount, Slide, Swing
from camcad.geometry.tracks import AxialTrack, FlatTrack, Track

Lifts = tuple[float, float]  # the lowest and the highest


def tracks_of(design: Design, lifts: Lifts, stretch: float = 1.0) -> list[Track]:
    """`stretch` lengthens a linear cam's travel."""
    cam: Any = design.cam
    radius = design.follower.radius
    if cam.type in ("barrel", "end"):
        return _axial_tracks(design, lifts)
    first = first_track(design, lifts, stretch)
    if cam.type == "groove":
        outer = replace(first, name="outer wall", radius=radius + cam.clearance, wall=-1, push=-1)
        return [replace(first, name="inner wall"), outer]
    if cam.type == "conjugate":
        return [replace(first, name="first disc"), _second_track(design, first, lifts)]
    return [first]


def first_track(design: Design, lifts: Lifts = (0.0, 0.0), stretch: float = 1.0) -> Track:
    """Of a plate cam: the surface that pushes the follower outward."""
    if design.cam.type != "linear":
        return _disc_track(design, _sense(design), lifts)
    radius = design.follower.radius
    mount = _upright(design, (design.cam.base_height or 0) + radius, lifts)
    return Track("", mount, Drive(drift=stretch), 1, radius)


def _sense(design: Design) -> int:
    return -1 if design.cam.rotation == "cw" else 1


def base_radius_range(design: Design) -> tuple[float, float]:
    """The base circles that the follower can reach at all."""
    follower = design.follower
    if follower.pivot is None:
        beside = 0 if follower.type == "flat" else abs(follower.offset)
        return max(beside - follower.radius, 0), math.inf
    away, arm = math.hypot(*follower.pivot), follower.arm_length
    if arm is None:
        return max(-away - follower.face_offset, 0), away - follower.face_offset
    return max(abs(away - arm) - follower.radius, 0), away + arm - follower.radius


def _disc_track(design: Design, sense: int, lifts: Lifts) -> Track:
    follower, units = design.follower, units_of(design)
    base: Any = design.cam.base_radius
    flat, prime, least = follower.type == "flat", base + follower.radius, lifts[0]
    smallest, largest = base_radius_range(design)
    facing, mount = 1j, Slide(complex(follower.offset, base))
    if follower.pivot is None:
        problem = f"misses the cam. Keep it below {units.show(prime)}, or enlarge the base circle."
        require(base > smallest, "follower.offset", problem)
        if not flat:
            mount = Slide(complex(follower.offset, math.sqrt(prime**2 - follower.offset**2)))
        return _clear_of_axis(design, _track(design, mount, sense, facing), least)
    pivot, side = complex(*follower.pivot), 1 if follower.side == "left" else -1
    away, arm = abs(pivot), follower.arm_length or 0.0
    lengths = (
        f"{units.show(abs(away - prime), rounding=1)} and {units.show(away + prime, rounding=-1)}"
    )
    require(
        away > base,
        "follower.pivot",
        f"lies inside the base circle. Put it more than {units.show(base)} from the axis.",
    )
    require(
        smallest < base < largest,
        "follower.face_offset" if flat else "follower.arm_length",
        "the arm cannot reach the base circle. Move the pivot, or use a value "
        + (f"within {units.show(away - base)} of 0." if flat else f"between {lengths}."),
    )
    if flat:
        tilt = math.acos((base + follower.face_offset) / away)
        facing, rest = pivot / away * cmath.rect(1, side * tilt), math.pi - tilt
        home = base * facing
    else:
        rest = _arm_angle(away, arm, prime)
        home = pivot - pivot / away * cmath.rect(arm, -side * rest)
    _no_dead_point(design, rest, lifts, "follower.pivot")
    return _clear_of_axis(design, _track(design, Swing(home, pivot, -side), sense, facing), least)


def _track(design: Design, mount: Mount, sense: int, facing: complex) -> Track:
    if design.follower.type == "flat":
        return FlatTrack("", mount, Drive(sense), sense, facing=facing)
    return Track("", mount, Drive(sense), sense, design.follower.radius)


def _arm_angle(away: float, arm: float, reach: float) -> float:
    """At the pivot, between the cam's axis and an arm's end that is `reach` from that axis."""
    return math.acos((away**2 + arm**2 - reach**2) / (2 * away * arm))


def _no_dead_point(design: Design, rest: float, lifts: Lifts, key: str) -> None:
    """The cam can turn the arm while `rest` + lift stays between 0 and half a turn."""
    units = units_of(design)
    dead = -rest if rest + lifts[0] <= 1e-6 else math.pi - rest
    require(
        rest + lifts[0] > 1e-6 and rest + lifts[1] < math.pi - 1e-6,
        key,
        f"the arm passes a dead point at a lift of {units.show(dead, 'lift')}, where the cam "
        "cannot turn it. Swing less, or move the pivot.",
    )


def _clear_of_axis(design: Design, track: Track, nearest_lift: Any, key: str = "") -> Track:
    centre = track.mount.place(nearest_lift)
    if isinstance(track, FlatTrack):
        clear = dot(centre, track.normal(nearest_lift)) > 0
    else:
        own_side = isinstance(track.mount, Swing) or track.push * centre.imag > 0
        clear = own_side and abs(centre) > track.radius
    require(
        clear,
        key or "cam.base_radius",
        f"at a lift of {units_of(design).show(nearest_lift, 'lift')} the follower reaches the "
        "cam's axis. Use a larger value.",
    )
    return track


def _second_track(design: Design, first: Track, lifts: Lifts) -> Track:
    second, mount = design.second_follower or SecondFollower(), first.mount
    radius = second.radius or first.radius
    reach = abs(mount.place(lifts[0])) - first.radius + radius
    if isinstance(mount, Slide):
        key = "second_follower.distance"
        x = mount.home.real if second.offset is None else second.offset
        require(abs(x) < reach, "second_follower.offset", "misses the cam. Use a smaller one.")
        y = -math.sqrt(reach**2 - x**2) - lifts[1]
        home = complex(x, mount.home.imag - second.distance if second.distance else y)
    else:
        key, away = "second_follower.arm_angle", abs(mount.pivot)
        arm, between = second.arm_length or mount.lever, second.arm_angle
        rest = _arm_angle(away, mount.lever, abs(mount.home))
        if between is None:
            problem = "cannot reach the second disc. Use a length nearer the first arm's."
            require(abs(away - arm) < reach < away + arm, "second_follower.arm_length", problem)
            between = rest + lifts[1] + _arm_angle(away, arm, reach)
        _no_dead_point(design, math.pi + rest - between, lifts, key)
        turned = cmath.rect(arm / mount.lever, -mount.turn * between)
        home = mount.pivot + (mount.home - mount.pivot) * turned
    moved = replace(mount, home=home)
    track = replace(first, name="second disc", mount=moved, radius=radius, push=-1)
    return _clear_of_axis(design, track, lifts[1], key)


def _upright(design: Design, level: float, lifts: Lifts) -> Mount:
    """A follower over x = 0 whose centre is at the height `level` at lift 0."""
    follower, units = design.follower, units_of(design)
    if follower.pivot is None:
        return Slide(complex(follower.offset, level))
    pivot, arm = complex(*follower.pivot), follower.arm_length or 0.0
    require(pivot.real, "follower.pivot", "must lie to one side of x = 0, where the arm points.")
    require(
        abs(level - pivot.imag) < arm,
        "follower.arm_length",
        f"the arm cannot reach the track. Use over {units.show(abs(level - pivot.imag))}.",
    )
    tilt, turn = math.asin((level - pivot.imag) / arm), -1 if pivot.real > 0 else 1
    _no_dead_point(design, math.pi / 2 + tilt, lifts, "follower.pivot")
    return Swing(complex(pivot.real + turn * arm * math.cos(tilt), level), pivot, turn)


def _axial_tracks(design: Design, lifts: Lifts) -> list[Track]:
    cam: Any = design.cam
    follower, barrel, sense = design.follower, cam.type == "barrel", _sense(design)
    inner = cam.radius - cam.groove_depth if barrel else cam.inner_radius
    mount = _upright(design, cam.track if barrel else cam.base_height + follower.radius, lifts)
    radius = follower.radius + cam.clearance / 2
    places = [lifts[0] + (lifts[1] - lifts[0]) * step / 16 for step in range(17)]
    aside = max(abs(mount.place(lift).real) for lift in places) + radius
    require(
        aside < 0.9 * inner,
        "cam.radius" if barrel else "cam.inner_radius",
        f"the follower reaches {units_of(design).show(aside)} to one side of the axis, too far "
        "for this track. Use a larger cam or a smaller follower, and keep it near x = 0.",
    )
    sphere = follower.type == "spherical"
    drive = Drive(drift=sense * ((inner + cam.radius) / 2 if sphere else inner))
    lower = AxialTrack("", mount, drive, sense, radius, 1, 1, inner, cam.radius, sphere)
    if not barrel:
        return [lower]
    return [replace(lower, name="lower wall"), replace(lower, name="upper wall", wall=-1, push=-1)]
