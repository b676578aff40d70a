"""Networks from networkx graphs, adjacency matrices and positions."""

import os
from collections.abc import Sequence
from decimal import MAX_PREC, Context, Decimal, localcontext
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.spatial import KDTree

from siu_verify.model import checks
from siu_verify.model.network import Network, from_links, require_size


def as_network(graph: Any) -> Network:
    """A `Network` from a networkx graph, or a SciPy sparse or NumPy adjacency matrix.

    Directions, weights, self-loops and repeated links are dropped, and listed in `notes`.
    Agents keep the names of a graph's nodes, or the labels of a pandas data frame.

    >>> import networkx as nx
    >>> as_network(nx.petersen_graph())
    Network(10 agents, 15 links)
    >>> as_network([[0, 2], [2, 0]]).notes
    ("ignored the links' weights",)
    """
    if isinstance(graph, Network):
        return graph
    if isinstance(graph, str | os.PathLike):
        raise checks.reject("network", str(graph), "a graph or a matrix; read_network reads a file")
    if hasattr(graph, "is_directed") and hasattr(graph, "edges"):
        number = {node: n for n, node in enumerate(graph)}
        edges = list(graph.edges(data="weight", default=1))
        return from_links(
            list(graph),
            [(number[u], number[v]) for u, v, _ in edges],
            directed=graph.is_directed(),
            weighted=any(not np.isscalar(weight) or weight != 1 for _, _, weight in edges),
        )
    if hasattr(graph, "columns") and hasattr(graph, "loc"):
        names = list(graph.index)
        if len(names) != len(graph.columns) or set(names) != set(graph.columns):
            allowed = "an adjacency matrix whose columns have the same labels as its rows"
            raise checks.reject("network", list(graph.columns), allowed)
        return from_adjacency(graph.loc[:, names], names)
    if isinstance(graph, list) and graph and all(type(x) is tuple and len(x) == 2 for x in graph):
        raise checks.reject("network", graph, "a graph or a matrix; networkx.Graph takes links")
    return from_adjacency(graph)


def from_adjacency(matrix: Any, names: Sequence[object] | None = None) -> Network:
    """Link agents n and l wherever entry (n, l) or (l, n) is not zero.

    >>> from_adjacency([[0, 1], [0, 0]], ["pump", "valve"]).notes
    ("ignored the links' directions",)
    """
    allowed = "a networkx graph, or a square adjacency matrix of finite numbers"
    try:
        number = complex if np.iscomplexobj(matrix) else float
        entries = sparse.coo_array(
            matrix if sparse.issparse(matrix) else np.asarray(matrix, number)
        )
    except (TypeError, ValueError, OverflowError):
        raise checks.reject("network", matrix, allowed) from None
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1]:
        raise checks.InputError(f"network: found shape {entries.shape}; expected {allowed}")
    if not np.isfinite(entries.data).all():
        raise checks.InputError(f"network: found NaN or infinity; expected {allowed}")
    require_size(entries.shape[0], int(np.count_nonzero(entries.data)) // 2)
    summed = entries.tocsr()
    present = summed != 0
    return from_links(
        range(entries.shape[0]) if names is None else names,
        np.column_stack(sparse.triu(present + present.T).nonzero()),
        directed=(present != present.T).nnz > 0,
        weighted=bool(np.any((summed.data != 0) & (summed.data != 1))),
    )


def from_positions(names: Sequence[object], positions: ArrayLike, radius: float) -> Network:
    """Link the agents that lie within `radius` of each other.

    Decimals exactly `radius` apart are linked, although 0.4 − 0.3 > 0.1 in floating point.

    >>> from_positions("abc", [[0.3], [0.4], [0.500001]], 0.1).links.tolist()
    [[0, 1]]
    """
    points = np.asarray(positions, dtype=float)
    if points.ndim != 2 or len(points) != len(names) or not points.size:
        raise checks.reject("positions", positions, "a row of coordinates for each agent")
    if not (np.abs(points) <= 1e150).all():
        raise checks.reject("positions", positions, "finite coordinates, of at most 1e150")
    require_size(len(points), 0)
    slack = 2 * np.finfo(float).eps * (np.linalg.norm(points, axis=1) + 2 * radius)
    if slack.max() > radius / 1000:
        largest = np.abs(points).max()
        allowed = f"a distance that floating point resolves beside the coordinate {largest:g}"
        raise checks.reject("radius", radius, allowed)
    tree, reach = KDTree(points), radius + 2 * slack.max()
    with checks.within(f"radius {radius:g}"):
        require_size(len(points), (int(tree.count_neighbors(tree, reach)) - len(points)) // 2)
    pairs = tree.query_pairs(reach, output_type="ndarray")
    squares = sum((axis[pairs[:, 0]] - axis[pairs[:, 1]]) ** 2 for axis in points.T)
    excess, doubt = np.sqrt(squares) - radius, slack[pairs[:, 0]]
    near, ties = excess <= doubt, np.abs(excess) <= doubt
    near[ties] = _ties_within(points, pairs[ties], radius)
    return from_links(names, pairs[near], positions=points)


def _ties_within(points: NDArray[np.float64], ties: NDArray[np.int64], radius: float) -> list[bool]:
    """Whether each pair, at about `radius`, is within it in exact decimals.

    A number of more than 15 digits has been rounded already, so its pairs get the benefit of that.
    """
    written = {x: Decimal(f"{x:.15g}") for x in [radius, *np.unique(points[ties]).tolist()]}
    exact = {x: decimal for x, decimal in written.items() if float(decimal) == x}

    def is_within(first: list[float], second: list[float]) -> bool:
        if not all(x in exact for x in (radius, *first, *second)):
            return True
        gaps = (exact[x] - exact[y] for x, y in zip(first, second, strict=True))
        return sum(gap * gap for gap in gaps) <= exact[radius] * exact[radius]

    with localcontext(Context(prec=MAX_PREC)):
        return [is_within(*points[pair].tolist()) for pair in ties]
