"""How to read the Coq proof: follow the main theorem down to its definitions, then check it.

Each definition is printed as Coq has it, beside its value in one small case. Change the case.
The check at the end needs Coq, and takes about two minutes.
"""

import re
from pathlib import Path

import counterboost as cb

statements = (Path(__file__).parent / "coq" / "Statements.v").read_text(encoding="utf-8")
w, b = cb.Workload(["2/3", "1/3"], ["3/2", 3]), cb.Policy([0, 1])


def show(name: str, reading: str) -> None:
    definition = re.search(rf"^Definition {name} .*?\.$", statements, re.MULTILINE | re.DOTALL)
    print(f"{definition[0]}\n  (* {reading} *)\n")


print(f"Take w = {w} and b = {b}.\n")
show("optimality", f"here {cb.optimal_ratio(w)} <= {cb.ratio(w, b)}")
show("valid", "the p_i are positive and add up to 1, and each transform is above 1")
show("passes", f"the table N is {b.table}")
show("optimal_boost", f"b* is {cb.gamma_counterboost(w).boosts}")
show("waiting", f"Theorem 2's sum, for each type: {cb.waiting_prefactors(w, b)}")
show("ratio", f"c/c_FCFS is {cb.ratio(w, b)}")

print("If those say what the paper says, Coq checks all the rest:\n")
result = cb.verify(cb.Instance(w, b), only="optimality", coq=True)
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
