"""How elastic contacts with clearance share a torque on a rigid body that can only turn about one axis."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cadgen.geometry.transforms import Array

_BALANCED = 1e-9  # of the torque


@dataclass(frozen=True, eq=False)
class Springs:
    """Arrays of shape (positions, contacts). Under a force N a contact yields by hertz × N^(2/3) + linear × N."""

    gap_mm: Array
    lever_mm: Array  # how fast the gap closes, per radian
    arm_mm: Array  # the torque of 1 N: the lever, less what friction takes
    hertz_mm: Array
    linear_mm_per_n: Array | float = 0.0


@dataclass(frozen=True, eq=False)
class Sharing:
    force_n: Array  # (positions, contacts); the rest are by position
    turn_rad: Array  # from the middle of the clearance
    stiffness_nmm_per_rad: Array  # the tangent, without friction
    stalled: NDArray[np.bool_]  # nothing drives, or friction locks it: the forces there leave friction out


def free_turn_rad(gap_mm: Array, lever_mm: Array, furthest_rad: float) -> Array:
    """How far the body turns before the first contact closes, for each position."""
    return np.asarray(np.minimum(_closing_rad(gap_mm, lever_mm).min(axis=-1), furthest_rad))


def share_torque(springs: Springs, torque_nmm: float, furthest_rad: float) -> Sharing:
    """Find the turn that balances the torque. A contact that closes only beyond `furthest_rad` never carries."""
    usable = _closing_rad(springs.gap_mm, springs.lever_mm) < furthest_rad
    lever = np.where(usable, springs.lever_mm, 0)
    force, rate, turn, balanced = _balance(springs, lever, np.where(usable, springs.arm_mm, 0), torque_nmm)
    if not balanced.all():
        arm = np.where(balanced[:, None] & usable, springs.arm_mm, lever)
        force, rate, turn, _ = _balance(springs, lever, arm, torque_nmm)
    return Sharing(force, np.where(usable.any(axis=-1), turn, furthest_rad), (rate * lever**2).sum(axis=-1), ~balanced)


def _closing_rad(gap_mm: Array, lever_mm: Array) -> Array:
    return np.where(lever_mm > 1e-6, gap_mm / np.maximum(lever_mm, 1e-6), np.inf)


def _balance(
    springs: Springs, lever_mm: Array, arm_mm: Array, torque_nmm: float
) -> tuple[Array, Array, Array, NDArray[np.bool_]]:
    """Newton's method, down from the least turn at which one contact would carry the torque alone."""
    alone = torque_nmm / np.maximum(arm_mm, 1e-6)
    deflection = springs.hertz_mm * np.cbrt(alone) ** 2 + springs.linear_mm_per_n * alone
    start = np.where(arm_mm > 1e-6, _closing_rad(springs.gap_mm + deflection, lever_mm), np.inf).min(axis=-1)
    start = np.where(np.isfinite(start), start, 0)
    following, furthest, leverage = start, 100 * start, arm_mm * lever_mm
    for _ in range(30):
        turn = following
        approach = lever_mm * turn[:, None] - springs.gap_mm
        force, rate = force_and_rate(approach, springs.hertz_mm, springs.linear_mm_per_n)
        excess, slope = np.vecdot(force, arm_mm) - torque_nmm, np.vecdot(rate, leverage)
        balanced = np.abs(excess) <= _BALANCED * torque_nmm + 1e-14 * slope * turn
        if (balanced | (slope <= 0)).all():
            break
        following = np.minimum(np.maximum(turn - (slope > 0) * excess / np.maximum(slope, 1e-30), 0), furthest)
    return force, rate, turn, balanced


def force_and_rate(approach_mm: Array, hertz: Array, linear: Array | float) -> tuple[Array, Array]:
    """The force at each approach, and its derivative, for arrays of one shape. The unknown is the force's cube root."""
    touching = (approach_mm > 0).ravel().nonzero()  # most do not
    pressed, hertz = approach_mm.ravel()[touching], hertz.ravel()[touching]
    if isinstance(linear, np.ndarray):
        linear = linear.ravel()[touching]
    root = np.minimum(np.sqrt(pressed / hertz), np.cbrt(pressed / np.maximum(linear, 1e-30)))
    twice_hertz, thrice_linear = 2 * hertz, 3 * linear
    for _ in range(4 if np.count_nonzero(linear) else 0):
        root -= ((hertz + linear * root) * root - pressed / root) / (twice_hertz + thrice_linear * root)
    force, rate = np.zeros(approach_mm.size), np.zeros(approach_mm.size)
    force[touching], rate[touching] = root * root * root, 3 * root / (twice_hertz + thrice_linear * root)
    return force.reshape(approach_mm.shape), rate.reshape(approach_mm.shape)
