"""Rigorous bounds on λ2 and λN. Floating point proposes them, and exact arithmetic proves them."""

import math
from fractions import Fraction
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from flint import fmpz_mat
from scipy import linalg

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError
from siu_verify.certificates import checker
from siu_verify.certificates.enclosure import Interval
from siu_verify.graphs import ties
from siu_verify.graphs.elimination import MAX_BALL_WORK, Order, count_below, minimum_degree_order
from siu_verify.graphs.network import Network

MAX_DENSE_AGENTS = 2000
EDGE = Fraction(1, 10**30)
"""Nearer than this to 0, s, 1 − 2s and 1 − τ1 would be lost at the working precision."""

DIGITS = 10
_SCALE_BITS = 56


class SpectrumBounds(NamedTuple):
    """Intervals for λ2 and λN. Without an `order` they are assumed, not proved."""

    lambda2: Interval
    lambda_max: Interval
    order: Order | None


_known: WeakKeyDictionary[Network, SpectrumBounds] = WeakKeyDictionary()


def bound_spectrum(network: Network) -> SpectrumBounds:
    """Bounds for a connected network, which also contain `network.spectrum` up to its rounding.

    >>> from siu_verify.graphs.generators import generate_network
    >>> [float(end) for end in bound_spectrum(generate_network("complete", 5)).lambda2]
    [4.999999985, 5.0]
    """
    if network not in _known:
        (low2, high2), (low, high), order = _proved(network) or _assumed(network)
        high = min(high, Fraction(ties.simple_bounds(network)[1]))
        _known[network] = SpectrumBounds((low2, min(high2, high)), (low, high), order)
    return _known[network]


def bounds_that_allow(network: Network, b: Fraction) -> SpectrumBounds:
    """The bounds, narrowed if need be to show b <= 1/λN; an `InputError` if that is not shown."""
    bounds = bound_spectrum(network)
    if narrowed := _with_ceiling(network, bounds, 1 / b):
        return narrowed
    low, high = bounds.lambda_max
    relation = "above" if b * low > 1 else "above or too close to"
    raise InputError(
        f"b <= 1/λN fails: b is {float(b)!r}, {relation} 1/lambda_max; "
        f"lower b to at most {float(rounding.down(1 / high, 6))!r}"
    )


def bounds_inside(network: Network, spectrum: Interval) -> SpectrumBounds:
    """The bounds, narrowed if need be to lie inside the agents' own; else an `InputError`."""
    bounds, (floor, ceiling) = bound_spectrum(network), spectrum
    narrowed = _with_ceiling(network, bounds, ceiling)
    if narrowed and floor <= narrowed.lambda2[0]:
        return narrowed
    if narrowed and floor <= narrowed.lambda2[1] and _shown(network, bounds, "lambda2", floor):
        return narrowed._replace(lambda2=(floor, narrowed.lambda2[1]))
    low, high = rounding.down(bounds.lambda2[0], 6), rounding.up(bounds.lambda_max[1], 6)
    raise InputError(
        f"{'ℓ <= λ2' if narrowed else 'λN <= u'} is false or not shown: epoch.spectrum is "
        f"[{float(floor)!r}, {float(ceiling)!r}]; make it hold [{float(low)!r}, {float(high)!r}]"
    )


def _with_ceiling(
    network: Network, bounds: SpectrumBounds, ceiling: Fraction
) -> SpectrumBounds | None:
    low, high = bounds.lambda_max
    if high <= ceiling:
        return bounds
    if low <= ceiling and _shown(network, bounds, "lambda_max", ceiling):
        second = bounds.lambda2[0], min(bounds.lambda2[1], ceiling)
        return SpectrumBounds(second, (low, ceiling), bounds.order)
    return None


def _shown(network: Network, bounds: SpectrumBounds, end: ties.End, bound: Fraction) -> bool:
    return bounds.order is not None and ties.shown(network, end, bound)


def _around(value: float, margin: float) -> Interval:
    """Short decimals, so that the last bits of a float seldom show in a certificate."""
    centre = Fraction(f"{value:.{DIGITS - 1}e}")
    radius = 3 * centre / 10**9 + rounding.up(margin, 1) * (margin > 1e-9 * value)
    return rounding.down(centre - radius, DIGITS), rounding.up(centre + radius, DIGITS)


def _assumed(network: Network) -> SpectrumBounds:
    if network.agents <= checker.ALWAYS_PROVED_AGENTS:
        raise InputError("network: its floating-point λ2 and λN could not be proved")
    second, largest = (_around(value, 1e-7 * value) for value in network.spectrum)
    return SpectrumBounds(second, largest, None)


def _proved(network: Network) -> SpectrumBounds | None:
    agents = network.agents
    if agents > checker.MAX_AGENTS or len(network.links) > checker.MAX_LINKS:
        return None
    order = minimum_degree_order(
        network, checker.MAX_WORK if agents <= MAX_DENSE_AGENTS else MAX_BALL_WORK
    )
    if order is None:
        return None
    dense = agents <= MAX_DENSE_AGENTS and order.work > min(agents**2, MAX_BALL_WORK)
    enclosures = _dense_enclosures(network) if dense else None

    def holds(index: int, interval: Interval) -> bool:
        low, high = interval
        if enclosures:
            return low < enclosures[index][0] and enclosures[index][1] < high
        below, not_above = (count_below(network, order, end) for end in interval)
        return below is not None and not_above is not None and below <= index < not_above

    # The checker needs room between an eigenvalue and its bound, so neither is tight.
    for margin in (1e-15, 1e-11, 1e-8):
        second, largest = (_around(x, margin * network.spectrum[1]) for x in network.spectrum)
        if second[0] > 0 and holds(1, second) and holds(agents - 1, largest):
            return SpectrumBounds(second, largest, order)
    return None


def _dense_enclosures(network: Network) -> list[Interval] | None:
    """An interval for each eigenvalue, in order, from an untrusted decomposition L ≈ Q·D·Qᵀ.

    By Weyl, each eigenvalue of L is within ‖L − Q·D·Qᵀ‖ of that of Q·D·Qᵀ. By Ostrowski, that is
    the entry of D times a factor within ‖Q·Qᵀ − I‖ of 1. Repeated eigenvalues need no care.
    """
    laplacian, one = network.laplacian.toarray(), 1 << _SCALE_BITS
    values, vectors = linalg.eigh(laplacian, driver="evd")
    d = np.array([round(value * one) for value in values.tolist()], dtype=object)
    q = np.rint(vectors * one).astype(np.int64).astype(object)
    transposed = fmpz_mat(q.T.tolist())

    def distance(left: np.ndarray, target: np.ndarray, unit: int) -> Fraction:
        """A bound on ‖left·Qᵀ/unit − target‖, by the Frobenius norm."""
        error = fmpz_mat(left.tolist()) * transposed - fmpz_mat(target.astype(int).tolist()) * unit
        return Fraction(math.isqrt(int(sum(x * x for x in error.entries()))) + 1, unit)

    skew = distance(q, np.eye(network.agents), one**2)
    residual = distance(q * d, laplacian, one**3)
    if skew >= 1:
        return None
    centres = sorted(Fraction(value, one) for value in d)
    return [(x - abs(x) * skew - residual, x + abs(x) * skew + residual) for x in centres]
