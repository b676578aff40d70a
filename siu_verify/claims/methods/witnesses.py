"""Sample points at which a proof's hypotheses must be met, and what it cites must be true.

This guards what the proofs take on trust. It is a sample, so it can only lower a verdict.
"""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import Any
from zlib import crc32

import numpy as np
import sympy
from numpy.typing import NDArray

from siu_verify.claims.methods.scenes import scenes

POINTS = 60_000
TOLERANCE = 1e-9
"""A relation fails at a point if it is off by more than this part of its sides' size."""

_USUAL = {"s": (0.05, 0.8), "n": (1, 100), "beta": (0.005, 1), "p": (0.02, 1), "delta2": (0.02, 1)}
_FROM_SCENES = {"r": 0, "lambda2": 0, "lambda_max": 0, "f": 0, "others": 2}
_FROM_SCENES |= dict.fromkeys(("V", "W", "pull", "own", "error"), 1)
"""Symbols that are tied to each other, with the power of a length that each is."""


def evaluate(expression: Any, values: Mapping[str, Any]) -> Any:
    """A scalar expression in floats, or in arrays of them, given its symbols' values by name."""
    names, function = _numerical(expression)
    with np.errstate(all="ignore"):
        return function(*(values[name] for name in names))


@cache
def _numerical(expression: Any) -> tuple[list[str], Callable[..., Any]]:
    symbols = list(expression.free_symbols)
    return [symbol.name for symbol in symbols], sympy.lambdify(symbols, expression, "numpy")


@lru_cache(maxsize=256)
def meeting(hypotheses: tuple[Any, ...]) -> NDArray[np.intp]:
    """The points at which all of these relations hold."""
    if not hypotheses:
        return np.arange(POINTS)
    points = meeting(hypotheses[:-1])
    return points[_excess(hypotheses[-1], points) <= 1e-14]


def counterexample(relation: Any, hypotheses: tuple[Any, ...]) -> str | None:
    """A point that meets the hypotheses and breaks the relation, in words, if there is one."""
    points = meeting(hypotheses)
    for point in points[_excess(relation, points) > TOLERANCE][:1]:
        symbols = sorted(relation.free_symbols, key=str)
        return ", ".join(f"{symbol} = {_column(symbol)[point]:.4g}" for symbol in symbols)
    return None


def _excess(relation: Any, points: NDArray[np.intp]) -> Any:
    """By what part of their size the sides are out of order; NaN where one overflows."""
    values = {symbol.name: _column(symbol)[points] for symbol in relation.free_symbols}
    low, high = evaluate(relation.lts, values), evaluate(relation.gts, values)
    with np.errstate(all="ignore"):
        return (low - high) / (np.abs(low) + np.abs(high) + 1e-300)


@cache
def _column(symbol: Any) -> NDArray[np.float64]:
    """A symbol's value at each point: mostly moderate, and one time in ten of any size."""
    if symbol.name in _FROM_SCENES:
        return _tied_columns()[symbol.name]
    draw = np.random.default_rng(crc32(symbol.name.encode()))
    low, high = np.log(_USUAL.get(symbol.name, (0.05, 20)))
    usual = np.exp(draw.uniform(low, high, POINTS))
    values = np.where(draw.random(POINTS) < 0.1, 10 ** draw.uniform(-9, 9, POINTS), usual)
    return values if symbol.is_nonnegative else values * draw.choice([-1, 1], POINTS)


@cache
def _tied_columns() -> dict[str, NDArray[np.float64]]:
    """Each point takes a scene at a random scale. One in ten has a star of up to 1e12 agents."""
    draw = np.random.default_rng(0)
    chosen, scale = draw.integers(len(scenes()), size=POINTS), 10 ** draw.uniform(-2, 1, POINTS)
    columns = {
        name: np.array([scene[name] for scene in scenes()])[chosen] * scale**power
        for name, power in _FROM_SCENES.items()
    }
    star, agents = draw.random(POINTS) < 0.1, np.round(10 ** draw.uniform(2.5, 12, POINTS))
    for name, value in (("r", np.sqrt(agents)), ("lambda2", 1), ("lambda_max", agents)):
        columns[name] = np.where(star, value, columns[name])
    return columns
