"""Theorem 1's product for one policy, written in the paper's symbols."""

from typing import NamedTuple

import sympy

from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import require_no_window
from counterboost.paper.model.theorems import (
    by_decreasing_boost,
    theorem_1_products,
)

SYMBOLS = (
    "Type i has the probability p_i, and its sizes have the transform S_i = E[e^(γ·size)]. The "
    "paper writes S_i, S and T_j as S̃_i(−γ), S̃(−γ) and T̃_j(−γ). The types keep your numbers, but j "
    "counts them by decreasing boost."
)


class Equations(NamedTuple):
    """Each has its left side as the key. `where` defines the symbols that `formula` uses."""

    formula: dict[str, str]
    where: dict[str, str]


def _text(expression: sympy.Expr) -> str:
    return str(expression).replace("**", "^").replace("*", "·")


def equations(policy: Policy) -> Equations:
    require_no_window(policy)
    p, s, t = (sympy.symbols(f"{letter}_1:{policy.types + 1}") for letter in "pST")
    waiting = list(map(sympy.sympify, theorem_1_products(policy.table, t, sympy.Symbol("S"))))
    own = [f"{chance}·{transform}" for chance, transform in zip(p, s)]
    terms = (x if c == 1 else f"{x}·{_text(c)}" for x, c in zip(own, waiting))
    formula = {"c/c_FCFS": f"({' + '.join(terms)})/S"}
    formula |= {f"c_W^({i})/c_Z": _text(c) for i, c in enumerate(waiting, start=1)}
    order = by_decreasing_boost(policy.table)
    used = set().union(*(c.free_symbols for c in waiting))
    where = {
        str(symbol): " + ".join(x if i in order[:j] else str(p[i]) for i, x in enumerate(own))
        for j, symbol in enumerate(t)
        if symbol in used
    }
    return Equations(formula, where | {"S": " + ".join(own)})
