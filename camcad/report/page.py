"""The report: one HTML file that needs nothing else."""

import json
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from camcad.checks import words
from camcad.checks.verdict import Check
from camcad.errors import CamcadError
from camcad.formats import Maker
from camcad.geometry.model import Model
from camcad.report.charts import AXIS, HEIGHT, Chart, charts
from camcad.report.ink import tag, text
from camcad.report.picture import telling_angle
from camcad.report.scene import Scene
from camcad.table import tabulate
from camcad.version import __version__

if TYPE_CHECKING:
    from camcad.build import Output

_FRAMES = 720
_MOST_FINDINGS = 60
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"
_MOUNTS = {False: "sliding", True: "swinging"}
_FOLLOWERS = {"flat": "flat face", "knife": "knife edge", "spherical": "spherical shoe"}


def write_report(maker: Maker, check: Check, outputs: "Sequence[Output]") -> str:
    model = maker.model
    scene, diagrams = Scene(model, check), charts(model, check)
    start = round(telling_angle(model, check) / model.program.period * _FRAMES)
    data = _data(model, scene, diagrams)
    body = [
        _header(model, check),
        _figures(model, check),
        *_findings(model, check),
        *_files(model, outputs),
        tag(
            "div",
            _mechanism(maker, scene, data, start),
            _diagrams(model, diagrams, data, start),
            class_="instrument",
        ),
        tag(
            "footer",
            f"Made by camcad {__version__}. Errors are measured on the files, not on a cut part.",
        ),
        tag("script", json.dumps(data, separators=(",", ":")), type="application/json", id="data"),
        tag("script", _asset("report.js")),
    ]
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<link rel="icon" href="data:,">'
        + tag("title", text(f"{model.name} - cam report"))
        + tag("style", _asset("report.css"))
    )
    page = tag("html", tag("head", head), tag("body", "\n".join(body)), lang="en")
    return f"<!doctype html>\n{page}\n"


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _data(model: Model, scene: Scene, diagrams: Sequence[Chart]) -> dict[str, Any]:
    angles = np.linspace(0, model.program.period, _FRAMES + 1)
    table = tabulate(model, angles)
    readouts = {
        name: [
            words.number(v if abs(v) > 1e-9 else 0) if math.isfinite(v) else "∞"
            for v in table[name].tolist()
        ]
        for name in ("angle", *(chart.name for chart in diagrams))
    }
    return {
        "frames": scene.frames(angles),
        "readouts": readouts,
        "views": [scene.view_box(), scene.view_box(True)],
    }


def _header(model: Model, check: Check) -> str:
    cam, follower, show = model.cam, model.design.follower, model.units.show
    facts = [f"{model.kind.capitalize()} cam"]
    shape = _FOLLOWERS.get(follower.type, follower.type)
    facts += [
        f"{_MOUNTS[model.units.swings]} {shape}"
        + f" of radius {show(follower.radius)}" * (follower.radius > 0)
    ]
    facts += (
        [] if model.units.slides else ["clockwise" if cam.rotation == "cw" else "counter-clockwise"]
    )
    facts += [show(model.speed, "speed")] if model.speed else []
    facts += [f"stroke {show(model.program.lift_range[1] - model.program.lift_range[0], 'lift')}"]
    state = "error" if check.errors else "warning" if check.findings else "good"
    title = tag("div", tag("h1", text(model.name)), tag("p", " · ".join(facts)))
    return tag(
        "header", title, tag("p", words.verdict(check), class_=f"verdict {state}", id="verdict")
    )


def _figures(model: Model, check: Check) -> str:
    cards = []
    for name, figure in check.figures.items():
        where = (
            "" if figure.at is None else f"at {words.place(figure.at, model.units.name('span'))}"
        )
        value = tag("dd", words.amount(figure, 4), tag("small", where))
        cards.append(tag("div", tag("dt", words.label(name)), value))
    return tag("dl", *cards, class_="figures")


def _findings(model: Model, check: Check) -> Iterator[str]:
    items = []
    for finding in check.findings[:_MOST_FINDINGS]:
        where = words.extent(finding, model.units.name("span"))
        title = tag("b", f"{finding.severity.capitalize()}: {finding.code}, {where}")
        items.append(tag("li", title, text(finding.message), class_=finding.severity))
    if more := len(check.findings[_MOST_FINDINGS:]):
        items.append(tag("li", f"And {more} more: <code>camcad check</code> lists them all."))
    if items:
        yield tag("section", tag("h2", "Findings"), tag("ul", *items, class_="findings"))


