"""Theorem 1: without contexts, c_W is a product of powers of the T_j.

We write that product out in symbols, and hold it against Theorem 2's sum over all strings.
"""

from functools import cmp_to_key

import sympy

import counterboost as cb

policy = cb.Policy([2, 1, 0])

if policy.window:
    print("Theorem 1 is for policies with window 0. The next script takes those with contexts.")
    raise SystemExit(2)

boosts = sorted(policy.boosts, key=cmp_to_key(lambda x, y: cb.sign(y - x)))
print("As in the paper, we number the types by decreasing boost:", *boosts)
policy = cb.Policy(boosts)
N, d = policy.table, policy.types

workload = cb.Workload(sympy.symbols(f"p1:{d + 1}"), sympy.symbols(f"S1:{d + 1}"))
p, S = workload.probabilities, workload.transforms
T = sympy.symbols(f"T1:{d + 2}")  # types count from 0 here, so T[j] is T_(j+1), and T[d] is S
definitions = {T[j]: sum(p[k] * (S[k] if k < j else 1) for k in range(d)) for j in range(d + 1)}

checks = {}
for i, by_sum in enumerate(cb.waiting_prefactors(workload, policy)):
    is_passed = sympy.prod(T[j] ** (N[j - 1][i] - N[j][i]) for j in range(1, i + 1))
    passes = sympy.prod((T[j] / T[d]) ** (N[i][j] - N[i][j - 1]) for j in range(i + 1, d))
    print(f"c_W({i + 1}) / c_Z =", is_passed * passes)
    by_product = sympy.S(is_passed * passes).subs(definitions)
    checks[f"the two agree for type {i + 1}"] = sympy.cancel(by_product - by_sum) == 0

raise SystemExit(cb.conclude(f"for N = {N} the product is the sum, on every workload", checks))
