"""(i1)–(i5) for an ordinary crossing, read off the lift without forming any boost.

A fixed boost is its target, and a rising one is its own start plus the lift. So what the clauses
say of all boosts, they say of the lift. This only ever says yes: whatever it does not recognise
goes to the clauses in `invariants`, which also name the witness.
"""

from counterboost.proof.basis import EPSILON, RATIONAL
from counterboost.proof.state import Step


def crossing_keeps_invariants(step: Step) -> bool:
    _, before, after, to_target, to_crossing, k, q, _ = step
    if k is None or q is None or to_crossing is None or to_crossing.fixed is None:
        return False
    basis, lift = after.basis, after.lift.coordinates
    i_a, (distance, mover, anchor) = to_target.length.coordinates, to_crossing
    i_c, last_q = distance.coordinates, before.lift.coordinates.get(EPSILON, 0)
    arriving = basis.first_target + to_target.rising
    return bool(
        # (i1): the one target dimension is that of the fixed context, and holds a one.
        anchor in after.fixed
        and lift.get(basis.first_target + to_crossing.fixed) == 1
        and len(lift) == 3 + (RATIONAL in lift)
        # (i2): W⁺ has the new q, and both distances clear the last one.
        and q > 0
        and lift.get(EPSILON) == q
        and i_a.get(EPSILON, 0) == i_c.get(EPSILON, 0) == -last_q
        # (i3): one rising context has lost its own dimension, so no two can be equally far.
        # All of W⁺ gained I_c + qε, and the sets are as they were.
        and mover not in after.fixed
        and lift.get(basis.first_start + mover) == -1
        and (before.lift + distance).coordinates | {EPSILON: q} == lift
        and after.fixed is before.fixed
        and after.rising is before.rising
        # (i4): only those two contexts share a dimension, and they differ by qε and a rational.
        # (i5): I_a has something in the target dimension of its context, and I_c has nothing.
        and arriving in i_a
        and arriving not in i_c
    )
