"""How to read the Coq proof: follow the main theorem down to its definitions, then check it.

Each definition is printed as Coq has it, beside its value in one small case. Change the case.
The check at the end needs Coq, and takes a minute or two.
"""

import re
from pathlib import Path

import counterboost as cb

sizes = [("2/3", cb.exponential(rate=3)), ("1/3", cb.exponential(rate="3/2"))]
q = cb.RealQueue(types=sizes, arrival_rate=1)
b = cb.Policy([0] * (q.types - 1) + [1])

if b.types != q.types:
    print("The policy b and the queue q must have the same number of types.")
    raise SystemExit(2)

w, folder = cb.Workload(q.probabilities, q.transforms), Path(__file__).parent / "coq"
statements = "".join((folder / x).read_text(encoding="utf-8") for x in ("Queue.v", "Statements.v"))


def show(name: str, reading: str) -> None:
    definition = re.search(rf"^Definition {name} .*?\.$", statements, re.MULTILINE | re.DOTALL)
    print(f"{definition[0]}\n  (* {reading} *)\n")


print(f"Take q = {q}.")
print(f"Take w = {w} and b = {b}.\n")
show("lightest_tail", "for large t, γ-CounterBoost is late no more often than b, to within ε")
show("describes", f"here γ = {q.decay_rate}, and w holds the transforms E[e^(γ·size)]")
show("late", "P[R > t], for a job with so many others before and after it")
show("queue_prefactor", f"here c_Z = {q.workload_prefactor}, and c_FCFS = {q.fcfs_prefactor}")
show("optimality", f"here {cb.optimal_ratio(w)} <= {cb.ratio(w, b)}")
show("valid", "the p_i are positive and add up to 1, and each transform is above 1")
show("passes", f"the table N is {b.table}")
show("optimal_boost", f"b* is {cb.gamma_counterboost(w).boosts}")
show("waiting", f"Theorem 2's sum, for each type: {cb.waiting_prefactors(w, b)}")
show("ratio", f"c/c_FCFS is {cb.ratio(w, b)}")

print("docs/reduction.md has the other definitions of Queue.v, such as the scheduler's.")
print("If they all say what the paper says, Coq checks the rest:\n")
result = cb.verify(cb.Instance(q, b), only="lightest-tail", coq=True)
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
