"""A law's transform at many complex points, in floats, and free of cancellation."""

from math import factorial, inf, pi
from typing import Any

import numpy as np

from counterboost.model.empirical import Empirical
from counterboost.model.phase_type import DensePhaseType
from counterboost.model.size_laws import Discrete, Law, Triangular, Uniform
from counterboost.model.weibull import Weibull

FOURIER_TERMS = 13
"""On our grid the next term of the series is below 10⁻¹⁵."""
FEW_PLACES = 100
"""Up to so many series, summing each at every point is faster than the FFT."""


class _Points(np.ndarray[Any, Any]):
    """An array that can stand for x in a law's transform."""

    def exp(self) -> Any:
        return np.exp(self)


def exp_remainder(z: Any, order: int) -> Any:
    """e^z less its first `order` terms, over the next one."""
    series = sum(z**n * (factorial(order) / factorial(n + order)) for n in range(14))
    with np.errstate(all="ignore"):
        direct = (np.exp(z) - 1 - z * (order - 1)) * factorial(order) / z**order
    return np.where(np.abs(z) < 0.25, series, direct)


def _by_solving(law: DensePhaseType, points: Any) -> Any:
    matrix, identity = -np.array(law.generator, float), np.eye(law.degree)
    right = np.column_stack([np.array(law.exits, float), np.ones(law.degree)])
    initial, values = np.array(law.initial, float), []
    for x in points:
        by_phase, times = np.linalg.solve(matrix - x * identity, right).T
        finite = np.iscomplexobj(points) or (times > 0).all()
        values.append(initial @ by_phase + float(law.atom) if finite else inf)
    return np.array(values)


def _by_eigenvalues(law: DensePhaseType, points: Any) -> Any:
    """The law's quotient of two determinants, each as a product over its matrix's eigenvalues."""
    matrix = -np.array(law.generator, float)
    restart = np.outer(np.array(law.exits, float), np.array(law.initial, float))
    quotient = np.ones(len(points), complex)
    for above, below in zip(*(np.sort(np.linalg.eigvals(m)) for m in (matrix + restart, matrix))):
        quotient *= (above - points) / (below - points)
    return quotient + float(law.atom - 1)


def _dense_transform(law: DensePhaseType, points: Any) -> Any:
    """Eigenvalues serve all points at once, but lose digits where rates lie far apart."""
    if not np.iscomplexobj(points):
        return _by_solving(law, points)
    values = _by_eigenvalues(law, points)
    tried = np.argsort(np.abs(points))[np.geomspace(1, len(points), 24).astype(int) - 1]
    agree = np.allclose(values[tried], _by_solving(law, points[tried]), rtol=1e-12, atol=1e-12)
    return values if agree else _by_solving(law, points)


def as_arrays(law: Empirical | Discrete) -> tuple[Any, Any]:
    """The sizes and their probabilities."""
    if isinstance(law, Discrete):
        return np.array(law.values, float), np.array(law.weights, float)
    return np.array(law.sizes, float) * float(law.unit), np.array(law.counts, float) / law.total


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


def _sum_of_exponentials(sizes: Any, chances: Any, x: Any) -> Any:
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


def _weibull_transform(law: Weibull, x: Any) -> Any:
    """By the trapezium rule in v, where e^v = (size/scale)^shape is exponential with mean 1."""
    shape, scale = float(law.shape), float(law.scale)
    v = np.arange(-40, 16, 0.01)
    exponents = np.outer(x.real.max() if np.iscomplexobj(x) else x, scale * np.exp(v / shape))
    exponents += v - np.exp(v)
    if not np.iscomplexobj(x):
        return np.where(exponents[:, -1] < -40, np.exp(exponents).sum(axis=1) * 0.01, inf)
    last = v[np.flatnonzero(exponents[0] > -40)[-1]]
    turning = np.abs(x).max() * scale * np.exp(last / shape) / shape
    v, step = np.linspace(
        -40, last, min(int((last + 40) * max(turning, 20)), 1 << 21), retstep=True
    )
    return _sum_of_exponentials(scale * np.exp(v / shape), np.exp(v - np.exp(v)) * step, x)


def float_transform(law: Law, x: Any) -> Any:
    """E[e^(xX)]. At a real x where that is not finite, it is infinite."""
    if isinstance(law, DensePhaseType):
        return _dense_transform(law, x)
    if isinstance(law, Weibull):
        return _weibull_transform(law, x)
    if isinstance(law, Empirical | Discrete):
        return _sum_of_exponentials(*as_arrays(law), x)
    if isinstance(law, Uniform):
        return np.exp(x * float(law.low)) * exp_remainder(x * float(law.high - law.low), 1)
    if isinstance(law, Triangular):
        sides = (float(chance) * exp_remainder(x * float(run), 2) for chance, run in law.sides)
        return np.exp(x * float(law.mode)) * sum(sides)
    value = np.asarray(law.transform(x.view(_Points), float))
    if not np.iscomplexobj(x):
        for margin in law.margins(x, float):
            value = np.where(margin > 0, value, inf)
    return value
