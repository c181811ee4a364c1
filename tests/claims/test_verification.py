from dataclasses import replace

import networkx as nx
import pytest
import z3

from counterboost.claims import (
    contextless_prefactor,
    contextual_prefactor,
    errata,
    exhaustive,
    lightest_tail,
    nudge_m,
    queue_reduction,
    running_example,
    verification,
)
from counterboost.claims.claim import CheckInputs
from counterboost.claims.errata import ERRATA, REMARKS
from counterboost.claims.graph import CLAIMS, all_obligations, claim_graph
from counterboost.claims.verification import check_claim, verify
from counterboost.examples import example, printed_tables
from counterboost.falsification.falsify import falsify
from counterboost.outcomes import BadInput, Refuted, Undecided, Verdict, overall
from counterboost.paper.audit.replay import replay
from counterboost.paper.exchange.nudge import nudge_class
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.proof.instance import Instance
from counterboost.paper.provers.obligations.obligation import Obligation
from counterboost.practice.laws.named import exponential
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.simulation.simulation import simulate
from support import ROOT, RUNNING, TIE, case


def test_the_graph_is_whole():
    graph = claim_graph()
    assert nx.is_directed_acyclic_graph(graph)
    assert set(graph) == set(CLAIMS) >= {o.claim for o in all_obligations()}
    beneath = nx.ancestors(graph, "optimality")
    assert "queue-reduction" in beneath
    assert all(CLAIMS[claim].gap or CLAIMS[claim].evidence == "proved" for claim in beneath)


def test_on_a_users_instance():
    result = verify(Instance(TIE, Policy([0, 2.5])))
    assert result.verdict == "holds"
    assert result["optimality"].covered.startswith("1 replay")
    assert result["heavy-traffic"].covered.endswith("(built-in)")
    assert (result["queue-reduction"].evidence, "queue-reduction" in result.trusted) == (
        "assumed",
        True,
    )
    assert "i4" not in result.trusted


def test_on_a_real_queue_and_on_a_bare_target():
    only = ["contextless-prefactor", "exchange", "exhaustive", "heavy-traffic", "queue-reduction"]
    result = verify(example("two-exponentials"), only=only)
    assert (result.verdict, result["queue-reduction"].evidence) == ("holds", "simulated")
    assert not any("built-in" in claim.covered for claim in result.claims)
    bare = verify(
        Instance(None, Policy([0, 2]), target=[1.5, 0]), only=["optimality", "contextual-prefactor"]
    )
    assert [("built-in" in claim.covered) for claim in bare.claims] == [True, False]
    assert (bare.verdict, bare["optimality"].evidence) == ("undecided", "assumed")


def test_an_unknown_claim_gets_a_suggestion():
    with pytest.raises(BadInput, match="did you mean 'single-swap'"):
        verify(only="single_swap")


def test_nothing_checked_is_nothing_decided():
    assert overall([]) is Verdict.UNDECIDED
    assert overall([Verdict.HOLDS, Verdict.UNDECIDED]) is Verdict.UNDECIDED
    assert overall([Verdict.REFUTED, Verdict.UNDECIDED]) is Verdict.REFUTED


def test_proved_needs_every_obligation():
    x = z3.Real("x")
    true, false = (Obligation("i3", "n", "s", {"h": x > 0}, c) for c in (x > -1, x > 1))
    vacuous = replace(true, hypotheses={"h": z3.BoolVal(False)})
    for obligations, verdict in (
        ([], "undecided"),
        ([true, false], "refuted"),
        ([true, vacuous], "undecided"),
    ):
        result = check_claim(CLAIMS["i3"], CheckInputs(RUNNING), obligations)
        assert (result.verdict, result.evidence) == (verdict, "checked")


def test_a_failed_invariant_refutes_its_claim_and_leaves_the_rest_undecided(failing_i5):
    result = verify(RUNNING, only=["i5", "optimality"])
    assert [claim.verdict for claim in result.claims] == ["refuted", "undecided"]
    assert "step 1: i5 fails: planted" in result["i5"].covered
    assert (result.verdict, "refuted" in result.trusted["i5"]) == ("refuted", True)