def _files(model: Model, outputs: "Sequence[Output]") -> Iterator[str]:
    rows = []
    for output in outputs:
        errors = (output.proof.error, 2, output.proof.tolerance, 3) if output.proof else ()
        cells = [
            f"{words.number(v, int(n))} {model.units.system}"
            for v, n in zip(errors[::2], errors[1::2])
        ]
        numbers = (tag("td", cell, class_="number") for cell in cells or ("", ""))
        name, notes = (
            tag("td", text(output.path.name)),
            tag("td", text(" ".join(output.notes)), class_="notes"),
        )
        rows.append(tag("tr", name, *numbers, notes))
    if rows:
        heads = tag("tr", *(tag("th", head) for head in ("File", "Measured error", "Limit", "")))
        yield tag("section", tag("h2", "Files, read back and measured"), tag("table", heads, *rows))


def _readout(data: dict[str, Any], name: str, start: int, unit: str) -> str:
    value = tag("output", data["readouts"][name][start], data_readout=name)
    return tag("span", value, f" {unit}", class_="readout")


def _mechanism(maker: Maker, scene: Scene, data: dict[str, Any], start: int) -> str:
    model, toolpaths = maker.model, []
    if scene.check.ok and not any(f.code.startswith("cutter") for f in scene.check.findings):
        with suppress(CamcadError):  # a report without G-code does not need one
            toolpaths = maker.toolpaths
    drawing = scene.draw(start * model.program.period / _FRAMES, toolpaths)
    switches = [
        tag("label", f'<input type="checkbox" data-layer="{name}">', title)
        for name, title, shown in (
            ("linkage", "Equivalent linkage", not model.axial),
            ("toolpath", "Toolpath", toolpaths),
            ("inversion", "Inversion", True),
        )
        if shown
    ]
    keys = [("pitch", "Pitch curve")] * (model.tracks[0].radius > 0) + [
        ("normal", "Contact normal and pressure angle")
    ]
    keys += [("fault", "Finding")] * bool(scene.check.findings)
    slider = f'<input type="range" id="slider" max="{_FRAMES}" value="{start}" aria-label="Angle">'
    return tag(
        "section",
        tag(
            "h2",
            "The track, unrolled at its outer radius" if model.axial else "Mechanism, to scale",
        ),
        tag(
            "svg",
            drawing,
            id="scene",
            viewBox=scene.view_box(),
            role="img",
            aria_label="The cam and its follower",
        ),
        tag(
            "div",
            tag("button", "Play", id="play", type="button"),
            slider,
            _readout(data, "angle", start, model.units.name("span")),
            class_="controls",
        ),
        tag("div", *switches, class_="switches"),
        tag(
            "p",
            *(tag("span", title, class_=f"key {name}") for name, title in keys),
            class_="legend",
        ),
        class_="mechanism",
    )


def _diagrams(model: Model, diagrams: Sequence[Chart], data: dict[str, Any], start: int) -> str:
    at = f"{100 * start / _FRAMES:.3f}%"
    cursor = tag("line", x1=at, x2=at, y1=0, y2=HEIGHT, class_="cursor")
    figures = [
        tag(
            "figure",
            tag(
                "figcaption",
                tag("span", chart.title),
                _readout(data, chart.name, start, chart.unit),
            ),
            tag(
                "svg",
                chart.drawing,
                cursor,
                class_="chart",
                height=HEIGHT + AXIS,
                role="img",
                aria_label=chart.title,
            ),
        )
        for chart in diagrams
    ]
    over = f"the travel, in {model.units.system}" if model.units.slides else "the turn, in degrees"
    keys = [("limit", "Limit"), ("join", "Segment boundary")]
    keys += [
        (name, t.name.capitalize()) for name, t in zip(("normal", "second"), model.tracks) if t.name
    ]
    legend = tag(
        "p", *(tag("span", title, class_=f"key {name}") for name, title in keys), class_="legend"
    )
    return tag("section", tag("h2", f"Over {over}"), tag("div", *figures, class_="charts"), legend)
