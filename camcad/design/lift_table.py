"""The rows of a `table` segment, checked and placed in the turn."""

from typing import NamedTuple

import numpy as np

from camcad.arrays import Array
from camcad.design.columns import Sheet, read_sheet
from camcad.design.units import Units
from camcad.errors import InputError

_ANGLE_NAMES = ("angle", "camangle", "theta", "θ", "phi", "φ", "deg", "degrees", "travel", "winkel")
_LIFT_NAMES = ("lift", "displacement", "rise", "swing", "stroke", "s", "hub")
_NOT_LIFT = ("radius", "r", "velocity", "acceleration", "time")


class LiftTable(NamedTuple):
    angles: Array
    lifts: Array


def read_lift_table(text: str, units: Units) -> LiftTable:
    sheet = read_sheet(text)
    first, second = _pick_columns(sheet)
    angles, lifts = sheet.numbers(first, second)
    lines = np.array(sheet.lines)
    angles = angles * units.size_of(sheet.units[first], "span")
    lifts = lifts * units.size_of(sheet.units[second], "lift")
    if (np.diff(angles) <= 0).all():
        angles, lifts, lines = angles[::-1], lifts[::-1], lines[::-1]
    keep = np.append(True, (np.diff(angles) != 0) | (np.diff(lifts) != 0))
    angles, lifts, lines = angles[keep], lifts[keep], lines[keep]
    if len(angles) < 3:
        raise InputError("has fewer than 3 rows. Give more, or use another law.")
    backward = np.flatnonzero(np.diff(angles) <= 1e-9)
    if len(backward):
        raise InputError(
            "the angle does not increase here. Sort the rows, and give each angle one lift.",
            f"line {lines[backward[0] + 1]}",
        )
    return LiftTable(angles, lifts)


def _pick_columns(sheet: Sheet) -> tuple[int, int]:
    angle, lift = sheet.find(_ANGLE_NAMES), sheet.find(_LIFT_NAMES)
    if angle is not None and lift is not None:
        return angle, lift
    if len(sheet.units) != 2:
        raise InputError(
            f"has {len(sheet.units)} columns, and it is not clear which to use. Head two of them "
            "`angle` and `lift`; with decimal commas, split the columns by semicolons."
        )
    if other := next((name for name in sheet.names if name in _NOT_LIFT), None):
        raise InputError(f"has a column {other!r}. A table law needs `angle` and `lift`.")
    return (1, 0) if angle == 1 or lift == 0 else (0, 1)


def close_turn(table: LiftTable, period: float, slack: float, units: Units) -> LiftTable:
    """The table over exactly one period, with its first row repeated as its last."""
    angles, lifts = table
    missing = period - (angles[-1] - angles[0])
    if abs(missing) < 1e-6 * period:
        if abs(lifts[-1] - lifts[0]) > slack:
            raise InputError(
                f"ends {units.show(lifts[-1] - lifts[0], 'lift')} from its starting lift after a "
                "whole turn. Correct the last row, or remove it."
            )
        angles, lifts = angles[:-1], lifts[:-1]
    elif missing < 0 or missing > 4 * np.diff(angles).max():
        raise InputError(
            f"covers {units.show(angles[-1] - angles[0], 'span')}, not a whole turn. Correct the "
            "rows, add other segments, or put the unit in the header, as in `angle [rad]`."
        )
    return LiftTable(np.append(angles, angles[0] + period), np.append(lifts, lifts[0]))
