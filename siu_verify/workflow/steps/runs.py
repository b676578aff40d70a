"""The paper's four runs, and the same runs under other strategies."""

from pathlib import Path

import numpy as np

from siu_verify.basics import validation
from siu_verify.basics.display import power_of_ten
from siu_verify.results.result import Result, load_result, simulate, trajectory_rows
from siu_verify.simulation.outcome import Outcome
from siu_verify.workflow.steps import DIGITS, Settings
from siu_verify.workflow.steps.network import chosen, paper_scenario
from siu_verify.workflow.steps.tables import write_table


def _labels(result: Result) -> Settings:
    attack = result.scenario.attack
    return {"attacked": attack.size, "s": float(result.scenario.s), "set": attack.set}


def simulate_one(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    attack = {"count": settings["count"], "set": settings["kind"], "value": "negate"}
    network = chosen(settings, inputs[0])
    result = simulate(paper_scenario(settings, network, settings["s"], **attack))
    print(result)
    result.save(outputs[0])


def gather(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    results = map(load_result, inputs)
    rows = (_labels(result) | row for result in results for row in trajectory_rows(result, DIGITS))
    write_table(outputs[0], rows)


def strategies(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """The paper says that the strategy does not matter, but tries only y = −θ."""
    network, eta = chosen(settings, inputs[0]), validation.exact("eta", settings["eta"])
    far = {"offset": [1e300] + [0] * (len(settings["theta"]) - 1)}
    rows = []
    for attack in settings["attacks"]:
        for value in ("worst", far, {"noise": eta}):
            scenario = paper_scenario(
                settings, network, attack["s"], count=attack["count"], value=value
            )
            result = simulate(scenario)
            sizes = {k: power_of_ten(result.log10[k][-1], DIGITS) for k in ("max_error", "gamma")}
            kind = {"strategy": scenario.attack.kind}
            rows.append(_labels(result) | kind | sizes | {"bound_held": result.bound_held})
    write_table(outputs[0], rows)


def settling_time(result: Outcome, tolerance: float) -> int | None:
    """The first recorded time from which every recorded error is within `tolerance`, if any."""
    late = np.flatnonzero(result.log10["max_error"] > np.log10(tolerance))
    first = late[-1] + 1 if len(late) else 0
    return int(result.times[first]) if first < len(result.times) else None
