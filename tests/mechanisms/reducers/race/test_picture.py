"""What the self-intersection picture says and draws."""

import io
import math
import re

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.text import Text
from sized import EXAMPLE_RACE, example

from cadgen.mechanisms.reducers.race.center_curve import CenterCurve
from cadgen.mechanisms.reducers.race.picture import race_picture
from cadgen.plots.sheet import METAL, RED

pytestmark = pytest.mark.filterwarnings("error")


def picture(kind="nutation", radius=40, amplitude=5, periods=11, ball=5, clearance=0.01, bore=77, name="example"):
    return race_picture(name, CenterCurve(kind, radius, amplitude / radius, periods), ball, clearance, bore)


def words(figure):
    return " ".join(" ".join(text.get_text().split()) for text in figure.findobj(Text))


def pixels(figure):
    content = io.BytesIO()
    figure.savefig(content, format="rgba")
    width, height = figure.canvas.get_width_height()
    return np.frombuffer(content.getvalue(), np.uint8).reshape(height, width, 4)[::-1, :, :3]


def has_color(image, color):
    return (image == np.round(255 * np.array(to_rgb(color)))).all(axis=-1)


@pytest.fixture(scope="module")
def crossing_picture():
    return picture()


def test_a_crossing_race_is_named_and_measured(crossing_picture):
    said = words(crossing_picture)
    for phrase in ("The race crosses itself", "81 %", "66 %", "62 %", "32 %", "least 2.17 mm", "the ridge", "cut away"):
        assert phrase in said


def test_the_cures_work_as_printed(crossing_picture):
    ball, amplitude = (
        float(t.get_text()[:-3]) for t in crossing_picture.texts if re.fullmatch(r"\S+ mm", t.get_text())
    )
    for key, limit in (("roller_radius_mm", ball), ("amplitude_mm", amplitude)):
        assert not example(**{**EXAMPLE_RACE, key: limit}).values["race_self_intersects"]
        assert example(**{**EXAMPLE_RACE, key: limit + 0.01}).values["race_self_intersects"]


def test_metal_is_drawn_below_the_ridge_and_not_above_it(crossing_picture):
    curve, close_up = CenterCurve("nutation", 40, 0.125, 11), crossing_picture.axes[1]
    latitude, longitude = np.linspace(-0.1, 0.1, 401), -curve.quarter_period_rad
    plan = np.cos(latitude) * np.exp(1j * longitude)
    meridian = math.hypot(40, 5.01) * np.c_[plan.real, plan.imag, np.sin(latitude)]
    distance = np.linalg.norm(meridian[:, None] - curve.points(np.linspace(-0.5, 0.2, 500)), axis=-1).min(axis=1)
    ridge = 40 * latitude[distance > 5.01].max()
    metal = has_color(pixels(crossing_picture), METAL)
    places = close_up.transData.transform([(40 * longitude, ridge + offset) for offset in (-0.4, 0.4)]).astype(int)
    assert [metal[y, x] for x, y in places] == [True, False]


def test_a_clean_race_shows_no_red(crossing_picture):
    clean = picture("great-circle", periods=5, clearance=0.13)
    assert "The race does not cross itself" in words(clean)
    assert "ridge that is left" not in words(clean)
    assert not has_color(pixels(clean), RED).any()
    assert has_color(pixels(crossing_picture), RED).any()


@pytest.mark.parametrize(
    ("race", "phrase"),
    [
        ({"kind": "great-circle", "periods": 1}, "any"),
        ({"kind": "sinusoid", "periods": 59, "amplitude": 0.1, "ball": 20}, "nowhere do both flanks hold"),
        ({"radius": 5, "amplitude": 4, "periods": 3, "ball": 2.5, "clearance": 2, "bore": 480}, "no contact at all"),
        ({"amplitude": 80 * math.atan(23**-0.5)}, "crosses itself"),  # the path comes to a cusp
        ({"ball": 2.165}, "too slight to see"),
    ],
)
def test_absurd_races_are_drawn(race, phrase):
    figure = picture(**race)
    figure.savefig(io.BytesIO(), format="svg")
    assert phrase in words(figure)
    assert not re.search(r"\b(nan|inf)\b", words(figure))


def test_a_name_stays_text():
    figure = picture(name="$\\frac$ редуктор 歯車 " + "x" * 200)
    figure.draw_without_rendering()
    assert figure.texts[0].get_text().startswith("$\\frac$ редуктор")
    assert all(text.get_window_extent().x1 < figure.bbox.x1 for text in figure.texts)
