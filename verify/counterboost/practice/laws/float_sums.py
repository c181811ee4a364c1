"""Sums of exponentials at many complex points, in floats, for the laws' `float_transform`."""

from math import factorial, pi
from typing import Any

import numpy as np

FOURIER_TERMS = 13
"""On our grid the next term of the series is below 10⁻¹⁵."""
FEW_PLACES = 100
"""Up to so many series, summing each at every point is faster than the FFT."""


def exp_remainder(z: Any, order: int) -> Any:
    """e^z less its first `order` terms, over the next one."""
    series = sum(z**n * (factorial(order) / factorial(n + order)) for n in range(14))
    with np.errstate(all="ignore"):
        direct = (np.exp(z) - 1 - z * (order - 1)) * factorial(order) / z**order
    return np.where(np.abs(z) < 0.25, series, direct)


def _fourier_sum(sizes: Any, chances: Any, x: Any, step: float) -> Any:
    """For x[k] = x[0] − ik·step. Sizes go to a grid, and each term of the rest takes one FFT."""
    points = 1 << (8 * len(x)).bit_length()
    width = 2 * pi / step / points
    places = np.round(sizes / width)
    offsets, terms = sizes / width - places, np.exp(np.log(chances) + x[0].real * sizes)
    cells, turn = (places % points).astype(int), -1j * step * width * np.arange(len(x))
    total = np.zeros_like(x)
    for n in range(FOURIER_TERMS):
        total += turn**n * np.fft.rfft(np.bincount(cells, terms, points))[: len(x)]
        terms = terms * offsets / (n + 1)
    return total


def sum_of_exponentials(sizes: Any, chances: Any, x: Any) -> Any:
    if np.iscomplexobj(x) and len(x) > 1 and not x[0].imag and (step := -x[1].imag) > 0:
        is_even = np.allclose(x, x[0] - 1j * step * np.arange(len(x)), rtol=1e-13, atol=0)
        if is_even and np.ptp(sizes) * np.abs(x).max() > FEW_PLACES:
            return _fourier_sum(sizes[chances > 0], chances[chances > 0], x, step)
    return _taylor_sum(sizes, chances, x)


def _taylor_sum(sizes: Any, chances: Any, x: Any) -> Any:
    """Sizes that are near each other share one Taylor series, so their number hardly matters."""
    width = 1 / max(float(np.abs(x).max()), 1 / float(sizes.max()))
    places, group = np.unique(np.round(sizes / width), return_inverse=True)
    offsets, terms, sums = sizes / width - places[group], chances, []
    for n in range(1, 16):
        sums.append(np.bincount(group, terms))
        terms = terms * offsets / n
    powers, total = np.vander(x * width, len(sums), increasing=True), np.zeros_like(x)
    for place, own in zip(places, np.array(sums).T):
        total += np.exp(x * width * place) * (powers * own).sum(axis=1)
    return total


def float_transform(law: Any, x: Any) -> Any:
    """A released name for the method."""
    return law.float_transform(x)
