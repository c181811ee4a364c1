"""Recheck a counterboost certificate: python kernel.py CERTIFICATE [--step N] [--json].

This file is all that must be trusted. It derives every value from the claim and the stated
choices, and only then compares it with the certificate. `check`, at the end, is the whole proof.
Exit status: 0 holds, 1 refuted, 2 malformed or past a limit, 3 undecided, 70 or 130 no verdict.
"""

import argparse
import heapq
import json
import re
import sys
from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import cache, cached_property
from itertools import count, islice, pairwise, product
from math import gcd, isqrt
from typing import Any

FORMAT, VERSION = "counterboost-certificate", 1
STATEMENT = "the policy's prefactor is no smaller than gamma-CounterBoost's"
ASSUMED = ["the Single Swap Theorem", "Theorem 2, and with it the step from the queue to its sum"]
MAX_BYTES, MAX_DIGITS, MAX_PLACES, MAX_TERMS, MAX_CONTEXTS = 1 << 28, 4000, 1000, 64, 4096
TERM = re.compile(r"(-?[0-9]+(?:/0*[1-9][0-9]*)?)(?:\*sqrt\(([1-9][0-9]*)\))?")
STEP_SHAPES = {
    "target": {"event": str, "context": str},
    "crossing": {"event": str, "rising": str, "fixed": str, "k": int, "q": str},
}
BLAME = "the certificate is wrong, which says nothing against the theorem"


class Stop(Exception):
    """Its arguments are the exit status, the reason, and the step: 0 before the first."""


def require(condition: bool, reason: str, status: int = 1, step: int = 0) -> None:
    if not condition:
        raise Stop(status, reason, step)


class Number:
    """The sum of coefficient * sqrt(radicand) over `terms`."""

    def __init__(self, terms: dict[int, Fraction]) -> None:
        self.terms = {radicand: c for radicand, c in terms.items() if c}

    def __add__(self, other: "Number") -> "Number":
        return Number(self.terms | {n: self.terms.get(n, 0) + c for n, c in other.terms.items()})

    def __sub__(self, other: "Number") -> "Number":
        return self + Number({n: -c for n, c in other.terms.items()})

    def __mul__(self, other: "Number") -> "Number":
        require(len(self.terms) * len(other.terms) <= MAX_TERMS**2, "too many square roots", 3)
        terms: dict[int, Fraction] = {}
        for (m, a), (n, b) in product(self.terms.items(), other.terms.items()):
            radicand = m * n // gcd(m, n) ** 2
            terms[radicand] = terms.get(radicand, 0) + a * b * gcd(m, n)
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
        return self.bounds(128)

    def is_zero(self) -> bool:
        """Square roots are independent over the rationals unless a product of two is a square."""
        classes: dict[int, Fraction] = {}
        for n, c in self.terms.items():
            m = next((m for m in classes if isqrt(m * n) ** 2 == m * n), n)
            classes[m] = classes.get(m, 0) + c * isqrt(m * n) / m
        return not any(classes.values())

    def __lt__(self, other: "Number") -> bool:
        if self.near[1] < other.near[0] or self.near[0] > other.near[1]:
            return self.near < other.near
        if (gap := self - other).is_zero():
            return False
        for low, high in (gap.bounds(128 << n) for n in range(12)):
            if high < 0 or low > 0:
                return high < 0
        raise Stop(3, "two numbers are too close to order", 0)

    def floor(self) -> int:
        above = self.near[1] >> 128
        return above - (self < exactly(above))

    def fraction(self) -> "Number":
        return self - exactly(self.floor())


def exactly(value: Fraction | int, radicand: int = 1) -> Number:
    return Number({radicand: Fraction(value)})


ZERO, ONE = exactly(0), exactly(1)


def margin(boosts: list[Number]) -> Number:
    """1 - max {b(s) - b(s')}: the least gap between distinct fractional parts, round the circle."""
    places = sorted(boost.fraction() for boost in boosts)
    return min(b - a for a, b in pairwise([*places, places[0] + ONE]) if a < b)


