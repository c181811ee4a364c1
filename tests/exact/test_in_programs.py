"""Numbers as other programs handle them: threads, copies, pickles and very long digits."""

import copy
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest
import sympy

import counterboost as cb
from counterboost.exact.convert import real
from forks import Fork

QUEUE = cb.example("setting-b").workload

THREADS = """
from concurrent.futures import ThreadPoolExecutor
import flint, counterboost as cb
flint.ctx.prec = 77
claims = ["i4", "heavy-traffic", "perturb", "heavy-traffic", "i1", "exchange"]
with ThreadPoolExecutor(6) as pool:
    results = pool.map(lambda id: cb.verify(cb.example("two-exponentials"), only=id), claims)
print({str(result.verdict) for result in results}, flint.ctx.prec)
"""


FORKING = """
import os, signal, threading, counterboost as cb
from counterboost.exact.precision import working_precision
(holder := threading.Thread(target=working_precision(64).__enter__)).start()
holder.join()
if not os.fork():
    signal.alarm(20)
    with working_precision(64):
        os._exit(cb.floor("sqrt(50)"))
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""


def test_a_fork_does_not_wait_for_a_thread_of_its_parent():
    assert Fork(script=FORKING).finish()[:2] == (0, "7\n")


def test_verify_from_several_threads():
    assert Fork(script=THREADS).finish() == (0, "{'holds'} 77\n", "")


@pytest.mark.parametrize(
    "text", ["1 + sqrt(100000000019/100000000021)", "sqrt(1-9e-48)", "3e5000*sqrt(2) + sqrt(3)"]
)
def test_roots_that_sympy_cannot_form_or_print(text):
    face = real(text).to_sympy()
    assert real(face) == real(text)
    assert real(face * face - 1) == real(text) * real(text) - 1
    assert cb.sign(cb.fractional_part(text) + cb.floor(text) - face) == 0
    assert "sqrt" in str(face)
    assert r"\sqrt" in sympy.latex(face)


def test_a_replay_with_a_large_radicand():
    workload = cb.Workload(["1/2", "1/2"], ["1 + sqrt(100000000019/100000000021)", 3])
    result = cb.replay(cb.Instance(workload, cb.Policy([0, 2])))
    assert (result.verdict, cb.sign(result.ratio - result.optimal_ratio)) == ("holds", 1)


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_numbers_with_no_closed_form_survive_copying(duplicate):
    numbers = [QUEUE.decay_rate, 2 * QUEUE.fcfs_prefactor, cb.optimal_ratio(QUEUE)]
    numbers += [*QUEUE.transforms, *cb.gamma_counterboost(QUEUE).boosts]
    for number in numbers:
        twin = duplicate(number)
        assert (twin, twin.evalf(80)) == (number, number.evalf(80))
    assert cb.n_star(duplicate(QUEUE)) == cb.n_star(QUEUE)
    assert duplicate(cb.compare(QUEUE)).ratios["fcfs"] == 1
    assert duplicate(cb.replay(cb.example("two-exponentials"))).verdict == "holds"
    assert numbers[0] != numbers[2]


def test_they_go_to_another_process_and_back():
    with ProcessPoolExecutor(1) as pool:
        theirs = pool.submit(cb.optimal_ratio, QUEUE).result()
    assert theirs.evalf(40) == cb.optimal_ratio(QUEUE).evalf(40)


def test_thousands_of_digits():
    limit = sys.get_int_max_str_digits()
    queue = cb.example("two-exponentials").workload
    assert (
        abs(queue.decay_rate.evalf(5000) - queue.algebraic_decay_rate().evalf(5000)) * 10**4999 < 1
    )
    ratio = cb.optimal_ratio(cb.Workload(["1/2", "1/2"], [1.0001, 1.0003]))
    for text in (str(ratio), repr(ratio), f"{ratio}", sympy.latex(ratio), sympy.pretty(ratio)):
        assert len(text) > 2 * limit
    plain = sympy.Rational(ratio.p, ratio.q)
    assert (ratio, hash(ratio), ratio - plain, copy.deepcopy(ratio)) == (
        plain,
        hash(plain),
        0,
        plain,
    )
    assert "1" + "0" * 5000 in cb.to_latex(cb.Policy(["1e5000", "1e-5000"]))
    assert sys.get_int_max_str_digits() == limit


def test_a_float_beside_a_symbol_is_exact():
    s = sympy.Symbol("s")
    ratios = [
        cb.ratio(cb.Workload([0.1 * s, 1 - 0.1 * s], [c * s, 3]), cb.Policy([1, 0]))
        for c in (1.1, sympy.Rational(11, 10))
    ]
    assert (ratios[0], ratios[0].atoms(sympy.Float)) == (ratios[1], set())
