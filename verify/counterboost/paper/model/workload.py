"""A workload: how likely each type is, and its transform S̃_i(−γ)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

import sympy
from flint import arb, fmpq

from counterboost.exact.arguments import listed_by_type, whole_number
from counterboost.exact.balls import to_rational
from counterboost.exact.by_value import ByValue
from counterboost.exact.convert import Number, real, without_floats
from counterboost.exact.fields import Scalar as Scalar
from counterboost.exact.identities import (
    can_expand,
    has_few_terms,
    is_always_zero,
    same_computation,
)
from counterboost.exact.pasting import Pastable, call
from counterboost.exact.real import Enclosed, Real
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, shorten
from counterboost.paper.model.contexts import MAX_TYPES
from counterboost.paper.model.rounding import distribution

SHORT_FORM_TERMS = 60
MAX_SYMBOLIC_PAIRS = 300_000_000
"""Products of two terms, to multiply out a formula in symbols: a quarter of an hour in sympy."""


@dataclass(frozen=True)
class Scalars:
    """The p_i and S_i = S̃_i(−γ) in one field."""

    probabilities: Sequence[Scalar]
    transforms: Sequence[Scalar]

    @cached_property
    def mean(self) -> Scalar:
        """S = Σ p_i S_i."""
        return sum(p * s for p, s in zip(self.probabilities, self.transforms))

    def urgency(self, job_type: int) -> Scalar:
        """r_i = S_i/(S_i − 1)."""
        return self.transforms[job_type] / (self.transforms[job_type] - 1)


Formula: TypeAlias = Callable[[Scalars], Scalar]


def checked_probabilities(weights: Sequence[Real]) -> tuple[list[Real], tuple[str, ...]]:
    """Each positive, and all adding up to 1; with a note if they were scaled for that."""
    for index, weight in enumerate(weights, start=1):
        if weight.sign() <= 0:
            raise BadInput(
                f"probabilities must be positive; entry {index} is {shorten(str(weight))}"
            )
    return distribution(weights, "probabilities")


def _is_symbolic(value: Number) -> bool:
    return isinstance(value, sympy.Expr) and bool(value.free_symbols)


def _exact_entry(value: Number) -> Real | sympy.Expr:
    return without_floats(value) if _is_symbolic(value) else real(value)


class Workload(Pastable, ByValue):
    """The job types, as far as a prefactor depends on them.

    That is through their probabilities p_i and transforms S_i = E[e^(γ·size)], the paper's
    S̃_i(−γ). To start from size laws and a load instead, use `RealQueue`.

    Parameters
    ----------
    probabilities : list of numbers
        Positive, and adding up to 1. If they hold sympy symbols, the last is taken to be 1 less the
        others.
    transforms : list of numbers
        Each above 1. Symbols are allowed, for prefactors alone.

    Attributes
    ----------
    types : int
        d, the number of types.
    notes : tuple of str
        What was adjusted, if the probabilities did not add up to 1 as they were given.

    Raises
    ------
    BadInput
        If a number is out of range, or the two lists differ in length.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.Workload(["2/3", "1/3"], [1.5, 3]).transforms
    (3/2, 3)
    """

    notes: tuple[str, ...] = ()
    """How columns were paired, and what was adjusted because the numbers did not add up."""
    names: tuple[str, ...] | None = None
    """Of the types, if they were given any."""
    has_laws: ClassVar[bool] = False
    """Whether it is a `RealQueue`. Asking this, and not the class, loads no size law."""

    def __init__(self, probabilities: Iterable[Number], transforms: Iterable[Number]) -> None:
        (weights, work), self.notes = listed_by_type(
            probabilities=probabilities, transforms=transforms
        )
        self.types = whole_number(len(weights), "the number of types", 1, MAX_TYPES)
        if len(work) != len(weights):
            raise BadInput(f"there are {len(weights)} probabilities but {len(work)} transforms")
        self._weights = list(map(_exact_entry, weights))
        self._work = list(map(_exact_entry, work))
        if any(map(_is_symbolic, weights)):
            last = _to_sympy(self._weights.pop())
            self._weights.append(rest := 1 - sum(map(_to_sympy, self._weights), sympy.S.Zero))
            if (last - rest).expand() != 0:
                said = (shorten(str(x), 200) for x in (last, rest))
                note = "the last probability, {}, was replaced by {}, so that they add up to 1"
                self.notes += (note.format(*said),)
        else:
            self._weights, adjusted = checked_probabilities(self._weights)
            self.notes += adjusted
        for index, transform in enumerate(self._work, start=1):
            if isinstance(transform, Real) and transform.compare(1) <= 0:
                raise BadInput(
                    f"transforms must be above 1; entry {index} is {shorten(str(transform))}"
                )

    @property
    def probabilities(self) -> tuple[sympy.Expr, ...]:
        return tuple(map(_to_sympy, self._weights))

    @property
    def transforms(self) -> tuple[sympy.Expr, ...]:
        return tuple(map(_to_sympy, self._work))

    @property
    def type_names(self) -> tuple[str, ...]:
        """`names`, or else the types' numbers."""
        return self.names or tuple(str(number) for number in range(1, self.types + 1))

    @property
    def is_symbolic(self) -> bool:
        return any(map(_is_symbolic, self._weights + self._work))

    @cached_property
    def exact(self) -> Scalars | None:
        """The workload as rationals, or failing that as surds; None if it is neither."""
        numbers = self._weights + self._work
        if not all(isinstance(number, Surd) for number in numbers):
            return None
        rationals = [number.rational() for number in numbers]
        chosen: list[Any] = numbers if any(number is None for number in rationals) else rationals
        return Scalars(chosen[: self.types], chosen[self.types :])

    def require_exact(self) -> Scalars:
        if self.exact is None:
            raise BadInput("this needs transforms that are rational, or built from square roots")
        return self.exact

    def evaluate(self, formula: Formula) -> Real:
        """A rational function of the p_i and S_i, as a number with a proved sign."""
        if self.exact is not None:
            return real(formula(self.exact))
        if self.is_symbolic:
            raise BadInput("this needs a workload of numbers, not symbols")
        return Evaluated(self, formula)

    def express(self, formula: Formula) -> sympy.Expr:
        """The same as a sympy expression, which may hold the workload's symbols."""
        if self.exact is not None:
            return self.evaluate(formula).to_sympy()
        expression = self._in_function_field(formula)
        return expression if self.is_symbolic else real(expression).to_sympy()

    def _in_function_field(self, formula: Formula) -> sympy.Expr:
        field, elements = sympy.sfield([*self.probabilities, *self.transforms], field=True)
        if self.is_symbolic and not can_expand(
            self._of_entries(formula), elements, MAX_SYMBOLIC_PAIRS
        ):
            raise BadInput(
                "multiplied out, this formula is too long to finish. For a policy with window 0, "
                "`ratio` and `waiting_prefactors` give Theorem 1's short product with expand=False"
            )
        return field(formula(Scalars(elements[: self.types], elements[self.types :]))).as_expr()

    def enclose(self, bits: int) -> Scalars:
        """The p_i and S_i as balls. The caller has set the working precision to `bits`."""
        balls = [number.enclose(bits) for number in self._weights + self._work]
        return Scalars(balls[: self.types], balls[self.types :])

    def _closed_form(self, formula: Formula) -> sympy.Expr | None:
        return self._in_function_field(formula)

    def _equals(self, formula: Formula, value: fmpq) -> bool | None:
        return real(self._in_function_field(formula)).equals(value)

    @cached_property
    def _numbers(self) -> Hashable:
        """What it was built from. Workloads that agree in this differ at most in their names."""
        return self.probabilities, self.transforms

    @property
    def _key(self) -> Hashable:
        return self._numbers, self.type_names

    def _unknowns(self) -> list[fmpq | int]:
        """The p_i and S_i: each as itself if it is rational, and else as a variable's number."""
        entries = [*self.probabilities, *self.transforms]
        return [to_rational(x) if x.is_Rational else entries.index(x) for x in entries]

    def _of_entries(self, formula: Formula) -> Callable[[list[Scalar]], Scalar]:
        return lambda entries: formula(Scalars(entries[: self.types], entries[self.types :]))

    def _short_form(self, formula: Formula) -> sympy.Expr | None:
        """What `express` gives, if that is short."""
        is_short = has_few_terms(self._of_entries(formula), self._unknowns(), SHORT_FORM_TERMS)
        return self.express(formula) if is_short else None

    def as_code(self) -> str:
        return call("Workload", self._weights, self._work)

    def in_brief(self) -> str:
        sides = (shorten(str(list(x)), 200) for x in (self.probabilities, self.transforms))
        return "Workload with the probabilities {} and the transforms {}".format(*sides)


