"""(i3): D_a = {b*(s) − b(s) : s ∈ W⁺} has no duplicates, so contexts arrive one at a time."""

from itertools import combinations

import counterboost as cb

# Here the first two contexts start equally far from their targets. Only Lemma 4 sets them apart.
instance = cb.Instance(policy=cb.Policy([0, 1, 3]), target=[2, 3, 0.5])

replay = cb.replay(instance)
checks = {"the replay": replay}  # one that stopped has only the steps before its failure
for step in replay.passed_steps():
    D_a = [distance.length.to_sympy() for distance in step.before.target_distances()]
    print(f"step {step.number:2}: D_a ≈", [x.evalf(4) for x in D_a])
    all_differ = all(cb.sign(x - y) != 0 for x, y in combinations(D_a, 2))
    checks[f"before step {step.number}, D_a has no duplicates"] = all_differ

raise SystemExit(cb.conclude("(i3), at every step of this replay", checks))
