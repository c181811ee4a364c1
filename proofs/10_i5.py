"""(i5): I_a ≠ I_c, because I_a has a one in its context's target dimension, and I_c has a zero."""

import counterboost as cb

instance = cb.example("paper-example")

replay = cb.replay(instance)
checks = {"the replay": replay}  # one that stopped has only the steps before its failure
for step in list(replay.passed_steps())[1:]:  # at the first step, D_c is empty
    I_a, I_c, s = step.to_target.length, step.to_crossing.length, step.to_target.rising
    print(f"step {step.number:2}: I_a = {I_a} ≈ {I_a.to_sympy().evalf(3)}")
    print(f"         I_c = {I_c} ≈ {I_c.to_sympy().evalf(3)}")
    entries, gap = (I_a.star(s), I_c.star(s)), I_a.to_sympy() - I_c.to_sympy()
    checks[f"in step {step.number}, they have 1 and 0 in that dimension"] = entries == (1, 0)
    checks[f"in step {step.number}, their values differ"] = cb.sign(gap) != 0

raise SystemExit(cb.conclude("(i5), at every step of this replay", checks))