class Evaluated(Enclosed):
    """A formula's value on a workload that is known through intervals."""

    def __init__(self, workload: Workload, formula: Formula) -> None:
        super().__init__(
            lambda bits: arb(formula(workload.enclose(bits))),
            lambda value: workload._equals(formula, value),
            lambda: workload._closed_form(formula),
        )
        self.workload, self.formula = workload, formula

    def to_sympy(self) -> sympy.Expr:
        form = self.workload._short_form(self.formula)
        return super().to_sympy() if form is None else form

    def _formula_of(self, other: Real) -> Formula | None:
        """The other number's formula, if it may be run on this one's workload."""
        if not isinstance(other, Evaluated):
            return None
        is_shared = (
            other.workload is self.workload or self.workload._numbers == other.workload._numbers
        )
        return other.formula if is_shared else None

    def negated(self) -> Real:
        return Evaluated(self.workload, lambda scalars: -1 * self.formula(scalars))

    def minus(self, other: Real) -> Real | None:
        if (theirs := self._formula_of(other)) is None:
            return None
        return self.workload.evaluate(lambda scalars: self.formula(scalars) - theirs(scalars))

    def is_plainly(self, other: Real) -> bool:
        if (theirs := self._formula_of(other)) is None:
            return False
        first, second = map(self.workload._of_entries, (self.formula, theirs))
        return same_computation(first, second, 2 * self.workload.types) or is_always_zero(
            lambda entries: first(entries) - second(entries), self.workload._unknowns()
        )


def _to_sympy(value: Real | sympy.Expr) -> sympy.Expr:
    return value.to_sympy() if isinstance(value, Real) else value
