"""(i1): no boost has an entry in the dimension of a target that has not been reached.

Every rising boost is its own start plus a common lift: what all of W⁺ has gained so far. Each step
wipes out the old lift, and the new one names a single target, which has been reached.
"""

import sympy

import counterboost as cb

# Context t is rising. Context u has reached its target.
lift, start_t, target_t, target_u, k, q, eps = sympy.symbols("lift b0(t) b*(t) b*(u) k q ε")
b_t = start_t + lift
increments = {
    "t reaches its target": (target_t - b_t, target_t),
    "b(t) − b(u) passes the integer k": (target_u + k - b_t + q * eps, target_u),
}

checks = []
for event, (increment, reached) in increments.items():
    new_lift = lift + increment
    print(f"If {event}, all of W⁺ gains {increment}.")
    print(f"  The lift becomes {new_lift}: the old one cancels, and only {reached} comes in.")
    checks.append(new_lift.free_symbols & {lift, target_t, target_u} == {reached})
    checks.append(new_lift.coeff(reached) == 1)

print("\nIn the paper's running example:")
instance = cb.example("paper-example")
contexts = range(instance.policy.contexts.count)
replay = cb.replay(instance)
checks.append(replay.verdict)  # a replay that stopped has only the steps before its failure
for step in replay.steps:
    reached = ", ".join(f"b*({s + 1})" for s in sorted(step.after.fixed))
    print(f"step {step.number:2}: the lift is {step.after.lift}; reached so far: {reached}")
    named = step.taken.rising if step.case == "target" else step.taken.fixed
    for s, boost in enumerate(step.after.boosts):
        holder = s if s in step.after.fixed else named
        checks.append([boost.star(x) for x in contexts] == [int(x == holder) for x in contexts])
        checks.append(all(boost.star(x) == 0 for x in step.after.rising))

raise SystemExit(cb.conclude("(i1), in symbols and at every step of this replay", checks))