def table(boosts: list[Number]) -> list[list[int]]:
    """N(s, s'). A difference's floor is that of the floors, less 1 if it has to borrow."""
    places, rank = [boost.fraction() for boost in boosts], [0] * len(boosts)
    for a, b in pairwise(sorted(range(len(boosts)), key=places.__getitem__)):
        rank[b] = rank[a] + (places[a] < places[b])
    pairs = [(boost.floor(), place) for boost, place in zip(boosts, rank)]
    return [[max(m - n - (x < y), 0) for n, y in pairs] for m, x in pairs]


def fields(value: Any, where: str, keys: str) -> list[Any]:
    exact = isinstance(value, dict) and value.keys() == set(keys.split())
    require(exact, f"{where} must be an object with exactly the keys: {keys}", 2)
    return [value[key] for key in keys.split()]


def integer(value: Any, where: str, least: int, most: int) -> int:
    fits = type(value) is int and least <= value <= most
    require(fits, f"{where} must be an integer from {least} to the limit of {most}", 2)
    return int(value)


def listed(value: Any, where: str, size: int) -> list[Any]:
    require(isinstance(value, list) and len(value) == size, f"{where} must list {size} items", 2)
    return list(value)


def number(text: Any, where: str) -> Number:
    short = isinstance(text, str) and len(text) <= MAX_DIGITS
    require(short, f"{where} must be a string within the limit of {MAX_DIGITS} characters", 2)
    terms = [TERM.fullmatch(term) for term in text.replace(" - ", " + -").split(" + ")]
    require(all(terms) and len(terms) <= MAX_TERMS, f"{where} is not an exact number", 2)
    return sum((exactly(Fraction(term[1]), int(term[2] or 1)) for term in terms if term), ZERO)


def rational(text: Any, where: str) -> Fraction:
    terms = number(text, where).terms
    require(terms.keys() <= {1}, f"{where} must be rational", 2)
    return terms.get(1, Fraction(0))


class Workload:
    """Answers questions on b*_i = log(S_i/(S_i - 1))/log S, for all S_i within their bounds."""

    def __init__(self, stated: Any) -> None:
        self.exact = not (isinstance(stated, dict) and "transforms_given_within" in stated)
        key = "transforms" if self.exact else "transforms_given_within"
        chances, given = fields(stated, "workload", f"probabilities {key}")
        self.types = integer(len(chances) if isinstance(chances, list) else 0, "d", 1, 100)
        p = [number(chance, "a probability") for chance in chances]
        ends = [[x, x] if self.exact else listed(x, key, 2) for x in listed(given, key, len(p))]
        self.ends, self.boosts = ends, cache(self._boosts)
        self.low, self.high = ([number(end[n], "a transform") for end in ends] for n in (0, 1))
        valid = all(x > ZERO for x in p) and (sum(p, ZERO) - ONE).is_zero()
        require(valid, "probabilities must be positive and add up to 1", 2)
        valid = all(low > ONE and not high < low for low, high in zip(self.low, self.high))
        require(valid, "transforms must be above 1, and bounds in order", 2)
        self.means = [sum(map(Number.__mul__, p, s), ZERO) for s in (self.low, self.high)]

    def _boosts(self, digits: int) -> list[tuple[Fraction, Fraction]]:
        """Bounds on each b*_i; none if `digits` is too few. decimal rounds ln correctly."""
        down, up, bits = Context(digits, ROUND_FLOOR), Context(digits, ROUND_CEILING), 4 * digits

        def log(low: Number, high: Number) -> tuple[Fraction, Fraction] | None:
            if low.bounds(bits)[0] <= 0:
                return None
            least = down.ln(down.divide(low.bounds(bits)[0], 1 << bits))
            most = up.ln(up.divide(high.bounds(bits)[1], 1 << bits))
            slack = (abs(Fraction(least)) + abs(Fraction(most))) / 10 ** (digits - 2)
            return Fraction(least) - slack, Fraction(most) + slack

        # b*_i > 0, so a lower bound that comes out negative is sound too.
        mean, bounds = log(*self.means), list[tuple[Fraction, Fraction]]()
        for low, high in zip(self.low, self.high):
            above, below = log(low, high), log(low - ONE, high - ONE)
            if not (mean and above and below and mean[0] > 0):
                return []
            bounds.append(((above[0] - below[1]) / mean[1], (above[1] - below[0]) / mean[0]))
        return bounds

    def floor(self, i: int, j: int | None, scale: int = 1, offset: Fraction = Fraction(0)) -> int:
        """The floor of scale * (b*_i - b*_j) + offset; b*_None is 0."""
        for bounds in filter(None, map(self.boosts, (40, 160, 640, 1280))):
            (a, b), (c, d) = bounds[i], (0, 0) if j is None else bounds[j]
            low, high = (scale * (a - d) + offset) // 1, (scale * (b - c) + offset) // 1
            if j is not None and self.ends[i] == self.ends[j]:
                return offset // 1
            if low == high:
                return high
            edge, s = (high - offset) / scale, self.low
            size = max(abs(edge.numerator), edge.denominator) * len(str(self.ends))
            if self.exact and low + 1 == high and size < 300_000:
                # b*_i - b*_j < m/n exactly when (r_i/r_j)^n < S^m.
                top, bottom = (s[j] - ONE, s[j]) if j is not None else (ONE, ONE)
                m, n = edge.numerator, edge.denominator
                left = (s[i] * top) ** n * self.means[0] ** max(-m, 0)
                return high - (left < ((s[i] - ONE) * bottom) ** n * self.means[0] ** max(m, 0))
        raise Stop(3, f"the boost of type {i + 1} is too near a boundary to settle", 0)


