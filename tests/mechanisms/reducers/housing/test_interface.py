"""Every reducer takes a housing that it has never heard of, with nothing changed but the choice of layout."""

import pytest
from rigs import failed
from stand import StandLayout

import cadgen
from cadgen.verification.clearance import measure_clearances
from cadgen.verification.drives import measure_drives

OWN_PARTS = {
    "spherical-roller": {"generator", "generator_bearing", "roller", "cam", "driving_half", "driven_half"}
    | {"generator_dowel", "driving_half_screw"},
    "spherical-roller-3k": {"generator", "generator_bearing", "roller", "cam", "output_cam"},
    "spherical-three-link": {"inner_cam", "spacer", "separator_a", "separator_b", "roller", "cam"},
    "sine-ball": {"inner_cam", "spacer", "separator", "roller", "cam"},
    "eccentric-planetary": {"fixed_ring", "output_ring", "carrier_half", "planet_pin", "planet_01", "planet_02"},
}
SETTINGS = {"eccentric-planetary": {"planets": 2}}


@pytest.fixture(autouse=True)
def on_the_stand(monkeypatch):
    monkeypatch.setattr("cadgen.mechanisms.reducers.housing.ShaftsLayout", StandLayout)


@pytest.mark.parametrize("template", OWN_PARTS)
def test_sizing_and_analysis_take_the_housings_answers(template):
    design = cadgen.check(template)
    names, analysis = {check.name for check in design.checks}, cadgen.analyze(design)
    assert "tube_stock" in names and not names & {"output_key", "input_shaft_torsion", "cam_dowels"}
    assert "overall_length_mm" in design.values and not {"flange_side_mm", "washer_radius_mm"} & set(design.values)
    assert set(design.headline) <= set(design.values)
    assert not [caution for caution in analysis.cautions if "works out to" in caution or "cannot be" in caution]
    assert template == "eccentric-planetary" or "crank_bearing_life_h" in analysis.values


@pytest.mark.parametrize("template", OWN_PARTS)
def test_a_model_has_the_mechanisms_own_parts_and_the_housings_and_no_others(template):
    model = cadgen.model(template, force=True, **SETTINGS.get(template, {}))
    assert set(model.parts) == OWN_PARTS[template] | {"crank", "tube", "flange"}
    assert {name for name, part in model.parts.items() if part.made} <= set(model.masses_kg)
    turned = model.poses(90 * model.design.values["ratio"])["flange_1"]
    assert turned[:2, 0] == pytest.approx([0, 1])


def test_the_search_for_a_housing_heeds_its_checks():
    assert "tube_stock" in failed(cadgen.check("spherical-roller", housing_diameter_mm=201))
    assert cadgen.check("spherical-roller", housing_diameter_mm=None).passed


@pytest.mark.thorough
def test_the_two_link_reducer_runs_on_a_one_piece_crank(scene_of):
    scene = scene_of(cadgen.model("spherical-roller"))
    assert failed(measure_drives(scene)) == {}
    assert "no_overlap" not in failed(measure_clearances(scene))
