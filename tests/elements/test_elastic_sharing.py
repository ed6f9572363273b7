"""Contacts between bodies that yield on their supports, against the least of their energy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from cadgen.elements.elastic_sharing import ContactSet, settle

PINS, RADIUS_MM, GAP_MM, HERTZ_MM, LINEAR_MM_PER_N, TORQUE_NMM = 12, 30, 0.01, 1e-4, 3e-6, 60_000
ANGLES = 0.1 + np.arange(PINS) * 2 * np.pi / PINS
# Pins in holes, which all push along y. The disc shifts along x and y, and turns.
CLOSING = np.column_stack([np.zeros(PINS), np.ones(PINS), RADIUS_MM * np.cos(ANGLES)])
CONTACTS = ContactSet(*(np.full((1, PINS), each) for each in (GAP_MM, HERTZ_MM, LINEAR_MM_PER_N)), *[CLOSING[None]] * 2)


def settled(soft_mm_per_n, contacts=CONTACTS):
    compliance = np.diag([soft_mm_per_n, soft_mm_per_n, 0])
    return settle(contacts, compliance, np.array([[0.0, 0, 1]]), np.array([[0.0, 0, TORQUE_NMM]]), np.array([[0.002]]))


def by_least_energy(soft_mm_per_n, gaps_mm):
    """Of the complementary energy, among the forces in kN that balance the torque."""

    def energy(kn):
        force = 1000 * np.abs(kn)
        in_contacts = gaps_mm * force + 0.6 * HERTZ_MM * force ** (5 / 3) + LINEAR_MM_PER_N * force**2 / 2
        return in_contacts.sum() + soft_mm_per_n * force.sum() ** 2 / 2

    balance = {"type": "eq", "fun": lambda kn: kn @ CLOSING[:, 2] - TORQUE_NMM / 1000}
    found = minimize(energy, np.ones(PINS), method="SLSQP", bounds=[(0, None)] * PINS, constraints=balance, tol=1e-13)
    return 1000 * found.x


@pytest.mark.parametrize("soft_mm_per_n", [0, 1e-5, 1e-4])
def test_the_forces_are_those_of_the_least_energy(soft_mm_per_n):
    assert settled(soft_mm_per_n).force_n[0] == pytest.approx(by_least_energy(soft_mm_per_n, GAP_MM), abs=1)


def test_a_soft_support_leaves_the_load_to_fewer_pins():
    rigid, soft = settled(0).force_n, settled(1e-4).force_n
    assert (soft > 0).sum() < (rigid > 0).sum() and soft.max() > 1.3 * rigid.max()


def test_each_proud_pin_has_the_force_that_it_has_when_it_alone_is_proud():
    error_mm, state = 0.012, settled(1e-5)
    alone = [by_least_energy(1e-5, GAP_MM - error_mm * np.eye(PINS)[pin])[pin] for pin in range(PINS)]
    assert state.proud_force_n(np.full((1, PINS), error_mm))[0] == pytest.approx(alone, abs=2)
    assert max(alone) > 1.3 * state.force_n.max()


def test_proud_pins_have_the_same_forces_when_they_are_solved_a_few_at_a_time(monkeypatch):
    state, error_mm = settled(1e-5), np.full((1, PINS), 0.012)
    at_once = state.proud_force_n(error_mm)
    monkeypatch.setattr("cadgen.elements.elastic_sharing._AT_ONCE", 50)
    assert state.proud_force_n(error_mm) == pytest.approx(at_once, rel=1e-9)


def test_a_proud_pin_that_does_not_settle_is_given_too_much_force_and_not_too_little(monkeypatch):
    state, error_mm = settled(1e-5), np.full((1, PINS), 0.012)
    true_n = state.proud_force_n(error_mm)
    monkeypatch.setattr("cadgen.elements.elastic_sharing._MOST_STEPS", 1)
    unsettled_n = state.proud_force_n(error_mm)
    assert (unsettled_n >= true_n).all() and unsettled_n.max() > 1.1 * true_n.max()


def test_a_pin_that_sways_by_itself_carries_as_one_that_is_so_much_softer():
    closing = np.hstack([CLOSING, np.eye(PINS)])[None]
    stiff = replace(CONTACTS, linear_mm_per_n=0 * CONTACTS.gap_mm, closing=closing, push=closing)
    compliance, turn = np.diag([1e-5, 1e-5, 0, *[LINEAR_MM_PER_N] * PINS]), np.eye(3 + PINS)[2:3]
    swaying = settle(stiff, compliance, turn, TORQUE_NMM * turn, np.array([[0.002]]), lone=PINS)
    assert not swaying.stalled.any()
    assert swaying.force_n[0] == pytest.approx(by_least_energy(1e-5, GAP_MM), abs=1)


def test_the_compliance_is_the_slope_of_the_turn():
    state, turns = settled(1e-5), np.array([[0.0, 0, 1]])
    more = settle(CONTACTS, np.diag([1e-5, 1e-5, 0]), turns, np.array([[0.0, 0, TORQUE_NMM + 50]]), state)
    assert (more.turns_rad - state.turns_rad)[0, 0] / 50 == pytest.approx(state.compliance[0, 2, 2], rel=0.01)


def test_contacts_that_friction_turns_against_the_load_stall():
    assert not settled(1e-5).stalled.any()
    assert settled(1e-5, replace(CONTACTS, push=CONTACTS.push * (1, 1, -0.1) * (CLOSING[:, 2:] > 0))).stalled.all()
