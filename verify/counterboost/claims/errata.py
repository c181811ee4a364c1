"""Errors in the paper's text, and remarks on it, each with a witness computed on request."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from itertools import product
from math import prod
from typing import Literal

import sympy

from counterboost.exact.convert import difference, real, sign
from counterboost.examples import example
from counterboost.paper.audit.replay import replay
from counterboost.paper.model.optimal import OptimalBoost, n_star
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.model.prefactor import ratio, waiting_prefactors
from counterboost.paper.proof.single_swap import swap_between, swap_change, waiting_changes
from counterboost.practice.advice.rivals import rival_ratios
from counterboost.practice.laws.real_queue import require_queue

W = example("exact-tie").require_workload()
W_IS = "W is the workload p = (2/3, 1/3), S̃₁ = 3/2, S̃₂ = 3 (the built-in exact-tie)."

Witness = tuple[bool, str]
"""Whether the computation bears the slip out, and what it found."""


def _boost_sign() -> Witness:
    printed = sympy.log(1 - sympy.exp(-1))
    return sign(printed) < 0, f"At γ = z = 1 the printed boost is {real(printed).fixed(4)}."


def _waiting_by_the_text(boosts: tuple[int, ...], ties_count: bool) -> sympy.Expr:
    """The proof's second formula for c_W^(2)/c_Z in W, with M = 0, U = 1 and k = 2."""
    p, s, k, total = W.probabilities, W.transforms, 2, 0
    for string in product(range(2), repeat=k + 3):
        v = dict(enumerate(string, start=-1))
        if v[k] == 1:
            lead = {n: (-k - boosts[v[k]]) - (-n - boosts[v[n]]) for n in v if n != k}
            ahead = (
                n for n, x in lead.items() if x > 0 or (x == 0 and n < k and (ties_count or n == 0))
            )
            total += prod(p[job] for job in string) / p[1] * prod(s[v[n]] for n in ahead)
    return total / sum(a * b for a, b in zip(p, s))


def _ties_in_d_v() -> Witness:
    strict, weak = (_waiting_by_the_text((1, 0), ties_count) for ties_count in (False, True))
    truth = waiting_prefactors(W, Policy([1, 0]))[1]
    return strict != truth == weak, (
        f"In W with b = (1, 0) and k = 2, the text gives c_W^(2)/c_Z = {strict}. "
        f"Theorem 2 gives {truth}, and the corrected text {weak}."
    )


def _index_range() -> Witness:
    m, u, k = 1, 1, 1
    indices, needed = range(-(u + m), u + m + k + 1), k + 1 + u + m
    return needed not in indices and needed - 1 in indices, (
        f"With M = U = k = 1 the string ends at index {indices[-1]}, but the context of job "
        f"k + 1 + U reaches index {needed}."
    )


def _strict_inequality() -> Witness:
    change, bound = swap_change(W, fcfs(2), Policy([1, 0])), n_star(W)[0][1]
    return (change, bound) == (0, 1), (
        f"In W, N*(1, 2) = {bound}, and raising N(1, 2) to 1 changes c/c_FCFS by {change}."
    )


def _same_type() -> Witness:
    before, after = (Policy({"default": "1/2", "111": 0, "211": b}, 1, 2) for b in ("1/2", 1))
    exact, swap = W.require_exact(), swap_between(before, after)
    total = waiting_changes(exact, before.contexts, before.table, swap)[0]
    gained, lost = 1 - exact.transforms[0], exact.mean**swap.k * (exact.transforms[0] - 1)
    first, second = (total * part / (gained + lost) for part in (gained, lost))
    truth = waiting_prefactors(W, after)[0] - waiting_prefactors(W, before)[0]
    return real(truth) == real(first + second) and first * second != 0, (
        f"In W with M = 1, b(111) = 0 and all else 1/2, raise b(211) to 1. The formulas give "
        f"{first} and {second}; c_W^(1)/c_Z changes by {truth}."
    )


def _rounding_rule() -> Witness:
    a, b = (Decimal(x).quantize(Decimal("0.1"), ROUND_HALF_UP) for x in ("0.95", "-0.05"))
    return a - b != 1, (
        f"0.95 and −0.05 differ by 1. Rounded to one digit, halves away from zero, they are {a} "
        f"and {b}, which differ by {a - b}."
    )


def _no_improvement() -> Witness:
    instance = example("contextual")
    workload = instance.require_workload()
    for step in replay(instance).steps:
        if step.case == "b" and step.ratio == ratio(workload, step.before.policy()):
            swap = swap_between(step.before.policy(), step.after.policy())
            return True, (
                f"In the built-in contextual, step {step.number} is case (b), with "
                f"{swap.describe(step.before.basis.contexts)}, and leaves the prefactor as it was."
            )
    return False, "Every step of case (b) in the built-in contextual lowers the prefactor."


