"""Job-size laws as transforms and moments, with exact parameters, in any unit of time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

from flint import arb, arb_series

from counterboost.exact.convert import Number
from counterboost.exact.surd import Surd
from counterboost.model.workload import Scalar

Lift: TypeAlias = Callable[[Surd], Scalar]
"""Carries a parameter into the field in which a transform is evaluated."""
Moment: TypeAlias = Any
"""A `Surd`, or a `Quantity` where it is not one."""


class Law(ABC):
    """A light-tailed law of job sizes X."""

    is_algebraic: ClassVar[bool] = False
    """Whether the transform is a rational function."""

    recipe: dict[str, Number]
    """How an instance file writes the law: its name under "law", and its parameters."""
    notes: tuple[str, ...] = ()
    """What was adjusted in rounded parameters."""

    @property
    def degree(self) -> int:
        """Of the transform, if it is a rational function."""
        return 0

    @abstractmethod
    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        """E[e^(xX)], where that is finite."""

    @abstractmethod
    def moments(self) -> tuple[Moment, Moment]:
        """E[X] and E[X²]."""

    def transform_at_least(self, x: arb) -> arb:
        """A cheap lower bound for x > 0, which spares a series that would be very long."""
        return arb(1)

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        """The transform is finite at x exactly when all of these are positive."""
        return []


@dataclass(frozen=True)
class Erlang(Law):
    mean: Surd
    phases: int
    is_algebraic = True

    @property
    def degree(self) -> int:
        return self.phases

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return (lift(Surd(1)) / self.margins(x, lift)[0]) ** self.phases

    def moments(self) -> tuple[Surd, Surd]:
        return self.mean, self.mean**2 * (self.phases + 1) / self.phases

    @cached_property
    def scale(self) -> Surd:
        return self.mean / self.phases

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        return [1 - x * lift(self.scale)]


@dataclass(frozen=True)
class HyperErlang(Law):
    weights: tuple[Surd, ...]
    branches: tuple[Erlang, ...]
    is_algebraic = True

    @property
    def degree(self) -> int:
        return sum(branch.phases for branch in self.branches)

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return sum(lift(w) * law.transform(x, lift) for w, law in zip(self.weights, self.branches))

    def moments(self) -> tuple[Surd, Surd]:
        each = [(w, law.moments()) for w, law in zip(self.weights, self.branches)]
        first, second = (sum((w * own[n] for w, own in each), Surd()) for n in (0, 1))
        return first, second

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        return [margin for branch in self.branches for margin in branch.margins(x, lift)]


class SeriesLaw(Law):
    """A law whose transform is summed as a series, with a proved bound on the rest."""

    @abstractmethod
    def weighted(self, x: arb, power: int) -> arb:
        """E[X^power · e^(xX)], for a power of 0 or 1, at the working precision."""

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        if isinstance(x, arb_series):
            return arb_series([self.weighted(x[0], 0), self.weighted(x[0], 1) * x[1]], prec=2)
        return self.weighted(x, 0)


@dataclass(frozen=True)
class Gamma(Law):
    """With a shape that is not a whole number, or too large for an `Erlang`."""

    shape: Surd
    scale: Surd

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return self.margins(x, lift)[0] ** lift(-self.shape)

    def moments(self) -> tuple[Surd, Surd]:
        return self.shape * self.scale, self.shape * (self.shape + 1) * self.scale**2

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        return [1 - x * lift(self.scale)]


@dataclass(frozen=True)
class Discrete(Law):
    values: tuple[Surd, ...]
    weights: tuple[Surd, ...]

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return sum(lift(w) * (x * lift(v)).exp() for v, w in zip(self.values, self.weights))

    def moments(self) -> tuple[Surd, Surd]:
        pairs = list(zip(self.values, self.weights))
        return sum((w * v for v, w in pairs), Surd()), sum((w * v * v for v, w in pairs), Surd())


@dataclass(frozen=True)
class Uniform(Law):
    low: Surd
    high: Surd

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        rise = (x * lift(self.high)).exp() - (x * lift(self.low)).exp()
        return rise / (x * lift(self.high - self.low))

    def moments(self) -> tuple[Surd, Surd]:
        low, high = self.low, self.high
        return (low + high) / 2, (low * low + low * high + high * high) / 3


@dataclass(frozen=True)
class Triangular(Law):
    low: Surd
    mode: Surd
    high: Surd

    @property
    def sides(self) -> list[tuple[Surd, Surd]]:
        """The chance of each side that has any, and how far it runs from the mode."""
        runs = [run for run in (self.low - self.mode, self.high - self.mode) if run != 0]
        return [(run * run.sign() / (self.high - self.low), run) for run in runs]

    def side_transform(self, run: Surd, x: Scalar, lift: Lift) -> Scalar:
        z = x * lift(run)
        return (x * lift(self.mode)).exp() * 2 * (z.exp() - 1 - z) / (z * z)

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return sum(lift(chance) * self.side_transform(run, x, lift) for chance, run in self.sides)

    def moments(self) -> tuple[Surd, Surd]:
        a, b, c = self.low, self.mode, self.high
        return (a + b + c) / 3, (a * a + b * b + c * c + a * b + a * c + b * c) / 6
