"""Numbers from print and from closed forms. data/README.md names the sources."""

import math

import numpy as np
import pytest
from kit import DATA, cam, codes, design, rise_and_fall
from pytest import approx

import camcad

KGF = 9.80665
PRINTED = np.genfromtxt(DATA / "wire-former-1981.csv", delimiter=",", names=True)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("lift", "lift_mm"),
        ("follower_velocity", "velocity_mm_s"),
        ("follower_acceleration", "acceleration_mm_s2"),
        ("pressure_angle", "pressure_angle_deg"),
    ],
)
def test_all_rows_of_the_1981_table(ours, theirs):
    assert len(PRINTED) == 324
    assert cam().table(PRINTED["angle_deg"])[ours] == approx(PRINTED[theirs], abs=0.00501)


def test_the_1981_forces_and_torques():
    rows = PRINTED[np.isfinite(PRINTED["contact_force_kgf"])]
    table = cam("wire-former-loads").table(rows["angle_deg"])
    assert len(rows) > 200
    assert table["contact_force"] / KGF == approx(rows["contact_force_kgf"], abs=0.007)
    assert table["torque"] * 1000 / KGF == approx(rows["torque_kgf_mm"], abs=0.007)


def test_the_1981_extremes():
    figures = cam().check().figures
    for name, value, at in (
        ("max_pressure_angle", 29.0585, 159.53),
        ("min_convex_radius", 25.1678 - 18, 145.45),
        ("min_concave_radius", 47.1656 + 18, 172.46),
    ):
        assert figures[name].value == approx(value, abs=5e-5)
        assert figures[name].at == approx(at, abs=0.005)


def test_the_constant_velocity_problem():
    problem = cam("constant-velocity")
    assert problem.check().polynomials[1] == approx([0, 0, 0, 600, -800, 300], abs=1e-8)
    assert problem.check().polynomials[3] == approx([200, 150, 0, -2900, 4200, -1650], abs=1e-8)
    table = problem.table([135, 251.1818])
    assert table["velocity"] == approx([63.662, -188.3086], abs=5e-4)
    assert table["follower_velocity"] == approx([400, -1183.18], abs=5e-3)
    assert table["lift"][1] == approx(111.3647, abs=2e-4)
    assert table["acceleration"][1] == approx(0, abs=1e-3)
    assert table["pressure_angle"][1] == approx(-30.369, abs=5e-4)
    assert table["pitch_curvature_radius"][1] == approx(296.650, abs=5e-4)


def test_the_cubic_then_blend_problem():
    problem = cam("cubic-then-blend")
    table = problem.table([150, 315])
    assert problem.check().polynomials[2] == approx([50, 60, 24, 68, -198, 96])
    assert [table[name][0] for name in ("lift", "velocity", "acceleration")] == approx(
        [50, 57.296, 43.771], abs=5e-4
    )
    assert table["velocity"][1] == approx(-127.324, abs=5e-4)
    assert table["pitch_curvature_radius"][1] == approx(184.018, abs=5e-4)


def textbook(roller, law, start, end, lift, **body):
    motion = [{"law": "dwell", "until": start}, {"law": law, "until": end, "lift": lift}]
    motion += [{"law": "dwell", "until": 200}, {"law": "cycloidal", "until": 360, "lift": -lift}]
    return cam(cam={"base_radius": 100, **body}, follower={"radius": roller}, motion=motion)


def test_the_cycloidal_problem():
    table = textbook(25, "cycloidal", 90, 150, 40, start_lift=10, speed=20).table(120)
    found = [table[name][0] for name in ("velocity", "follower_velocity", "pressure_angle")]
    assert found == approx([76.394, 160, 26.237], abs=5e-4)


def test_the_harmonic_problem():
    problem = textbook(20, "harmonic", 30, 120, 1)
    table = problem.table([120 - 1e-6, 120, 130])
    assert table["acceleration"] == approx([-2, 0, 0])
    assert table["pitch_curvature_radius"][2] == approx(121)
    assert [f.start for f in problem.check().findings if f.code == "acceleration-jump"] == [30, 120]


