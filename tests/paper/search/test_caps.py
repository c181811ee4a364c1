"""The best few policies, under a limit on who pays."""

import json
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

import counterboost as cb
from counterboost.formats.checkpoint import checkpointing
from counterboost.paper.search import sweep
from counterboost.paper.search.question import Question
from counterboost.strategies import workloads
from support import ROOT, TIE, run

pytestmark = pytest.mark.usefixtures("shared_classes")
TWO = cb.Workload(["1/2", "1/2"], [1.1, 1.5])
QUEUE = cb.example("two-exponentials").workload


def compiled(*arguments, **options):
    return cb.exhaust(*arguments, on_state=lambda _: None, **options)


def summary(found):
    ratios = found.top_ratios, found.runner_up_ratio, found.worst_ratio
    return found.verdict, found.policies, found.ties, [x.boosts for x in found.top], ratios


@pytest.mark.parametrize(
    ("cap", "plain", "best"),
    [  # from an independent computation
        (None, "320607/351520", "320607/351520 8368397/9139520 8368397/9139520"),
        ("1.08", "1281/1352", "4239051/4569760 4239051/4569760 16962727/18279040"),
        (1, "1", "1 351883/351520 70403/70304"),
    ],
)
def test_reference_values(cap, plain, best):
    found = cb.exhaust(TWO, 1, 2, at_most=cap and {2: cap}, top=3)
    assert found.top_ratios == tuple(map(Rational, best.split()))
    assert tuple(cb.ratio(TWO, policy) for policy in found.top) == found.top_ratios
    assert (found.without_contexts.best_ratio, found.best) == (Rational(plain), found.top[0])
    assert found.contexts_help == (cap == "1.08")


def test_compiled_equals_plain_equals_sorting(monkeypatch):
    monkeypatch.setattr(sweep, "MAX_CANDIDATES", 0)  # so that ties are merged as it goes
    seen = Counter()

    @settings(max_examples=50)
    @given(st.sampled_from([(2, 0, 5), (2, 1, 1), (3, 0, 3), (4, 0, 1)]), st.data())
    def check(shape, data):
        alike = cb.Workload([Rational(1, shape[0])] * shape[0], [2] * shape[0])  # many tie
        workload, policies = data.draw(workloads(shape[0]) | st.just(alike)), cb.PolicyClass(*shape)
        members = [policies.witness(table) for table in policies]
        waits = [cb.waiting_prefactors(workload, policy) for policy in members]
        caps = {}
        for i in data.draw(st.sets(st.integers(1, shape[0]), min_size=1, max_size=2)):
            hair = data.draw(st.sampled_from([0, 0, Rational(1, 10**40)]))
            caps[i] = data.draw(st.sampled_from(waits))[i - 1] * (1 - hair)
        options = {"at_most": caps, "top": data.draw(st.sampled_from([30, 5, 2, 1]))}
        plain = cb.exhaust(workload, *shape[1:], literal=True, **options)
        assert summary(compiled(workload, *shape[1:], **options)) == summary(plain)
        allowed = (x for x, c in zip(members, waits) if all(c[i - 1] <= caps[i] for i in caps))
        ratios = sorted(cb.ratio(workload, policy) for policy in allowed)
        assert plain.top_ratios == tuple(ratios[: options["top"]])
        assert plain.worst_ratio == max(ratios, default=None)
        seen["none" if not ratios else "some" if len(ratios) < len(members) else "all"] += 1
        seen["ties"] += len(set(plain.top_ratios)) < len(plain.top)

    check()
    assert seen["none"] >= 2 and seen["some"] >= 20 and seen["ties"] >= 3


@pytest.mark.parametrize(
    ("workload", "window"),
    [(TWO, 1), (QUEUE, 0), (cb.Workload(["1 - 1e-300", "1e-300"], [2, "1e300"]), 0)],
)
@pytest.mark.parametrize("search", [cb.exhaust, compiled])
def test_a_cap_that_is_met_exactly(workload, window, search):
    policy = cb.Policy([1, 0])
    cap, ratio = cb.waiting_prefactors(workload, policy)[1], cb.ratio(workload, policy)
    assert ratio in search(workload, window, 1, at_most={2: cap}, top=400).top_ratios
    tighter = cap * (1 - Rational(1, 10**50))
    assert ratio not in search(workload, window, 1, at_most={2: tighter}, top=400).top_ratios


