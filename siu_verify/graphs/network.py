"""A communication network: a simple undirected graph whose agents have names."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse import csgraph

from siu_verify.basics.validation import InputError, reject
from siu_verify.graphs.spectrum import Spectrum, laplacian_spectrum

DIRECTED = "ignored the links' directions"
MAX_AGENTS = 2_000_000
MAX_LINKS = 20_000_000


def require_size(agents: int, links: int) -> None:
    """Refuse a network past the limits. Call it before building anything of that size."""
    if agents > MAX_AGENTS:
        raise InputError(f"the network has {agents:,} agents; the limit is {MAX_AGENTS:,}")
    if links > MAX_LINKS:
        raise InputError(f"the network has {links:,} links; the limit is {MAX_LINKS:,}")


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Named agents and the links between them. Make one with `as_network` or `read_network`.

    Attributes:
        names: The agents' names, in the order of every array's rows.
        links: One row (n, l) of agent numbers for each link, with n < l, sorted.
        positions: One row of coordinates for each agent, if known.
        notes: One line for each thing that was merged, dropped or ignored on the way in.
        origin: The `network` entry of a scenario file that gives this network, if there is one.
        on_globe: Whether the positions are longitude and latitude, in degrees.
    """

    names: tuple[str, ...]
    links: NDArray[np.int64]
    positions: NDArray[np.float64] | None = None
    notes: tuple[str, ...] = ()
    origin: Mapping[str, Any] = field(default_factory=dict)
    on_globe: bool = False

    @property
    def agents(self) -> int:
        """N, the number of agents."""
        return len(self.names)

    @cached_property
    def adjacency(self) -> sparse.csr_array:
        """The sparse adjacency matrix."""
        ends = np.concatenate([self.links, self.links[:, ::-1]]).astype(np.int32)
        return sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(self.agents,) * 2)

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        """Each agent's number of neighbours."""
        return np.bincount(self.links.ravel(), minlength=self.agents)

    @cached_property
    def laplacian(self) -> sparse.csr_array:
        """The sparse Laplacian L = D − A."""
        return (sparse.diags_array(self.degrees.astype(float)) - self.adjacency).tocsr()

    @cached_property
    def _component_labels(self) -> NDArray[np.int32]:
        return csgraph.connected_components(self.adjacency, directed=False)[1]

    @property
    def component_sizes(self) -> list[int]:
        """The sizes of the connected components, largest first."""
        return sorted(np.bincount(self._component_labels).tolist(), reverse=True)

    def describe_components(self) -> str:
        """The first few of `component_sizes`, as text."""
        sizes = self.component_sizes
        return ", ".join(map(str, sizes[:12])) + (", ..." if len(sizes) > 12 else "")

    @cached_property
    def spectrum(self) -> Spectrum:
        """λ2 and λN of the Laplacian, in floating point."""
        return laplacian_spectrum(self.laplacian, connected=len(self.component_sizes) == 1)

    @property
    def in_largest_component(self) -> NDArray[np.bool_]:
        """Whether `largest_component` keeps each agent."""
        return self._component_labels == np.bincount(self._component_labels).argmax()

    def largest_component(self) -> "Network":
        """The largest connected component; of equals, the one that holds the earliest agent."""
        kept = self.in_largest_component
        if kept.all():
            return self
        return replace(
            self,
            names=tuple(name for name, keep in zip(self.names, kept, strict=True) if keep),
            links=(np.cumsum(kept) - 1)[self.links[kept[self.links[:, 0]]]],
            positions=None if self.positions is None else self.positions[kept],
            notes=(*self.notes, f"kept the largest component: {kept.sum()} of {len(kept)} agents"),
            origin={**self.origin, "largest_component": True} if self.origin else {},
        )

    def __repr__(self) -> str:
        return f"Network({self.agents:,} agents, {len(self.links):,} links)"


def require_connected(network: Network) -> None:
    """Refuse a network on which SIU cannot run (Assumption 1)."""
    sizes = network.component_sizes
    if len(sizes) > 1:
        shown = network.describe_components()
        raise InputError(
            f"network: found {len(sizes)} components, of sizes {shown}; expected a connected "
            "network. To take the largest, pass --largest-component, set "
            "`largest_component: true` under `network`, or call Network.largest_component()"
        )
    if network.agents < 2:
        raise reject("network", network, "at least 2 agents")


def from_links(
    names: Sequence[object],
    links: ArrayLike,
    *,
    directed: bool = False,
    weighted: bool = False,
    positions: NDArray[np.float64] | None = None,
) -> Network:
    """The simple graph of raw pairs of agent numbers, with a note for each simplification."""
    pairs = np.asarray(links, dtype=np.int64).reshape(-1, 2)
    require_size(len(names), len(pairs))
    labels = tuple(map(str, names))
    if not labels:
        raise InputError("the network has no agents")
    if len(set(labels)) < len(labels):
        name, times = Counter(labels).most_common(1)[0]
        raise InputError(f"{times} agents are named {name!r}; names must differ")
    proper = np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1)
    codes = np.sort(proper[:, 0] * len(labels) + proper[:, 1])
    codes = codes[np.diff(codes, prepend=-1) != 0]
    loops, repeats = len(pairs) - len(proper), len(proper) - len(codes)
    notes = {
        f"merged {repeats} repeated link{'s' * (repeats != 1)}": repeats,
        f"dropped {loops} self-loop{'s' * (loops != 1)}": loops,
        DIRECTED: directed,
        "ignored the links' weights": weighted,
    }
    return Network(
        labels,
        np.column_stack(np.divmod(codes, len(labels))),
        positions,
        tuple(note for note, applies in notes.items() if applies),
    )
