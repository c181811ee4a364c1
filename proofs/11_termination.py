"""The procedure ends: every step brings one context to its target, or one floor nearer to its own.

So it takes D + Σ |⌊b(s) − b(s′)⌋ − ⌊b*(s) − b*(s′)⌋| steps, summed over unordered pairs.
"""

from itertools import combinations

import counterboost as cb

instance = cb.example("paper-example")

replay = cb.replay(instance)
if replay.verdict != "holds":  # then it has no last step to count towards
    raise SystemExit(cb.conclude("the procedure ends", {"the replay": replay}))
steps = replay.steps


def floors(state: cb.State) -> list[int]:
    return [cb.floor(x - y) for x, y in combinations(state.boosts, 2)]


def steps_left(state: cb.State) -> int:
    distance = sum(abs(now - end) for now, end in zip(floors(state), floors(steps[-1].after)))
    return len(state.rising) + distance


counts = [steps_left(steps[0].before), *(steps_left(step.after) for step in steps)]
print("steps left:", *counts)

checks = {f"the count after {n} steps": left == len(steps) - n for n, left in enumerate(counts)}
raise SystemExit(cb.conclude("the count falls by 1 at every step, to 0", checks))
