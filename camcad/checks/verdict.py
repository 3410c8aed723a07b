"""Everything that `check` says of a cam, in the design's units."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from camcad.checks.advice import Advice
from camcad.checks.load_findings import load_findings
from camcad.checks.shape import Shape
from camcad.checks.shape_findings import ALLOW_IT, shape_findings
from camcad.checks.strength import Strength
from camcad.checks.tools import tool_findings
from camcad.errors import Finding, InputError
from camcad.geometry.model import Model
from camcad.geometry.mounts import Slide
from camcad.motion.survey import Peak

_FOLDS = ("undercut", "cusp")
_TOOL_FAULTS = {
    "cutter-too-large": {"gcode"},
    "cutter-mismatch": {"gcode"},
    "kerf-too-large": {"dxf", "svg"},
}


class Figure(NamedTuple):
    """A number of a cam. An extreme is `at` a cam angle; `value` is None where there is none."""

    value: float | None
    unit: str
    at: float | None = None
    extreme: bool = False


@dataclass(frozen=True)
class Check:
    """`figures` has the names of `check --json`. `polynomials` maps segment numbers, from 1, to
    the coefficients of their lift in x = 0..1.
    """

    findings: tuple[Finding, ...]
    figures: dict[str, Figure]
    polynomials: dict[int, list[float]]
    wall_changes: list[float] | None = None

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def ok(self) -> bool:
        return not self.errors

    def for_files(self, formats: Collection[str]) -> "Check":
        """The same, where a tool that none of these formats uses can only earn a warning."""
        idle = [code for code, users in _TOOL_FAULTS.items() if users.isdisjoint(formats)]
        findings = (replace(f, severity="warning") if f.code in idle else f for f in self.findings)
        return replace(self, findings=tuple(findings))

    def to_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {"ok": self.ok}
        for name, (value, _, at, extreme) in self.figures.items():
            number = value if value is not None and math.isfinite(value) else None
            found[name] = {"value": number, "at": at} if extreme and value is not None else number
        found["polynomials"] = [
            {"segment": n, "coefficients": c} for n, c in self.polynomials.items()
        ]
        if self.wall_changes is not None:
            found["wall_changes"] = self.wall_changes
        found["findings"] = [
            {
                "code": f.code,
                "severity": f.severity,
                "from": f.start,
                "to": f.end,
                "message": f.message,
            }
            for f in self.findings
        ]
        return found


class Figures(dict[str, Figure]):
    """Collects figures given in inner units."""

    def __init__(self, model: Model) -> None:
        self._units = model.units

    def add(self, name: str, value: float | None, quantity: str = "length") -> None:
        size = self._units.size(quantity)
        number = None if value is None else float(f"{value / size:.12g}") + 0.0
        self[name] = Figure(number, self._units.name(quantity))

    def add_peak(self, name: str, peak: Peak | None, quantity: str = "length") -> None:
        self.add(
            name, None if peak is None else peak.value if peak.value < 1e200 else math.inf, quantity
        )
        at = None if peak is None else round(float(peak.at / self._units.size("span")), 6)
        self[name] = self[name]._replace(at=at, extreme=True)


def check(model: Model, allow_undercut: bool = False) -> Check:
    advice, figures = Advice(model), Figures(model)
    shapes = [Shape(model, track) for track in model.tracks]
    findings, changes = [*shape_findings(advice, shapes), *tool_findings(advice, shapes)], None
    _shape_figures(model, shapes, figures)
    if allow_undercut and has_folds(findings):
        findings = _allowing_undercut(advice, findings, figures)
    if model.design.loads:
        strength = Strength(model, model.design.loads)
        findings += load_findings(advice, strength)
        _load_figures(model, strength, figures)
        if strength.train.two_sided:
            changes = _wall_changes(strength)
    polynomials = {
        number: (phase.coefficients / model.units.size("lift") + 0.0).tolist()
        for number, phase in enumerate(model.program.phases, 1)
        if phase.coefficients is not None
    }
    findings.sort(key=lambda finding: (finding.severity != "error", finding.start))
    return Check(tuple(findings), dict(figures), polynomials, changes)


def has_folds(findings: Iterable[Finding]) -> bool:
    return any(finding.code in _FOLDS for finding in findings)


def _least(peaks: Iterable[Peak | None]) -> Peak | None:
    return min((peak for peak in peaks if peak), default=None)


def _shape_figures(model: Model, shapes: list[Shape], figures: Figures) -> None:
    if model.cam.base_radius or model.kind == "barrel":
        key = "base_radius" if model.cam.base_radius else "radius"
        figures.add(key, getattr(model.cam, key))
    figures.add_peak("max_pressure_angle", max(shape.peak("pressure") for shape in shapes), "angle")
    figures.add_peak("min_convex_radius", _least(shape.least_convex for shape in shapes))
    figures.add_peak("min_concave_radius", _least(shape.least_concave for shape in shapes))
    walls = [
        shape.peak(name) for shape in shapes for name in ("bore", "edge") if name in shape.survey
    ]
    if walls:
        figures.add_peak("min_wall", Peak(-max(walls).value, max(walls).at))
    if shapes[0].flat:
        left, right = (shapes[0].peak(side).value for side in ("left", "right"))
        figures.add("face_width", left + right)
        figures.add("face_left", left)
        figures.add("face_right", right)
    if model.kind == "conjugate":
        first, second = (track.mount for track in model.tracks)
        if isinstance(first, Slide):
            figures.add("roller_distance", (first.home - second.home).imag)
        else:
            turned = (first.home - first.pivot) / (second.home - first.pivot)
            figures.add("arm_angle", float(first.turn * np.angle(turned)) % math.tau, "angle")


def _allowing_undercut(advice: Advice, findings: list[Finding], figures: Figures) -> list[Finding]:
    from camcad.checks.lost_lift import lost_lift

    if advice.model.axial:
        raise InputError(
            "--allow-undercut is for plate cams: this wall would fold differently at each depth. "
            "Run without it to see the fix."
        )
    losses = [lost_lift(advice, track) for track in advice.model.tracks]
    figures.add_peak("lift_lost", max(peak for peak, _ in losses), "lift")
    allowed = [
        replace(f, severity="warning", message=f.message.replace(ALLOW_IT, ""))
        if f.code in _FOLDS
        else f
        for f in findings
    ]
    return allowed + [finding for _, found in losses for finding in found]


def _load_figures(model: Model, strength: Strength, figures: Figures) -> None:
    peak, train = strength.survey.peak, strength.train
    figures.add_peak("max_contact_force", peak("force"), "force")
    if not train.two_sided:
        figures.add_peak("min_contact_force", Peak(-peak("slack").value, peak("slack").at), "force")
    figures.add_peak("max_side_force", peak("side"), "force")
    if train.loads.contact_friction:
        figures.add_peak("max_friction_force", peak("friction"), "force")
    drive, quantity = ("drive_force", "force") if model.units.slides else ("torque", "torque")
    figures.add_peak(f"max_{drive}", peak("torque"), quantity)
    figures.add(f"mean_{drive}", strength.mean_torque, quantity)
    if model.speed:
        figures.add_peak(
            "max_power", Peak(peak("torque").value * model.speed, peak("torque").at), "power"
        )
        figures.add("mean_power", strength.mean_torque * model.speed, "power")
    figures.add_peak("max_contact_stress", peak("stress"), "stress")
    if model.design.limits.contact_stress:
        figures.add("min_width", strength.least_width)
    if not train.two_sided:
        figures.add("separation_speed", strength.separation_speed, "speed")
    if model.speed and "spin" in strength.survey:
        spin, at = peak("spin")
        figures.add_peak("max_roller_speed", Peak(spin * model.speed, at), "rpm")
    if strength.vibration and strength.response:
        grid, response = strength.response
        worst = abs(response.error).argmax()
        figures.add("natural_frequency", strength.vibration.frequency / math.tau, "frequency")
        figures.add_peak(
            "max_lift_error", Peak(abs(response.error[worst]), grid.angle[worst]), "lift"
        )
        figures.add_peak("max_residual_vibration", max(strength.residuals(), default=None), "lift")


def _wall_changes(strength: Strength) -> list[float]:
    program, unit = strength.model.program, strength.model.units.size("span")
    ranges = [
        r for r in strength.survey.ranges("pull", 1e-12) if r[1] - r[0] < program.period - 1e-9
    ]
    return sorted({round(angle % program.period / unit, 3) for where in ranges for angle in where})
