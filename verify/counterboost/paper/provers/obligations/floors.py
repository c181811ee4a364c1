"""Obligations about floors: the two lemmas, the bounds on q, and the three crossing cases."""

from collections.abc import Iterator
from dataclasses import replace

import z3
from z3 import And, If, Implies, Int, Reals, ToInt

from counterboost.paper.provers.obligations.obligation import Obligation

# Any gap is WHOLE + PART. Without this split the solver tries one integer after another for ever.
WHOLE, PART = Int("whole"), z3.Real("part")
SPLIT = (PART >= 0, PART < 1)


def floor(x: z3.ArithRef) -> z3.ArithRef:
    """⌊x⌋, by ⌊n + t⌋ = n + ⌊t⌋ where x holds ±WHOLE."""
    rest = z3.simplify(z3.substitute(x, (WHOLE, z3.IntVal(0))), som=True)
    for whole in (WHOLE, -WHOLE, z3.IntVal(0)):
        if z3.simplify(x - rest - whole, som=True).eq(z3.RealVal(0)):
            return whole + ToInt(rest)
    return ToInt(x)


def frac(x: z3.ArithRef) -> z3.ArithRef:
    return x - floor(x)


def passes(x: z3.ArithRef) -> z3.ArithRef:
    """(⌊x⌋)⁺."""
    return If(floor(x) > 0, floor(x), 0)


def _lemma_3() -> Iterator[Obligation]:
    x, y, unit, m = Reals("x y unit m")
    half = z3.RealVal("1/2")

    def within_half_unit(rounded: z3.ArithRef, exact: z3.ArithRef) -> z3.BoolRef:
        return And(-unit / 2 < rounded - exact, rounded - exact <= unit / 2)

    yield Obligation(
        "rationalise",
        "rounding-error",
        "rounding half up to a unit of 10^−n moves a boost by more than −unit/2, at most unit/2",
        {
            "the unit is positive": unit > 0,
            "x is y units": x == y * unit,
            "m ≤ y + 1/2 < m + 1, as for m = ⌊y + 1/2⌋": And(m <= y + half, y + half < m + 1),
        },
        within_half_unit(m * unit, x),
    )
    yield Obligation(
        "rationalise",
        "rounding-keeps-whole-gaps",
        "boosts a whole number of units apart stay exactly that far apart",
        {"x and y, in units, differ by an integer": x - y == Int("units")},
        floor(x + half) - floor(y + half) == x - y,
    )
    x = y + WHOLE + PART
    rounded_x, rounded_y = x + z3.Real("error_x"), y + z3.Real("error_y")
    yield Obligation(
        "rationalise",
        "rounding-keeps-other-floors",
        "any other gap keeps its floor",
        {
            "x is rounded": within_half_unit(rounded_x, x),
            "y is rounded": within_half_unit(rounded_y, y),
            "the gap is not whole": frac(x - y) != 0,
            "10^−n < 1 − {x − y}": unit < 1 - frac(x - y),
            "10^−n < 1 − {y − x}": unit < 1 - frac(y - x),
        },
        floor(rounded_x - rounded_y) == floor(x - y),
        notation=SPLIT,
    )


def _lemma_4() -> Iterator[Obligation]:
    x, y, eps_x, eps_y, eps_max, c = Reals("x y eps_x eps_y eps_max c")
    root, larger_root, ceiling, highest, lowest = Reals("root larger_root ceiling highest lowest")
    yield Obligation(
        "perturb",
        "epsilons-are-ordered",
        "ε_max·√q/⌈√q_2D⌉ lies between 0 and ε_max, and grows with the prime q",
        {
            "ε_max is positive": eps_max > 0,
            "roots are positive": root > 0,
            "one prime is larger": root < larger_root,
            "the ceiling exceeds every root, for no prime is a square": larger_root < ceiling,
            "the definition of ε": And(
                eps_y * ceiling == eps_max * root, eps_x * ceiling == eps_max * larger_root
            ),
        },
        And(eps_y > 0, eps_y < eps_x, eps_x < eps_max),
    )
    yield Obligation(
        "perturb",
        "perturbation-keeps-n",
        "adding the epsilons keeps N, for equal boosts too",
        {
            "ε(s) < ε_max": eps_x < eps_max,
            "ε(s′) > 0": eps_y > 0,
            "ε_max ≤ 1 − {x − y}": eps_max <= 1 - frac(x - y),
            "the larger boost has the larger ε": Implies(x > y, eps_x > eps_y),
        },
        passes(x + eps_x - y - eps_y) == passes(x - y),
    )
    yield Obligation(
        "perturb",
        "shift-clears-the-start",
        "after the shift, every start is below every target",
        {
            "c > max b − min b′": c > highest - lowest,
            "x is a start": x <= highest,
            "y is a target": y >= lowest,
        },
        x < y + c,
    )


