"""Networks from networkx graphs, adjacency matrices and positions."""

import inspect
import math
import os
import traceback
import warnings
from collections.abc import Sequence
from dataclasses import replace
from decimal import MAX_PREC, Context, Decimal, localcontext
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.spatial import KDTree

from siu_verify.basics import validation
from siu_verify.graphs.network import DIRECTED, MAX_LINKS, Network, from_links, require_size

EARTH_RADIUS = 6_371_008.8
"""The Earth's mean radius, in metres."""

_WORKING = (
    "inservice inserv inoperation inuse used in on online up closed normallyclosed nc active "
    "enabled connected energized energised operating operational available existing live ok "
    "inbetrieb betrieb aktiv ein geschlossen enservice fermé actif enservicio cerrado activo"
)
_BROKEN = (
    "outofservice notinservice outserv oos out off offline down open opened normallyopen inactive "
    "disabled disconnected deenergized deenergised outage failed faulted broken tripped "
    "unavailable maintenance planned proposed underconstruction retired decommissioned removed "
    "außerbetrieb ausserbetrieb inaktiv aus offen horsservice ouvert fueradeservicio abierto"
)
_STATES = dict.fromkeys(_WORKING.split(), True) | dict.fromkeys(_BROKEN.split(), False)


def link_state(text: str) -> bool | None:
    """Whether a word says that a link is in service; None if it says neither.

    >>> link_state("Closed"), link_state("out of service"), link_state("fibre")
    (True, False, None)
    """
    return _STATES.get("".join(filter(str.isalnum, text.lower())))


def as_network(
    graph: Any, *, keep_round_off: bool = False, keep_out_of_service: bool = False
) -> Network:
    """A `Network` from a networkx graph, or a SciPy sparse or NumPy adjacency matrix.

    Directions, weights, self-loops and repeated links are dropped, and listed in `notes`. A
    one-way link also gets a warning.
    So are a matrix's entries that are only round-off, unless `keep_round_off` is set, and a
    graph's edges whose `in_service` or `status` is false, 0 or a word such as "open", unless
    `keep_out_of_service` is.
    Agents keep the names of a graph's nodes, or the labels of a pandas data frame.

    Returns:
        The `Network`, which need not be connected.

    >>> import networkx as nx
    >>> as_network(nx.petersen_graph())
    Network(10 agents, 15 links)
    >>> as_network([[0, 2], [2, 0]]).notes
    ("ignored the links' weights",)
    """
    if isinstance(graph, Network):
        return graph
    network = _converted(graph, keep_round_off, keep_out_of_service)
    if DIRECTED in network.notes:
        warnings.warn(
            "some links go one way only, and are taken to go both ways, as every guarantee needs; "
            "for a networkx graph, to_undirected(reciprocal=True) keeps only the two-way links",
            stacklevel=_first_frame_outside(),
        )
    return network


def _first_frame_outside() -> int:
    """The `stacklevel` of the user's own call. A scenario is made through `dataclasses`."""
    frames = traceback.walk_stack(inspect.currentframe())
    ours = (
        frame.f_globals.get("__name__", "").startswith(("siu_verify.", "dataclasses"))
        for frame, _ in frames
    )
    return len(list(takewhile(bool, ours)))


def _converted(graph: Any, keep_round_off: bool, keep_out_of_service: bool) -> Network:
    if isinstance(graph, str | os.PathLike):
        raise validation.reject(
            "network", str(graph), "a graph or a matrix; read_network reads a file"
        )
    if hasattr(graph, "is_directed") and hasattr(graph, "edges"):
        return _from_graph(graph, keep_out_of_service)
    if hasattr(graph, "columns") and hasattr(graph, "loc"):
        names = list(graph.index)
        if len(names) != len(graph.columns) or set(names) != set(graph.columns):
            allowed = "an adjacency matrix whose columns have the same labels as its rows"
            raise validation.reject("network", list(graph.columns), allowed)
        return from_adjacency(graph.loc[:, names], names, keep_round_off)
    if isinstance(graph, list) and graph and all(type(x) is tuple and len(x) == 2 for x in graph):
        raise validation.reject("network", graph, "a graph or a matrix; networkx.Graph takes links")
    return from_adjacency(graph, None, keep_round_off)


