from dataclasses import replace

import cvc5
import pytest
import sympy
import z3
from hypothesis import given
from hypothesis import strategies as st

from counterboost.claims.graph import all_obligations
from counterboost.paper.audit.replay import replay
from counterboost.paper.provers.obligations import algebra, floors, induction
from counterboost.paper.provers.obligations.algebra import identity
from counterboost.paper.provers.obligations.obligation import Obligation
from support import ROOT, RUNNING

OBLIGATIONS = all_obligations()
X, Y = z3.Reals("x y")
each_obligation = pytest.mark.parametrize("index", range(len(OBLIGATIONS)))


@pytest.mark.parametrize("module", [floors, algebra, induction])
def test_proved_satisfiable_and_every_hypothesis_needed(module):
    for obligation in module.obligations():
        discharge = obligation.discharge()
        assert discharge.verdict == "holds", (obligation.name, discharge.detail)
        assert discharge.counter_models.keys() == obligation.hypotheses.keys() != set()


@each_obligation
def test_the_opposite_conclusion_is_refuted(index):
    obligation = OBLIGATIONS[index]
    opposite = replace(obligation, conclusion=z3.Not(obligation.conclusion))
    assert opposite.discharge().verdict == "refuted"


@each_obligation
def test_smtlib_is_the_same_question(index):
    solver = z3.Solver(ctx=z3.Context())
    solver.from_string(OBLIGATIONS[index].smtlib())
    assert solver.check() == z3.unsat
    assert len(solver.assertions()) == 1 + len(OBLIGATIONS[index].hypotheses) + len(
        OBLIGATIONS[index].notation
    )


def test_each_claim_has_its_obligations():
    obligations = all_obligations()
    counts = {o.claim: sum(other.claim == o.claim for other in obligations) for o in obligations}
    assert counts == {
        **{"rationalise": 3, "perturb": 3, "optimality": 9, "termination": 1, "single-swap": 5},
        **{
            "exchange": 2,
            "nudge-m": 2,
            "heavy-traffic": 4,
            "i1": 5,
            "i2": 3,
            "i3": 1,
            "i4": 2,
            "i5": 1,
        },
    }
    assert len({o.name for o in obligations}) == len(obligations)
    assert all(o.name and o.statement for o in obligations)


def test_a_vacuous_obligation_is_not_proved():
    vacuous = Obligation("i1", "n", "s", {"small": X < 0, "large": X > 0}, X == 5)
    assert vacuous.discharge().verdict == "undecided"
    assert (
        Obligation("i1", "n", "s", {"small": X < 0}, X == 5, notation=(X > 0,)).discharge().verdict
        == "undecided"
    )


def test_an_idle_hypothesis_has_no_counter_model():
    discharge = Obligation("i1", "n", "s", {"needed": X > 1, "idle": Y > 0}, X > 0).discharge()
    assert (discharge.verdict, list(discharge.counter_models)) == ("holds", ["needed"])
    assert "x = " in discharge.counter_models["needed"]


def test_a_time_out_is_undecided():
    a, b, c = z3.Ints("a b c")
    cubes = a * a * a + b * b * b + c * c * c != 114
    gave_up = Obligation("i1", "n", "s", {}, cubes).discharge(timeout=50)
    assert (gave_up.verdict, len(gave_up.detail) > len("the solver gave up: ")) == (
        "undecided",
        True,
    )
    easy = Obligation("i1", "n", "s", {"zero": z3.And(a == 0, b == 0, c == 0)}, cubes)
    assert easy.discharge(timeout=200).verdict == "undecided"


def test_false_identities_fail_in_both_provers():
    x, y = sympy.symbols("x y")
    true = identity("i1", "n", "s", (y, x**2 - 1), {y: (x - 1) * (x + 1)})
    assert (true.discharge().verdict, sympy.expand(true.identity)) == ("holds", 0)
    assert (
        identity("i1", "n", "s", (y, x**2 + 1), {y: (x - 1) * (x + 1)}).discharge().verdict
        == "refuted"
    )
    assert replace(true, identity=x).discharge().verdict == "undecided"


