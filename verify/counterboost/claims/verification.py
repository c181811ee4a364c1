"""The main job: check every claim, and say what the main theorem still takes on trust."""

import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import networkx as nx

from counterboost.claims.claim import CheckInputs, Claim, ClaimResult, Unexamined
from counterboost.claims.formal import THEOREMS, after_coq
from counterboost.claims.graph import (
    CLAIMS,
    FOR_THE_QUEUE,
    MAIN_THEOREM,
    REDUCTION,
    all_obligations,
    claim_graph,
)
from counterboost.claims.sharing import shared_out
from counterboost.exact.arguments import whole_number
from counterboost.exact.convert import real
from counterboost.outcomes import (
    BadInput,
    Evidence,
    HasVerdict,
    Progress,
    Refuted,
    Undecided,
    Verdict,
    count_of,
    overall,
    shorten,
    unknown,
)
from counterboost.paper.audit.replay import Replay
from counterboost.paper.proof.instance import Instance
from counterboost.paper.provers.coq.check import TIMEOUT_SECONDS, check_development
from counterboost.paper.provers.coq.development import PAPER
from counterboost.paper.provers.coq.installation import require_coq
from counterboost.paper.provers.obligations.obligation import Obligation

SHARE_REPLAYS, SHARE_NUMBA = (
    tuple(claim.id for claim in CLAIMS.values() if claim.shares == what)
    for what in ("replays", "numba")
)
"""Claims that are best checked in one process."""
COQ_SHARES = 100
"""Of the progress bar, where a claim has one."""


@dataclass(frozen=True)
class Verification(HasVerdict):
    """The outcome of `verify`. Index it by a claim's id to get that claim's result.

    `"i4" in verification` says whether that claim was run, and a loop gives each result.

    Attributes
    ----------
    verdict : Verdict
        It holds if every claim that was run does.
    claims : tuple
        Each claim's result, with its `verdict`, its `evidence` and what it `covered`.
    trusted : list
        The claims on which the main theorem rests, and that this run did not prove for every input.
    graph : networkx.DiGraph
        Which claim rests on which. To write it to a file, use `plain_graph()`.
    coq_version : str or None
        The version of Coq that checked the proof, if one did.

    Examples
    --------
    >>> import counterboost as cb
    >>> result = cb.verify(only="i4")["i4"]
    >>> print(result.verdict, result.evidence)
    holds proved
    """

    claims: tuple[ClaimResult, ...]
    instance: Instance | None = None
    replays: tuple[Replay, ...] = ()
    coq_version: str | None = None

    @property
    def verdict(self) -> Verdict:
        """All claims hold, except that the paper's step from the queue may stand as assumed."""
        assumed = REDUCTION, Evidence.ASSUMED
        return overall(c.verdict for c in self.claims if (c.id, c.evidence) != assumed)

    def __repr__(self) -> str:
        others = [result.id for result in self.claims if result.verdict is not Verdict.HOLDS]
        but = f"; not shown to hold: {shorten(', '.join(others))}" if others else ""
        return f"<Verification of {count_of(len(self.claims), 'claim')}: {self.verdict}{but}>"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Without this, hypothesis prints every field."""
        printer.text(repr(self))

    def __getitem__(self, claim: str) -> ClaimResult:
        return {result.id: result for result in self.claims}[claim]

    def __iter__(self) -> Iterator[ClaimResult]:
        """The results, and not their ids, so that `all(verification)` means what it says."""
        return iter(self.claims)

    def __contains__(self, claim: object) -> bool:
        return any(claim in (result.id, result) for result in self.claims)

    @property
    def graph(self) -> nx.DiGraph:
        """The claim graph, with this run's `verdict` and `evidence` where it has them."""
        graph = claim_graph()
        for result in self.claims:
            graph.nodes[result.id].update(verdict=result.verdict, evidence=result.evidence)
            if result.prover is not None:
                graph.nodes[result.id].update(prover=result.prover)
        return graph

    def plain_graph(self) -> nx.DiGraph:
        """`graph` with only plain text in it, to write to a file.

        networkx's `write_graphml`, `write_gexf`, `write_gml`, `write_pajek`, `write_edgelist`,
        `write_adjlist` and `node_link_data` take it. Those for graph6 take no directed graph.
        """
        graph = self.graph
        for _, facts in graph.nodes(data=True):
            facts.update({key: str(fact) for key, fact in facts.items()})
        return graph

    @property
    def trusted(self) -> dict[str, str]:
        """What the main theorem rests on that is not proved for every input, deepest first.

        A theorem of Coq's takes nothing beneath it on trust, unless a witness contradicts Coq.
        """
        graph = self.graph
        beneath = nx.ancestors(graph, MAIN_THEOREM) | {MAIN_THEOREM}
        if self.verdict is not Verdict.REFUTED:
            proved = {result.id for result in self.claims if result.prover == "coq"}
            if FOR_THE_QUEUE in proved:
                return {}
            for claim in proved & beneath:  # Coq states these of the sum, and not of the queue
                beneath -= nx.ancestors(graph, claim) - {REDUCTION}
        gaps = {}
        for claim in (claim for claim in nx.topological_sort(graph) if claim in beneath):
            verdict, evidence = map(graph.nodes[claim].get, ("verdict", "evidence"))
            if verdict not in (None, Verdict.HOLDS) and evidence is not Evidence.ASSUMED:
                gaps[claim] = f"all of it: it is {verdict}"
            elif evidence is not Evidence.PROVED:
                gaps[claim] = CLAIMS[claim].gap
        return gaps


