"""The cycle analysis against balances, textbook cases, the published second case and the solids."""

import math

import numpy as np
import pytest
from reference import nutate
from sized import EXAMPLE_RACE, example

import cadgen
from cadgen.elements.calculation import Sheet
from cadgen.elements.contact import Hertz
from cadgen.elements.load_sharing import Springs, share_torque
from cadgen.mechanisms.reducers.spherical_roller.analysis import cycle_of, published_race_forces_n

STEEL_MPA = 210_000 / (2 * (1 - 0.3**2))
DESIGNS = {
    "example": {},
    "published coupling": {"coupling": "published"},
    "low ratio": {"ratio": 5, "output_torque_nm": 30},
    "great circle": {"center_curve": "great-circle", "output_torque_nm": 20},
    "printed": {"process": "fdm", "output_torque_nm": 1, "input_speed_rpm": 300},
}


@pytest.fixture(scope="module", params=DESIGNS)
def cycle(request):
    return cycle_of(example(**DESIGNS[request.param]).dimensions)


def hertz(along, across):
    return Hertz.between(np.array([along]), np.array([across]), STEEL_MPA)


def test_a_ball_on_a_plane():
    contact, radius, force = hertz(0.1, 0.1), 10, 500
    spot = (3 * force * radius / (4 * STEEL_MPA)) ** (1 / 3)
    assert np.ravel(contact.half_axes_mm(force)) == pytest.approx([spot, spot])
    assert contact.stress_mpa(force) == pytest.approx(3 * force / (2 * math.pi * spot**2))
    assert contact.approach_mm(force) == pytest.approx(spot**2 / radius)


@pytest.mark.parametrize(("degrees", "m", "n"), [(30, 2.731, 0.493), (45, 1.926, 0.604), (60, 1.486, 0.717)])
def test_the_ellipse_against_the_classical_table_of_m_and_n(degrees, m, n):
    cosine, force = math.cos(math.radians(degrees)), 1000
    scale = (3 * force / (2 * STEEL_MPA * 0.2)) ** (1 / 3)
    axes = hertz(0.1 * (1 - cosine), 0.1 * (1 + cosine)).half_axes_mm(force)
    assert np.ravel(axes) / scale == pytest.approx([m, n], abs=0.001)


def test_a_contact_with_a_gap_carries_only_once_the_others_have_yielded():
    ones = np.ones((1, 2))
    springs = Springs(np.array([[0, 0.01]]), 10 * ones, 10 * ones, 1e-4 * ones)
    alone_n = (0.01 / 1e-4) ** 1.5
    assert share_torque(springs, 9 * alone_n, 1).force_n[0] == pytest.approx([0.9 * alone_n, 0])
    first, second = share_torque(springs, 30 * alone_n, 1).force_n[0]
    assert first + second == pytest.approx(3 * alone_n)
    assert 1e-4 * (first ** (2 / 3) - second ** (2 / 3)) == pytest.approx(0.01)


def test_the_contact_forces_balance_the_torque_at_every_step(cycle):
    for loaded in (cycle.running.race, cycle.running.output):
        assert -loaded.reaction_nmm @ loaded.mesh.axis == pytest.approx(loaded.torque_nmm, rel=1e-6)


def test_the_power_that_goes_in_comes_out_or_is_lost(cycle):
    """The input torque from the moments on the generator, against the sum of the losses."""
    running, axis = cycle.running, cycle.meshes.generator_axis
    on_generator = (running.race.reaction_nmm + running.output.reaction_nmm).mean(axis=0)
    power_in = -on_generator @ (np.array([0, 0, 1]) - (1 - 1 / running.ratio) * axis)
    power_out = running.output.torque_nmm / running.ratio
    assert power_in == pytest.approx(power_out + running.race.loss_nmm + running.output.loss_nmm, rel=0.01)


