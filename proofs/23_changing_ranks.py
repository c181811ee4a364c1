"""Our counterexample to the closing conjecture: a queue remembers one tick of a clock.

docs/beyond-proofs.md has the whole proof. A candidate is a B that comes after a block of A's. While
it is the newest job it ranks before the whole queue, unless that reaches back past its stop. So it
jumps just when a service ends before the next job comes, which hints at a long gap.
"""

from fractions import Fraction
from itertools import accumulate

import counterboost as cb

# The proof has blocks of 12. A short one shows the same.
K = 2
types = "AAAABC"
sizes = [6, 2, 2, 2, 1, 1]

candidate = len(types) - 2
if types != "A" * candidate + "BC" or candidate < max(K, 1) or len(sizes) != len(types):
    print("The path must be at least K A's, then a B and a C, with a size for each.")
    raise SystemExit(2)
if not candidate + 1 <= sizes[0] < candidate + 3:
    print("To tell the two gaps apart, the first service must end in the long one alone.")
    raise SystemExit(2)


def rank(job: int, come: int) -> float:
    if job == come - 1 and types[:come].endswith("A" * K + "B"):
        totals = accumulate(7 if kind == "A" else -1 for kind in reversed(types[:job]))
        stop = next((job - back for back, total in enumerate(totals, 1) if total < 0), -1)
        return stop - 0.75
    return job - 1.5 * (types[job] == "C")


def service_order(gap: int) -> list[int]:
    arrivals, order, now = [*range(candidate + 1), candidate + gap], [], 0
    while waiting := [job for job in range(len(types)) if job not in order]:
        now = max(now, arrivals[waiting[0]])
        come = sum(arrival <= now for arrival in arrivals)
        order.append(min((job for job in waiting if job < come), key=lambda job: rank(job, come)))
        now += sizes[order[-1]]
    return order


for gap in (1, 3):
    print(f"a gap of {gap} after the candidate:", *(f"{types[j]}{j}" for j in service_order(gap)))
checks = {
    "after a short gap the candidate is served last": service_order(1)[-1] == candidate,
    "in a long gap it is served next": service_order(3)[1] == candidate,
}

# What that is worth in the tail of the proof's own queue, whatever the path above, in units of
# c_Z·ω. Gaps have the rate λ = γ = 61, and sizes 62.
p_C, S_A, S_B, S_C, S = Fraction(9, 10), 62, 2, Fraction(4, 3), 2
tick = 1 - Fraction(61, 62)  # E[1 − e^(−g)]: a service ends in the gap g, in a long queue
later_tick = Fraction(61, 122) - Fraction(61, 123)  # the same, for the job that comes after g
adds = {
    "the block": sum(S * Fraction(S, S_A) ** place * (S_B - 1) * tick for place in range(12)),
    "the candidate": -S_B * (1 + p_C * (S_C - 1)) * tick,
    "a C just after it": p_C * S_C * (S_B - 1) * later_tick,
}
for who, amount in adds.items():
    print(f"{who} adds {float(amount):+.5f}")
checks["together they gain"] = sum(adds.values()) < -Fraction(71, 19065)

raise SystemExit(cb.conclude("the candidate jumps only in a long gap, and that pays", checks))
