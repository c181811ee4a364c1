"""A column or a data frame is read as its user sees it."""

from array import array
from datetime import timedelta
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import counterboost as cb
from support import TIE

COLUMNS = {
    **{
        str(kind): lambda x, kind=kind: pd.Series(x, dtype=kind)
        for kind in ("float32", "float16", "Float32", "float32[pyarrow]", "Sparse[float32]")
    },
    "category": lambda x: pd.Series(x, dtype="float32").astype("category"),
    "index": lambda x: pd.Index(x, dtype="float32"),
    "extension array": lambda x: pd.array(x, dtype="Float32"),
    "labelled A": lambda x: pd.Series(x, ["A", "columns"], "float32"),
    "row": lambda x: pd.DataFrame([x], dtype="float32"),
    "column": lambda x: pd.DataFrame({"A": x}, dtype="float32"),
    "mixed row": lambda x: pd.DataFrame({"a": np.float32(x[:1]), "b": x[1:]}),
    "arrow": lambda x: pa.chunked_array([x], pa.float32()),
    "arrow table": lambda x: pa.table({"b": pa.array(x, pa.float32())}),
    "array module": lambda x: array("f", x),
}


@pytest.mark.parametrize("kind", COLUMNS)
def test_values_are_read_as_they_print(kind):
    column = COLUMNS[kind]
    assert cb.Policy(column([1.3, 0.3])).table == ((0, 1), (0, 0))
    workload = cb.Workload(column([0.1, 0.9]), column([1.1, 1.5]))
    assert (repr(workload), workload.notes) == (repr(cb.Workload([0.1, 0.9], [1.1, 1.5])), ())
    assert cb.discrete(column([1.3, 0.3]), column([3, 1])) == cb.discrete([1.3, 0.3], [3, 1])
    queue = cb.RealQueue.from_samples(column([1.3, 0.3]), buckets=1, load=0.5)
    assert str(queue.mean_size) == "4/5"


def test_labels_that_name_contexts_are_followed():
    wanted = cb.Policy(range(8), window=1)
    names = wanted.contexts.names
    tuples = pd.MultiIndex.from_tuples([tuple(map(int, name)) for name in names])
    for index in (names, list(map(int, names)), tuples):
        column = pd.Series(range(8), index).sort_values(ascending=False)
        for given in (column, column.to_frame(), column.to_frame().T):
            assert cb.Policy(given, window=1).boosts == wanted.boosts
    assert cb.Policy(pd.Series({"default": 0, "112": 2}), 1, 2).boosts == (0, 2, *[0] * 6)
    assert cb.Policy(pd.Series({"2": 0, "1": 3})).boosts == (3, 0)
    assert cb.Instance(target=pd.Series({"2": 0, "1": 3})).target == [3, 0]
    table = pd.DataFrame([[0, 0], [2, 0]], ["2", "1"], ["2", "1"])
    assert cb.realise(table).table == cb.realise(table[["1", "2"]]).table == ((0, 2), (0, 0))


@pytest.mark.parametrize("index", [["large", "small"], [1, 0], [1, 2], [7, 2], ["0", "1"]])
def test_other_labels_leave_the_order_as_it_is(index):
    assert cb.Policy(pd.Series([0, 3], index)).boosts == (0, 3)


def test_columns_that_belong_together_are_paired_by_their_labels():
    def column(*values):
        return pd.Series(values, ["a", "b"])

    p, s, n = column(0.25, 0.75), column(2, 3)[::-1], column(1, 4)[::-1]
    generator = pd.DataFrame([[-2, 1], [0, -1]], ["a", "b"], ["a", "b"])
    laws = cb.exponential(1), cb.exponential(2)
    types = pd.DataFrame({"p": p, "law": column(*laws)})
    pairs = [
        (cb.Workload(p, s), cb.Workload([0.25, 0.75], [2, 3])),
        (cb.discrete(p, s), cb.discrete([0.25, 0.75], [2, 3])),
        (cb.coxian(column(2, 3), column(0.5, 1)[::-1]), cb.coxian([2, 3], [0.5, 1])),
        (cb.hyperexponential(weights=p, rates=s), cb.hyperexponential(weights=p, rates=[2, 3])),
        (cb.hyper_erlang(p, n, s), cb.hyper_erlang(p, [1, 4], [2, 3])),
        *(
            (cb.phase_type(p, x), cb.phase_type(p, [[-2, 1], [0, -1]]))
            for x in (generator, generator[::-1], generator[["b", "a"]])
        ),
        (
            cb.RealQueue(0.5, types, names=column("x", "y")[::-1]),
            cb.RealQueue(0.5, zip(p, laws), names=["x", "y"]),
        ),
        (cb.order_cost(TIE, column(2, 1), [1, 0], n), cb.order_cost(TIE, [2, 1], [1, 0], [1, 4])),
        (cb.best_order(TIE, column(1, 1), n), cb.best_order(TIE, [1, 1], [1, 4])),
    ]
    assert [repr(found) for found, _ in pairs] == [repr(wanted) for _, wanted in pairs]


