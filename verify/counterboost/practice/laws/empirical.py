"""The law of measured sizes, exactly, with a transform whose cost does not grow with their number.

The sizes are split into a few ranges. Within one, e^(xv) is e^(x·start) times a Taylor series in
v − start, whose sum over the sizes needs only their sums of powers. Those are found once, exactly.
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from operator import mul
from typing import Any

import numpy as np
from flint import arb, arb_poly, ctx, fmpq, fmpz

from counterboost.exact.pasting import NoCode
from counterboost.exact.surd import Surd
from counterboost.practice.laws.float_sums import sum_of_exponentials
from counterboost.practice.laws.size_laws import Discrete, SeriesLaw
from counterboost.practice.laws.stages import CONSTANT, Stage, Tilt

RANGES = 32


class _Range:
    """Sizes from `start` on, and Σ count·(size − start)^j for as many j as have been asked for."""

    def __init__(self, start: int, sizes: tuple[int, ...], counts: tuple[int, ...]) -> None:
        self.start, self._offsets = start, [size - start for size in sizes]
        self._terms, self.sums = list(counts), [sum(counts)]
        self._series: dict[tuple[int, int], arb_poly] = {}

    def series(self, length: int) -> arb_poly:
        """Σ count·e^(y·(size − start)) as a polynomial in y, to so many terms."""
        if (key := (length, ctx.prec)) not in self._series:
            while len(self.sums) < length:
                self._terms = list(map(mul, self._terms, self._offsets))
                self.sums.append(sum(self._terms))
            self._series[key] = arb_poly([self.sums[j] / arb.fac_ui(j) for j in range(length)])
        return self._series[key]


@dataclass(frozen=True, repr=False)
class Empirical(SeriesLaw):
    """The size `unit`·sizes[n] was seen counts[n] times. The sizes are whole, and rise."""

    unit: fmpq
    sizes: tuple[int, ...]
    counts: tuple[int, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return Empirical, (self.unit, self.sizes, self.counts)

    def as_code(self) -> str:
        raise NoCode

    def in_brief(self) -> str:
        return f"law of {self.total:,} measured sizes, {len(self.sizes):,} distinct"

    @cached_property
    def total(self) -> int:
        return sum(self.counts)

    @property
    def recipe(self) -> dict[str, Any]:
        values = [Surd(self.unit * size) for size in self.sizes]
        return {"law": "discrete", "values": values, "weights": self.counts, "measured": True}

    def literal(self) -> Discrete:
        """The same law, with one term for each size."""
        weights = (Surd(fmpq(count, self.total)) for count in self.counts)
        return Discrete(tuple(self.recipe["values"]), tuple(weights))

    def moments(self) -> tuple[Surd, Surd]:
        return self._moments

    @cached_property
    def _moments(self) -> tuple[Surd, Surd]:
        work = list(map(mul, self.sizes, self.counts))
        first, second = sum(work), sum(map(mul, work, self.sizes))
        return Surd(self.unit * first / self.total), Surd(self.unit**2 * second / self.total)

    @cached_property
    def _width(self) -> int:
        return self.sizes[-1] // RANGES + 1

    @cached_property
    def _ranges(self) -> list[_Range]:
        cuts = [bisect_left(self.sizes, n * self._width) for n in range(RANGES + 1)]
        return [
            _Range(self.sizes[first], self.sizes[first:last], self.counts[first:last])
            for first, last in pairwise(cuts)
            if first < last
        ]

    def weighted(self, x: arb, power: int) -> arb:
        y = x * self.unit
        if not y.is_finite():
            return y
        # Past `length` terms, the series of e^z lacks at most z^length/length! times e^z.
        z, length = y.abs_upper() * self._width, 8
        while not (rest := z**length / arb.fac_ui(length) * z.exp()) < fmpq(1, fmpz(1) << ctx.prec):
            length += 8
        total = arb(0)
        for part in self._ranges:
            series, error = part.series(length + 1), arb(0, (rest * part.sums[0]).abs_upper())
            value = series(y) + error
            if power:
                value = value * part.start + series.derivative()(y) + error * self._width
            total += (y * part.start).exp() * value
        return total * self.unit**power / self.total

    def transform_at_least(self, x: arb) -> arb:
        """The term of the largest size."""
        return (x * self.unit * self.sizes[-1]).exp() * self.counts[-1] / self.total

    def measurements(self) -> tuple[Any, Any]:
        return np.array(self.sizes, float) * float(self.unit), np.array(self.counts, float)

    def float_transform(self, x: Any) -> Any:
        return sum_of_exponentials(*self.measurements(), x) / self.total

    def stages(self, tilt: Tilt) -> list[Stage]:
        sizes, counts = self.measurements()
        tilted, times = (
            counts / self.total * np.exp(float(tilt.x) * sizes),
            sizes / float(tilt.unit),
        )
        return [Stage(w, CONSTANT, size) for w, size in zip(tilted.tolist(), times.tolist())]