@given(st.integers(-5, 5), st.fractions(0, 1, max_denominator=7), st.sampled_from([-2, -1, 0, 1]))
def test_the_solvers_floor_is_the_floor(whole, part, factor):
    values = (floors.WHOLE, z3.IntVal(whole)), (floors.PART, z3.RealVal(str(part)))
    term, exact = factor * floors.WHOLE - floors.PART, factor * whole - part
    floor, passes, frac = (
        z3.simplify(z3.substitute(function(term), *values))
        for function in (floors.floor, floors.passes, floors.frac)
    )
    assert (floor.as_long(), passes.as_long()) == (exact // 1, max(exact // 1, 0))
    assert frac.as_fraction() == exact % 1


def test_the_formal_step_is_the_real_step():
    """The solver's model of a step, fed the running example, gives the paper's vectors."""
    steps, now = replay(RUNNING).steps, induction.NOW
    for last, step in zip((None, *steps), steps):
        solver = z3.Solver()
        solver.add(now.initial == (last is None), (step.k is not None) == induction.CROSSING)
        solver.add([now.in_set(s) == (s in step.before.fixed) for s in range(4)])
        solver.add(step.taken.rising == induction.RISING)
        if last is not None:
            _, mover, anchor = last.taken
            solver.add(
                now.crossed == (anchor is not None),
                now.anchor == (mover if anchor is None else anchor),
            )
            solver.add(
                now.mover == mover, now.k == (last.k or 0), now.q == z3.RealVal(str(last.q or 0))
            )
        if step.k is not None:
            solver.add(step.taken.fixed == induction.FIXED, -step.k == induction.WHOLE)
            solver.add(z3.RealVal(str(step.q)) == induction.Q)
        assert solver.check() == z3.sat
        for context in range(4):
            formal, own = induction.next_boost(z3.IntVal(context)), list(map(z3.IntVal, range(4)))
            terms = [
                formal.rational,
                formal.epsilon,
                *map(formal.start, own),
                *map(formal.star, own),
            ]
            values = [
                solver.model().eval(term, model_completion=True).as_fraction() for term in terms
            ]
            assert list(map(str, values)) == list(map(str, step.after.boost(context).row()))


def test_formal_vectors_can_be_rational_or_non_zero():
    a, one = z3.IntVal(0), z3.RealVal(1)
    kinds = [
        induction.Formal(one),
        induction.Formal(epsilon=one),
        induction.start_of(a),
        induction.target_of(a),
    ]
    assert [z3.is_true(z3.simplify(v.is_irrational(a))) for v in kinds] == [False, True, True, True]
    assert not any(z3.is_true(z3.simplify(v.is_zero_at(a))) for v in kinds)


@pytest.mark.parametrize("module", [floors, algebra, induction])
def test_each_obligation_still_says_what_is_published(module):
    """A narrowed hypothesis would still be proved, but would no longer cover every input."""
    for obligation in module.obligations():
        stored = (ROOT / "proofs" / "obligations" / f"{obligation.name}.smt2").read_text("utf-8")
        pairs = zip(*(z3.parse_smt2_string(x) for x in (stored, obligation.smtlib())), strict=True)
        for old, new in (pair for pair in pairs if not pair[0].eq(pair[1])):
            assert Obligation("", "", "", {}, old == new).discharge(500).verdict == "holds"


def cvc5_answer(script):
    solver = cvc5.Solver()
    solver.setOption("rlimit-per", "50000")  # counted in steps, so a busy machine changes nothing
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager())
        assert "error" not in answer  # as when a formula is outside the declared logic
    return answer.split()[0]


def test_a_second_solver_agrees_within_the_declared_logics():
    answers = [cvc5_answer(obligation.smtlib()) for obligation in OBLIGATIONS]
    assert set(answers) <= {"unsat", "unknown"}
    assert answers.count("unknown") <= 6
    assert cvc5_answer(Obligation("i1", "n", "s", {}, X > Y).smtlib()) == "sat"


@pytest.mark.parametrize(
    ("formula", "logic"),
    [
        (2 * X > Y / 3, "QF_LRA"),
        (X * Y > 1, "QF_NRA"),
        (1 / X > 1, "QF_NRA"),
        (z3.ToInt(X) > 1, "QF_LIRA"),
        (induction.NOW.in_set(z3.Int("s")), "QF_UFLIA"),
    ],
)
def test_the_narrowest_logic_is_declared(formula, logic):
    assert f"(set-logic {logic})" in Obligation("i1", "n", "s", {}, formula).smtlib()
