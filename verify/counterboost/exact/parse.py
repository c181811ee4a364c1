"""Read a number written with + - * /, integer powers, brackets and sqrt. Nothing is evaluated
by Python or sympy, and the work is bounded before it is done."""

import re

from flint import fmpq, fmpz

from counterboost.exact.surd import Rounded, Surd, power
from counterboost.outcomes import BadInput, shorten

MAX_DIGITS = 10_000
MAX_EXPONENT = 10_000
MAX_NESTING = 32
MAX_TERMS = 64
MAX_WORK = 150_000
"""Products and sums of single terms that one reader may do; long numbers count for more."""

_MAX_BITS = (10**MAX_DIGITS).bit_length()
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|\*\*|[a-z_]+|\S")
_DECIMAL = re.compile(r"[+-]?[0-9]*(\.[0-9]*(e[+-]?[0-9]+)?|e[+-]?[0-9]+)")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "×": "*", "·": "*", "⁄": "/"})


class NumberReader:
    """Reads numbers out of one budget of work, so that a whole file is read or refused quickly.

    >>> NumberReader().read("(1 + sqrt(2))^2 - 0.1")
    Surd(29/10 + 2*sqrt(2))
    """

    def __init__(self) -> None:
        self._work = 0
        self._tokens: list[str] = []

    def read(self, text: str) -> Surd:
        tokens = _TOKEN.findall(text.translate(_TYPOGRAPHY).lower())
        self._tokens = ["", *reversed(tokens)]
        try:
            value = self._sum(0)
            self._expect("")
        except (BadInput, ZeroDivisionError) as error:
            raise BadInput(f"cannot read '{shorten(text)}': {error}") from None
        if _DECIMAL.fullmatch("".join(tokens)) and (exact := value.rational()) != 0:
            mantissa, _, exponent = tokens[-1].partition("e")
            last_place = int(exponent or 0) - len(mantissa.partition(".")[2])
            return Rounded(exact, fmpq(10) ** last_place / 2)
        return value

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in wanted else None

    def _expect(self, wanted: str) -> None:
        if self._take(wanted) is None:
            raise self._unexpected(f"'{wanted}'" if wanted else "an operator or the end")

    def _unexpected(self, wanted: str) -> BadInput:
        found = self._tokens[-1]
        if found == ",":
            return BadInput("a comma is not part of a number; write decimals with a point")
        return BadInput(f"expected {wanted}, found {repr(shorten(found)) if found else 'the end'}")

    def _sum(self, depth: int) -> Surd:
        value = self._product(depth)
        while operator := self._take("+", "-"):
            term = self._product(depth)
            self._spend(len(value.terms) + len(term.terms), value, term)
            value = _within_limits(value + term if operator == "+" else value - term)
        return value

    def _product(self, depth: int) -> Surd:
        value = self._signed(depth)
        while operator := self._take("*", "/"):
            factor = self._signed(depth)
            value = self._times(value, factor if operator == "*" else self._inverse(factor))
        return value

    def _signed(self, depth: int) -> Surd:
        if depth > MAX_NESTING:
            raise BadInput(f"it nests deeper than the limit of {MAX_NESTING}")
        if sign := self._take("+", "-"):
            return self._signed(depth + 1).scaled(-1 if sign == "-" else 1)
        base = self._atom(depth)
        return self._power(base, self._signed(depth + 1)) if self._take("^", "**") else base

    def _atom(self, depth: int) -> Surd:
        if self._take("sqrt"):
            square = self._bracket(depth).rational()
            if square is None:
                raise BadInput("sqrt takes a rational number")
            self._spend(10, Surd(square))
            return _within_limits(Surd.sqrt(square))
        if self._tokens[-1] == "(":
            return self._bracket(depth)
        if not re.match(r"\.?[0-9]", self._tokens[-1]):
            raise self._unexpected("a number, '(' or sqrt")
        value = _within_limits(Surd(_decimal(self._tokens.pop())))
        self._spend(1, value)
        return value

    def _bracket(self, depth: int) -> Surd:
        self._expect("(")
        value = self._sum(depth + 1)
        self._expect(")")
        return value

    def _power(self, base: Surd, exponent: Surd) -> Surd:
        count = exponent.rational()
        if count is None or count.q != 1:
            raise BadInput("a power must be an integer; use sqrt for a root")
        if abs(count) > MAX_EXPONENT:
            raise BadInput(f"an exponent is past the limit of {MAX_EXPONENT:,}")
        return power(base, int(count.p), Surd(1), self._times, self._inverse)

    def _times(self, left: Surd, right: Surd) -> Surd:
        self._spend(len(left.terms) * len(right.terms), left, right)
        return _within_limits(left * right)

    def _inverse(self, value: Surd) -> Surd:
        return value.inverse(self._times)

    def _spend(self, operations: int, *operands: Surd) -> None:
        self._work += operations * (1 + max(x.bit_length() for x in operands) // 512)
        if self._work > MAX_WORK:
            raise BadInput(f"the numbers take more than the limit of {MAX_WORK:,} operations")


def _decimal(token: str) -> fmpq:
    mantissa, _, exponent = token.partition("e")
    whole, _, fraction = mantissa.partition(".")
    if len(whole + fraction) > MAX_DIGITS:
        raise BadInput(f"it has more than the limit of {MAX_DIGITS:,} digits")
    if len(exponent) > 12 or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise BadInput(f"an exponent is past the limit of {MAX_EXPONENT:,}")
    return fmpz(whole + fraction) * fmpq(10) ** (int(exponent or 0) - len(fraction))


def _within_limits(value: Surd) -> Surd:
    if value.bit_length() > _MAX_BITS:
        raise BadInput(f"it has more than the limit of {MAX_DIGITS:,} digits")
    if len(value.terms) > MAX_TERMS:
        raise BadInput(f"it has more than the limit of {MAX_TERMS} square roots")
    return value
