"""(i2): each step clears the last qε, so that a crossing can use ε afresh.

After a crossing the rising boosts hold qε, and the fixed ones hold none. The next distance is
measured from a rising boost to something without ε, so it holds −qε, and adding it clears ε.
"""

import sympy

import counterboost as cb

instance = cb.example("paper-example")

# Contexts s and t are rising, and u has reached its target. x(s) is b(s) without its part in ε.
x_s, x_t, target_t, target_u, k, q, eps = sympy.symbols("x(s) x(t) b*(t) b*(u) k q ε")
b_s, b_t = x_s + q * eps, x_t + q * eps

checks = {}
for name, distance in {"I_a": target_t - b_t, "I_c": target_u + k - b_t}.items():
    raised = b_s + distance
    print(f"{name} = {distance}, so b(s) + {name} = {raised}, which has no ε.")
    checks[f"{name} clears ε"] = distance.coeff(eps) == -q and not raised.has(eps)
print("A crossing then adds a new qε, in a dimension that every boost has just left at 0.")

print(f"\nIn a replay of {instance.name}, the rising boosts' entry in the ε dimension:")
replay = cb.replay(instance)
checks["the replay"] = replay  # one that stopped has only the steps before its failure
last_q = 0
for step in replay.passed_steps():
    new_q = step.event.q or 0  # a step that reaches a target adds no qε
    cleared = step.before.raised(step.taken.length).lift.epsilon
    then = f"qε makes it {step.after.lift.epsilon}" if new_q else "it stays so"
    print(f"step {step.number:2}: it is {last_q}; {'I_c' if new_q else 'I_a'}", end=" ")
    print(f"makes it {cleared}; {then}")
    distances = step.before.target_distances() + step.before.crossing_distances()
    checks[f"before step {step.number}, each distance holds −q"] = all(
        distance.length.epsilon == -last_q for distance in distances
    )
    checks[f"after step {step.number}, just W⁺ holds the new q"] = all(
        boost.epsilon == (new_q if s in step.after.rising else 0)
        for s, boost in enumerate(step.after.boosts)
    )
    last_q = new_q

raise SystemExit(cb.conclude("(i2), in symbols and at every step of this replay", checks))