@pytest.mark.parametrize(
    ("name", "spoil"),
    [
        ("ROWS", lambda rows: rows.replace("0.590", "0.591")),
        ("ROWS", lambda rows: rows.replace("12.310 -2", "12.310 -3")),
        ("STEPS", lambda steps: steps[:-1]),
        ("BASIS", lambda basis: basis[::-1]),
        ("ROUNDED_START", lambda boosts: boosts[::-1]),
        ("ROUNDED_TARGET", lambda boosts: boosts[::-1]),
        ("Q_EPSILON", lambda _: "0.00479"),
        ("DISTANCES_IN_THE_TEXT", lambda _: {5: "0.2"}),
    ],
)
def test_a_misprint_would_be_caught(monkeypatch, name, spoil):
    monkeypatch.setattr(printed_tables, name, spoil(getattr(printed_tables, name)))
    assert verify(only="running-example").verdict == "refuted"


def test_a_stopped_replay_does_not_match_the_print(failing_i5):
    with pytest.raises(Refuted, match="the replay stopped"):
        running_example.compare_with_print(replay(RUNNING))


def test_sympy_catches_a_vector_that_is_not_its_boost():
    result = replay(RUNNING)
    last = result.steps[1]
    result.__dict__["steps"] = (
        result.steps[0],
        last._replace(after=last.after.raised(last.after.basis.epsilon)),
    )
    with pytest.raises(Refuted, match="step 2"):
        running_example.confirm_vectors_with_sympy(result)


@pytest.mark.parametrize("module", [contextless_prefactor, contextual_prefactor])
def test_disagreeing_theorems_are_caught(monkeypatch, module):
    monkeypatch.setattr(module, "theorem_2_by_transfer", lambda *_: [1, 1])
    assert verify(Instance(TIE, Policy([0, 1])), only=module.CLAIM.id).verdict == "refuted"


def test_a_beaten_optimum_is_caught(monkeypatch):
    workload, search = example("wide-window").workload, exhaustive.exhaust
    monkeypatch.setattr(exhaustive, "exhaust", lambda *a, **_: search(*a, against=fcfs(2)))
    with pytest.raises(Refuted, match="beats"):
        exhaustive.check_class(workload, 0, 1)
    for wrong, witness in ((1, "beats"), (0, "not optimal")):
        monkeypatch.setattr(nudge_m, "least_ratio", lambda w, x=wrong: w.evaluate(lambda _: x))
        with pytest.raises(Refuted, match=witness):
            nudge_m.check_member(nudge_class(2)[-1], [workload])


def test_a_wrong_prefactor_fails_the_simulation(shared_runs):
    run = simulate(example("two-exponentials").workload, jobs=2_000_000)
    with pytest.raises(Refuted, match="simulation gives"):
        queue_reduction.check_agreement(run.against("0.9"))


def test_a_lighter_tail_than_the_optimums_would_be_caught(shared_runs):
    instance = example("contextual-queue")
    best, rival = (simulate(instance.workload, x, jobs=1_000_000) for x in (None, instance.policy))
    assert "under γ-CounterBoost" in lightest_tail.check_lighter(best, rival)
    with pytest.raises(Refuted):
        lightest_tail.check_lighter(rival, best)
    with pytest.raises(Undecided):
        lightest_tail.check_lighter(best, best)
    assert not verify(instance, only="lightest-tail").claims[0].used_built_in
    assert verify(example("exact-tie"), only="lightest-tail").claims[0].used_built_in


@pytest.mark.parametrize("erratum", ERRATA + REMARKS, ids=lambda erratum: erratum.place)
def test_each_erratum_is_borne_out_and_documented(erratum):
    confirmed, witness = erratum.compute()
    page = " ".join(
        (ROOT / "docs" / "errata.md").read_text(encoding="utf-8").replace("\\", "").split()
    )
    assert confirmed
    assert all(text in page for text in (erratum.place, erratum.correction, witness))