def _covered(claim: Claim, inputs: CheckInputs) -> tuple[str, bool]:
    """What the check covered, and whether built-in instances stood in for the user's."""
    inputs.used_built_in = False
    try:
        return claim.check(inputs), inputs.used_built_in
    except BadInput:
        # An instance that cannot be replayed is bad input; one too large for a side check is not.
        if inputs.own is None or claim.shares == "replays":
            raise
        return claim.check(CheckInputs(thorough=inputs.thorough, workers=inputs.workers)), True


def _discharge(claim: Claim, obligations: Iterable[Obligation], proved: dict[str, str]) -> None:
    """Note in `proved` each of the claim's obligations that holds, and raise if one does not."""
    open_question = None
    for obligation in (o for o in obligations if o.claim == claim.id):
        discharge = obligation.discharge()
        if discharge.verdict is Verdict.REFUTED:
            raise Refuted(claim.id, f"{obligation.name}: {discharge.detail}")
        if discharge.verdict is Verdict.HOLDS:
            proved[obligation.name] = obligation.statement
        else:
            open_question = f"{obligation.name}: {discharge.detail}"
    if open_question or (claim.evidence is Evidence.PROVED and not proved):
        raise Undecided(open_question or "nothing was given to Z3 to prove")


def check_claim(
    claim: Claim, inputs: CheckInputs | None, obligations: Iterable[Obligation]
) -> ClaimResult:
    """Discharge the claim's obligations, then run its check if there are inputs."""
    proved: dict[str, str] = {}
    result = ClaimResult(claim, Verdict.HOLDS, claim.evidence, "", proved)
    try:
        try:
            _discharge(claim, obligations, proved)
        except Undecided as reason:  # the check may still find a witness
            result = result.failed(Verdict.UNDECIDED, str(reason))
        if inputs is None:
            return result
        result = replace(result, checked_parts=claim.parts(inputs))
        covered, used_built_in = _covered(claim, inputs)
    except Unexamined as reason:
        if result.verdict is Verdict.HOLDS:
            return replace(result.failed(Verdict.UNDECIDED, str(reason)), evidence=Evidence.ASSUMED)
        return result
    except (Refuted, Undecided) as failure:
        verdict = Verdict.REFUTED if isinstance(failure, Refuted) else Verdict.UNDECIDED
        return result.failed(verdict, str(failure))
    if result.verdict is not Verdict.HOLDS:
        return result
    covered += " (built-in)" * used_built_in
    return replace(result, covered=covered, used_built_in=used_built_in)


def _with_foundations(results: Iterable[ClaimResult]) -> tuple[ClaimResult, ...]:
    """No claim holds if one beneath it failed. Of those not run, the obligations are tried."""
    graph, own = claim_graph(), {result.id: result for result in results}
    beneath = {claim: nx.ancestors(graph, claim) for claim in own}
    others = set().union(*beneath.values()) - own.keys()
    every = own | {claim: check_claim(CLAIMS[claim], None, all_obligations()) for claim in others}
    failed = [
        every[claim]
        for claim in nx.topological_sort(graph)
        if claim in every
        and every[claim].verdict is not Verdict.HOLDS
        and every[claim].evidence is not Evidence.ASSUMED
    ]
    for claim, result in own.items():
        cause = next((failure for failure in failed if failure.id in beneath[claim]), None)
        if cause is not None and result.verdict is Verdict.HOLDS:
            why = f"it rests on {cause.id}, which is {cause.verdict}"
            why += "" if cause.id in own else f": {cause.covered}"
            own[claim] = result.failed(Verdict.UNDECIDED, why)
    return tuple(own.values())


