"""The standard networks that a scenario can name. Agents are named 0 to N − 1."""

import math
import random
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics import validation
from siu_verify.graphs.conversion import from_positions
from siu_verify.graphs.network import MAX_AGENTS, Network, from_links, require_size

MAX_SEED = 2**64 - 1


def _chain(agents: NDArray[np.int64]) -> NDArray[np.int64]:
    """Links between successive entries along the last axis."""
    return np.stack([agents[..., :-1], agents[..., 1:]], axis=-1).reshape(-1, 2)


def _path(n: int) -> NDArray[np.int64]:
    return _chain(np.arange(n))


def _ring(n: int) -> NDArray[np.int64]:
    return _chain(np.arange(n + (n > 2)) % n)


def _star(n: int) -> NDArray[np.int64]:
    return np.column_stack([np.zeros(n - 1, np.int64), np.arange(1, n)])


def _complete(n: int) -> NDArray[np.int64]:
    require_size(n, n * (n - 1) // 2)
    return np.column_stack(np.triu_indices(n, 1))


def _grid(n: int) -> NDArray[np.int64]:
    """Rows of ⌈√n⌉ agents; the last row may be short."""
    side = math.isqrt(n - 1) + 1
    square = np.arange(side * side).reshape(side, side)
    links = np.concatenate([_chain(square), _chain(square.T)])
    return links[links[:, 1] < n]


def _barbell(n: int) -> NDArray[np.int64]:
    """Two cliques of ⌊n/2⌋ agents joined by one link, or through the odd agent."""
    half = n // 2
    require_size(n, half * (half - 1))
    clique = _complete(half)
    return np.concatenate([clique, _chain(np.arange(half - 1, n - half + 1)), clique + n - half])


_SHAPES = {
    "path": _path,
    "ring": _ring,
    "star": _star,
    "grid": _grid,
    "barbell": _barbell,
    "complete": _complete,
}
GENERATORS = ("geometric", *_SHAPES)


def generate_network(generator: str, agents: int, radius: Any = None, seed: int = 0) -> Network:
    """A geometric, path, ring, star, grid, barbell or complete network.

    Only `geometric` uses `radius` and `seed`. It places the agents uniformly in the unit square,
    and gives the graph of `networkx.random_geometric_graph(agents, radius, seed=seed)`.

    Returns:
        The `Network`, whose agents are named from 0. A geometric one need not be connected.

    >>> generate_network("grid", 9)
    Network(9 agents, 12 links)
    """
    generator = validation.choice("network.generator", generator, GENERATORS)
    agents = validation.whole("network.agents", agents, 2, MAX_AGENTS)
    seed = validation.whole("network.seed", seed, 0, MAX_SEED)
    origin: dict[str, Any] = {"generator": generator, "agents": agents}
    if generator == "geometric":
        reach = validation.between("network.radius", radius, "1e-9", "1e9")
        draw = random.Random(seed).random
        positions = np.array([draw() for _ in range(2 * agents)]).reshape(agents, 2)
        network = from_positions(range(agents), positions, float(reach))
        origin |= {"radius": validation.spell(reach), "seed": seed}
    elif radius is not None:
        raise validation.reject("network.radius", radius, f"no radius for a {generator} network")
    else:
        network = from_links(range(agents), _SHAPES[generator](agents))
    if seed and "seed" not in origin:
        network = replace(network, notes=(f"network.seed is ignored: a {generator} is not random",))
    return replace(network, origin=origin)
