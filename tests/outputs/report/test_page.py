"""What report.html says, read without a browser."""

import base64
import csv
import dataclasses
import re
import sys
from html import unescape

import numpy as np
import pytest
from matplotlib.figure import Figure
from report_toys import made_up_analysis, page_of
from sized import replace_mechanism
from toy import toy_model

import cadgen
from cadgen.core.check import Rule
from cadgen.core.design import Plot
from cadgen.core.units import label_and_unit
from cadgen.outputs.report.page import three_js
from cadgen.outputs.report.plots import plot_figure
from cadgen.outputs.report.sections import verdict


def section(page, key):
    return re.search(f'<section id="{key}">(.*?)</section>', page, re.S)[1]


def text_of(html):
    return unescape(re.sub("<[^>]*>", "", html)).replace("\u00a0", " ")


def rows_of(html):
    rows = [[text_of(cell) for cell in re.findall("<td>(.*?)</td>", row)] for row in html.split("<tr")]
    return [row for row in rows if row]


def curve_of(plot):
    """The first curve's runs of points."""
    path = re.search(r'<path d="([^"]*)" stroke=', plot_figure(plot))[1]
    return [np.array(run.removesuffix("h0").split(), float).reshape(-1, 2) for run in path.split("M")[1:]]


@pytest.fixture(scope="module")
def page(example_folder):
    return (example_folder / "report.html").read_text(encoding="utf-8")


def test_is_under_ten_megabytes(example_folder, printed_folder):
    assert all((folder / "report.html").stat().st_size < 10e6 for folder in (example_folder, printed_folder))


def test_verdict_and_main_figures_come_first(page, example_model):
    top = text_of(page[page.index("<body>") : page.index("<nav>")])
    assert f"Passes {len(example_model.design.checks)} checks" in top
    assert "Housing diameter100 mm" in top


def test_holds_the_race_picture_and_the_drawing(page, example_folder):
    embedded = re.search('base64,([^"]*)', section(page, "race"))[1]
    assert base64.b64decode(embedded) == (example_folder / "race-check.png").read_bytes()
    assert "<svg" in section(page, "drawing")


def test_lists_every_check_part_and_step(page, example_model, example_folder):
    names = re.findall("<code>(.*?)</code>", section(page, "checks"))
    assert sorted(names) == sorted(check.name for check in example_model.design.checks)
    with (example_folder / "bom.csv").open(encoding="utf-8-sig", newline="") as file:
        assert rows_of(section(page, "parts")) == list(csv.reader(file))[1:]
    steps = re.findall("<li>(.*?)</li>", section(page, "assembly"))
    assert list(map(unescape, steps)) == [step.text for step in example_model.steps]


def test_margins_and_a_failing_verdict():
    checks = (
        Rule("wall", "The wall", "mm", "at least", "fit", "Widen it")(3, 2),
        Rule("gap", "The gap", "mm", "at least", "fit", "Open it")(0.5, 0),
        Rule("stress", "The stress", "MPa", "at most", "load", "Lower the torque")(500, 400),
    )
    toy = toy_model()
    page = page_of(dataclasses.replace(toy, design=dataclasses.replace(toy.design, rule_checks=checks, rating=None)))
    assert "Fails 1 of 3 checks." in page
    assert rows_of(section(page, "checks")) == [
        ["fail", "The stress stressLower the torque.", "500 MPa", "≤ 400 MPa", "−100 MPa", "−25 %"],
        ["pass", "The wall wall", "3 mm", "≥ 2 mm", "1 mm", "50 %"],
        ["pass", "The gap gap", "0.5 mm", "≥ 0 mm", "0.5 mm", ""],
    ]


