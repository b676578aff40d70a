"""One iteration of SIU, (6) and (7), as the paper writes it.

Estimates `x` and measurements `y` have one row for each agent. They are float arrays, or object
arrays of any other number type; the Laplacian is then a dense array of integers.
"""

import numpy as np

from siu_verify.model.arithmetic import FLOAT, Arithmetic, Number


def norm(vector: Number, arithmetic: Arithmetic = FLOAT) -> Number:
    """The ℓ2 norm of all the entries of an array."""
    return arithmetic.sqrt((vector * vector).sum())


def saturation_gains(x: Number, y: Number, gamma: Number, arithmetic: Arithmetic = FLOAT) -> Number:
    """K_n(t) of (7), for every agent."""
    distances = [norm(innovation, arithmetic) for innovation in y - x]
    return np.array([1 if d <= gamma else gamma / d for d in distances], dtype=x.dtype)


def update(
    x: Number, y: Number, laplacian: Number, alpha: Number, beta: Number, gains: Number
) -> Number:
    """x(t+1) by (6), given the gains K_n(t)."""
    return x - (laplacian @ x) * beta + gains[:, None] * (y - x) * alpha


def disagreement_and_bias(
    x: Number, theta: Number, arithmetic: Arithmetic = FLOAT
) -> tuple[Number, Number]:
    """V_t and W_t of Step 2: the distance of all estimates from their average, and of it from θ."""
    average = x.sum(axis=0) / len(x)
    return norm(x - average, arithmetic), norm(average - theta, arithmetic)
