"""Job-size laws, with exact parameters. Each knows its transform, and how to draw and write it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from inspect import isfunction
from typing import Any, ClassVar, TypeAlias, cast

import numpy as np
from flint import arb, arb_series

from counterboost.exact.fields import exp
from counterboost.exact.pasting import NoCode, Pastable, call
from counterboost.exact.real import Arithmetic
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput
from counterboost.paper.model.workload import Scalar
from counterboost.practice.laws.float_sums import exp_remainder, sum_of_exponentials
from counterboost.practice.laws.stages import (
    CONSTANT,
    FALLING,
    GAMMA,
    RISING,
    UNIFORM,
    Stage,
    Tilt,
    to_ball,
)

Lift: TypeAlias = Callable[[Any], Scalar]
"""Carries a parameter into the field in which a transform is evaluated."""
Moment: TypeAlias = Arithmetic
"""A `Surd`, or a `Quantity` where it is not one."""
MANY_VALUES = 50
LAWS: dict[str, Callable[..., Law]] = {}
"""By the name in an instance file. The parameters of each are the other keys there."""


class _Points(np.ndarray[Any, Any]):
    """An array that can stand for x in a law's transform."""

    def exp(self) -> Any:
        return np.exp(self)


class Law(Pastable, ABC):
    """A light-tailed law of job sizes X. `docs/architecture.md` shows how to add one."""

    is_algebraic: ClassVar[bool] = False
    """Whether the transform is a rational function."""

    name: ClassVar[str] = ""
    notes: tuple[str, ...] = ()
    """What was adjusted in rounded parameters."""

    def __init_subclass__(cls, name: str = "") -> None:
        if name:
            LAWS[name], cls.name = cls, name

    @cached_property
    def recipe(self) -> dict[str, Any]:
        """How an instance file writes the law: its name under "law", and its parameters."""
        return {"law": self.name} | {x.name: getattr(self, x.name) for x in fields(self)}  # type: ignore[arg-type]

    def as_code(self) -> str:
        parameters = dict(self.recipe)
        if not isfunction(maker := LAWS.get(parameters.pop("law"))):
            raise NoCode  # it was not made by one of the functions that we export
        return call(maker.__name__, **parameters)

    def in_brief(self) -> str:
        mean = self.moments()[0].decimal(6)
        return f"{self.recipe['law'] or type(self).__name__} law with a mean of about {mean}"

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

    def float_transform(self, x: Any) -> Any:
        """`transform` at an array of floats. It is infinite at a real x past its pole."""
        value = np.asarray(self.transform(x.view(_Points), float))
        for margin in [] if np.iscomplexobj(x) else self.margins(x, float):
            value = np.where(np.asarray(margin) > 0, value, np.inf)
        return value

    def stages(self, tilt: Tilt) -> list[Stage]:
        """The law reweighted by e^(x·size). The stages' weights add up to its transform at x."""
        raise BadInput(f"there is no sampler for {type(self).__name__}")

    def measurements(self) -> tuple[Any, Any] | None:
        """If the law was measured: its sizes as floats, and how often each was seen."""
        return None


class _GammaFamily(Law):
    """Reweighting keeps the shape, and only stretches the scale."""

    shape: Any
    scale: Surd

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        return [1 - x * lift(self.scale)]

    def stages(self, tilt: Tilt) -> list[Stage]:
        scale = tilt.time(self.scale) / float(arb(self.margins(tilt.x, to_ball)[0]))
        return [Stage(float(arb(self.transform(tilt.x, to_ball))), GAMMA, float(self.shape), scale)]


@dataclass(frozen=True, repr=False)
class Erlang(_GammaFamily):
    mean: Surd
    phases: int
    is_algebraic = True

    @property
    def degree(self) -> int:
        return self.phases

    shape = degree

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return (lift(Surd(1)) / self.margins(x, lift)[0]) ** self.phases

    def moments(self) -> tuple[Surd, Surd]:
        return self.mean, self.mean**2 * (self.phases + 1) / self.phases

    @cached_property
    def scale(self) -> Surd:  # type: ignore[override]
        return self.mean / self.phases


@dataclass(frozen=True, repr=False)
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

    def stages(self, tilt: Tilt) -> list[Stage]:
        each = zip(self.weights, (branch.stages(tilt) for branch in self.branches))
        return [stage._replace(weight=stage.weight * float(w)) for w, (stage,) in each]


