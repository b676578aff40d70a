"""Directed rounding to short decimals, which survive a trip through JSON unchanged."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import Any

DIGITS = 12


def down(value: Fraction | float, digits: int = DIGITS) -> Fraction:
    """The largest decimal of so many significant digits that is at most `value`.

    >>> float(down(Fraction(2, 3), 3)), float(up(Fraction(2, 3), 3))
    (0.666, 0.667)
    """
    return Fraction(Context(digits, ROUND_FLOOR).divide(*value.as_integer_ratio()))


def up(value: Fraction | float, digits: int = DIGITS) -> Fraction:
    """The smallest decimal of so many significant digits that is at least `value`."""
    return Fraction(Context(digits, ROUND_CEILING).divide(*value.as_integer_ratio()))


def ends(ball: Any) -> tuple[Fraction, Fraction]:
    """The ends of a finite Arb ball."""
    binary = ball.lower().man_exp(), ball.upper().man_exp()
    low, high = (int(mantissa) * Fraction(2) ** int(exponent) for mantissa, exponent in binary)
    return low, high


def log10_below(ball: Any) -> Fraction:
    """A decimal below log10 of a positive ball, with room for another program's rounding."""
    return down(ends(ball.lower().log_base(10))[0] - Fraction(1, 10**DIGITS))


def log10_above(ball: Any) -> Fraction:
    """A decimal above log10 of a positive ball, with room for another program's rounding."""
    return up(ends(ball.upper().log_base(10))[1] + Fraction(1, 10**DIGITS))
