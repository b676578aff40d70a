"""The claims of a certificate for SIU, whose threshold has another matrix in each iteration.

γ is bounded over all time: by blocks up to a horizon, and by a decay bound beyond it.
`claims` sets the precision that the other functions need.
"""

from collections.abc import Collection
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from flint import arb, arb_mat

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError, spell
from siu_verify.certificates.decay import Decay, contraction_time, decay_from
from siu_verify.certificates.enclosure import ARB, Grid, Recursion, State, log10_ends, precision_for
from siu_verify.certificates.spectrum import SpectrumBounds
from siu_verify.model.arithmetic import Number
from siu_verify.settings.gains import Gains
from siu_verify.settings.problem import MAX_ITERATIONS, Problem

COARSE, PEAK_FINE = 64, 256
COUNTING_FINE = 2048
"""Puts a certified number of iterations within about 0.1% of the true one."""

_CLOSE = 1.0001
_ROOM = Fraction(1, 10**12)


class AllTime(NamedTuple):
    """What holds for all time.

    Attributes:
        states: The enclosures at the ends of the blocks, by time.
        tail: The decay bound from the last of them on.
        peak: An upper bound on γ_t.
        weighted_peak: An upper bound on (t+1)^τ0·γ_t.
        iterations: A time from which γ_t is within the tolerance; 0 if there is no tolerance.
    """

    states: dict[int, State]
    tail: Decay
    peak: Number
    weighted_peak: Number
    iterations: int


def bound_all_time(
    recursion: Recursion,
    grid: Grid,
    stops: Collection[int],
    tau0: Fraction,
    tolerance: Fraction | None,
) -> AllTime:
    """Walk past `stops`, one of them `contraction_time`, until the tail can add little."""
    limit = arb("inf") if tolerance is None else ARB.number(tolerance * (1 - _ROOM)).lower()
    exponent, state = ARB.number(tau0), recursion.start
    states, peak, weighted, iterations = {0: state}, arb(0), arb(0), 0
    while True:
        for following in recursion.walk(state, grid, stops):
            top = ceiling(state, following)
            state = states[following.t] = following
            peak = _larger(peak, top)
            weighted = _larger(weighted, top * arb(state.t) ** exponent)
            if not top <= limit:
                iterations = state.t
        tail = decay_from(recursion, state)
        beyond = tail.weighted_peak(recursion, tau0)
        settled = tail.scale <= peak * _CLOSE and beyond <= weighted * _CLOSE
        if tail.scale <= limit and (settled or state.t >= MAX_ITERATIONS):
            peak, weighted = _larger(peak, tail.scale), _larger(weighted, beyond)
            return AllTime(states, tail, peak, weighted, iterations)
        if state.t >= MAX_ITERATIONS:
            raise InputError(
                f"cannot certify: γ is not shown to fall to the tolerance within "
                f"{MAX_ITERATIONS:.0e} iterations; raise the tolerance, lower tau1, or let "
                "`design` choose the gains"
            )
        stops = [min(1 << state.t.bit_length(), MAX_ITERATIONS)]


def _larger(first: Number, second: Number) -> Number:
    """An exact upper bound on both. Python's `max` would pass over a ball that is undecided."""
    bound = first.max(second).upper()
    if not bound.is_finite():
        raise InputError("cannot certify: a bound on γ is not finite; try less extreme gains")
    return bound


def ceiling(first: State, following: State) -> Number:
    """An exact upper bound on γ from `first` up to, but not including, `following`."""
    matrix, column = following.matrix, first.high
    doublings = (following.t - first.t).bit_length() - 1
    change = (matrix * column - column).entries() if doublings else []
    # A non-negative matrix keeps a column that falls falling, and one that rises rising.
    if all(entry <= 0 for entry in change):
        return first.gamma_high
    if all(entry >= 0 for entry in change):
        return following.gamma_high
    for _ in range(doublings):
        later = matrix * column
        column = arb_mat(2, 1, [column[n, 0].max(later[n, 0]) for n in range(2)])
        matrix = matrix * matrix
    return (column[0, 0] + column[1, 0]).upper()


def count_iterations(recursion: Recursion, contracts: int, tolerance: Fraction) -> tuple[int, Grid]:
    """A time from which γ is within `tolerance`, and a grid that shows it."""
    rough = bound_all_time(recursion, Grid(COARSE), [contracts], Fraction(0), tolerance).iterations
    grid = Grid(COARSE).sharpened(rough, COUNTING_FINE)
    found = bound_all_time(recursion, grid, [contracts, rough], Fraction(0), tolerance)
    return found.iterations, grid


def claims(
    problem: Problem,
    gains: Gains,
    threshold: str,
    bounds: SpectrumBounds,
    at: int | None,
    tolerance: Fraction | None,
    tau0: Fraction,
) -> tuple[dict[str, Any], list[list[int]]]:
    """What is stated of γ, and the blocks that show it."""
    agents, (lambda2, lambda_max, _) = problem.network.agents, bounds
    with precision_for(MAX_ITERATIONS, gains):
        recursion = Recursion(threshold, agents, problem.s, lambda2, lambda_max, gains, problem.eta)
        contracts = contraction_time(recursion)
        iterations, grid = contracts, Grid(COARSE)
        if tolerance is not None:
            iterations, grid = count_iterations(recursion, contracts, tolerance)
        at = iterations if at is None else at
        grid = grid.sharpened(at, recursion.fine_for(at)).sharpened(contracts, PEAK_FINE)
        found = bound_all_time(recursion, grid, {at, contracts, iterations}, tau0, tolerance)
        highest = max(found.states.values(), key=lambda state: state.gamma_low)
        now, starts = found.states[at], sorted({contracts, found.tail.start})
        log10_R = float(rounding.log10_above(found.weighted_peak))
        stated: dict[str, Any] = {
            "at": at,
            "log10_gamma": log10_ends(now.gamma_low, now.gamma_high),
            "peak": {"at": highest.t, "log10_gamma": log10_ends(highest.gamma_low, found.peak)},
            "decay": [decay_from(recursion, found.states[t]).to_dict() for t in starts],
            "polynomial": {"tau0": spell(tau0), "log10_R": log10_R},
        }
    # A finer grid may show an earlier time; keeping the first makes the count independent of `at`.
    iterations = max(iterations, found.iterations)
    lengths = groupby(end - start for start, end in pairwise(found.states))
    stated["target"] = tolerance and {"tolerance": spell(tolerance), "iterations": iterations}
    return stated, [[length.bit_length() - 1, len(list(run))] for length, run in lengths]
