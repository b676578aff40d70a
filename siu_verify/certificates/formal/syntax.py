"""Numbers in Coq's syntax. Only these functions put anything from a certificate into a Coq file."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from textwrap import fill
from typing import NamedTuple

from siu_verify.certificates.checker import Malformed, require

DIGITS = 8
_PIECE = 400
"""Coq's parser recurses on a list, so a long one is given in pieces."""


def whole(number: object) -> str:
    """An integer.

    >>> whole(7), whole(-7)
    ('7', '(-7)')
    """
    require(type(number) is int, "expected a whole number", Malformed)
    return f"({number})" if str(number).startswith("-") else str(number)


def rational(number: Fraction | int) -> str:
    """A fraction, as a decimal if that is short.

    >>> rational(Fraction("0.201")), rational(Fraction(1, 3)), rational(Fraction(1, 10**9))
    ('0.201%Q', '(1 # 3)', '1e-9%Q')
    """
    top, bottom = Fraction(number).as_integer_ratio()
    short = Context(20).divide(top, bottom)
    return f"{short:g}%Q" if top >= 0 and short == number else f"({whole(top)} # {whole(bottom)})"


def listed(items: Iterable[str]) -> str:
    """A list of terms."""
    terms = list(items)
    pieces = [f"[{'; '.join(terms[n : n + _PIECE])}]" for n in range(0, len(terms), _PIECE)]
    return fill(
        f"({' ++ '.join(pieces)})" if pieces[1:] else "".join(pieces) or "[]",
        110,
        subsequent_indent="  ",
        break_on_hyphens=False,
        break_long_words=False,
    )


def record(**fields: str) -> str:
    """A record of terms."""
    return "{| " + "; ".join(f"{name} := {term}" for name, term in fields.items()) + " |}"


def bit_length(number: Fraction | int) -> int:
    """About how many bits the larger of a positive number and its inverse has before the point."""
    return abs(number.numerator.bit_length() - number.denominator.bit_length()) + 1


class Promise(NamedTuple):
    """From iteration `first` to `last`, or for ever, every error is at most level·10^exponent."""

    first: int
    last: int | None
    level: Fraction
    exponent: int = 0

    @classmethod
    def of_logarithm(cls, first: int, last: int | None, log10: Fraction) -> "Promise":
        """With 10^log10, rounded up.

        >>> print(Promise.of_logarithm(3, 3, Fraction("-400.5")))
        at iteration 3, every error is at most 3.1622777e-401
        """
        exact, exponent = Context(40), math.floor(log10)
        level = exact.power(10, exact.divide(*(log10 - exponent).as_integer_ratio()))
        rounded = Fraction(Context(DIGITS, ROUND_CEILING).plus(level))
        near = abs(exponent) < 5
        return cls(first, last, rounded * Fraction(10) ** (exponent * near), exponent * (not near))

    @property
    def bound(self) -> str:
        """The number, exactly."""
        short = Context(20).divide(*self.level.as_integer_ratio())
        level = f"{short:g}" if short == self.level else str(self.level)
        return f"{level}e{self.exponent}" if self.exponent else level

    @property
    def term(self) -> str:
        last = "None" if self.last is None else f"Some {whole(self.last)}"
        level, exponent = rational(self.level), whole(self.exponent)
        return record(first=whole(self.first), last=last, level=level, exponent=exponent)

    def __str__(self) -> str:
        when = f"from iteration {self.first:,} " + (
            "on" if self.last is None else f"to {self.last:,}"
        )
        when = f"at iteration {self.first:,}" if self.first == self.last else when
        return f"{when}, every error is at most {self.bound}"
