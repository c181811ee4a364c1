"""Lemma 4: square roots of primes make the boosts of two policies independent over ℚ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import isqrt

import sympy
from flint import fmpq

from counterboost.exact.convert import Number, rational, surd
from counterboost.exact.surd import FACTORED_BELOW, Surd
from counterboost.outcomes import BadInput, Cell, Refuted, Undecided, shorten
from counterboost.paper.model.policy import Policy, require_policy
from counterboost.paper.proof.basis import Basis
from counterboost.paper.proof.parts import to_see
from counterboost.paper.proof.rationalise import check_same_table


@dataclass(frozen=True)
class Perturbation:
    """Context s gains scale·√primes[s]. The scale is ε_max/⌈√q_2D⌉."""

    scale: fmpq
    primes: tuple[int, ...]

    def apply(self, policy: Policy) -> list[Surd]:
        return [
            Surd.sqrt(prime) * self.scale + rational(boost, "a boost")
            for boost, prime in zip(policy.values, self.primes)
        ]


@dataclass(frozen=True)
class Perturbed:
    """What Lemma 4 gives: the basis, and the choices that led to it. `shift` is the paper's c."""

    basis: Basis
    start: Perturbation
    target: Perturbation
    shift: fmpq


def perturbation_of(policy: Policy, primes: Sequence[int], divisor: int) -> Perturbation:
    """The k-th smallest boost gains ε_max·√primes[k]/divisor. Ties go by context."""
    name = "each boost given to Lemma 4, as after `rationalise`,"
    boosts = [rational(boost, name) for boost in policy.values]
    epsilon_max = min(rational(arc, "an arc") for arc in policy.circle.arcs())
    prime_of = dict(zip(sorted(range(len(boosts)), key=boosts.__getitem__), primes))
    return Perturbation(epsilon_max / divisor, tuple(prime_of[s] for s in range(len(boosts))))


def choose_shift(shift: Number | None, gap: Surd) -> fmpq:
    """c > max b − min b*, which is `gap`. By default it is the least such integer."""
    chosen = fmpq(gap.floor() + 1) if shift is None else rational(shift, "shift")
    if not gap < chosen:
        raise BadInput(
            f"shift = {shorten(str(chosen))} is too small for Lemma 4; "
            f"it must exceed {shorten(gap.fixed(3))}{to_see('shift')}"
        )
    return chosen


def build_basis(
    start: Policy,
    target: Policy,
    shift: Number | None = None,
    perturbation_of: Callable[[Policy, Sequence[int], int], Perturbation] = perturbation_of,
    choose_shift: Callable[[Number | None, Surd], fmpq] = choose_shift,
) -> Perturbed:
    """Perturb two rational policies, and lift the target by `shift` above the start."""
    if start.contexts != target.contexts:
        raise BadInput("Lemma 4 needs two policies with the same types and window")
    count = start.contexts.count
    sympy.sieve.extend_to_no(2 * count + 1)
    primes = [int(prime) for prime in sympy.sieve[1 : 2 * count + 2]]
    divisor = isqrt(primes[2 * count - 1]) + 1
    first = perturbation_of(start, primes[:count], divisor)
    second = perturbation_of(target, primes[count : 2 * count], divisor)
    low, high = first.apply(start), second.apply(target)
    c = fmpq(choose_shift(shift, max(low) - min(high)))
    basis = Basis(start.contexts, low, [boost + c for boost in high], Surd.sqrt(primes[-1]))
    return Perturbed(basis, first, second, c)


def perturb(start: Policy, target: Policy, shift: Number | None = None) -> tuple[Policy, Policy]:
    """Make two policies' boosts independent over the rationals: Lemma 4.

    Each boost gains a small multiple of the square root of a prime of its own. Then no two are a
    whole number apart, and both tables N are as they were. The lemma's conclusions are checked.

    Parameters
    ----------
    start, target : Policy
        Both with rational boosts, as `rationalise` gives. The narrower window is widened.
    shift : number, optional
        c, which is added to every target. The default is the least integer that the lemma allows.

    Returns
    -------
    start, target : Policy
        The two perturbed policies.

    Raises
    ------
    BadInput
        If a boost is not rational, or `shift` is too small.

    Examples
    --------
    >>> import counterboost as cb
    >>> start, target = cb.perturb(cb.Policy([1, 0]), cb.Policy([0, 0]))
    >>> start.boosts
    (sqrt(3)/3 + 1, sqrt(2)/3)
    """
    window = max(require_policy(start).window, require_policy(target).window)
    start, target = start.widened(window), target.widened(window)
    basis = build_basis(start, target, shift).basis
    check_perturbed(start, target, basis)
    return basis.start, basis.target


def first_dependent(numbers: Sequence[Number]) -> int | None:
    """The first number that is a rational combination of those before it, by elimination."""
    pivots: dict[int, Surd] = {}
    for index, number in enumerate(numbers):
        rest = surd(number, "each number")
        if max(rest.terms, default=1) >= FACTORED_BELOW:
            raise Undecided("a radicand is too large to be known square-free")
        while rest.terms and (lead := max(rest.terms)) in pivots:
            rest -= pivots[lead] * rest.terms[lead]
        if not rest.terms:
            return index
        pivots[lead] = rest * (1 / rest.terms[lead])
    return None


def check_perturbed(start: Policy, target: Policy, basis: Basis) -> None:
    """Lemma 4's three conclusions, from the numbers alone; raises `Refuted` if one fails."""
    check_same_table("perturb", start, basis.start)
    check_same_table("perturb", target, basis.target, "b*")
    dependent = first_dependent(basis.values) if basis.is_independent else None
    if dependent is not None:
        raise Refuted(
            "perturb",
            f"{basis.labels[dependent]} = {shorten(str(basis.values[dependent]))} is a rational "
            "combination of the basis elements before it",
        )
    check_below(basis)


def check_below(basis: Basis) -> None:
    for s, (start, target) in enumerate(zip(basis.starts, basis.targets)):
        if not start < target:
            name = basis.contexts.names[s]
            raise Refuted(
                "perturb",
                f"b({name}) does not start below b*({name}): they are {start.briefly()} and "
                f"{target.briefly()}",
            ).at(Cell(kind, (s,)) for kind in ("b₀", "b*", "boosts", "D_a"))
