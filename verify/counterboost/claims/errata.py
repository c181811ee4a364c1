"""Slips in the paper's text, each with a witness that is computed on request."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from itertools import product
from math import prod

import sympy

from counterboost.claims.examples import example
from counterboost.exact.convert import real, sign
from counterboost.model.optimal import n_star
from counterboost.model.policy import Policy, fcfs
from counterboost.model.prefactor import ratio, waiting_prefactors
from counterboost.proof.perturb import perturb
from counterboost.proof.prepare import prepare
from counterboost.proof.replay import replay
from counterboost.proof.single_swap import swap_between, swap_change, waiting_changes
from counterboost.queue.heavy_traffic import symbolic_limits
from counterboost.queue.rivals import require_queue, rival_ratios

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
    return real(truth) == first + second and first * second != 0, (
        f"In W with M = 1, b(111) = 0 and all else 1/2, raise b(211) to 1. The formulas give "
        f"{first} and {second}; c_W^(1)/c_Z changes by {truth}."
    )


def _rounding_rule() -> Witness:
    a, b = (Decimal(x).quantize(Decimal("0.1"), ROUND_HALF_UP) for x in ("0.95", "-0.05"))
    return a - b != 1, (
        f"0.95 and −0.05 differ by 1. Rounded to one digit, halves away from zero, they are {a} "
        f"and {b}, which differ by {a - b}."
    )


def _same_floors() -> Witness:
    before = Policy([1, 0])
    after, _ = perturb(before, fcfs(2))
    old, new = before.circle.floor(1, 0), after.circle.floor(1, 0)
    return old != new and before.table == after.table, (
        f"For b = (1, 0), ⌊b₂ − b₁⌋ goes from {old} to {new}, while N stays {after.table}."
    )


def _final_boosts() -> Witness:
    target = prepare(example("contextual")).basis.target.values
    return target[0] != target[1], (
        f"In the built-in contextual, contexts 111 and 112 are both of type 1, and end at "
        f"{target[0].fixed(4)} and {target[1].fixed(4)}."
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
    _, limit, _ = next(symbolic_limits())
    m_i, m_j = sorted(limit.free_symbols, key=str)
    return limit != m_i / m_j, f"With means m_i and m_j, S̃^(b*_i − b*_j) tends to {limit}."


def _low_load_gap() -> Witness:
    ratios = rival_ratios(require_queue(example("setting-b").require_workload()).at_load("0.01"))
    ours, theirs = ratios["counterboost"], ratios["gamma_boost"]
    return sign(100 * (ours.to_sympy() - theirs.to_sympy()) - 1) > 0, (
        f"At load 0.01 the ratios are {ours.fixed(4)} and {theirs.fixed(4)}."
    )


@dataclass(frozen=True)
class Erratum:
    place: str
    issue: str
    correction: str
    effect: str
    compute: Callable[[], Witness]


ERRATA = (
    Erratum(
        "Section 1, the boost b(z) of γ-Boost",
        "The sign is missing.",
        "b(z) = −log(1 − e^(−γz))/γ.",
        "None: no proof uses this formula.",
        _boost_sign,
    ),
    Erratum(
        "Theorem 3 (Single Swap), the definition of D_v",
        "Only a strictly smaller boosted counter counts, though ties go to the newer job.",
        'Read "larger than or equal to" for jobs newer than the tagged one.',
        "None: the proof needs only D_v,0 = D_v,k and a positive sum.",
        _ties_in_d_v,
    ),
    Erratum(
        "Theorem 3, the same paragraph",
        "The jobs in between are said to run to index k + 1 + U.",
        "They end at k + U.",
        "None.",
        _index_range,
    ),
    Erratum(
        "Theorem 3, the last line of the proof",
        "The strict inequality is said to be equivalent to k ≤ N*(i, j).",
        "k ≤ N*(i, j) is equivalent to the weak inequality; at equality nothing changes.",
        "None: the theorem speaks only of swaps that change the prefactor.",
        _strict_inequality,
    ),
    Erratum(
        "Theorem 3, the two formulas for Δc_W",
        "When i = j, they give two values for one quantity.",
        "They are then two parts of one change, to be added.",
        "None: the next display adds them.",
        _same_type,
    ),
    Erratum(
        "Lemma 3 (rationalise), the proof",
        "Whole-number gaps are said to survive rounding, which depends on how halves are rounded.",
        "Round halves up, so that rounding commutes with adding an integer.",
        "None.",
        _rounding_rule,
    ),
    Erratum(
        "Lemma 4 (perturb), the proof",
        'The perturbed boosts are said to have "the same floor values".',
        "They have the same N; a negative floor may fall by 1.",
        "None: the lemma claims only N.",
        _same_floors,
    ),
    Erratum(
        "Theorem 4, the first paragraph of the proof",
        "The last policy is said to have b(s) = b*_i for every context of type i.",
        "It has the perturbed b*(s), which agrees with γ-CounterBoost in N.",
        "None: the prefactor depends on N alone.",
        _final_boosts,
    ),
    Erratum(
        "Theorem 4, subcases (a) and (b)",
        "Each change of N is called an improvement.",
        'Read "no worse": nothing changes if the two contexts cannot stand that far apart.',
        "None: the proof needs only that the prefactor does not rise.",
        _no_improvement,
    ),
    Erratum(
        "Theorem 5 (heavy traffic), the proof",
        "S̃^(b*_j − b*_(j−1)) is said to tend to E[S_j]/E[S_(j−1)].",
        "It tends to the inverse, E[S_(j−1)]/E[S_j].",
        "None: the next display uses the right value.",
        _inverse_limit,
    ),
    Erratum(
        "Section 7, on Figure 1b",
        "γ-CounterBoost and γ-Boost are said to nearly coincide for all loads.",
        "For all but the lowest loads, where they differ by more than 0.01.",
        "None; those loads may lie outside the paper's plot, which the source does not include.",
        _low_load_gap,
    ),
)
