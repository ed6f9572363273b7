"""Hertz stress against the textbook cases."""

import math

import numpy as np
import pytest
from scipy.special import ellipe, ellipk

from cadgen.catalog.materials import Material
from cadgen.elements import contact
from cadgen.elements.contact import Hertz

STEEL = Material("steel", "metal", 550, 210_000, 0.3)
BRONZE = Material("bronze", "metal", 150, 95_000, 0.34)


def test_elastic_factor_of_steel():
    assert contact.elastic_factor(STEEL, STEEL) == pytest.approx(863.6, rel=1e-4)


@pytest.mark.parametrize("other", [STEEL, BRONZE])
@pytest.mark.parametrize("other_radius", [math.inf, 8, -6], ids=["flat", "ball", "cup"])
def test_ball_on_a_sphere(other, other_radius):
    force, radius = 100, 1 / (1 / 5 + 1 / other_radius)
    modulus = 1 / sum((1 - body.poisson_ratio**2) / body.modulus_mpa for body in (STEEL, other))
    patch_radius = (3 * force * radius / (4 * modulus)) ** (1 / 3)
    stress = contact.contact_stress_mpa(
        force, 2 / radius, contact.shape_factor(0), contact.elastic_factor(STEEL, other)
    )
    assert stress == pytest.approx(1.5 * force / (math.pi * patch_radius**2))


@pytest.mark.parametrize(
    ("degrees", "m", "n"), [(30, 2.731, 0.493), (45, 1.926, 0.604), (60, 1.486, 0.717), (90, 1, 1)]
)
def test_tabulated_ellipses(degrees, m, n):
    """The coefficients of the semi-axes in Timoshenko and Goodier's Theory of Elasticity."""
    assert contact.shape_factor(math.cos(math.radians(degrees))) == pytest.approx(1 / (m * n), rel=0.002)


@pytest.mark.parametrize("elongation", [1.01, 1.5, 4, 30, 400])
def test_shape_factor_inverts_the_elliptic_integrals(elongation):
    first, second = ellipk(1 - elongation**-2), ellipe(1 - elongation**-2)
    ratio = ((elongation**2 + 1) * second - 2 * first) / ((elongation**2 - 1) * second)
    major, minor = (2 * elongation**2 * second / math.pi) ** (1 / 3), (2 * second / (math.pi * elongation)) ** (1 / 3)
    assert contact.shape_factor(ratio) == pytest.approx(1 / (major * minor), rel=1e-6)


def test_a_groove_as_hollow_along_as_across_is_a_cup():
    assert contact.ball_in_groove(5, 1, 6) == pytest.approx((2 / 5 - 2 / 6, 0))


STEEL_MPA = 210_000 / (2 * (1 - 0.3**2))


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
