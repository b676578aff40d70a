"""Numbers as the report prints them. Typst sets 1.5e-07 as a power of ten."""

from collections.abc import Callable, Iterable
from typing import Any

from siu_verify.basics import validation
from siu_verify.basics.display import log10_of, power_of_ten


def given(value: Any) -> str:
    """A setting, to twelve digits.

    >>> given(0.201), given("1/3"), given(-60)
    ('0.201', '0.333333333333', '−60')
    """
    number = validation.exact("setting", value)
    return "−" * (number < 0) + f"{abs(float(number)):.12g}"


def size(text: Any, digits: int = 3) -> str:
    """A measured size, of any magnitude.

    >>> size("1.23456e-580"), size(32.46), size(2770)
    ('1.23e-580', '32.5', '2,770')
    """
    shown = power_of_ten(log10_of(str(text)), digits)
    return count(float(shown)) if digits <= log10_of(shown) < 6 else shown


def count(value: Any) -> str:
    """A whole number, in full unless it is very long.

    >>> count("1234567"), count(10**40)
    ('1,234,567', '1e+40')
    """
    return f"{int(value):,}" if int(value) < 10**15 else f"{int(value):.4g}"


def span(values: Iterable[float], shown: Callable[[float], str] = size) -> str:
    """The least and the greatest.

    >>> span([3, 1.5, 2]), span([2, 2.0001])
    ('1.5 to 3', '2')
    """
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(map(shown, (ordered[0], ordered[-1]))))
