"""Groove, conjugate, linear, barrel and end cams: a follower rolled on each exported solid."""

import math
import re

import controls
import numpy as np
import oracle
import pytest
from kit import cam, codes, design, rise_and_fall
from pytest import approx

import camcad

ANGLES = np.arange(7.3, 360, 29.1)
ARM = {"pivot": [90, 30], "arm_length": 90}
SWING = rise_and_fall("cycloidal", 10)
AXIAL = {
    "barrel": design("barrel"),
    "barrel cw": design("barrel", cam={"rotation": "cw"}),
    "barrel with an arm": design("barrel", follower=ARM, motion=SWING),
    "barrel with a shallow groove": design(
        "barrel", cam={"groove_depth": 2, "clearance": 0.2}, milling={"cutter_diameter": 16.2}
    ),
    "end": design("end", milling=design("barrel")["milling"]),
    "end ccw with an arm": design(
        "end",
        cam={"rotation": "ccw"},
        follower=ARM,
        motion=SWING,
        milling=design("barrel")["milling"],
    ),
}


def solids(data):
    import cadquery

    path = camcad.Cam(data).build(only="step").files[0].path
    found = cadquery.importers.importStep(str(path)).solids().vals()
    assert all(solid.isValid() for solid in found)
    return sorted(found, key=lambda solid: solid.Center().z)


def gaps(solid, points, floor):
    """To the nearest two walls on opposite sides, leaving out faces of the `floor` type."""
    import cadquery
    from OCP.BRepExtrema import BRepExtrema_DistShapeShape

    faces, found = [face for face in solid.Faces() if face.geomType() != floor], []
    for point in np.array(points):
        vertex = cadquery.Vertex.makeVertex(*point).wrapped
        feet = [BRepExtrema_DistShapeShape(vertex, face.wrapped).PointOnShape2(1) for face in faces]
        ways = np.array([foot.Coord() for foot in feet]) - point
        lengths = np.linalg.norm(ways, axis=1)
        found.append(
            (lengths.min(), lengths[ways @ ways[lengths.argmin()] < 0].min(initial=np.inf))
        )
    return np.array(found)


def axis_points(data, angles, depth):
    body, radius = data["cam"], data["follower"].get("radius", 0)
    level = body["track"] if "track" in body else body["base_height"] + radius
    centres = oracle.upright(data, level, camcad.Cam(data).table(angles)["lift"])
    across = (centres.real + 1j * depth) * np.exp(-1j * oracle.sense(data) * np.radians(angles))
    return np.column_stack([across.real, across.imag, centres.imag])


def inner_radius(data):
    return data["cam"].get("inner_radius") or data["cam"]["radius"] - data["cam"]["groove_depth"]


@pytest.mark.parametrize("name", AXIAL)
def test_a_roller_touches_the_walls_at_every_depth(name):
    data = AXIAL[name]
    (solid,), radius = solids(data), 8 + data["cam"].get("clearance", 0) / 2
    points = [
        p for depth in (inner_radius(data) + 0.3, 49.3) for p in axis_points(data, ANGLES, depth)
    ]
    assert gaps(solid, points, "CYLINDER")[:, : 2 if "barrel" in name else 1] == approx(
        radius, abs=0.001
    )


@pytest.mark.parametrize("follower", [{"type": "knife", "radius": None}, {"type": "spherical"}])
def test_other_followers_on_an_end_cam(follower):
    data = design("end", follower=follower)
    found = gaps(solids(data)[0], axis_points(data, ANGLES, 44), "CYLINDER")[:, 0]
    assert found == approx(data["follower"].get("radius", 0), abs=0.001)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {
            "cam": {"rotation": "cw", "clearance": 0.1},
            "follower": {"pivot": [100, 0], "arm_length": 90},
            "motion": SWING,
        },
    ],
)
def test_a_roller_touches_both_walls_of_a_groove(changes):
    data = design("groove", **changes)
    centres = oracle.poses(data, ANGLES, camcad.Cam(data).table(ANGLES)["lift"])[0]
    found = gaps(solids(data)[0], [(c.real, c.imag, 13) for c in centres], "PLANE")
    assert found - [0, data["cam"].get("clearance", 0)] == approx(8, abs=1e-4)
    _, outer, inner, _ = oracle.dxf_loops(camcad.Cam(data).build(only="dxf").files[0].path)
    assert oracle.outside(inner, centres) == approx(8, abs=0.001)
    assert oracle.outside(outer, centres) == approx(-8 - data["cam"].get("clearance", 0), abs=0.001)


