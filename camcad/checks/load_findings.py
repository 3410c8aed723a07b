"""The faults of a cam's loads."""

from collections.abc import Iterable

import numpy as np

from camcad.arrays import runs
from camcad.checks.advice import Advice, at_angles
from camcad.checks.shape import Range
from camcad.checks.strength import Strength
from camcad.design.rules import require
from camcad.errors import Finding
from camcad.geometry.model import Model
from camcad.mechanics.spring import size_spring


def load_findings(advice: Advice, strength: Strength) -> Iterable[Finding]:
    _require_guide_clear(strength)
    yield from _jam(advice, strength)
    if not strength.train.two_sided:
        yield from _separation(advice, strength)
    if allowed := advice.model.design.limits.contact_stress:
        yield from _stress(advice, strength, allowed)


def spring_keys(strength: Strength) -> dict[str, tuple[float, str]]:
    """The keys of [loads] for a spring that holds contact, each with its value and quantity."""
    rate, preload = size_spring(strength.train)
    train, loads = strength.train, strength.train.loads
    if strength.model.units.swings and not (loads.spring_rate or loads.spring_preload):
        return {"torsion_rate": (rate, "torsion rate"), "torsion_preload": (preload, "torque")}
    rate, preload = max(rate - loads.torsion_rate, 0), max(preload - loads.torsion_preload, 0)
    return {
        "spring_rate": (rate / train.lever**2, "spring rate"),
        "spring_preload": (preload / train.lever, "force"),
    }


def _require_guide_clear(strength: Strength) -> None:
    model, guide = strength.model, strength.train.loads.guide
    if guide:
        top = model.tracks[0].mount.place(model.program.lift_range[1]).imag
        problem = (
            f"the follower would run into it. Put its near end beyond {model.units.show(top)}."
        )
        require(guide[0] >= top - model.tracks[0].radius, "loads.guide", problem)


def _jam(advice: Advice, strength: Strength) -> Iterable[Finding]:
    def jamming(model: Model) -> float:
        return Strength(model, strength.train.loads).survey.peak("jam").value + 0.1

    if ranges := strength.survey.ranges("jam", 0):
        choices = advice.larger(jamming), "a longer guide or less friction"
        words = (
            f"friction takes the whole contact force, so the follower jams. {advice.use(*choices)}"
        )
        yield from advice.findings("jam", "warning", ranges, words)


def _separation(advice: Advice, strength: Strength) -> Iterable[Finding]:
    model, show, start = advice.model, advice.show, strength.separation_speed
    if ranges := strength.survey.ranges("pull", 1e-12):
        spring = " and ".join(
            f"a {key} of {show(value, quantity, 1)}"
            for key, (value, quantity) in spring_keys(strength).items()
        )
        when = (
            f"from {show(start, 'speed', -1)} up. Run slower, or use"
            if start
            else "at any speed. Use"
        )
        words = f"the follower leaves the cam {when} {spring}."
        yield from advice.findings("separation", "warning", ranges, words)
    if strength.train.inertia and model.speed:
        thrown = model.program.joins[1].angle[model.program.jumps("velocity") < 0]
        words = "the velocity drops at once, which throws the follower at any speed. Add a blend."
        yield from advice.findings("separation", "warning", at_angles(thrown), words)
    if strength.response and not ranges:
        grid, response = strength.response
        loose: list[Range] = [(grid.angle[a], grid.angle[b]) for a, b in runs(response.load < 0)]
        more = show(-float(response.load.min()) / strength.train.lever, "force", 1)
        words = (
            f"vibration of the follower train breaks contact. Add at least {more} of "
            "spring_preload, or stiffen the train."
        )
        yield from advice.findings("separation", "warning", loose, words)


def _stress(advice: Advice, strength: Strength, allowed: float) -> Iterable[Finding]:
    show = advice.show

    def words(where: Range) -> str:
        stress = strength.survey.peak_in("stress", where).value
        if not np.isfinite(stress) or stress > 1e200:
            return "the stress has no bound at a knife edge, a fold or a jam. Remove that cause."
        width = strength.least_width
        wider = f"a contact at least {show(width, rounding=1)} wide" if width else ""
        return (
            f"the contact stress reaches {show(stress, 'stress')}, over the limit of "
            f"{show(allowed, 'stress')}. {advice.use(wider, advice.larger_for('contact_stress'))}"
        )

    ranges = strength.survey.ranges("stress", allowed * (1 + 1e-9))
    yield from advice.findings("contact-stress", "warning", ranges, words)
