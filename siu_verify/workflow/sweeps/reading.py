"""Check every run of a sweep file, and list them for the workflow."""

import itertools
import json
import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from siu_verify.basics import validation
from siu_verify.files.documents import read_document
from siu_verify.files.network_entry import network_to_entry
from siu_verify.files.output import expanded, require_writable, write_json
from siu_verify.files.progress import progress_bar
from siu_verify.graphs.generators import MAX_SEED
from siu_verify.results.result import require_runnable
from siu_verify.scenarios.files import scenario_from_dict, scenario_to_dict
from siu_verify.scenarios.own_code import with_own_code
from siu_verify.scenarios.scenario import Scenario
from siu_verify.settings.gains import Gains
from siu_verify.workflow.sweeps.batches import Point, write_batches
from siu_verify.workflow.sweeps.run_names import code_digest, network_text, run_names

VERSION = 1
MAX_RUNS = 100_000
OUTPUTS = ("plan.json", "sweep.csv", "sweep.pdf", "sweep.png")

Changes = dict[str, Any]
"""New values, by the dotted names of their fields."""
Grid = dict[str, dict[str, Changes]]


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
    values = validation.items(field, given, "a list of values")
    if not values or len(set(map(_label, values))) < len(values):
        raise validation.reject(field, values, "one value or more, each of them once")
    return values


def _choices(key: str, given: Any) -> dict[str, Changes]:
    """What each of a varied field's labels sets. A `case` sets several fields at once."""
    if key != "case":
        return {_label(x): {key: x} for x in _values(f"vary.{key}", given)}
    cases = given.values() if isinstance(given, Mapping) else ()
    if not cases or not all(isinstance(case, Mapping) and "seed" not in case for case in cases):
        allowed = "names with the fields that each sets, such as {quick: {estimator: flooding}}"
        raise validation.reject("vary.case", given, f"{allowed}, but not seed")
    return {name: dict(case) for name, case in given.items()}


def _grid(sweep: dict[str, Any]) -> tuple[Grid, list[int]]:
    """Each varied field's choices by their labels, and the seeds."""
    vary = sweep.get("vary") or {}
    if not isinstance(vary, Mapping):
        raise validation.reject("vary", vary, "a mapping such as {attack.count: [0, 5]}")
    if "seed" in vary:
        raise validation.InputError("vary: found seed; list the seeds under `seeds`")
    grid = {key: _choices(key, given) for key, given in vary.items()}
    seeds = []
    if sweep.get("seeds") is not None:
        seeds = [
            validation.whole("seeds", x, 0, MAX_SEED) for x in _values("seeds", sweep["seeds"])
        ]
    count = math.prod(map(len, grid.values())) * max(1, len(seeds))
    if count > MAX_RUNS:
        raise validation.InputError(f"the sweep has {count:,} runs; the limit is {MAX_RUNS:,}")
    return grid, seeds


def _require_no_clash(changes: list[tuple[str, Any]]) -> None:
    """A change may add a field to another's mapping, but may not undo any of it."""
    for (outer, whole), (inner, part) in itertools.permutations(changes, 2):
        if inner != outer and not inner.startswith(f"{outer}."):
            continue
        path = inner.split(".")[outer.count(".") + 1 :]
        while path and isinstance(whole, Mapping) and path[0] in whole:
            whole = whole[path.pop(0)]
        if not (path and (isinstance(whole, Mapping) or (whole is None and part is None))):
            raise validation.InputError(
                f"{inner} is set twice: to {_label(part)}, and by {outer}: "
                f"{_label(dict(changes)[outer])}. Set it in one place, such as in each case"
            )


def _seconds(scenario: Scenario) -> float:
    """A rough time for one run. It decides only how many runs share a job."""
    network, dimension = scenario.network, max(4, len(scenario.needed("theta")))
    work = (len(network.links) + 4 * network.agents) * dimension * scenario.needed("iterations")
    return 0.03 + work * scenario.algorithm.seconds


class _OnNetwork(NamedTuple):
    """A scenario, with its network as a file's entry and as the text that names runs."""

    scenario: Scenario
    entry: dict[str, Any]
    text: str


@dataclass
class Sweep:
    """The runs of a sweep into `folder`, the files that they read, and their scenarios' notes.

    `own_code` is the folder to import the user's code from, if the user asked for that.
    """

    folder: Path
    inputs: set[Path]
    own_code: Path | None = None
    listed: list[dict[str, Any]] = field(default_factory=list)
    runs: dict[str, tuple[Point, int]] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)

    def write(self) -> None:
        """Write plan.json, and the batches that the jobs read. The folder must be locked."""
        write_batches(self.folder, self.runs)
        write_json(self.folder / "plan.json", {"version": VERSION, "runs": self.listed}, None)


