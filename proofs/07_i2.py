"""(i2): after a crossing, W⁺ has q in the ε dimension; I_a and I_c have −q, and so clear it."""

import counterboost as cb

instance = cb.example("paper-example")

replay = cb.replay(instance)
checks = [replay.verdict]  # a replay that stopped has only the steps before its failure
last_q = 0
for step in replay.steps:
    q = step.event.q or 0  # a target step adds no qε
    entries = [boost.epsilon for boost in step.after.boosts]
    print(f"step {step.number:2}: I_a has {step.to_target.length.epsilon}; then b has {entries}")
    for distance in step.before.target_distances() + step.before.crossing_distances():
        checks.append(distance.length.epsilon == -last_q)
    checks += [x == (q if s in step.after.rising else 0) for s, x in enumerate(entries)]
    last_q = q

raise SystemExit(cb.conclude("(i2), at every step of this replay", checks))
