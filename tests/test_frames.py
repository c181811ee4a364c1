"""A column or a data frame is read as its user sees it."""

from array import array
from datetime import timedelta
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import sparse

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
        (cb.discrete(p, n, measured=True), cb.discrete(p, [1, 4], measured=True)),
    ]
    assert [repr(found) for found, _ in pairs] == [repr(wanted) for _, wanted in pairs]
    said = ["paired by their labels" in "".join(found.notes) for found, _ in pairs]
    assert said == [True] * 5 + [False] + [True] * 4  # one generator is in order
    assert not any(wanted.notes for _, wanted in pairs)
    with pytest.warns(UserWarning, match="paired by their labels") as caught:
        assert cb.order_cost(TIE, column(2, 1), [1, 0], n) == cb.order_cost(
            TIE, [2, 1], [1, 0], [1, 4]
        )
        assert cb.best_order(TIE, column(1, 1), n) == cb.best_order(TIE, [1, 1], [1, 4])
    assert [warning.filename for warning in caught] == [__file__] * 2


PLAIN = cb.Workload([0.25, 0.75], [1.5, 1.1])


@pytest.mark.parametrize(
    "other", [[1.5, 1.1], pd.Series([1.5, 1.1]), pd.Series([1.5, 1.1], [*"ab"])]
)
def test_one_column_is_not_reordered_without_the_other(other):
    p = pd.Series([0.25, 0.75], ["2", "1"])
    with pytest.raises(cb.BadInput, match=r"sort_index.*to_numpy"):
        cb.Workload(p, other)
    with pytest.raises(cb.BadInput, match="the labels of transforms name the types out of order"):
        cb.Workload([0.25, 0.75], p + 1)
    assert cb.Workload(p.to_numpy(), other) == PLAIN
    in_order = p.sort_index(key=lambda x: x.astype(int))
    assert cb.Workload(in_order, other) == cb.Workload([0.75, 0.25], [1.5, 1.1])
    for index in (["2", "1"], ["1", "2"], [1, 2]):
        named = pd.Series([{1: 1.1, 2: 1.5}[int(x)] for x in index], index)
        assert cb.Workload(p, named) == cb.Workload([0.75, 0.25], [1.1, 1.5])


@pytest.mark.parametrize(
    ("index", "noted"),
    [
        ([2, 1], True),
        ([2.0, 1.0], True),
        ([1, 2], False),
        ([1.5, np.nan], False),
        ([np.nan, np.nan], False),
        (pd.array([None, 3], "Int64"), False),
        (pd.to_datetime(["2020-01-01", None]), False),
        (pd.MultiIndex.from_tuples([("a", np.nan), ("b", 1.0)]), False),
    ],
)
def test_two_columns_of_one_frame_are_paired_by_position(index, noted):
    frame = pd.DataFrame({"p": [0.25, 0.75], "s": [1.5, 1.1]}, index)
    workload = cb.Workload(frame.p, frame.s)
    assert workload == PLAIN
    assert ["taken for rows" in note for note in workload.notes] == [True] * noted
    assert cb.discrete(frame.p, frame.s) == cb.discrete([0.25, 0.75], [1.5, 1.1])


def test_a_sorted_column_beside_the_default_index_is_paired_with_a_note():
    workload = cb.Workload(pd.Series([0.25, 0.75]), pd.Series([1.5, 1.1]).sort_values())
    assert workload == PLAIN and "paired by their labels" in workload.notes[0]


def test_a_cap_is_read_as_it_prints():
    found = cb.exhaust(TIE, 0, 1, at_most=pd.Series({2: 1.05}, dtype="float32"))
    assert found == cb.exhaust(TIE, 0, 1, at_most={2: "1.05"})
    assert found != cb.exhaust(TIE, 0, 1, at_most={2: float(np.float32(1.05))})


@pytest.mark.parametrize(
    "kind", ["csr_matrix", "csc_array", "coo_matrix", "lil_array", "dok_matrix"]
)
def test_a_sparse_matrix_is_read_as_a_dense_one(kind):
    generator, make = [[-2.1, 1], [0, -1]], getattr(sparse, kind)
    found = cb.phase_type(make([[1, 0]]), make(np.float32(generator)))
    assert found == cb.phase_type([1, 0], generator)
    with pytest.raises(cb.BadInput, match="a sparse matrix may have"):
        cb.phase_type([1, 0], make((10**5, 10**5)))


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


def categories(values):
    return pa.chunked_array([values[:2], values[2:]]).dictionary_encode()


@pytest.mark.parametrize(
    "column",
    [
        categories,
        lambda x: categories(x).combine_chunks(),
        lambda x: pa.table({"route": categories(x)}),
        lambda x: pd.Series(pd.arrays.ArrowExtensionArray(categories(x))),
        lambda x: pd.Series(x).convert_dtypes(),
        lambda x: pd.Series(x).convert_dtypes().astype("category"),
        lambda x: pd.Series(x).convert_dtypes(dtype_backend="pyarrow"),
        pd.Categorical,
        pd.array,
        pa.array,
    ],
)
@pytest.mark.parametrize("names", [("get", "put"), (404, 200)])
def test_a_missing_type_is_missing_and_the_others_keep_their_names(column, names):
    types = column([*names, None, names[1]])
    assert sampled([1, 5, None, 7], types).names == tuple(map(str, names))
    with pytest.raises(cb.BadInput, match="index 2: it has a size but no type"):
        sampled([1, 5, 6, 7], types)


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
