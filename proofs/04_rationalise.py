"""Lemma 3: rounding to enough digits makes every boost rational and keeps the policy.

The boosts are transcendental, and two of them are exactly 2 apart.
"""

import sympy

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/3", "1/6"], transforms=[1.2, 1.5, 2])
policy = cb.Policy([sympy.pi, sympy.pi - 2, sympy.log(2)])

result = cb.verify(cb.Instance(workload, policy), only="rationalise")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
