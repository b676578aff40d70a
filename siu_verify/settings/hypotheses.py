"""Theorems, their hypotheses, and the two hypotheses that all of them share."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from siu_verify.graphs import ties
from siu_verify.graphs.network import Network
from siu_verify.settings.problem import Problem


class Theorem(NamedTuple):
    """What messages call a theorem, and the kinds of condition that it covers. No other is."""

    title: str
    covers: tuple[str, ...] = ()


class Hypothesis(NamedTuple):
    """One hypothesis, whether a scenario meets it, and what to change if it does not."""

    statement: str
    holds: bool
    remedy: str


def failures(hypotheses: Iterable[Hypothesis]) -> list[str]:
    """What to tell a user of each that does not hold."""
    return [f"the hypothesis '{h.statement}' fails: {h.remedy}" for h in hypotheses if not h.holds]


def most_attacked(s: Fraction, agents: int) -> int:
    """The largest number of attacked sensors that is below s·N."""
    return math.ceil(s * agents) - 1


def _sufficient_eta(theta: Sequence[Fraction]) -> float:
    """The first double from the rounded ‖θ‖ up that, read as it is printed, is at least ‖θ‖."""
    eta, square = math.hypot(*theta), sum(x * x for x in theta)
    while Fraction(repr(eta)) ** 2 < square:
        eta = math.nextafter(eta, math.inf)
    return eta


def on_problem(problem: Problem) -> list[Hypothesis]:
    """Those on the attack and on θ, decided in rational arithmetic."""
    s, eta, theta = problem.s, problem.eta, problem.theta or ()
    attacked, agents, norm = problem.attack.size, problem.network.agents, math.hypot(*theta)
    slightly = ", if only in its last digits" if norm < float(eta) * (1 + 1e-12) else ""
    return [
        Hypothesis(
            "attacked fraction < s",
            attacked < s * agents,
            f"too many sensors are attacked: {attacked} of {agents}, with s = {float(s)!r}; "
            "attack fewer or raise s",
        ),
        Hypothesis(
            "‖θ‖ <= η",
            sum(x * x for x in theta) <= eta * eta,
            f"the norm of theta, {norm!r}, is above eta = {float(eta)!r}{slightly}; "
            f"raise eta to {_sufficient_eta(theta)!r}",
        ),
    ]


def on_spectrum(
    statement: str, network: Network, end: ties.End, bound: Fraction, remedy: str
) -> Hypothesis:
    """That `bound` bounds one end of the spectrum: in floating point, except in a near tie.

    `remedy` has a {} after its word "above" or "below".
    """
    close = " or too close to" * ties.is_close(network, end, bound)
    return Hypothesis(statement, ties.bounds(network, end, bound), remedy.format(close))
