"""(i1): no boost has an entry in the dimension of a target that has not been reached.

Every rising boost is its own start plus a common lift: what all of W⁺ has gained so far. Each step
wipes out the old lift, and the new one names a single target, which has been reached.
"""

import sympy

import counterboost as cb

instance = cb.example("paper-example")

# Context t is rising. Context u has reached its target.
lift, start_t, target_t, target_u, k, q, eps = sympy.symbols("lift b0(t) b*(t) b*(u) k q ε")
b_t = start_t + lift
increments = {
    "t reaches its target": (target_t - b_t, target_t),
    "b(t) − b(u) passes the integer k": (target_u + k - b_t + q * eps, target_u),
}

checks = {}
for event, (increment, reached) in increments.items():
    new_lift = lift + increment
    print(f"If {event}, all of W⁺ gains {increment}.")
    print(f"  The lift becomes {new_lift}: the old one cancels, and only {reached} comes in.")
    named = new_lift.free_symbols & {lift, target_t, target_u}
    checks[f"the lift when {event}"] = named == {reached} and new_lift.coeff(reached) == 1

print(f"\nIn a replay of {instance.name}:")
names, replay = instance.policy.contexts.names, cb.replay(instance)
checks["the replay"] = replay  # one that stopped has only the steps before its failure
for step in replay.passed_steps():
    fixed = [s for s in names if s in step.after.fixed]
    reached = ", ".join(f"b*({s})" for s in fixed)
    print(f"step {step.number:2}: the lift is {step.after.lift}; reached so far: {reached}")
    named = step.event.rising if step.case == "target" else step.event.fixed
    for s in names:
        holder, boost = s if s in fixed else named, step.after.boost(s)
        ones = {x: boost.star(x) for x in names if boost.star(x)}
        is_right = ones == {holder: 1} and holder in fixed
        checks[f"in step {step.number}, b({s}) holds one target, which is reached"] = is_right

raise SystemExit(cb.conclude("(i1), in symbols and at every step of this replay", checks))
