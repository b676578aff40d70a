"""A run's name: a digest of all that decides it, so that it keeps its name when the grid grows."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from siu_verify.files.network_entry import network_to_entry
from siu_verify.graphs.network import Network
from siu_verify.scenarios.scenario import Scenario
from siu_verify.settings.links import Measured
from siu_verify.workflow import sources
from siu_verify.workflow.steps.libraries import library_versions


def network_text(network: Network) -> str:
    """A network by its links, and not by the name of its file."""
    return json.dumps(network_to_entry(network, None), sort_keys=True)


def code_digest(scenario: Scenario) -> dict[str, str]:
    """What a user's code and measurements add to a run's content: editing them runs it anew."""
    files = [Path(code.file).read_bytes() for code in scenario.own_code if code.file]
    if isinstance(scenario.link_loss, Measured):
        files.append(json.dumps(scenario.link_loss.to_dict()).encode())
    files += [scenario.readings.digest.encode()] if scenario.readings else []
    return {"code": hashlib.sha256(b"".join(files)).hexdigest()} if files else {}


@cache
def own_digest() -> str:
    """That of our code and its libraries. It is kept in each result, and is no part of its name."""
    both = json.dumps([sources.digest("sweep"), library_versions()])
    return hashlib.sha256(both.encode()).hexdigest()[:16]


def run_names(content: Mapping[str, Any], network: str, seeds: Iterable[int]) -> list[str]:
    """The names of a scenario's runs. What they share is hashed once, as there may be very many.

    Args:
        content: What `scenario_to_dict` gives.
        network: What `network_text` gives.
        seeds: One for each run.

    >>> whole = json.dumps({"eta": 5, "network": [], "seed": 7, "threshold": "paper"})
    >>> run_names({"eta": 5}, "[]", [7]) == [
    ...     hashlib.sha256(whole.encode()).hexdigest()[:16]
    ... ]
    True
    """
    text = json.dumps(
        {"threshold": "paper", **content, "network": "\0", "seed": "\0"}, sort_keys=True
    )
    first, rest = text.split('"network": "\\u0000"')
    second, last = rest.split('"seed": "\\u0000"')
    start, names = hashlib.sha256(f'{first}"network": {network}{second}"seed": '.encode()), []
    for seed in seeds:
        digest = start.copy()
        digest.update(f"{seed}{last}".encode())
        names.append(digest.hexdigest()[:16])
    return names
