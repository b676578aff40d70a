"""Certified iterations against s, for the paper's settings and ours, set against simulations."""

import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import shortest_path

from siu_verify.basics import validation
from siu_verify.certificates.certificate import Certificate
from siu_verify.graphs.network import Network
from siu_verify.results.certify import certify
from siu_verify.results.design import design
from siu_verify.results.result import simulate
from siu_verify.scenarios.scenario import Scenario
from siu_verify.settings.hypotheses import most_attacked
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.certificates import checked
from siu_verify.workflow.steps.network import chosen, paper_scenario
from siu_verify.workflow.steps.runs import settling_time
from siu_verify.workflow.steps.tables import write_table

_GAINS = ("a", "b", "tau1", "tau2")


def fewest_exchanges(network: Network, liars: int) -> int:
    """The hops within which every agent has 2·liars + 1 sensors, its own among them.

    An agent that has heard from fewer cannot tell θ from −θ, if half of those report each.
    """
    hops = (
        shortest_path(network.adjacency, unweighted=True, indices=n) for n in range(network.agents)
    )
    return int(max(np.partition(row, 2 * liars)[2 * liars] for row in hops))


def _variants(
    paper: Scenario, tolerance: Fraction, every: bool
) -> Iterator[tuple[str, Scenario, Certificate]]:
    """The curves of the figure; with `every`, also each cause of a speed-up by itself."""
    fast = paper.replace(estimator="accelerated")
    a, s = paper.needed("gains").a, paper.s
    given = {"paper": paper} if a * (1 - 2 * s) <= 1 else {}
    designs = {"designed": design(paper, tolerance)}
    if every:
        if a * (1 - s) <= 1:
            given["sharp"] = paper.replace(threshold="sharp")
        designs["tuned"] = design(paper, tolerance, "paper")
        designs["plain"] = design(fast.replace(epoch={"consensus": "plain"}), tolerance)
    for name in ("accelerated", "tree"):
        designs[name] = design(paper, tolerance, estimator=name)
    for name, scenario in given.items():
        yield name, scenario, certify(scenario, 0, tolerance=tolerance)
    for name, found in designs.items():
        yield name, found.scenario, found.certificate


def _observed(scenario: Scenario, certified: int, tolerance: float) -> Settings:
    result = simulate(scenario.replace(iterations=certified))
    observed = settling_time(result, tolerance)
    if observed is None or result.bound_held is False:
        sys.exit(f"the simulation contradicts the certified count:\n{result}")
    ratio = certified / observed if observed else None
    return {"observed": observed, "ratio": ratio, "busiest": result.scalars_on_busiest_link}


def _choices(claims: Settings) -> Settings:
    epoch = claims.get("epoch", {})
    gains = claims["gains"] or dict.fromkeys(_GAINS)
    gains |= {"a": float(Fraction(epoch["gain"]))} if epoch else {}
    sizes = {"rounds": epoch.get("rounds"), "summary": claims.get("tree", {}).get("summary")}
    return {"threshold": claims["threshold"], **gains, **sizes}


def certify_and_confirm(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """The attack is `worst`, on as many sensors as s allows."""
    network, tolerance = chosen(settings, inputs[0]), validation.exact("eps", settings["tolerance"])
    used = {validation.exact("s", attack["s"]) for attack in settings["attacks"]}
    rows = []
    for s in sorted(used | {validation.exact("s", s) for s in settings["design"]["s"]}):
        most = most_attacked(s, network.agents)
        paper = paper_scenario(settings, network, s, count=most, value="worst")
        floor = fewest_exchanges(network, most) if tolerance < paper.eta else 0
        for name, scenario, certificate in _variants(paper, tolerance, s in used):
            certified = checked(certificate).iterations or 0
            short = certified <= settings["design"]["longest_simulation"]
            observed = _observed(scenario, certified, float(tolerance)) if short else {}
            rows.append(
                {"s": float(s), "in_runs": s in used, "settings": name}
                | _choices(certificate.summary())
                | {"tolerance": float(tolerance), "attacked": most, "floor": floor}
                | {"certified": certified, "conditional": certificate.conditional}
                | dict.fromkeys(("observed", "ratio", "busiest"))
                | observed
            )
    write_table(outputs[0], rows)
