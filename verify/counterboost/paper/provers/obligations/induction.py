"""(i1)–(i5) by induction over the steps, for any number of contexts.

The induction carries a shape: a fixed boost is its target; a rising one is its start plus a lift;
and the lift is 0, or b*(anchor) − b(mover) + k + qε, where the *mover* is the rising context of
the last step and the *anchor* the fixed one. Every step keeps the shape, which gives each clause.
Contexts are arbitrary integers and W⁰ an arbitrary set, so the solver goes
through every pattern in which the few contexts that a clause names can coincide.

These are statements about vectors. They are about numbers too because the basis is independent.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

import z3
from z3 import And, Bool, If, Implies, Int, Ints, Not, Or, Real, RealVal

from counterboost.paper.provers.obligations.obligation import Obligation

Term: TypeAlias = z3.ExprRef
ZERO, ONE = RealVal(0), RealVal(1)


@dataclass(frozen=True)
class Formal:
    """A vector, with its start and target coordinates as functions of the context."""

    rational: Term = ZERO
    epsilon: Term = ZERO
    start: Callable[[Term], Term] = lambda _: ZERO
    star: Callable[[Term], Term] = lambda _: ZERO

    def combine(self, other: Formal, how: Callable[[Term, Term], Term]) -> Formal:
        return Formal(
            how(self.rational, other.rational),
            how(self.epsilon, other.epsilon),
            lambda x: how(self.start(x), other.start(x)),
            lambda x: how(self.star(x), other.star(x)),
        )

    def __add__(self, other: Formal) -> Formal:
        return self.combine(other, lambda a, b: a + b)

    def __sub__(self, other: Formal) -> Formal:
        return self.combine(other, lambda a, b: a - b)

    def is_zero_at(self, x: Term) -> Term:
        """In the first two dimensions and those of context x."""
        return And(self.rational == 0, self.epsilon == 0, self.start(x) == 0, self.star(x) == 0)

    def is_irrational(self, *contexts: Term) -> Term:
        owned = (Or(self.start(x) != 0, self.star(x) != 0) for x in contexts)
        return Or(self.epsilon != 0, *owned)


def start_of(s: Term) -> Formal:
    return Formal(start=lambda x: If(x == s, ONE, ZERO))


def target_of(s: Term) -> Formal:
    return Formal(star=lambda x: If(x == s, ONE, ZERO))


def either(condition: Term, then: Formal, otherwise: Formal) -> Formal:
    return then.combine(otherwise, lambda a, b: If(condition, a, b))


@dataclass(frozen=True)
class Shape:
    """A state: initial, or after a crossing, or after `anchor` reached its target."""

    initial: Term
    crossed: Term
    in_set: Callable[[Term], Term]
    anchor: Term
    mover: Term
    k: Term
    q: Term

    def fixed(self, s: Term) -> Term:
        return And(Not(self.initial), self.in_set(s))

    def boost(self, s: Term) -> Formal:
        crossing = Formal(z3.ToReal(self.k), self.q) - start_of(self.mover)
        lift = target_of(self.anchor) + either(
            self.crossed, crossing, Formal() - start_of(self.anchor)
        )
        return either(
            self.fixed(s), target_of(s), start_of(s) + either(self.initial, Formal(), lift)
        )

    def anchored(self) -> dict[str, Term]:
        return {"the anchor is in W⁰": self.in_set(self.anchor)}

    def nudged(self) -> dict[str, Term]:
        return {"the last q is positive": Implies(self.crossed, self.q > 0)}


NOW = Shape(
    Bool("initial"),
    Bool("crossed"),
    z3.Function("arrived", z3.IntSort(), z3.BoolSort()),
    Int("anchor"),
    Int("mover"),
    Int("k"),
    Real("last_q"),
)

# The next step, as the paper words it: `rising` reaches its target, or crosses `fixed`.
CROSSING, Q = Bool("crossing"), Real("q")
RISING, FIXED, WHOLE = Int("rising"), Int("fixed"), Int("whole")
TO_TARGET = target_of(RISING) - NOW.boost(RISING)
TO_CROSSING = NOW.boost(FIXED) - NOW.boost(RISING) - Formal(z3.ToReal(WHOLE))
RISING_IS = {"the step's rising context is in W⁺": Not(NOW.fixed(RISING))}
FIXED_IS = {"a crossing's fixed context is in W⁰": Implies(CROSSING, NOW.fixed(FIXED))}


def next_boost(s: Term) -> Formal:
    increment = either(CROSSING, TO_CROSSING + Formal(epsilon=Q), TO_TARGET)
    return either(NOW.fixed(s), NOW.boost(s), NOW.boost(s) + increment)


def next_fixed(s: Term) -> Term:
    return Or(NOW.fixed(s), And(Not(CROSSING), s == RISING))


def _shape() -> Iterator[Obligation]:
    s, x = Ints("s x")
    yield Obligation(
        "i1",
        "shape-holds-initially",
        "at first W⁰ is empty and every boost is its own unit vector",
        {"the state is the first": NOW.initial},
        And(Not(NOW.fixed(s)), (NOW.boost(s) - start_of(s)).is_zero_at(x)),
    )
    after = Shape(
        z3.BoolVal(False), CROSSING, next_fixed, If(CROSSING, FIXED, RISING), RISING, -WHOLE, Q
    )
    yield Obligation(
        "i1",
        "shape-is-kept",
        "each step leads to a state of the same shape",
        RISING_IS | FIXED_IS | {"q > 0": Q > 0},
        And(
            (next_boost(s) - after.boost(s)).is_zero_at(x),
            *(after.anchored() | after.nudged()).values(),
        ),
    )


def _i1_and_i2() -> Iterator[Obligation]:
    s, x = Ints("s x")
    yield Obligation(
        "i1",
        "i1-zero-before-arrival",
        "while x is in W⁺, no boost has anything in the x* dimension",
        NOW.anchored() | {"x is in W⁺": Not(NOW.fixed(x))},
        NOW.boost(s).star(x) == 0,
    )
    yield Obligation(
        "i1",
        "i1-fixed-boosts",
        "a boost at its target keeps a one in its own target dimension, and zero in the others",
        {"s is in W⁰ after the step": next_fixed(s)},
        next_boost(s).star(x) == If(x == s, 1, 0),
    )
    yield Obligation(
        "i1",
        "i1-rising-boosts",
        "in W⁺, x* is one just after x arrives or a floor with b(x) changes, and otherwise zero",
        RISING_IS | FIXED_IS | {"s is in W⁺": Not(NOW.fixed(s))},
        next_boost(s).star(x) == If(x == If(CROSSING, FIXED, RISING), 1, 0),
    )
    yield Obligation(
        "i2",
        "i2-initially-zero",
        "at first the ε dimension is zero",
        {"the state is the first": NOW.initial},
        NOW.boost(s).epsilon == 0,
    )
    yield Obligation(
        "i2",
        "i2-set-or-cleared",
        "after a crossing W⁺ has the new q in the ε dimension; all else has zero",
        RISING_IS | FIXED_IS,
        next_boost(s).epsilon == If(And(CROSSING, Not(next_fixed(s))), Q, 0),
    )
    yield Obligation(
        "i2",
        "i2-distances",
        "after a crossing every element of D_a and D_c has −q in the ε dimension",
        RISING_IS | {"the last step was a crossing": NOW.crossed, "s is in W⁰": NOW.fixed(FIXED)},
        And(TO_TARGET.epsilon == -NOW.q, TO_CROSSING.epsilon == -NOW.q),
    )


def _i3_to_i5() -> Iterator[Obligation]:
    a, b, c, d = Ints("a b c d")
    boost, named = NOW.boost, (a, b, c, d, NOW.anchor, NOW.mover)
    yield Obligation(
        "i3",
        "i3-no-duplicates",
        "two contexts of W⁺ are never equally far from their targets",
        {"a ≠ b": a != b, "a or b is in W⁺": Not(And(NOW.fixed(a), NOW.fixed(b)))} | NOW.anchored(),
        ((target_of(a) - boost(a)) - (target_of(b) - boost(b))).is_irrational(a, b),
    )
    yield Obligation(
        "i4",
        "i4-no-integers",
        "no two boosts differ by a rational, let alone an integer",
        NOW.nudged() | {"a ≠ b": a != b},
        (boost(a) - boost(b)).is_irrational(*named),
    )
    yield Obligation(
        "i4",
        "i4-no-duplicates",
        "nor do two differences of boosts, so D_c has no duplicates",
        NOW.nudged() | {"a ≠ b": a != b, "the pairs differ": Or(a != c, b != d)},
        (boost(a) - boost(b) - boost(c) + boost(d)).is_irrational(*named),
    )
    first = Int("first")
    yield Obligation(
        "i5",
        "i5-distances-differ",
        "I_a has a one in the target dimension of its context, where I_c has a zero",
        NOW.anchored() | {"I_a's context is in W⁺": Not(NOW.fixed(first))},
        And((target_of(first) - boost(first)).star(first) == 1, TO_CROSSING.star(first) == 0),
    )


def obligations() -> list[Obligation]:
    return [*_shape(), *_i1_and_i2(), *_i3_to_i5()]


PROVED = "i1", "i2", "i3", "i4", "i5"
"""The invariants that `obligations` covers. `verify` still has Z3 prove each in every run."""
