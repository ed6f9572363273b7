"""The center curves, read back from each format."""

import dataclasses
import re

import numpy as np
import pytest
from cadquery import importers
from reference import ball_path, distance_to

import cadgen
from cadgen.mechanisms.reducers.race.cams import center_curve
from cadgen.mechanisms.reducers.race.center_curve import CURVE_KINDS, CenterCurve


def evaluated(expressions, t):
    names = {"sqrt": np.sqrt} | {
        name: lambda degrees, name=name: getattr(np, name)(np.radians(degrees)) for name in ("sin", "cos", "tan")
    }
    for name, formula in (line.split("=") for line in expressions.splitlines()):
        names[name] = t if name == "t" else eval(formula, names)
    return np.column_stack([names["xt"], names["yt"], names["zt"]])


@pytest.fixture(scope="module")
def folder(example_model, tmp_path_factory):
    kinds = [center_curve(kind.replace("-", "_"), CenterCurve(kind, 40, 0.2, 5)) for kind in (*CURVE_KINDS, "cylinder")]
    model = dataclasses.replace(example_model, curves=(*example_model.curves, *kinds))
    return cadgen.build(model, tmp_path_factory.mktemp("curves"), only="curves") / "curves"


def test_the_dat_file_is_as_nx_wants_it(folder):
    lines = (folder / "race.dat").read_text().splitlines()
    assert all(re.fullmatch(r"(-?\d+\.\d+ ){2}-?\d+\.\d+", line) for line in lines)
    assert lines[0] == lines[-1] and 500 <= len(set(lines)) == len(lines) - 1 <= 1000


def test_points_and_step_curve_lie_on_the_balls_path(folder):
    path = ball_path(40, 0.125, 12, 600_000)
    (edge,) = importers.importStep(str(folder / "race.step")).edges().vals()
    assert edge.IsClosed()
    on_edge = [point.toTuple() for point in edge.positions(np.linspace(0, 1, 200))]
    for points in (np.loadtxt(folder / "race.dat"), np.loadtxt(folder / "race.txt"), on_edge):
        assert distance_to(path, points).max() < 0.001


@pytest.mark.parametrize("name", ["race", "boss_path", "great_circle", "sinusoid", "cylinder"])
def test_the_expressions_give_the_points(folder, name):
    points = np.loadtxt(folder / f"{name}.dat")
    found = evaluated((folder / f"{name}.exp").read_text(), np.linspace(0, 1, len(points)))
    assert found == pytest.approx(points, abs=1e-6)


def test_the_csv_file_is_in_centimeters_between_commas_as_fusion_wants_it(folder):
    lines = (folder / "race.csv").read_text().splitlines()
    points_cm = np.array([[float(cell) for cell in line.split(",")] for line in lines])
    assert lines[0] == lines[-1]
    assert distance_to(ball_path(4, 0.125, 12, 600_000), points_cm).max() < 0.0001
