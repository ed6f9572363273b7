"""Elastic contacts with clearance, against a case worked by hand."""

import numpy as np
import pytest

from cadgen.elements.load_sharing import Springs, share_torque


def test_a_contact_with_a_gap_carries_only_once_the_others_have_yielded():
    ones = np.ones((1, 2))
    springs = Springs(np.array([[0, 0.01]]), 10 * ones, 10 * ones, 1e-4 * ones)
    alone_n = (0.01 / 1e-4) ** 1.5
    assert share_torque(springs, 9 * alone_n, 1).force_n[0] == pytest.approx([0.9 * alone_n, 0])
    first, second = share_torque(springs, 30 * alone_n, 1).force_n[0]
    assert first + second == pytest.approx(3 * alone_n)
    assert 1e-4 * (first ** (2 / 3) - second ** (2 / 3)) == pytest.approx(0.01)
