"""What `falsify` and `conclude` make of the answers that users' checks really give."""

from functools import partial
from threading import Thread
from types import SimpleNamespace

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import counterboost as cb
from counterboost import strategies
from counterboost.claims import coverage
from support import TIE

NUMBERS = st.integers(0, 1000)
QUEUE = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
HOLDS, REFUTED, UNDECIDED = cb.Verdict


def hunt(predicate, drawn=NUMBERS, **options):
    return cb.falsify(cb.Conjecture("s", predicate, drawn), **{"budget": 50} | options)


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        *((verdict, verdict) for verdict in cb.Verdict),
        *((SimpleNamespace(verdict=verdict), verdict) for verdict in cb.Verdict),
        *((x, HOLDS) for x in ((True, "fine"), [1, HOLDS], "no", np.True_, {0})),
        *((x, REFUTED) for x in (0, "", [], np.array([False]))),
        ([True, UNDECIDED], UNDECIDED),
    ],
    ids=repr,
)
def test_both_understand_an_answer_alike(answer, verdict, capsys):
    found = hunt(lambda _: answer, budget=3)
    assert (found.verdict, found.notes) == (verdict, ())
    assert (cb.conclude("s", [answer]), capsys.readouterr().err) == (verdict.exit_status, "")


async def never_awaited(_):
    return False


@pytest.mark.filterwarnings("ignore:coroutine .* was never awaited")
@pytest.mark.parametrize(
    "predicate",
    [
        lambda n: (x < 0 for x in [n]),
        lambda _: map(bool, [0]),
        lambda n: n.bit_count,
        never_awaited,
        lambda n: (True, [(x < 0 for x in [n])]),
    ],
    ids=["generator", "map", "method", "coroutine", "inside a tuple"],
)
def test_an_answer_that_was_never_run_gets_a_note(predicate, capsys):
    found = hunt(predicate, budget=3)
    (note,) = found.notes
    assert (found.verdict, "nothing in it was tested" in note) == ("holds", True)
    assert (cb.conclude("s", [predicate(1)]), capsys.readouterr().err) == (0, f"note: {note}\n")


@pytest.mark.parametrize("answer", [(False, "why"), [False], [True, [0]], [REFUTED]], ids=repr)
def test_a_false_value_inside_a_tuple_or_list_is_refused(answer):
    for ask in (lambda: hunt(lambda _: answer), lambda: cb.conclude("s", [answer])):
        with pytest.raises(cb.BadInput, match="holds a false value"):
            ask()


def test_a_search_that_refutes_is_a_counterexample():
    def fcfs_is_best(workload):
        return cb.exhaust(workload, 0, 2, against=cb.fcfs(2)).verdict

    assert hunt(fcfs_is_best, on=TIE).verdict == "holds"
    assert hunt(fcfs_is_best, on=QUEUE).verdict == "refuted"


@pytest.mark.parametrize("verdict", cb.Verdict)
def test_a_verdict_as_a_truth_value(verdict):
    def asserts(_):
        assert verdict

    for predicate in (asserts, lambda _: all([verdict]), lambda _: verdict and True):
        assert hunt(predicate, budget=2).verdict == verdict
    assert bool(verdict)  # as in every release, outside a hunt


def forgets(n, limit=10):
    if n < limit:
        return True
    return None


def asserts_the_rest(n, limit=10):
    if n < limit:
        return True
    assert n >= limit
    return None


class Raises:
    def __call__(self, n):
        if n < 0:
            raise cb.Refuted("mine", "negative")
        return forgets(n)


@pytest.mark.parametrize("predicate", [forgets, partial(forgets), lambda n: asserts_the_rest(n)])
def test_a_missing_return_false_is_undecided_with_the_smallest_input(predicate):
    found = hunt(predicate)
    assert (found.verdict, found.tried, "such as 10." in found.witness) == ("undecided", 50, True)


@pytest.mark.parametrize("predicate", [asserts_the_rest, partial(asserts_the_rest), Raises()])
def test_none_is_a_pass_for_a_predicate_that_asserts_or_raises(predicate):
    found = hunt(predicate)
    assert (found.verdict, found.notes) == ("holds", ())


def test_a_counterexample_comes_before_a_missing_answer():
    assert hunt(lambda n: forgets(n) if n < 100 else False).counterexample == 100


def nudge_m(queue, shortfall=0):
    return cb.rule_ratio(queue, lambda t, _: t.newer < t.older, cb.n_star(queue)[0][1] - shortfall)


@pytest.mark.parametrize(
    "sides",
    [
        lambda q: (nudge_m(q), cb.optimal_ratio(q)),
        lambda q: (sympy.S.One, cb.rule_ratio(q, lambda *_: False, 2)),
        lambda q: (1, cb.rule_ratio(q, lambda *_: False, 2)),
        lambda q: (q.algebraic_decay_rate(), q.decay_rate),
    ],
    ids=range(4),
)
def test_equal_numbers_are_equal_in_a_predicate(sides):
    left, right = sides(QUEUE)
    for equal in (lambda _: left == right, lambda _: right == left, lambda _: [left] == [right]):
        found = hunt(equal, on=0)
        assert (found.verdict, "cb.sign(a - b)" in found.notes[0]) == ("holds", True)
    assert hunt(lambda _: left != right, on=0).verdict == "refuted"
    assert left != right  # sympy's own meaning is back


def test_unequal_numbers_stay_unequal_and_a_doubt_is_undecided():
    assert hunt(lambda q: nudge_m(q, 1) == cb.optimal_ratio(q), on=QUEUE).verdict == "refuted"
    fixed = cb.RealQueue(0.6, [("2/3", cb.deterministic(0.5)), ("1/3", cb.deterministic(2))])
    assert hunt(lambda q: nudge_m(q) == cb.optimal_ratio(q), on=fixed).verdict == "undecided"
    for other in (sympy.I, sympy.oo, sympy.Symbol("x"), "text", None):
        assert hunt(lambda x: sympy.pi != x, st.just(other)).verdict == "holds"


def test_another_thread_keeps_sympys_meaning():
    left, right, seen = nudge_m(QUEUE), cb.optimal_ratio(QUEUE), []

    def meanwhile(_):
        (thread := Thread(target=lambda: seen.append(left == right))).start()
        thread.join()

    hunt(meanwhile, on=0)
    assert seen == [False]


@pytest.mark.filterwarnings("error")
def test_what_assume_throws_away_was_not_tried():
    kept = []

    def even(n):
        assume(n % 2 == 0)
        kept.append(n)
        return True

    assert hunt(even).tried == len(kept) == 50
    odd = hunt(even, on=1)
    assert (odd.verdict, odd.tried, "assumptions" in odd.witness) == ("undecided", 0, True)
    assert hunt(even, on=2).verdict == "holds"


@given(strategies.workloads())
def test_the_ratio_in_the_summary_is_the_exact_one_rounded(workload):
    rough = coverage._rough_ratio(workload, cb.n_star(workload))
    assert rough == pytest.approx(float(cb.optimal_ratio(workload)), rel=1e-12)


def test_the_summary_needs_no_exact_ratio():
    """That would have some 10⁹ digits here."""
    workload = cb.Workload(["1/2", "1/2"], ["1.00000001", "1.00000003"])
    assert "ratio was 0.877" in hunt(lambda _: True, on=workload).covered
