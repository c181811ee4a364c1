"""The statistical test of a prefactor against a simulated ratio. docs/simulation.md explains it."""

from math import ceil, floor, inf, isfinite, log10
from typing import NamedTuple

from counterboost.outcomes import Verdict

AGREES_WITHIN, DIFFERS_BEYOND = 3.0, 6.0
"""Standard errors between the simulated ratio and the exact one, after both allowances."""
POWER = 2.5
"""Standard errors by which an error at the resolution is expected to miss agreement."""
USEFUL = 0.05
"""The coarsest resolution at which agreement counts as `holds`."""
MAX_JOBS = 10**13


class Estimate(NamedTuple):
    """A value, and the half-width of its 95% confidence interval; infinite if too few saw it."""

    value: float
    error: float


class Measurement(NamedTuple):
    """The ratio of the two tails, pooled over the times from `start` to `end`.

    `noise` is its standard error. `bias` allows for a tail that has not settled, and `unseen` for
    paths too rare to have come up. All three are relative to the ratio.
    """

    start: float
    end: float
    ratio: float
    noise: float = inf
    bias: float = 0.0
    unseen: float = 0.0

    @property
    def resolution(self) -> float:
        """A formula that is off by more than this share would not have agreed."""
        return (AGREES_WITHIN + POWER) * self.noise + 2 * (self.bias + self.unseen)

    def deviations(self, exact: float) -> float:
        """How many standard errors the allowances leave unexplained."""
        # A truth above the estimate has the larger absolute errors, so scale by the larger.
        distance = abs(self.ratio - exact) / max(self.ratio, exact)
        return (distance - self.bias - self.unseen) / (self.noise + 1e-9)

    def verdict(self, exact: float) -> Verdict:
        if not isfinite(self.resolution):
            return Verdict.UNDECIDED
        if self.deviations(exact) > DIFFERS_BEYOND and self.bias + self.unseen < 1:
            return Verdict.REFUTED
        agrees = self.deviations(exact) <= AGREES_WITHIN and self.resolution <= USEFUL
        return Verdict.HOLDS if agrees else Verdict.UNDECIDED

    def growth_needed(self) -> float:
        """How many times as many jobs would bring the resolution well within what is useful."""
        room = 0.7 * (USEFUL - 2 * self.bias)
        noise, unseen = (AGREES_WITHIN + POWER) * self.noise, 2 * self.unseen
        # Noise falls as 1/√n and the unseen share as 1/n, which makes a quadratic in √n.
        return max(((noise + (noise**2 + 4 * room * unseen) ** 0.5) / (2 * room)) ** 2, 4.0)


def round_up(count: float) -> int:
    """To one significant digit."""
    unit = 10 ** floor(log10(count))
    return int(ceil(count / unit) * unit)


def would_have_shown(resolution: float) -> str:
    return f"an error above {max(ceil(resolution * 10_000), 1) / 100:g}% would have shown"
