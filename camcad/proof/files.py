"""Which proof a file gets, by its format and the kind of cam."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from camcad.errors import InputError
from camcad.geometry.follower_body import follower_tracks
from camcad.geometry.model import Model
from camcad.geometry.tracks import AxialTrack, Track
from camcad.proof.outlines import hold_follower, prove_groove, prove_plate
from camcad.proof.result import Evidence, Proof
from camcad.readers.loops import READING, Outline

_SUFFIXES = {
    "dxf": (".dxf",),
    "step": (".step", ".stp"),
    "gcode": (".nc", ".ngc", ".gcode", ".gc", ".tap", ".cnc"),
    "points": (".csv", ".txt", ".tsv", ".xyz", ".pts", ".dat", ".sldcrv"),
}
# Steps of the control's last digit: half a step on each of two axes, and an arc's centre.
_ROUNDING = 1.5


def format_of(path: Path) -> str:
    for name, suffixes in _SUFFIXES.items():
        if path.suffix.lower() in suffixes:
            return name
    known = ", ".join(suffix for suffixes in _SUFFIXES.values() for suffix in suffixes)
    raise InputError(f"is of no type that camcad reads. Use one of: {known}.", file=str(path))


class Prover:
    """For a file of our own, `track` names its surface, and nothing may be missing."""

    def __init__(self, model: Model, trimmed: bool, track: Track | None = None) -> None:
        self.model, self.trimmed, self.own = model, trimmed, track

    def prove(self, kind: str, content: bytes) -> Proof:
        readers = {"dxf": self._dxf, "drawing": self._drawing, "step": self._step}
        readers |= {"gcode": self._gcode, "points": self._points, "svg": self._svg}
        return readers[kind](content).proof()

    def _evidence(self, allowed: float | None = None) -> Evidence:
        return Evidence(self.model, allowed or self.model.tolerance, strict=self.own is not None)

    def _best_track(self, prove: Callable[[Track], Evidence], tracks: Sequence[Track]) -> Evidence:
        """A file from elsewhere may be of either disc or wall."""
        if self.own or len(tracks) == 1:
            return prove(self.own or tracks[0])
        found = [(prove(track), track) for track in tracks]
        evidence, track = min(found, key=lambda pair: pair[0].worst.value)
        evidence.notes.insert(0, f"It was held against the {track.name}.")
        return evidence

    def _dxf(self, content: bytes) -> Evidence:
        from camcad.readers.dxf import read_dxf

        return self._cut_lines(read_dxf(content, self.model.units))

    def _svg(self, content: bytes) -> Evidence:
        from camcad.readers.svg import read_own_svg

        return self._cut_lines(read_own_svg(content))

    def _cut_lines(self, outline: Outline) -> Evidence:
        cutting = self.model.design.cutting
        evidence = self._flat(outline, cutting.kerf if cutting else 0)
        if evidence.failed and cutting and cutting.kerf and not self.own:
            nominal = self._flat(outline, 0)
            nominal.notes.append("It has the nominal size, with no allowance for the kerf.")
            return evidence if nominal.failed else nominal
        return evidence

    def _drawing(self, content: bytes) -> Evidence:
        from camcad.readers.dxf import read_dxf

        return self._flat(read_dxf(content, self.model.units), 0)

    def _flat(self, outline: Outline, kerf: float) -> Evidence:
        def prove(track: Track) -> Evidence:
            evidence = self._evidence()
            evidence.notes += outline.notes
            if self.model.axial:
                from camcad.proof.drums import prove_unrolled

                prove_unrolled(evidence, outline.loops)
            elif self.model.kind == "groove":
                prove_groove(evidence, outline.loops, self.trimmed)
            else:
                prove_plate(evidence, track, outline.loops, self.trimmed, kerf)
            return evidence

        return self._best_track(prove, follower_tracks(self.model))

    def _points(self, content: bytes) -> Evidence:
        from camcad.readers.points import read_points, read_points_in_space

        def prove(track: Track, straight: bool = False) -> Evidence:
            evidence = self._evidence()
            if isinstance(track, AxialTrack):
                from camcad.proof.drums import prove_edge_points

                prove_edge_points(evidence, track, read_points_in_space(content, self.model.units))
            else:
                outline = read_points(content, self.model.units, straight)
                evidence.notes += outline.notes
                hold_follower(evidence, track, outline.loops[0], self.trimmed)
                if evidence.failed and not straight and not (lines := prove(track, True)).failed:
                    return lines
            return evidence

        return self._best_track(prove, self.model.tracks)

    def _gcode(self, content: bytes) -> Evidence:
        from camcad.proof.cuts import Sweep
        from camcad.readers.gcode import read_gcode
        from camcad.writers.controls import CONTROLS

        model, milling = self.model, self.model.design.milling
        if not milling:
            raise InputError("can be read only for a known cutter. Add [milling] to the design.")
        (cuts, remarks), control = read_gcode(content, milling), CONTROLS[milling.dialect]
        rounding = _ROUNDING * control.resolution(model.units)
        if model.axial:
            rounding += float(np.radians(10.0**-control.decimals)) / 2 * model.cam.radius

        def prove(track: Track) -> Evidence:
            evidence = self._evidence(model.tolerance + rounding)
            for remark in remarks:
                evidence.missing(remark)
            if model.axial:
                from camcad.proof.drums import prove_rotary

                prove_rotary(evidence, cuts, milling.cutter_diameter / 2)
            else:
                tracks = model.tracks if model.kind == "groove" else [track]
                Sweep(evidence, milling, cuts).prove(tracks, self.trimmed)
            return evidence

        return self._best_track(prove, follower_tracks(self.model))

    def _step(self, content: bytes) -> Evidence:
        from camcad.geometry.solids import solid_tolerance
        from camcad.proof.solids import prove_solid
        from camcad.readers.step import read_step

        solids, discs = read_step(content), follower_tracks(self.model)
        allowed = max(solid_tolerance(self.model), 5 * READING)

        def prove(*pairs: tuple[Track, int]) -> Evidence:
            evidence = self._evidence(allowed)
            for track, number in pairs:
                prove_solid(evidence, track, solids[number], self.trimmed)
            return evidence

        if len(solids) == len(discs):
            return prove(*zip(discs, range(2)))
        if len(solids) > 1 or self.own:
            raise InputError(
                f"holds {len(solids)} solids, and the cam has {len(discs)}. Export the cam alone."
            )
        return self._best_track(lambda track: prove((track, 0)), discs)
