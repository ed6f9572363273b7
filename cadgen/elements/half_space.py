"""The pressure between two elastic bodies across any gap, by boundary elements on a half-space.

Cells of even pressure deflect the surface by Love's solution, summed by FFT. Conjugate gradients find the pressures
that close the gap and nowhere pull: I. A. Polonsky and L. M. Keer, Wear 231 (1999) 206.
"""

import math

import numpy as np

from cadgen.geometry.transforms import Array

_SETTLED = 2e-4  # change of the pressures in one step, as a share of their sum
_MOST_STEPS = 200


def pressures_mpa(
    gap_mm: Array, cell_mm: tuple[float, float], force_n: float, modulus_mpa: float, facing: Array | float = 1.0
) -> Array:
    """On a grid of cells, for the bodies' E*. On a ball, `facing` is the cosine of each cell's normal to the force."""
    facing = np.broadcast_to(facing, gap_mm.shape)
    padded = (2 * gap_mm.shape[0], 2 * gap_mm.shape[1])
    spectrum = np.fft.rfft2(_influence_mm(padded, cell_mm)) / (math.pi * modulus_mpa)

    def deflection_mm(pressure: Array) -> Array:
        rows = np.fft.ifft(spectrum * np.fft.rfft2(pressure, padded), axis=0)[: gap_mm.shape[0]]  # less the padding
        return np.fft.irfft(rows, padded[1])[:, : gap_mm.shape[1]]

    def less_approach(opening: Array, touching: Array) -> Array:
        """The bodies come together as far as leaves no opening on the whole, where they touch."""
        weights = touching * facing
        return np.asarray(opening - facing * np.vdot(weights, opening) / np.vdot(weights, facing))

    def carrying(pressure: Array) -> Array:
        return np.asarray(pressure * (force_n / (math.prod(cell_mm) * np.vdot(pressure, facing))))

    pressure = carrying(np.where(gap_mm <= np.median(gap_mm), 1.0, 0.0))
    direction: Array = np.zeros_like(pressure)
    earlier = math.inf
    for _ in range(_MOST_STEPS):
        touching = np.where(pressure > 0, 1.0, 0.0)
        opening = less_approach(gap_mm + deflection_mm(pressure), touching)
        misfit = float(np.vdot(touching * opening, opening))
        direction = touching * (opening + misfit / earlier * direction)
        stiffness = np.vdot(less_approach(deflection_mm(direction), touching), direction)
        step = np.vdot(opening, direction) / stiffness if stiffness > 0 else 0.0
        better = np.maximum(pressure - step * direction, 0)
        overlapping = (better == 0) & (opening < 0)
        better = carrying(better - step * opening * overlapping)
        earlier = math.inf if overlapping.any() or not misfit else misfit
        change, pressure = np.abs(better - pressure).sum(), better
        if change < _SETTLED * pressure.sum():
            break
    return pressure


def _influence_mm(shape: tuple[int, int], cell_mm: tuple[float, float]) -> Array:
    """The integral of 1/distance over a cell, seen from each of the others, in the FFT's order."""
    x, y = ((np.arange(count + 1) - count // 2 - 0.5) * size for count, size in zip(shape, cell_mm, strict=True))
    x, y = x[:, None], y[None, :]
    to_corner = x * np.arcsinh(y / np.abs(x)) + y * np.arcsinh(x / np.abs(y))
    return np.fft.ifftshift(np.diff(np.diff(to_corner, axis=0), axis=1))
