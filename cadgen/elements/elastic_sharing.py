"""How contacts with clearance share a load between bodies that also yield on their supports.

The bodies have D coordinates, shifts and tilts, and F ways to turn freely. Arrays are by P positions and C contacts.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cadgen.elements.load_sharing import force_and_rate
from cadgen.geometry.transforms import Array

_SETTLED = 1e-5  # of the highest approach
_MOST_STEPS = 60
_LONGEST_TURN_RAD = 0.05  # in one step
_AT_ONCE = 120_000  # cases times contacts times modes. More would fall out of the processor's cache
_RIGID = 1e-13  # of the softest mode's compliance: less is only rounding


@dataclass(frozen=True, eq=False)
class ContactSet:
    """Under a force N a contact yields by hertz × N^(2/3) + linear × N."""

    gap_mm: Array  # (P, C), as are the next two
    hertz_mm: Array
    linear_mm_per_n: Array
    closing: Array  # (P, C, D): how fast each coordinate closes the gap
    push: Array  # (P, C, D): with what 1 N resists each, friction included

    def approach_mm(self, state: Array) -> Array:
        return np.asarray((self.closing @ state[..., None])[..., 0] - self.gap_mm)

    def only(self, positions: NDArray[np.intp]) -> "ContactSet":
        return ContactSet(*(each.take(positions, axis=0) for each in vars(self).values()))

    def picked(self, positions: NDArray[np.intp], contacts: NDArray[np.intp]) -> "ContactSet":
        """Each of those positions with its own row of those contacts."""
        index = positions[:, None] * self.gap_mm.shape[1] + contacts
        return ContactSet(*(each.reshape(-1, *each.shape[2:]).take(index, axis=0) for each in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Modes:
    """The coordinates that are solved for: the supports' own modes, each of unit stiffness, and then the free turns."""

    basis: Array  # (D, supports + F): from those to the bodies' coordinates
    supports: int
    lone: int  # no contact feels two of the first so many

    @cached_property
    def is_support(self) -> Array:
        return np.where(np.arange(self.basis.shape[1]) < self.supports, 1.0, 0.0)

    @cached_property
    def stiffness(self) -> Array:
        """The trace of it in a free turn keeps a body that touches nothing from turning without end."""
        return np.diag(np.maximum(self.is_support, 1e-3))


@dataclass(frozen=True, eq=False)
class Settled:
    """Its contacts, load and state are in the coordinates of its modes."""

    modes: Modes
    contacts: ContactSet
    load: Array
    state: Array
    stalled: NDArray[np.bool_]  # nothing drives, or friction locks it: the forces there leave friction out

    @cached_property
    def force_n(self) -> Array:
        contacts = self.contacts
        return force_and_rate(contacts.approach_mm(self.state), contacts.hertz_mm, contacts.linear_mm_per_n)[0]

    @property
    def displacement(self) -> Array:
        return self.state @ self.modes.basis.T

    @property
    def turns_rad(self) -> Array:
        """(P, F), from the middle of the clearances."""
        return self.state[:, self.modes.supports :]

    @property
    def compliance(self) -> Array:
        """(P, D, D), against a little more load, without friction."""
        smooth = replace(self.contacts, push=self.contacts.closing)
        _, _, stiffness = _linearized(smooth, self.modes, self.state)
        return np.asarray(self.modes.basis @ np.linalg.inv(stiffness) @ self.modes.basis.T)

    def force_with_errors_n(self, positions: NDArray[np.intp], nearer_mm: Array) -> Array:
        """For cases at those positions, in each of which all contacts stand that much nearer."""
        cases = self.contacts.only(positions)
        cases = replace(cases, gap_mm=cases.gap_mm - nearer_mm)
        state, _ = _balance(cases, self.modes, self.load[positions], self.state[positions], 100 * _SETTLED)
        return force_and_rate(cases.approach_mm(state), cases.hertz_mm, cases.linear_mm_per_n)[0]

    def proud_force_n(self, error_mm: Array) -> Array:
        """On each contact, if it alone stood that much nearer. Each that would then touch is a case of its own."""
        approach = self.contacts.approach_mm(self.state)
        positions, proud = np.nonzero(approach + error_mm > 0)
        found = np.zeros_like(approach)
        if not len(positions):
            return found
        # It comes first. Of the others, those that are open by several errors stay open.
        nearness = approach[positions]
        nearness[np.arange(len(proud)), proud] = np.inf
        near = int((nearness > -3 * error_mm.max()).sum(axis=1).max())
        nearest = np.argsort(-nearness, axis=1)[:, :near]
        for rows in np.array_split(np.arange(len(proud)), math.ceil(nearest.size * self.state.shape[1] / _AT_ONCE)):
            at = positions[rows], proud[rows]
            cases = self.contacts.picked(at[0], nearest[rows])
            cases.gap_mm[:, 0] -= error_mm[at]
            state, stuck = _balance(cases, self.modes, self.load[at[0]], self.state[at[0]], 100 * _SETTLED)
            state[stuck] = self.state[at[0][stuck]]  # to be safe, as if nothing gave way
            found[at] = force_and_rate(cases.approach_mm(state), cases.hertz_mm, cases.linear_mm_per_n)[0][:, 0]
        return np.maximum(found, self.force_n)


