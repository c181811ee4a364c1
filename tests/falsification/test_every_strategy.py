"""`falsify` takes each strategy that hypothesis exports, and draws alike in every process."""

import subprocess
import sys
from os import environ

import pytest
from hypothesis import strategies as st

import counterboost as cb

N = st.integers(0, 9)
OF_ONE_STRATEGY = "lists", "sets", "frozensets", "iterables", "tuples", "one_of", "shared"
ARGUMENTS = {
    **dict.fromkeys(OF_ONE_STRATEGY, (N,)),
    **dict.fromkeys(("sampled_from", "permutations", "just"), ((1, 2, 3),)),
    "builds": [complex, N],
    "deferred": [lambda: N],
    "dictionaries": [N, N],
    "fixed_dictionaries": [{"a": N}],
    "from_regex": ["a+b"],
    "from_type": [int],
    "recursive": [N, st.lists],
    "slices": [5],
}
SPECIAL = {
    "composite": lambda: st.composite(lambda draw: draw(N))(),
    "runner": lambda: st.runner(default=1),
    "functions": lambda: st.functions(returns=N),
    "true randoms": lambda: st.randoms(use_true_random=True),
    "randoms in a list": lambda: st.lists(st.randoms(), min_size=1),
}
USES = {
    "randoms": lambda drawn: drawn.random(),
    "true randoms": lambda drawn: drawn.random(),
    "randoms in a list": lambda drawn: drawn.pop().randint(0, 9),
    "data": lambda drawn: drawn.draw(N),
    "functions": lambda drawn: drawn(),
    "iterables": list,
}
NO_STRATEGY = {"register_type_strategy", "nothing"}
NAMES = sorted({x for x in st.__all__ if x.islower()} - NO_STRATEGY | SPECIAL.keys())


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("answer", [True, False])
def test_a_strategy_of_hypothesis(name, answer):
    strategy = SPECIAL[name]() if name in SPECIAL else getattr(st, name)(*ARGUMENTS.get(name, ()))

    def predicate(drawn):
        USES.get(name, id)(drawn)
        return answer

    found = cb.falsify(cb.Conjecture("s", predicate, strategy), budget=4)
    assert (bool(found), found.tried > 0, "Hunt" in repr(found)) == (answer, True, True)


def test_nothing_to_draw_is_undecided():
    assert cb.falsify(cb.Conjecture("s", bool, st.nothing())).verdict == "undecided"


def test_a_generators_draws_are_searched():
    below = cb.Conjecture("s", lambda random: random.randint(0, 99) < 50, st.randoms())
    assert cb.falsify(below).verdict == "refuted"


TRUE_RANDOMS = st.randoms(use_true_random=True)


@pytest.mark.parametrize(
    ("strategy", "generator"),
    [(TRUE_RANDOMS, lambda x: x), (st.lists(TRUE_RANDOMS, min_size=1), list.pop)],
)
def test_a_seeded_generator_refutes_as_often_as_it_is_tried(strategy, generator):
    small = cb.Conjecture("s", lambda x: generator(x).random() < 0.95, strategy)
    hunt = cb.falsify(small)
    for _ in range(4):
        assert hunt.verdict == "refuted"
        hunt = cb.falsify(small, on=hunt.counterexample)


@pytest.mark.parametrize(
    ("strategy", "predicate", "draws"),
    [
        (st.data(), lambda x: x.draw(N, "a") < 3 or x.draw(N) < 5, ["Draw 1 (a): 3", "Draw 2: 5"]),
        (st.functions(like=lambda n: n, returns=N), lambda f: f(7) < 3, ["7) -> 3"]),
    ],
)
def test_the_counterexample_is_what_the_predicate_drew(strategy, predicate, draws):
    conjecture = cb.Conjecture("s", predicate, strategy)
    hunt = cb.falsify(conjecture)
    assert all(x.endswith(y) for x, y in zip(hunt.counterexample, draws, strict=True))
    boxed = cb.Conjecture("s", lambda x: predicate(x[1]), st.tuples(N, strategy))
    inside = cb.falsify(boxed)
    assert inside.counterexample[0] == 0 and all(x in inside.witness for x in draws)
    for asked, found in ((conjecture, hunt), (boxed, inside)):
        with pytest.raises(cb.BadInput, match="repeat the hunt with the same seed"):
            cb.falsify(asked, on=found.counterexample)


class Brittle(list):
    def __reduce__(self):
        return int, ("no number", len(self) + 2)


def test_what_pickles_but_does_not_unpickle_is_kept_as_it_is():
    example = Brittle([1])
    found = cb.falsify(cb.Conjecture("s", lambda x: x.clear() or False, N), on=example)
    assert found.counterexample is example


OVER_SETS = """
import random, types, counterboost as cb
from hypothesis import strategies as st
words, seen = st.sets(st.text("abc"), min_size=3), []
boxed = st.builds(types.SimpleNamespace, words=words)
for drawn in (words, st.lists(st.frozensets(st.frozensets(st.text("ab")))), boxed):
    cb.falsify(cb.Conjecture("s", lambda _: seen.append(random.random()) or True, drawn), budget=20)
print(len(set(seen)), seen)
"""


def test_a_hunt_over_sets_does_not_depend_on_the_hash_seed():
    line = [sys.executable, "-c", OVER_SETS]
    first, second = (
        subprocess.check_output(line, env=environ | {"PYTHONHASHSEED": x}) for x in "12"
    )
    assert first == second and int(first.split()[0]) > 40
