"""What an estimator tells the simulator of its threshold γ, which bounds its errors."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MAX_RUN = 10**12
"""The most iterations in a simulation."""
ROUNDING = 2.0**-48
"""A ratio within (t + N)·ROUNDING of 1 at iteration t is too close to call."""

Floats = NDArray[np.float64]
Rule = Callable[[Floats], tuple[Floats, Floats, tuple[Floats, ...]]]
"""From times to their α, their β and the matrices M, which take (γ₁, γ₂) one step on."""


class Bound(NamedTuple):
    """A threshold that starts at (0, η).

    Attributes:
        forcing: What each step adds to (γ₁, γ₂).
        margin: How much wider than γ the saturation is.
        drift: What γ₂ gains in each iteration within a step.
        residue: The part of the previous γ that rounding may leave in any error.
        excused: For each invariant, the one time at which the theorem lets it break, or −1.
        falls: False if γ is known not to fall.
        own: The engine writes γ into each stretch as it goes. There are then no γ₁ and γ₂, and an
            error that equals γ but for rounding has held.
    """

    rule: Rule
    forcing: tuple[float, float] = (0.0, 0.0)
    margin: float = 0.0
    drift: float = 0.0
    residue: float = 0.0
    excused: tuple[int, int, int] = (-1, -1, -1)
    falls: bool = True
    own: bool = False


def constant(*values: float) -> Rule:
    """The rule whose α, β and entries of M never change."""
    column = np.array(values, float)[:, None]

    def rule(times: Floats) -> tuple[Floats, Floats, tuple[Floats, ...]]:
        alpha, beta, *matrix = np.repeat(column, len(times), axis=1)
        return alpha, beta, tuple(matrix)

    return rule
