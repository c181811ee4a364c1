"""Steps of the proof that hold for every input, discharged by Z3 and sympy."""

from counterboost.proof.obligations import algebra, floors, induction
from counterboost.proof.obligations.obligation import Obligation


def all_obligations() -> list[Obligation]:
    return [*floors.obligations(), *algebra.obligations(), *induction.obligations()]
