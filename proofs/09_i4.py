"""(i4): no difference of boosts is an integer, and no two are a whole number apart.

So D_c has no duplicates, and floors change one at a time. It is qε that keeps this true.
"""

from itertools import permutations

import counterboost as cb

instance = cb.example("paper-example")


def is_generic(state: cb.State) -> bool:
    """Vectors are equal, and hash alike, just when their values are equal."""
    parts = [(x - y).fractional_part() for x, y in permutations(state.boosts, 2)]
    return all(parts) and len(set(parts)) == len(parts)


replay = cb.replay(instance)
checks = {"the replay": replay}  # one that stopped has only the steps before its failure
for step in replay.passed_steps():
    before_q = step.before.raised(step.taken.length)  # only I_a or I_c has been added
    without, after = ("holds" if is_generic(x) else "fails" for x in (before_q, step.after))
    print(f"step {step.number:2}: without qε, (i4) {without}; after the whole step it {after}")
    checks[f"(i4) after step {step.number}"] = after == "holds"

raise SystemExit(cb.conclude("(i4), after every step of this replay", checks))
