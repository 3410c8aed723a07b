"""Barrel and end cams: their solids, their unrolled tracks and their rotary programs."""

import math
from collections.abc import Sequence

import numpy as np

from camcad import bounds
from camcad.arrays import Array, dot
from camcad.curves.chain import Chain
from camcad.curves.distance import distance
from camcad.errors import InputError
from camcad.geometry.tracks import AxialTrack
from camcad.geometry.walls import axial_tracks
from camcad.proof.cuts import prove_rapids
from camcad.proof.outlines import prove_bore, prove_circle
from camcad.proof.result import Evidence
from camcad.proof.touch import STATIONS, WallTouch, stations, wall_touch
from camcad.readers.gcode import Cuts
from camcad.readers.step import Solid

_RAYS = 240  # around the turn, at each of three depths: about eight to a span of a wall's spline
_STEP = math.radians(2)  # a longer rotary move is measured in parts
_MOST_PARTS = 3600
_GROUP = 48


def _touches(evidence: Evidence, track: AxialTrack, count: int) -> list[WallTouch]:
    """Near the wall's foot, at its middle and near its top."""
    program = evidence.model.program
    motion = stations(program, count)
    motion = motion.take(np.diff(motion.stretch, append=-1) == 0)
    motion = motion.take(np.diff(motion.stretch, prepend=-1) == 0)  # off the faces' edges
    aside = float(abs(track.mount.place(motion.lift).real).max()) + track.radius
    # A barrel's roller stops at y = inner, so on a slope it touches above the floor.
    foot = math.hypot(track.inner, aside) if evidence.model.kind == "barrel" else track.inner
    foot = min(foot, (track.inner + track.outer) / 2)
    radii = foot + (track.outer - foot) * np.array([0.01, 0.5, 0.99])
    return [wall_touch(program, track, motion, radius) for radius in radii]


def prove_drum(evidence: Evidence, solid: Solid) -> None:
    """Rays from the follower's axis must meet the walls after one radius."""
    model, cam = evidence.model, evidence.model.cam
    for track in axial_tracks(model):
        standoff = track.radius or min(1.0, track.inner / 50)
        for found in _touches(evidence, track, _RAYS):
            points = np.column_stack([found.across.real, found.across.imag, found.z])
            reach = solid.reach(points + standoff * found.normal, -found.normal)
            evidence.measure(np.minimum(abs(reach - standoff), 2 * track.outer), found.angle)
    if evidence.failed:
        return
    track = axial_tracks(model)[0]
    lowest = track.mount.place(model.program.lift_range[0]).imag - track.radius
    rim, *holes = solid.section(lowest / 2).loops
    prove_circle(evidence, "The rim", rim, cam.radius)
    evidence.measure_feature("The bottom face", abs(solid.bottom))
    if model.kind == "end":
        if holes:
            prove_circle(evidence, "The inner radius", holes[0], cam.inner_radius)
        else:
            evidence.missing("The ring has no hole.")
        return
    prove_bore(evidence, holes)
    evidence.measure_feature("The length", abs(solid.top - cam.length))
    motion = model.program.at((np.arange(24) + 0.37) / 24 * math.tau)
    centre = track.mount.place(motion.lift)
    across = track.in_space(centre, track.outer, motion.angle)[0]
    inward = -1j * np.exp(-1j * track.sense * motion.angle)
    rays = (
        np.column_stack([v.real, v.imag, z])
        for v, z in ((across, centre.imag), (inward, 0 * centre.imag))
    )
    floor = track.outer - np.sqrt(track.inner**2 - centre.real**2)
    evidence.measure_feature(
        "The groove's floor", min(abs(solid.reach(*rays) - floor).max(), track.outer)
    )


def prove_unrolled(evidence: Evidence, loops: Sequence[Chain]) -> None:
    model, drawn = evidence.model, Chain.joined(loops)
    for track in axial_tracks(model):
        found = wall_touch(model.program, track, stations(model.program, STATIONS), track.outer)
        around = np.unwrap(np.angle(-1j * found.across)) + (track.sense > 0) * math.tau
        evidence.measure(distance(drawn, track.outer * around + 1j * found.z), found.angle)


