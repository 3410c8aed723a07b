"""The bore and its keyway."""

import cmath
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from camcad.arrays import Array, Points
from camcad.curves.pieces import Contour, arc_about, circle, line
from camcad.design.keys import Bore, Keyway
from camcad.design.rules import require
from camcad.design.units import INCH, Units
from camcad.errors import InputError

_TABLES = {
    "DIN 6885": ("keyways-din-6885.csv", 1.0),
    "ASME B17.1": ("keyways-asme-b17.1.csv", INCH),
}
_ASME_CLEARANCE = 0.005 * INCH


@dataclass(frozen=True)
class Hole:
    """A keyway of `width` (0 for none) has its roof at `roof` from the axis, toward `way`."""

    radius: float
    width: float = 0.0
    roof: float = 0.0
    way: complex = 1j

    @property
    def reach(self) -> float:
        return max(self.radius, math.hypot(self.roof, self.width / 2))

    def contour(self) -> Contour:
        if not self.width:
            return circle(self.radius)
        half = math.asin(self.width / 2 / self.radius)
        foot, corner = cmath.rect(self.radius, half), complex(self.roof, self.width / 2)
        path = [self.way * point for point in (foot.conjugate(), corner.conjugate(), corner, foot)]
        sides = [line(start, end) for start, end in zip(path, path[1:])]
        return [arc_about(0, path[-1], math.tau - 2 * half), *sides]

    def distance(self, points: Points) -> Array:
        """From the hole's edge; negative inside."""
        away = abs(points) - self.radius
        if not self.width:
            return away
        local = points * self.way.conjugate()
        along = abs(local.real - self.roof / 2) - self.roof / 2
        across = abs(local.imag) - self.width / 2
        outside = np.hypot(np.maximum(along, 0), np.maximum(across, 0))
        return np.asarray(np.minimum(away, outside + np.minimum(np.maximum(along, across), 0)))


def hole_of(bore: Bore, units: Units) -> Hole:
    radius, keyway = bore.diameter / 2, bore.keyway
    if keyway is None:
        require(bore.keyway_angle is None, "bore.keyway_angle", "needs a keyway. Add bore.keyway.")
        return Hole(radius)
    if isinstance(keyway, str):
        keyway = _standard(keyway, bore.diameter, units)
    require(
        keyway.width < bore.diameter, "bore.keyway", "is as wide as the bore. Make it narrower."
    )
    way = 1j if bore.keyway_angle is None else cmath.rect(1, bore.keyway_angle)
    return Hole(radius, keyway.width, radius + keyway.depth, way)


@cache
def _rows(standard: str) -> list[list[str]]:
    text = (Path(__file__).parent / "data" / _TABLES[standard][0]).read_text(encoding="ascii")
    return [row.split(",") for row in text.splitlines()[1:]]


def _standard(standard: str, diameter: float, units: Units) -> Keyway:
    rows, unit = _rows(standard), _TABLES[standard][1]
    size, least, most = round(diameter / unit, 9), float(rows[0][0]), float(rows[-1][1])
    if not least <= size <= most:
        raise InputError(
            f"{standard} covers bores from {units.show(least * unit)} to {units.show(most * unit)}."
            " Give a size instead, as in keyway = { width = 2, depth = 1 }.",
            "bore.keyway",
        )
    row = next(row for row in rows if size <= float(row[1]))
    width = float(row[2]) * unit
    if standard == "DIN 6885":
        return Keyway(width, float(row[5]))
    height = float(row[3] if row[5] == "square" else row[4]) * unit
    across = (diameter + height + math.sqrt(diameter**2 - width**2)) / 2 + _ASME_CLEARANCE
    return Keyway(width, across - diameter)
