"""Spanning trees of shortest paths, and the agents that would serve as their roots."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, dijkstra

Numbers = NDArray[np.int64]

_TIE = 1 + 1e-9


class SpanningTree:
    """A rooted tree. The root is its own parent.

    Attributes:
        order: The agents that the root reaches, each after its parent.
        depths, sizes: Each agent's hops from the root, and the agents in its branch, itself too.
    """

    def __init__(self, parents: Numbers, root: int) -> None:
        agents, self.parents, self.root = len(parents), parents, root
        arcs = sparse.csr_array((np.ones(agents), (parents, np.arange(agents))), (agents, agents))
        self.order: Numbers = breadth_first_order(arcs, root, return_predecessors=False)
        above, below = parents.tolist(), self.order[1:].tolist()
        depths, sizes, starts, free = [0] * agents, [1] * agents, [0] * agents, [1] * agents
        for n in reversed(below):
            sizes[above[n]] += sizes[n]
        for n in below:  # Number the agents so that each branch is a run of numbers.
            depths[n], starts[n] = depths[above[n]] + 1, free[above[n]]
            free[above[n]], free[n] = starts[n] + sizes[n], starts[n] + 1
        self.depths, self.sizes, self._starts = map(np.array, (depths, sizes, starts))

    @property
    def height(self) -> int:
        """The most hops from the root."""
        return int(self.depths.max())

    def sizes_within(self, hops: int) -> Numbers:
        """The `sizes` of all agents but the root, in the tree that is cut off at so many hops."""
        near = np.zeros(len(self.depths) + 1, np.int64)
        near[self._starts + 1] = self.depths <= hops
        total = near.cumsum()
        return np.delete(total[self._starts + self.sizes] - total[self._starts], self.root)


def shortest_paths(costs: sparse.csr_array, root: int) -> SpanningTree:
    """Of several parents that are as good, an agent takes the one with the lowest number."""
    distances, (agents, others) = dijkstra(costs, indices=root), costs.tocoo().coords
    nearer = distances[others] < distances[agents]
    best = nearer & (distances[others] + costs.data <= distances[agents] * _TIE)
    parents = np.full(len(distances), len(distances))
    np.minimum.at(parents, agents[best], others[best])
    parents[root] = root
    return SpanningTree(parents, root)


def centres(costs: sparse.csr_array, searches: int) -> list[int]:
    """The agents whose farthest agent is nearest. Past so many `searches`, the best so far."""
    found = dict(_eccentricities(costs, searches))
    return sorted(n for n, reach in found.items() if reach <= min(found.values()) * _TIE)


def _eccentricities(costs: sparse.csr_array, searches: int) -> Iterator[tuple[int, float]]:
    """Each search gives every agent a lower bound, and the lowest is tried next."""
    least, best, swept = np.zeros(costs.shape[0]), np.inf, set()
    for _ in range(searches):
        if least[n := int(least.argmin())] > best * _TIE:
            return
        distances = dijkstra(costs, indices=n)
        yield n, distances.max()
        best, farthest = min(best, distances.max()), int(distances.argmax())
        least = np.maximum(least, distances)
        if farthest not in swept:
            swept.add(farthest)
            least = np.maximum(least, dijkstra(costs, indices=farthest))
        least[n] = np.inf
