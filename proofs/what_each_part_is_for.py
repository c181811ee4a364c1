"""The proof with one thing altered, and a smallest instance on which a check then fails.

Five alterations leave out a choice that the paper made. Without the shift, only the words "below
its target" fail. The last three are faults that we plant, to show a check at work.

An instance here is a list of start boosts and a list of targets, one for each type. hypothesis
found and shrank those below. It searches again on each run, and must find none with fewer types.
"""

from fractions import Fraction

from hypothesis import strategies as st

import counterboost as cb

SMALLEST = {
    # part: (start, target, the check that fails, in which step)
    "roots": ([0, 0], [0, 0], "i3", None),
    "order": ([0, 0], [0, 1], "perturb", None),
    "shift": ([1], [0], "perturb", None),
    "epsilon": ([0, 0], [0, 1], "i4", 2),
    "bound": ([0, 0], [0, 1], "optimality", 2),
    "digits": ([0, 0], [0, "1/2"], "rationalise", None),
    "fixing": ([0], [0], "i1", 1),
    "clearing": ([0, 0], [0, 1], "i2", 3),
}

boost = st.builds(Fraction, st.integers(0, 6), st.integers(1, 3))
pairs = st.lists(st.tuples(boost, boost), min_size=1, max_size=4)


def instance(start, target) -> cb.Instance:
    return cb.Instance(policy=cb.Policy(start), target=target)


def smallest_without(part: str) -> cb.Instance:
    not_needed = cb.Conjecture(
        f"Every check passes under `--without {part}`.",
        lambda drawn: cb.replay(drawn, without=part),
        pairs.map(lambda drawn: instance(*zip(*drawn))),
    )
    return cb.falsify(not_needed).counterexample


checks = {}
for part, (start, target, claim, step) in SMALLEST.items():
    failure = cb.replay(instance(start, target), without=part).failure
    found = smallest_without(part)
    print(f"--without {part}, from {start} to {target}:\n  {failure}\n  hypothesis finds {found}")
    checks |= {
        f"{part}: the paper's own proof passes": cb.replay(instance(start, target)),
        f"{part}: {claim} fails": failure and (failure.claim, failure.step) == (claim, step),
        f"{part}: none has fewer types": found is not None and found.policy.types >= len(start),
    }

raise SystemExit(cb.conclude("each alteration makes a check fail on some instance", checks))
