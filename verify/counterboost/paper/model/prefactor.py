"""The tail prefactor of a policy, relative to FCFS."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Literal

import sympy

from counterboost.exact.real import Real
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, unknown
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy, Table, require_policy
from counterboost.paper.model.theorems import ratio_from_waiting, theorem_1, theorem_2
from counterboost.paper.model.transfer import check_affordable, theorem_2_by_transfer
from counterboost.paper.model.workload import Formula, Scalar, Scalars, Workload

Method = Literal["transfer", "theorem-1", "theorem-2"]


def _ratio_formula(contexts: Contexts, table: Table) -> Formula:
    return lambda w: ratio_from_waiting(w, theorem_2_by_transfer(w, contexts, table))


def table_ratio(workload: Workload, contexts: Contexts, table: Table) -> Real:
    if not any(map(any, table)):
        return Surd(1)  # FCFS, which an enclosure could only approach
    return workload.evaluate(_ratio_formula(contexts, table))


def policy_ratio(workload: Workload, policy: Policy) -> Real:
    _check_fit(workload, policy)
    return table_ratio(workload, policy.contexts, policy.table)


@lru_cache(maxsize=64)
def least_ratio(workload: Workload) -> Real:
    return table_ratio(workload, Contexts(workload.types, 0), n_star(workload))


def compare_ratios(
    workload: Workload, left: tuple[Contexts, Table], right: tuple[Contexts, Table]
) -> int:
    """The sign of the first ratio less the second."""
    if left == right:
        return 0
    first, second = _ratio_formula(*left), _ratio_formula(*right)
    return workload.evaluate(lambda scalars: first(scalars) - second(scalars)).sign()


def _check_fit(workload: Workload, policy: Policy) -> None:
    if require_policy(policy).types != workload.types:
        raise BadInput(f"the policy has {policy.types} types but the workload {workload.types}")
    if workload.exact is not None:
        check_affordable(workload.exact, policy.contexts, policy.reach)


def require_no_window(policy: Policy) -> None:
    if policy.window:
        raise BadInput(
            "Theorem 1 covers only policies with window 0, so only they have its product as a "
            f"formula; this one has window {policy.window}"
        )


def _express(workload: Workload, formula: Formula, expand: bool) -> sympy.Expr:
    if expand:
        return workload.express(formula)
    return sympy.sympify(formula(Scalars(workload.probabilities, workload.transforms)))


def _waiting(
    workload: Workload, policy: Policy, method: Method, expand: bool
) -> Callable[[Scalars], list[Scalar]]:
    _check_fit(workload, policy)
    theorems = {"theorem-2": theorem_2, "transfer": theorem_2_by_transfer}
    if method != "theorem-1" and method not in theorems:
        raise unknown("method", method, ["theorem-1", *theorems])
    if method == "theorem-1" or not expand:
        require_no_window(policy)
        return partial(theorem_1, table=policy.table)
    return partial(theorems[method], contexts=policy.contexts, table=policy.table)


def waiting_prefactors(
    workload: Workload, policy: Policy, method: Method = "transfer", *, expand: bool = True
) -> tuple[sympy.Expr, ...]:
    """The prefactor of each type's waiting time, over that of the work in the system.

    These are the c_W^(i)/c_Z of Theorems 1 and 2. Under FCFS they are all 1.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do. It may hold symbols.
    policy : Policy
        For the same number of types.
    method : {"transfer", "theorem-1", "theorem-2"}, default "transfer"
        "transfer" multiplies matrices, and is fast. The others follow a theorem term by term;
        Theorem 1 is for policies with window 0.
    expand : bool, default True
        If False, Theorem 1's product is left as it stands, whatever the method. In symbols that is
        far shorter. It needs a policy with window 0.

    Returns
    -------
    tuple of sympy.Expr
        One exact number for each type.

    Raises
    ------
    BadInput
        If the policy does not fit the workload or the method, or the work is past a limit.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.waiting_prefactors(workload, cb.Policy([1, 0]))
    (2/3, 4/3)
    """
    waiting = _waiting(workload, policy, method, expand)
    return tuple(
        _express(workload, partial(_pick, waiting, i), expand) for i in range(workload.types)
    )


def _pick(waiting: Callable[[Scalars], list[Scalar]], job_type: int, workload: Scalars) -> Scalar:
    return waiting(workload)[job_type]


def ratio(
    workload: Workload, policy: Policy, method: Method = "transfer", *, expand: bool = True
) -> sympy.Expr:
    """A policy's tail prefactor c over that of FCFS.

    For large t, P[R > t] is about c·e^(−γt). So a ratio of 0.6 means 40% fewer very late jobs than
    under FCFS.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do. It may hold symbols.
    policy : Policy
        For the same number of types.
    method : {"transfer", "theorem-1", "theorem-2"}, default "transfer"
        "transfer" multiplies matrices, and is fast. The others follow a theorem term by term;
        Theorem 1 is for policies with window 0.
    expand : bool, default True
        If False, Theorem 1's product is left as it stands, whatever the method. In symbols that is
        far shorter. It needs a policy with window 0.

    Returns
    -------
    sympy.Expr
        c/c_FCFS, exactly.

    Raises
    ------
    BadInput
        If the policy does not fit the workload or the method, or the work is past a limit.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.ratio(workload, cb.Policy([0, 1]))
    5/4
    """
    waiting = _waiting(workload, policy, method, expand)
    return _express(workload, lambda w: ratio_from_waiting(w, waiting(w)), expand)


def optimal_ratio(workload: Workload) -> sympy.Expr:
    """γ-CounterBoost's tail prefactor over that of FCFS, which no CCB policy can beat.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do.

    Returns
    -------
    sympy.Expr
        c/c_FCFS, exactly. It is at most 1.

    Raises
    ------
    BadInput
        If the workload holds symbols, or the exact number would be too long.
    Undecided
        If N* cannot be settled.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.optimal_ratio(cb.Workload(["1/2", "1/2"], [1.1, 1.5]))
    20942297523/23762752000
    """
    return least_ratio(workload).to_sympy()
