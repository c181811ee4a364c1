"""The limit as the load tends to 1: symbolically, and by enclosures at loads near it."""

from collections.abc import Iterator
from itertools import combinations

import sympy
from flint import arb

from counterboost.exact.convert import difference, real, sign
from counterboost.exact.real import Enclosed
from counterboost.exact.surd import Surd
from counterboost.outcomes import Refuted, Undecided
from counterboost.paper.model.optimal import OptimalBoost, gamma_counterboost
from counterboost.paper.model.policy import Policy, Table
from counterboost.practice.advice.rivals import contextless_ratio, heavy_policy
from counterboost.practice.laws.gamma_boost import gamma_boost_ratio
from counterboost.practice.laws.real_queue import RealQueue, require_queue

TOLERANCES = tuple(sympy.Rational(1, 10**n) for n in (2, 3, 4))
"""At three loads, each ten times nearer to 1."""
MOST_NINES = 12
SHORT_BITS = 12


def heavy_traffic_limit(queue: RealQueue) -> sympy.Expr:
    """What γ-CounterBoost's c/c_FCFS tends to as the load tends to 1: Theorem 5.

    Parameters
    ----------
    queue : RealQueue
        Only its probabilities and mean sizes matter.

    Returns
    -------
    sympy.Expr
        Π E[S_j]^(−p_j E[S_j]), with sizes in units of the overall mean size.

    Raises
    ------
    BadInput
        If the workload has no size laws.

    Examples
    --------
    >>> import counterboost as cb
    >>> queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
    >>> cb.heavy_traffic_limit(queue)
    2**(2/3)/2
    """
    queue = require_queue(queue)
    means = [mean / queue.mean_size for mean, _ in queue.moments]
    powers = [(m, m * -p) for m, (p, _) in zip(means, queue.mix)]
    if all(isinstance(x, Surd) and x.bit_length() <= SHORT_BITS for pair in powers for x in pair):
        return sympy.Mul(*(m.to_sympy() ** exponent.to_sympy() for m, exponent in powers))

    # sympy would try to factor the base, raised to the exponent's numerator.
    def enclose(bits: int) -> arb:
        return sum((m.enclose(bits).log() * x.enclose(bits) for m, x in powers), arb(0)).exp()

    return Enclosed(enclose, recipe=("heavy traffic", powers)).to_sympy()


def symbolic_limits() -> Iterator[tuple[str, sympy.Expr, sympy.Expr]]:
    """(what, its limit as γ → 0, what the paper needs), for transforms 1 + γ·mean + γ²·anything."""
    gamma, m_i, m_j, v_i, v_j, v, share = sympy.symbols("gamma m_i m_j v_i v_j v A", positive=True)
    s_i, s_j = 1 + gamma * m_i + gamma**2 * v_i, 1 + gamma * m_j + gamma**2 * v_j
    mean, partial = 1 + gamma + gamma**2 * v, 1 + gamma * share + gamma**2 * v_i
    urgency = sympy.limit(sympy.cancel(s_i * (s_j - 1) / (s_j * (s_i - 1))), gamma, 0)
    yield "S^(b*_i − b*_j)", urgency, m_j / m_i
    exponent = sympy.limit(sympy.log(partial) / sympy.log(mean), gamma, 0)
    yield "T^(b*_i − b*_j)", urgency**exponent, (m_j / m_i) ** share


def check_limit(what: str, limit: sympy.Expr, needed: sympy.Expr) -> None:
    if sympy.simplify(limit - needed) is not sympy.S.Zero:
        raise Refuted("heavy-traffic", f"{what} tends to {limit}, not {needed}")


def _table(policy: Policy) -> Table:
    """N, without the limit on reach, which is not needed for Theorem 1 by enclosures."""
    gaps = ([difference(mine, theirs) for theirs in policy.values] for mine in policy.values)
    return [[gap.floor() if gap.compare(1) >= 0 else 0 for gap in row] for row in gaps]


def errors_at(queue: RealQueue, limit: sympy.Expr) -> dict[str, sympy.Expr]:
    """The relative distance of each ratio, and of each S^(b*_i − b*_j), from its limit."""
    ratios = {
        "γ-CounterBoost": contextless_ratio(queue, _table(gamma_counterboost(queue))),
        "b^heavy": contextless_ratio(queue, _table(heavy_policy(queue))),
        "γ-Boost": gamma_boost_ratio(queue),
    }
    errors = {name: ratio.to_sympy() / limit - 1 for name, ratio in ratios.items()}
    log_mean = sympy.log(queue.evaluate(lambda w: w.mean).to_sympy())
    for i, j in combinations(range(queue.types), 2):
        wanted = sympy.log((queue.moments[j][0] / queue.moments[i][0]).to_sympy())
        gap = OptimalBoost(queue, i, j).to_sympy()
        errors[f"b*_{i + 1} − b*_{j + 1}"] = gap * log_mean - wanted
    return errors


def _loads(queue: RealQueue) -> list[str]:
    """They start where γ·E[S_i²]/E[S_i], the order of the errors, is small for every type.

    Kingman's 2(1 − ρ)E[S]/E[S²] stands for γ.
    """
    longest = max(second / mean for mean, second in queue.moments)
    order = 2 * longest * queue.mean_size / queue.second_moment
    for nines in range(2, MOST_NINES - 1):
        if 5 * order < 10 ** (nines - 2):
            return [f"0.{'9' * (nines + n)}" for n in range(len(TOLERANCES))]
    raise Undecided(f"a type is so rare and large that no load to 1 − 1e-{MOST_NINES} is heavy")


def check_approach(queue: RealQueue, limit: sympy.Expr) -> str:
    """The errors fall below 1%, 0.1% and 0.01% as the load nears 1. Returns the last load.

    No load short of 1 can refute a limit, so a miss is `Undecided`.
    """
    for load, tolerance in zip(_loads(queue), TOLERANCES):
        for name, error in errors_at(queue.at_load(load), limit).items():
            if sign(tolerance - sympy.Abs(error, evaluate=False)) < 0:
                off = real(error).decimal(3)
                raise Undecided(f"at load {load}, {name} is still {off} off its limit")
    return load
