"""Cardan joints: the published formulas, and the solids on a bare pair of shafts."""

import math

import numpy as np
import pytest
from rigs import failed

import cadgen
from cadgen.core.model import Model, Slide
from cadgen.mechanisms.reducers.housing.interface import shaft_joints
from cadgen.mechanisms.reducers.housing.shafts.cardan import driven_angle_rad, size_cardans, speed_over_mean
from cadgen.mechanisms.reducers.housing.shafts.cardan_parts import install_cardans
from cadgen.mechanisms.reducers.spec import CardanSpec
from cadgen.solids.assembly_plan import INWARD, UP, AssemblyPlan, slides
from cadgen.solids.basic import cut, cylinder
from cadgen.solids.shaft_features import add_end_key, end_feature
from cadgen.verification.assembling import measure_assembling
from cadgen.verification.clearance import measure_clearances

RATIO = 5


def sized(input_deg, output_deg, torque_nm=60, speed_rpm=300, template="spherical-roller"):
    reducer = cadgen.check(template).dimensions
    spec = CardanSpec(input_cardan_deg=input_deg, output_cardan_deg=output_deg)
    housing, torques = reducer.housing, (1000 * torque_nm / RATIO, 1000 * torque_nm)
    return size_cardans(spec, reducer.manufacturing, housing.casing, housing.shaft.end, RATIO, torques, speed_rpm)


def on_bare_shafts(cardans):
    design = cadgen.check("spherical-roller")
    plan, shafts = AssemblyPlan(design.dimensions.manufacturing), []
    for joint in cardans.joints:
        end, name = joint.end, joint.shaft
        blank = cylinder(end.diameter_mm, joint.side, joint.shoulder_z_mm + joint.side * end.length_mm)
        solid = cut(blank, end_feature(end, joint.shoulder_z_mm, joint.side, 0))
        shafts.append(plan.add(plan.made(f"{name}_shaft", solid, f"{name}_shaft", "shaft"), name))
        plan.step(
            "Key.",
            *slides(add_end_key(plan, f"{name}_key", end, joint.shoulder_z_mm, joint.side, name), shafts[-1], INWARD),
        )
    plan.step("Line up.", Slide(*shafts, UP))
    joints = install_cardans(plan, cardans, shaft_joints(RATIO))
    return plan.complete(Model(design=design, joints=joints, cycle_deg=360 * RATIO))


@pytest.fixture(scope="module")
def steepest():
    return on_bare_shafts(sized(35, 35))


def test_the_published_formulas():
    angles, first, second = np.linspace(0.01, 40, 4001), 0.3, 0.5
    slow = np.unwrap(np.arctan(np.tan(angles) / math.cos(first)), period=math.pi) / RATIO
    assert driven_angle_rad(angles, first) / RATIO == pytest.approx(slow)
    output = np.unwrap(np.arctan(np.tan(slow) / math.cos(second)), period=math.pi)
    speeds = RATIO * np.gradient(output, angles)
    assert speed_over_mean(angles, RATIO, first, second)[1:-1] == pytest.approx(speeds[1:-1], abs=2e-5)


def test_ripple_of_one_joint_and_of_two_equal_ones():
    bend = math.radians(20)
    one = 100 * (1 / math.cos(bend) - math.cos(bend))
    assert sized(20, None).values()["speed_ripple_percent"] == pytest.approx(one)
    assert sized(20, 20).values()["speed_ripple_percent"] == pytest.approx(2 * one, rel=0.02)
    assert sized(None, None).values() == {}


def test_the_pins_stay_in_the_eyes_of_both_yokes(steepest):
    """Only the true motion keeps the cross square."""
    for angle in np.linspace(0, 360 * RATIO, 41):
        poses = steepest.poses(angle)
        for shaft, eyes in (("input", 1), ("output", 0)):
            pins = [poses[f"{shaft}_cardan_pin_{number}"][:3, 2] for number in (1, 2)]
            assert pins[0] @ pins[1] == pytest.approx(0, abs=1e-12)
            axes = np.array([poses[f"{shaft}_yoke_{number}"][:3, eyes] for number in (1, 2)])
            assert np.abs(axes @ np.transpose(pins)).max(axis=1) == pytest.approx([1, 1])


def test_the_steepest_joints_turn_and_go_together(steepest, scene_of):
    assert all(part.solid.isValid() for part in steepest.parts.values())
    scene = scene_of(steepest)
    assert failed(measure_clearances(scene)) == failed(measure_assembling(scene)) == {}


def test_a_joint_grows_with_its_torque_until_its_check_fails():
    light, heavy, overloaded = (sized(None, 20, torque) for torque in (60, 600, 60_000))
    assert light.joints[0].diameter_mm < heavy.joints[0].diameter_mm
    assert [cardans.checks[0].status for cardans in (light, heavy, overloaded)] == ["pass", "pass", "fail"]
    assert [sized(20, 20, speed_rpm=speed).checks[1].status for speed in (700, 800)] == ["pass", "warn"]


def test_a_motor_leaves_no_place_for_an_input_joint():
    with pytest.raises(cadgen.InputError, match="motor_flange or input_cardan_deg"):
        sized(10, None, template="spherical-roller-printed")