def test_without_friction_the_meshes_lose_nothing():
    values = cadgen.analyze(example(race_friction=0)).values
    assert values["race_efficiency"] == values["coupling_efficiency"] == 1
    assert 0.9 < values["overall_efficiency"] < 1


def test_a_rollers_speed_and_acceleration_against_differences():
    meshes, step = cycle_of(example().dimensions).meshes, 1e-3
    before, here, after = (
        nutate([40, 0, 0], 0.125, angle, angle / 12 - angle)
        for angle in (meshes.input_angle_rad + offset for offset in (-step, 0, step))
    )
    for found, expected in (
        (meshes.velocity_mm, (after - before) / (2 * step)),
        (meshes.acceleration_mm, (after - 2 * here + before) / step**2),
    ):
        assert np.linalg.norm(found, axis=1) == pytest.approx(np.linalg.norm(expected, axis=1), abs=1e-4)
    assert meshes.race.contacts.centers[:, 2] == pytest.approx(here[:, 2])


def test_the_published_sharing_rule_gives_the_second_cases_force_at_its_mean_slopes():
    values = example(ratio=6, output_torque_nm=200, **EXAMPLE_RACE).values
    wedges = np.full((1, 6), values["input_slope_rad"] + values["race_slope_rad"])
    assert published_race_forces_n(wedges, 6 * 843, 0.02, 0.05) == pytest.approx(2030, rel=0.002)
    wedges[0, 0] = 0.06
    assert published_race_forces_n(wedges, 6 * 843, 0.02, 0.05)[0] == pytest.approx([0, *[1.2 * 2030] * 5], rel=0.002)


def test_only_a_race_that_crosses_itself_has_contact_on_a_ridge():
    crossing, clean = (cadgen.analyze(example(ratio=ratio, **EXAMPLE_RACE)) for ratio in (12, 6))
    assert crossing.values["race_over_ridge_share"] > 0 == clean.values["race_over_ridge_share"]
    assert any("race the contact runs over a ridge" in caution for caution in crossing.cautions)


def test_clearance_adds_backlash_and_concentrates_the_load():
    tight, loose = (cadgen.analyze(example(race_clearance_mm=clearance)).values for clearance in (0.01, 0.1))
    assert loose["backlash_arcmin"] == pytest.approx(10 * tight["backlash_arcmin"], rel=0.05)
    assert loose["race_peak_force_n"] > tight["race_peak_force_n"]
    assert loose["race_peak_stress_mpa"] > tight["race_peak_stress_mpa"]


def test_mass_and_inertia_against_the_solids(example_model):
    from OCP.BRepGProp import BRepGProp
    from OCP.gp import gp
    from OCP.GProp import GProp_GProps

    pieces = {piece.name: piece for piece in cycle_of(example_model.design.dimensions).pieces}
    for name, part in example_model.parts.items():
        if part.made:
            volume = example_model.quantities[name] * part.solid.Volume()
            assert pieces[name].volume_mm3 == pytest.approx(volume, rel=0.06), name
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(example_model.parts["generator"].solid.wrapped, properties)
    assert pieces["generator"].moments[2] == pytest.approx(properties.MomentOfInertia(gp.OZ_s()), rel=0.03)


@pytest.mark.parametrize("template", cadgen.templates())
def test_every_worked_step_gives_the_figure_that_is_used(template):
    analysis = cadgen.analyze(template)
    assert analysis.calculation and analysis.plots
    assert not [caution for caution in analysis.cautions if "works out to" in caution]
    assert all(finding.key in analysis.values for finding in analysis.findings)


def test_a_step_that_disagrees_with_its_formula_is_reported():
    sheet = Sheet("Loads")
    sheet.given("Torque", "T", 600)
    sheet.step("Force", "F = T/(2 π)", "N", 600 / math.tau)
    assert (sheet.steps[-1].numbers, sheet.disagreements) == ("600/(2 × π)", [])
    sheet.step("Force", "F = T/2", "N", 310)
    assert len(sheet.disagreements) == 1
