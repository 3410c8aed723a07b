"""The closed outlines of flat files, fitted with arcs."""

from camcad.curves.biarcs import fit_arcs
from camcad.curves.chain import Chain
from camcad.curves.trim import offset
from camcad.geometry.model import Model
from camcad.geometry.outlines import Plate
from camcad.geometry.walls import unrolled


def cut_lines(model: Model, plate: Plate | None, kerf: float = 0.0) -> list[Chain]:
    """A plate's contours from the outside in; with no plate, the unrolled track."""
    if plate is None:
        return [fit_arcs(land, model.tolerance) for land in unrolled(model)]
    return [
        fit_arcs(offset(contour, -kerf / 2 if n else kerf / 2), model.tolerance)
        for n, contour in enumerate(plate.contours)
    ]
