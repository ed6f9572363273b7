"""The slotted coupling: its fit on the solids, and its loads and losses against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
from rigs import failed, mistimed, only, with_solid
from sized import design_of

import cadgen
from cadgen.core.model import location
from cadgen.geometry.transforms import rotation_z
from cadgen.solids.basic import block, common
from cadgen.verification.drives import measure_drives

COMPACT = "spherical-roller-compact"
UNLOADED = {"output_tilting_moment_nm": 0}


@pytest.fixture(scope="module")
def coupling(compact_model):
    return only(compact_model, "slider", "output_flange")


def test_the_sliders_fit_their_slots_and_have_the_analysiss_backlash(coupling, scene_of):
    result, predicted = measure_drives(scene_of(coupling)), cadgen.analyze(coupling.design).values
    assert not failed(result) and max(result.values["coupling_gouge_um"], result.values["coupling_slack_um"]) < 1
    assert result.values["coupling_backlash_arcmin"] == pytest.approx(predicted["coupling_backlash_arcmin"], rel=0.05)
    assert result.values["coupling_carrying_balls"] == 2


def test_sliders_that_are_too_thin_are_slack(coupling, scene_of):
    half = coupling.design.values["slider_width_mm"] / 2 - 0.02
    thinner = common(coupling.parts["slider"].solid, block((-50, 50), (-half, half), (0, 50)))
    result = measure_drives(scene_of(with_solid(coupling, "slider", thinner)))
    assert set(failed(result)) == {"coupling_slack", "coupling_drives"}
    assert result.values["coupling_slack_um"] == pytest.approx(20, abs=1)


def test_a_slider_that_does_not_rock_or_a_sleeve_that_is_turned_jams(coupling, scene_of):
    assert "coupling_gouge" in failed(measure_drives(scene_of(mistimed(coupling, "slider_3", np.zeros_like))))
    turned = coupling.parts["output_flange"].solid.moved(location(rotation_z(0.001)))
    assert "coupling_gouge" in failed(measure_drives(scene_of(with_solid(coupling, "output_flange", turned))))


def test_a_slot_is_as_much_wider_than_its_slider_as_a_roller_strays():
    """Seen from the output, a point of the generator's plane strays by R (1 - cos Θ)/2 each way."""
    design = design_of(COMPACT)
    values, reach = design.values, design.dimensions.slots.slider.outer_mm
    strays = reach * (1 - math.cos(values["tilt_rad"])) / 2
    play = (values["slot_width_mm"] - values["slider_width_mm"]) / 2
    assert play == pytest.approx(strays + values["race_clearance_mm"], abs=0.002)


def test_the_loss_is_that_of_two_sliders_halfway_along_their_stroke():
    design = design_of(COMPACT, **UNLOADED)
    values, lever = design.values, design.dimensions.slots.lever_mm
    speed = 11 / 12 * math.sin(values["tilt_rad"]) * math.sqrt(0.5)  # of a point at 1 mm, per radian of the input
    loss_nmm = 0.05 * 60_000 / lever * speed * (lever + values["shank_diameter_mm"] / 2)
    assert design.rating.cycle.running().losses_nmm["coupling"] == pytest.approx(loss_nmm, rel=0.06)


def test_it_loses_less_than_bosses_do_and_has_no_side_force():
    settings = {"sizing": "rated", "duty_cycle": 0.15, "housing_diameter_mm": 132, "amplitude_mm": 5}
    slotted, crowned = (
        design_of("spherical-roller", coupling=name, **settings).rating.cycle.running()
        for name in ("slotted", "crowned")
    )
    assert slotted.losses_nmm["coupling"] < 0.65 * crowned.losses_nmm["coupling"]
    assert slotted.shafts.side_force_n < 0.25 * crowned.shafts.side_force_n


def test_a_roller_tips_as_a_pin_on_a_bed_of_springs_does():
    """The sway and the rings' own parts together, against a pin on 400 springs, pushed at the ball and the slider."""
    cycle = design_of(COMPACT).rating.cycle
    seated, overhangs = cycle.seated_mm, np.array([cycle.overhang_mm, cycle.slider_overhang_mm])
    springs = np.column_stack([np.ones(400), -(np.arange(400) + 0.5) * seated / 400])
    loaded = np.column_stack([np.ones(2), overhangs])
    rate = cycle.meshes.race.modulus_mpa * seated / 400
    expected = loaded @ np.linalg.inv(rate * springs.T @ springs) @ loaded.T
    found = [[cycle.tipping_mm_per_n(one, other) for other in overhangs] for one in overhangs]
    assert found == pytest.approx(expected, rel=1e-3)
    assert np.abs(cycle.drivetrain.rings[1].sway).max() == pytest.approx(expected[0, 1] / expected[0, 0], rel=0.01)


def test_the_sway_brings_the_races_load_onto_the_rollers_that_drive_the_slots():
    cycle = design_of(COMPACT, **UNLOADED).rating.cycle

    def on_driving_rollers(drivetrain):
        race, slots = (
            each.record(each.force_n).reshape(2, -1).sum(axis=0) for each in cycle.run(drivetrain, 60_000).rings
        )
        return race[slots > 0.5 * slots.max()].sum() / race.sum()

    stiff = replace(cycle.drivetrain, sway_mm_per_n=lambda torque_nmm: 1e-9)
    assert on_driving_rollers(cycle.drivetrain) > 1.2 * on_driving_rollers(stiff)