LOG = pd.DataFrame({"size": [9, 1, 2, 7], "route": ["put", "get", "get", "put"]})


def sampled(sizes, types=LOG.route):
    return cb.RealQueue.from_samples(sizes, types, load=0.5)


def test_samples_are_paired_by_their_labels():
    plain, ordered = sampled(LOG["size"]), sampled(LOG["size"].sort_values())
    assert (ordered.mix, ordered.names) == (plain.mix, plain.names)
    assert (plain.notes, "paired by their labels" in ordered.notes[0]) == ((), True)
    twice = pd.concat([LOG, LOG])
    assert sampled(twice["size"], twice.route).names == plain.names
    assert sampled(LOG["size"].set_axis([0, 5, 6, 9])).mix == plain.mix


@pytest.mark.parametrize(
    "durations",
    [
        *(pd.to_timedelta(LOG["size"], "ms").astype(f"timedelta64[{x}]") for x in ("ns", "ms")),
        pd.to_timedelta(LOG["size"], "ms").astype("duration[us][pyarrow]"),
        list(pd.to_timedelta(LOG["size"], "ms")),
        [timedelta(milliseconds=n) for n in LOG["size"]],
        np.array([90, 10, 20, 70], "timedelta64[100us]"),
    ],
    ids=range(6),
)
def test_durations_are_samples_in_seconds(durations):
    queue = sampled(durations)
    assert queue.mix == sampled([Fraction(n, 1000) for n in LOG["size"]]).mix
    assert ["in seconds" in note for note in queue.notes] == [True]


def test_a_missing_duration_is_skipped_and_a_nanosecond_kept():
    for column in (pd.Series([pd.Timedelta(1, "ns"), pd.NaT]), [pd.Timedelta(1, "ns"), pd.NaT]):
        queue = sampled(column, ["a", "a"])
        assert (str(queue.mean_size), queue.account.jobs) == ("1/1000000000", 1)


def stranger(module):
    return type("Number", (), {"__module__": module})()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: cb.Policy(pd.Series([0, 3], [2, 1])), "may be types or rows"),
        (lambda: cb.Policy(pd.Series(range(8), ["111", *"abcdefg"]), 1), "'a' is not a context"),
        (lambda: cb.Policy(pd.Series(range(8), ["111"] * 8), 1), "the same context"),
        (lambda: cb.Policy(pd.DataFrame(np.eye(2))), "one row or one column"),
        (lambda: sampled(LOG["size"][1:], LOG.route.drop(2)), "cannot be paired"),
        (lambda: sampled([timedelta(1), 2, 3, 4]), "some sizes are durations"),
        (lambda: sampled(np.array([1, 2, 3, 4], "timedelta64[M]")), "no fixed length"),
        *(
            (lambda x=x: cb.exponential(x), "is a duration.*divide it by a unit")
            for x in (
                np.timedelta64(5, "ns"),
                np.timedelta64(5, "s"),
                timedelta(1),
                pd.Timedelta(1),
            )
        ),
        (lambda: cb.discrete(np.arange(6000).astype("timedelta64[ns]")), "is a duration"),
        (lambda: cb.sign(stranger("symengine.lib.symengine_wrapper")), r"sympy\.sympify"),
        (lambda: cb.sign(stranger("gmpy2")), r"gmpy2\.mpq"),
    ],
)
def test_what_could_be_read_two_ways_is_refused_with_advice(call, cause):
    with pytest.raises(cb.BadInput, match=cause):
        call()