def _from_graph(graph: Any, keep_out_of_service: bool) -> Network:
    number = {node: n for n, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    kept = [edge for edge in edges if keep_out_of_service or not _is_out_of_service(edge[2])]
    arcs = {(u, v) for u, v, _ in kept}
    weights = (attributes.get("weight", 1) for _, _, attributes in kept)
    network = from_links(
        list(graph),
        [(number[u], number[v]) for u, v, _ in kept],
        directed=graph.is_directed() and any((v, u) not in arcs for u, v in arcs),
        weighted=any(not np.isscalar(weight) or weight != 1 for weight in weights),
    )
    if len(kept) == len(edges):
        return network
    note = (
        f"left out {len(edges) - len(kept):,} link(s) that are out of service; "
        "as_network(graph, keep_out_of_service=True) keeps them"
    )
    return replace(network, notes=(note, *network.notes))


def _is_out_of_service(attributes: dict[Any, Any]) -> bool:
    marks = (str(attributes[key]).lower() for key in ("in_service", "status") if key in attributes)
    return any(mark in ("0", "0.0", "false", "no") or link_state(mark) is False for mark in marks)


def from_adjacency(
    matrix: Any,
    names: Sequence[object] | None = None,
    keep_round_off: bool = False,
    remedy: str = "keep_round_off=True",
) -> Network:
    """Link agents n and l wherever entry (n, l) or (l, n) is neither zero nor round-off.

    The note on round-off names `remedy` as the way to keep it.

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
        raise validation.reject("network", matrix, allowed) from None
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1]:
        raise validation.InputError(f"network: found shape {entries.shape}; expected {allowed}")
    if not np.isfinite(entries.data).all():
        raise validation.InputError(f"network: found NaN or infinity; expected {allowed}")
    require_size(entries.shape[0], 0)
    summed = entries.tocsr()
    noise = round_off(summed) & (not keep_round_off)
    notes = []
    if noise.any():
        notes.append(
            f"took {noise.sum():,} of the entries, none above {abs(summed.data[noise]).max():.2g}, "
            f"as round-off and no link; {remedy} keeps them"
        )
        summed.data = np.where(noise, 0, summed.data)
    require_size(0, int(np.count_nonzero(summed.data)) // 2)
    present = summed != 0
    network = from_links(
        range(entries.shape[0]) if names is None else names,
        np.column_stack(sparse.triu(present + present.T).nonzero()),
        directed=(present != present.T).nnz > 0,
        weighted=bool(np.any((summed.data != 0) & (summed.data != 1))),
    )
    return replace(network, notes=(*notes, *network.notes))


def round_off(matrix: sparse.csr_array) -> NDArray[np.bool_]:
    """Which of a square matrix's stored entries are zeros that arithmetic has blurred.

    They are below 1e-3, and below 1e-12 of the largest link. Coarser arithmetic shows in that it
    leaves hardly any zeros: in such a matrix, the entries below 1e-6 of the largest link are
    round-off too, if all others are a thousand times larger.

    >>> round_off(sparse.csr_array([[0, 2], [1e-16, 0]])).tolist()
    [False, True]
    """
    sizes, agents = np.abs(matrix.data.astype(np.result_type(matrix.dtype, float))), matrix.shape[0]
    links = matrix.indices != np.repeat(np.arange(agents), np.diff(matrix.indptr))
    scale = max(
        sizes[links].max(initial=0), np.median(abs(matrix.diagonal() * 1.0)) if agents else 0
    )
    small = sizes < min(1e-6 * scale, 1e-3)
    filled = np.count_nonzero(sizes) > 0.9 * agents**2
    set_apart = 1000 * sizes[small].max(initial=0) < sizes[~small].min(initial=np.inf)
    return small & (sizes > 0) & ((sizes < 1e-12 * scale) | (filled and set_apart))


def from_positions(names: Sequence[object], positions: ArrayLike, radius: float) -> Network:
    """Link the agents that lie within `radius` of each other.

    Decimals exactly `radius` apart are linked, although 0.4 − 0.3 > 0.1 in floating point.

    >>> from_positions("abc", [[0.3], [0.4], [0.500001]], 0.1).links.tolist()
    [[0, 1]]
    """
    points = np.asarray(positions, dtype=float)
    if points.ndim != 2 or len(points) != len(names) or not points.size:
        raise validation.reject("positions", positions, "a row of coordinates for each agent")
    if not (np.abs(points) <= 1e150).all():
        raise validation.reject("positions", positions, "finite coordinates, of at most 1e150")
    require_size(len(points), 0)
    slack = 2 * np.finfo(float).eps * (np.linalg.norm(points, axis=1) + 2 * radius)
    if slack.max() > radius / 1000:
        largest = np.abs(points).max()
        allowed = f"a distance that floating point resolves beside the coordinate {largest:g}"
        raise validation.reject("radius", radius, allowed)
    tree, reach = KDTree(points, balanced_tree=False), radius + 2 * slack.max()
    _require_few_pairs(tree, reach)
    pairs = tree.query_pairs(reach, output_type="ndarray")
    squares = sum((axis[pairs[:, 0]] - axis[pairs[:, 1]]) ** 2 for axis in points.T)
    excess, doubt = np.sqrt(squares) - radius, slack[pairs[:, 0]]
    near, ties = excess <= doubt, np.abs(excess) <= doubt
    near[ties] = _ties_within(points, pairs[ties], radius)
    return from_links(names, pairs[near], positions=points)


def from_degrees(names: Sequence[object], places: NDArray[np.float64], metres: float) -> Network:
    """Link the agents, at rows of (longitude, latitude), within `metres` along a great circle.

    >>> from_degrees("abc", np.array([[179.9, 0], [-179.9, 0], [179, 0]]), 23e3).links.tolist()
    [[0, 1]]
    """
    east, north = np.radians(places).T
    points = np.column_stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    )
    angle = metres / EARTH_RADIUS
    chord = 2 * math.sin(angle / 2) if angle < math.pi else 3
    network = from_positions(names, EARTH_RADIUS * points, EARTH_RADIUS * chord)
    return replace(network, positions=places, on_globe=True)


def _require_few_pairs(tree: KDTree, reach: float) -> None:
    """Count a patch of agents at a time, so as to stop at the limit and let Ctrl-C through."""
    if tree.n * (tree.n - 1) <= 2 * MAX_LINKS:
        return
    ends = 0
    for patch in np.array_split(tree.indices, math.ceil(tree.n / 2000)):
        ends += int(KDTree(tree.data[patch]).count_neighbors(tree, reach)) - len(patch)
        if ends > 2 * MAX_LINKS:
            raise validation.InputError(
                f"radius {reach:g}: the {tree.n:,} agents have more links than the limit of "
                f"{MAX_LINKS:,}; expected a smaller radius"
            )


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
