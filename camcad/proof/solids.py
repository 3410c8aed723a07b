"""The follower against a solid."""

import numpy as np

from camcad.geometry.tracks import Track
from camcad.proof.drums import prove_drum
from camcad.proof.outlines import prove_groove, prove_plate
from camcad.proof.result import Evidence
from camcad.proof.touch import touch
from camcad.readers.step import Solid


def prove_solid(evidence: Evidence, track: Track, solid: Solid, trimmed: bool) -> None:
    model, cam = evidence.model, evidence.model.cam
    if not solid.valid:
        evidence.faults.append("The solid is not valid.")
    if model.axial:
        prove_drum(evidence, solid)
        return
    height = solid.top - solid.bottom
    if abs(height - cam.thickness) > evidence.allowed:
        evidence.missing(
            f"It is {model.units.show(height)} thick, not {model.units.show(cam.thickness)}."
        )
    if model.kind != "groove":
        prove_plate(evidence, track, solid.section(solid.bottom + height / 2).loops, trimmed)
        return
    prove_groove(
        evidence,
        solid.section(solid.top - height * cam.groove_depth / cam.thickness / 2).loops,
        trimmed,
    )
    if not evidence.failed:
        centres = touch(model.program, track, 8).centre
        origins = np.column_stack([centres.real, centres.imag, np.full(len(centres), solid.top)])
        depths = solid.reach(origins, 0 * origins + [0, 0, -1]).clip(0, height)
        evidence.measure_feature("The groove's floor", abs(depths - cam.groove_depth).max())
