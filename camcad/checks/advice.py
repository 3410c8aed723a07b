"""Putting a fault into words, with a change that has been tried and works."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Literal

from camcad.checks.shape import Range
from camcad.checks.sizing import dial_of, keeping, largest_roller, least_size
from camcad.errors import Finding
from camcad.geometry.model import Model

Severity = Literal["error", "warning"]
SLACK = 1e-9  # a value that was sized to its limit is within it
NO_JUMP = "Join the segments with a blend, or use modified-uniform"
_MOST_RANGES = 12  # a noisy table can break a limit in thousands of places


def at_angles(angles: Iterable[float]) -> list[Range]:
    return [(angle, angle) for angle in angles]


class Advice:
    def __init__(self, model: Model) -> None:
        self.model, self.show = model, model.units.show
        self.larger_for = cache(self._larger_for)
        self.gentler = cache(self._gentler)

    def findings(
        self,
        code: str,
        severity: Severity,
        ranges: Sequence[Range],
        words: str | Callable[[Range], str],
        place: str = "",
    ) -> Iterable[Finding]:
        if len(ranges) > _MOST_RANGES:
            ranges = [*ranges[: _MOST_RANGES - 1], (ranges[_MOST_RANGES - 1][0], ranges[-1][1])]
        unit = self.model.units.size("span")
        for start, end in ranges:
            message = words if isinstance(words, str) else words((start, end))
            message = f"{place}: {message}" if place else message
            first, last = (round(angle / unit, 6) + 0.0 for angle in (start, end))
            yield Finding(code, severity, first, last, message[0].upper() + message[1:])

    def larger(self, excess: Callable[[Model], float]) -> str:
        """As in "a base radius of at least 42 mm"; empty where no size would do."""
        model = self.model
        dial = dial_of(model.design, model.program)
        now = model.program.period if model.kind == "linear" else getattr(model.cam, dial.key)
        if size := least_size(dial, excess, above=now):
            return f"{dial.words} of at least {self.show(size, rounding=1)}"
        if dial.high < float("inf") and (size := least_size(dial, excess)):
            return f"{dial.words} of {self.show(size, rounding=1)}"
        return ""

    def _larger_for(self, limit: str) -> str:
        return self.larger(keeping([limit]))

    def _gentler(self) -> str:
        roller = largest_roller(self.model)
        what = "sphere" if self.model.design.follower.type == "spherical" else "roller"
        smaller = f"a {what} radius of at most {self.show(roller, rounding=-1)}" if roller else ""
        tabled = any(phase.law == "table" for phase in self.model.program.phases)
        noise = "If the table's rows are measured or rounded, first raise its smoothing. " * tabled
        return noise + self.use(self.larger_for("curvature_radius"), smaller)

    def use(self, *choices: str) -> str:
        if any(choices):
            return f"Use {' or '.join(choice for choice in choices if choice)}."
        arm = ", or move the pivot" if self.model.design.follower.pivot else ""
        return f"No size of cam cures it: lengthen the segment or lessen its lift{arm}."
