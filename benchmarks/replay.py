"""The replay beside the same loop on plain sympy expressions, and at scale.

With --full it adds 1,024 contexts, and with --huge 4,096: half an hour.
"""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import sympy
from measure import command, random_instance, timed

import counterboost as cb


def sympy_loop(result: cb.Replay) -> int:
    """The raising procedure with sympy's own floor and comparisons, and no checks."""
    basis = result.steps[0].before.basis
    boosts, targets, epsilon = list(basis.start.boosts), basis.target.boosts, basis.to_sympy()[1]
    rising, fixed, steps = set(range(len(boosts))), set[int](), 0
    for event in result.events:
        to_target, first = min((targets[s] - boosts[s], s) for s in rising)
        gaps = (boosts[f] - boosts[r] for f in fixed for r in rising)
        to_crossing = min((gap - sympy.floor(gap) for gap in gaps), default=sympy.oo)
        arrives = to_target < to_crossing
        if bool(arrives) != (event.case == "target"):
            raise SystemExit("sympy took another step")
        for s in rising:
            boosts[s] += to_target if arrives else to_crossing + event.q * epsilon
        if arrives:
            rising.remove(first)
            fixed.add(first)
        steps += 1
    return steps


def beside_sympy(types: int) -> None:
    instance = random_instance(types, 1)
    cb.replay(cb.example())  # imports are not part of either loop
    result, ours = timed(lambda: cb.replay(instance, prefactors="every-step"))
    steps, theirs = timed(lambda: sympy_loop(result))
    print(f"{types**3} contexts, {steps} steps, {result.verdict}: {ours:.3f} s; ", end="")
    print(f"sympy {theirs:.1f} s; {theirs / ours:.0f} times faster", flush=True)


def whole_process(types: int, window: int, certify: bool) -> None:
    with TemporaryDirectory() as folder:
        file, certificate = Path(folder, "instance.toml"), Path(folder, "certificate.json")
        cb.save_instance(random_instance(types, window), file)
        run = command("replay", file, "--json")
        result = json.loads(run.output)
        steps = result["step_count"]
        print(
            f"d = {types}, M = {window}: {steps:,} steps, prefactors {result['prefactors']}: {run}"
        )
        if certify:
            command("replay", file, "--prefactors", "ends", "--certificate", certificate)
            size, check = certificate.stat().st_size, command("check", certificate)
            print(f"  certificate {size / 1e6:.2f} MB, {size / steps:.0f} bytes a step; ", end="")
            print(f"check {check}, {check.seconds / steps * 1e6:.0f} µs a step", flush=True)


def memory_by_steps() -> None:
    """The same 64 contexts, with the boosts ever further from their targets."""
    for stretch in (1, 30, 300):
        near = random_instance(4, 1)
        far = cb.Policy([boost * stretch for boost in near.policy.boosts], 1)
        with TemporaryDirectory() as folder:
            cb.save_instance(cb.Instance(near.workload, far), file := Path(folder, "far.toml"))
            run = command("replay", file, "--prefactors", "ends", "--json")
        print(f"64 contexts, {json.loads(run.output)['step_count']:,} steps: {run}", flush=True)


if __name__ == "__main__":
    beside_sympy(2)
    for types, window in ((4, 1), (2, 3), (3, 2)):
        whole_process(types, window, certify=True)
    memory_by_steps()
    if "--full" in sys.argv:
        whole_process(4, 2, certify=False)
    if "--huge" in sys.argv:
        whole_process(16, 1, certify=False)
