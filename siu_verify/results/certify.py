"""Certify a scenario's error bound for all time."""

from dataclasses import replace
from fractions import Fraction

from siu_verify.basics import validation
from siu_verify.certificates.certificate import Certificate
from siu_verify.estimators.algorithm import Certified, require_none
from siu_verify.model.arithmetic import Number
from siu_verify.scenarios.guarantee import beyond_theorem, require_theta
from siu_verify.scenarios.scenario import Scenario, require_scenario
from siu_verify.settings.problem import MAX_ITERATIONS


def certify(
    scenario: Scenario, at: Number = None, *, tolerance: Number = None, tau0: Number = None
) -> Certificate:
    """Bound every agent's error for all time, under every attack that the scenario's s allows.

    SIU's γ is that of (10) with the network's true eigenvalues. What is stated of it holds for all
    values of λ2 and λN inside the certificate's bounds. The accelerated estimator's γ needs only
    the bounds that its agents use, and allows for bounded noise and drift. With `link_loss` it
    bounds the errors only up to the scenario's `horizon`, and except with its `risk`. The attacker
    must then not foresee which links fail.

    Args:
        scenario: It needs gains, or an epoch. Its θ and attack are only checked against η and s.
        at: The time at which to enclose γ. By default the scenario's `iterations`; without
            those, the time at which γ reaches `tolerance`, or else starts to contract.
        tolerance: Also certify a time from which the error is at most this.
        tau0: The exponent in error <= B/(t+1)^τ0. By default τ1 − τ2, which implies the same
            bound for each exponent in Theorem 1; for the accelerated estimator, 1.

    Returns:
        The `Certificate`, which prints as a table, and which `check` verifies again.

    Raises:
        InputError: A hypothesis fails, or γ does not contract within 1e60 iterations.

    >>> import networkx as nx
    >>> gains = {"a": 0.05, "b": 0.2, "tau1": 0.15, "tau2": 0.001}
    >>> certificate = certify(Scenario(nx.complete_graph(5), eta=1, s=0.25, gains=gains), at=5000)
    >>> [round(end, 2) for end in certificate.log10_gamma]
    [-14.93, -14.93]
    """
    require_scenario(scenario)
    require_theta(scenario)
    algorithm, obstacles = scenario.algorithm, beyond_theorem(scenario)
    if isinstance(algorithm, Certified):
        scenario.require("certify")
        obstacles += algorithm.obstacles()
    require_none(obstacles)
    assert isinstance(algorithm, Certified)
    certificate = algorithm.certify(
        scenario.iterations if at is None else validation.whole("at", at, 0, MAX_ITERATIONS),
        None if tolerance is None else checked_tolerance(tolerance),
        None if tau0 is None else validation.between("tau0", tau0, "0", "100"),
    )
    return replace(certificate, notes=scenario.notes)


def checked_tolerance(tolerance: Number) -> Fraction:
    """A user's tolerance, as an exact number."""
    return validation.between("tolerance", tolerance, "1e-300", "1e300")