@pytest.mark.parametrize(
    "follower", [{}, {"type": "knife", "radius": None}, {"type": "spherical", **ARM}]
)
def test_a_follower_on_a_linear_cam(follower):
    data, travel = design("linear", follower=follower), np.linspace(0, 120, 17)
    (solid,) = solids(data)
    centres = oracle.poses(data, travel, camcad.Cam(data).table(travel)["lift"])[0]
    found = [oracle.nearest_on(solid.Shells()[0], (c.real, c.imag, 4)) for c in centres]
    assert np.array(found) == approx(data["follower"].get("radius", 0), abs=1e-4)
    assert solid.BoundingBox().ymin == approx(0, abs=1e-6)


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize("yoke", [False, True])
def test_both_rollers_of_a_conjugate_cam_touch_at_every_angle(yoke, rotation):
    second = {"radius": 8} | ({"distance": 105} if yoke else {"arm_angle": 75})
    follower = {"pivot": None, "arm_length": None} if yoke else {}
    data = design(
        "example/conjugate", cam={"rotation": rotation}, follower=follower, second_follower=second
    )
    built, angles = camcad.Cam(data), np.arange(0, 360, 0.25)
    first = oracle.poses(data, angles, built.table(angles)["lift"])[0]
    back = np.exp(-1j * oracle.sense(data) * np.radians(angles))
    other = (
        first - 105j * back
        if yoke
        else 90 * back + (first - 90 * back) * np.exp(1j * math.radians(75))
    )
    for output, solid, centres, radius, z in zip(
        built.build(only="dxf").files, solids(data), (first, other), (10, 8), (5, 19)
    ):
        profile, bore = oracle.dxf_loops(output.path)
        assert oracle.outside(profile, centres) == approx(radius, abs=0.001)
        assert np.array(
            [oracle.nearest_on(solid, (c.real, c.imag, z)) for c in centres[::97]]
        ) == approx(radius, abs=1e-4)
        assert bore.imag.max() == approx(12.8) and not solid.isInside((0, 12, z)), (
            "the keyways are in phase"
        )


def test_the_unrolled_track_wraps_back_onto_the_solid():
    data = AXIAL["barrel cw"]
    (solid,) = solids(data)
    loops = oracle.dxf_loops(camcad.Cam(data).build(only="dxf").files[0].path)
    edge = np.concatenate([loop[(loop.imag > 1) & (loop.imag < 69)][::400] for loop in loops])
    walls = [face for face in solid.Faces() if face.geomType() != "CYLINDER"]
    for point in edge:
        across = 50j * np.exp(1j * point.real / 50)
        assert (
            min(oracle.nearest_on(face, (across.real, across.imag, point.imag)) for face in walls)
            < 0.0012
        )


def test_the_grooves_floor_is_its_worst_depth():
    figures = cam("barrel").check().figures
    assert figures["max_pressure_angle"].value == approx(
        math.degrees(math.atan(1.7596 * 25 / math.radians(100) / 40)), abs=1e-3
    )
    steep = rise_and_fall("cycloidal", 25, 70)
    assert [
        "undercut" in codes(cam("barrel", cam={"groove_depth": d}, motion=steep).check())
        for d in (5, 28)
    ] == [False, True]


@pytest.mark.parametrize(
    ("name", "changes", "code", "place"),
    [
        ("groove", {"cam": {"radius": 75}}, "track-breakout", "Outer wall"),
        ("groove", {"cam": {"radius": 78}}, "thin-wall", "Outer wall"),
        ("groove", {"motion": rise_and_fall("harmonic", 20, 20)}, "undercut", "Outer wall"),
        ("groove", {"motion": rise_and_fall("harmonic", 20, 20)}, "undercut", "Inner wall"),
        ("groove", {"milling": {"cutter_diameter": 17}}, "cutter-too-large", "A 17 mm"),
        ("barrel", {"cam": {"length": 50}}, "track-breakout", "Upper wall"),
        ("barrel", {"bore": {"diameter": 76}}, "bore-breakout", "The bore"),
        ("example/conjugate", {"second_follower": {"arm_angle": 50}}, "thin-wall", "Second disc"),
    ],
)
def test_each_wall_is_checked(name, changes, code, place):
    assert any(
        f.code == code and f.message.startswith(place)
        for f in cam(name, **changes).check().findings
    )


