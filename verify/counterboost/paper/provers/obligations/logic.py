"""The narrowest SMT-LIB logic in which some formulas can be stated."""

from collections.abc import Iterable, Iterator

import z3


def _terms(formulas: Iterable[z3.ExprRef]) -> Iterator[z3.ExprRef]:
    seen, waiting = set[int](), list(formulas)
    while waiting:
        term = waiting.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            waiting += term.children()
            yield term


def _is_literal(term: z3.ExprRef) -> bool:
    if z3.is_app_of(term, z3.Z3_OP_UMINUS):
        return _is_literal(term.arg(0))
    return bool(z3.is_rational_value(term) or z3.is_int_value(term))


def _is_nonlinear(term: z3.ExprRef) -> bool:
    if z3.is_mul(term):
        return sum(not _is_literal(factor) for factor in term.children()) > 1
    return z3.is_div(term) and not _is_literal(term.arg(1))


def narrowest_logic(formulas: Iterable[z3.BoolRef]) -> str:
    """For formulas of arithmetic without quantifiers. Solvers choose their methods by it."""
    terms = list(_terms(formulas))
    functions = any(z3.is_app_of(t, z3.Z3_OP_UNINTERPRETED) and t.num_args() for t in terms)
    numbers = "I" * any(map(z3.is_int, terms)) + "R" * any(map(z3.is_real, terms))
    if not numbers:
        return "QF_UF"
    return f"QF_{'UF' * functions}{'N' if any(map(_is_nonlinear, terms)) else 'L'}{numbers}A"
