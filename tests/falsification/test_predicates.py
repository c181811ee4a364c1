"""What `falsify` and `conclude` make of the answers that users' checks really give."""

import json
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Thread
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import counterboost as cb
from counterboost import strategies
from counterboost.falsification import coverage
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
        *((x, HOLDS) for x in ((True, "fine"), [1, HOLDS], "no", np.True_, {0}, {"lost": 0})),
        *((word, cb.Verdict(word)) for word in ("holds", "refuted", "undecided")),
        ({"a": UNDECIDED}, UNDECIDED),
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


@pytest.mark.parametrize(
    "answer",
    [
        (False, "why"),
        [False],
        [True, [0]],
        [REFUTED],
        ["refuted"],
        {False},
        {"ok": np.False_},
        {False: 3},
        {"a": [{REFUTED}]},
        {1: False}.values(),
    ],
    ids=repr,
)
def test_a_false_value_inside_a_container_is_refused(answer):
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


def in_a_thread(value):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(bool, value).result()


@pytest.mark.parametrize(
    "truth",
    [
        bool,
        in_a_thread,
        np.all,
        lambda x: all([x]),
        lambda x: np.all([x, x]),
        lambda x: np.any([x]),
    ],
)
def test_a_verdict_and_its_result_are_true_only_if_they_hold(truth):
    lost, won = (cb.exhaust(QUEUE, 0, 2, against=x) for x in (cb.fcfs(2), None))
    replay, checked = cb.replay(cb.example("exact-tie")), cb.verify(only="rationalise")
    for result in (won, replay, checked, checked["rationalise"], hunt(lambda _: True, on=0)):
        assert truth(result) and truth(result.verdict)
    for result in (lost, hunt(lambda _: False, on=0)):
        assert not truth(result) and not truth(result.verdict)
    for doubt in (UNDECIDED, hunt(lambda _: UNDECIDED, on=0), cb.simulate(QUEUE, jobs=1000)):
        with pytest.raises(cb.Undecided):
            truth(doubt)


@pytest.mark.parametrize("verdict", cb.Verdict)
def test_a_verdict_is_still_a_string(verdict):
    word = verdict.name.lower()
    assert (str(verdict), f"{verdict:>1}", json.loads(json.dumps({verdict: [verdict]}))) == (
        word,
        word,
        {word: [word]},
    )
    assert pickle.loads(pickle.dumps(verdict)) is verdict
    for kind in (None, object, "category"):
        table = pd.DataFrame({"verdict": pd.Series([verdict], dtype=kind)})
        assert all(
            word in x for x in (str(table), table.to_csv(), table.to_json(), table.to_html())
        )
    assert np.array([verdict]).tolist() == [word]


def test_a_verdict_may_filter_or_be_assumed():
    def is_even(n):
        return REFUTED if n % 2 else HOLDS

    assert hunt(lambda n: n % 2 == 0, NUMBERS.filter(is_even))
    assert hunt(lambda n: assume(is_even(n)) and n % 2 == 0)
    in_doubt = hunt(lambda _: True, NUMBERS.filter(lambda n: UNDECIDED if n % 2 else HOLDS))
    assert (in_doubt.verdict, "while an example was drawn" in in_doubt.witness) == (UNDECIDED, True)


@pytest.mark.parametrize("draw", [random.random, np.random.random])
def test_global_randomness_varies_with_the_example_and_repeats(draw):
    def run(seed):
        seen = []
        return hunt(lambda _: seen.append(draw()) or True, seed=seed), seen

    before = random.getstate()
    (found, first), (_, again), (_, other) = run(0), run(0), run(1)
    assert (len(set(first)), again, set(first) & set(other)) == (50, first, set())
    assert "drew from the global" in found.notes[0]
    false = hunt(lambda _: draw() < 0.9)
    assert not false and not hunt(lambda _: draw() < 0.9, on=false.counterexample)
    assert random.getstate() == before


def test_a_counterexample_is_reported_as_it_was_drawn():
    def is_short(items):
        length = len(items)
        items.clear()
        return length < 2

    assert hunt(is_short, st.lists(NUMBERS)).counterexample == [0, 0]
    assert hunt(is_short, on=[QUEUE, np.arange(2), min]).counterexample[::2] == [QUEUE, min]
    for untouched in (object(), [TIE], (x for x in ())):
        assert hunt(lambda _: False, on=untouched).counterexample is untouched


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
        lambda q: ((nudge_m(q) + 1) ** 2, nudge_m(q) ** 2 + 2 * nudge_m(q) + 1),
        lambda q: (cb.ratio(q, cb.fcfs(2)), 1.0),
        lambda q: (sympy.Rational(1, 10), sympy.Float(0.1)),
        lambda q: (q.algebraic_decay_rate(), q.decay_rate),
    ],
    ids=range(4),
)
def test_equal_numbers_are_equal_in_a_predicate(sides):
    left, right = sides(QUEUE)
    for equal in (lambda _: left == right, lambda _: [left] == [right]):
        found = hunt(equal, on=0)
        assert (found.verdict, "cb.sign(a - b)" in found.notes[0]) == ("holds", True)
    assert hunt(lambda _: right == left and left <= right <= left, on=0)
    assert not hunt(lambda _: left < right or right < left, on=0)
    assert hunt(lambda _: left != right, on=0).verdict == "refuted"
    assert left != right  # sympy's own meaning is back


def test_unequal_numbers_stay_unequal_and_a_doubt_is_undecided():
    assert hunt(lambda q: nudge_m(q, 1) == cb.optimal_ratio(q), on=QUEUE).verdict == "refuted"
    fixed = cb.RealQueue(0.6, [("2/3", cb.deterministic(0.5)), ("1/3", cb.deterministic(2))])
    assert hunt(lambda q: nudge_m(q) == cb.optimal_ratio(q), on=fixed)
    one = sympy.sin(1) ** 2 + sympy.cos(1) ** 2
    assert hunt(lambda _: one == 1, on=0).verdict == "undecided"
    for other in (sympy.I, sympy.oo, sympy.Symbol("x"), "text", None):
        assert hunt(lambda x: sympy.pi != x, st.just(other)).verdict == "holds"


def test_another_thread_keeps_sympys_meaning():
    left, right, seen = sympy.S.One, 1.0, []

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
