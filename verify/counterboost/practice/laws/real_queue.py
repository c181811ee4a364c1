"""An M/G/1 queue given by its load and size laws. Its transforms are proved enclosures."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, cast

import sympy
from flint import arb, fmpq

from counterboost.exact.arguments import PAIRED, listed, pairing, rows, whole_number
from counterboost.exact.convert import Number, rational, real, surd
from counterboost.exact.frames import labels_of
from counterboost.exact.identities import is_always_zero
from counterboost.exact.long_numbers import rational_to_sympy
from counterboost.exact.pasting import Text, call
from counterboost.exact.polynomial import Polynomial, Quotient, algebraic_root, shares_root
from counterboost.exact.real import TIE_BITS, Enclosed, Real, midpoint
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, shorten
from counterboost.paper.model.contexts import MAX_TYPES
from counterboost.paper.model.rounding import agreed, briefly
from counterboost.paper.model.stand_in import entries
from counterboost.paper.model.workload import (
    Formula,
    Scalar,
    Scalars,
    Workload,
    checked_probabilities,
)
from counterboost.practice.laws.decay import Decay, to_ball
from counterboost.practice.laws.dual import Dual
from counterboost.practice.laws.named import Law, exponential
from counterboost.practice.laws.quantity import Quantity
from counterboost.practice.laws.samples import (
    Account,
    Measured,
    Sample,
    as_numbers,
    checked_buckets,
    jobs_of,
    measured_types,
)
from counterboost.practice.laws.size_laws import Erlang, Lift, Moment

LOAD_MARGIN = fmpq(1, 10**12)
SHORT_DENOMINATOR = 10**24
MAX_TIE_DEGREE = 24
"""Phases in all, up to which numbers that come from γ are compared as algebraic numbers."""


def _pairs(types: object) -> list[tuple[Number, Law]]:
    """From a list of (probability, law), a dict of such pairs by name, or of one to the other."""
    if isinstance(types, Mapping):
        by_name = all(isinstance(value, tuple | list) for value in types.values())
        types = types.values() if by_name else types.items()
    pairs = rows(types, "types")
    if not all(len(x) == 2 and isinstance(x[0], Law) != isinstance(x[1], Law) for x in pairs):
        raise BadInput("each type needs a probability and a size law, as in (0.5, exponential(1))")
    return [(b, a) if isinstance(a, Law) else (a, b) for a, b in pairs]


def _as_surd(value: Number) -> Surd:
    return surd(value, "a parameter of a phase-type law")


class RealQueue(Workload):
    """An M/G/1 queue, given by its load and each type's size law.

    It is a `Workload` whose decay rate γ and transforms are worked out from the laws, with proved
    error bounds. To start from measured sizes, use `RealQueue.from_samples`.

    Parameters
    ----------
    load : number, optional
        Rational, and strictly between 0 and 1.
    types : list of (probability, law)
        The laws come from `exponential`, `erlang` and the like.
    arrival_rate : number, optional
        In place of `load`.
    names : list of str, optional
        A name for each type, for tables.

    Attributes
    ----------
    decay_rate : sympy.Expr
        γ, the positive root of λ(E[e^(γ·size)] − 1) = γ.
    workload_prefactor : sympy.Expr
        c_Z: the work in the system exceeds a large t with a chance of about c_Z·e^(−γt).
    fcfs_prefactor : sympy.Expr
        c_FCFS: the same for the response time under FCFS.

    Raises
    ------
    BadInput
        If the queue is not stable, or the probabilities do not add up to 1.

    Examples
    --------
    >>> import counterboost as cb
    >>> queue = cb.RealQueue(0.4, [(0.8, cb.exponential(0.5)), (0.2, cb.exponential(3))])
    >>> queue.decay_rate.evalf(10), queue.algebraic_decay_rate()
    (0.2356095934, 29/30 - sqrt(481)/30)
    """

    has_laws = True
    bucket_edges: tuple[fmpq, ...] | None = None
    """If the types are buckets of measured sizes: the largest size in each but the last."""
    trace: Mapping[str, Any] | None = None
    """If the sizes were read from a file: the keys by which an instance file names it."""
    account: Account | None = None
    """If the sizes were measured: how many jobs were read, and why the other lines were not."""
    halves: tuple[Sample, Sample] | None = None
    """If the order of the measurements is known: the earlier jobs, and the later."""
    log_warnings: tuple[str, ...] = ()
    """Reasons to doubt that the file was a log of jobs, as we read it."""

    def __init__(
        self,
        load: Number | None = None,
        types: Iterable[tuple[Number, Law]] = (),
        *,
        arrival_rate: Number | None = None,
        names: Iterable[str] | None = None,
    ) -> None:
        pairs = _pairs(types)
        self.types = whole_number(len(pairs), "the number of types", 1, MAX_TYPES)
        chances, self.notes = checked_probabilities([real(p) for p, _ in pairs])
        self.laws = tuple(law for _, law in pairs)
        self.mix = tuple(zip((rational(p, "each probability") for p in chances), self.laws))
        for number, law in enumerate(self.laws, start=1):
            self.notes += tuple(f"type {number}: {note}" for note in law.notes)
        if names is not None:
            self._name_types(names, types)
        self.moments = [law.moments() for law in self.laws]
        self._has_surds = all(isinstance(mean, Surd) for mean, _ in self.moments)
        if not self._has_surds:
            self.moments = [(Quantity.of(a), Quantity.of(b)) for a, b in self.moments]
        self.mean_size: Moment
        self.second_moment: Moment
        self.mean_size, self.second_moment = (
            cast(Moment, sum(x[n] * p for (p, _), x in zip(self.mix, self.moments))) for n in (0, 1)
        )
        self.given_by_rate = load is None
        self.rho: Moment = self._checked_load(load, arrival_rate)
        rate = surd(arrival_rate, "arrival_rate") if load is None else self.rho / self.mean_size
        self.arrival_rate: Moment = rate
        self._decay = Decay(self.arrival_rate, self.mix)
        self._balls: dict[int, Scalars] = {}

    def _name_types(self, names: Iterable[str], types: object) -> None:
        given = tuple(map(str, listed(names, "names")))
        if places := pairing(labels_of(types, of_rows=True), labels_of(names), "types and names"):
            given = tuple(given[n] for n in places)
            self.notes += (PAIRED.format("types and names"),)
        if not len(given) == len(set(given)) == self.types:
            raise BadInput(f"the {self.types} types need {self.types} different names")
        self.names = given

    def _checked_load(self, load: Number | None, arrival_rate: Number | None) -> Moment:
        """Rational, unless it comes from an arrival rate and a mean size that is no surd."""
        name = "the load, arrival_rate times the mean size," if load is None else "load"
        given = None if load is None else Surd(rational(load, "load"))
        by_rate = None
        if arrival_rate is not None:
            by_rate = self.mean_size * surd(arrival_rate, "arrival_rate")
        if not isinstance(by_rate, Quantity):
            rho = rational(agreed("load", {"load": given, "arrival_rate": by_rate}), name)
        elif given is None:
            rho = by_rate
        else:
            raise BadInput("with a Weibull law, give only one of load and arrival_rate")
        if not (rho > 0 and rho < 1):
            raise BadInput(
                f"{name} must lie strictly between 0 and 1, not {briefly(real(rho))}: "
                "only then is there a queue, and a stable one"
            )
        if rho < LOAD_MARGIN or rho > 1 - LOAD_MARGIN:
            raise BadInput("load is nearer to 0 or 1 than the limit of 1e-12")
        return cast(Moment, rho)

    @classmethod
    def from_samples(
        cls,
        sizes: Iterable[Number],
        types: Iterable[object] | None = None,
        *,
        buckets: int | None = None,
        load: Number | None = None,
        arrival_rate: Number | None = None,
    ) -> RealQueue:
        """A queue whose sizes have exactly the empirical law of some measurements.

        Parameters
        ----------
        sizes : list, array or column of a data frame
            One size for each job, in any unit. One that is None, nan or masked is skipped, with a
            note, and so is a type whose sizes are all 0. Durations are taken in seconds.
        types : list, array or column of a data frame, optional
            Each job's type, by any name. Two pandas columns are paired by their labels.
        buckets : int, optional
            In place of `types`: make this many types, from quantiles of the sizes.
        load, arrival_rate : number
            Give one of the two.

        Returns
        -------
        RealQueue
            Its types are in order of mean size, and `names` has their names.

        Raises
        ------
        BadInput
            If a size is negative or no number, or the samples are past a limit.

        Examples
        --------
        >>> import counterboost as cb
        >>> queue = cb.RealQueue.from_samples([9, 1, 2, 7], ["put", "get", "get", "put"], load=0.8)
        >>> queue.names, queue.decay_rate.evalf(4)
        (('get', 'put'), 0.05959)
        """
        count = checked_buckets(types is not None, buckets, "types and buckets")
        sizes, types, notes = as_numbers(sizes, types)
        queue = cls.of_measured(measured_types(jobs_of(sizes, types), count), load, arrival_rate)
        queue.notes = notes + queue.notes
        return queue

    @classmethod
    def of_measured(
        cls, measured: Measured, load: Number | None, arrival_rate: Number | None
    ) -> RealQueue:
        notes, account = measured.notes, measured.account
        if arrival_rate is not None and account and (share := account.share_with_work) != 1:
            arrival_rate = surd(arrival_rate, "arrival_rate") * share
            notes += (f"arrival_rate was scaled by {share}, the share of the jobs that remain",)
        queue = cls(load, measured.mix, arrival_rate=arrival_rate, names=measured.names)
        queue.notes, queue.bucket_edges = notes, measured.edges
        queue.account, queue.log_warnings = account, measured.warnings
        queue.halves = measured.halves
        return queue

    @property
    def _description(self) -> dict[str, object]:
        """What a copy keeps, besides the load and the laws."""
        return {
            "notes": self.notes,
            "names": self.names,
            "bucket_edges": self.bucket_edges,
            "trace": self.trace,
            "account": self.account,
            "log_warnings": self.log_warnings,
            "halves": self.halves,
        }

    def __reduce__(self) -> tuple[object, ...]:
        """What has been worked out is left behind: it holds balls, and refers back to the queue."""
        return self._maker(), (self.mix,), self._description

    def _maker(self) -> Callable[..., RealQueue]:
        """Makes a queue of this load from other types with the same mean size."""
        if self.given_by_rate:
            return partial(RealQueue, None, arrival_rate=self.arrival_rate)
        return partial(RealQueue, self.rho)

    def at_load(self, load: Number) -> RealQueue:
        queue = RealQueue(load, self.mix)
        vars(queue).update(self._description)
        return queue

    def with_exponential_sizes(self) -> RealQueue:
        means = (
            exponential(m) if self._has_surds else Erlang(cast(Surd, m), 1) for m, _ in self.moments
        )
        return self._maker()(zip((p for p, _ in self.mix), means))

    @property
    def load(self) -> sympy.Expr:
        return real(self.rho).to_sympy()

    @property
    def probabilities(self) -> tuple[sympy.Expr, ...]:
        return tuple(rational_to_sympy(p) for p, _ in self.mix)

    @cached_property
    def transforms(self) -> tuple[sympy.Expr, ...]:
        return tuple(entry.to_sympy() for entry in entries(self)[self.types :])

    @cached_property
    def gamma(self) -> Real:
        """γ; exact where S = 1 + γ/λ is a short fraction."""
        enclosed = self._enclosed("γ", self._decay.ball, lambda x: x)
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
        finite = all(real(m).sign() > 0 for law in self.laws for m in law.margins(x, _as_surd))
        return finite and x > 0 and real(self._decay.excess(x, _as_surd)).sign() == 0

    @property
    def is_algebraic(self) -> bool:
        return self._has_surds and all(law.is_algebraic for law in self.laws)

    @property
    def decay_rate(self) -> sympy.Expr:
        """γ: P[R > t] falls like e^(−γt) under every CCB policy."""
        return self.gamma.to_sympy()

    def algebraic_decay_rate(self) -> sympy.Expr:
        """γ as a sympy algebraic number, when every law is of phase type."""
        if not self.is_algebraic:
            raise BadInput("γ is algebraic only when every size law is of phase type")
        root = self._algebraic_gamma
        return root if root.has(sympy.CRootOf) else real(root).to_sympy()

    @cached_property
    def _algebraic_gamma(self) -> sympy.Expr:
        return algebraic_root(self._defining_polynomial, self.gamma)

    @property
    def workload_prefactor(self) -> sympy.Expr:
        """c_Z = (1 − ρ)/(λ E[S e^(γS)] − 1)."""
        return self._prefactor(with_own_size=False).to_sympy()

    @property
    def fcfs_prefactor(self) -> sympy.Expr:
        """c_FCFS = S·c_Z."""
        return self._prefactor(with_own_size=True).to_sympy()

    def _prefactor(self, with_own_size: bool) -> Real:
        def from_slope(x: Scalar, slope: Scalar, lift: Lift) -> Scalar:
            mean = 1 + x / lift(self.arrival_rate)
            return lift(cast(Surd, real(1 - self.rho))) / slope * (mean if with_own_size else 1)

        def ball(bits: int) -> arb:
            x = self.gamma.enclose(bits)
            return from_slope(x, self._decay.with_slope(x)[1], to_ball)

        def exactly(x: Scalar) -> Scalar:
            lift = x.lift if isinstance(x, Quotient) else _as_surd
            excess = self._decay.excess(Dual(x, 1), lambda value: Dual(lift(value)))
            return from_slope(x, cast(Dual, excess).slope, lift)

        if isinstance(self.gamma, Surd):
            return real(exactly(self.gamma))
        return self._enclosed("c_FCFS" if with_own_size else "c_Z", ball, exactly)

    def _enclosed(
        self, name: str, ball: Callable[[int], arb], of_gamma: Callable[[Quotient], Scalar]
    ) -> Real:
        """A rational function of γ."""

        def equals(value: fmpq) -> bool | None:
            form = self._at_gamma(of_gamma)
            return None if form is None else real(form).equals(value)

        return Enclosed(ball, equals, lambda: self._at_gamma(of_gamma), (name, self.recipe))

    @cached_property
    def recipe(self) -> tuple[object, ...]:
        """Equal for two queues with the same arrival rate and the same types, in any order."""
        return self.arrival_rate, Counter(self.mix)

    @cached_property
    def _numbers(self) -> Hashable:
        return self.rho, self.mix

    def __hash__(self) -> int:
        """From the moments, for a law may hold a million measured sizes."""
        return hash((self.rho, *self.moments))

    def _unknowns(self) -> list[fmpq | int]:
        return [*(p for p, _ in self.mix), *map(self.laws.index, self.laws)]

    def _short_form(self, formula: Formula) -> None:
        """A real queue's numbers are shown as decimals."""

    def _at_gamma(self, of_gamma: Callable[[Quotient], Scalar]) -> sympy.Expr | None:
        if not self.is_algebraic or sum(law.degree for law in self.laws) > MAX_TIE_DEGREE:
            return None
        x = Quotient.variable(self._defining_polynomial)
        value = x.lift(of_gamma(x)).simplified()
        above, below = (part.at(self._algebraic_gamma) for part in (value.above, value.below))
        return sympy.Mul(above, 1 / below.doit(), evaluate=False)

    def _scalars_at(self, x: Quotient) -> Scalars:
        transforms = [cast(Quotient, law.transform(x, x.lift)).simplified() for law in self.laws]
        return Scalars([x.lift(p) for p, _ in self.mix], transforms)

    def _closed_form(self, formula: Formula) -> sympy.Expr | None:
        return self._at_gamma(lambda x: formula(self._scalars_at(x)))

    @cached_property
    def exact(self) -> Scalars | None:
        if not isinstance(self.gamma, Surd):
            return None
        transforms = [real(law.transform(self.gamma, _as_surd)) for law in self.laws]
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
        excess = cast(Quotient, self._decay.excess(x, x.lift))
        return (excess / x).above

    def _equals(self, formula: Formula, value: fmpq) -> bool | None:
        if self._equals_whatever_the_transforms(formula, value):
            return True
        if not self.is_algebraic:
            return None
        x = Quotient.variable(self._defining_polynomial)
        gap = x.lift(formula(self._scalars_at(x))) - x.lift(value)
        return shares_root(gap.above, self._defining_polynomial, self.gamma)

    def _equals_whatever_the_transforms(self, formula: Formula, value: fmpq) -> bool:
        """Recognises the ties that come from equal laws or equal policies."""
        kinds, chances = [self.laws.index(law) for law in self.laws], [p for p, _ in self.mix]
        # One arbitrary point rules out most formulas, and costs far less than symbols.
        if formula(Scalars(chances, [fmpq(2 * kind + 9, 7) for kind in kinds])) != value:
            return False
        return is_always_zero(self._of_entries(lambda w: formula(w) - value), self._unknowns())

    def as_code(self) -> str:
        pace = {"arrival_rate": self.arrival_rate} if self.given_by_rate else {"load": self.rho}
        names = self.names and list(map(Text, self.names))
        return call("RealQueue", **pace, types=self.mix, names=names)

    def in_brief(self) -> str:
        types = (f"{name}: {law!r}" for name, law in zip(self.type_names, self.laws))
        load = briefly(real(self.rho))
        return f"RealQueue at load {load}, with {shorten('; '.join(types), 400)}"


def require_queue(workload: Workload) -> RealQueue:
    if not isinstance(workload, RealQueue):
        raise BadInput("this needs a real queue, with a load and size laws, not only transforms")
    return workload
