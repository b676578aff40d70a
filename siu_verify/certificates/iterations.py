"""The claims of a certificate for SIU, whose threshold has another matrix in each iteration."""

from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

from siu_verify.basics import rounding
from siu_verify.basics.validation import spell
from siu_verify.certificates.all_time import COARSE, AllTime, bound_all_time, count_iterations
from siu_verify.certificates.decay import contraction_time, decay_from
from siu_verify.certificates.enclosure import Grid, Recursion, precision_for
from siu_verify.certificates.spectrum import SpectrumBounds
from siu_verify.settings.gains import Gains
from siu_verify.settings.problem import MAX_ITERATIONS, Problem

_PEAK_FINE = 256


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
        grid = grid.sharpened(at, recursion.fine_for(at)).sharpened(contracts, _PEAK_FINE)
        found = bound_all_time(recursion, grid, {at, contracts, iterations}, tau0, tolerance)
        stated = _stated(recursion, found, at, contracts, tau0)
    # A finer grid may show an earlier time; keeping the first makes the count independent of `at`.
    iterations = max(iterations, found.iterations)
    lengths = groupby(end - start for start, end in pairwise(found.states))
    stated["target"] = tolerance and {"tolerance": spell(tolerance), "iterations": iterations}
    return stated, [[length.bit_length() - 1, len(list(run))] for length, run in lengths]


def _stated(
    recursion: Recursion, found: AllTime, at: int, contracts: int, tau0: Fraction
) -> dict[str, Any]:
    highest = max(found.states.values(), key=lambda state: state.gamma_low)
    peak = highest.log10_gamma[0], rounding.log10_above(found.peak)
    decays = [decay_from(recursion, found.states[t]) for t in sorted({contracts, found.tail.start})]
    return {
        "at": at,
        "log10_gamma": [float(end) for end in found.states[at].log10_gamma],
        "peak": {"at": highest.t, "log10_gamma": [float(end) for end in peak]},
        "decay": [
            {
                "from": decay.start,
                "rho": spell(decay.rho),
                "rate": spell(decay.rate),
                "log10_scale": float(rounding.log10_above(decay.scale)),
            }
            for decay in decays
        ],
        "polynomial": {
            "tau0": spell(tau0),
            "log10_R": float(rounding.log10_above(found.weighted_peak)),
        },
    }