def settle(
    contacts: ContactSet, compliance: Array, turns: Array, load: Array, guess: Array | Settled, lone: int = 0
) -> Settled:
    """Under a load of shape (P, D), with `turns` of shape (F, D). The guess is of those turns, or an earlier answer.

    The last `lone` coordinates yield each by itself, and no contact feels two of them.
    """
    yielding = _yielding(compliance, lone)
    modes = Modes(np.hstack([yielding, turns.T]), yielding.shape[1], lone)
    if isinstance(guess, Settled):
        yielded = guess.displacement - guess.turns_rad @ turns
        start = np.hstack([yielded @ yielding / np.square(yielding).sum(axis=0), guess.turns_rad])
    else:
        start = np.hstack([np.zeros((len(load), modes.supports)), guess])
    contacts = replace(contacts, closing=contacts.closing @ modes.basis, push=contacts.push @ modes.basis)
    load = load @ modes.basis
    state, stalled = _balance(contacts, modes, load, start, _SETTLED)
    if stalled.any():
        contacts = replace(contacts, push=np.where(stalled[:, None, None], contacts.closing, contacts.push))
        state, _ = _balance(contacts, modes, load, np.where(stalled[:, None], start, state), _SETTLED)
    return Settled(modes, contacts, load, state, stalled)


def _yielding(compliance: Array, lone: int) -> Array:
    """The supports' modes as columns, each of unit stiffness. The lone ones come first, and rigid ones are left out."""
    shared = len(compliance) - lone
    softness, shapes = np.linalg.eigh(compliance[:shared, :shared])
    soft = softness > _RIGID * softness.max()
    found = np.zeros((len(compliance), lone + soft.sum()))
    found[shared:, :lone] = np.sqrt(compliance[shared:, shared:])
    found[:shared, lone:] = shapes[:, soft] * np.sqrt(softness[soft])
    return found


def _linearized(contacts: ContactSet, modes: Modes, state: Array) -> tuple[Array, Array, Array]:
    """The approaches, all that resists the load, and how fast that grows."""
    approach = contacts.approach_mm(state)
    force, rate = force_and_rate(approach, contacts.hertz_mm, contacts.linear_mm_per_n)
    # Stacks of small matrices multiply several times as fast if neither is a transposed view.
    stiffness = np.multiply(contacts.push.mT, rate[:, None, :], order="C") @ contacts.closing
    stiffness += modes.stiffness
    return approach, modes.is_support * state + (force[:, None, :] @ contacts.push)[:, 0], stiffness


def _solve(stiffness: Array, load: Array, lone: int) -> Array:
    """For loads of shape (P, modes, 1). The lone modes' block is diagonal, so they are condensed out first."""
    if not lone:
        return np.asarray(np.linalg.solve(stiffness, load))
    own, on_rest = stiffness.diagonal(axis1=1, axis2=2)[:, :lone, None], stiffness[:, lone:, :lone]
    following, alone = stiffness[:, :lone, lone:] / own, load[:, :lone] / own
    rest = np.linalg.solve(stiffness[:, lone:, lone:] - on_rest @ following, load[:, lone:] - on_rest @ alone)
    return np.hstack([alone - following @ rest, rest])


def _balance(
    contacts: ContactSet, modes: Modes, load: Array, start: Array, tolerance: float
) -> tuple[Array, NDArray[np.bool_]]:
    """Newton's method, and where it has not settled. No step moves a contact by much more than any is pressed."""
    found, state, left = start.copy(), start, np.arange(len(start))
    for count in range(_MOST_STEPS):
        approach, resisting, stiffness = _linearized(contacts, modes, state)
        step = _solve(stiffness, (load - resisting)[..., None], modes.lone)
        # Contacts lead from here on: numpy is slow to find the extremes of many short rows.
        approach, change = approach.T.copy(), (contacts.closing @ step)[..., 0].T.copy()
        most = approach.max(axis=0)
        reach = np.maximum(np.abs(most), 1e-5)
        moved = np.abs(change) * (np.maximum(approach, approach + change) > 0)
        # An open contact may close its gap, and a little more. Late steps are short, so that they cannot go in circles.
        allowed = (2 * reach - np.minimum(approach, 0)) / np.maximum(moved, 1e-30)
        turning = _LONGEST_TURN_RAD / np.abs(step[:, modes.supports :, 0]).max(axis=1, initial=1e-30)
        scale = np.minimum(allowed.min(axis=0, initial=1 if count < 15 else 0.5), turning)
        found[left] = state = state + scale[:, None] * step[..., 0]
        (going,) = ((moved.max(axis=0) > tolerance * reach) | (most <= 0) | (turning < 1)).nonzero()
        if not len(going):
            return found, np.zeros(len(start), bool)
        if len(going) < len(left):
            left, contacts, load, state = left[going], contacts.only(going), load[going], state[going]
    return found, np.isin(np.arange(len(start)), left)
