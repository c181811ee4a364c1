"""A real number is an enclosure that refines on demand, and a way to recognise a tie."""

from __future__ import annotations

import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any
from uuid import uuid4

import sympy
from flint import arb, fmpq, fmpz

from counterboost.exact.atom import Enclosure as Enclosure
from counterboost.exact.long_numbers import rational_to_sympy
from counterboost.exact.precision import working_precision
from counterboost.outcomes import Undecided, shorten

TIE_BITS = 256
"""A ball this narrow that still holds a rational makes us ask whether the two are equal."""
MAX_BITS = 1 << 24
GUARD_BITS = 32
HASHED_BITS = 80
SHORT_DENOMINATOR = 10**12
"""A number that we return is tried against every fraction with a denominator up to this."""


def precisions(limit: int, first: int = 64) -> Iterator[int]:
    bits = first
    while bits <= limit:
        yield bits
        bits *= 2


def is_clear_of_one(ball: arb) -> bool:
    """sympy rounds the argument of a logarithm first, and takes one that rounds to 1 for 1."""
    return bool(abs(ball - 1) > fmpq(1, 2**16))


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


class Real(ABC):
    """A real number whose sign and floor are proved, or else raise `Undecided`."""

    __slots__ = ()
    patience = 1 << 16
    """Bits to spend on a comparison that may be a tie that we cannot recognise."""
    recipe: tuple[object, ...] = ()
    """A function's name and its arguments. Two numbers with equal recipes are equal."""

    @abstractmethod
    def enclose(self, bits: int) -> arb:
        """A ball that holds the number. The caller has set the working precision to `bits`."""

    @abstractmethod
    def equals(self, value: fmpq) -> bool | None:
        """Whether the number is exactly this rational; None when we cannot tell."""

    def to_sympy(self) -> sympy.Expr:
        exact = self.recognised_rational()
        return self.as_atom() if exact is None else rational_to_sympy(exact)

    def as_atom(self) -> sympy.Expr:
        """An `Enclosure`, or minus one: sympy prints and simplifies a sign that it can see."""
        return -Enclosure(self.negated()) if self.leading_bits[0] < 0 else Enclosure(self)

    def recognised_rational(self) -> fmpq | None:
        """The value, if it is a short fraction and that can be proved."""
        with suppress(Undecided):
            for ball in map(self.ball, precisions(self.patience, first=128)):
                if ball.rad() < fmpq(1, 2**100):
                    centre = midpoint(ball) if abs(ball) > fmpq(1, 2**64) else fmpq(0)
                    near = Fraction(int(centre.p), int(centre.q))
                    guess = fmpq(*near.limit_denominator(SHORT_DENOMINATOR).as_integer_ratio())
                    is_near = ball.contains(guess) and self.ball(TIE_BITS).contains(guess)
                    return guess if is_near and self.equals(guess) else None
        return None

    def _as_sympy(self, form: sympy.Expr, reliable: bool = True) -> sympy.Expr:
        """`form`, which equals this number, if sympy's `evalf` gets it right; or an `Enclosure`.

        sympy gives up, without a word, on a sum whose terms cancel to over 100 digits.
        """
        with suppress(Undecided):
            if (exact := self.recognised_rational()) is not None:
                return rational_to_sympy(exact)
            if reliable and any(self.ball(bits).rel_accuracy_bits() > 16 for bits in (64, 256)):
                return form
            for ball in map(self.ball, precisions(self.patience)):
                if ball.is_finite():
                    is_zero = ball.contains(0) and self.equals(fmpq(0))
                    return sympy.S.Zero if is_zero else self.as_atom()
        return form  # there is no enclosure to put in its place

    def rational(self) -> fmpq | None:
        """The value, where it is known to be rational."""
        return None

    def closed_form(self) -> sympy.Expr | None:
        """The number behind its `Enclosure`, if there is one by which to recognise a tie."""
        return None

    @property
    def identity(self) -> str:
        """Equal for this object, its copies and its pickles, and for no other number."""
        return str(vars(self).setdefault("_identity", uuid4().hex))

    @property
    def leading_bits(self) -> tuple[int, ...]:
        """The sign and the rounded logarithm: they depend on the value, not on how it was made."""
        if (known := vars(self).get("_leading_bits")) is None:
            known = vars(self)["_leading_bits"] = self._find_leading_bits()
        return tuple(known)

    def _find_leading_bits(self) -> tuple[int, ...]:
        with suppress(Undecided):
            for bits in precisions(self.patience, first=128):
                with working_precision(bits):
                    ball = self.enclose(bits)
                    # Adding 1/3 keeps log 1 = 0, which is common, off a rounding boundary.
                    steps = (abs(ball).log() * 2**HASHED_BITS + fmpq(1, 3)).floor()
                if steps.is_finite() and (whole := steps.unique_fmpz()) is not None:
                    return 1 if ball > 0 else -1, int(whole)
        return 0, 0

    def is_plainly(self, other: Real) -> bool:
        """Whether this kind of number has a quick proof of its own that the two are equal."""
        return False

    def printed(self, latex: bool = False) -> str:
        """How its `Enclosure` prints."""
        digits, _, exponent = str(self).partition("e")
        power = rf" \cdot 10^{{{int(exponent)}}}" if exponent else ""
        return rf"{digits}\ldots{power}" if latex else f"{self}…"

    def ball(self, bits: int) -> arb:
        with working_precision(bits):
            return self.enclose(bits)

    def narrow_ball(self, accuracy: int) -> arb:
        """A ball with so many correct leading bits, for a number that is not zero."""
        balls = map(self.ball, precisions(MAX_BITS))
        return next(ball for ball in balls if ball.rel_accuracy_bits() >= accuracy)

    def approximation(self, bits: int) -> fmpq:
        """With at least so many correct bits, for a number that is not zero."""
        return midpoint(self.narrow_ball(bits + GUARD_BITS))

    def compare(self, value: fmpq | int) -> int:
        """The sign of self − value."""
        asked = differs = False
        for bits in precisions(MAX_BITS):
            with working_precision(bits):
                gap = self.enclose(bits) - fmpq(value)
            # A ball comparison is False when it does not know, so only True is used.
            if gap > 0:
                return 1
            if gap < 0:
                return -1
            if bits >= TIE_BITS and gap.is_finite() and not asked:
                tie = self.equals(fmpq(value))
                if tie:
                    return 0
                asked, differs = True, tie is not None
            if bits >= self.patience and not differs:
                break
        raise Undecided(f"cannot tell {shorten(str(self))} from {shorten(str(value))}")

    def sign(self) -> int:
        return self.compare(0)

    def near_integer(self) -> int:
        """An integer less than 1 away. Unlike the floor, it needs no tie to be settled."""
        for bits in precisions(self.patience):
            ball = self.ball(bits)
            if ball.is_finite() and ball.rad() < fmpq(1, 4):
                return int((midpoint(ball) + fmpq(1, 2)).floor())
        raise Undecided(f"cannot bound the value of {shorten(str(self))}")

    def floor(self) -> int:
        near = self.near_integer()
        return near if self.compare(near) >= 0 else near - 1

    def fractional_part(self) -> Real:
        """{x} = x − ⌊x⌋."""
        return self.shifted(-self.floor())

    def round_half_up(self, digits: int) -> fmpq:
        scale = fmpq(10) ** digits
        return self.scaled(scale).shifted(fmpq(1, 2)).floor() / scale

    def shifted(self, offset: fmpq | int) -> Real:
        return Affine(self, fmpq(1), fmpq(offset))

    def scaled(self, factor: fmpq | int) -> Real:
        """The number times a non-zero rational."""
        return Affine(self, fmpq(factor), fmpq(0))

    def negated(self) -> Real:
        return Negation(self)

    def minus(self, other: Real) -> Real | None:
        """self − other, if this kind of number can form it without going through sympy."""
        return None

    def decimal(self, digits: int = 30) -> str:
        """The number to so many significant digits, with an error below one unit of the last."""
        if self.sign() == 0:
            return "0"
        return str(self.narrow_ball(4 * digits + GUARD_BITS).str(digits, radius=False))

    def fixed(self, places: int) -> str:
        """The number rounded half up to so many decimal places."""
        units: fmpz = (self.round_half_up(places) * 10**places).p
        text = str(abs(units)).zfill(places + 1)
        return f"{'-' * (units < 0)}{text[:-places]}.{text[-places:]}"

    def __float__(self) -> float:
        """For plots and simulation; no verdict may use it."""
        return float(self.decimal(20))

    def __str__(self) -> str:
        return str(self.ball(TIE_BITS).str(15, radius=False))

    def __repr__(self) -> str:
        return self.printed()


