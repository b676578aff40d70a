"""Networks from networkx graphs, adjacency matrices and positions."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.spatial import KDTree

from siu_verify.model import checks
from siu_verify.model.network import Network, from_links, require_size


def as_network(graph: Any) -> Network:
    """A `Network` from a networkx graph, or a SciPy sparse or NumPy adjacency matrix.

    Directions, weights, self-loops and repeated links are dropped, and listed in `notes`.

    >>> import networkx as nx
    >>> as_network(nx.petersen_graph())
    Network(10 agents, 15 links)
    >>> as_network([[0, 2], [2, 0]]).notes
    ("ignored the links' weights",)
    """
    if isinstance(graph, Network):
        return graph
    if hasattr(graph, "is_directed"):
        number = {node: n for n, node in enumerate(graph)}
        edges = list(graph.edges(data="weight", default=1))
        return from_links(
            list(graph),
            [(number[u], number[v]) for u, v, _ in edges],
            directed=graph.is_directed(),
            weighted=any(weight != 1 for _, _, weight in edges),
        )
    return from_adjacency(graph)


def from_adjacency(matrix: Any, names: Sequence[object] | None = None) -> Network:
    """Link agents n and l wherever entry (n, l) or (l, n) is not zero."""
    allowed = "a networkx graph, or a square adjacency matrix of finite numbers"
    try:
        entries = sparse.coo_array(matrix if sparse.issparse(matrix) else np.asarray(matrix, float))
    except (TypeError, ValueError):
        raise checks.reject("network", matrix, allowed) from None
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1]:
        raise checks.InputError(f"network: found shape {entries.shape}; expected {allowed}")
    if not np.isfinite(entries.data).all():
        raise checks.InputError(f"network: found NaN or infinity; expected {allowed}")
    require_size(entries.shape[0], entries.nnz // 2)
    summed = entries.tocsr()
    present = summed != 0
    return from_links(
        range(entries.shape[0]) if names is None else names,
        np.column_stack(sparse.triu(present + present.T).nonzero()),
        directed=(present != present.T).nnz > 0,
        weighted=bool(np.any((summed.data != 0) & (summed.data != 1))),
    )


def from_positions(names: Sequence[object], positions: ArrayLike, radius: float) -> Network:
    """Link the agents that lie within `radius` of each other."""
    points = np.asarray(positions, dtype=float)
    tree = KDTree(points)
    require_size(len(points), (int(tree.count_neighbors(tree, radius)) - len(points)) // 2)
    return from_links(names, tree.query_pairs(radius, output_type="ndarray"), positions=points)
