"""Certified iterations against s, for the paper's settings and ours, set against simulations."""

from pathlib import Path

from siu_verify.certificates.producer import certified_iterations
from siu_verify.model import checks
from siu_verify.model.hypotheses import most_attacked
from siu_verify.model.scenario import Scenario
from siu_verify.results.result import simulate
from siu_verify.tuning.design import design
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.network import chosen, paper_scenario
from siu_verify.workflow.steps.runs import settling_time
from siu_verify.workflow.steps.tables import write_table


def _observed(scenario: Scenario, certified: int, tolerance: float) -> int:
    result = simulate(scenario.replace(iterations=certified))
    observed = settling_time(result, tolerance)
    if observed is None or result.bound_held is False:
        raise RuntimeError(f"the simulation contradicts the certified count:\n{result}")
    return observed


def certify_and_confirm(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """The attack is `worst`, on as many sensors as s allows."""
    network, tolerance = chosen(settings, inputs[0]), checks.exact("eps", settings["tolerance"])
    used = {checks.exact("s", attack["s"]) for attack in settings["attacks"]}
    rows = []
    for s in sorted(used | {checks.exact("s", s) for s in settings["design"]["s"]}):
        most = most_attacked(s, network.agents)
        paper = paper_scenario(settings, network, s, count=most, value="worst")
        ours = design(paper, tolerance)
        for name, scenario, certified in (
            ("paper", paper, certified_iterations(paper, tolerance)),
            ("designed", ours.scenario, ours.iterations),
        ):
            short = certified <= settings["design"]["longest_simulation"]
            observed = _observed(scenario, certified, float(tolerance)) if short else None
            rows.append(
                {"s": float(s), "in_runs": s in used, "settings": name}
                | {"threshold": scenario.threshold, **scenario.needed("gains").to_dict()}
                | {"tolerance": float(tolerance), "attacked": most}
                | {"certified": certified, "observed": observed}
                | {"ratio": certified / observed if observed else None}
            )
    write_table(outputs[0], rows)
