"""A step's account in words. The terminal, the notebooks and the report all tell this one story."""

from typing import NamedTuple

from counterboost.outcomes import Refuted, briefly
from counterboost.paper.audit.examiner import account_of
from counterboost.paper.audit.invariants import STATEMENTS
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.proof.account import Account
from counterboost.paper.proof.single_swap import Swap, entry_of_n_star
from counterboost.paper.proof.state import Step

MOST_CHANGES = 4
OTHER_CHECKS = {
    "single-swap": ("Single Swap", "N changes in at most one entry, by 1 and towards N*"),
    "perturb": ("Lemma 4", ""),
    "rationalise": ("Lemma 3", ""),
    "optimality": ("a rule of Theorem 4's procedure", ""),
    "termination": ("the count of steps", ""),
}
"""The name and statement of each check that is no invariant. Most are shown only if they fail."""


class Check(NamedTuple):
    name: str
    statement: str
    failure: Refuted | None


class Story(NamedTuple):
    """Each part is a sentence without its full stop, or is empty if there is nothing to say."""

    headline: str
    """What moved, the entry of N, and the subcase."""
    single_swap: str
    effect: str
    unchecked: str
    checks: list[Check]

    @property
    def lines(self) -> list[str]:
        return [line for line in (self.single_swap, self.effect, self.unchecked) if line]


def check_of(claim: str, failure: Refuted | None) -> Check:
    return Check(*OTHER_CHECKS.get(claim, (f"({claim})", STATEMENTS.get(claim, ""))), failure)


def checks_of(account: Account) -> list[Check]:
    failures = account.failures_by_claim
    return [check_of(claim, failures.get(claim)) for claim in account.checks]


def _headline(step: Step, account: Account) -> str:
    names, (_, rising, fixed) = step.after.basis.contexts.names, step.taken
    moves = [
        f"N({names[s]}, {names[t]}) {'rises' if new > old else 'falls'} to {briefly(new)}"
        for s, t, old, new in account.changes[:MOST_CHANGES]
    ]
    if (more := len(account.changes) - len(moves)) > 0:
        moves.append(f"and {more:,} more")
    if step.k is None or fixed is None:
        return ": ".join(filter(None, [f"b({names[rising]}) reaches its target", ", ".join(moves)]))
    gap = f"b({names[rising]}) − b({names[fixed]}) {'rises past' if step.q else 'stops at'}"
    return f"{gap} {briefly(step.k)}: {', '.join(moves) or 'N is unchanged'}, subcase ({step.case})"


def _single_swap(account: Account, contexts: Contexts) -> str:
    if (swap := account.swap) is None:
        return "Single Swap does not apply, for N changes more than once" * bool(account.changes)
    (entry, bound), k = entry_of_n_star(swap, contexts, account.standard.n_star), briefly(swap.k)
    is_allowed = swap.added == (swap.k <= bound)
    line = (
        f"Single Swap: a pass is {'gained' if swap.added else 'lost'} from {k} back, "
        f"{'and' if is_allowed else 'but'} {k} {'≤' if swap.k <= bound else '>'} {entry} = {bound}"
    )
    if account.standard.workload is None:
        return f"{line}, where the target's table stands for N*"
    return line + ", so c does not rise" * is_allowed


def _never_meets(swap: Swap | None, contexts: Contexts) -> str:
    if swap is None:
        return "those contexts can never stand at those distances"
    distance = "right" if swap.k == 1 else f"{swap.k} arrivals"
    return f"{contexts.names[swap.newer]} never comes {distance} after {contexts.names[swap.older]}"


def _effect(account: Account, contexts: Contexts) -> str:
    match account.effect, account.swap:
        case "none", _:
            return "c is unchanged, because N is"
        case "cannot-meet", swap:
            return f"c is unchanged: {_never_meets(swap, contexts)}"
        case None, _:
            has_workload = account.standard.workload is not None
            return "We cannot tell whether c moves" + ", with no workload" * (not has_workload)
        case effect, None:
            return "c is unchanged" if effect == "tie" else f"c {effect}"
        case "tie", _:
            return "c is unchanged: it is a tie, in which one job gains just what the other loses"
        case effect, _:
            more = "less" if effect == "rises" else "more"
            return f"c {effect}: the job that now goes first gains {more} than the other loses"


def story_of(step: Step) -> Story:
    account, contexts = account_of(step), step.after.basis.contexts
    why = account.unchecked
    return Story(
        _headline(step, account),
        _single_swap(account, contexts),
        _effect(account, contexts),
        why and f"The Single Swap formulas were not checked: {why}",
        checks_of(account),
    )
