"""The decay rate γ, the positive root of f(x) = λ(E[e^(xS)] − 1) − x, as a proved bracket.

f is convex, zero at 0 and falling there. So x is below γ exactly when the transform is finite at
x and f(x) < 0. Only that test moves the bracket; Newton's method just proposes where to try it.
"""

from collections.abc import Sequence
from itertools import cycle

from flint import arb, arb_series, fmpq

from counterboost.exact.precision import working_precision
from counterboost.exact.real import GUARD_BITS, midpoint
from counterboost.exact.surd import Surd
from counterboost.outcomes import Undecided
from counterboost.paper.model.workload import Scalar
from counterboost.practice.laws.size_laws import Law, Lift, Moment
from counterboost.practice.laws.stages import to_ball as to_ball

MAX_GUARD_BITS = 1 << 17
NEWTON_FROM = 256
CUTS = (fmpq(1, 2), fmpq(7, 16))
"""Where a bracket is split. The place varies, in case one falls on γ itself."""


class Decay:
    def __init__(self, rate: Moment, types: Sequence[tuple[fmpq, Law]]) -> None:
        self._rate, self._types = rate, types
        self._low, self._high = fmpq(0), midpoint(rate.narrow_ball(GUARD_BITS))
        self._guard = GUARD_BITS
        while self._is_below(self._high, GUARD_BITS) is not False:
            self._high *= 2

    def excess(self, x: Scalar, lift: Lift) -> Scalar:
        """f(x)."""
        mean = sum(lift(Surd(p)) * law.transform(x, lift) for p, law in self._types)
        return lift(self._rate) * (mean - 1) - x

    def with_slope(self, x: arb) -> tuple[arb, arb]:
        """f(x) and f′(x), at the working precision; not finite if that is too coarse."""
        try:
            series: arb_series = self.excess(arb_series([x, 1], prec=2), to_ball)
        except ValueError:  # a series, unlike a ball, refuses a divisor that may be zero
            return arb("nan"), arb("nan")
        return series[0], series[1]

    def _is_below(self, point: fmpq, bits: int) -> bool | None:
        """None when the balls cannot tell; later calls then work with more bits."""
        with working_precision(bits + self._guard):
            x = arb(point)
            least = sum(p * law.transform_at_least(x) for p, law in self._types)
            if to_ball(self._rate) * (least - 1) > x:
                return False
            margins = [arb(m) for _, law in self._types for m in law.margins(x, to_ball)]
            if any(margin <= 0 for margin in margins):
                return False
            if all(margin > 0 for margin in margins):
                excess = arb(self.excess(x, to_ball))
                if excess < 0 or excess > 0:
                    return bool(excess < 0)
        self._guard += self._guard // 2
        if self._guard > MAX_GUARD_BITS:
            raise Undecided("cannot find proved bounds for the decay rate")
        return None

    def _try(self, point: fmpq, bits: int) -> None:
        if self._low < point < self._high:
            below = self._is_below(point, bits)
            if below is True:
                self._low = point
            elif below is False:
                self._high = point

    def ball(self, bits: int) -> arb:
        """γ, to a relative 2^−bits."""
        cuts = cycle(CUTS)
        while (width := self._high - self._low) > (goal := self._low / 2**bits):
            self._try(self._low + width * next(cuts), bits)
            if width * NEWTON_FROM < self._low:
                with working_precision(bits + self._guard):
                    value, slope = self.with_slope(arb(self._low))
                    guess = self._low - value / slope
                    # Newton's error is about width², so it falls below width^(3/2) as we narrow.
                    error = (width * arb(width / self._low).sqrt()).max(arb(goal / 4))
                    if guess.is_finite():
                        self._try(midpoint(guess - error), bits)
                        self._try(midpoint(guess + error), bits)
        with working_precision(bits + GUARD_BITS):
            return arb(self._low).union(arb(self._high))
