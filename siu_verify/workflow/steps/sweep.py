"""The jobs of a sweep: a batch of runs, and the table of all of them."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any

from siu_verify.basics import validation
from siu_verify.basics.display import power_of_ten
from siu_verify.files.output import write_csv
from siu_verify.results.result import Result, load_result, simulate
from siu_verify.scenarios.files import scenario_from_dict, write_scenario
from siu_verify.scenarios.own_code import with_own_code
from siu_verify.scenarios.scenario import Scenario
from siu_verify.workflow.safety.state import FORCED, read_state, write_state
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.sweeps.batches import read_batch
from siu_verify.workflow.sweeps.run_names import code_digest, network_text, run_names


def _result(scenario: Scenario, path: Path, code: str) -> Result:
    """The saved result if this very code made it, so that a killed job loses one run at most."""
    if FORCED not in os.environ:
        with suppress(validation.InputError):
            if (saved := load_result(path)).versions.get("sweep") == code:
                return saved
    result = simulate(scenario)
    print(f"{path}\n{result}", flush=True)
    result = replace(result, versions=result.versions | {"sweep": code})
    result.save(path)
    return result


def _flattened(summary: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in summary.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, "; ".join(map(str, value)) if isinstance(value, list) else value


def _row(name: str, result: Result) -> Settings:
    """Sizes are text, so that 1e-5000 keeps its value. The rest of the summary follows them."""
    sizes = ("max_error", "median_error", "gamma")
    row: Settings = {size: power_of_ten(result.log10[size][-1], 10) for size in sizes}
    row |= {"guaranteed": result.guaranteed, "bound_held": result.bound_held, "run": name}
    return row | {key: value for key, value in _flattened(result.summary()) if key not in row}


def simulate_batch(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    code = sha256(json.dumps([settings["code"], settings["versions"]]).encode()).hexdigest()[:16]
    folder, rows = Path("scenarios"), []
    folder.mkdir(exist_ok=True)
    for content, seeds in read_batch(inputs[0]):
        point = scenario_from_dict(content, folder)
        if settings["own_code"]:
            point = with_own_code(point, Path(settings["own_code"]))
        names = run_names(content | code_digest(point), network_text(point.network), seeds.values())
        if names != list(seeds):
            files = ", ".join(map(str, point.sources)) or "the network or the estimator"
            raise validation.InputError(f"{files}: changed while the sweep ran; start it again")
        for name, seed in seeds.items():
            scenario, path = point.replace(seed=seed), folder / f"{name}.json"
            write_scenario(scenario, path)
            with validation.within(path):
                rows.append(_row(name, _result(scenario, Path("runs", path.name), code)))
    write_state(outputs[0], rows=rows)


def gather(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """Estimators differ in what they report, so a column may be empty in some rows."""
    plan, *batches = inputs
    runs = json.loads(plan.read_bytes())["runs"]
    measured = {row["run"]: row for path in batches for row in read_state(path)["rows"]}
    empty = dict.fromkeys(key for run in runs for key in (*run["values"], *measured[run["run"]]))
    write_csv(outputs[0], (empty | measured[run["run"]] | run["values"] for run in runs))