def verify(
    instance: Instance | None = None,
    *,
    only: str | Iterable[str] | None = None,
    thorough: bool = False,
    coq: bool = False,
    coq_timeout: float = TIMEOUT_SECONDS,
    workers: int = 1,
    progress: Progress | None = None,
) -> Verification:
    """Check the statements of the paper, as `counterboost verify` does.

    Parameters
    ----------
    instance : Instance, optional
        Your own instance. The default is the built-in ones, which also serve for any check that
        yours does not suit.
    only : str or list of str, optional
        The ids of the claims to check. The default is all.
    thorough : bool, default False
        Search larger classes of policies, and simulate more jobs.
    coq : bool, default False
        Also build and check the Coq proof, which proves most claims for every input. That takes
        minutes. With `only`, Coq checks just the files on which those claims rest.
    coq_timeout : float, default 1200
        The seconds after which Coq is stopped, and its claims are undecided.
    workers : int, default 1
        On Linux, the processes that share the claims. They are forks, so do not ask for them from a
        thread.
    progress : function, optional
        Told (done, total) now and then.

    Returns
    -------
    Verification
        The verdict on each claim, and the evidence for it.

    Raises
    ------
    BadInput
        If an id is unknown, or `coq` is asked for and Coq is not installed.

    Examples
    --------
    >>> import counterboost as cb
    >>> print(cb.verify(only="rationalise").verdict)
    holds
    """
    wanted = list(CLAIMS if only is None else [only] if isinstance(only, str) else only)
    for claim in wanted:
        if claim not in CLAIMS:
            raise unknown("claim", claim, CLAIMS)
    if instance is not None:
        instance.require_policy()
    if coq:
        require_coq()
        if not (coq_timeout := float(real(coq_timeout))) > 0:
            raise BadInput("the time-out for Coq must be a positive number of seconds")
    formal = coq and not THEOREMS.keys().isdisjoint(wanted)
    results, caller = list[ClaimResult](), os.getpid()
    shares = len(set(wanted)) + COQ_SHARES * formal

    def report(done: int, total: int, worth: int = 1) -> None:
        """A long replay fills the share of the claim that is waiting for it."""
        if progress is not None and os.getpid() == caller:
            progress(len(results) * total + done * worth, shares * total)

    workers = whole_number(workers, "workers", 1, 1024)
    inputs = CheckInputs(instance, thorough, progress=report, workers=workers)
    obligations = all_obligations()

    def run(claims: Iterable[str]) -> list[ClaimResult]:
        return [check_claim(CLAIMS[x], inputs, obligations) for x in claims if x in wanted]

    own = [partial(run, [claim]) for claim in CLAIMS if claim in SHARE_REPLAYS]
    others = [(claim,) for claim in CLAIMS if claim not in SHARE_REPLAYS + SHARE_NUMBA]
    tasks = [partial(run, x) for x in (SHARE_NUMBA, *others) if not set(x).isdisjoint(wanted)]
    with closing(shared_out(own, tasks, workers)) as batches:
        for batch in batches:
            results += batch
            report(0, 1)
    results.sort(key=lambda result: list(CLAIMS).index(result.id))
    version = None
    if formal:
        outcome: str | Undecided
        theorems = {THEOREMS[claim].theorem for claim in wanted if claim in THEOREMS}
        development = PAPER if THEOREMS.keys() <= set(wanted) else PAPER.only(theorems)
        try:
            outcome = version = check_development(
                development, coq_timeout, partial(report, worth=COQ_SHARES)
            )
        except Undecided as reason:
            outcome = reason
        results = [after_coq(result, outcome) for result in results]
    return Verification(_with_foundations(results), instance, tuple(inputs.replayed), version)


def verification_of(result: Replay) -> Verification:
    """The claims on which a finished replay bears, without running it again."""
    inputs, obligations = CheckInputs(result.instance, replayed=[result]), all_obligations()
    claims = (check_claim(CLAIMS[claim], inputs, obligations) for claim in SHARE_REPLAYS)
    return Verification(_with_foundations(claims), result.instance, (result,))