def prove_edge_points(evidence: Evidence, track: AxialTrack, rows: Array) -> None:
    """Rows of x, y and z along a wall's outer edge."""
    across = rows[:, 0] + 1j * rows[:, 1]
    line = Chain.through(track.outer * np.unwrap(np.angle(-1j * across)) + 1j * rows[:, 2])
    found = wall_touch(
        evidence.model.program, track, stations(evidence.model.program, STATIONS), track.outer
    )
    exact = track.outer * np.unwrap(np.angle(-1j * found.across)) + 1j * found.z
    evidence.measure(distance(line, exact), found.angle)
    evidence.measure_feature("The radius", abs(abs(across) - track.outer).max())


def prove_rotary(evidence: Evidence, cuts: Cuts, radius: float) -> None:
    model, cuts = evidence.model, cuts.below(-1e-6)
    tracks, moves = axial_tracks(model), _short_moves(cuts)
    prove_rapids(evidence, cuts)
    for track in tracks:
        for found in _touches(evidence, track, 1440):
            errors = abs(_nearest_axis(moves, found, track.outer, radius) - radius)
            evidence.measure(np.minimum(errors, track.outer), found.angle)
    if evidence.failed:
        return
    x, y, z, a = moves.reshape(4, -1)
    for track in tracks:
        edge = wall_touch(model.program, track, stations(model.program, 1440), track.outer)
        around = a + np.arccos((y / track.outer).clip(-1, 1))
        wall = np.interp(around, np.angle(edge.across), edge.z, period=math.tau)
        if (beyond := (track.wall * (wall - x)).max()) > 0:
            evidence.measure_feature("A cut beside the track", beyond + radius)
    if model.kind == "barrel":
        evidence.measure_feature("The groove's floor", abs(z.min() + model.cam.groove_depth))


def _short_moves(cuts: Cuts) -> Array:
    """[X Y Z A, move, start or end]. Of the passes along one lane, only the deepest."""
    bent = np.sqrt(cuts.chain.lengths * abs(cuts.chain.sweeps) / 8e-5)
    counts = np.ceil(np.maximum(np.maximum(np.ptp(cuts.angle, axis=1) / _STEP, bent), 1)).astype(
        int
    )
    if counts.max() > _MOST_PARTS or counts.sum() > 2 * bounds.MOVES:
        line = f"line {cuts.line[counts.argmax()]}"
        raise InputError("turns too far in one move to be measured. Check its A.", line)
    move = np.arange(len(counts)).repeat(counts)
    step = np.arange(len(move)) - (np.cumsum(counts) - counts)[move]
    shares = (step[:, None] + [0, 1]) / counts[move, None]
    points = np.column_stack([cuts.chain.at(move, share)[0] for share in shares.T])
    z, a = (v[move, :1] + np.diff(v)[move] * shares for v in (cuts.z, cuts.angle))
    moves = np.array([points.real, points.imag, z, a])[:, np.argsort(z.sum(axis=1), kind="stable")]
    keys = np.hstack([moves[0], moves[1], np.cos(moves[3]), np.sin(moves[3])]).round(9) + 0.0
    return np.asarray(moves[:, np.unique(keys, axis=0, return_index=True)[1]])


def _nearest_axis(moves: Array, found: WallTouch, drum: float, radius: float) -> Array:
    """From each point to the cutter's axis, over the moves in which its tip reaches that deep."""
    nearest = np.full(len(found.z), np.inf)
    reach = float(abs(moves[1]).max()) + 2 * radius
    window = math.asin(min(reach / float(abs(found.across).min()), 1)) + _STEP
    for first in range(0, len(nearest), _GROUP):
        across = found.across[first : first + _GROUP, None]
        z = found.z[first : first + _GROUP, None]
        spread = float(abs(np.angle(across / across[0])).max())
        upward = abs(np.angle(-1j * across[0] * np.exp(-1j * moves[3, :, 0]))) < window + spread
        near = moves[:, upward]

        def seen(
            share: Array | float, near: Array = near, across: Array = across, z: Array = z
        ) -> tuple[Array, Array]:
            x, y, tip, a = (axis[:, 0] + (axis[:, 1] - axis[:, 0]) * share for axis in near)
            turned = across * np.exp(-1j * a)
            return z - x + 1j * (turned.real - y), turned.imag - drum - tip

        start, end = seen(0.0)[0], seen(1.0)[0]
        share = (-dot(start, end - start) / (abs(end - start) ** 2 + 1e-300)).clip(0, 1)
        away, above_tip = seen(share)
        nearest[first : first + _GROUP] = np.where(above_tip >= 0, abs(away), np.inf).min(
            axis=1, initial=np.inf
        )
    return nearest
