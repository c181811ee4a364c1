"""(i1)–(i5) for an ordinary crossing, read off the lift without forming any boost.

The *lift* is what every boost of W⁺ has gained so far. A fixed boost is its target, and a rising
one is its own start plus the lift, so what the invariants say of all boosts, they say of the lift.
This only ever says yes: whatever it does not recognise goes to the clauses in `invariants`, which
also name the witness.
"""

from flint import fmpq

from counterboost.paper.audit.invariants import check_i1, check_i2, check_i3, check_i4, check_i5
from counterboost.paper.proof.basis import EPSILON, RATIONAL
from counterboost.paper.proof.state import Step

ZERO = fmpq(0)
COVERED = check_i1, check_i2, check_i3, check_i4, check_i5
"""The checks for which this file and `Scope.changed_by` may stand in. Any other is run in full."""


def crossing_keeps_invariants(step: Step) -> bool:
    _, before, after, to_target, to_crossing, k, q, _ = step
    if k is None or q is None or to_crossing is None or to_crossing.fixed is None:
        return False
    basis, lift = after.basis, after.lift.coordinates
    distance, rising, fixed = to_crossing
    i_a, i_c = to_target.length.coordinates, distance.coordinates
    among_fixed = after.fixed & {rising, fixed}
    last_q = before.lift.coordinates.get(EPSILON, 0)

    # What the rest relies on: the sets are as they were, and all of W⁺ gained I_c + qε.
    same_sets = after.fixed is before.fixed and after.rising is before.rising
    raised_together = (before.lift + distance).coordinates | {EPSILON: q} == lift
    # Besides a rational, the lift has three entries: one for each of (i1), (i2) and (i3).
    nothing_else = len(lift) == 3 + (RATIONAL in lift)

    # The one target dimension is that of the fixed context, and holds a one.
    i1 = fixed in among_fixed and lift.get(basis.first_target + to_crossing.fixed) == 1
    # W⁺ has the new q, by `raised_together`, and both distances clear the last one.
    clears_last_q = i_a.get(EPSILON, 0) == i_c.get(EPSILON, 0) == -last_q
    i2 = q > ZERO and clears_last_q
    # Just one rising context has lost its own dimension, so no two can be equally far.
    i3 = rising not in among_fixed and lift.get(basis.first_start + rising) == -1
    # Only the two contexts that crossed share a dimension, and they differ by qε and a rational.
    i4 = i1 and i2 and i3 and nothing_else
    # I_a has something in the target dimension of its context, and I_c has nothing.
    arriving = basis.first_target + to_target.rising
    i5 = arriving in i_a and arriving not in i_c

    return bool(same_sets and raised_together and i1 and i2 and i3 and i4 and i5)
