"""The Weibull law with a shape above 1, whose transform is finite everywhere."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import Any

import numpy as np
import sympy
from flint import arb, ctx, fmpq

from counterboost.exact.long_numbers import rational_to_sympy
from counterboost.exact.precision import working_precision
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput
from counterboost.practice.laws.float_sums import sum_of_exponentials
from counterboost.practice.laws.quantity import Quantity
from counterboost.practice.laws.size_laws import SeriesLaw
from counterboost.practice.laws.stages import ROOT, Stage, Tilt

MAX_TERMS = 100_000


@lru_cache(maxsize=1 << 15)
def _coefficient(shape: fmpq, n: int, power: int, _bits: int) -> arb:
    return arb(1 + (n + power) / shape).gamma() / arb.fac_ui(n)


@dataclass(frozen=True, repr=False)
class Weibull(SeriesLaw):
    """P[X > t] = exp(−(t/scale)^shape)."""

    shape: fmpq
    scale: Surd

    def moments(self) -> tuple[Quantity, Quantity]:
        first, second = (
            Quantity(sympy.gamma(rational_to_sympy(1 + n / self.shape))) * self.scale**n
            for n in (1, 2)
        )
        return first, second

    def terms(self, x: arb, power: int = 0) -> Iterator[arb]:
        """E[X^(n + power)]·xⁿ/n! for n = 0, 1, …, and last a ball that holds all the rest.

        By Wendel's inequality, a term is at most |x|·scale·(n + 2)^(1/shape)/(n + 1) times the
        one before, and that bound falls with n.
        """
        scale, bits = self.scale.enclose(ctx.prec), ctx.prec
        step, factor, total = x * scale, scale**power, arb(0)
        for n in count():
            yield (term := factor * _coefficient(self.shape, n, power, bits))
            factor, total = factor * step, total + term
            if n % 8 == 7:
                ratio = step.abs_upper() * arb(n + 2) ** arb(1 / self.shape) / (n + 1)
                rest = term.abs_upper() * ratio / (1 - ratio)
                if not total.is_finite() or (ratio < 1 and rest < total.abs_upper() / 2**bits):
                    yield arb(0, rest.abs_upper())
                    return
            if n > MAX_TERMS:
                raise BadInput(
                    f"the Weibull law needs more than the limit of {MAX_TERMS:,} terms here, for "
                    "its shape is so near 1; use shape = 1"
                )

    def weighted(self, x: arb, power: int) -> arb:
        return sum(self.terms(x, power), arb(0))

    def transform_at_least(self, x: arb) -> arb:
        """e^(xt)·P[X > t], at the best t. The exponent is cut off where any load is past."""
        shape = arb(self.shape)
        best = (x * self.scale.enclose(ctx.prec) / shape) ** (shape / (shape - 1))
        return ((shape - 1) * best).lower().min(arb(10**6)).exp()

    def float_transform(self, x: Any) -> Any:
        """By the trapezium rule in v, where e^v = (size/scale)^shape is exponential with mean 1."""
        shape, scale = float(self.shape), float(self.scale)
        v = np.arange(-40, 16, 0.01)
        exponents = np.outer(x.real.max() if np.iscomplexobj(x) else x, scale * np.exp(v / shape))
        exponents += v - np.exp(v)
        if not np.iscomplexobj(x):
            return np.where(exponents[:, -1] < -40, np.exp(exponents).sum(axis=1) * 0.01, np.inf)
        last = v[np.flatnonzero(exponents[0] > -40)[-1]]
        turning = np.abs(x).max() * scale * np.exp(last / shape) / shape
        v, step = np.linspace(
            -40, last, min(int((last + 40) * max(turning, 20)), 1 << 21), retstep=True
        )
        return sum_of_exponentials(scale * np.exp(v / shape), np.exp(v - np.exp(v)) * step, x)

    def stages(self, tilt: Tilt) -> list[Stage]:
        """Reweighted by the term sizeⁿ of e^(x·size), size^shape is gamma of shape 1 + n/shape."""
        scale, power = tilt.time(self.scale), float(1 / self.shape)
        with working_precision(64):
            *weights, _ = map(float, self.terms(tilt.decay))
        if tilt.x.is_zero():
            weights = [1.0] + [0.0] * (len(weights) - 1)
        return [Stage(w, ROOT, 1 + n * power, scale, power=power) for n, w in enumerate(weights)]
