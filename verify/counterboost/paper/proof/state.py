"""The immutable states and steps of the raising procedure."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal, NamedTuple, Self

import sympy
from flint import fmpq

from counterboost.exact.convert import Number, rational
from counterboost.exact.long_numbers import rational_to_sympy
from counterboost.outcomes import Refuted, Verdict, briefly
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.account import Account, Effect
from counterboost.paper.proof.basis import Basis, Vector

Case = Literal["target", "a", "b", "c"]
SHOWN_BOOSTS = 8


@lru_cache
def _shared_q(above: int, below: int) -> sympy.Rational:
    """A million events hold only a few values of q."""
    return rational_to_sympy(fmpq(above, below))


class Distance(NamedTuple):
    """An element of D_a, or with a `fixed` context of D_c. Contexts are given by index."""

    length: Vector
    rising: int
    fixed: int | None = None

    @property
    def label(self) -> str:
        names = self.length.basis.contexts.names
        if self.fixed is None:
            return f"b*({names[self.rising]}) − b({names[self.rising]})"
        part = f"{{b({names[self.fixed]}) − b({names[self.rising]})}}"
        return f"1 + {part}" if self.length == 1 else part  # see `distance_to_crossing`

    def __repr__(self) -> str:
        return f"<{self.label} = {self.length!r}>"


class _KnowsNames:
    """For a built-in collection that goes by the indices of contexts, and takes their names too."""

    contexts: Contexts

    @classmethod
    def of(cls, contexts: Contexts, items: Iterable[Any]) -> Self:
        collection = cls(items)  # type: ignore[call-arg]
        collection.contexts = contexts
        return collection

    def _index(self, key: Any) -> Any:
        return self.contexts.number(key) if isinstance(key, str) else key


class _Rising(_KnowsNames, tuple[int, ...]):
    def __contains__(self, context: object) -> bool:
        return tuple.__contains__(self, self._index(context))


class _Fixed(_KnowsNames, frozenset[int]):
    def __contains__(self, context: object) -> bool:
        return frozenset.__contains__(
            self, context if type(context) is int else self._index(context)
        )

    def __repr__(self) -> str:
        return repr(frozenset(self))


class _Boosts(_KnowsNames, list[Vector]):
    def __getitem__(self, context: Any) -> Any:
        return list.__getitem__(self, self._index(context))


class State(NamedTuple):
    """The boosts between two steps of the raising procedure.

    It holds contexts by their indices, from 0. Wherever you give one, its name will do too.

    Attributes
    ----------
    rising : tuple of int
        W⁺, the contexts that are still being raised.
    fixed : frozenset of int
        W⁰, the contexts that have reached their targets.
    lift : Vector
        What every boost of W⁺ has gained since the start.
    boosts : list of Vector
        The boost of each context. `boost(s)` gives one, and `policy()` makes a policy of them.
        `target_distances()` gives D_a, and `crossing_distances()` gives D_c.

    Examples
    --------
    >>> import counterboost as cb
    >>> state = cb.replay(cb.example("paper-example")).steps[0].after
    >>> state.rising, sorted(state.fixed), state.lift
    ((0, 1, 2), [3], -b₀(4) + b*(4) ≈ 9.492)
    >>> "4" in state.fixed, state.boost("4")
    (True, b*(4) ≈ 13.823)
    """

    basis: Basis
    rising: tuple[int, ...]
    fixed: frozenset[int]
    lift: Vector

    @classmethod
    def initial(cls, basis: Basis) -> State:
        contexts = basis.contexts
        rising, fixed = _Rising.of(contexts, range(contexts.count)), _Fixed.of(contexts, ())
        return cls(basis, rising, fixed, basis.zero)

    def boost(self, context: int | str) -> Vector:
        if (s := self.basis.contexts.number(context)) in self.fixed:
            return self.basis.targets[s]
        return self.basis.starts[s] + self.lift

    @property
    def boosts(self) -> list[Vector]:
        contexts = self.basis.contexts
        return _Boosts.of(contexts, map(self.boost, range(contexts.count)))

    def gap(self, rising: int | str, fixed: int | str) -> Vector:
        """b(rising) − b(fixed)."""
        return self.boost(rising) - self.boost(fixed)

    def raised(self, increment: Vector | Number) -> State:
        """The state with a vector, or a rational, added to every boost of W⁺."""
        if not isinstance(increment, Vector):
            increment = self.basis.multiple(rational(increment, "an increment that is no Vector"))
        return State(self.basis, self.rising, self.fixed, self.lift + increment)

    def settled(self, context: int | str) -> State:
        """The state with `context` moved from W⁺ to W⁰."""
        contexts = self.basis.contexts
        s = contexts.number(context)
        rising = _Rising.of(contexts, (other for other in self.rising if other != s))
        return State(self.basis, rising, _Fixed.of(contexts, self.fixed | {s}), self.lift)

    def distance_to_target(self, rising: int | str) -> Distance:
        s = self.basis.contexts.number(rising)
        return Distance(self.basis.targets[s] - self.boost(s), s)

    def distance_to_crossing(self, rising: int | str, fixed: int | str) -> Distance:
        """A gap that is a whole number already, against (i4), is a whole turn from the next."""
        s, t = map(self.basis.contexts.number, (rising, fixed))
        return Distance(self.basis.multiple(1) - self.gap(s, t).fractional_part(), s, t)

    def target_distances(self) -> list[Distance]:
        """D_a = { b*(s) − b(s) : s ∈ W⁺ }."""
        return [self.distance_to_target(context) for context in self.rising]

    def crossing_distances(self) -> list[Distance]:
        """D_c = { {b(s) − b(s′)} : s ∈ W⁰, s′ ∈ W⁺ }."""
        pairs = ((rising, fixed) for fixed in sorted(self.fixed) for rising in self.rising)
        return [self.distance_to_crossing(*pair) for pair in pairs]

    def policy(self) -> Policy:
        contexts = self.basis.contexts
        return Policy((self.boost(s).value() for s in range(contexts.count)), contexts.window)

    def __repr__(self) -> str:
        names = self.basis.contexts.names
        boosts = (
            f"b({name}) ≈ {self.boost(s).value().fixed(3)} in {'W⁰' if s in self.fixed else 'W⁺'}"
            for s, name in enumerate(names[:SHOWN_BOOSTS])
        )
        return f"<State: {', '.join(boosts)}{', …' * (len(names) > SHOWN_BOOSTS)}>"


def case_of(k: int | None) -> Case:
    if k is None:
        return "target"
    return "a" if k >= 1 else "b" if k <= -1 else "c"


class _StepFields(NamedTuple):
    number: int
    before: State
    after: State
    to_target: Distance
    to_crossing: Distance | None
    k: int | None = None
    q: fmpq | None = None
    ratio: sympy.Expr | None = None


class Step(_StepFields):
    """One step of the raising procedure.

    In a *target step*, the paper's Case 1, a context reaches its target boost. In a *crossing*, its
    Case 2, a rising boost comes to be a whole number k above a fixed one, and goes on by qε.

    Attributes
    ----------
    number : int
        Its place in the run, from 1.
    before, after : State
        The states on each side of it.
    to_target, to_crossing : tuple
        I_a and I_c, each with its `length` and its contexts. `to_crossing` is None while W⁰ is
        empty.
    case : {"target", "a", "b", "c"}
        A crossing is subcase (a) if k ≥ 1, (b) if k ≤ −1 and (c) if k = 0.
    k, q : number or None
        The proof's k and q, for a crossing.
    ratio : sympy.Expr or None
        c/c_FCFS afterwards, where it was computed.
    event : tuple
        The step without its states, and with contexts by name.
    checks, failures : dict
        The verdict of each check on this step, and a `Refuted` for each that failed, as in
        `Procedure`. Both are empty for a step that you have altered, which nothing has checked.
    effect : {"none", "cannot-meet", "tie", "falls", "rises"} or None
        What became of the prefactor c. It stays as it was if N is unchanged ("none"), if the two
        contexts can never stand at that distance, or if the Single Swap criterion holds with
        equality. The last three need a workload, and are None where we cannot tell.

    Examples
    --------
    >>> import counterboost as cb
    >>> step = cb.replay(cb.example("paper-example")).steps[1]
    >>> step.case, step.event.rising, step.event.fixed, step.k
    ('b', '2', '4', -2)
    >>> step.effect, all(step.checks.values())
    ('falls', True)
    """

    account: Account | None = None
    """It is no field, so a step that `_replace` alters does not keep the old one's verdicts."""

    def with_account(self, account: Account, ratio: sympy.Expr | None) -> Step:
        step = self._replace(ratio=ratio)
        step.account = account
        return step

    @property
    def checks(self) -> dict[str, Verdict]:
        return {} if self.account is None else self.account.checks

    @property
    def failures(self) -> dict[str, Refuted]:
        return {} if self.account is None else self.account.failures_by_claim

    @property
    def effect(self) -> Effect | None:
        return None if self.account is None else self.account.effect

    @property
    def case(self) -> Case:
        return case_of(self.k)

    @property
    def taken(self) -> Distance:
        """The distance that this step covered."""
        return self.to_target if self.k is None or self.to_crossing is None else self.to_crossing

    @property
    def event(self) -> Event:
        return self.event_with(self.ratio)

    def event_with(self, ratio: sympy.Expr | None) -> Event:
        names, (_, rising, fixed), q = self.after.basis.contexts.names, self.taken, self.q
        shared = None if q is None else _shared_q(int(q.p), int(q.q))
        return Event(names[rising], None if fixed is None else names[fixed], self.k, shared, ratio)

    def __repr__(self) -> str:
        failed = "".join(f"; {claim} fails" for claim in self.failures)
        return f"<Step {self.number}: {self.in_words()}{failed}>"

    def in_words(self) -> str:
        """What was done. Unlike its event's words, these are true even if a check fails."""
        event = self.event
        if self.k is None:
            return event.in_words()
        gap = f"b({event.rising}) − b({event.fixed})"
        return f"{gap} reaches {briefly(self.k)}, and goes on by qε with q = {briefly(self.q)}"


class Event(NamedTuple):
    """A step without its states, with contexts by name. A target step has no `fixed`."""

    rising: str
    fixed: str | None
    k: int | None
    q: sympy.Expr | None
    ratio: sympy.Expr | None

    @property
    def case(self) -> Case:
        return case_of(self.k)

    def in_words(self) -> str:
        rising, fixed, k = self.rising, self.fixed, self.k
        if k is None:
            return f"b({rising}) reaches its target"
        if k == 0:
            effect = "N is unchanged"
        elif k > 0:
            effect = f"N({rising}, {fixed}) rises to {k}"
        else:
            effect = f"N({fixed}, {rising}) falls to {-k - 1}"
        return f"b({rising}) − b({fixed}) rises past {k}: {effect}, subcase ({self.case})"
