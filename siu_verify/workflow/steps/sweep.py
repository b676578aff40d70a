"""The jobs of a sweep: a batch of runs, and the table of all of them."""

import json
import os
import traceback
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from siu_verify.basics import validation
from siu_verify.basics.display import power_of_ten
from siu_verify.basics.records import dotted
from siu_verify.files.failures import Failure, explain
from siu_verify.files.output import write_csv
from siu_verify.results.result import Result, load_result, simulate
from siu_verify.scenarios.files import scenario_from_dict, write_scenario
from siu_verify.scenarios.own_code import with_own_code
from siu_verify.scenarios.scenario import Scenario
from siu_verify.workflow.safety.state import FORCED, read_state, write_state
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.sweeps.batches import read_batch
from siu_verify.workflow.sweeps.run_names import code_digest, network_text, run_names


def saved_result(path: Path, code: str) -> Result | None:
    """The result in that file, if this very code made it."""
    with suppress(validation.InputError):
        if (saved := load_result(path)).versions.get("sweep") == code:
            return saved
    return None


def _result(scenario: Scenario, path: Path, code: str) -> Result:
    """A saved result is used again, so that a killed job loses one run at most."""
    if FORCED not in os.environ and (saved := saved_result(path, code)):
        return saved
    path.unlink(missing_ok=True)  # Should this run fail, an earlier result must not stand for it.
    result = simulate(scenario)
    print(f"{path}\n{result}", flush=True)
    result = replace(result, versions=result.versions | {"sweep": code})
    result.save(path)
    return result


def row_of(name: str, result: Result) -> Settings:
    """Sizes are text, so that 1e-5000 keeps its value. The rest of the summary follows them."""
    sizes = ("max_error", "median_error", "gamma")
    row: Settings = {size: power_of_ten(result.log10[size][-1], 10) for size in sizes}
    row |= {"guaranteed": result.guaranteed, "bound_held": result.bound_held, "run": name}
    for key, value in dotted(result.summary()).items():
        row.setdefault(key, "; ".join(map(str, value)) if isinstance(value, list) else value)
    return row


def simulate_batch(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """A run that fails is noted, and the others go on."""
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
            try:
                result = _result(scenario, Path("runs", path.name), settings["code"])
                rows.append(row_of(name, result))
            except Exception as error:
                traceback.print_exc()
                rows.append({"run": name, "failure": explain(error)})
    write_state(outputs[0], rows=rows)


def gather(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    plan, *batches = inputs
    rows = [row for path in batches for row in read_state(path)["rows"]]
    write_rows(outputs[0], json.loads(plan.read_bytes())["runs"], rows)


def write_rows(path: Path, runs: list[Settings], rows: list[Settings]) -> None:
    """Estimators differ in what they report, so a column may be empty in some rows."""
    measured: dict[str, Settings] = {}
    for row in map(dict, rows):
        error = Failure(*row.pop("failure")).message if "failure" in row else None
        measured[row["run"]] = row | {"failed": error is not None, "error": error}
    ordered = sorted((measured[run["run"]] for run in runs), key=lambda row: row["failed"])
    empty = dict.fromkeys([*runs[0]["values"], "max_error", *(k for row in ordered for k in row)])
    write_csv(path, (empty | measured[run["run"]] | run["values"] for run in runs))
