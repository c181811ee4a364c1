"""Recheck a counterboost certificate: python kernel.py CERTIFICATE [--step N] [--json].

This file is all that must be trusted, and it needs only Python's standard library. It derives every
value from the claim and the stated choices, and only then compares it with the certificate.

Read `check` first: it is the whole proof, and each function that it calls enforces the one rule
that its docstring states. The file's parts, in order, are: ways to stop, exact numbers, reading,
the workload, the two lemmas, the procedure, `check`, and the command line.

Exit status: 0 holds, 1 refuted, 2 malformed or past a limit, 3 undecided, 70 or 130 no verdict.
"""

import argparse
import heapq
import json
import re
import sys
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from enum import IntEnum
from fractions import Fraction
from functools import cache, cached_property
from itertools import count, islice, pairwise, product
from math import gcd, isqrt
from typing import NamedTuple, NoReturn, TypeAlias

FORMAT, VERSION = "counterboost-certificate", 1
STATEMENT = "the policy's prefactor is no smaller than gamma-CounterBoost's"
ASSUMED = ["the Single Swap Theorem", "Theorem 2, and with it the step from the queue to its sum"]
BLAME = "the certificate is wrong, which says nothing against the theorem"

MAX_BYTES = 1 << 28
MAX_DIGITS = 4000  # characters in one number
MAX_PLACES = 1000  # Lemma 3's n
MAX_TERMS = 64  # square roots in one number
MAX_TYPES, MAX_WINDOW, MAX_CONTEXTS = 100, 5, 4096
MAX_TIE_SIZE = 300_000  # digits, roughly, in the powers that settle a tie

Json: TypeAlias = "Sequence[Json] | dict[str, Json] | str | int | None"
Table: TypeAlias = list[list[int]]
Interval: TypeAlias = tuple[Fraction, Fraction]


# ---- Ways to stop


class Status(IntEnum):
    HOLDS = 0
    REFUTED = 1
    MALFORMED = 2
    UNDECIDED = 3
    CRASHED = 70
    INTERRUPTED = 130


class Stop(Exception):
    """The certificate proves nothing. Step 0 means the claim or the lemmas."""

    def __init__(self, status: Status, reason: str, step: int = 0) -> None:
        super().__init__(status, reason, step)
        self.status, self.reason, self.step = status, reason, step


def require(condition: bool, reason: str, status: Status = Status.REFUTED, step: int = 0) -> None:
    if not condition:
        raise Stop(status, reason, step)


def malformed(reason: str, step: int = 0) -> NoReturn:
    raise Stop(Status.MALFORMED, reason, step)


# ---- Exact numbers


