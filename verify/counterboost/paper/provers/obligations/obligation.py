"""An obligation: hypotheses and a conclusion, for all values of their variables."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy
import z3

from counterboost.outcomes import HasVerdict, Verdict
from counterboost.paper.provers.obligations.logic import narrowest_logic
from counterboost.paper.provers.obligations.solver import solve, with_z3

TIMEOUT_MILLISECONDS = 10_000


@dataclass(frozen=True)
class Discharge(HasVerdict):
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
        return with_z3(lambda: self._discharge(timeout))

    def _discharge(self, timeout: int) -> Discharge:
        # A context of its own keeps the answer from depending on the other obligations.
        denial, context = z3.Not(self.conclusion), z3.Context()
        answer, model = solve([*self.notation, *self.hypotheses.values(), denial], timeout, context)
        if answer == z3.sat:
            return Discharge(Verdict.REFUTED, f"counter-model {model}", {})
        if answer != z3.unsat:
            return Discharge(Verdict.UNDECIDED, f"the solver gave up: {model}", {})
        if self.identity is not None and sympy.cancel(self.identity) is not sympy.S.Zero:
            return Discharge(Verdict.UNDECIDED, "sympy did not confirm the identity", {})
        answer, example = solve([*self.notation, *self.hypotheses.values()], timeout, context)
        if answer != z3.sat:
            return Discharge(Verdict.UNDECIDED, "no values were found that meet the hypotheses", {})
        counter_models = {}
        for dropped in self.hypotheses:
            rest = [formula for name, formula in self.hypotheses.items() if name != dropped]
            answer, model = solve([*self.notation, *rest, denial], timeout, context)
            if answer == z3.sat:
                counter_models[dropped] = model
            elif answer != z3.unsat:
                return Discharge(Verdict.UNDECIDED, f"without '{dropped}': {model}", {})
        return Discharge(Verdict.HOLDS, f"hypotheses met by {example}", counter_models)

    def smtlib(self) -> str:
        """A script to which any SMT solver should answer `unsat`."""
        return with_z3(self._smtlib)

    def _smtlib(self) -> str:
        solver = z3.Solver()
        solver.add(*self.notation, *self.hypotheses.values(), z3.Not(self.conclusion))
        notes = [
            f"{self.name}: {self.statement}",
            *(f"assumes: {name}" for name in self.hypotheses),
        ]
        header = "".join(f"; {note}\n" for note in notes)
        logic = f"(set-logic {narrowest_logic(solver.assertions())})"
        return f"{header}; expected answer: unsat\n{logic}\n{solver.sexpr()}(check-sat)\n"