def test_verdict_gives_a_shared_remedy_once():
    wall = Rule("wall", "The wall", "mm", "at least", "fit", "Widen it")
    rib, rim = (dataclasses.replace(wall, subject=f"The {name}") for name in ("rib", "rim"))
    checks = dataclasses.replace(rim, kind="advice")(1, 4), wall(1, 2), rib(1, 3)
    design = dataclasses.replace(toy_model().design, rule_checks=checks, rating=None)
    assert re.findall("<(?:li|p)>(.*?)</(?:li|p)>", verdict(design)) == [
        "The wall is 1 mm; it must be at least 2 mm.",
        "The rib is 1 mm; it must be at least 3 mm.",
        "<b>For these 2: </b>Widen it.",
        "The rim is 1 mm; it should be at least 4 mm. Widen it.",
    ]


def test_shows_the_analysis():
    page = page_of(toy_model(), made_up_analysis())
    assert rows_of(section(page, "analysis"))[0] == ["Backlash", "3.142 arcmin", "remark plain"]
    assert "caution plain" in section(page, "analysis")
    assert rows_of(section(page, "calculation")) == [["Roller force", "N = T/R", "60000/40", "1500 N"]]
    assert all(f"{word} plain" in section(page, "plots") for word in ("title", "load", "curve", "caption"))


def test_leaves_out_what_is_empty():
    toy = toy_model()
    page = page_of(dataclasses.replace(toy, design=dataclasses.replace(toy.design, adjustments=())))
    expected = ["model", "checks", "inputs", "parts", "assembly"]
    assert re.findall('<section id="(.*?)"', page) == re.findall('<a href="#(.*?)"', page) == expected


@pytest.mark.parametrize("has_race", [True, False])
def test_race_picture_is_drawn_once_or_not_at_all(has_race, monkeypatch, tmp_path):
    drawn = []

    def draw(design):
        drawn.append(design.name)
        return Figure(figsize=(1, 1))

    replace_mechanism(monkeypatch, draw_race=draw if has_race else None)
    cadgen.build(toy_model(), tmp_path, only="race,report")
    assert drawn == ["toy"] * has_race
    assert (tmp_path / "race-check.png").exists() == has_race
    assert ('<section id="race">' in (tmp_path / "report.html").read_text(encoding="utf-8")) == has_race


def test_missing_three_js_is_a_build_error(monkeypatch, tmp_path):
    assert "SPDX-License-Identifier: MIT" in three_js()
    monkeypatch.setitem(sys.modules, "jupyter_threejs_sage", None)
    with pytest.raises(cadgen.BuildError, match="pip install jupyter-threejs-sage"):
        cadgen.build(toy_model(), tmp_path / "built", only="report")
    assert not (tmp_path / "built").exists()


def test_plot_is_to_scale_and_leaves_gaps():
    first, second = curve_of(Plot("", "", "", np.arange(5.0), {"y": np.array([0, 1, np.nan, 3, 6])}))
    points = np.vstack([first, second])
    assert (points - points[0]) / (points[-1] - points[0]) == pytest.approx(
        np.array([[0, 0], [1 / 4, 1 / 6], [3 / 4, 3 / 6], [1, 1]]), abs=1e-3
    )
    assert points[-1, 1] < points[0, 1]  # more is higher


def test_long_plot_is_thinned_and_keeps_its_peak():
    y = np.zeros(50_000)
    y[31_234] = 1
    (points,) = curve_of(Plot("", "", "", np.arange(50_000.0), {"y": y}))
    assert len(points) < 1500
    assert np.ptp(points[:, 1]) > 200


@pytest.mark.parametrize("value", [0, -7.5, 1e9, np.nan])
def test_level_or_empty_curve_is_still_drawn(value):
    figure = plot_figure(Plot("", "", "", np.arange(3.0), {"y": np.full(3, value)}))
    assert figure.count('class="y"') >= 3
    assert "nan" not in figure


def test_keys_become_labels_with_units():
    assert label_and_unit("input_torque_nm") == ("Input torque", "N·m")
    assert label_and_unit("curvature_sum_per_mm") == ("Curvature sum", "1/mm")
    assert label_and_unit("ratio") == ("Ratio", "")