def _scenarios(
    base: Any, grid: Grid, source: Path, sweep: Sweep, largest_component: bool
) -> Iterator[tuple[dict[str, str], _OnNetwork]]:
    """Each point's labels and scenario. A network is built once, since that is the slow part."""
    tops = {
        key: {name.partition(".")[0] for changes in choices.values() for name in changes}
        for key, choices in grid.items()
    }
    # Files start from the scenario's folder, and one of measured links may be the network too.
    read = {"network", "readings", *["link_loss"] * ("file" in str((base.get("link_loss"), grid)))}
    of_network = [key for key in grid if read & tops[key]]
    others = set[str]().union(*tops.values()) - read
    # The network changes slowest, so that only one is in memory.
    order = sorted(grid, key=lambda key: key not in of_network)
    last, last_network = None, None
    for chosen in itertools.product(*(grid[key] for key in order)):
        content, labels = base, dict(zip(order, chosen, strict=True))
        changes = [change for key in grid for change in grid[key][labels[key]].items()]
        with validation.within(f"vary: with {_label(labels)}"):
            _require_no_clash(changes)
        # `attack` is set before `attack.count`, in whichever order they are listed.
        for name, value in sorted(changes, key=lambda change: len(change[0])):
            content = _with(content, name.split("."), value)
        network, scenario = chosen[: len(of_network)], None
        if last and network == last_network:
            # Whatever only a file may say, such as `threshold: null`, takes the full reader.
            with suppress(validation.InputError, TypeError):
                scenario = last.scenario.replace(**{key: content.get(key) for key in others})
        labels = {key: labels[key] for key in grid}
        with validation.within(f"with {_label(labels)}" if labels else "scenario"):
            if scenario is None:
                scenario = scenario_from_dict(content, source, largest_component=largest_component)
            scenario = with_own_code(scenario, sweep.own_code) if sweep.own_code else scenario
            require_runnable(scenario)
        if last and network == last_network:
            last = last._replace(scenario=scenario)
        else:
            entry = network_to_entry(scenario.network, sweep.folder / "scenarios")
            last, last_network = (
                _OnNetwork(scenario, entry, network_text(scenario.network)),
                network,
            )
        yield labels, last


def read_sweep(
    path: Path, folder: Path, largest_component: bool = False, load_estimator: bool = False
) -> Sweep:
    """The runs of a sweep file. Every one is checked, and nothing is written."""
    document, sweep = read_document(path), Sweep(folder, {path})
    require_writable(folder / OUTPUTS[0])
    with validation.within(path):
        entries = validation.keys("sweep", document, ("scenario",), ("vary", "seeds", "version"))
        validation.require_version(entries.get("version", 1), VERSION)
        base, source = entries["scenario"], path
        if isinstance(base, str):
            sweep.inputs.add(source := path.parent / expanded(base))
            base = read_document(source)
        if not isinstance(base, Mapping):
            raise validation.reject("scenario", base, "a scenario, or the name of its file")
        grid, given = _grid(entries)
        target, listed, users = folder / "scenarios", {}, dict[Gains, set[bool]]()
        sweep.own_code = source.parent.resolve() if load_estimator else None
        points = _scenarios(base, grid, source.parent, sweep, largest_component)
        with progress_bar(math.prod(map(len, grid.values())), desc="checking") as advance:
            for labels, (scenario, entry, text) in points:
                content = scenario_to_dict(scenario, target) | {"network": entry}
                point, seeds = Point(content, _seconds(scenario)), given or [scenario.seed]
                runs = list(
                    zip(run_names(content | code_digest(scenario), text, seeds), seeds, strict=True)
                )
                sweep.runs |= {name: (point, seed) for name, seed in runs}
                listed[tuple(labels.values())] = [
                    {"run": name, "values": labels | {"seed": str(seed)}} for name, seed in runs
                ]
                if scenario.gains and (
                    scenario.algorithm.needs == ("gains",) or not scenario.has_bound
                ):
                    users.setdefault(scenario.gains, set()).add(scenario.has_bound)
                sweep.inputs.update(map(Path, scenario.sources))
                sweep.notes |= dict.fromkeys(scenario.notes)
                advance(1)
    if any(len(meanings) > 1 for meanings in users.values()):
        sweep.notes[
            "SIU shares its `gains` with subgradient or averaged, which need very different ones; "
            "for a fair comparison give each its own, under `case` in `vary`"
        ] = None
    # The table follows the file: the first field changes slowest, and the seed fastest.
    sweep.listed = [run for labels in itertools.product(*grid.values()) for run in listed[labels]]
    for output in OUTPUTS:
        require_writable(folder / output, sweep.inputs)
    return sweep
