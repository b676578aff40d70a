"""The result file: strict JSON, in which an infinite number is the text "inf" or "-inf"."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from siu_verify.basics import validation
from siu_verify.basics.records import is_given
from siu_verify.files import output
from siu_verify.files.output import PathLike
from siu_verify.files.text import read_text
from siu_verify.graphs.spectrum import Spectrum
from siu_verify.scenarios.files import scenario_from_dict, scenario_to_dict
from siu_verify.scenarios.scenario import Scenario
from siu_verify.simulation.outcome import QUANTITIES, Invariant, Outcome
from siu_verify.simulation.rows import Replay

FORMAT, VERSION = "siu-verify result", 1
MAX_BYTES = 4_000_000_000


@dataclass(frozen=True)
class _UnsavedAttacker:
    """Stands for a Python function, of which a result file keeps only the name."""

    name: str

    def __call__(self, *_: object) -> NoReturn:
        raise validation.InputError(
            f"attack.value: the function {self.name} was not saved with the result; "
            "give it again with scenario.replace(attack=...)"
        )


def _plain(values: Any) -> Any:
    numbers = np.asarray(values, dtype=float)
    plain, unusual = numbers.astype(object), ~np.isfinite(numbers)
    plain[unusual] = [str(x) for x in numbers[unusual]]
    return plain.tolist()


def write_result(
    path: PathLike,
    outcome: Outcome,
    scenario: Scenario,
    versions: dict[str, str],
    summary: dict[str, Any],
) -> None:
    """Write one run. `summary` is for people and scripts: reading ignores it."""
    output.require_not_input(path, scenario.sources)
    attacker, function = None, scenario.attack.value
    if callable(function):
        attacker = getattr(function, "__qualname__", type(function).__qualname__)
        attacker = function.name if isinstance(function, _UnsavedAttacker) else attacker
        scenario = scenario.replace(attack=replace(scenario.attack, value="negate"))
    described = scenario_to_dict(scenario, None)
    described["threshold"] = scenario.threshold
    if attacker is not None:
        del described["attack"]["value"]
    content = {
        "format": FORMAT,
        "version": VERSION,
        **({"replayed": True} if outcome.replay else {}),
        "summary": summary,
        "versions": versions,
        "scenario": described,
        "defaults": [] if is_given(scenario.threshold) else ["threshold"],
        "network_notes": scenario.network.notes,
        "attacker": attacker,
        "spectrum": outcome.spectrum and outcome.spectrum._asdict(),
        "max_error": _plain(outcome.max_error),
        "gamma": _plain(outcome.gamma),
        "failed_hypotheses": outcome.failed_hypotheses,
        "invariants": {name: seen._asdict() for name, seen in outcome.invariants.items()},
        "times": outcome.times.tolist(),
        "log10": {name: _plain(values) for name, values in outcome.log10.items()},
        "scalars": None if outcome.scalars is None else _plain(outcome.scalars),
        "busiest": None if outcome.busiest is None else _plain(outcome.busiest),
        "extras": {name: _plain(values) for name, values in outcome.extras.items()},
        "estimates": _plain(outcome.estimates),
        "final_theta": _plain(outcome.final_theta),
    }
    if outcome.replay:
        content["replay"] = {name: _plain(values) for name, values in vars(outcome.replay).items()}
    output.write_json(path, content, indent=None)


def read_result(path: PathLike) -> tuple[Outcome, Scenario, dict[str, str]]:
    """The outcome, the scenario and the library versions in a result file."""
    with validation.within(path):
        try:
            content = json.loads(read_text(path, MAX_BYTES)[0])
        except validation.InputError:
            raise
        except (ValueError, RecursionError) as error:
            raise validation.InputError(f"not JSON, or cut short: {error}") from None
        found = content.get("format") if isinstance(content, dict) else content
        if found != FORMAT:
            raise validation.reject("format", found, f"'{FORMAT}', as Result.save writes")
        validation.require_version(content.get("version"), VERSION)
        try:
            described = dict(content["scenario"])
            for key in content.get(
                "defaults", ["threshold"] * (described.get("threshold") == "paper")
            ):
                described.pop(key, None)
            scenario = scenario_from_dict(described, Path(path).parent)
            notes = tuple(map(str, content.get("network_notes", ())))
            scenario = scenario.replace(network=replace(scenario.network, notes=notes))
            if content["attacker"] is not None:
                unsaved = _UnsavedAttacker(str(content["attacker"]))
                scenario = scenario.replace(attack=replace(scenario.attack, value=unsaved))
            return _outcome(content, scenario), scenario, dict(content["versions"])
        except validation.InputError:
            raise
        except KeyError as error:
            raise validation.InputError(f"the result is damaged: {error} is missing") from None
        except (TypeError, ValueError, OverflowError) as error:
            raise validation.InputError(f"the result is damaged: {error}") from None


def _invariant(held: Any, first_break: Any, peak_ratio: Any) -> Invariant:
    if not isinstance(held, bool | None):
        raise validation.reject("invariants: held", held, "true, false or null")
    return Invariant(held, int(first_break) if held is False else None, float(peak_ratio))


def _outcome(content: dict[str, Any], scenario: Scenario) -> Outcome:
    def array(field: str, values: Any, *shape: int) -> Any:
        numbers = np.array(values, dtype=float)
        if numbers.shape != shape or not numbers.size:
            raise validation.reject(field, values, f"numbers of shape {shape}")
        return numbers

    count, dimension = len(content["times"]), len(scenario.needed("theta"))
    scalars, busiest, spectrum = content.get("scalars"), content.get("busiest"), content["spectrum"]
    watched, replay = scenario.algorithm.invariants, None
    moves = {"drift", "readings"} & {*scenario.conditions}
    final_theta = content["final_theta"] if moves else scenario.theta
    if scenario.readings:
        rows = -(-scenario.needed("iterations") // scenario.readings.iterations_per_row)
        watched, replay = (), Replay.empty(rows, dimension, scenario.attack.size)
        for name, room in vars(replay).items():
            if room.size:
                room[...] = array(f"replay.{name}", content["replay"][name], *room.shape)
    return Outcome(
        times=array("times", content["times"], count).astype(np.int64),
        log10={name: array(f"log10.{name}", content["log10"][name], count) for name in QUANTITIES},
        scalars=None if scalars is None else array("scalars", scalars, count),
        busiest=None if busiest is None else array("busiest", busiest, count),
        extras={name: np.array(x, float) for name, x in dict(content.get("extras", {})).items()},
        final_theta=array("final_theta", final_theta, dimension),
        estimates=array("estimates", content["estimates"], scenario.network.agents, dimension),
        max_error=float(content["max_error"]),
        gamma=float(content["gamma"]),
        invariants={name: _invariant(**content["invariants"][name]) for name in watched},
        failed_hypotheses=tuple(map(str, content["failed_hypotheses"])),
        spectrum=spectrum and Spectrum(*(float(spectrum[name]) for name in Spectrum._fields)),
        replay=replay,
    )
