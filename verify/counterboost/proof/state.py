"""The immutable states and steps of the raising procedure."""

from __future__ import annotations

from functools import lru_cache
from typing import Literal, NamedTuple, cast

import sympy
from flint import fmpq

from counterboost.exact.faces import rational_to_sympy
from counterboost.model.policy import Policy
from counterboost.proof.basis import Basis, Vector

Case = Literal["target", "a", "b", "c"]


@lru_cache
def _shared_q(above: int, below: int) -> sympy.Rational:
    """A million events hold only a few values of q."""
    return rational_to_sympy(fmpq(above, below))


class Distance(NamedTuple):
    """An element of D_a, or with a `fixed` context of D_c. Contexts are given by index."""

    length: Vector
    rising: int
    fixed: int | None = None


class State(NamedTuple):
    """W⁺ (`rising`), W⁰ (`fixed`), and what every context of W⁺ has gained so far (`lift`)."""

    basis: Basis
    rising: tuple[int, ...]
    fixed: frozenset[int]
    lift: Vector

    @classmethod
    def initial(cls, basis: Basis) -> State:
        return cls(basis, tuple(range(basis.contexts.count)), frozenset(), basis.zero)

    def boost(self, context: int) -> Vector:
        if context in self.fixed:
            return self.basis.targets[context]
        return self.basis.starts[context] + self.lift

    @property
    def boosts(self) -> list[Vector]:
        return [self.boost(context) for context in range(self.basis.contexts.count)]

    def gap(self, rising: int, fixed: int | None) -> Vector:
        """b(rising) − b(fixed)."""
        return self.basis.gap(rising, cast(int, fixed), self.lift)

    def raised(self, increment: Vector) -> State:
        return State(self.basis, self.rising, self.fixed, self.lift + increment)

    def settled(self, context: int) -> State:
        """The state with `context` moved from W⁺ to W⁰."""
        rising = tuple(other for other in self.rising if other != context)
        return State(self.basis, rising, self.fixed | {context}, self.lift)

    def distance_to_target(self, rising: int) -> Distance:
        return Distance(self.basis.targets[rising] - self.boost(rising), rising)

    def distance_to_crossing(self, rising: int, fixed: int) -> Distance:
        return Distance((self.boost(fixed) - self.boost(rising)).fractional_part(), rising, fixed)

    def target_distances(self) -> list[Distance]:
        """D_a = { b*(s) − b(s) : s ∈ W⁺ }."""
        return [self.distance_to_target(context) for context in self.rising]

    def crossing_distances(self) -> list[Distance]:
        """D_c = { {b(s) − b(s′)} : s ∈ W⁰, s′ ∈ W⁺ }."""
        pairs = ((rising, fixed) for fixed in sorted(self.fixed) for rising in self.rising)
        return [self.distance_to_crossing(*pair) for pair in pairs]

    def policy(self) -> Policy:
        contexts = self.basis.contexts
        return Policy((self.boost(s).value() for s in range(contexts.count)), contexts.window)


def case_of(k: int | None) -> Case:
    if k is None:
        return "target"
    return "a" if k >= 1 else "b" if k <= -1 else "c"


class Step(NamedTuple):
    """One step. `to_target` is I_a and `to_crossing` is I_c, None while D_c is empty.

    A crossing has the proof's `k` and `q`. `ratio` is c/c_FCFS afterwards, where it was computed.
    """

    number: int
    before: State
    after: State
    to_target: Distance
    to_crossing: Distance | None
    k: int | None = None
    q: fmpq | None = None
    ratio: sympy.Expr | None = None

    @property
    def case(self) -> Case:
        return case_of(self.k)

    @property
    def taken(self) -> Distance:
        """The distance that this step covered."""
        return self.to_target if self.k is None or self.to_crossing is None else self.to_crossing

    @property
    def event(self) -> Event:
        return self.event_with(self.ratio)

    def event_with(self, ratio: sympy.Expr | None) -> Event:
        names, (_, rising, fixed), q = self.after.basis.contexts.names, self.taken, self.q
        shared = None if q is None else _shared_q(int(q.p), int(q.q))
        return Event(names[rising], None if fixed is None else names[fixed], self.k, shared, ratio)


class Event(NamedTuple):
    """A step without its states, with contexts by name. A target step has no `fixed`."""

    rising: str
    fixed: str | None
    k: int | None
    q: sympy.Expr | None
    ratio: sympy.Expr | None

    @property
    def case(self) -> Case:
        return case_of(self.k)
