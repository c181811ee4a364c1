"""How a size law tells the simulation to draw from it: as a choice among simple stages."""

from typing import NamedTuple

from flint import arb, ctx

from counterboost.exact.real import Real

GAMMA, CONSTANT, ROOT = "gamma", "constant", "root"
UNIFORM, RISING, FALLING = "uniform", "rising", "falling"


def to_ball(value: Real) -> arb:
    return value.enclose(ctx.prec)


class Tilt(NamedTuple):
    """The law is to be reweighted by e^(x·size), where x is 0 or `decay`, which is γ."""

    x: arb
    decay: arb
    unit: arb

    def time(self, value: Real) -> float:
        """In the simulation's unit."""
        return float(to_ball(value) / self.unit)


class Stage(NamedTuple):
    """A job's size is the sum over the stages that it visits.

    A stage takes a gamma time (shape `a`, scale `b`), the constant `a`, or a time in [a, b] with
    density in proportion to e^(tilt·x), or to that times a rising or falling line.
    A root is `b` times a gamma time of shape `a` to the power `power`.
    `onward` gives the chance of each stage of the same law.
    """

    weight: float
    kind: str
    a: float
    b: float = 0.0
    onward: tuple[float, ...] = ()
    power: float = 1.0
