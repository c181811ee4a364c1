"""The limit as the load tends to 1: symbolically, and by enclosures at loads near it."""

from collections.abc import Iterator
from itertools import combinations

import sympy

from counterboost.exact.convert import real, sign
from counterboost.model.optimal import OptimalBoost, n_star
from counterboost.model.real_queue import RealQueue
from counterboost.outcomes import Refuted, Undecided
from counterboost.queue.rivals import contextless_ratio, gamma_boost_ratio, heavy_policy

LOADS = ("0.99", "0.999", "0.9999")


def heavy_traffic_limit(queue: RealQueue) -> sympy.Expr:
    """Π E[S_j]^(−p_j E[S_j]), with sizes in units of E[S]."""
    means = [(mean / queue.mean_size).to_sympy() for mean, _ in queue.moments]
    return sympy.Mul(*(m ** (-p * m) for p, m in zip(queue.probabilities, means)))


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


def errors_at(queue: RealQueue, limit: sympy.Expr) -> dict[str, sympy.Expr]:
    """The relative distance of each ratio, and of each S^(b*_i − b*_j), from its limit."""
    ratios = {
        "γ-CounterBoost": contextless_ratio(queue, n_star(queue)),
        "b^heavy": contextless_ratio(queue, heavy_policy(queue).table),
        "γ-Boost": gamma_boost_ratio(queue),
    }
    errors = {name: ratio.to_sympy() / limit - 1 for name, ratio in ratios.items()}
    log_mean = sympy.log(queue.evaluate(lambda w: w.mean).to_sympy())
    for i, j in combinations(range(queue.types), 2):
        wanted = sympy.log((queue.moments[j][0] / queue.moments[i][0]).to_sympy())
        gap = OptimalBoost(queue, i, j).to_sympy()
        errors[f"b*_{i + 1} − b*_{j + 1}"] = gap * log_mean - wanted
    return errors


def check_approach(queue: RealQueue, limit: sympy.Expr) -> None:
    """At each load the errors are below 10γ·max E[S_i²]/E[S_i], which shrinks as 1 − load.

    No load short of 1 can refute a limit, so a miss is `Undecided`.
    """
    longest = max(second / mean for mean, second in queue.moments).to_sympy()
    for load in LOADS:
        loaded = queue.at_load(load)
        for name, error in errors_at(loaded, limit).items():
            if sign(10 * loaded.decay_rate * longest - sympy.Abs(error, evaluate=False)) < 0:
                off = real(error).decimal(3)
                raise Undecided(f"at load {load}, {name} is still {off} off its limit")