class Number:
    """The sum of coefficient * sqrt(radicand) over `terms`."""

    NEAR_BITS = 128

    def __init__(self, terms: dict[int, Fraction]) -> None:
        self.terms = {radicand: c for radicand, c in terms.items() if c}

    def __add__(self, other: "Number") -> "Number":
        return Number(self.terms | {n: self.terms.get(n, 0) + c for n, c in other.terms.items()})

    def __sub__(self, other: "Number") -> "Number":
        return self + Number({n: -c for n, c in other.terms.items()})

    def __mul__(self, other: "Number") -> "Number":
        """sqrt(m) * sqrt(n) is g * sqrt(mn / g^2), where g is their common factor."""
        small = len(self.terms) * len(other.terms) <= MAX_TERMS**2
        require(small, "too many square roots", Status.UNDECIDED)
        terms: dict[int, Fraction] = {}
        for (m, a), (n, b) in product(self.terms.items(), other.terms.items()):
            common = gcd(m, n)
            radicand = m * n // common**2
            terms[radicand] = terms.get(radicand, 0) + a * b * common
        return Number(terms)

    def __pow__(self, exponent: int) -> "Number":
        half = self ** (exponent // 2) if exponent > 1 else ONE
        return half * half * (self if exponent % 2 else ONE)

    def bounds(self, bits: int) -> tuple[int, int]:
        """Integers low <= self * 2^bits <= high: each term is rounded by less than 1."""
        centre = 0
        for n, c in self.terms.items():
            size = isqrt(c.numerator**2 * n << 2 * bits) // c.denominator
            centre += size if c.numerator > 0 else -size
        return centre - len(self.terms), centre + len(self.terms)

    @cached_property
    def near(self) -> tuple[int, int]:
        return self.bounds(self.NEAR_BITS)

    def is_zero(self) -> bool:
        """Square roots are independent over the rationals unless a product of two is a square."""
        classes: dict[int, Fraction] = {}
        for n, c in self.terms.items():
            m = next((m for m in classes if isqrt(m * n) ** 2 == m * n), n)
            classes[m] = classes.get(m, 0) + c * isqrt(m * n) / m
        return not any(classes.values())

    def __lt__(self, other: "Number") -> bool:
        """By bounds that do not overlap, unless the two are exactly equal."""
        if self.near[1] < other.near[0]:
            return True
        if self.near[0] > other.near[1] or (gap := self - other).is_zero():
            return False
        for doublings in range(12):
            low, high = gap.bounds(self.NEAR_BITS << doublings)
            if high < 0 or low > 0:
                return high < 0
        raise Stop(Status.UNDECIDED, "two numbers are too close to order")

    def floor(self) -> int:
        """The bounds are less than 1 apart, so it is that of the upper one, or 1 less."""
        above = self.near[1] >> self.NEAR_BITS
        return above - 1 if self < exactly(above) else above

    def fraction(self) -> "Number":
        return self - exactly(self.floor())


def exactly(value: Fraction | int, radicand: int = 1) -> Number:
    return Number({radicand: Fraction(value)})


ZERO, ONE = exactly(0), exactly(1)


def margin(boosts: list[Number]) -> Number:
    """1 - max {b(s) - b(s')}: the least gap between distinct fractional parts, round the circle."""
    places = sorted(boost.fraction() for boost in boosts)
    return min(b - a for a, b in pairwise([*places, places[0] + ONE]) if a < b)


def table(boosts: list[Number]) -> Table:
    """N(s, s'). A difference's floor is that of the floors, less 1 if it has to borrow."""
    places, rank = [boost.fraction() for boost in boosts], [0] * len(boosts)
    for a, b in pairwise(sorted(range(len(boosts)), key=places.__getitem__)):
        rank[b] = rank[a] + (places[a] < places[b])
    pairs = [(boost.floor(), place) for boost, place in zip(boosts, rank)]
    return [[max(m - n - (x < y), 0) for n, y in pairs] for m, x in pairs]


# ---- Reading. Whatever is not exactly as the format says is malformed.

TERM = re.compile(r"(-?[0-9]+(?:/0*[1-9][0-9]*)?)(?:\*sqrt\(([1-9][0-9]*)\))?")
STEP_SHAPES = {
    "target": {"event": str, "context": str},
    "crossing": {"event": str, "rising": str, "fixed": str, "k": int, "q": str},
}


def fields(value: Json, where: str, keys: str) -> list[Json]:
    if not isinstance(value, dict) or value.keys() != set(keys.split()):
        malformed(f"{where} must be an object with exactly the keys: {keys}")
    return [value[key] for key in keys.split()]


def integer(value: Json, where: str, least: int, most: int) -> int:
    if type(value) is not int or not least <= value <= most:
        malformed(f"{where} must be an integer from {least} to the limit of {most}")
    return value


def listed(value: Json, where: str, size: int | None = None) -> list[Json]:
    if not isinstance(value, list) or size not in (None, len(value)):
        malformed(f"{where} must be a list" if size is None else f"{where} must list {size} items")
    return value


def number(text: Json, where: str) -> Number:
    if not isinstance(text, str) or len(text) > MAX_DIGITS:
        malformed(f"{where} must be a string within the limit of {MAX_DIGITS} characters")
    terms = [TERM.fullmatch(term) for term in text.replace(" - ", " + -").split(" + ")]
    if not all(terms) or len(terms) > MAX_TERMS:
        malformed(f"{where} is not an exact number")
    return sum((exactly(Fraction(term[1]), int(term[2] or 1)) for term in terms if term), ZERO)


def rational(text: Json, where: str) -> Fraction:
    terms = number(text, where).terms
    if not terms.keys() <= {1}:
        malformed(f"{where} must be rational")
    return terms.get(1, Fraction(0))


class Step(NamedTuple):
    """A step as it is stated: its keys other than q, and its q if it is a crossing."""

    event: dict[str, Json]
    q: Fraction | None


def read_step(step: Json, place: int) -> Step:
    """A step has exactly the keys of its event, each of the right type."""
    if isinstance(step, dict):
        kinds = {key: type(value) for key, value in step.items()}
        if any(step.get("event") == name and kinds == x for name, x in STEP_SHAPES.items()):
            q = rational(step["q"], f"q of step {place}") if "q" in step else None
            return Step({key: value for key, value in step.items() if key != "q"}, q)
    shapes = "a target with its context, or a crossing with rising, fixed, an integer k, and q"
    malformed(f"a step must be {shapes}", place)


def check_format(certificate: Json) -> None:
    """It is a certificate, of a version that this kernel knows."""
    if not isinstance(certificate, dict) or certificate.get("format") != FORMAT:
        malformed("this is not a counterboost certificate")
    integer(certificate.get("version"), "for this kernel, version", 1, VERSION)


# ---- The workload


def log_bounds(low: Number, high: Number, digits: int) -> Interval | None:
    """Below log(low) and above log(high); None if `digits` is too few.

    decimal rounds ln correctly, and the slack is several times that rounding.
    """
    down, up, bits = Context(digits, ROUND_FLOOR), Context(digits, ROUND_CEILING), 4 * digits
    if low.bounds(bits)[0] <= 0:
        return None
    least = Fraction(down.ln(down.divide(low.bounds(bits)[0], 1 << bits)))
    most = Fraction(up.ln(up.divide(high.bounds(bits)[1], 1 << bits)))
    slack = (abs(least) + abs(most)) / 10 ** (digits - 2)
    return least - slack, most + slack


class Workload:
    """Answers questions on b*_i = log(S_i/(S_i - 1))/log S, for all S_i within their bounds."""

    def __init__(self, stated: Json) -> None:
        self.exact = not (isinstance(stated, dict) and "transforms_given_within" in stated)
        key = "transforms" if self.exact else "transforms_given_within"
        chances, transforms = fields(stated, "workload", f"probabilities {key}")
        self.types = integer(len(listed(chances, "probabilities")), "d", 1, MAX_TYPES)
        p = [number(chance, "a probability") for chance in listed(chances, "probabilities")]
        given = listed(transforms, key, self.types)
        self.ends = [[x, x] if self.exact else listed(x, key, 2) for x in given]
        self.low = [number(low, "a transform") for low, _ in self.ends]
        self.high = [number(high, "a transform") for _, high in self.ends]
        if not (all(x > ZERO for x in p) and (sum(p, ZERO) - ONE).is_zero()):
            malformed("probabilities must be positive and add up to 1")
        if not all(low > ONE and not high < low for low, high in zip(self.low, self.high)):
            malformed("transforms must be above 1, and bounds in order")
        self.least_mean = sum(map(Number.__mul__, p, self.low), ZERO)
        self.most_mean = sum(map(Number.__mul__, p, self.high), ZERO)
        self.boosts = cache(self._boosts)

    def _boosts(self, digits: int) -> list[Interval]:
        """Bounds on each b*_i; none if `digits` is too few."""
        mean, bounds = log_bounds(self.least_mean, self.most_mean, digits), list[Interval]()
        for low, high in zip(self.low, self.high):
            above, below = log_bounds(low, high, digits), log_bounds(low - ONE, high - ONE, digits)
            if not (mean and above and below and mean[0] > 0):
                return []
            # b*_i > 0, so a lower bound that comes out negative is sound too.
            bounds.append(((above[0] - below[1]) / mean[1], (above[1] - below[0]) / mean[0]))
        return bounds

    def _is_below(self, i: int, j: int | None, edge: Fraction) -> bool:
        """b*_i - b*_j < m/n exactly when (r_i/r_j)^n < S^m, where r = S/(S - 1)."""
        s, mean, m, n = self.low, self.least_mean, edge.numerator, edge.denominator
        top, bottom = (ONE, ONE) if j is None else (s[j] - ONE, s[j])
        left = (s[i] * top) ** n * mean ** max(-m, 0)
        return left < ((s[i] - ONE) * bottom) ** n * mean ** max(m, 0)

    def floor(self, i: int, j: int | None, scale: int = 1, offset: Fraction = Fraction(0)) -> int:
        """The floor of scale * (b*_i - b*_j) + offset; b*_None is 0."""
        if j is not None and self.ends[i] == self.ends[j]:
            return offset // 1
        for bounds in filter(None, map(self.boosts, (40, 160, 640, 1280))):
            (a, b), (c, d) = bounds[i], (0, 0) if j is None else bounds[j]
            low, high = (scale * (a - d) + offset) // 1, (scale * (b - c) + offset) // 1
            if low == high:
                return high
            edge = (high - offset) / scale
            size = max(abs(edge.numerator), edge.denominator) * len(str(self.ends))
            if self.exact and low + 1 == high and size < MAX_TIE_SIZE:
                return low if self._is_below(i, j, edge) else high
        reason = f"the boost of type {i + 1} is too near a boundary to settle"
        raise Stop(Status.UNDECIDED, reason)

    def taken_as_given(self) -> list[str]:
        if self.exact:
            return []
        given = ["as given: each transform lies in its stated enclosure"]
        if len({str(ends) for ends in self.ends}) < self.types:
            given.append("as given: types with the same enclosure have the same transform")
        return given


class Claim(NamedTuple):
    """By context: the boost, the name, and the type of the job that owns it."""

    workload: Workload
    boosts: list[Number]
    names: list[str]
    kinds: list[int]


def read_claim(stated_workload: Json, policy: Json) -> Claim:
    stated_window, stated_boosts = fields(policy, "policy", "window boosts")
    workload, window = Workload(stated_workload), integer(stated_window, "window", 0, MAX_WINDOW)
    d, length = workload.types, 2 * window + 1
    size = integer(d**length, "d^(2M+1)", 1, MAX_CONTEXTS)
    boosts = [number(boost, "a boost") for boost in listed(stated_boosts, "boosts", size)]
    strings = list(product(range(d), repeat=length))
    names = [("." if d > 9 else "").join(str(job + 1) for job in string) for string in strings]
    return Claim(workload, boosts, names, [string[window] for string in strings])


# ---- The two lemmas


def same(stated: Json, derived: list[Number], where: str) -> None:
    """Each stated number equals the one that we derived."""
    for n, (text, value) in enumerate(zip(listed(stated, where, len(derived)), derived), start=1):
        equal = (number(text, where) - value).is_zero()
        require(equal, f"entry {n} of {where} is {str(text)[:60]}; the claim gives another")


def check_digits(scale: int, boosts: list[Number], workload: Workload) -> None:
    """10^-n < 1 - max {b(s) - b(s')}, for the policy and for b*. `scale` is 10^n."""
    require(exactly(Fraction(1, scale)) < margin(boosts), "too few digits for the policy")
    for i, j in product(range(workload.types), repeat=2):
        require(workload.floor(i, j, scale) % scale < scale - 1, "too few digits for the target")


def lemma_3(stated: Json, boosts: list[Number], workload: Workload) -> list[list[Number]]:
    """The policy by context and b* by type, each rounded half up to n digits."""
    digits, stated_start, stated_target = fields(stated, "rationalise", "digits start target")
    scale, half = 10 ** integer(digits, "digits", 1, MAX_PLACES), Fraction(1, 2)
    check_digits(scale, boosts, workload)
    units = [(boost * exactly(scale) + exactly(half)).floor() for boost in boosts]
    start = [exactly(Fraction(unit, scale)) for unit in units]
    units = [workload.floor(i, None, scale, half) for i in range(workload.types)]
    target = [exactly(Fraction(unit, scale)) for unit in units]
    same(stated_start, start, "rationalise.start")
    same(stated_target, target, "rationalise.target")
    return [start, target]


def perturbed(stated: Json, boosts: list[Number], primes: list[int], divisor: int) -> list[Number]:
    """The k-th smallest boost gains the root of the k-th prime, times the margin over `divisor`."""
    stated_scale, stated_primes = fields(stated, "each side of perturb", "scale primes")
    scale = margin(boosts) * exactly(Fraction(1, divisor))
    prime_of = dict(zip(sorted(range(len(boosts)), key=boosts.__getitem__), primes))
    same([stated_scale], [scale], "a scale of perturb")
    for s, prime in enumerate(listed(stated_primes, "primes", len(boosts))):
        right = integer(prime, "a prime", 0, 10**9) == prime_of[s]
        require(right, f"context number {s + 1} takes the prime {prime_of[s]}, not {prime}")
    return [boost + scale * exactly(1, prime_of[s]) for s, boost in enumerate(boosts)]


def lemma_4(
    stated: Json, policies: list[list[Number]]
) -> tuple[list[Number], list[Number], Number]:
    """The start, the target and epsilon. Each has its own prime, so all are independent."""
    shift, stated_start, stated_target = fields(stated, "perturb", "shift start target")
    size = len(policies[0])
    every_prime = (n for n in count(2) if all(n % m for m in range(2, isqrt(n) + 1)))
    primes = list(islice(every_prime, 2 * size + 1))
    divisor = isqrt(primes[-2]) + 1
    start = perturbed(stated_start, policies[0], primes[:size], divisor)
    target = perturbed(stated_target, policies[1], primes[size:], divisor)
    target = [boost + exactly(rational(shift, "shift")) for boost in target]
    require(max(start) < min(target), "the shift leaves a target below a start")
    return start, target, exactly(1, primes[-1])


def check_ends(claim: Claim, start: list[Number], target: list[Number], n_star: Table) -> None:
    """The procedure starts at the policy's N, and is to end at N*."""
    require(table(start) == table(claim.boosts), "the lemmas changed the policy")
    optimal = [[n_star[i][j] for j in claim.kinds] for i in claim.kinds]
    require(table(target) == optimal, "the target is not N*")


# ---- The procedure

ARRIVAL = -1
"""In place of a fixed context: the event is a rising one reaching its target."""


class Event(NamedTuple):
    """b(rising) - b(fixed) reaches k. While q * epsilon < room, it passes no further event."""

    rising: int
    fixed: int
    k: int
    room: Number


def events(start: list[Number], target: list[Number]) -> Iterator[Event]:
    """Every event, in order of the lift that all rising boosts have gained when it happens.

    No two may coincide. Within its room q changes no event, so the order does not depend on it.
    """
    queue = [(b - a, s, ARRIVAL, 0) for s, (a, b) in enumerate(zip(start, target))]
    heapq.heapify(queue)
    rising, fixed = set(range(len(start))), list[Number]()
    last_crossing: Number | None = None
    while rising:
        lift, s, t, k = heapq.heappop(queue)
        if t == ARRIVAL:
            rising.remove(s)
            fixed.append(target[s])
            for r in rising:  # each will next meet s at the whole number above their gap
                k = (start[r] + lift - target[s]).floor() + 1
                heapq.heappush(queue, (target[s] - start[r] + exactly(k), r, s, k))
        else:
            heapq.heappush(queue, (lift + ONE, s, t, k + 1))
        while rising and queue[0][1] not in rising:
            heapq.heappop(queue)
        require(not rising or lift < queue[0][0], "two events coincide")
        if t == ARRIVAL:
            last_crossing = None
            yield Event(s, ARRIVAL, 0, ZERO)
            continue
        # The gaps are those inside W+ and W0, back to the last crossing, and on to the next event.
        if last_crossing is None:
            moving = [start[r] + lift for r in rising]
            inner, behind = min(margin(moving), margin(fixed)), margin(moving + fixed)
        else:
            behind = lift - last_crossing
        last_crossing = lift
        yield Event(s, t, k, min(inner, behind, queue[0][0] - lift))


def stated_step(steps: list[Step], place: int, event: Event, names: list[str]) -> Step:
    """The step at this place is the event that comes next."""
    s, t, k, _ = event
    derived: dict[str, Json] = {"event": "target", "context": names[s]}
    if t != ARRIVAL:
        derived = {"event": "crossing", "rising": names[s], "fixed": names[t], "k": k}
    if place > len(steps):
        raise Stop(Status.REFUTED, f"the proof stops short of {json.dumps(derived)}", place)
    if (step := steps[place - 1]).event != derived:
        reason = f"stated {json.dumps(step.event)[:200]}, next is {json.dumps(derived)}"
        raise Stop(Status.REFUTED, reason, place)
    return step


def check_q_fits(q: Fraction, epsilon: Number, room: Number, place: int) -> None:
    """0 < q * epsilon, and it is within both of the paper's bounds."""
    require(ZERO < epsilon * exactly(q) < room, "q is outside the paper's bounds", step=place)


def check_q_chosen(
    q: Fraction, only_q: Fraction | None, epsilon: Number, room: Number, place: int
) -> None:
    """q is the certificate's one q or, if it has none, the largest power of ten that fits."""
    if only_q is None:
        is_power = q.numerator == 1 and str(q.denominator).rstrip("0") == "1"
        chosen = is_power and room < epsilon * exactly(10 * q)
    else:
        chosen = q == only_q
    require(chosen, "q is not the one chosen for this certificate", step=place)


def check_swap(event: Event, claim: Claim, n_star: Table, place: int) -> str:
    """Single Swap: a pass is added only within N*, and removed only beyond it. Says which."""
    s, t, k, _ = event
    if k == 0:
        return "N is unchanged"
    newer, older = (s, t) if k > 0 else (t, s)
    bound = n_star[claim.kinds[newer]][claim.kinds[older]]
    require(k <= bound if k > 0 else -k > bound, "the swap goes the wrong way", step=place)
    change = f"rises to {k} <=" if k > 0 else f"falls from {-k} >"
    return f"N({claim.names[newer]}, {claim.names[older]}) {change} N* = {bound}"


# ---- The whole proof


def check(certificate: Json, explain: int | None = None) -> dict[str, Json]:
    """What the certificate proves; raises `Stop` if it does not."""
    check_format(certificate)
    keys = "format version claim rationalise perturb q steps"
    _, _, stated, rounding, perturbation, one_q, stated_steps = fields(
        certificate, "the file", keys
    )
    statement, workload, policy = fields(stated, "claim", "statement workload policy")
    claim = read_claim(workload, policy)
    steps = [read_step(step, n) for n, step in enumerate(listed(stated_steps, "steps"), start=1)]
    only_q = None if one_q is None else rational(one_q, "q")
    require(isinstance(statement, str), "the statement must be a string", Status.MALFORMED)
    require(only_q is None or only_q > 0, "q must be positive")
    require(statement == STATEMENT, f"the steps can show only that {STATEMENT}")

    types, names = range(claim.workload.types), claim.names
    n_star = [[max(claim.workload.floor(i, j), 0) for j in types] for i in types]
    rounded, by_type = lemma_3(rounding, claim.boosts, claim.workload)
    start, target, epsilon = lemma_4(perturbation, [rounded, [by_type[i] for i in claim.kinds]])
    check_ends(claim, start, target, n_star)

    place, swaps, explanation = 0, 0, None
    for place, event in enumerate(events(start, target), start=1):
        s, t, k, room = event
        q = stated_step(steps, place, event, names).q
        story = f"{names[s]} reaches its target; no floor changes"
        if q is not None:  # by its shape, a step has a q exactly when it is a crossing
            check_q_fits(q, epsilon, room, place)
            check_q_chosen(q, only_q, epsilon, room, place)
            effect = check_swap(event, claim, n_star, place)
            story = f"b({names[s]}) - b({names[t]}) rises past {k}, with q = {q}; {effect}"
            swaps += k != 0
        if place == explain:
            explanation = story
    require(place == len(steps), "the proof is over, but the steps go on", step=place + 1)

    result: dict[str, Json] = {
        "verdict": "holds",
        "verified": STATEMENT,
        "workload": workload,
        "policy": policy,
        "n_star": n_star,
        "step_count": place,
        "swaps": swaps,
        "assumed": ASSUMED + claim.workload.taken_as_given(),
    }
    if explain is not None:
        require(explanation is not None, f"--step must be from 1 to {place}", Status.MALFORMED)
        result["explanation"] = explanation
    return result


# ---- The command line


def read(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        malformed(error.strerror or "it cannot be read")


def load(data: bytes) -> Json:
    """JSON with no duplicate key, no float and no long integer."""

    def unique(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
        if len(dict(pairs)) != len(pairs):
            malformed("an object has a duplicate key")
        return dict(pairs)

    def whole(text: str) -> int:
        if not re.fullmatch(r"-?[0-9]{1,18}", text):
            malformed(f"{text[:30]} is a float or past the limit of 18 digits; use a string")
        return int(text)

    if len(data) > MAX_BYTES:
        malformed(f"the file is past the limit of {MAX_BYTES} bytes")
    try:
        value: Json = json.loads(
            data, object_pairs_hook=unique, parse_int=whole, parse_float=whole, parse_constant=whole
        )
    except RecursionError:
        malformed("it nests past the limit of 5 levels")
    except ValueError as error:
        malformed(f"it is not JSON, or is cut off: {error}")
    return value


def in_words(result: dict[str, Json]) -> str:
    if "reason" in result:
        return f"{result['verdict']}: at step {result['step']}, {result['reason']}."
    assumed = "; and ".join(map(str, listed(result["assumed"], "assumed")))
    shown = {key: json.dumps(result[key]) for key in ("workload", "policy", "n_star")}
    return (
        f"holds: {result['verified']}.\nThe workload is {shown['workload']}.\n"
        f"The policy is {shown['policy']}, and N* is {shown['n_star']}.\n"
        f"All {result['step_count']} steps were derived again, and {result['swaps']} of them moved "
        f"an entry of N towards N*.\nThis assumes {assumed}."
    ) + (f"\nIn the chosen step, {result['explanation']}." if "explanation" in result else "")


def run(path: str, explain: int | None, as_json: bool) -> int:
    try:
        status, result = Status.HOLDS, check(load(read(path)), explain)
    except Stop as stop:
        status = stop.status
        if status is Status.MALFORMED:
            where = f" (step {stop.step})" if stop.step else ""
            print(f"error: {path!a}: {stop.reason}{where}", file=sys.stderr)
            return status.value
        reason = f"{BLAME}: {stop.reason}" if status is Status.REFUTED else stop.reason
        result = {"verdict": status.name.lower(), "step": stop.step, "reason": reason}
    print(json.dumps(result) if as_json else in_words(result), flush=True)
    return status.value


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certificate")
    parser.add_argument("--step", type=int, metavar="N", help="also explain step N")
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    try:
        sys.exit(run(options.certificate, options.step, options.json))
    except (Exception, KeyboardInterrupt) as crash:  # must not pass for a verdict
        print(f"no verdict: {crash!r}", file=sys.stderr)
        sys.exit(Status.INTERRUPTED if isinstance(crash, KeyboardInterrupt) else Status.CRASHED)
