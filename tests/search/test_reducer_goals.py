"""The goals `efficiency` and `density`, on every reducer. Only the planetary is quick to search."""

import math

import pytest
from sized import design_of

import cadgen
from cadgen.cli.main import main
from cadgen.core.units import label_and_unit

PLANETARY = "eccentric-planetary"
WITH_BALLS = ("spherical-roller", "spherical-roller-3k", "spherical-three-link", "sine-ball")
DENSITY = "torque_density_nm_per_l"
RATED = {"sizing": "rated", "duty_cycle": 0.15, "housing_diameter_mm": None}


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def volume_l(design):
    return math.pi * (design.values["housing_diameter_mm"] / 200) ** 2 * design.values["overall_length_mm"] / 100


def overall_efficiency(design):
    return cadgen.analyze(design).values["overall_efficiency"]


@pytest.mark.parametrize("settings", [{}, RATED], ids=["published", "rated"])
@pytest.mark.parametrize(
    "template",
    [
        PLANETARY,
        pytest.param(WITH_BALLS[0], marks=pytest.mark.thorough),
        *(pytest.param(name, marks=pytest.mark.slow) for name in WITH_BALLS[1:]),
    ],
)
def test_the_efficiency_goal_never_lowers_the_analysiss_overall_figure(template, settings):
    optimum = cadgen.optimize(template, goal="efficiency", **settings)
    assert optimum.before.passed and optimum.after.passed
    assert overall_efficiency(cadgen.check(optimum.file)) >= overall_efficiency(optimum.before)


@pytest.mark.parametrize("template", [PLANETARY, *WITH_BALLS])
def test_the_search_reads_the_overall_efficiency_that_the_analysis_gives(template):
    design = design_of(template)
    assert design.rating.search_values()["overall_efficiency"] == pytest.approx(overall_efficiency(design))


@pytest.mark.parametrize("template", [PLANETARY, *WITH_BALLS])
def test_torque_density_is_over_the_cylinder_that_holds_the_reducer(template):
    design = design_of(template)
    assert design.values[DENSITY] == pytest.approx(design.inputs["output_torque_nm"] / volume_l(design))
    assert DENSITY in design.headline


def test_the_report_knows_its_unit():
    assert label_and_unit(DENSITY) == ("Torque density", "N·m/L")


@pytest.mark.parametrize(
    ("template", "settings"),
    [
        pytest.param(PLANETARY, RATED | {"module_mm": None}, marks=pytest.mark.thorough),
        pytest.param("spherical-roller", RATED, marks=pytest.mark.slow),
    ],
)
def test_the_density_goal_shrinks_a_rated_design_and_holds_its_duty(template, settings):
    optimum = cadgen.optimize(template, goal="density", **settings)
    before, after = optimum.before, cadgen.check(optimum.file)
    assert before.passed and after.passed
    assert volume_l(after) < 0.97 * volume_l(before)
    assert after.values["ratio"] == before.values["ratio"]
    assert after.inputs["output_torque_nm"] == before.inputs["output_torque_nm"]


def test_length_counts_for_density_and_not_for_size():
    densest, smallest = (cadgen.optimize(PLANETARY, goal=goal).after for goal in ("density", "size"))
    assert densest.values["overall_length_mm"] < smallest.values["overall_length_mm"]
    assert volume_l(densest) < volume_l(smallest)


@pytest.mark.parametrize("goal", ["density", "size"])
def test_the_comparison_shows_the_density(capsys, goal):
    assert main(["optimize", PLANETARY, "--goal", goal, "-o", "best.toml"]) == 0
    shown = [line.split() for line in capsys.readouterr().out.splitlines()]
    (row,) = (line[1:] for line in shown if line[:1] == [DENSITY])
    expected = [design.values[DENSITY] for design in (design_of(PLANETARY), cadgen.check("best.toml"))]
    assert [float(cell) for cell in row] == pytest.approx(expected, rel=1e-3)