def same(stated: Any, derived: list[Number], where: str) -> None:
    for n, (text, value) in enumerate(zip(listed(stated, where, len(derived)), derived), start=1):
        if not (number(text, where) - value).is_zero():
            raise Stop(1, f"entry {n} of {where} is {text[:60]}; the claim gives another", 0)


def lemma_3(stated: Any, boosts: list[Number], workload: Workload) -> list[list[Number]]:
    """Both policies rounded half up, once 10^-digits < 1 - max {b(s) - b(s')} for both."""
    digits, stated_start, stated_target = fields(stated, "rationalise", "digits start target")
    scale, half = 10 ** integer(digits, "digits", 1, MAX_PLACES), Fraction(1, 2)
    require(exactly(Fraction(1, scale)) < margin(boosts), "too few digits for the policy")
    for i, j in product(range(workload.types), repeat=2):
        require(workload.floor(i, j, scale) % scale < scale - 1, "too few digits for the target")
    units = [(boost * exactly(scale) + exactly(half)).floor() for boost in boosts]
    start = [exactly(Fraction(unit, scale)) for unit in units]
    units = [workload.floor(i, None, scale, half) for i in range(workload.types)]
    target = [exactly(Fraction(unit, scale)) for unit in units]
    same(stated_start, start, "rationalise.start")
    same(stated_target, target, "rationalise.target")
    return [start, target]


def lemma_4(stated: Any, policies: list[list[Number]]) -> tuple[list[Number], list[Number], Number]:
    """The start, the target and epsilon. Each has its own prime, so all are independent."""
    shift, *sides = fields(stated, "perturb", "shift start target")
    size, perturbed = len(policies[0]), []
    every_prime = (n for n in count(2) if all(n % m for m in range(2, isqrt(n) + 1)))
    primes = list(islice(every_prime, 2 * size + 1))
    for boosts, side, own in zip(policies, sides, (primes[:size], primes[size:])):
        stated_scale, stated_primes = fields(side, "each side of perturb", "scale primes")
        scale = margin(boosts) * exactly(Fraction(1, isqrt(primes[-2]) + 1))
        prime_of = dict(zip(sorted(range(size), key=boosts.__getitem__), own))
        same([stated_scale], [scale], "a scale of perturb")
        for s, prime in enumerate(listed(stated_primes, "primes", size)):
            right = integer(prime, "a prime", 0, 10**9) == prime_of[s]
            require(right, f"context number {s + 1} takes the prime {prime_of[s]}, not {prime}")
        perturbed.append([b + scale * exactly(1, prime_of[s]) for s, b in enumerate(boosts)])
    start, target = perturbed[0], [b + exactly(rational(shift, "shift")) for b in perturbed[1]]
    require(max(start) < min(target), "the shift leaves a target below a start")
    return start, target, exactly(1, primes[-1])