def cutter_misses(data, moves, way=1):
    """From points of the exact walls to the swept cutter: below 0 is a gouge, above 0 is stock."""
    low = [m for m in moves if m.z.max() < 0]
    shares = np.linspace(0, 1, 41)
    xy, z, a = (
        np.concatenate([np.interp(shares, [0, 1], getattr(m, n)) for m in low])
        for n in ("xy", "z", "a")
    )
    misses, radius = [], data["follower"]["radius"] + data["cam"].get("clearance", 0) / 2
    for depth in (inner_radius(data) + 0.1, 49):
        centre = axis_points(data, ANGLES, depth)
        ahead = axis_points(data, ANGLES + 1e-5, depth)
        deeper = axis_points(data, ANGLES, depth + 1)
        normal = np.cross(ahead - centre, deeper - centre)
        normal *= np.sign(normal[:, 2:]) / np.linalg.norm(normal, axis=1, keepdims=True)
        for point in [
            *(centre - radius * normal),
            *(centre + radius * normal)[: len(ANGLES) * ("track" in data["cam"])],
        ]:
            # The header's set-up: A rising turns the stock clockwise, seen from +X.
            turned = complex(*point[:2]) * np.exp(-1j * way * a)
            away = np.hypot(point[2] - xy.real, turned.real - xy.imag)
            misses.append(away[turned.imag > 50 + z].min() - data["milling"]["cutter_diameter"] / 2)
    return np.array(misses)


@pytest.mark.parametrize("dialect", ["linuxcnc", "fanuc"])
@pytest.mark.parametrize("name", AXIAL)
def test_rotary_programs(name, dialect):
    options = {
        "dialect": dialect,
        "step_down": 5,
        "direction": "climb" if dialect == "fanuc" else "conventional",
    }
    data = AXIAL[name] | {"milling": AXIAL[name]["milling"] | options | {"finish_allowance": 0.2}}
    path = camcad.Cam(data).build(only="gcode").files[0].path
    moves = controls.rs274(path, 16)
    if dialect == "fanuc":
        controls.assert_fanuc_rules(path.read_bytes())
    assert abs(cutter_misses(data, moves)).max() < (0.002 if dialect == "fanuc" else 0.0012)
    assert max(np.ptp(m.a) for m in moves if not m.rapid) <= math.radians(5.001)
    inverse = path.read_text().split("G93\n")[1].split("G94")[0].splitlines()
    turning = [m for m in moves if not m.rapid and np.ptp(m.a)]
    for line, move in zip(inverse, turning):
        length = math.hypot(abs(np.diff(move.xy)[0] - 50j * np.diff(move.a)[0]), np.diff(move.z)[0])
        assert float(line.split("F")[1]) * length == approx(300, rel=0.01)


def test_an_axis_that_wraps_and_turns_the_other_way():
    data = design("barrel", milling={"rotary_wrap": True, "rotary_reversed": True, "step_down": 5})
    for direction in ("climb", "conventional"):
        data["milling"]["direction"] = direction
        path = camcad.Cam(data).build(only="gcode").files[0].path
        assert max(float(a) for a in re.findall(r" A-?([\d.]+)", path.read_text())) < 360
        assert (
            abs(cutter_misses(data, controls.rs274(path, 16, wrapped=True), way=-1)).max() < 0.0012
        )


def test_a_smaller_cutter_is_measured_and_refused_over_the_tolerance():
    data = design(
        "barrel", milling={"cutter_diameter": 10, "step_down": 5, "finish_allowance": 0.2}
    )
    (refusal,) = camcad.Cam(data).check().errors
    error = float(re.search(r"misses by ([\d.]+)", refusal.message)[1])
    cutter = float(re.search(r"at least ([\d.]+)", refusal.message)[1])
    assert cam("barrel", milling={"cutter_diameter": cutter}).build(only="gcode").files[0].proof.ok
    data["tolerance"] = float(re.search(r"tolerance of at least ([\d.]+)", refusal.message)[1])
    output = camcad.Cam(data).build(only="gcode").files[0]
    misses = cutter_misses(data, controls.rs274(output.path, 10))
    assert misses.min() > -0.0005 and misses.max() == approx(error, rel=0.3)
    assert any("not the size of the follower" in note for note in output.notes)


@pytest.mark.parametrize("lift", [10, -10])
@pytest.mark.parametrize("law", ["double-harmonic", "harmonic", "uniform"])
def test_a_linear_cam_may_end_on_a_bend_or_a_slope(law, lift):
    built = cam("linear", motion=[{"law": law, "span": 60, "lift": lift}])
    assert all(output.proof.ok for output in built.build(only="step,dxf,gcode,points").files)


def test_the_largest_cutter_for_an_end_cam_works():
    size = camcad.size(design("example/end"))
    body = {"inner_radius": size.value, "radius": size.value + 10}
    milling = {"cutter_diameter": size.figures["max_cutter_diameter"].value}
    assert cam("example/end", cam=body, milling=milling).build(only="gcode").files[0].proof.ok