class Valued:
    """Something else that stands for a real number, and may be given wherever one is wanted."""

    __slots__ = ()

    def as_real(self) -> Real:
        raise NotImplementedError

    def __float__(self) -> float:
        return float(self.as_real())

    def __floor__(self) -> int:
        return self.as_real().floor()

    def __ceil__(self) -> int:
        return -self.as_real().negated().floor()

    def __int__(self) -> int:
        return self.__floor__() if self.as_real().sign() >= 0 else self.__ceil__()

    __trunc__ = __int__

    def __round__(self, digits: int | None = None) -> Any:
        return round(self._sympy_(), digits)

    def _sympy_(self) -> sympy.Expr:
        return self.as_real().to_sympy()


class Arithmetic(Real):
    """A real number that also has a field's operators, and an order that is proved."""

    __slots__ = ()

    if TYPE_CHECKING:

        def __add__(self, other: Any) -> Arithmetic: ...
        def __radd__(self, other: Any) -> Arithmetic: ...
        def __sub__(self, other: Any) -> Arithmetic: ...
        def __rsub__(self, other: Any) -> Arithmetic: ...
        def __mul__(self, other: Any) -> Arithmetic: ...
        def __rmul__(self, other: Any) -> Arithmetic: ...
        def __truediv__(self, other: Any) -> Arithmetic: ...
        def __rtruediv__(self, other: Any) -> Arithmetic: ...
        def __pow__(self, exponent: int) -> Arithmetic: ...
        def __lt__(self, other: Any) -> bool: ...
        def __gt__(self, other: Any) -> bool: ...


