"""Job-size laws with exact parameters, in any unit of time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from inspect import signature
from typing import ClassVar, ParamSpec, TypeAlias

from counterboost.exact.convert import Number, rational, surd
from counterboost.exact.surd import Surd
from counterboost.model.contexts import whole_number
from counterboost.model.workload import Scalar, check_distribution
from counterboost.outcomes import BadInput, shorten

MAX_ERLANG_PHASES = 10_000
MAX_PHASES = 50
MAX_VALUES = 1000

Parameters = ParamSpec("Parameters")
Lift: TypeAlias = Callable[[Surd], Scalar]
"""Carries a parameter into the field in which a transform is evaluated."""


def _exactly(value: Surd) -> Surd:
    return value


class Law(ABC):
    """A light-tailed law of job sizes X."""

    is_algebraic: ClassVar[bool] = False
    """Whether the transform is a rational function."""

    recipe: dict[str, Number]
    """How an instance file writes the law: its name under "law", and its parameters."""

    @abstractmethod
    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        """E[e^(xX)], where that is finite."""

    @abstractmethod
    def moments(self) -> tuple[Surd, Surd]:
        """E[X] and E[X²]."""

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        """The transform is finite at x exactly when all of these are positive."""
        return []


@dataclass(frozen=True)
class Erlang(Law):
    mean: Surd
    phases: int
    is_algebraic = True

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return (lift(Surd(1)) / self.margins(x, lift)[0]) ** self.phases

    def moments(self) -> tuple[Surd, Surd]:
        return self.mean, self.mean**2 * (self.phases + 1) / self.phases

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        return [1 - x * lift(self.mean / self.phases)]


@dataclass(frozen=True)
class PhaseType(Law):
    """Every phase can be reached, and can be left for good."""

    initial: tuple[Surd, ...]
    generator: tuple[tuple[Surd, ...], ...]
    is_algebraic = True

    @property
    def exits(self) -> list[Surd]:
        return [-sum(row, Surd()) for row in self.generator]

    def solve(
        self, x: Scalar, right: list[Scalar], lift: Lift
    ) -> tuple[list[Scalar], list[Scalar]]:
        """The solution h of (−T − x)h = right, and the pivots of the elimination."""
        rows = [
            {j: lift(-rate) - (x if i == j else 0) for j, rate in enumerate(row) if rate != 0}
            for i, row in enumerate(self.generator)
        ]
        values, count = list(right), len(rows)
        for pivot in range(count):
            for i in range(pivot + 1, count):
                if pivot in rows[i]:
                    factor = rows[i].pop(pivot) / rows[pivot][pivot]
                    values[i] = values[i] - factor * values[pivot]
                    for j in rows[pivot].keys() - {pivot}:
                        rows[i][j] = rows[i].get(j, 0) - factor * rows[pivot][j]
        for i in reversed(range(count)):
            known = sum(entry * values[j] for j, entry in rows[i].items() if j > i)
            values[i] = (values[i] - known) / rows[i][i]
        return values, [row[i] for i, row in enumerate(rows)]

    def _from_start(self, by_phase: list[Scalar], lift: Lift) -> Scalar:
        return sum(lift(weight) * value for weight, value in zip(self.initial, by_phase))

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        return self._from_start(self.solve(x, list(map(lift, self.exits)), lift)[0], lift)

    def moments(self) -> tuple[Surd, Surd]:
        first, _ = self.solve(0, [Surd(1)] * len(self.initial), _exactly)
        second, _ = self.solve(0, first, _exactly)
        return self._from_start(first, _exactly), 2 * self._from_start(second, _exactly)

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        """−T − x is a non-singular M-matrix exactly when its pivots are positive."""
        return self.solve(x, list(map(lift, self.exits)), lift)[1]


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


LAWS: dict[str, Callable[..., Law]] = {}
"""The laws that instance files know. A function's parameters are the file's keys."""


def _law(make: Callable[Parameters, Law]) -> Callable[Parameters, Law]:
    name = make.__name__.replace("_", "-")

    @wraps(make)
    def with_recipe(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Law:
        law = make(*args, **kwargs)
        recipe = {"law": name, **signature(make).bind(*args, **kwargs).arguments}
        object.__setattr__(law, "recipe", recipe)
        return law

    LAWS[name] = with_recipe
    return with_recipe


def _positive(value: Number, name: str, or_zero: bool = False) -> Surd:
    number = surd(value, name)
    if number.sign() < (0 if or_zero else 1):
        wanted = "must not be negative" if or_zero else "must be positive"
        raise BadInput(f"{name} {wanted}, but is {shorten(str(number))}")
    return number


@_law
def erlang(mean: Number, phases: int) -> Law:
    """The sum of `phases` equal exponential times."""
    return Erlang(_positive(mean, "mean"), whole_number(phases, "phases", 1, MAX_ERLANG_PHASES))


@_law
def exponential(mean: Number) -> Law:
    """Given by its mean, not its rate."""
    return erlang(mean, 1)


@_law
def hyperexponential(mean: Number, scv: Number, shape: Number = "1/2") -> Law:
    """Two exponential phases. Phase 1 is the fast one, and `shape` is its share of the work."""
    scale, c, f = _positive(mean, "mean"), rational(scv, "scv"), rational(shape, "shape")
    if c < 1:
        raise BadInput(
            f"no hyperexponential law has an scv of {shorten(str(c))}: it must be at least 1; "
            "an Erlang law has less"
        )
    if not 0 < f < 1:
        raise BadInput("shape is a share of the work, so it must lie strictly between 0 and 1")
    if c == 1:
        return exponential(scale)
    # With mean 1 the phases' means solve f·x + (1 − f)·y = (1 + c)/2 and f/x + (1 − f)/y = 1.
    half = (1 + c) / 2
    middle = half + 2 * f - 1
    fast = (middle - Surd.sqrt(middle**2 - 4 * f * f * half)) / (2 * f)
    slow = (half - fast * f) / (1 - f)
    rates = (-1 / (fast * scale), Surd()), (Surd(), -1 / (slow * scale))
    return PhaseType((f / fast, (1 - f) / slow), rates)


@_law
def phase_type(initial: Sequence[Number], generator: Sequence[Sequence[Number]]) -> Law:
    """The time to absorption from `initial`, under the sub-generator `generator`."""
    phases = range(whole_number(len(initial), "the number of phases", 1, MAX_PHASES))
    if len(generator) != len(phases) or any(len(row) != len(phases) for row in generator):
        raise BadInput(f"generator must be {len(phases)} by {len(phases)}, to match initial")
    start = [_positive(p, "each entry of initial", or_zero=True) for p in initial]
    check_distribution([p for p in start if p != 0], "the entries of initial")
    rates = [[Surd(rational(rate, "each rate")) for rate in row] for row in generator]
    for i, row in enumerate(rates):
        if any(row[j].sign() < 0 for j in phases if j != i):
            raise BadInput(f"row {i + 1} of generator has a negative rate off the diagonal")
        if sum(row, Surd()).sign() > 0:
            raise BadInput(f"row {i + 1} of generator adds up to more than 0")
    links = [(i, j) for i in phases for j in phases if i != j and rates[i][j] != 0]
    reached = _closure({i for i in phases if start[i] != 0}, links)
    ending = _closure({i for i in phases if sum(rates[i], Surd()) != 0}, [(j, i) for i, j in links])
    if trapped := reached - ending:
        raise BadInput(f"under generator, a job in phase {min(trapped) + 1} never ends")
    kept = sorted(reached)
    return PhaseType(
        tuple(start[i] for i in kept), tuple(tuple(rates[i][j] for j in kept) for i in kept)
    )


def _closure(phases: set[int], links: list[tuple[int, int]]) -> set[int]:
    while more := {j for i, j in links if i in phases} - phases:
        phases = phases | more
    return phases


@_law
def discrete(values: Sequence[Number], weights: Sequence[Number]) -> Law:
    """Each value with a chance in proportion to its weight."""
    if whole_number(len(values), "the number of values", 1, MAX_VALUES) != len(weights):
        raise BadInput(f"there are {len(values)} values but {len(weights)} weights")
    sizes = tuple(_positive(value, "each value", or_zero=True) for value in values)
    shares = [_positive(rational(weight, "each weight"), "each weight") for weight in weights]
    if all(size == 0 for size in sizes):
        raise BadInput("some value must be positive")
    total = sum(shares, Surd())
    return Discrete(sizes, tuple(share / total for share in shares))


@_law
def deterministic(value: Number) -> Law:
    """Every job has this size."""
    return discrete([_positive(value, "value")], [1])


@_law
def uniform(low: Number, high: Number) -> Law:
    """Continuous and uniform from `low` to `high`."""
    least, most = _positive(low, "low", or_zero=True), surd(high, "high")
    if not least < most:
        raise BadInput("low must be below high; for one size, use deterministic")
    return Uniform(least, most)