def _inverse_limit() -> Witness:
    queue = require_queue(example("two-exponentials").require_workload()).at_load("0.9999")
    mean = queue.evaluate(lambda w: w.mean).to_sympy()
    power = mean ** OptimalBoost(queue, 1, 0).to_sympy()
    printed = (queue.moments[1][0] / queue.moments[0][0]).to_sympy()
    near = [
        sign(sympy.Abs(power / limit - 1, evaluate=False) * 1000 - 1) < 0
        for limit in (printed, 1 / printed)
    ]
    return near == [False, True], (
        f"In the built-in two-exponentials, E[S₂]/E[S₁] = {printed}. At load 0.9999, "
        f"S̃^(b*₂ − b*₁) is {real(power).fixed(4)}."
    )


def _caption() -> Witness:
    ratios = rival_ratios(require_queue(example("setting-b").require_workload()))
    mild, strong = ratios["scaled_minus_30"], ratios["scaled_minus_50"]
    return difference(mild, strong).sign() != 0, (
        f"They are different curves: in setting b at load 0.9, boosts 30% too low give "
        f"{mild.fixed(4)}, and 50% too low give {strong.fixed(4)}."
    )


@dataclass(frozen=True)
class Erratum:
    id: str
    place: str
    issue: str
    correction: str
    effect: str
    compute: Callable[[], Witness]
    kind: Literal["error", "remark"] = "error"


ERRATA = (
    Erratum(
        "1",
        "Section 1, the boost b(z) of γ-Boost",
        "The sign is missing.",
        "b(z) = −log(1 − e^(−γz))/γ.",
        "None: no proof uses this formula.",
        _boost_sign,
    ),
    Erratum(
        "2",
        "Theorem 3 (Single Swap), the definition of D_v",
        "Only a strictly smaller boosted counter counts, though ties go to the newer job.",
        'Read "larger than or equal to" for jobs newer than the tagged one.',
        "None: the proof needs only D_v,0 = D_v,k and a positive sum.",
        _ties_in_d_v,
    ),
    Erratum(
        "3",
        "Theorem 3, the same paragraph",
        "The jobs in between are said to run to index k + 1 + U.",
        "They end at k + U.",
        "None.",
        _index_range,
    ),
    Erratum(
        "4",
        "Theorem 4, subcase (b)",
        "The change is said to improve the policy.",
        'Read "improves or makes no change", as subcase (a) has it.',
        "None: the proof needs only that the prefactor does not rise.",
        _no_improvement,
        "remark",
    ),
    Erratum(
        "5",
        "Theorem 5 (heavy traffic), the proof",
        "S̃^(b*_j − b*_(j−1)) is said to tend to E[S_j]/E[S_(j−1)].",
        "It tends to the inverse, E[S_(j−1)]/E[S_j].",
        "None: the next display uses the right value.",
        _inverse_limit,
    ),
    Erratum(
        "6",
        "Section 7, the caption of Figure 2",
        "The caption has the boosts off by 30%, where the text has 30% or 50%.",
        "The text names all the scalings, and the caption only some.",
        "None.",
        _caption,
        "remark",
    ),
)
"""The numbered entries. Readers and programs know each by its place here, whatever its kind."""

REMARKS = (
    Erratum(
        "R1",
        "Theorem 3, the last line of the proof",
        "The strict inequality is said to be equivalent to k ≤ N*(i, j).",
        "k ≤ N*(i, j) is equivalent to the weak inequality; at equality nothing changes.",
        "None: the theorem speaks only of swaps that change the prefactor.",
        _strict_inequality,
        "remark",
    ),
    Erratum(
        "R2",
        "Theorem 3, the two formulas for Δc_W",
        "When i = j, they give two values for one quantity.",
        "They are then two parts of one change, to be added.",
        "None: the next display adds them.",
        _same_type,
        "remark",
    ),
    Erratum(
        "R3",
        "Lemma 3 (the paper's Lemma 1), the proof",
        "Whole-number gaps are said to survive rounding, which depends on how halves are rounded.",
        "Round halves up, so that rounding commutes with adding an integer.",
        "None.",
        _rounding_rule,
        "remark",
    ),
)

BY_KIND = {
    title: [entry for entry in ERRATA + REMARKS if entry.kind == kind]
    for kind, title in (
        ("error", "Errors"),
        ("remark", "Remarks for a careful reader, which are not errors"),
    )
}
