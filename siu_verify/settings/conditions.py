"""What the world does to every estimator alike: such as noisy sensors and a moving parameter."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from siu_verify.basics import validation
from siu_verify.basics.records import Check, Section, checked, one_of

BOUNDED_NOISE, GAUSSIAN_NOISE = "bounded noise", "Gaussian noise"
DRIFT = "drift"


class Condition(NamedTuple):
    """A condition at work: its `kind`, which is what theorems list, and its size in words."""

    kind: str
    size: str


def condition(check: Check, at_work: Callable[[Any], Condition | None]) -> Any:
    """A field of `Problem` that is a condition. `at_work` gives None for a size of 0."""
    return checked(check, None, at_work=at_work)


def _size(field: str, value: object) -> Fraction:
    if validation.exact(field, value) == 0:
        return Fraction(0)
    return validation.between(field, value, "1e-100", "1e100")


def probability(low: str) -> Check:
    """A number from `low` to just below 1."""

    def check(field: str, value: object) -> Fraction:
        if not Fraction(low) <= validation.exact(field, value) <= Fraction("0.999999"):
            raise validation.reject(field, value, f"a probability from {low} to 0.999999")
        return validation.exact(field, value)

    return check


class Noise(Section, key="noise"):
    """What is added to each honest measurement, afresh at each iteration. Give one argument.

    Args:
        bound: ν: the noise is uniform in the ball of this radius.
        sigma: The noise is Gaussian, with this deviation in each coordinate.
    """

    bound: Fraction | None = checked(_size, None)
    sigma: Fraction | None = checked(_size, None)

    def __post_init__(self) -> None:
        if (self.bound is None) == (self.sigma is None):
            raise validation.InputError("noise: expected either {bound: ν} or {sigma: σ}")
        super().__post_init__()

    def typical(self, dimension: int) -> Fraction:
        """ν. For Gaussian noise σ·(⌈√d⌉ + 2), within which it is at least 86% of the time."""
        return self.bound or (self.sigma or Fraction(0)) * (math.isqrt(dimension - 1) + 3)

    def at_work(self) -> Condition | None:
        if self.sigma:
            return Condition(GAUSSIAN_NOISE, f"Gaussian, sigma = {float(self.sigma):g}")
        within = f"uniform within {float(self.bound or 0):g}"
        return Condition(BOUNDED_NOISE, within) if self.bound else None


class Drift(Section, key="drift"):
    """How θ moves.

    Args:
        step: δ, the distance in each iteration.
        path: "line", along one random direction, or "walk", along a new one in each iteration.
    """

    step: Fraction = checked(_size)
    path: str = checked(one_of("line", "walk"), "line")

    def at_work(self) -> Condition | None:
        size = f"{float(self.step):g} in each iteration, on a {self.path}"
        return Condition(DRIFT, size) if self.step else None
