"""Scenario files, in YAML or JSON."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from siu_verify.basics import records, validation
from siu_verify.files import output
from siu_verify.files.deliveries import network_of, read_deliveries
from siu_verify.files.documents import MAX_BYTES, plain_value, read_document
from siu_verify.files.network_entry import (
    agent_names,
    as_in_network,
    file_entry,
    network_from_entry,
    network_to_entry,
)
from siu_verify.files.output import PathLike
from siu_verify.files.readings.reader import recording_of
from siu_verify.scenarios.own_code import with_own_code
from siu_verify.scenarios.scenario import Scenario, require_scenario
from siu_verify.settings.links import Measured
from siu_verify.settings.own_code import OwnCode

VERSION = 1

_REQUIRED, _OPTIONAL = records.keys(Scenario)


def read_scenario(
    path: PathLike, *, largest_component: bool = False, load_estimator: bool = False
) -> Scenario:
    """The scenario in a YAML or JSON file.

    Args:
        path: The file. Paths inside it start from its folder.
        largest_component: Keep the largest component of a disconnected network.
        load_estimator: If the estimator or the attack's value is `module:name`, import it, from the
            file's folder or Python's path. That runs its code. Otherwise it cannot be simulated.

    Returns:
        The `Scenario`, validated.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "ring.yaml")
    ...     _ = path.write_text("{network: {generator: ring, agents: 8}, eta: 5, s: 0.201}")
    ...     read_scenario(path).s
    Fraction(201, 1000)
    """
    path = output.expanded(path)
    document = read_document(path)
    with validation.within(path):
        return scenario_from_dict(
            document,
            Path(path).parent,
            largest_component=largest_component,
            load_estimator=load_estimator,
        )


def scenario_from_dict(
    mapping: Any, folder: Path, *, largest_component: bool = False, load_estimator: bool = False
) -> Scenario:
    """The scenario that a scenario file's content describes, with paths that start from `folder`.

    >>> content = {"network": {"links": [["a", "b"], ["b", "c"]]}, "eta": 5, "s": "1/3"}
    >>> scenario_from_dict(content, Path()).network
    Network(3 agents, 2 links)
    """
    # A newer file may well have unknown keys, so its version is the thing to report.
    if isinstance(mapping, Mapping) and mapping.get("version") is not None:
        validation.require_version(mapping["version"], VERSION)
    links = mapping.get("link_loss") if isinstance(mapping, Mapping) else None
    if isinstance(links, Mapping) and "file" in links:
        measured = read_deliveries(links, folder)
        mapping = {"network": measured, **mapping, "link_loss": measured}
        if mapping["network"] == {"largest_component": True}:
            mapping["network"], largest_component = measured, True
    given = validation.keys("scenario", mapping, _REQUIRED, [*_OPTIONAL, "version"])
    given = {k: v for k, v in given.items() if k != "version" and (v is not None or k in _REQUIRED)}
    if isinstance(entry := given.pop("network"), Measured):
        network = network_of(entry).largest_component() if largest_component else network_of(entry)
    else:
        network = network_from_entry(entry, folder, largest_component)
    attack = given.get("attack")
    if isinstance(attack, Mapping):
        given["attack"] = attack = {k: v for k, v in attack.items() if v is not None}
        if "agents" in attack:
            names = agent_names("attack.agents", attack["agents"])
            attack["agents"] = as_in_network(names, network)
    if isinstance(readings := given.get("readings"), Mapping) and "table" not in readings:
        given["readings"] = recording_of(readings, folder, network)
    scenario = Scenario(network, **given)
    return with_own_code(scenario, folder) if load_estimator else scenario


def scenario_to_dict(scenario: Scenario, folder: Path | None) -> dict[str, Any]:
    """Plain data, safe for strict JSON, from which `scenario_from_dict` rebuilds `scenario`.

    Args:
        scenario: Its attacker must not be a Python function.
        folder: Where the path of a network file starts from. With None, no file is named.

    >>> scenario_to_dict(Scenario([[0, 1], [1, 0]], eta=5, s=0.2), None)["network"]
    {'agents': ['0', '1'], 'links': [['0', '1']]}
    """
    if callable(scenario.attack.value):
        raise validation.InputError(
            "attack.value: found a Python function, which a file cannot hold; expected its "
            "name as module:name, or a built-in attack"
        )
    network = network_to_entry(scenario.network, folder)
    content = records.plain(scenario) | {"network": network, "estimator": str(scenario.estimator)}
    if isinstance(scenario.attack.value, OwnCode):
        content["attack"]["value"] = scenario.attack.value.name
    if isinstance(links := scenario.link_loss, Measured):
        content["link_loss"] = records.plain(file_entry(links.origin, folder)) or links.to_dict()
    if recording := scenario.readings:
        naming = file_entry({**(recording.origin or {}), **recording.replay_keys}, folder)
        content["readings"] = records.plain(naming) or recording.to_dict()
    return content


def write_scenario(scenario: Scenario, path: PathLike) -> None:
    """Write a file that `read_scenario` reads: JSON if the name ends in .json, else YAML.

    Returns:
        None. The file appears whole, or not at all.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "pair.yaml")
    ...     write_scenario(Scenario([[0, 1], [1, 0]], eta=5, s="1/3"), path)
    ...     read_scenario(path).s
    Fraction(1, 3)
    """
    require_scenario(scenario)
    path, estimator = output.expanded(path), scenario.estimator
    if isinstance(estimator, OwnCode) and not estimator.importable:
        raise validation.InputError(
            f"estimator: found {estimator}, which a file cannot name; expected a class at the top "
            "level of a module, or its name as module:name"
        )
    output.require_not_input(path, scenario.sources)
    content = {"version": VERSION, **scenario_to_dict(scenario, Path(path).parent)}
    if Path(path).suffix.lower() == ".json":
        lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in content.items())
        text = "{\n" + ",\n".join(lines) + "\n}\n"
    else:
        text = yaml.dump(
            content, Dumper=_Dumper, sort_keys=False, default_flow_style=None, allow_unicode=True
        )
    if len(text.encode()) > MAX_BYTES:
        raise validation.InputError(
            f"{path}: the scenario would pass the limit of {MAX_BYTES:,} bytes; save the network "
            "as an edge list, and make the scenario from that file"
        )
    output.write_text(path, text)


class _Dumper(yaml.SafeDumper):
    """Also quotes text that only `read_document` would take for something else, such as 1e-4."""

    def represent_text(self, text: str) -> yaml.ScalarNode:
        special = not text.isprintable() or not isinstance(plain_value(text), str)
        return self.represent_scalar("tag:yaml.org,2002:str", text, '"' if special else None)


_Dumper.add_representer(str, _Dumper.represent_text)
