"""The 300-agent network, which the paper draws but does not specify."""

import json
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from siu_verify.basics import validation
from siu_verify.files.output import write_json
from siu_verify.graphs.generators import generate_network
from siu_verify.graphs.network import Network
from siu_verify.scenarios.scenario import Scenario
from siu_verify.workflow.steps import DIGITS, Settings
from siu_verify.workflow.steps.tables import write_table

PATIENCE = 2000
"""Most seeds in a row that may fail."""


def admissible(shape: Settings, b: Any) -> Iterator[Network]:
    """The geometric networks, by seed from 0, that are connected and have b <= 1/λN."""
    limit, last = float(1 / validation.exact("b", b)), 0
    for seed in count():
        network = generate_network("geometric", seed=seed, **shape)
        # λN exceeds every degree, which settles most seeds without the spectrum.
        possible = len(network.component_sizes) == 1 and network.degrees.max() < limit
        if possible and network.spectrum.lambda_max <= limit:
            last = seed
            yield network
        elif seed - last >= PATIENCE:
            raise validation.InputError(
                f"none of {PATIENCE} seeds gave a connected network with lambda_max <= 1/b = "
                f"{limit:g}; change network.radius, or lower gains.b"
            )


def choose(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    network = next(admissible(settings["network"], settings["b"]))
    rule = "the first seed, from 0, whose network is connected and has b <= 1/lambda_max"
    spectrum = {name: float(f"{x:.{DIGITS}g}") for name, x in network.spectrum._asdict().items()}
    description = {"rule": rule, **network.origin, "links": len(network.links), **spectrum}
    write_json(outputs[0], description)
    assert network.positions is not None
    neighbours = (" ".join(map(str, row)) for row in network.adjacency.tolil().rows)
    rows = enumerate(zip(network.positions.tolist(), neighbours, strict=True))
    write_table(
        outputs[1], ({"agent": n, "x": x, "y": y, "neighbours": to} for n, ((x, y), to) in rows)
    )


def chosen(settings: Settings, description: Path) -> Network:
    """The network that `choose` described."""
    seed = json.loads(description.read_bytes())["seed"]
    return generate_network("geometric", seed=seed, **settings["network"])


def paper_scenario(settings: Settings, network: Network, s: Any, **attack: Any) -> Scenario:
    """The paper's experiment on `network`, with this s and this attack."""
    shared = {key: settings[key] for key in ("theta", "eta", "gains", "iterations", "seed")}
    return Scenario(network, s=s, attack=attack or None, **shared)
