"""The accelerated estimator under noise, drift and lost links: certified bounds beside runs."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from siu_verify.basics import rounding, validation
from siu_verify.estimators.accelerated import Accelerated
from siu_verify.results.design import design
from siu_verify.results.result import simulate, trajectory_rows
from siu_verify.scenarios.scenario import Scenario
from siu_verify.workflow.steps import DIGITS, Settings
from siu_verify.workflow.steps.certificates import checked
from siu_verify.workflow.steps.network import chosen, paper_scenario
from siu_verify.workflow.steps.tables import write_table

ABOVE_FLOOR = Fraction("1.05")
"""Where the workflow's tolerance is out of reach, a design aims this far above the best floor."""


def _rows(scenario: Scenario, tolerance: Fraction, longest: int) -> Iterator[Settings]:
    floor, _ = Accelerated(scenario, scenario.epoch, scenario.risk, None).best_floor()
    aim = max(tolerance, rounding.up(ABOVE_FLOOR * floor, 2))
    found = design(scenario, aim)
    length = 2 * max(found.iterations, found.scenario.period)
    if scenario.link_loss:
        found = design(scenario, aim, horizon=length)
    claims = checked(found.certificate).summary()
    labels = {"tolerance": float(aim), "certified": found.iterations, "floor": claims["floor"]}
    labels |= {"rounds": found.scenario.period, "risk": (claims["probabilistic"] or {}).get("risk")}
    labels |= {"horizon": length}
    for value in ("worst", "negate"):
        attack = {"count": scenario.attack.size, "value": value}
        result = simulate(found.scenario.replace(attack=attack, iterations=min(length, longest)))
        for row in trajectory_rows(result, DIGITS):
            drawn = {key: row[key] for key in ("t", "gamma", "max_error")}
            yield labels | {"attack": value, "bound_held": result.bound_held} | drawn


def under_each(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """The first of the paper's attacks, under one condition at a time."""
    attack, sizes = settings["attacks"][0], settings["conditions"]
    base = paper_scenario(settings, chosen(settings, inputs[0]), attack["s"], count=attack["count"])
    keys = {"noise": {"bound": sizes["noise"]}, "drift": {"step": sizes["drift"]}}
    tolerance = validation.exact("tolerance", settings["tolerance"])
    longest, rows = settings["design"]["longest_simulation"], []
    for name, size in sizes.items():
        scenario = base.replace(estimator="accelerated", **{name: keys.get(name, size)})
        rows += [
            {"condition": name, "size": size} | row for row in _rows(scenario, tolerance, longest)
        ]
    write_table(outputs[0], rows)