def test_a_thousand_with_many_ties_on_workers_and_from_any_state():
    states, options = [], {"at_most": {2: "4/3"}, "top": 1000}
    whole = summary(cb.exhaust(TIE, 1, 2, on_state=states.append, **options))
    assert whole == summary(cb.exhaust(TIE, 1, 2, literal=True, **options))
    assert whole == summary(cb.exhaust(TIE, 1, 2, resume=states[40], workers=2, **options))
    assert len(whole[3]) == 1000


def test_caps_that_no_policy_meets():
    line = "exhaust", "contextual", "--window=1", "--reach=2", "--at-most", "1=1e-999", "--top=2"
    done, found = run(*line), json.loads(run(*line, "--json").stdout)
    assert (done.returncode, "undecided: no policy of the class meets" in done.stdout) == (3, True)
    assert (found["verdict"], found["best"], found["top"]) == ("undecided", None, [])


def test_the_command_names_contexts_and_says_whether_they_help():
    line = "exhaust", "contextual", "--window=1"
    assert "a policy without contexts ties for best" in run(*line, "--reach=1").stdout
    said = run(*line, "--reach=2", "--at-most=2=1.08", "--top=3").stdout
    assert "help: the best without them has 1281/1352" in said and "2.1 for 111, 112" in said
    for wrong in ("2", "=1", "2=x", "3=1"):
        assert run(*line, "--reach=1", "--at-most", wrong).returncode == 2


def test_a_checkpoint_is_of_its_caps(tmp_path):
    def opened(path, **options):
        question = Question.of(TIE, options.get("at_most"), options.get("top"))
        with checkpointing(path, TIE, cb.PolicyClass(2, 1, 2), question) as (resume, on_state):
            return resume, summary(
                cb.exhaust(TIE, 1, 2, resume=resume, on_state=on_state, **options)
            )

    _, first = opened(path := tmp_path / "new", at_most={2: 1.2}, top=5)
    resumed, again = opened(path, at_most={"2": "6/5"}, top=5)
    assert (resumed.policies, again, json.loads(path.read_text())["version"]) == (54633, first, 2)
    old = tmp_path / "old"
    old.write_bytes((ROOT / "tests/formats/checkpoint-version-1.json").read_bytes())
    others = {"at_most": {2: 1.3}, "top": 5}, {"at_most": {2: 1.2}, "top": 6}
    for file, options in ((path, {}), (path, others[0]), (path, others[1]), (old, others[0])):
        with pytest.raises(cb.BadInput, match="another problem.* cap"):
            opened(file, **options)
    assert (opened(old)[0].policies, json.loads(old.read_text())["version"]) == (48487, 1)


def test_a_cap_goes_by_name_or_number_but_never_by_a_guess():
    laws = [(0.5, cb.exponential(1)), (0.5, cb.exponential(3))]
    named, swapped = (cb.RealQueue(0.5, laws, names=x) for x in (["a", "b"], ["2", "1"]))
    assert cb.exhaust(named, 0, 1, at_most={"b": 1}).at_most == (("b", 1),)
    assert cb.exhaust(swapped, 0, 1, at_most={2: 1}).at_most == (("1", 1),)
    with pytest.raises(cb.BadInput, match="unclear"):
        cb.exhaust(swapped, 0, 1, at_most={"2": 1})


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"top": 0}, "top"),
        ({"top": 1001}, "1,000"),
        ({"at_most": {0: 1}}, "type of a cap"),
        ({"at_most": {2: 0}}, "positive"),
        ({"at_most": {2: 1, "2": 2}}, "two caps"),
        ({"at_most": [1, 2]}, "each type its cap"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(cb.BadInput, match=cause):
        cb.exhaust(TWO, 0, 1, **options)


def test_a_real_queues_gap_is_one_number():
    assert str(cb.exhaust(QUEUE, 0, 3).runner_up_gap).count("…") == 1
