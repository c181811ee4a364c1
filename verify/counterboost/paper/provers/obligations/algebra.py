"""Obligations of algebra. Each identity is proved twice: by sympy, and by Z3."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce
from operator import add, mul

import sympy
import z3
from z3 import And, Reals

from counterboost.paper.provers.obligations.obligation import Obligation


def _to_z3(expression: sympy.Expr) -> z3.ArithRef:
    if expression.is_Symbol:
        return z3.Real(expression.name)
    if expression.is_Rational:
        return z3.RealVal(str(expression))
    if expression.is_Pow:
        power = reduce(mul, [_to_z3(expression.base)] * abs(int(expression.exp)))
        return power if expression.exp.is_positive else 1 / power
    return reduce(add if expression.is_Add else mul, map(_to_z3, expression.args))


def identity(
    claim: str,
    name: str,
    statement: str,
    sides: tuple[sympy.Expr, sympy.Expr],
    definitions: Mapping[sympy.Symbol, sympy.Expr],
    nonzero: tuple[sympy.Expr, ...] = (),
) -> Obligation:
    """left = right, once each symbol of `definitions` is replaced, in order."""
    left, right = sides
    hypotheses = {f"{x} = {value}": _to_z3(x) == _to_z3(value) for x, value in definitions.items()}
    hypotheses |= {f"{divisor} ≠ 0": _to_z3(divisor) != 0 for divisor in nonzero}
    difference = (left - right).subs(list(definitions.items()))
    return Obligation(claim, name, statement, hypotheses, _to_z3(left) == _to_z3(right), difference)


def _single_swap() -> Iterator[Obligation]:
    s_i, s_j, power, weight, d_i, d_j = sympy.symbols("S_i S_j S_k G pc_i pc_j")
    yield identity(
        "single-swap",
        "swap-change-factors",
        "the change in c is G/S^k times S^k·S_j(S_i − 1) − S_i(S_j − 1); pc_i is p_i·Δc_W^(i)",
        (s_i * d_i + s_j * d_j, weight / power * (power * s_j * (s_i - 1) - s_i * (s_j - 1))),
        {d_i: weight / power * (1 - s_j), d_j: weight * (s_i - 1)},
        nonzero=(power,),
    )
    a, b, p, g = Reals("S_i S_j S_k G")
    change, threshold = g / p * (p * b * (a - 1) - a * (b - 1)), a / (a - 1) * (b - 1) / b
    yield Obligation(
        "single-swap",
        "swap-sign",
        "the change is negative when S^k < r_i/r_j, zero at equality, and otherwise positive",
        {"S_i > 1": a > 1, "S_j > 1": b > 1, "S^k > 0": p > 0, "V is not empty": g > 0},
        And((change < 0) == (p < threshold), (change == 0) == (p == threshold)),
    )
    k, gap, log_s, log_ratio = Reals("k gap log_S log_ratio")
    yield Obligation(
        "single-swap",
        "threshold-in-logarithms",
        "k ≤ b*_i − b*_j exactly when k·log S ≤ log(r_i/r_j)",
        {"S > 1": log_s > 0, "the definition of b*": gap * log_s == log_ratio},
        (k <= gap) == (k * log_s <= log_ratio),
    )
    i, j, other, new_i, new_j, new_other = Reals("i j other new_i new_j new_other")
    yield Obligation(
        "single-swap",
        "swapped-jobs-are-neighbours",
        "no third job is served between the two that swap, so D_v,0 = D_v,k",
        {
            "j went first": j < i,
            "now i goes first": new_i < new_j,
            "a third job keeps its order with i": (other < i) == (new_other < new_i),
            "and with j": (other < j) == (new_other < new_j),
        },
        (other < i) == (other < j),
    )


def _exchange() -> Iterator[Obligation]:
    s_a, s_b, w_a, w_b, before, first, second = sympy.symbols("S_a S_b w_a w_b P a_first b_first")
    yield identity(
        "exchange",
        "neighbour-swap",
        "with w = S^−n, serving a before its neighbour b changes the cost by a product",
        (first - second, before * (w_b * s_b * (s_a - 1) - w_a * s_a * (s_b - 1))),
        {
            first: before * (w_a * s_a + w_b * s_a * s_b),
            second: before * (w_b * s_b + w_a * s_b * s_a),
        },
    )
    a, b, u, v, p = Reals("S_a S_b w_a w_b P")
    yield Obligation(
        "exchange",
        "neighbour-swap-sign",
        "a first costs no more exactly when S^−a·r_a ≥ S^−b·r_b, which is γ-CounterBoost's order",
        {"S_a > 1": a > 1, "S_b > 1": b > 1, "the product so far is positive": p > 0},
        (p * (v * b * (a - 1) - u * a * (b - 1)) <= 0) == (u * a / (a - 1) >= v * b / (b - 1)),
    )


def _nudge() -> Iterator[Obligation]:
    s_1, s_2, r_1, r_2 = sympy.symbols("S_1 S_2 r_1 r_2")
    argument = s_1 * (s_2 - 1) / (s_2 * (s_1 - 1))
    same_argument = identity(
        "nudge-m",
        "m-opt-is-the-gap",
        "M_opt is the floor of log(r_1/r_2)/log S, which is b*_1 − b*_2",
        (argument, r_1 / r_2),
        {r_1: s_1 / (s_1 - 1), r_2: s_2 / (s_2 - 1)},
        nonzero=(s_2 - 1, s_2),
    )
    x, y = sympy.symbols("x y", positive=True)
    logs = sympy.log(argument) - sympy.log(s_1 / (s_1 - 1)) + sympy.log(s_2 / (s_2 - 1))
    yield replace(same_argument, identity=sympy.expand_log(logs.subs({s_1: 1 + x, s_2: 1 + y})))
    a, b = Reals("S_1 S_2")
    yield Obligation(
        "nudge-m",
        "m-opt-is-not-negative",
        "that logarithm is at least 0, so M_opt = N*(1, 2)",
        {"S_1 > 1": a > 1, "S_1 ≤ S_2": a <= b},
        _to_z3(argument) >= 1,
    )


def _heavy_traffic() -> Iterator[Obligation]:
    """In logs: L_j = log E[S_j], w_j = p_j E[S_j], A_j = Σ_(k<j) w_k, B_n = Σ_(k≤n) w_k L_k."""
    total, tail, a, b, w, log_n, log_next, log_i = sympy.symbols("sum tail A B w L_n L_next L_i")
    yield identity(
        "heavy-traffic",
        "product-telescopes-base",
        "Σ_(j=2..n) A_j (L_j − L_(j−1)) = A_(n+1) L_n − B_n holds for n = 1",
        (sympy.S.Zero, a * log_n - b),
        {a: w, b: w * log_n},
    )
    yield identity(
        "heavy-traffic",
        "product-telescopes-step",
        "and passes from n to n + 1",
        (total + a * (log_next - log_n), (a + w) * log_next - (b + w * log_next)),
        {total: a * log_n - b},
    )
    yield identity(
        "heavy-traffic",
        "tail-telescopes-step",
        "Σ_(j=i+1..n) (L_(j−1) − L_j) = L_i − L_n, empty for n = i, passes from n to n + 1",
        (tail + log_n - log_next, log_i - log_next),
        {tail: log_i - log_n},
    )
    yield identity(
        "heavy-traffic",
        "product-telescopes-end",
        "with E[S] = 1, type i's product is E[S_i]·Π E[S_j]^(−p_j E[S_j])",
        (total + tail, log_i - b),
        {total: a * log_n - b, tail: log_i - log_n, a: sympy.S.One},
    )


def obligations() -> list[Obligation]:
    return [*_single_swap(), *_exchange(), *_nudge(), *_heavy_traffic()]
