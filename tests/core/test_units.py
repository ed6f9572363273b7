"""Numbers typed with a unit, against SciPy's constants."""

import math

import pytest
from scipy import constants as si

import cadgen
from cadgen.core.spec import Input
from cadgen.core.units import converted, label_and_unit
from cadgen.mechanisms.registry import MECHANISMS, find_mechanism

LBF_FT, OZ_IN = si.lbf * si.foot, si.lbf / 16 * si.inch


@pytest.mark.parametrize(
    ("key", "spellings", "expected"),
    [
        ("torque_nm", "44 lbf ft|44 ft-lb|44 lb·ft|44 FT LBS|44lbf*ft|44 lbf.ft", 44 * LBF_FT),
        ("torque_nm", "60 N·m|60 Nm|60N m|60 N⋅m|60 N-m|6e4 mNm|60000 N mm|6000 Ncm|.06 kNm|60\u00a0N\u202fm", 60),
        ("torque_nm", "12 kg cm|12 kgf·cm|12kg-cm|12000 gf cm|0.12 kgm", 12 * si.kgf * si.centi),
        ("torque_nm", "83 oz in|83 oz-in|83 in-ozf", 83 * OZ_IN),
        ("size_mm", '4 in|4"|4″|4 inches|10.16 cm|4000 thou|1/3 ft', 4000 * si.inch),
        ("size_mm", "1 1/2 in|1-1/2in|3/2 in|38100 µm|38100 μm", 38.1),
        ("offset_mm", "-1 in|−25.4 mm", -25.4),
        ("power_kw", "1 hp|1 HP", si.hp / 1000),
        ("power_kw", "750 W|0.75kW", 0.75),
        ("power_kw", "1 PS|1 CV", 0.73549875),
        ("speed_rpm", "1400 rpm|1400 1/min|1400/min|1400 min⁻¹|1400 min-1|1400 r/min|1400 U/min", 1400),
        ("speed_rpm", "10 rad/s", 600 / math.tau),
        ("force_n", "10 lbf|10 lb", 10 * si.lbf),
        ("mass_kg", "10 lb", 10 * si.pound),
        ("yield_mpa", "80 ksi|80000 psi", 80 * si.psi / 1000),
        ("yield_mpa", "550 N/mm²|550 N/mm^2|0.55 GPa", 550),
        ("rise_deg", "1 rad", math.degrees(1)),
        ("backlash_arcmin", "0.25°|0.25 deg|15′|15'|900 arcsec", 15),
        ("life_h", "2 years", 2 * si.Julian_year / si.hour),
        ("temperature_c", "104 °F|104F|313.15 K|40 ℃", si.convert_temperature(104, "F", "C")),
        ("feed_mm_per_min", "10 ipm|10 in/min", 254),
        ("load_n_per_mm", "100 lbf/in", 100 * si.lbf / 25.4),
        ("ratio", "30:1|30 : 1", 30),
        ("duty_cycle", "25 %|25%", 0.25),
    ],
)
def test_each_spelling_converts(key, spellings, expected):
    for typed in spellings.split("|"):
        assert converted(key, typed) == pytest.approx(expected, rel=1e-9), typed


@pytest.mark.parametrize(
    ("key", "typed", "message"),
    [
        ("torque_nm", "4 in", "torque_nm takes a torque, as in .*'4 in', which is a length"),
        ("torque_nm", "60 N", "which is a force"),
        ("torque_nm", "1 hp", "which is a power"),
        ("torque_nm", "12 kg/cm", "takes a torque"),
        ("torque_nm", "2 MN m", "takes a torque"),
        ("size_mm", "60 Nm", "takes a length.*which is a torque"),
        ("size_mm", "4 furlongs", "takes a length, as in mm"),
        ("size_mm", "2 ft 3 in", "takes a length"),
        ("speed_rpm", "50 Hz", "takes a speed of rotation"),
        ("ratio", "12 mm", "ratio is a plain number"),
        ("ratio", "1:30", "ratio is a plain number"),
        ("size_mm", "1,5 in", "Write 1.5"),
        ("speed_rpm", "1,400 rpm", "can mean 1400 or 1.4"),
        ("speed_rpm", "1 400 rpm", "Write 1400"),
        ("size_mm", "40 ft", "from 0 to 5000; got '40 ft', which is 1.219e\\+04"),
        ("size_mm", "1e999 in", "must be from"),
        ("size_mm", "1/0 in", "size_mm"),
        ("size_mm", "1/2", "plain number"),
        ("size_mm", "in", "plain number"),
        ("size_mm", "1" * 500 + " in", "plain number"),
    ],
    ids=lambda text: text[:20],
)
def test_a_wrong_unit_or_number_is_refused(key, typed, message):
    with pytest.raises(cadgen.InputError, match=message):
        Input("", float, 0, 5000).accept(key, typed)


@pytest.mark.parametrize("name", MECHANISMS)
def test_every_key_takes_its_own_unit(name):
    units = {key: label_and_unit(key)[1] for key in find_mechanism(name).spec_type.inputs()}
    assert {converted(key, f"3 {unit}") for key, unit in units.items() if unit not in ("", "1/h")} == {3}


def test_a_file_with_units_gives_the_design_of_the_numbers_and_says_how_it_was_read(tmp_path):
    lines = (
        'mechanism = "spherical-roller"',
        "ratio = 12",
        'output_torque_nm = "4 daN m"',
        'housing_diameter_mm = "4 in"',
    )
    (tmp_path / "inch.toml").write_text("\n".join(lines))
    design = cadgen.check(tmp_path / "inch.toml")
    plain = cadgen.check({"mechanism": "spherical-roller"}, ratio=12, output_torque_nm=40, housing_diameter_mm=101.6)
    assert (design.inputs, design.values, design.given) == (plain.inputs, plain.values, plain.given)
    assert design.conversions == ("output_torque_nm: 4 daN m is 40 N·m.", "housing_diameter_mm: 4 in is 101.6 mm.")
    assert plain.conversions == ()


def test_a_point_that_may_group_thousands_warns_with_a_unit_too():
    design = cadgen.check("steering-linkage", life_h="1.400 h")
    assert any("1.400 is read as 1.4, not as 1400" in check.message for check in design.checks)
