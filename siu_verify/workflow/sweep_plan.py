"""Turn a sweep file into one scenario file for each run, and a plan that lists them."""

import hashlib
import itertools
import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from siu_verify.files.documents import read_document
from siu_verify.files.output import require_writable, write_json
from siu_verify.files.scenarios import scenario_from_dict, scenario_to_dict, write_scenario
from siu_verify.model import checks
from siu_verify.model.generators import MAX_SEED
from siu_verify.model.scenario import Scenario
from siu_verify.simulation.limits import require_runnable

VERSION = 1
MAX_RUNS = 100_000
OUTPUTS = ("plan.json", "sweep.csv", "sweep.pdf", "sweep.png")


def _with(content: Any, path: list[str], value: Any) -> Any:
    """A copy of `content` with `value` at a path of keys."""
    if not path:
        return value
    inside = content if isinstance(content, Mapping) else {}
    return {**inside, path[0]: _with(inside.get(path[0]), path[1:], value)}


def _label(value: Any) -> str:
    """A value as it would be written in the sweep file."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_label(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_label, value))}]"
    return json.dumps(value) if value is None or isinstance(value, bool) else str(value)


def _values(field: str, given: Any) -> list[Any]:
    values = checks.items(field, given, "a list of values")
    if not values or len(set(map(_label, values))) < len(values):
        raise checks.reject(field, values, "one value or more, each of them once")
    return values


def _runs(
    sweep: dict[str, Any], base: Any, folder: Path, largest_component: bool
) -> Iterator[tuple[dict[str, str], Scenario]]:
    """Each run's varied values, and its scenario. The seed changes fastest."""
    vary = sweep.get("vary") or {}
    if not isinstance(vary, Mapping):
        raise checks.reject("vary", vary, "a mapping such as {attack.count: [0, 5]}")
    if "seed" in vary:
        raise checks.InputError("vary: found seed; list the seeds under `seeds`")
    grid = {field: _values(f"vary.{field}", given) for field, given in vary.items()}
    seeds = []
    if sweep.get("seeds") is not None:
        seeds = [checks.whole("seeds", x, 0, MAX_SEED) for x in _values("seeds", sweep["seeds"])]
    count = math.prod(map(len, grid.values())) * max(1, len(seeds))
    if count > MAX_RUNS:
        raise checks.InputError(f"the sweep has {count:,} runs; the limit is {MAX_RUNS:,}")
    for values in itertools.product(*grid.values()):
        content, point = base, dict(zip(grid, values, strict=True))
        # `attack` is set before `attack.count`, in whichever order they are listed.
        for field in sorted(point, key=len):
            content = _with(content, field.split("."), point[field])
        labels = {field: _label(value) for field, value in point.items()}
        with checks.within(f"with {_label(point)}" if point else "scenario"):
            scenario = scenario_from_dict(content, folder, largest_component=largest_component)
            require_runnable(scenario)
        for seed in seeds or [scenario.seed]:
            yield labels | {"seed": str(seed)}, scenario.replace(seed=seed)


def _name(scenario: Scenario) -> str:
    """A digest of all that decides a run, so that a run keeps its name when the grid grows."""
    content = json.dumps(scenario_to_dict(scenario, None), sort_keys=True)
    return hashlib.sha256(content.encode()).hexdigest()[:16]


def write_plan(path: Path, folder: Path, largest_component: bool = False) -> list[str]:
    """Check every run of a sweep file, then write the plan. Returns the networks' notes."""
    document = read_document(path)
    with checks.within(path):
        sweep = checks.keys("sweep", document, ("scenario",), ("vary", "seeds", "version"))
        checks.require_version(sweep.get("version", 1), VERSION)
        base, inputs = sweep["scenario"], [path]
        if isinstance(base, str):
            inputs.append(path.parent / base)
            base = read_document(inputs[-1])
        if not isinstance(base, Mapping):
            raise checks.reject("scenario", base, "a scenario, or the name of its file")
        grid = _runs(sweep, base, inputs[-1].parent, largest_component)
        runs = [(_name(run), labels, run) for labels, run in grid]
    inputs += {Path(source) for *_, run in runs for source in run.sources}
    for output in OUTPUTS:
        require_writable(folder / output, inputs)
    for name, _, scenario in runs:
        # The file changes only if its network's file has moved, and only then does its job rerun.
        write_scenario(scenario, folder / "scenarios" / f"{name}.json")
    listed = [{"run": name, "values": labels} for name, labels, _ in runs]
    write_json(folder / "plan.json", {"version": VERSION, "runs": listed})
    return list(dict.fromkeys(note for *_, run in runs for note in run.network.notes))
