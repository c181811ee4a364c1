"""An obligation: hypotheses and a conclusion, for all values of their variables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import sympy
import z3

from counterboost.outcomes import Verdict

TIMEOUT_MILLISECONDS = 10_000


@dataclass(frozen=True)
class Discharge:
    """`counter_models` has, for each hypothesis, values that fail the conclusion without it."""

    verdict: Verdict
    detail: str
    counter_models: Mapping[str, str]


@dataclass(frozen=True)
class Obligation:
    """Part of the claim with id `claim`. An `identity` must also cancel to 0 in sympy.

    `notation` says what variables stand for. It rules out no input, so it is never dropped.
    """

    claim: str
    name: str
    statement: str
    hypotheses: Mapping[str, z3.BoolRef]
    conclusion: z3.BoolRef
    identity: sympy.Expr | None = None
    notation: tuple[z3.BoolRef, ...] = ()

    def discharge(self, timeout: int = TIMEOUT_MILLISECONDS) -> Discharge:
        """Prove it, show that it is not vacuous, and drop each hypothesis in turn."""
        denial = z3.Not(self.conclusion)
        answer, model = _solve([*self.notation, *self.hypotheses.values(), denial], timeout)
        if answer == z3.sat:
            return Discharge(Verdict.REFUTED, f"counter-model {model}", {})
        if answer != z3.unsat:
            return Discharge(Verdict.UNDECIDED, f"the solver gave up: {model}", {})
        if self.identity is not None and sympy.cancel(self.identity) is not sympy.S.Zero:
            return Discharge(Verdict.UNDECIDED, "sympy did not confirm the identity", {})
        answer, example = _solve([*self.notation, *self.hypotheses.values()], timeout)
        if answer != z3.sat:
            return Discharge(Verdict.UNDECIDED, "no values were found that meet the hypotheses", {})
        counter_models = {}
        for dropped in self.hypotheses:
            rest = [formula for name, formula in self.hypotheses.items() if name != dropped]
            answer, model = _solve([*self.notation, *rest, denial], timeout)
            if answer == z3.sat:
                counter_models[dropped] = model
            elif answer != z3.unsat:
                return Discharge(Verdict.UNDECIDED, f"without '{dropped}': {model}", {})
        return Discharge(Verdict.HOLDS, f"hypotheses met by {example}", counter_models)

    def smtlib(self) -> str:
        """A script to which any SMT solver should answer `unsat`."""
        solver = z3.Solver()
        solver.add(*self.notation, *self.hypotheses.values(), z3.Not(self.conclusion))
        notes = [
            f"{self.name}: {self.statement}",
            *(f"assumes: {name}" for name in self.hypotheses),
        ]
        header = "".join(f"; {note}\n" for note in notes)
        return f"{header}; expected answer: unsat\n(set-logic ALL)\n{solver.sexpr()}(check-sat)\n"


def _solve(formulas: Iterable[z3.BoolRef], timeout: int) -> tuple[z3.CheckSatResult, str]:
    # A context of its own keeps the answer from depending on what was solved before.
    context = z3.Context()
    solver = z3.Solver(ctx=context)
    solver.set(timeout=timeout)
    solver.add([formula.translate(context) for formula in formulas])
    answer = solver.check()
    if answer != z3.sat:
        return answer, "" if answer == z3.unsat else solver.reason_unknown()
    model = solver.model()
    values = sorted(f"{name} = {model[name].sexpr()}" for name in model if name.arity() == 0)
    return answer, ", ".join(values) or "any values"