def test_a_side_check_falls_back_but_a_bad_choice_is_refused():
    busy = replace(example("setting-b"), workload=example("setting-b").workload.at_load("0.9999"))
    result = verify(busy, only="contextless-prefactor")
    assert (result.verdict, result.claims[0].covered.endswith("(built-in)")) == ("holds", True)
    with pytest.raises(BadInput, match="too large"):
        verify(replace(RUNNING, q=1), only="i2")


def test_without_a_workload_optimality_is_not_tested():
    result = verify(case("no-workload"), only=["optimality", "i4", "single-swap"])
    assert [claim.verdict for claim in result.claims] == ["holds", "holds", "undecided"]
    assert result.verdict == "undecided"
    assert "and 0 swaps from replays" in result["single-swap"].covered
    with pytest.raises(BadInput, match="no .workload"):
        falsify("optimality", on=case("no-workload"))


@pytest.mark.parametrize("only", [["i1", "i2", "i4", "optimality"], ["i4"], ["optimality"]])
def test_a_failed_obligation_reaches_all_that_rests_on_it(monkeypatch, only):
    spoilt = [
        replace(o, conclusion=z3.Not(o.conclusion)) if o.name == "shape-is-kept" else o
        for o in all_obligations()
    ]
    monkeypatch.setattr(verification, "all_obligations", lambda: spoilt)
    result = verify(RUNNING, only=[*only, "rationalise"])
    for claim in set(only) - {"i1"}:
        assert (result[claim].verdict, result[claim].evidence) == ("undecided", "checked")
        assert "rests on i1" in result[claim].covered
    assert (result["rationalise"].verdict, result["rationalise"].evidence) == ("holds", "proved")


def test_single_swap_names_its_classes_and_counts_what_tests_something():
    covered = verify(only="single-swap").claims[0].covered
    assert "(2, 1, 1), (3, 0, 3), (4, 0, 1), in symbols; and 704 swaps from replays" in covered


def test_an_instance_that_any_formula_would_fit_is_not_used(shared_runs):
    only = ["contextless-prefactor", "contextual-prefactor", "exhaustive", "exchange", "optimality"]
    trivial = Instance(RealQueue(0.5, [(1, exponential(1))]), fcfs(1))
    result = verify(trivial, only=[*only, "heavy-traffic", "queue-reduction"])
    assert result.verdict == "holds"
    assert all(claim.covered.endswith("(built-in)") for claim in result.claims)


@pytest.mark.parametrize(
    "instance", [case("fcfs-in-disguise"), replace(example("two-exponentials"), policy=fcfs(2))]
)
def test_a_policy_in_which_no_job_passes_tests_no_formula(instance, shared_runs):
    result = verify(instance, only=["contextual-prefactor", "queue-reduction"])
    assert [claim.covered.endswith("(built-in)") for claim in result.claims] == [True, True]
    assert all("built-in" in part for part in result["queue-reduction"].checked_parts)


def test_optimality_is_not_checked_by_comparing_the_optimum_with_itself():
    workload = example("wide-window").workload
    result = verify(Instance(workload, gamma_counterboost(workload)), only="optimality")
    assert result["optimality"].covered.endswith("(built-in)")


def test_a_policy_counts_once_and_in_a_class_that_is_named():
    covered = verify(case("three-types"), only="exhaustive").claims[0].covered
    assert covered == "all 433 policies with (types, window, reach) = (3, 0, 8), on 1 workload"


def test_a_search_that_misses_the_optimum_is_caught(monkeypatch):
    search = exhaustive.exhaust
    monkeypatch.setattr(exhaustive, "exhaust", lambda *a, **_: replace(search(*a), best=fcfs(2)))
    with pytest.raises(Refuted, match="missed"):
        exhaustive.check_class(example("contextual").workload, 0, 6)


def test_the_inverse_limit_would_not_be_confirmed_if_the_print_were_right(monkeypatch):
    boost = errata.OptimalBoost
    monkeypatch.setattr(errata, "OptimalBoost", lambda queue, j, i: boost(queue, i, j))
    assert not errata._inverse_limit()[0]
