"""The jobs of a sweep: one run, and the table of all of them."""

import json
from pathlib import Path

from siu_verify.files.output import write_csv
from siu_verify.files.scenarios import read_scenario
from siu_verify.model.display import power_of_ten
from siu_verify.results.result import load_result, simulate
from siu_verify.workflow.steps import Settings


def simulate_one(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    result = simulate(read_scenario(inputs[0]))
    print(result)
    result.save(outputs[0])


def _measured(path: Path) -> Settings:
    result = load_result(path)
    sizes = ("max_error", "median_error", "gamma")
    final = {name: power_of_ten(result.log10[name][-1], 10) for name in sizes}
    return final | {"guaranteed": result.guaranteed, "bound_held": result.bound_held}


def gather(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """The runs are found through the plan: their names could overflow a command line."""
    folder, runs = inputs[0].parent / "runs", json.loads(inputs[0].read_bytes())["runs"]
    rows = (r["values"] | _measured(folder / f"{r['run']}.json") | {"run": r["run"]} for r in runs)
    write_csv(outputs[0], rows)
