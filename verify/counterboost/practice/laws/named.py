"""The size laws as users name them. A function's parameters are the keys of an instance file."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from counterboost.exact.arguments import listed, listed_together, square, whole_number
from counterboost.exact.convert import Number, rational, surd
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, shorten, unknown
from counterboost.paper.model.rounding import agreed, distribution
from counterboost.practice.laws.generators import how_to_write_an_atom, mend_rows, transient_part
from counterboost.practice.laws.phase_type import PhaseType
from counterboost.practice.laws.samples import counted_law, jobs_of, measured_types
from counterboost.practice.laws.size_laws import LAWS as LAWS
from counterboost.practice.laws.size_laws import (
    Discrete,
    Erlang,
    Gamma,
    HyperErlang,
    Triangular,
    Uniform,
)
from counterboost.practice.laws.size_laws import Law as Law
from counterboost.practice.laws.weibull import Weibull

MAX_ERLANG_PHASES = 10_000
MAX_PHASES = 200
MAX_VALUES = 5000
"""With weights. Without them the values are samples, and there may be far more."""
HEAVY_TAILED = (
    *("pareto", "genpareto", "generalizedpareto", "lomax", "powerlaw", "zipf", "zeta", "burr"),
    *("lognormal", "lognorm", "lnorm", "loglogistic", "llogis", "fisk", "loggamma", "cauchy"),
    *("levy", "frechet", "inversegamma", "invgamma", "studentt"),
)

Maker = TypeVar("Maker", bound=Callable[..., Law])


def _law(make: Maker) -> Maker:
    LAWS[make.__name__.replace("_", "-")] = make
    return make


def refusal(name: str) -> BadInput:
    """Why there is no law of this name."""
    bare = name.replace("-", "").replace("_", "").rstrip("1234")
    if bare in HEAVY_TAILED:
        return BadInput(
            f"the {name} law is heavy-tailed, not light-tailed: it has no decay rate γ, so the "
            "paper's results do not apply"
        )
    return unknown("law", name, LAWS)


def _written(law: Law, name: str, notes: tuple[str, ...] = (), **parameters: object) -> Law:
    given = {key: value for key, value in parameters.items() if value is not None}
    vars(law).update(recipe={"law": name, **given}, notes=notes)
    return law


def _positive(value: Number | None, name: str, or_zero: bool = False) -> Surd:
    number = surd(value, name)
    if number.sign() < (0 if or_zero else 1):
        wanted = "must not be negative" if or_zero else "must be positive"
        raise BadInput(f"{name} {wanted}, but is {shorten(str(number))}")
    return number


def _mean(shape: Surd, **given: Number | None) -> Surd:
    """Of a gamma law, from its mean, or from the scale or rate of one unit of its shape."""
    to_mean: dict[str, Callable[[Surd], Surd]] = {
        "mean": lambda x: x,
        "scale": lambda x: shape * x,
        "rate": lambda x: shape / x,
    }
    means = {k: None if x is None else to_mean[k](_positive(x, k)) for k, x in given.items()}
    return agreed("mean", means)


def _phase_rates(rates: Sequence[Number], other: Sequence[Number], name: str) -> list[Surd]:
    if whole_number(len(rates), "the number of phases", 1, MAX_PHASES) != len(other):
        raise BadInput(f"there are {len(rates)} rates but {len(other)} {name}")
    return [_positive(rate, "each rate") for rate in rates]


def _chances(weights: list[Number], name: str, each: str) -> tuple[list[Surd], tuple[str, ...]]:
    chances, notes = distribution([_positive(x, each, or_zero=True) for x in weights], name)
    return [surd(chance, each) for chance in chances], notes


@_law
def exponential(mean: Number | None = None, *, rate: Number | None = None) -> Law:
    """Exponential job sizes. Give the mean or the rate.

    Parameters
    ----------
    mean : number, optional
        The mean size.
    rate : number, optional
        One over the mean.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If neither is given, the two disagree, or one is not positive.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.exponential(2))]).decay_rate
    1/4
    """
    average = _mean(Surd(1), mean=mean, rate=rate)
    return _written(Erlang(average, 1), "exponential", mean=average)


@_law
def erlang(
    mean: Number | None = None, phases: int | None = None, *, rate: Number | None = None
) -> Law:
    """Erlang job sizes: the sum of several equal exponential times.

    Parameters
    ----------
    mean : number, optional
        The mean of the sum.
    phases : int
        How many times are added, up to 10,000.
    rate : number, optional
        In place of `mean`: the rate of each one.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If a number is missing or out of range, or `mean` and `rate` disagree.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.erlang(mean=1, phases=4))]).decay_rate.evalf(4)
    0.9172
    """
    if phases is None:
        raise BadInput("the key 'phases' is missing")
    count = whole_number(phases, "phases", 1, MAX_ERLANG_PHASES)
    average = _mean(Surd(count), mean=mean, rate=rate)
    return _written(Erlang(average, count), "erlang", mean=average, phases=count)


@_law
def gamma(
    shape: Number,
    mean: Number | None = None,
    *,
    scale: Number | None = None,
    rate: Number | None = None,
) -> Law:
    """Gamma-distributed job sizes. Give the shape, and one of the others.

    Parameters
    ----------
    shape : number
        Positive. A whole number gives an Erlang law.
    mean, scale, rate : number, optional
        The mean is shape·scale, and the rate is one over the scale.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If a number is missing or not positive, or two of them disagree.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.gamma(2.5, mean=1))]).decay_rate.evalf(4)
    0.7875
    """
    form = _positive(shape, "shape")
    average, whole = _mean(form, mean=mean, scale=scale, rate=rate), form.floor()
    is_erlang = form == whole and whole <= MAX_ERLANG_PHASES
    law = Erlang(average, whole) if is_erlang else Gamma(form, average / form)
    return _written(law, "gamma", shape=form, mean=average)


@_law
def hyperexponential(
    mean: Number | None = None,
    scv: Number | None = None,
    shape: Number | None = None,
    *,
    rates: Sequence[Number] | None = None,
    weights: Sequence[Number] | None = None,
) -> Law:
    """Hyperexponential job sizes: a mixture of exponential times.

    Give `mean` and `scv` for two phases, as the paper does, or `rates` and `weights` for any
    number.

    Parameters
    ----------
    mean : number, optional
        The mean size.
    scv : number, optional
        The squared coefficient of variation, which is at least 1.
    shape : number, default 1/2
        The share of the work that comes from the fast phase.
    rates, weights : list of numbers, optional
        Each phase's rate and probability.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If the two ways are mixed, or a number is missing or out of range.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.hyperexponential(mean=1, scv=5))]).decay_rate.evalf(4)
    0.1208
    """
    by_moments, by_rates = (mean, scv), (rates, weights)
    if all(x is not None for x in by_moments) and all(x is None for x in by_rates):
        scale, c = _positive(mean, "mean"), Surd(rational(scv, "scv"))
        share = None if shape is None else Surd(rational(shape, "shape"))
        law = _two_phases(scale, c, Surd(1) / 2 if share is None else share)
        return _written(law, "hyperexponential", mean=scale, scv=c, shape=share)
    if rates is None or weights is None or any(x is not None for x in (*by_moments, shape)):
        raise BadInput("give mean and scv, with shape if you wish; or else rates and weights")
    (weights, rates), paired = listed_together(weights=weights, rates=rates)
    chances, notes = _chances(weights, "weights", "each weight")
    speeds = _phase_rates(rates, chances, "weights")
    generator = [
        [-x if i == j else Surd() for j, x in enumerate(speeds)] for i in range(len(speeds))
    ]
    law = transient_part(chances, generator)
    return _written(law, "hyperexponential", paired + notes, rates=speeds, weights=chances)


def _two_phases(mean: Surd, scv: Surd, share: Surd) -> Law:
    if scv < 1:
        raise BadInput(
            f"no hyperexponential law has an scv of {shorten(str(scv))}: it must be at least 1; "
            "an Erlang law has less"
        )
    if not (share > 0 and share < 1):
        raise BadInput("shape is a share of the work, so it must lie strictly between 0 and 1")
    if scv == 1:
        return Erlang(mean, 1)
    # With mean 1 the phases' means solve f·x + (1 − f)·y = (1 + c)/2 and f/x + (1 − f)/y = 1.
    half = (1 + scv) / 2
    middle = half + 2 * share - 1
    root = Surd.sqrt(rational(middle**2 - 4 * share * share * half, "scv"))
    fast = (middle - root) / (2 * share)
    slow = (half - fast * share) / (1 - share)
    rates = (-1 / (fast * mean), Surd()), (Surd(), -1 / (slow * mean))
    return PhaseType((share / fast, (1 - share) / slow), rates)


@_law
def hyper_erlang(weights: Sequence[Number], phases: Sequence[int], rates: Sequence[Number]) -> Law:
    """Hyper-Erlang job sizes: a mixture of Erlang laws, as HyperStar fits.

    Parameters
    ----------
    weights : list of numbers
        The probability of each branch.
    phases : list of int
        Each branch's number of phases, up to 10,000.
    rates : list of numbers
        The rate of one phase of each branch.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If the lists differ in length, or a number is out of range.

    Examples
    --------
    >>> import counterboost as cb
    >>> law = cb.hyper_erlang([0.3, 0.7], phases=[2, 300], rates=[4, 250])
    >>> cb.RealQueue(0.5, [(1, law)]).decay_rate.evalf(4)
    1.087
    """
    (weights, phases, rates), paired = listed_together(weights=weights, phases=phases, rates=rates)
    chances, notes = _chances(weights, "weights", "each weight")
    speeds = _phase_rates(rates, chances, "weights")
    counts = [whole_number(n, "phases", 1, MAX_ERLANG_PHASES) for n in phases]
    if len(counts) != len(speeds):
        raise BadInput(f"there are {len(speeds)} rates but {len(counts)} numbers of phases")
    possible = [(w, Erlang(n / x, n)) for w, n, x in zip(chances, counts, speeds) if w != 0]
    law = HyperErlang(*zip(*possible))
    return _written(
        law, "hyper-erlang", paired + notes, weights=chances, phases=counts, rates=speeds
    )


@_law
def weibull(shape: Number, scale: Number) -> Law:
    """Weibull job sizes, with P[size > t] = exp(−(t/scale)^shape).

    Parameters
    ----------
    shape : number
        Rational, and at least 1.
    scale : number
        Positive.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If the shape is below 1. The law is then heavy-tailed, and the paper does not apply.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.weibull(shape=1.5, scale=1))]).decay_rate.evalf(4)
    0.8449
    """
    form, unit = rational(_positive(shape, "shape"), "shape"), _positive(scale, "scale")
    if form < 1:
        raise BadInput(
            "the weibull law is heavy-tailed for a shape below 1: it has no decay rate γ, so the "
            "paper's results do not apply"
        )
    law = Erlang(unit, 1) if form == 1 else Weibull(form, unit)
    return _written(law, "weibull", shape=Surd(form), scale=unit)


@_law
def coxian(rates: Sequence[Number], exits: Sequence[Number]) -> Law:
    """Coxian job sizes: exponential phases in a row, after each of which the job may end.

    Parameters
    ----------
    rates : list of numbers
        The rate of each phase.
    exits : list of numbers
        The chance of ending after each phase, so the last is 1.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If the lists differ in length, or a number is out of range.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.coxian([2, 1], exits=[0.5, 1]))]).decay_rate.evalf(4)
    0.5000
    """
    (rates, exits), paired = listed_together(rates=rates, exits=exits)
    chances = [_positive(x, "each exit", or_zero=True) for x in exits]
    speeds = _phase_rates(rates, chances, "exits")
    if any(chance > 1 for chance in chances) or chances[-1] != 1:
        raise BadInput("exits are chances of ending, so none is above 1 and the last is 1")
    phases = range(len(speeds))
    generator = [
        [{i: -rate, i + 1: rate * (1 - chance)}.get(j, Surd()) for j in phases]
        for i, (rate, chance) in enumerate(zip(speeds, chances))
    ]
    law = transient_part([Surd(int(i == 0)) for i in phases], generator)
    return _written(law, "coxian", paired, rates=speeds, exits=chances)


@_law
def phase_type(initial: Sequence[Number], generator: Sequence[Sequence[Number]]) -> Law:
    """Phase-type job sizes: the time until a Markov chain is absorbed.

    Parameters
    ----------
    initial : list of numbers
        The probability of starting in each phase. There may be 200 phases.
    generator : list of lists of numbers
        The rational rates between phases, by row. It may include the absorbing state, as a row of
        zeros.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If the matrix is no generator, or the chain need never be absorbed.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.phase_type([1, 0], [[-2, 1], [0, -1]]))]).decay_rate.evalf(4)
    0.5000
    """
    start = listed(initial, "initial")
    given, paired = square(generator, "generator", like=initial)
    count = len(start)
    if len(given) != count or any(len(row) != count for row in given):
        raise BadInput(f"generator must be {count} by {count}, to match initial")
    rates = [[surd(rate, "each rate") for rate in row] for row in given[: MAX_PHASES + 2]]
    absorbing = any(not any(rate.terms for rate in row) for row in rates)
    whole_number(max(count - absorbing, min(count, 1)), "the number of phases", 1, MAX_PHASES)
    if any(rate.rational() is None for row in rates for rate in row):
        raise BadInput("each rate must be rational")
    try:
        chances, notes = _chances(start, "the entries of initial", "each entry of initial")
    except BadInput as error:
        raise BadInput(f"{error}{how_to_write_an_atom(start, rates)}") from None
    rates, more = mend_rows(rates)
    law = transient_part(chances, rates)
    return _written(law, "phase-type", paired + notes + more, initial=chances, generator=rates)


@_law
def discrete(
    values: Sequence[Number], weights: Sequence[Number] | None = None, measured: bool = False
) -> Law:
    """Job sizes that take a finite number of values.

    Parameters
    ----------
    values : list of numbers
        The sizes. None is negative.
    weights : list of numbers, optional
        Each value has a chance in proportion to its weight. Without weights the values are samples,
        and all count alike.
    measured : bool, default False
        Whether these are measurements, and the weights are counts. `compare` then says how far
        they can be trusted.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If a number is negative, all sizes are 0, or there are over 5,000 values with weights.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.discrete([1, 1, 1, 5]))]).decay_rate.evalf(4)
    0.3227
    """
    if weights is None:
        given, paired = listed(values, "values"), tuple[str, ...]()
    else:
        (given, weights), paired = listed_together(values=values, weights=weights)
    if measured and weights is not None:
        vars(counted := counted_law(given, weights))["notes"] = paired
        return counted
    if weights is None and (measured or len(given) > MAX_VALUES):
        jobs = jobs_of(given)
        if empty := jobs.skipped.total():
            raise BadInput(f"{empty:,} of the values are not numbers")
        return measured_types(jobs, 1).laws[0]
    sizes = [_positive(x, "each value", or_zero=True) for x in given]
    shares = [
        _positive(rational(x, "each weight"), "each weight", or_zero=True)
        for x in ([1] * len(sizes) if weights is None else weights)
    ]
    if whole_number(len(sizes), "the number of values", 1, MAX_VALUES) != len(shares):
        raise BadInput(f"there are {len(sizes)} values but {len(shares)} weights")
    total = sum(shares, Surd())
    possible = [(size, share / total) for size, share in zip(sizes, shares) if share != 0]
    if all(size == 0 for size, _ in possible):
        raise BadInput("some value must be positive, and have a positive weight")
    return _written(Discrete(*zip(*possible)), "discrete", paired, values=sizes, weights=shares)


@_law
def deterministic(value: Number) -> Law:
    """Jobs that all have the same size.

    Parameters
    ----------
    value : number
        That size, which is positive.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If it is not positive.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.deterministic(1))]).decay_rate.evalf(4)
    1.256
    """
    size = _positive(value, "value")
    return _written(Discrete((size,), (Surd(1),)), "deterministic", value=size)


def _range(low: Number, high: Number) -> tuple[Surd, Surd]:
    least, most = _positive(low, "low", or_zero=True), surd(high, "high")
    if not least < most:
        raise BadInput("low must be below high; for one size, use deterministic")
    return least, most


@_law
def uniform(low: Number, high: Number) -> Law:
    """Job sizes that are spread evenly over an interval.

    Parameters
    ----------
    low, high : number
        Its ends, with 0 ≤ low < high.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        If the ends are not so.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.uniform(0, 2))]).decay_rate.evalf(4)
    0.8966
    """
    least, most = _range(low, high)
    return _written(Uniform(least, most), "uniform", low=least, high=most)


@_law
def triangular(low: Number, mode: Number, high: Number) -> Law:
    """Job sizes whose density rises in a straight line to a peak, and falls in another.

    Parameters
    ----------
    low, mode, high : number
        The least size, the likeliest and the greatest.

    Returns
    -------
    Law
        A size law, for a type of a `RealQueue`.

    Raises
    ------
    BadInput
        Unless 0 ≤ low ≤ mode ≤ high and low < high.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.RealQueue(0.5, [(1, cb.triangular(0, 1, 2))]).decay_rate.evalf(4)
    1.032
    """
    (least, most), peak = _range(low, high), surd(mode, "mode")
    if peak < least or peak > most:
        raise BadInput("mode must lie from low to high")
    return _written(Triangular(least, peak, most), "triangular", low=least, mode=peak, high=most)
