"""The mechanism to scale, in mm. A barrel or end cam is shown unrolled, as a strip that slides."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from camcad.arrays import Array, Points
from camcad.checks.verdict import Check
from camcad.curves.pieces import Contour, circle, sample
from camcad.errors import CheckError
from camcad.geometry.follower_body import follower_body, follower_tracks, ring
from camcad.geometry.model import Model
from camcad.geometry.mounts import Swing
from camcad.geometry.outlines import envelope, on_a_plate, surface
from camcad.geometry.tracks import AxialTrack, Contact, FlatTrack, Track
from camcad.geometry.walls import unrolled
from camcad.mechanics.linkage import joints
from camcad.motion.program import Motion
from camcad.report import ink
from camcad.report.ink import tag

if TYPE_CHECKING:
    from camcad.machining.toolpath import Toolpath

_GAP = complex(math.nan, math.nan)
_MOST_POINTS = 2500
_PLACED = (
    "undercut",
    "cusp",
    "sharp-nose",
    "pressure-angle",
    "separation",
    "jam",
    "contact-stress",
)
_PLACED += ("bore-breakout", "track-breakout", "thin-wall", "cutter-too-large")  # type: ignore[assignment]
Box = tuple[float, float, float, float]


def _points(contour: Contour) -> Points:
    points = sample(contour, max(3, min(181, 1500 // len(contour)))).point
    return np.append(points[:: 1 + len(points) // _MOST_POINTS], points[-1])


class Scene:
    """Moving parts have an id, and `frames` gives their attributes at each angle."""

    def __init__(self, model: Model, check: Check) -> None:
        self.model, self.check, self.track = model, check, model.tracks[0]
        self.followers = {track: follower_body(model, track) for track in follower_tracks(model)}
        self.girth = math.tau * model.cam.radius if model.axial else 0.0
        points = np.concatenate([loop for loops, _ in self.bodies for loop in loops])
        self.reach = float(abs(points).max() if self.track.drive.spin else np.ptp(points.imag))
        self.box = self._box(points)
        self.pixel = max(self.box[2] / 640, self.box[3] / 520)
        self.places = max(0, math.ceil(-math.log10(self.pixel / 8)))

    @cached_property
    def bodies(self) -> list[tuple[list[Points], str]]:
        """The loops of each piece of metal, with its colour, from the back to the front."""
        model = self.model
        if model.axial:
            return [([_points(land)], ink.METAL) for land in unrolled(model)]
        hole = [_points(model.hole.contour())] if model.hole else []
        walls = [_points(self._surface(track)) for track in model.tracks]
        if model.kind == "groove":
            return [([_points(circle(model.cam.radius)), *hole], ink.METAL), (walls, ink.SUNK)]
        return [([wall, *hole], colour) for wall, colour in zip(walls, (ink.METAL, "#e4dcf0"))][
            ::-1
        ]

    def _surface(self, track: Track) -> Contour:
        program = self.model.program
        with suppress(CheckError):
            return surface(program, track)
        pieces = envelope(program, track)
        return pieces if program.periodic else on_a_plate(pieces, program.period)

    def _box(self, metal: Points) -> Box:
        """As left, bottom, width and height."""
        if self.track.drive.spin:
            seen = [ring(0, self.reach + self.track.radius * (self.model.kind != "groove"))]
        elif self.model.axial:
            seen = [metal - self.girth / 2]
        else:
            seen = [metal, metal - self.model.program.period]
        for track, body in self.followers.items():
            shape = np.concatenate([loop for loop in body if loop is not None])
            seen += [
                self._fixed(self._lifted(track, shape, lift))
                for lift in self.model.program.lift_range
            ]
        return _around(np.concatenate(seen))

    def _fixed(self, points: Points) -> Points:
        """A drum is seen from outside, where its x runs to the left."""
        return -points.conj() if self.model.axial else points

    def _lifted(self, track: Track, points: Points, lift: float) -> Points:
        mount = track.mount
        if isinstance(mount, Swing):
            return mount.pivot + (points - mount.pivot) * np.exp(1j * mount.turn * lift)
        return points + 1j * lift

    def _on_cam(self, points: Points, angle: Array) -> Points:
        if not self.model.axial:
            return self.track.drive.to_cam(points, angle)
        turned = (self.track.sense > 0) - self.track.sense * angle / math.tau
        return np.asarray(self._fixed(points) + self.girth * turned)

    def _contact(self, track: Track, motion: Motion) -> Contact:
        if isinstance(track, AxialTrack):
            return track.contact_at(motion, track.outer)
        return track.contact(motion)

    def _data(self, points: Points, closed: bool = False) -> str:
        return ink.polyline(points.conj(), self.places, closed)

    def _line(
        self,
        points: Points | None,
        colour: str,
        width: float = 1,
        dashes: Sequence[int] = (),
        **more: object,
    ) -> str:
        pattern = " ".join(f"{dash * self.pixel:.3g}" for dash in dashes) or None
        data = None if points is None else self._data(points)
        style = {"fill": "none", "stroke": colour, "stroke_width": width * self.pixel, "d": data}
        return tag("path", **(style | more), stroke_dasharray=pattern)

    def _filled(self, loops: Sequence[Points], colour: str, **more: object) -> str:
        data = "".join(self._data(loop, closed=True) for loop in loops)
        return self._line(None, ink.INK, 1.2, d=data, fill=colour, fill_rule="evenodd", **more)

    def _follower(self) -> Iterator[str]:
        see_through = 0.55 if self.model.kind in ("groove", "conjugate", "barrel") else None
        for track, body in self.followers.items():
            bar, *others = (self._fixed(loop) for loop in body if loop is not None)
            yield self._filled([bar], ink.FOLLOWER, fill_opacity=see_through)
            yield from (self._filled([loop], ink.FOLLOWER) for loop in others)
            pins = [track.mount.pivot] if isinstance(track.mount, Swing) else []
            pins += [track.mount.home] if track.radius else []
            yield from (
                self._filled([self._fixed(ring(pin, 2 * self.pixel))], ink.INK) for pin in pins
            )

    def _faults(self) -> Iterator[str]:
        program, unit = self.model.program, self.model.units.size("span")
        for finding in reversed([f for f in self.check.findings if f.code in _PLACED][:40]):
            start, end = finding.start * unit, finding.end * unit
            motion = program.at(np.linspace(start, end + program.period * (end < start), 90))
            named = [t for t in self.model.tracks if finding.message.lower().startswith(t.name)]
            track = (named or self.model.tracks)[0]
            points = self._on_cam(self._contact(track, motion).point, motion.angle)
            points[1:][np.diff(motion.angle) < 0] = _GAP
            points[abs(points) > 10 * (self.reach + self.box[2])] = _GAP
            points = ring(points[0], 4 * self.pixel) if start == end else points
            yield self._line(
                points, ink.SEVERITY[finding.severity], 4, opacity=0.85, stroke_linecap="round"
            )

    def _pitch(self) -> Iterator[str]:
        program = self.model.program
        motion = program.sample(max(2, 720 // len(program.stretches)))
        motion = motion.take(slice(None, None, 1 + len(motion.angle) // _MOST_POINTS))
        for track in self.followers:
            if track.radius:
                yield self._line(
                    self._on_cam(track.mount.place(motion.lift), motion.angle), ink.BLUE, 1, (7, 4)
                )
        if self.track.drive.spin:
            yield self._line(_points(circle(self.model.cam.base_radius)), ink.SOFT, 0.7, (2, 3))
            yield self._line(8 * self.pixel * np.array([-1, 1, _GAP, -1j, 1j]), ink.INK)

    def _inversion(self) -> str:
        motion, loops = self.model.program.at(np.arange(12) * self.model.program.period / 12), []
        for lift, angle in zip(motion.lift, motion.angle):
            tip = self._lifted(self.track, self.followers[self.track].tip, lift)
            centre, mount = self.track.mount.place(lift), self.track.mount
            anchor = mount.pivot if isinstance(mount, Swing) else complex(centre.real)
            loops += [
                self._on_cam(np.concatenate([tip, [tip[0], _GAP, anchor, centre, _GAP]]), angle)
            ]
        return self._line(np.concatenate(loops), ink.AMBER, 0.9)

    def _toolpath(self, path: "Toolpath") -> str:
        chain, cutting = path.chain(), np.array([bool(move.feed) for move in path.moves[1:]])
        if path.drum:
            turned = np.array([move.angle for move in path.moves])
            around = (
                path.drum * turned - np.append(chain.starts, chain.ends[-1]).imag
            ) % self.girth
            points = around + 1j * np.array([move.point.real for move in path.moves])
            chain = type(chain).through(points)
            cutting &= chain.lengths < self.girth / 4
        rows = zip(chain.starts[cutting].round(4).tolist(), chain.ends[cutting].round(4).tolist())
        chain = chain.take(cutting).take(
            np.array(list({row: n for n, row in enumerate(rows)}.values()))
        )
        chain = chain.divided(np.sqrt(chain.lengths * abs(chain.sweeps) / self.pixel))
        breaks = np.flatnonzero(abs(chain.starts[1:] - chain.ends[:-1]) > self.pixel / 10) + 1
        runs = [
            np.append(s, e[-1])
            for s, e in zip(np.split(chain.starts, breaks), np.split(chain.ends, breaks))
        ]
        every = 1 + len(chain) // (3 * _MOST_POINTS)
        return self._line(
            np.concatenate([[*run[::every], run[-1], _GAP] for run in runs[:1000]]), ink.GREEN, 0.8
        )

    def frames(self, angles: Array) -> dict[str, dict[str, list[str]]]:
        """For each moving part and attribute, its value at each angle."""
        model, track, motion = self.model, self.track, self.model.program.at(angles)
        mount, contact = track.mount, self._contact(track, motion)
        if track.drive.spin:
            form, moved = "rotate({:.6g})", -track.sense * np.degrees(angles)
        else:
            form = "translate({:.6g})"
            moved = (
                self.girth * (track.sense * angles / math.tau - (track.sense > 0))
                if model.axial
                else -angles
            )
        if isinstance(mount, Swing):
            pivot, way = complex(self._fixed(np.array(mount.pivot))), 1 if model.axial else -1
            swung = way * mount.turn * np.degrees(motion.lift)
            follower = [f"rotate({turn:.5g} {pivot.real:.6g} {-pivot.imag:.6g})" for turn in swung]
        else:
            follower = [f"translate(0 {-lift:.5g})" for lift in motion.lift]
        pole = contact.point if isinstance(track, FlatTrack) else contact.centre
        way = mount.velocity(pole) / abs(mount.velocity(pole))
        long = track.radius + 60 * self.pixel
        fan = way[:, None] * np.exp(
            1j * np.angle(contact.normal / way)[:, None] * np.linspace(0, 1, 5)
        )
        shapes = {
            "normal": np.column_stack(
                [
                    contact.point - 25 * self.pixel * contact.normal,
                    pole + 1.15 * long * contact.normal,
                ]
            ),
            "wedge": np.column_stack([pole, pole[:, None] + long * fan]),
            "touch": np.column_stack([contact.point, contact.point + self.pixel]),
        }
        if not model.axial:
            shapes |= self._linkage(motion)
        return {
            "cam": {"transform": [form.format(value) for value in moved]},
            "follower": {"transform": follower},
            **{
                name: {"d": [self._data(row) for row in self._fixed(rows)]}
                for name, rows in shapes.items()
            },
        }

    def _linkage(self, motion: Motion) -> dict[str, Points]:
        found, mount, far = joints(self.track, motion), self.track.mount, 20 * self.box[2]
        pin, centre = (
            np.where(abs(p) < far, p, _GAP) for p in (found.curvature_centre, found.instant_centre)
        )
        other = (
            self.track.contact(motion).point
            if isinstance(self.track, FlatTrack)
            else found.follower
        )
        crank = [0 * other] if self.track.drive.spin else []
        rocker = [0 * other + mount.pivot] if isinstance(mount, Swing) else []
        pins = [column for p in (pin, other) for column in (p, p + self.pixel, _GAP + 0 * p)]
        return {
            "links": np.column_stack([*crank, pin, other, *rocker]),
            "pins": np.column_stack(pins),
            "pole": centre[:, None] + 5 * self.pixel * np.array([1, 1j, -1, -1j, 1]),
        }

    def view_box(self, inverted: bool = False) -> str:
        box = self.box
        if inverted and self.track.drive.spin:
            pivots = [abs(t.mount.pivot) for t in self.followers if isinstance(t.mount, Swing)]
            box = _around(
                ring(0, max([self.reach + 3 * self.track.radius, 1.2 * self.reach, *pivots]))
            )
        elif inverted:
            length = self.girth or self.model.program.period
            box = (-length / 12, box[1], length * 7 / 6, box[3])
        return " ".join(f"{value:.5g}" for value in (box[0], -box[1] - box[3], box[2], box[3]))

    def draw(self, angle: float, toolpaths: "Sequence[Toolpath] | None" = None) -> str:
        """The children of an <svg>. With `toolpaths`, even none, it has the report's hidden layers."""
        frame = {
            part: {key: values[0] for key, values in found.items()}
            for part, found in self.frames(np.array([angle])).items()
        }
        live = toolpaths is not None

        def moving(part: str) -> dict[str, object]:
            return {"id": part if live else None, **frame[part]}

        def layer(name: str, *children: str) -> str:
            return tag("g", *children, class_=f"layer {name}") if live else ""

        cam = "".join(
            [
                *(
                    self._filled(
                        *body, fill_opacity=0.8 if self.model.kind == "conjugate" else None
                    )
                    for body in self.bodies
                ),
                *self._pitch(),
                *self._faults(),
            ]
        )
        cam += layer("toolpath", *map(self._toolpath, toolpaths or ())) + layer(
            "inversion", self._inversion()
        )
        copies = [tag("g", cam, transform=f"translate({n * self.girth:.6g})") for n in (-1, 0, 1)]
        parts = [
            tag("g", *(copies if self.model.axial else [cam]), **moving("cam")),
            tag("g", *self._follower(), **moving("follower")),
            self._line(None, ink.BLUE, 0.8, fill=ink.BLUE, fill_opacity=0.25, **moving("wedge")),
            self._line(None, ink.BLUE, 1.3, **moving("normal")),
            self._line(None, ink.BLUE, 6, stroke_linecap="round", **moving("touch")),
        ]
        if "links" in frame:
            links = self._line(None, ink.VIOLET, 2.5, stroke_linejoin="round", **moving("links"))
            pins = self._line(None, ink.VIOLET, 8, stroke_linecap="round", **moving("pins"))
            parts.append(
                layer("linkage", links, pins, self._line(None, ink.VIOLET, 1.3, **moving("pole")))
            )
        return tag("g", *parts, id="world" if live else None, stroke_linejoin="round")


def _around(points: Points) -> Box:
    margin = 0.03 * max(np.ptp(points.real), np.ptp(points.imag))
    left, bottom = points.real.min() - margin, points.imag.min() - margin
    return left, bottom, np.ptp(points.real) + 2 * margin, np.ptp(points.imag) + 2 * margin
