"""The search for Elimination.v's witness to a bound on the spectrum. Coq believes none of it."""

import math
from collections import defaultdict
from fractions import Fraction
from typing import Any, NamedTuple

from siu_verify.certificates import checker
from siu_verify.certificates.formal.syntax import listed, record, whole

Rows = list[dict[int, int]]
"""The Laplacian's upper triangle, in the order of elimination."""
Square = tuple[Fraction, dict[int, int]]

_BITS = (28, 36, 44, 52, 64, 80, 110, 160)


class Witness(NamedTuple):
    """An `elimination`, and about how many products of two bits it costs Coq."""

    term: str
    work: int


def updates(upper: Rows) -> int:
    """How many entries an elimination changes."""
    filled, count = [set(row) for row in upper], 0
    for k, row in enumerate(filled):
        count += len(row) * (len(row) + 1) // 2
        if later := row - {k}:
            filled[min(later)] |= later
    return count


def _form(upper: Rows, scale: Any, shift: Any) -> list[dict[int, Any]]:
    """The coefficients of scale·L − shift·I. One off the diagonal stands for two entries."""
    return [
        defaultdict(
            int, {j: scale * x - shift if j == k else 2 * scale * x for j, x in row.items()}
        )
        for k, row in enumerate(upper)
    ]


def _take_out(rows: list[dict[int, Any]], weight: Any, column: list[tuple[int, Any]]) -> None:
    for start, (i, x) in enumerate(column):
        row, factor = rows[i], 2 * weight * x
        row[i] -= weight * x * x
        for j, y in column[start + 1 :]:
            row[j] -= factor * y


def _rounded(rows: list[dict[int, int]], room: int) -> tuple[int, int]:
    """As Coq will do it: the squares of negative weight, and how far dominance is missed."""
    negatives, margins = 0, [0] * len(rows)
    for k, row in enumerate(rows):
        pivot = row[k] - room
        sign, root = -1 if pivot < 0 else 1, math.isqrt(abs(pivot)) + 1
        column = sorted((j, c // (2 * root)) for j, c in row.items() if j != k and c)
        _take_out(rows, sign, [(k, sign * root), *column])
        negatives, margins[k] = negatives + (sign < 0), margins[k] + 2 * row.pop(k)
        for j, c in row.items():
            margins[k], margins[j] = margins[k] - abs(c), margins[j] - abs(c)
    return negatives, -min(margins)


def _exact(rows: list[dict[int, Fraction]], dense: bool) -> list[Square]:
    """Squares that add up to the form. For λ2, a negative one of all agents comes first."""
    squares: list[Square] = []
    if dense:
        total = Fraction(sum(sum(row.values()) for row in rows))
        squares.append((total / len(rows) ** 2, dict.fromkeys(range(len(rows)), 1)))
        _take_out(rows, squares[0][0], list(squares[0][1].items()))
    for k, row in enumerate(rows):
        if pivot := row[k]:
            own = {j: c / pivot / (1 if j == k else 2) for j, c in sorted(row.items()) if c}
            _take_out(rows, pivot, list(own.items()))
            common = math.lcm(*(x.denominator for x in own.values()))
            squares.append((pivot / common**2, {j: int(x * common) for j, x in own.items()}))
    return squares


def _by_degrees(upper: Rows, level: Fraction) -> list[Square] | None:
    """Anderson and Morley's, if no two neighbours' degrees add up to more than the level."""
    pairs = [(i, j, row[i], upper[j][j]) for i, row in enumerate(upper) for j in row if j != i]
    if any(own + other > level for _, _, own, other in pairs):
        return None
    return [(Fraction(level.denominator, u * v), {i: v, j: u}) for i, j, u, v in pairs]


def witness(upper: Rows, order: list[int], level: Fraction, sign: int) -> Witness:
    """That λ2 is at least the level, for the sign 1; or λN at most, for −1.

    If there is none, it is one that Coq will reject.
    """

    def made(unit: int, room: int, work: int, squares: str = "[]") -> Witness:
        fields = {"unit": whole(unit), "room": whole(room), "order": "turns", "squares": squares}
        return Witness(record(**fields), work)

    (top, bottom), count = level.as_integer_ratio(), updates(upper)
    if sign < 0 and level >= len(upper):
        return made(1, 0, 0)
    for bits in _BITS:
        unit, room = max(4**bits // bottom, 1), 1 << bits + 5
        for _ in range(3):
            negatives, short = _rounded(_form(upper, sign * unit * bottom, sign * unit * top), room)
            if short <= 0 and negatives <= (sign > 0):
                return made(unit, room, count * bits**2)
            if short <= 0:
                break
            room = 2 * (room + short)
    squares = _by_degrees(upper, level) if sign < 0 else None
    complete = sum(map(len, upper)) == math.comb(len(upper) + 1, 2)
    if squares is None and (complete or len(upper) <= checker.MAX_EXACT_AGENTS):
        squares = _exact(_form(upper, Fraction(sign * bottom), sign * top), dense=sign > 0)
    if not squares:
        return made(1, 0, count)
    unit = math.lcm(*(weight.denominator for weight, _ in squares))
    terms = []
    for weight, own in squares:
        entries = listed(f"({whole(order[j])}, {whole(x)})" for j, x in own.items())
        terms.append(f"({whole(int(weight * unit))}, {entries})")
    sizes = (len(own) ** 2 * max(map(int.bit_length, own.values())) for _, own in squares)
    return made(unit, 0, sum(sizes) * unit.bit_length() // 2, listed(terms))