def test_the_thesis_cam():
    steel = {"E": 30e6, "nu": 0.3}
    table = cam("thesis-inch", loads={"cam_material": steel, "follower_material": steel}).table(35)
    pressure, force = table["pressure_angle"][0], table["contact_force"][0]
    assert pressure == approx(33.217, abs=5e-4)
    assert [force, force * math.cos(math.radians(pressure))] == approx([113.46, 94.92], abs=5e-3)
    assert table["pitch_curvature_radius"][0] == approx(2.2985, abs=5e-5)
    assert table["contact_stress"][0] == approx(42_734, abs=0.5)


def test_the_closed_form_sizes():
    common = {"units": "in", "cam": {"thickness": 1}, "motion": rise_and_fall("cycloidal", 1, 90)}
    flat = camcad.size(
        common | {"follower": {"type": "flat"}, "limits": {"curvature_radius": 0.25}}
    )
    assert (flat.value, flat.governing) == (approx(1.89263, abs=5e-6), "curvature_radius")
    assert flat.check.figures["face_width"].value == approx(2.54648, abs=5e-6)
    # Sizes are rounded up in their seventh figure.
    roller = camcad.size(common | {"follower": {"type": "roller", "radius": 0.5}})
    assert (roller.value, roller.governing) == (approx(1.25094, abs=6e-6), "pressure_angle")


def test_a_harmonic_under_a_flat_face_is_a_circle():
    motion = [{"law": "harmonic", "span": 180, "lift": lift} for lift in (50, -50)]
    eccentric = cam("flat-tappet", cam={"base_radius": 25}, motion=motion, bore=None)
    table = eccentric.table()
    assert abs(table["profile_x"] + 1j * table["profile_y"] + 25j) == approx(50)
    assert table["curvature_radius"] == approx(50)
    assert not codes(eccentric.check())


@pytest.mark.parametrize(
    ("law", "velocity", "acceleration", "jerk"),
    [
        ("parabolic", 2, 4, 0),
        ("harmonic", 1.5708, 4.9348, 15.50),
        ("double-harmonic", 2.0405, 9.8696, 42.41),
        ("cycloidal", 2, 6.2832, 39.48),
        ("modified-trapezoid", 2, 4.8881, 61.43),
        ("modified-sine", 1.7596, 5.5280, 69.47),
        ("modified-constant-velocity", 1.2753, 8.0127, 201.38),
        ("3-4-5", 1.875, 5.7735, 60),
        ("4-5-6-7", 2.1875, 7.5132, 52.5),
    ],
)
def test_the_laws_peak_values(law, velocity, acceleration, jerk):
    table = cam(motion=rise_and_fall(law, 1, "1 rad")).table(
        np.degrees(np.linspace(0, 1 - 1e-9, 16_001))
    )
    assert abs(table["velocity"]).max() == approx(velocity, abs=5e-5)
    assert abs(table["acceleration"]).max() == approx(acceleration, abs=5e-5)
    assert abs(table["jerk"]).max() == approx(jerk, abs=5e-3)
    if law == "double-harmonic":
        assert table["acceleration"].max() == approx(5.5517, abs=5e-5)


@pytest.mark.parametrize(
    ("standard", "diameter", "width", "across"),
    [
        ("DIN 6885", 20, 6, 22.8),
        ("DIN 6885", 22, 6, 24.8),
        ("DIN 6885", 6, 2, 7.0),
        ("ASME B17.1", 0.5, 0.125, 0.560),
        ("ASME B17.1", 0.75, 0.1875, 0.837),
        ("ASME B17.1", 1, 0.25, 1.114),
        ("ASME B17.1", 1.5, 0.375, 1.669),
        ("ASME B17.1", 2, 0.5, 2.223),
    ],
)
def test_keyways(standard, diameter, width, across):
    from oracle import dxf_loops, unit

    data = design(
        "wire-former" if "DIN" in standard else "thesis-inch",
        bore={"diameter": diameter, "keyway": standard},
    )
    data["cam"]["base_radius"] = 42 if "DIN" in standard else 2
    hole = dxf_loops(camcad.Cam(data).build(only="dxf").files[0].path)[1] / unit(data)
    assert np.ptp(hole.imag) == approx(across, abs=6e-4)
    assert np.ptp(hole.real[hole.imag > hole.imag.max() - 1e-6]) == approx(width)
