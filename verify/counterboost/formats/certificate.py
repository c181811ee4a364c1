"""Write the certificate that `kernel.py` rechecks."""

import json
from collections.abc import Iterable
from typing import Any

from flint import fmpq

from counterboost import kernel
from counterboost.exact.convert import Number, real, surd
from counterboost.formats import json_output
from counterboost.outcomes import BadInput, Verdict
from counterboost.paper.audit.replay import Replay, require_replay
from counterboost.paper.model.stand_in import entries
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.perturb import Perturbation
from counterboost.paper.proof.prepare import Setup

ENCLOSURE_DIGITS = 50
"""Beyond those of Lemma 3."""
SHORTEST_STEP = 60
"""Bytes in the line of a crossing."""


def _text(value: Number) -> str:
    return str(surd(value, "for a certificate, each boost and probability"))


def _texts(values: Iterable[Number]) -> list[str]:
    return list(map(_text, values))


def _workload(workload: Workload, digits: int) -> dict[str, Any]:
    stated: dict[str, Any] = {"probabilities": _texts(workload.probabilities)}
    transforms = entries(workload)[workload.types :]
    if workload.exact is not None:
        return stated | {"transforms": _texts(transforms)}
    scale, bounds = 10 ** (digits + ENCLOSURE_DIGITS), []
    for transform in transforms:
        near = transform.scaled(scale).near_integer()
        bounds.append(_texts(fmpq(near + side, scale) for side in (-1, 1)))
    return stated | {"transforms_given_within": bounds}


def _check_length(length: int) -> None:
    if length > kernel.MAX_BYTES:
        raise BadInput(f"the certificate would be past the limit of {kernel.MAX_BYTES:,} bytes")


def certificate_head(setup: Setup) -> dict[str, Any]:
    """All but the steps. Refuses an instance that is outside the kernel's limits."""
    instance, perturbed = setup.instance, setup.perturbed
    _check_length((setup.predicted_step_count - setup.basis.contexts.count) * SHORTEST_STEP)
    policy = instance.require_policy()

    def side(perturbation: Perturbation) -> dict[str, Any]:
        return {"scale": str(perturbation.scale), "primes": list(perturbation.primes)}

    head: dict[str, Any] = {
        "format": kernel.FORMAT,
        "version": kernel.VERSION,
        "claim": {
            "statement": kernel.STATEMENT,
            "workload": _workload(instance.require_workload(), setup.digits),
            "policy": {"window": policy.window, "boosts": _texts(policy.values)},
        },
        "rationalise": {
            "digits": setup.digits,
            "start": _texts(setup.rounded_start.values),
            "target": _texts(setup.rounded_target.values),
        },
        "perturb": {
            "shift": str(perturbed.shift),
            "start": side(perturbed.start),
            "target": side(perturbed.target),
        },
        "q": None if instance.q is None else _text(instance.q),
    }
    try:
        kernel.check(head | {"steps": []})
    except kernel.Stop as stop:
        if stop.step == 0:  # at step 1 it has accepted everything but the missing steps
            raise BadInput(
                f"`counterboost check` could not recheck this instance: {stop.reason}"
            ) from None
    return head


def refuse_if_altered(without: str | None) -> None:
    if without is not None:
        raise BadInput(f"a run without '{without}' is not the proof, and has no certificate")


def certificate_text(result: Replay) -> str:
    """The certificate of a replay, which one short file can recheck without this package.

    `docs/certificates.md` has the format. The same instance always gives the same text.

    Parameters
    ----------
    result : Replay
        A replay that holds, on a workload.

    Returns
    -------
    str
        JSON, for `counterboost check` or `kernel.py`.

    Raises
    ------
    BadInput
        If the replay does not hold, left out a part of the proof, has no workload, or has numbers
        that the format cannot hold.

    Examples
    --------
    >>> import counterboost as cb
    >>> import json
    >>> certificate = json.loads(cb.certificate_text(cb.replay(cb.example("paper-example"))))
    >>> certificate["version"], len(certificate["steps"])
    (1, 12)
    """
    require_replay(result, "certificate_text")
    refuse_if_altered(result.without)
    if result.verdict is not Verdict.HOLDS or result.setup is None:
        raise BadInput(f"a replay that is {result.verdict} has no certificate")
    head = (
        f"{json.dumps(key)}: {json.dumps(x)}" for key, x in certificate_head(result.setup).items()
    )
    steps = (
        json.dumps(json_output.step(event) | ({} if event.q is None else {"q": str(real(event.q))}))
        for event in result.events
    )
    text = "{\n" + ",\n".join(head) + ',\n"steps": [\n' + ",\n".join(steps) + "\n]\n}\n"
    _check_length(len(text))
    return text