def events(start: list[Number], target: list[Number]) -> Iterator[tuple[int, int, int, Number]]:
    """Every event, in order of the lift that all rising boosts have gained when it happens.

    (s, -1, 0, _) is s reaching its target. (s, t, k, room) is b(s) - b(t) reaching k, t fixed.
    While q * epsilon < room it passes no further event, so the order does not depend on q.
    """
    queue = [(b - a, s, -1, 0) for s, (a, b) in enumerate(zip(start, target))]
    heapq.heapify(queue)
    rising, fixed, last = set(range(len(start))), list[Number](), None
    while rising:
        lift, s, t, k = heapq.heappop(queue)
        if t < 0:
            rising.remove(s)
            fixed, last = [*fixed, target[s]], None
            for r in rising:
                k = (start[r] + lift - target[s]).floor() + 1
                heapq.heappush(queue, (target[s] - start[r] + exactly(k), r, s, k))
        else:
            heapq.heappush(queue, (lift + ONE, s, t, k + 1))
        while rising and queue[0][1] not in rising:
            heapq.heappop(queue)
        require(not rising or lift < queue[0][0], "two events coincide")
        if t < 0:
            yield s, t, 0, ZERO
            continue
        # The gaps are those inside W+ and W0, back to the last crossing, and on to the next event.
        if last is None:
            moving = [start[r] + lift for r in rising]
            inner, behind = min(margin(moving), margin(fixed)), margin(moving + fixed)
        else:
            behind = lift - last
        last = lift
        yield s, t, k, min(inner, behind, queue[0][0] - lift)


def well_formed(step: Any, place: int) -> None:
    """A step has exactly the keys of its event, each of the right type."""
    kinds = {key: type(x) for key, x in step.items()} if isinstance(step, dict) else None
    known = (shape for event, shape in STEP_SHAPES.items() if kinds and step.get("event") == event)
    shapes = "a target with its context, or a crossing with rising, fixed, an integer k, and q"
    require(kinds in list(known), f"a step must be {shapes}", 2, place)
    if "q" in step:
        rational(step["q"], f"q of step {place}")


def check(certificate: Any, explain: int | None = None) -> dict[str, Any]:
    """What the certificate proves; raises `Stop` if it does not."""
    known = isinstance(certificate, dict) and certificate.get("format") == FORMAT
    require(known, "this is not a counterboost certificate", 2)
    integer(certificate.get("version"), "for this kernel, version", 1, VERSION)
    keys = "format version claim rationalise perturb q steps"
    _, _, claim, rounding, perturbation, fixed_q, steps = fields(certificate, "the file", keys)
    statement, stated_workload, policy = fields(claim, "claim", "statement workload policy")
    window, stated_boosts = fields(policy, "policy", "window boosts")
    workload, length = Workload(stated_workload), 2 * integer(window, "window", 0, 5) + 1
    d, size = workload.types, integer(workload.types**length, "d^(2M+1)", 1, MAX_CONTEXTS)
    boosts = [number(boost, "a boost") for boost in listed(stated_boosts, "boosts", size)]
    require(isinstance(steps, list) and isinstance(statement, str), "steps or claim is amiss", 2)
    for place, step in enumerate(steps, start=1):
        well_formed(step, place)
    only_q = None if fixed_q is None else rational(fixed_q, "q")
    require(only_q is None or only_q > 0, "q must be positive")
    require(statement == STATEMENT, f"the steps can show only that {STATEMENT}")
    strings = list(product(range(d), repeat=length))
    names = [("." if d > 9 else "").join(str(job + 1) for job in string) for string in strings]
    kind = [string[window] for string in strings]
    n_star = [[max(workload.floor(i, j), 0) for j in range(d)] for i in range(d)]

    rounded, by_type = lemma_3(rounding, boosts, workload)
    start, target, epsilon = lemma_4(perturbation, [rounded, [by_type[i] for i in kind]])
    require(table(start) == table(boosts), "the lemmas changed the policy")
    require(table(target) == [[n_star[i][j] for j in kind] for i in kind], "the target is not N*")

    done, swaps, explanation = 0, 0, None
    for done, (s, t, k, room) in enumerate(events(start, target), start=1):
        derived: dict[str, Any] = {"event": "target", "context": names[s]}
        if t >= 0:
            derived = {"event": "crossing", "rising": names[s], "fixed": names[t], "k": k}
        require(done <= len(steps), f"the proof stops short of {json.dumps(derived)}", 1, done)
        step = steps[done - 1]
        if step != (derived | {"q": step.get("q")} if t >= 0 else derived):
            raise Stop(1, f"stated {json.dumps(step)[:200]}, next is {json.dumps(derived)}", done)
        story = f"{names[s]} reaches its target; no floor changes"
        if t >= 0:
            q = rational(step["q"], f"q of step {done}")
            require(ZERO < epsilon * exactly(q) < room, "q is outside the paper's bounds", 1, done)
            power = q.numerator == 1 and str(q.denominator).rstrip("0") == "1"
            chosen = q == only_q if only_q else power and room < epsilon * exactly(10 * q)
            require(chosen, "q is not the one chosen for this certificate", 1, done)
            story = f"b({names[s]}) - b({names[t]}) rises past {k}, with q = {q}; "
            a, b, level = (s, t, k) if k > 0 else (t, s, -k)
            bound, swaps = n_star[kind[a]][kind[b]], swaps + (k != 0)
            require(k == 0 or (level <= bound) == (k > 0), "the swap goes the wrong way", 1, done)
            change = f"rises to {k} <=" if k > 0 else f"falls from {-k} >"
            story += f"N({names[a]}, {names[b]}) {change} N* = {bound}" if k else "N is unchanged"
        explanation = story if done == explain else explanation
    require(done == len(steps), "the proof is over, but the steps go on", 1, done + 1)
    require(explain is None or explanation is not None, f"--step must be from 1 to {done}", 2)
    given = [] if workload.exact else ["as given: each transform lies in its stated enclosure"]
    if not workload.exact and len({str(end) for end in workload.ends}) < d:
        given.append("as given: types with the same enclosure have the same transform")
    result = {"verdict": "holds", "verified": STATEMENT, "workload": stated_workload}
    result |= {"policy": policy, "n_star": n_star, "step_count": done, "swaps": swaps}
    return result | {"assumed": ASSUMED + given} | ({"explanation": explanation} if explain else {})


