"""The motors and the robot flanges, and the screws and the outline that any layout gives a motor."""

import itertools
import math

import pytest
from checkout import ROOT

from cadgen.catalog.motors import MOTORS
from cadgen.catalog.processes import PROCESSES
from cadgen.catalog.robot_flanges import ROBOT_FLANGES
from cadgen.mechanisms.reducers.housing.motor import least_plate_mm, motor_screws
from cadgen.mechanisms.reducers.housing.motor_parts import motor_part
from cadgen.solids.basic import cylinder


@pytest.mark.parametrize("motor", MOTORS.values(), ids=MOTORS)
def test_the_holes_lie_between_the_pilot_and_the_flanges_edge(motor):
    assert motor.shaft_diameter_mm < motor.pilot_diameter_mm < motor.bolt_circle_mm - motor.screw.counterbore_mm
    assert (motor.bolt_circle_mm + motor.screw.hole_mm) / 2 < motor.corner_radius_mm
    assert (motor.key_section is not None) == motor.is_keyed


def test_a_steppers_holes_are_on_its_bolt_square_and_the_smallest_servo_has_two():
    assert MOTORS["nema23"].bolt_circle_mm / math.sqrt(2) == pytest.approx(47.14)
    assert [math.degrees(angle) for angle in MOTORS["servo40"].hole_angles_rad] == pytest.approx([45, 225])


def test_the_reach_is_that_of_the_flange_or_of_a_wider_body():
    assert [MOTORS[name].reach_mm(1) for name in ("iec80-b5", "iec80-b14")] == [100, 79]
    assert [MOTORS["servo80"].reach_mm(angle) for angle in (0, math.pi / 2, math.pi / 4)] == pytest.approx(
        [40, 40, 52.8]
    )


@pytest.mark.parametrize(
    ("name", "diameter_mm", "key_mm"),
    [("nema23", 8, 0), ("nema34", 12.7, 0), ("nema34", 15.875, 5), ("servo60", 11, 4), ("servo40", 8, 3)],
)
def test_another_shaft_is_keyed_as_it_is_sold(name, diameter_mm, key_mm):
    motor = MOTORS[name].with_shaft(diameter_mm, None)
    assert (motor.shaft_diameter_mm, motor.key_mm) == (diameter_mm, key_mm)
    assert motor.shaft_length_mm == MOTORS[name].shaft_length_mm


@pytest.mark.parametrize("process", ["machined", "fdm"])
def test_the_screws_hold_and_do_not_bottom_in_any_plate(process):
    for motor, extra_mm in itertools.product(MOTORS.values(), (0, 1.5, 4, 13, 40)):
        plate_mm = least_plate_mm(PROCESSES[process], motor) + extra_mm
        screws = motor_screws(PROCESSES[process], motor, 0, plate_mm)
        depth_mm = motor.thread_depth_mm or screws.thread.hole_depth_mm
        assert 0.6 * depth_mm - 0.5 <= screws.length_mm - screws.grip_mm <= depth_mm - 0.5 + 1e-9, motor.name
        assert screws.thread.outer_diameter_mm >= motor.screw_mm
        if motor.thread_depth_mm:
            assert screws.side == 1 and 0.6 * motor.screw_mm - 1e-9 <= screws.grip_mm <= plate_mm - motor.screw_mm
        else:
            assert screws.side == -1 and depth_mm < plate_mm


@pytest.mark.parametrize("name", ["nema23", "servo40", "servo80", "iec56-b5", "iec90-b5"])
def test_the_outline_leaves_a_straight_way_to_each_screw(name):
    motor = MOTORS[name]
    screws = motor_screws(PROCESSES["machined"], motor, -50, 30)
    solid = motor_part(motor, -50, screws).solid
    box = solid.BoundingBox()
    assert solid.isValid()
    assert (box.zmin, box.zmax) == pytest.approx((-50 - motor.length_mm, -50 + motor.shaft_length_mm))
    assert box.xmax == pytest.approx(motor.reach_mm(0))
    for point in screws.points:
        assert (
            solid.intersect(cylinder(motor.screw.head_diameter_mm, -50 - screws.grip_mm, -1000, point)).Volume() < 1e-6
        )


def test_the_manual_gives_every_motor_as_it_is():
    manual = (ROOT / "docs" / "motors.md").read_text(encoding="utf-8")
    for motor in MOTORS.values():
        pilot, shaft = f"{motor.pilot_diameter_mm:g}", f"{motor.shaft_diameter_mm:g} × {motor.shaft_length_mm:g}"
        (row,) = (line for line in manual.splitlines() if line.startswith(f"| {motor.name} |"))
        assert f"{motor.holes_mm:g}" in row and f"| {pilot} | {shaft} |" in row


def test_robot_flanges_grow_and_have_their_holes_between_recess_and_edge():
    assert "ISO 9409-1-50-4-M6" in [flange.designation for flange in ROBOT_FLANGES]
    for smaller, larger in itertools.pairwise(ROBOT_FLANGES):
        assert all(a <= b for a, b in zip(vars(smaller).values(), vars(larger).values(), strict=True))
    for flange in ROBOT_FLANGES:
        assert flange.recess_mm + flange.screw_mm < flange.pitch_circle_mm < flange.outer_diameter_mm - flange.screw_mm
