"""Results put into words, for every view."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from counterboost.exact.convert import Number, real
from counterboost.exact.real import Real
from counterboost.outcomes import Evidence, Refuted, Verdict, count_of
from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.parts import PARTS
from counterboost.paper.search.question import NONE_MEETS
from counterboost.views.step_story import check_of

if TYPE_CHECKING:
    from counterboost.claims.verification import Verification
    from counterboost.paper.audit.replay import Replay
    from counterboost.paper.proof.account import Effect
    from counterboost.paper.search.exhaust import Exhaustion

Facts = list[tuple[str, str]]

MOST_BOOSTS = 128
TOP_HEADER = "place", "c/c_FCFS", "boosts"
SCHEDULES = {
    "every-step": "recomputed at every step; each change was what the Single Swap formulas give",
    "target-steps": "recomputed only when a context reached its target; the Single Swap formulas "
    "were not evaluated",
    "ends": "computed only at the start and the end; the Single Swap formulas were not evaluated",
    None: "none: the instance gives a target, not a workload",
}
BY_OVERLAP = (
    "not one by one: at reach 1 a policy's ratio is 1 plus a gain for each pass that it makes, so "
    "all were counted and ranked from those gains. Those shown were then computed again in full."
)
PROVERS = {"coq": "proved in Coq", "z3": "proved by Z3"}
EVIDENCE = {
    Evidence.PROVED: "proved",
    Evidence.EXHAUSTED: "all small cases hold",
    Evidence.CHECKED: "checked on examples",
    Evidence.SAMPLED: "tried at some loads",
    Evidence.SIMULATED: "simulated",
    Evidence.ASSUMED: "assumed",
}
RIVALS = {
    "fcfs": "FCFS",
    "counterboost": "γ-CounterBoost",
    "gamma_boost": "γ-Boost",
    "nudge_m": "Nudge-M",
    "heavy": "b^heavy",
    "heavy_exact_decay": "b^heavy, exact γ",
    "exponential": "b^expo",
    "scaled_minus_50": "b* − 50%",
    "scaled_minus_30": "b* − 30%",
    "scaled_plus_30": "b* + 30%",
    "scaled_plus_50": "b* + 50%",
}


def rival_name(key: str, names: Sequence[str] | None = None) -> str:
    if key in RIVALS:
        return RIVALS[key]
    merged = key.removeprefix("nudge_m_")
    types = merged.split(".") if "." in merged else list(merged)
    if names is None or len(types) > 3:
        return f"Nudge-M, merging {'+'.join(types)}"
    return f"Nudge-M, merging {' + '.join(names[int(number) - 1] for number in types)}"


def approximately(value: Number, digits: int = 12) -> str:
    """A decimal, with the fraction before it when that is short."""
    number = real(value)
    exact = number.rational()
    if exact is not None and exact.q == 1 and exact.height_bits() <= 200:
        return str(exact)
    short = exact is not None and exact.height_bits() <= 64
    return f"{exact} ≈ {number.decimal(digits)}" if short else number.decimal(digits)


def _boost(value: Real) -> str:
    return value.fixed(4).rstrip("0").rstrip(".")


def boosts_of(policy: Policy) -> str:
    """Of a long list, the first boosts and the number of the rest."""
    shown = [_boost(value) for value in policy.values[:MOST_BOOSTS]]
    rest = len(policy.values) - len(shown)
    return ", ".join(shown) + (f" and {rest:,} more" if rest else "")


def named_boosts(policy: Policy) -> str:
    """As "2 for 111, 112; 0 for 121, …". A policy without contexts has just its list."""
    if not policy.window:
        return boosts_of(policy)
    groups: dict[str, list[str]] = {}
    for name, value in zip(policy.contexts.names, policy.values):
        groups.setdefault(_boost(value), []).append(name)
    highest_first = sorted(groups, key=float, reverse=True)
    return "; ".join(f"{boost} for {', '.join(groups[boost])}" for boost in highest_first)


def _steps_by_kind(result: Replay) -> str:
    if not (cases := result.cases):
        return "none"
    return (
        f"{result.step_count:,}. In {cases['target']:,} a context reached its target, in "
        f"{cases['a']:,} an entry of N rose, in {cases['b']:,} one fell, and in {cases['c']:,} "
        "a boost overtook another."
    )


def _c_unchanged(result: Replay) -> Facts:
    """The steps that changed N and not c."""
    effects = result.effects or Counter()
    reasons: dict[Effect, str] = {
        "cannot-meet": "the two contexts can never stand at that distance",
        "tie": "the Single Swap criterion held with equality",
    }
    said = [f"in {effects[x]:,} {reason}" for x, reason in reasons.items() if effects[x]]
    steps = count_of(sum(effects[x] for x in reasons), "step")
    return [("c unchanged", f"by {steps} that changed N: {'; '.join(said)}")] * bool(said)


def _invariants(checked: Sequence[str]) -> str:
    """As "(i1)–(i5)", if they are numbered so."""
    ids = [claim for claim in checked if claim != "single-swap"]
    if len(ids) > 2 and ids == [f"i{n + 1}" for n in range(len(ids))]:
        return f"(i1)–({ids[-1]})"
    return ", ".join(f"({claim})" for claim in ids) or "the invariants"


def replay_facts(result: Replay) -> Facts:
    facts = [("instance", result.instance.name)]
    if (setup := result.setup) is not None:
        contexts, shift = setup.basis.contexts, approximately(setup.perturbed.shift)
        types, places = count_of(contexts.types, "type"), count_of(setup.digits, "decimal place")
        roots = "perturbed them" if setup.perturbed.start.scale else "added no roots"
        facts += [
            ("contexts", f"{contexts.count:,}, from {types} and window M = {contexts.window}"),
            ("Lemma 3", f"rounded the boosts to {places}"),
            ("Lemma 4", f"{roots}, and added {shift} to each target"),
            (
                "steps" if result.verdict is Verdict.HOLDS else "steps passed",
                _steps_by_kind(result),
            ),
            *_c_unchanged(result),
        ]
    if result.verdict is not Verdict.HOLDS:
        is_told = result.without and result.verdict is Verdict.REFUTED  # by `without_in_words`
        return facts if is_told else [*facts, ("stopped", str(result.failure))]
    kept = _invariants(result.checked)
    facts += [
        ("each step", f"kept {kept}, and moved at most one entry of N, by 1 and towards N*"),
        ("at the end", "N equals N*, after just the number of steps that was predicted"),
        ("prefactors", SCHEDULES[result.prefactors]),
    ]
    if result.also_in_sympy:
        facts.append(("numbers", "ours and sympy's square roots gave the same steps, in two runs"))
    if result.stand_in is not None:
        transforms = ", ".join(real(s).decimal(7) for s in result.stand_in.transforms)
        why = (
            "exact checks of prefactors need rational ones, so they ran on these, with the same N*"
        )
        facts.append(("transforms", f"{why}: {transforms}"))
    if result.ratio is not None:
        first, last = (real(x).decimal(12) for x in (result.ratio, result.optimal_ratio))
        facts.append(("c/c_FCFS", f"{first} at the start, {last} for γ-CounterBoost"))
    return facts


def without_in_words(result: Replay) -> list[str]:
    """If a part of the proof was left out: which, what broke, and what that means."""
    if result.without is None:
        return []
    part, failure = PARTS[result.without], result.failure
    said = [f"This run {part.instead}."]
    if isinstance(failure, Refuted):
        place = "Before the first step" if failure.step is None else f"In step {failure.step}"
        name = check_of(failure.claim, failure).name
        broken = "the invariant " * name.startswith("(") + name
        said.append(f"{place}, {broken} fails: {failure.witness}.")
        if part.goes_on and failure.claim == "perturb":
            said.append(
                f"The run went on, took {count_of(result.step_count, 'step')}, and passed every "
                "other check. So only the words “below its target” fail. The first step may be "
                "downwards, but it moves all boosts alike, and leaves none above its target."
            )
    elif failure is None:
        said.append("Nothing broke on this instance. On others a check fails.")
    if part.is_planted:
        said.append(f"We plant this fault to show a check at work. {part.purpose}")
    else:
        said.append(f"Why the proof has that part: {part.purpose}")
    if isinstance(failure, Refuted):
        said.append("This says nothing against the paper, whose proof does no such thing.")
    return said


def _without_contexts(result: Exhaustion) -> Facts:
    if (plain := result.without_contexts) is None:
        return []
    if plain.best is None:
        return [("contexts", "help: no policy without contexts meets the caps")]
    boosts = boosts_of(plain.best)
    if not result.contexts_help:
        tie = "a policy without contexts ties for best"
        same = ". It serves jobs just as the one above does" * (result.ties == 1)
        return [("contexts", f"do not help: {tie}, with boosts {boosts}{same}")]
    best = approximately(plain.top_ratios[0])
    but = "" if result.at_most else ". They help only because the reach is less than N* needs"
    return [("contexts", f"help: the best without them has {best}, with boosts {boosts}{but}")]


def top_rows(result: Exhaustion) -> list[tuple[str, str, str]]:
    ranked = enumerate(zip(result.top, result.top_ratios), start=1)
    return [(str(n), approximately(ratio), named_boosts(policy)) for n, (policy, ratio) in ranked]


def exhaustion_facts(result: Exhaustion) -> Facts:
    gap, searched = result.runner_up_gap, result.policy_class
    members = (
        f"{count_of(result.policies, 'policy', 'policies')}: all with "
        f"{count_of(searched.types, 'type')}, window {searched.window} and "
        f"⌊max b − min b⌋ ≤ {searched.reach}"
    )
    place = "in the class" if result.contains_optimal else "outside the class: N* exceeds the reach"
    facts = [("class", members), *[("compared", BY_OVERLAP)] * result.by_overlap]
    for name, cap in result.at_most:
        facts.append(("cap", f"type {name}'s tail over FCFS's is at most {approximately(cap, 6)}"))
    if result.best is None or result.worst is None or result.worst_ratio is None:
        facts.append(("best c/c_FCFS", f"none: {NONE_MEETS}"))
    else:
        best, worst = approximately(result.top_ratios[0]), approximately(result.worst_ratio)
        facts += [
            ("best c/c_FCFS", f"{best}, with boosts {named_boosts(result.best)}"),
            ("tied for best", count_of(result.ties, "policy", "policies")),
            *_without_contexts(result),
            ("runner-up", "none" if gap is None else f"{approximately(gap, 6)} behind"),
            ("worst c/c_FCFS", f"{worst}, with boosts {named_boosts(result.worst)}"),
        ]
    facts.append(("γ-CounterBoost", f"{approximately(result.optimal_ratio)}, {place}"))
    if result.against is not None:
        facts.append(("your policy", approximately(result.champion_ratio)))
    return facts


def verification_meaning(verification: Verification) -> str:
    """The answer, in a sentence or two."""
    results = {result.id: result for result in verification.claims}
    if verification.verdict is not Verdict.HOLDS:
        failed = (name for name, x in results.items() if x.verdict is verification.verdict)
        return f"see {', '.join(failed)}."
    if (main := results.get("lightest-tail")) is not None and main.prover == "coq":
        return f"Coq {verification.coq_version} proves that i{main.claim.statement[1:]}"
    if (main := results.get("optimality")) is None:
        return "no check failed."
    if main.prover == "coq":
        return (
            f"Coq {verification.coq_version} proves that γ-CounterBoost has the lowest prefactor "
            "among CCB policies, for every workload."
        )
    return (
        "no check failed, but here the main theorem is only checked on examples. "
        "`counterboost verify --coq` proves it for every queue and policy."
    )


def policy_in_words(policy: Policy) -> str:
    names = policy.contexts.names
    whose = "types" if not policy.window else f"contexts {names[0]} to {names[-1]}"
    return f"window {policy.window}; the boosts of its {len(names)} {whose} are {boosts_of(policy)}"


def replay_meaning(result: Replay) -> str:
    if result.without is not None:
        return " ".join(without_in_words(result))
    if result.verdict is not Verdict.HOLDS:
        return f"It stopped: {result.failure}."
    steps = count_of(result.step_count, "step")
    if result.ratio is None:
        return f"In {steps} the policy reaches its target."
    first, last = (real(x).decimal(6) for x in (result.ratio, result.optimal_ratio))
    return f"In {steps} N becomes γ-CounterBoost's, and c/c_FCFS goes from {first} to {last}."