def read(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Stop(2, error.strerror, 0) from None


def load(data: bytes) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "an object has a duplicate key", 2)
        return dict(pairs)

    def whole(text: str) -> int:
        exact = re.fullmatch(r"-?[0-9]{1,18}", text) is not None
        require(exact, f"{text[:30]} is a float or past the limit of 18 digits; use a string", 2)
        return int(text)

    require(len(data) <= MAX_BYTES, f"the file is past the limit of {MAX_BYTES} bytes", 2)
    hooks: Any = dict.fromkeys(("parse_float", "parse_int", "parse_constant"), whole)
    try:
        return json.loads(data, object_pairs_hook=unique, **hooks)
    except RecursionError:
        raise Stop(2, "it nests past the limit of 5 levels", 0) from None
    except ValueError as error:
        raise Stop(2, f"it is not JSON, or is cut off: {error}", 0) from None


def run(path: str, explain: int | None, as_json: bool) -> int:
    try:
        status, result = 0, check(load(read(path)), explain)
    except Stop as stop:
        status, reason, step = stop.args
        if status == 2:
            print(f"error: {path!a}: {reason}" + f" (step {step})" * (step > 0), file=sys.stderr)
            return 2
        result = {"verdict": ("undecided", "refuted")[status == 1], "step": step, "reason": reason}
        result["reason"] = f"{BLAME}: {reason}" if status == 1 else reason
    lines = (f"{key}: {x if isinstance(x, str) else json.dumps(x)}" for key, x in result.items())
    print(json.dumps(result) if as_json else "\n".join(lines), flush=True)
    return int(status)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certificate")
    parser.add_argument("--step", type=int, metavar="N", help="also explain step N")
    parser.add_argument("--json", action="store_true")
    try:
        sys.exit(run(*vars(parser.parse_args()).values()))
    except (Exception, KeyboardInterrupt) as crash:  # must not pass for a verdict
        print(f"no verdict: {crash!r}", file=sys.stderr)
        sys.exit(130 if isinstance(crash, KeyboardInterrupt) else 70)
