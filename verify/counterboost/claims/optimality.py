"""The main theorem."""

from counterboost.claims.claim import CheckInputs, Claim, CoqProof, Unexamined
from counterboost.outcomes import Evidence, count_of
from counterboost.paper.provers.obligations import floors


def _check(inputs: CheckInputs) -> str:
    if inputs.own is not None and inputs.own.workload is None:
        raise Unexamined(f"{inputs.own.name} has no workload, so no prefactor was compared")
    if not any(result.cases["a"] + result.cases["b"] for result in inputs.replays(CLAIM.id)):
        # With one type, or from γ-CounterBoost itself, a policy was compared with itself alone.
        inputs.used_built_in, inputs = True, CheckInputs(progress=inputs.progress)
    replays = count_of(len(inputs.replays(CLAIM.id)), "replay")
    return f"{replays} of the proof, with {inputs.steps_checked(CLAIM.id)} in all"


CLAIM = Claim(
    "optimality",
    "Among all CCB policies, γ-CounterBoost has the lowest prefactor, as Theorem 2 gives it.",
    "Section 5, Theorem 4",
    ("single-swap", "perturb", "termination"),
    Evidence.CHECKED,
    _check,
    "putting the proved steps together, for every policy",
    summary="Theorem 4: the lowest prefactor",
    script="12_optimality.py",
    coq=CoqProof("optimality", "every workload and policy, by the paper's route"),
    obligations=floors.obligations,
    shares="replays",
    is_replayed=True,
)