def _bounds_on_q(
    rising: z3.ArithRef, fixed: z3.ArithRef, target: z3.ArithRef
) -> Iterator[Obligation]:
    """The second bound, and that some q meets both. `room` is the least of finitely many terms."""
    i_a, i_c, extra, room, epsilon, n = Reals("I_a I_c q_epsilon room epsilon n")
    yield Obligation(
        "optimality",
        "q-stops-short-of-targets",
        "within the second bound on q, every rising boost stays below its target",
        {
            "qε < min (b* − b), after I_c": extra < room,
            "this context is in that minimum": room <= target - (rising + i_c),
        },
        rising + i_c + extra < target,
    )
    yield Obligation(
        "optimality",
        "q-has-room",
        "after I_c, each term of both bounds on q is positive, so their least is too",
        {"I_c < I_a": i_c < i_a, "I_a is the least of D_a": i_a <= target - rising},
        And(1 - frac(rising - fixed) > 0, target - (rising + i_c) > 0),
    )
    yield Obligation(
        "optimality",
        "some-q-fits",
        "the rational q = 1/n meets both bounds, for any whole n above ε/room",
        {"ε > 0": epsilon > 0, "there is room": room > 0, "n > ε/room": n * room > epsilon},
        And(n > 0, epsilon / n > 0, epsilon / n < room),
    )


def _steps() -> Iterator[Obligation]:
    """`rising` and `fixed` are the boosts of any context of W⁺ and any of W⁰."""
    fixed, target, step, extra = Reals("fixed target step q_epsilon")
    rising, k = fixed + WHOLE + PART, Int("k")

    def floors_are(boost: z3.ArithRef, up: z3.ArithRef, down: z3.ArithRef) -> z3.BoolRef:
        return And(floor(boost - fixed) == up, floor(fixed - boost) == down)

    before = floor(rising - fixed), floor(fixed - rising)
    short = {
        "the step is forward": step >= 0,
        "it is short of this pair": step < frac(fixed - rising),
    }
    yield Obligation(
        "optimality",
        "target-step-keeps-floors",
        "a step shorter than every element of D_c changes no floor",
        short,
        floors_are(rising + step, *before),
    )
    yield Obligation(
        "optimality",
        "q-spares-other-pairs",
        "within the bounds on q, a crossing changes no floor of any other pair",
        short
        | {
            "qε > 0": extra > 0,
            "qε < 1 − max {b − b′}, after I_c": extra < 1 - frac(rising + step - fixed),
        },
        floors_are(rising + step + extra, *before),
    )
    touching = {"I_c brings the gap to k": rising + frac(fixed - rising) - fixed == k}
    after = rising + frac(fixed - rising) + extra
    crossing = touching | {
        "the gap is not whole, by (i4)": frac(fixed - rising) != 0,
        "qε > 0": extra > 0,
        "qε < 1": extra < 1,
    }
    yield Obligation(
        "optimality",
        "q-changes-one-pair",
        "the crossing pair's floors go from k − 1 to k, and from −k to −k − 1",
        crossing,
        And(floors_are(rising, k - 1, -k), floors_are(after, k, -k - 1)),
    )
    # From here `fixed` is also its own target, and `target` is the rising context's.
    below = touching | {"I_c < I_a": frac(fixed - rising) < target - rising}

    yield from _bounds_on_q(rising, fixed, target)

    def n_of(gap: z3.ArithRef) -> z3.ArithRef:
        return If(gap > 0, gap, 0)

    yield Obligation(
        "optimality",
        "crossing-case-a",
        "for k ≥ 1 the pass that is added has k ≤ N*, and the reverse N stays 0",
        below | {"k ≥ 1": k >= 1},
        And(k <= passes(target - fixed), n_of(-k) == 0, n_of(-k - 1) == 0),
    )
    yield Obligation(
        "optimality",
        "crossing-case-b",
        "for k ≤ −1 the pass that is removed has −k > N*, and the reverse N stays 0",
        below | {"k ≤ −1": k <= -1},
        And(-k > passes(fixed - target), n_of(k - 1) == 0, n_of(k) == 0),
    )
    yield Obligation(
        "optimality",
        "crossing-case-c",
        "for k = 0 neither N changes",
        {"k = 0": k == 0},
        And(n_of(k - 1) == n_of(k), n_of(-k) == n_of(-k - 1)),
    )
    goal = floor(target - fixed)
    yield Obligation(
        "termination",
        "crossing-makes-progress",
        "a crossing brings its pair's floor one nearer to the floor of the targets",
        below,
        z3.Abs(k - goal) == z3.Abs(k - 1 - goal) - 1,
    )
    gap = z3.Real("gap")
    yield Obligation(
        "single-swap",
        "n-star-is-a-threshold",
        "k ≤ N*(i, j) exactly when k ≤ b*_i − b*_j",
        {"k ≥ 1": k >= 1},
        (k <= passes(gap)) == (k <= gap),
    )


def obligations() -> list[Obligation]:
    return [*_lemma_3(), *_lemma_4(), *(replace(step, notation=SPLIT) for step in _steps())]
