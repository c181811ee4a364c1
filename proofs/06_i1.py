"""(i1): a context's target dimension is zero in every boost until that context arrives.

After that it is one in all of W⁺, whenever the last step was its arrival or a crossing with it.
"""

import counterboost as cb

instance = cb.example("paper-example")
contexts = range(instance.policy.contexts.count)

replay = cb.replay(instance)
checks = [replay.verdict]  # a replay that stopped has only the steps before its failure
print("step  the target dimensions of each boost")
for step in replay.steps:
    stars = [[boost.star(x) for x in contexts] for boost in step.after.boosts]
    print(f"{step.number:4} ", *stars)
    anchor = step.taken.rising if step.case == "target" else step.taken.fixed
    for s in contexts:
        holder = s if s in step.after.fixed else anchor
        checks.append(stars[s] == [int(x == holder) for x in contexts])
        checks.append(all(stars[s][x] == 0 for x in step.after.rising))

raise SystemExit(cb.conclude("(i1), at every step of this replay", checks))