class SeriesLaw(Law):
    """A law whose transform is summed as a series, with a proved bound on the rest."""

    @abstractmethod
    def weighted(self, x: arb, power: int) -> arb:
        """E[X^power · e^(xX)], for a power of 0 or 1, at the working precision."""

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        if isinstance(x, arb_series):
            terms = [self.weighted(x[0], 0), self.weighted(x[0], 1) * x[1]]
            return cast(Scalar, arb_series(terms, prec=2))
        return cast(Scalar, self.weighted(x, 0))


@dataclass(frozen=True, repr=False)
class Gamma(_GammaFamily):
    """With a shape that is not a whole number, or too large for an `Erlang`."""

    shape: Surd
    scale: Surd

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return self.margins(x, lift)[0] ** lift(-self.shape)

    def moments(self) -> tuple[Surd, Surd]:
        return self.shape * self.scale, self.shape * (self.shape + 1) * self.scale**2


@dataclass(frozen=True, repr=False)
class Discrete(Law):
    values: tuple[Surd, ...]
    weights: tuple[Surd, ...]

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return sum(lift(w) * exp(x * lift(v)) for v, w in zip(self.values, self.weights))

    def moments(self) -> tuple[Surd, Surd]:
        pairs = list(zip(self.values, self.weights))
        return sum((w * v for v, w in pairs), Surd()), sum((w * v * v for v, w in pairs), Surd())

    def float_transform(self, x: Any) -> Any:
        return sum_of_exponentials(np.array(self.values, float), np.array(self.weights, float), x)

    def stages(self, tilt: Tilt) -> list[Stage]:
        weights = (
            to_ball(w) * (tilt.x * to_ball(v)).exp() for v, w in zip(self.values, self.weights)
        )
        return [Stage(float(w), CONSTANT, tilt.time(v)) for v, w in zip(self.values, weights)]

    def measurements(self) -> tuple[Any, Any] | None:
        """Many values, with whole weights or none, are taken to be measurements."""
        if len(self.values) < MANY_VALUES:
            return None
        counts = np.array([w for w in self.recipe["weights"] if w != 0], float)
        is_counted = (counts % 1 == 0).all() and counts.min() == 1
        return (np.array(self.values, float), counts) if is_counted else None


@dataclass(frozen=True, repr=False)
class Uniform(Law):
    low: Surd
    high: Surd

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        rise = exp(x * lift(self.high)) - exp(x * lift(self.low))
        return rise / (x * lift(self.high - self.low))

    def moments(self) -> tuple[Surd, Surd]:
        low, high = self.low, self.high
        return (low + high) / 2, (low * low + low * high + high * high) / 3

    def float_transform(self, x: Any) -> Any:
        return np.exp(x * float(self.low)) * exp_remainder(x * float(self.high - self.low), 1)

    def stages(self, tilt: Tilt) -> list[Stage]:
        weight = 1.0 if tilt.x.is_zero() else float(arb(self.transform(tilt.x, to_ball)))
        return [Stage(weight, UNIFORM, tilt.time(self.low), tilt.time(self.high))]


@dataclass(frozen=True, repr=False)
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
        return exp(x * lift(self.mode)) * 2 * (exp(z) - 1 - z) / (z * z)

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return sum(lift(chance) * self.side_transform(run, x, lift) for chance, run in self.sides)

    def moments(self) -> tuple[Surd, Surd]:
        a, b, c = self.low, self.mode, self.high
        return (a + b + c) / 3, (a * a + b * b + c * c + a * b + a * c + b * c) / 6

    def float_transform(self, x: Any) -> Any:
        sides = (float(chance) * exp_remainder(x * float(run), 2) for chance, run in self.sides)
        return np.exp(x * float(self.mode)) * sum(sides)

    def stages(self, tilt: Tilt) -> list[Stage]:
        stages = []
        for chance, run in self.sides:
            growth = 1 if tilt.x.is_zero() else self.side_transform(run, tilt.x, to_ball)
            low, high = sorted(map(tilt.time, (self.mode, self.mode + run)))
            stages.append(
                Stage(float(to_ball(chance) * growth), FALLING if run > 0 else RISING, low, high)
            )
        return stages
