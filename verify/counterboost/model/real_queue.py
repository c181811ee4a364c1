"""An M/G/1 queue given by its load and size laws. Its transforms are proved enclosures."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

import sympy
from flint import arb, fmpq

from counterboost.exact.convert import Number, rational, real
from counterboost.exact.polynomial import Polynomial, Quotient, algebraic_root, shares_root
from counterboost.exact.real import TIE_BITS, Enclosed, Real, midpoint, rational_to_sympy
from counterboost.exact.surd import Surd
from counterboost.model.contexts import MAX_TYPES, whole_number
from counterboost.model.decay import Decay, to_ball
from counterboost.model.laws import Law, exponential
from counterboost.model.stand_in import entries
from counterboost.model.workload import Formula, Scalars, Workload, check_distribution
from counterboost.outcomes import BadInput, shorten

LOAD_MARGIN = fmpq(1, 10**12)
SHORT_DENOMINATOR = 10**24


class RealQueue(Workload):
    """A load, and for each type its probability and size law. The arrival rate is load/E[S].

    >>> queue = RealQueue(0.4, [(0.8, exponential(0.5)), (0.2, exponential(3))])
    >>> queue.decay_rate.evalf(10), queue.algebraic_decay_rate()
    (0.2356095934, 29/30 - sqrt(481)/30)
    """

    def __init__(self, load: Number, types: Iterable[tuple[Number, Law]]) -> None:
        self.mix = tuple((rational(p, "each probability"), law) for p, law in types)
        self.types = whole_number(len(self.mix), "the number of types", 1, MAX_TYPES)
        self.laws = tuple(law for _, law in self.mix)
        if not all(isinstance(law, Law) for law in self.laws):
            raise BadInput("each type needs a size law, such as exponential(1)")
        check_distribution([Surd(p) for p, _ in self.mix], "probabilities")
        self.rho = rational(load, "load")
        if not 0 < self.rho < 1:
            raise BadInput(
                f"load must lie strictly between 0 and 1, not {shorten(str(self.rho))}: "
                "only then is there a queue, and a stable one"
            )
        if not LOAD_MARGIN <= self.rho <= 1 - LOAD_MARGIN:
            raise BadInput("load is nearer to 0 or 1 than the limit of 1e-12")
        self.moments = [law.moments() for law in self.laws]
        self.mean_size, self.second_moment = (
            sum((moments[n] * p for (p, _), moments in zip(self.mix, self.moments)), Surd())
            for n in (0, 1)
        )
        self.arrival_rate = self.rho / self.mean_size
        self._decay = Decay(self.arrival_rate, self.mix)
        self._balls: dict[int, Scalars] = {}

    def __reduce__(self) -> tuple[type[RealQueue], tuple[object, ...]]:
        """What has been worked out is left behind: it holds balls, and refers back to the queue."""
        return RealQueue, (self.rho, self.mix)

    def at_load(self, load: Number) -> RealQueue:
        return RealQueue(load, self.mix)

    def with_exponential_sizes(self) -> RealQueue:
        means = (exponential(mean) for mean, _ in self.moments)
        return RealQueue(self.rho, zip((p for p, _ in self.mix), means))

    @property
    def load(self) -> sympy.Rational:
        return rational_to_sympy(self.rho)

    @property
    def probabilities(self) -> tuple[sympy.Expr, ...]:
        return tuple(rational_to_sympy(p) for p, _ in self.mix)

    @cached_property
    def transforms(self) -> tuple[sympy.Expr, ...]:
        return tuple(entry.to_sympy() for entry in entries(self)[self.types :])

    @cached_property
    def gamma(self) -> Real:
        """γ; exact where S = 1 + γ/λ is a short fraction."""
        enclosed = Enclosed(self._decay.ball)
        if self.is_algebraic:
            growth = midpoint(enclosed.ball(TIE_BITS)) / midpoint(self.arrival_rate.ball(TIE_BITS))
            near = Fraction(int(growth.p), int(growth.q)).limit_denominator(SHORT_DENOMINATOR)
            guess: Surd = self.arrival_rate * rational(near, "S")
            if guess.ball(TIE_BITS).overlaps(enclosed.ball(TIE_BITS)) and self._is_decay_rate(
                guess
            ):
                return guess
        return enclosed

    def _is_decay_rate(self, x: Surd) -> bool:
        finite = all(margin > 0 for law in self.laws for margin in law.margins(x, real))
        return finite and x > 0 and self._decay.excess(x, real) == 0

    @property
    def is_algebraic(self) -> bool:
        return all(law.is_algebraic for law in self.laws)

    @property
    def decay_rate(self) -> sympy.Expr:
        """γ: P[R > t] falls like e^(−γt) under every CCB policy."""
        return self.gamma.to_sympy()

    def algebraic_decay_rate(self) -> sympy.Expr:
        """γ as a sympy algebraic number, when every law is of phase type."""
        if not self.is_algebraic:
            raise BadInput("γ is algebraic only when every size law is of phase type")
        return algebraic_root(self._defining_polynomial, self.gamma)

    @property
    def workload_prefactor(self) -> sympy.Expr:
        """c_Z = (1 − ρ)/(λ E[S e^(γS)] − 1)."""
        return Enclosed(self._workload_prefactor).to_sympy()

    @property
    def fcfs_prefactor(self) -> sympy.Expr:
        """c_FCFS = S·c_Z."""
        return Enclosed(lambda n: self.enclose(n).mean * self._workload_prefactor(n)).to_sympy()

    def _workload_prefactor(self, bits: int) -> arb:
        return (1 - self.rho) / self._decay.with_slope(self.gamma.enclose(bits))[1]

    @cached_property
    def exact(self) -> Scalars | None:
        if not isinstance(self.gamma, Surd):
            return None
        transforms = [law.transform(self.gamma, real) for law in self.laws]
        return Workload([p for p, _ in self.mix], transforms).exact

    @property
    def is_symbolic(self) -> bool:
        return False

    def express(self, formula: Formula) -> sympy.Expr:
        return self.evaluate(formula).to_sympy()

    def enclose(self, bits: int) -> Scalars:
        """The p_i and S_i as balls. The caller has set the working precision to `bits`."""
        if bits not in self._balls:
            x = self.gamma.enclose(bits)
            transforms = [law.transform(x, to_ball) for law in self.laws]
            self._balls[bits] = Scalars([arb(p) for p, _ in self.mix], transforms)
        return self._balls[bits]

    @cached_property
    def _defining_polynomial(self) -> Polynomial:
        x = Quotient.variable()
        excess: Quotient = self._decay.excess(x, x.lift)
        return (excess / x).above

    def _equals(self, formula: Formula, value: fmpq) -> bool | None:
        if self._equals_whatever_the_transforms(formula, value):
            return True
        if not self.is_algebraic:
            return None
        x = Quotient.variable(self._defining_polynomial)
        transforms = [law.transform(x, x.lift) for law in self.laws]
        gap = x.lift(formula(Scalars([x.lift(p) for p, _ in self.mix], transforms))) - x.lift(value)
        return shares_root(gap.above, self._defining_polynomial, self.gamma)

    def _equals_whatever_the_transforms(self, formula: Formula, value: fmpq) -> bool:
        """Recognises the ties that come from equal laws or equal policies."""
        kinds, chances = [self.laws.index(law) for law in self.laws], [p for p, _ in self.mix]
        # One arbitrary point rules out most formulas, and costs far less than symbols.
        if formula(Scalars(chances, [fmpq(2 * kind + 9, 7) for kind in kinds])) != value:
            return False
        symbols = Workload(chances, [sympy.Symbol(f"S{kind}") for kind in kinds])
        return bool(symbols.express(formula) == rational_to_sympy(value))

    def __repr__(self) -> str:
        return f"RealQueue(load={self.rho}, {self.types} types)"