class Affine(Real):
    """factor·base + offset, which recognises a tie whenever its base does."""

    def __init__(self, base: Real, factor: fmpq, offset: fmpq) -> None:
        self.base, self.factor, self.offset = base, factor, offset
        self.patience, self.recipe = base.patience, ("affine", base, factor, offset)

    def enclose(self, bits: int) -> arb:
        return self.base.enclose(bits) * self.factor + self.offset

    def equals(self, value: fmpq) -> bool | None:
        return self.base.equals((value - self.offset) / self.factor)

    def to_sympy(self) -> sympy.Expr:
        return self._as_sympy(self.closed_form())

    def closed_form(self) -> sympy.Expr:
        factor, offset = rational_to_sympy(self.factor), rational_to_sympy(self.offset)
        return self.base.to_sympy() * factor + offset

    def minus(self, other: Real) -> Real | None:
        if not isinstance(other, Affine) or other.factor != self.factor:
            return None
        gap = self.base.minus(other.base)
        return None if gap is None else Affine(gap, self.factor, self.offset - other.offset)


class Negation(Real):
    """−base. Unlike an `Affine` it does not go through the base's atom, which may be this one's."""

    def __init__(self, base: Real) -> None:
        self.base, self.patience, self.recipe = base, base.patience, ("negation", base)

    def enclose(self, bits: int) -> arb:
        return -self.base.enclose(bits)

    def equals(self, value: fmpq) -> bool | None:
        return self.base.equals(-value)

    def negated(self) -> Real:
        return self.base

    def closed_form(self) -> sympy.Expr | None:
        return None if (form := self.base.closed_form()) is None else -form


class Enclosed(Real):
    """A number given by a function from bits to balls, and perhaps a test for ties."""

    patience = 1 << 11

    def __init__(
        self,
        enclose: Callable[[int], arb],
        equals: Callable[[fmpq], bool | None] = lambda _: None,
        closed_form: Callable[[], sympy.Expr | None] = lambda: None,
        recipe: tuple[object, ...] = (),
    ) -> None:
        self.recipe = recipe
        self._enclose, self._equals, self._closed_form = enclose, equals, closed_form
        self._balls: dict[int, arb] = {}

    def enclose(self, bits: int) -> arb:
        if bits not in self._balls:
            self._balls[bits] = self._enclose(bits)
        return self._balls[bits]

    def equals(self, value: fmpq) -> bool | None:
        return self._equals(value)

    def closed_form(self) -> sympy.Expr | None:
        return self._closed_form()

    def __getstate__(self) -> bytes:
        """The functions are closures, which plain pickle refuses."""
        from cloudpickle import dumps

        return bytes(dumps(vars(self) | {"_balls": {}}))

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))
