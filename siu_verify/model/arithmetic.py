"""The number types in which the model's formulas run.

Each formula is written once against `Arithmetic`, so what sympy proves is what floats run.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

Number = Any
"""A float or NumPy array, an mpmath number, an Arb ball or a sympy expression."""


class Arithmetic(NamedTuple):
    """The operations that Python's operators do not supply."""

    number: Callable[[Fraction | int], Number]
    sqrt: Callable[[Number], Number]
    maximum: Callable[[Number, Number], Number]


FLOAT = Arithmetic(float, np.sqrt, np.maximum)


def with_mpmath() -> Arithmetic:
    """mpmath numbers, at the precision in force when each is made."""
    import mpmath

    return Arithmetic(lambda x: mpmath.mpf(x.numerator) / x.denominator, mpmath.sqrt, max)


def with_arb() -> Arithmetic:
    """Arb balls, at the precision in force when each is made."""
    from flint import arb, fmpq

    return Arithmetic(
        lambda x: arb(fmpq(x.numerator, x.denominator)),
        lambda x: arb(x).sqrt(),
        lambda x, y: arb(x).max(y),
    )


def with_sympy() -> Arithmetic:
    """Exact sympy expressions."""
    import sympy

    return Arithmetic(lambda x: sympy.Rational(x.numerator, x.denominator), sympy.sqrt, sympy.Max)
