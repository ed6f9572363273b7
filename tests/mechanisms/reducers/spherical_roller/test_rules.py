"""Every rule can fail, and says which inputs to change."""

import functools
import re
from dataclasses import replace

import pytest
from checkout import ROOT
from sized import EXAMPLE_RACE, example

from cadgen.core.check import Rule
from cadgen.mechanisms.reducers import rules
from cadgen.mechanisms.reducers.nutating import generator, race
from cadgen.mechanisms.reducers.race import crossing
from cadgen.mechanisms.reducers.spherical_roller import coupling_loads, loads
from cadgen.mechanisms.reducers.spherical_roller.spec import SphericalRollerSpec

RULES = {
    name: rule
    for module in (rules, crossing, race, generator, loads, coupling_loads)
    for name, rule in vars(module).items()
    if isinstance(rule, Rule)
}
del RULES["DRIVING_ROLLERS"]  # of the other reducers, and tested with them
OVERLOADED = [name for name, rule in RULES.items() if rule.kind == "load"]
FAULTS = [
    ({"output_torque_nm": 2000}, [*OVERLOADED, "LEAST_ROLLER"]),
    ({"ratio": 2}, ["ROLLER_COUNT", "SMOOTH_RUNNING"]),
    ({"ratio": 40}, ["LOADED_ROLLERS", "SEATED_LENGTH"]),
    ({"amplitude_mm": 0.2}, ["SELF_LOCKING"]),
    ({"amplitude_mm": 12}, ["LOADED_SHARE", "RATIO_ERROR", "POCKET_WALL", "PRESSURE_ANGLE", "PARTING_VALLEY"]),
    ({"center_curve": "sinusoid", "race_clearance_mm": 0.01}, ["CURVE_MISS"]),
    ({"race_clearance_mm": 2}, ["RACE_CLEARANCE"]),
    ({"cam_outer_diameter_mm": 96}, ["HOUSING_WALL"]),
    ({"cam_outer_diameter_mm": 91}, ["CAM_WALL"]),
    ({"cam_bore_mm": 60}, ["FLANK_WRAP", "SHANK_GAP"]),
    ({"cam_bore_mm": 90}, ["FLANK_REACH", "CAM_DOWEL_WALL"]),
    ({"input_speed_rpm": 9000}, ["SPEED"]),
    ({"least_wall_mm": 8}, ["ECCENTRIC_WALL", "GENERATOR_RIM"]),
    ({"boss_circle_radius_mm": 36}, ["POCKET_RIM", "BOSS_ROOM"]),
    ({"boss_circle_radius_mm": 15}, ["POCKET_HUB"]),
    ({"coupling": "published"}, ["PUBLISHED_PRESSURE_ANGLE"]),
    ({"coupling": "published", "bosses": 4, "boss_radius_mm": 2}, ["DRIVING_BOSSES"]),
    ({"process": "fdm", "input_shaft_diameter_mm": 7}, ["INPUT_ROD"]),
    ({"input_shaft_diameter_mm": 55}, ["INPUT_BEARING_ROOM"]),
    ({"output_shaft_diameter_mm": 70}, ["OUTPUT_BEARING_ROOM", "OUTPUT_FLANGE"]),
    ({"motor_flange": "nema17", "input_shaft_diameter_mm": 40}, ["COUPLER_ROOM"]),
    ({"motor_flange": "nema17", "housing_diameter_mm": 52}, ["MOTOR_ROOM"]),
    ({"max_length_mm": 60}, ["MAX_LENGTH"]),
]
FAULT_OF = {name: tuple(changes.items()) for changes, names in FAULTS for name in names}


@functools.cache
def with_fault(changes):
    return example(**{**EXAMPLE_RACE, **dict(changes)})


@pytest.mark.parametrize("name", RULES)
def test_rule_can_fail(name):
    rule, design = RULES[name], with_fault(FAULT_OF[name])
    (check,) = (check for check in design.rule_checks if replace(check.rule, remedy=rule.remedy) == rule)
    assert check.status == ("warn" if rule.kind == "advice" else "fail")
    assert (check.value > check.limit) == (rule.sense == "at most")
    assert check.rule.remedy in check.message
    assert rule.kind == "advice" or not design.passed


def test_rules_can_pass():
    designs = [
        example(max_length_mm=300),
        example(process="fdm", output_torque_nm=1, input_shaft_diameter_mm=8, motor_flange="nema17"),
    ]
    passing = {check.name for design in designs for check in design.rule_checks if check.status == "pass"}
    assert passing == {"print_bed", "motor_grip", "coupler_bore", *(rule.name for rule in RULES.values())}


@pytest.mark.parametrize("name", RULES)
def test_remedy_names_real_inputs(name):
    inputs, rule = SphericalRollerSpec.inputs(), RULES[name]
    remedy = " ".join([rule.remedy, *(" ".join(pair) for pair in rule.pinned_remedies)])
    words = set(re.findall(r"\w+", remedy))
    assert words & set(inputs)
    assert {word for word in words if "_" in word} <= set(inputs)
    for key, word in re.findall(r'(\w+) = "(.+?)"', remedy):
        assert word in inputs[key].choices


def test_the_manual_lists_every_check():
    manual = (ROOT / "docs" / "sizing.md").read_text(encoding="utf-8")
    assert [rule.name for rule in RULES.values() if f"`{rule.name}`" not in manual] == []
