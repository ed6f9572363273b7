"""Inputs that are mistyped, have two readings, or cannot act."""

import json

import pytest
from sized import check_named, record_of

import cadgen
from cadgen.core.design_file import parse_setting
from cadgen.mechanisms.registry import find_mechanism


def warning(design, name):
    return next((check.message for check in design.checks if check.name == name), "")


@pytest.mark.parametrize(
    ("template", "typed", "meant"),
    [
        ("spherical-roller", "output_torqe_nm", "output_torque_nm"),
        ("spherical-roller", "housing_diameter", "housing_diameter_mm"),
        ("spherical-roller", "housing_diameter_in", "housing_diameter_mm"),
        ("spherical-roller", "OutputTorqueNm", "output_torque_nm"),
        ("spherical-roller", "speed", "input_speed_rpm or output_speed_rpm"),
        (
            "spherical-roller",
            "shaft_diameter_mm",
            "motor_shaft_diameter_mm or input_shaft_diameter_mm or output_shaft_diameter_mm",
        ),
        ("spherical-roller", "safety_factor", None),
        ("spherical-roller", "input_torque_nm", None),
        ("spherical-roller", "output_speed_rpm", None),
        ("spherical-roller", "roller_diameter_mm", None),
        ("spherical-roller", "housing_length_mm", None),
        ("spherical-roller", "rollers", None),
        ("plate-cam", "stroke_deg", None),
        ("plate-cam", "rise_mm", None),
        ("cone-friction", "large_diameter_mm", None),
        ("eccentric-planetary", "sun_teeth", None),
    ],
)
def test_a_suggested_key_is_the_same_quantity(template, typed, meant):
    with pytest.raises(cadgen.InputError) as error:
        cadgen.check(template, **{typed: 1})
    assert str(error.value).partition("Did you mean ")[2] == (f"{meant}?" if meant else "")


@pytest.mark.parametrize(
    ("setting", "warns"),
    [("input_speed_rpm=1.400", True), ("input_speed_rpm=1.4", False), ("amplitude_mm=5.000", False)],
)
def test_a_point_that_may_separate_thousands_warns_with_both_readings(setting, warns, tmp_path):
    key, value = parse_setting(setting)
    file = tmp_path / "design.toml"
    file.write_text(f'mechanism="spherical-roller"\nratio=12\noutput_torque_nm=60\nhousing_diameter_mm=100\n{setting}')
    for design in (cadgen.check(file), cadgen.check("spherical-roller", **{key: value})):
        assert design.passed and design.inputs[key] == value
        assert ("read as 1.4, not as 1400" in warning(design, "ambiguous_number")) == warns


def test_a_comma_on_the_command_line_is_given_both_readings():
    with pytest.raises(cadgen.InputError, match=r"1400 or 1\.4"):
        cadgen.check("spherical-roller", **dict([parse_setting("input_speed_rpm=1,400")]))


def test_a_stroke_on_an_arm_warns_and_the_default_one_does_not():
    design = cadgen.check("plate-cam", follower="oscillating-roller", stroke_mm=10, offset_mm=2)
    check = check_named(design, "unused_input")
    assert design.passed and check.status == "warn"
    assert check.message.endswith("Remove stroke_mm, offset_mm.")
    assert not warning(cadgen.check("plate-cam", follower="oscillating-roller"), "unused_input")


PRINTED = {"process": "fdm", "output_torque_nm": 0.01}
CONFIGURATIONS = [
    ("plate-cam", {}),
    ("plate-cam", {"follower": "flat-faced", "process": "fdm"}),
    ("plate-cam", {"follower": "oscillating-roller", "cam_type": "groove", "return_law": "trapezoid"}),
    ("cone-friction", {"pairing": "metal-metal"}),
]


def figures(template, settings):
    record = record_of(cadgen.check(template, **settings))
    checks = [check for check in record["checks"] if check["name"] != "unused_input"]
    return json.dumps([checks, record["analysis"], template == "cone-friction" or record["values"]])


@pytest.mark.parametrize(("template", "base"), CONFIGURATIONS, ids=str)
def test_an_input_warns_exactly_when_it_changes_nothing(template, base):
    start, before = cadgen.check(template, **base), figures(template, base)
    on_solids_alone = ("stl_tolerance_mm", "press_fit_clearance_mm", "running_clearance_mm")
    for key, allowed in find_mechanism(template).spec_type.inputs().items():
        if allowed.kind is str or key in on_solids_alone:
            continue
        value = 0.9 * ({**start.values, **start.inputs}.get(key) or (allowed.low + 0.1 * allowed.high) / 0.9)
        value = value if allowed.kind is str or value >= allowed.low else 1.1 * allowed.low
        warned = key in warning(cadgen.check(template, **base | {key: value}), "unused_input")
        if key.endswith("_yield_mpa"):  # only the weaker of two parts counts
            value = 5
        assert warned == (figures(template, base | {key: value}) == before), key


@pytest.mark.parametrize(
    ("template", "idle", "acting", "key", "value"),
    [
        ("spherical-roller", PRINTED, {}, "cnc_scallop_mm", 0.01),
        ("spherical-roller", PRINTED, PRINTED | {"coupling_material": "C45"}, "cnc_cutter_diameter_mm", 3),
        ("spherical-three-link", {}, {"rolling_body": "compound"}, "running_clearance_mm", 0.05),
        ("spherical-three-link", {}, {"input_cardan_deg": 0}, "running_clearance_mm", 0.05),
        ("spherical-roller-3k", {}, {"motor_flange": "nema23"}, "motor_drive", "coupler"),
        ("steering-linkage", {}, {"process": "sls"}, "print_bed_mm", 300),
    ],
)
def test_an_input_warns_only_where_it_is_idle(template, idle, acting, key, value):
    assert key in warning(cadgen.check(template, **idle, **{key: value}), "unused_input")
    assert not warning(cadgen.check(template, **acting, **{key: value}), "unused_input")


@pytest.mark.parametrize("template", cadgen.templates())
def test_what_the_process_chose_does_not_warn_once_stored(template):
    design = cadgen.check(template)
    assert not warning(cadgen.check({"mechanism": design.mechanism, **design.inputs}), "unused_input")
