"""Numbers and short tables as text."""

import math
from collections.abc import Iterable, Mapping


def power_of_ten(log10: float, digits: int = 4) -> str:
    """10^log10 in decimal, also where a double would overflow or underflow.

    >>> power_of_ten(2), power_of_ten(-5000.5), power_of_ten(-math.inf)
    ('100', '3.162e-5001', '0')
    """
    if abs(log10) < 300 or not math.isfinite(log10):
        return f"{10**log10:.{digits}g}"
    whole = math.floor(log10)
    mantissa, carry = f"{10 ** (log10 - whole):.{digits - 1}e}".split("e")
    return f"{mantissa}e{whole + int(carry):+d}"


def rounded_power(log10: float, side: int, digits: int = 5) -> str:
    """10^log10, rounded down (side −1) or up (side 1) for display.

    >>> rounded_power(0.5, -1), rounded_power(0.5, 1), rounded_power(-400.5, 1)
    ('3.1622', '3.1623', '3.1623e-401')
    >>> rounded_power(2.5e15, 1)
    '10^(2.5e+15)'
    """
    if abs(log10) >= 10**6:
        return f"10^({log10:.12g})"
    exponent = math.floor(log10)
    mantissa = side * math.ceil(side * 10 ** (log10 - exponent + digits - 1)) / 10 ** (digits - 1)
    if abs(exponent) < 300:
        return f"{mantissa * 10.0**exponent:.{digits}g}"
    return f"{mantissa:g}e{exponent:+d}"


def log10_of(text: str) -> float:
    """The reverse of `power_of_ten`.

    >>> log10_of("1e-5000"), log10_of("0")
    (-5000.0, -inf)
    """
    mantissa, _, exponent = text.partition("e")
    return math.log10(float(mantissa)) + int(exponent or 0) if float(mantissa) else -math.inf


def listed(words: Iterable[str], last: str = "and") -> str:
    """Words in a sentence.

    >>> listed("abc"), listed("ab", "or"), listed("a")
    ('a, b and c', 'a or b', 'a')
    """
    *others, final = words
    return f"{', '.join(others)} {last} {final}" if others else final


def table(rows: Mapping[str, object]) -> str:
    """Labels and values in two aligned columns."""
    width = max(map(len, rows))
    return "\n".join(f"{label:{width}}  {value}" for label, value in rows.items())


NOTE = "note: "


def with_notes(text: str, notes: Iterable[str]) -> str:
    """`text`, and under it a line for each note. The command line sends those to standard error."""
    return "\n".join([text, *(NOTE + note for note in notes)])
