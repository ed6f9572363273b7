"""Design files that give a motor and a job, in place of a ratio and a torque."""

import math

import pytest
from sized import check_named

import cadgen
from cadgen.mechanisms.duty import read_duty

PLANETARY = {"mechanism": "eccentric-planetary"}
MOTOR_NM = 750 / (1400 * math.tau / 60)


@pytest.mark.parametrize(
    ("given", "ratio", "speed", "motor_nm"),
    [
        ({"motor_power_kw": 0.75, "input_speed_rpm": 1400, "output_speed_rpm": 100}, 14, 1400, MOTOR_NM),
        ({"motor_power_kw": 0.75, "ratio": 14, "output_speed_rpm": 100}, 14, 1400, MOTOR_NM),
        ({"motor_power_kw": 0.75, "motor_torque_nm": MOTOR_NM, "output_speed_rpm": 100}, 14, 1400, MOTOR_NM),
        ({"motor_power_kw": 0.75, "output_speed_rpm": 100}, 15, 1500, MOTOR_NM * 14 / 15),
        ({"motor_power_kw": 0.75, "motor_torque_nm": 5, "input_speed_rpm": 1400, "ratio": 9}, 9, 1400, 5),
        ({"output_torque_nm": 60, "input_speed_rpm": 1450, "output_speed_rpm": 100, "ratio": 14}, 14, 1450, None),
        ({"motor_torque_nm": 0.4, "output_torque_nm": 3, "output_speed_rpm": 30}, None, None, 0.4),
    ],
)
def test_any_sufficient_figures_give_the_rest(given, ratio, speed, motor_nm):
    duty = read_duty(given)
    found = duty.ratio, duty.input_speed_rpm, duty.motor_torque_nm
    assert found == tuple(each and pytest.approx(each, rel=1e-5) for each in (ratio, speed, motor_nm))
    assert bool(duty.notes) == (speed is not None and "input_speed_rpm" not in given)


@pytest.mark.parametrize(
    ("template", "settings", "message"),
    [
        ("sine-ball", {"output_speed_rpm": 100}, "output_speed_rpm is 100, but input_speed_rpm and ratio make it 200"),
        ("sine-ball", {"motor_power_kw": 1, "motor_torque_nm": 5}, "is 5, but motor_power_kw and 1000 rpm make it 9.5"),
        ("sine-ball", {"ratio": None}, "ratio is missing. Give it or output_speed_rpm"),
        ("sine-ball", {"output_torque_nm": None}, "output_torque_nm is missing. Give it, or motor_power_kw"),
        ("sine-ball", {"ratio": None, "output_speed_rpm": 10}, "ratio 100 cannot be made. The nearest that can is 30"),
        ("sine-ball", {"input_speed_rpm": None, "output_speed_rpm": 9000}, "by the other inputs: input_speed_rpm must"),
        ("spherical-roller-3k", {"ratio": 30, "motor_power_kw": 1}, "ratio 30 cannot be made"),
        (
            "eccentric-planetary",
            {"ratio": 70},
            "cannot be made with fixed_ring_teeth = 100. The nearest that can is 51",
        ),
    ],
)
def test_too_few_figures_or_a_contradiction_are_refused(template, settings, message):
    with pytest.raises(cadgen.InputError, match=message):
        cadgen.check(template, **settings)


@pytest.mark.parametrize(
    ("template", "speed", "ratio"),
    [("sine-ball", 190, 5), ("spherical-roller-3k", 39, 34), ("eccentric-planetary", 20, 51)],
)
def test_an_output_speed_takes_the_nearest_ratio_and_the_stored_design_opens(template, speed, ratio):
    design = cadgen.check(template, ratio=None, output_speed_rpm=speed)
    assert design.values["ratio"] == ratio
    assert design.conversions[0].startswith(f"ratio is {ratio}, so the output turns at")
    assert cadgen.check({"mechanism": template, **design.inputs}).values == design.values


@pytest.mark.parametrize("ratio", [21, 24.5, 30, 47, 100, 201])
def test_the_planetarys_teeth_give_the_ratio_asked_and_mesh(ratio):
    design = cadgen.check(PLANETARY, ratio=ratio, output_torque_nm=10)
    fixed, output = design.inputs["fixed_ring_teeth"], design.inputs["output_ring_teeth"]
    assert design.passed and output / (output - fixed) == pytest.approx(ratio, rel=0.01)


@pytest.mark.parametrize("design", ["spherical-roller", "eccentric-planetary"])
def test_without_a_torque_it_is_sized_for_what_the_motor_gives(design):
    sized = cadgen.check(design, output_torque_nm=None, motor_torque_nm=0.6)
    needed = cadgen.analyze(sized).values["overall_input_torque_nm"]
    assert 0.97 * 0.6 <= needed <= 0.6
    assert check_named(sized, "motor_torque").value == pytest.approx(needed, rel=1e-6)


def test_without_a_ratio_it_takes_the_least_with_which_the_motor_is_enough():
    job = {"motor_torque_nm": 3.5, "output_torque_nm": 20, "input_speed_rpm": None}
    design = cadgen.check("spherical-roller", ratio=None, output_speed_rpm=100, **job)
    ratio = design.values["ratio"]
    assert design.values["output_speed_rpm"] == 100 and check_named(design, "motor_torque").status == "pass"
    lower = cadgen.check("spherical-roller", ratio=ratio - 1, output_speed_rpm=100, **job)
    assert check_named(lower, "motor_torque").status == "warn" and lower.passed


def test_a_motor_that_cannot_turn_the_seals_is_said_to_be_too_weak():
    design = cadgen.check("eccentric-planetary", output_torque_nm=None, motor_torque_nm=0.002)
    assert check_named(design, "motor_torque").status == "warn"


def test_the_limits_pass_at_the_designs_own_figures_and_fail_below():
    own = {**cadgen.check("eccentric-planetary").values, **cadgen.analyze("eccentric-planetary").values}
    for key, figure in {"max_diameter_mm": "housing_diameter_mm", "max_backlash_arcmin": "backlash_arcmin"}.items():
        assert cadgen.check("eccentric-planetary", **{key: own[figure]}).passed
        assert not cadgen.check("eccentric-planetary", **{key: 0.99 * own[figure]}).passed
