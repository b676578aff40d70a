"""From an array in a binary file to a network: as a matrix, or else as a table without a header."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.formats.parts import read_part
from siu_verify.files.networks.guessing.headings import axis_columns, link_columns, paired_columns
from siu_verify.files.networks.guessing.matrix_kinds import matrix_kinds
from siu_verify.files.networks.guessing.refusals import UnrecognisedError
from siu_verify.files.networks.matrices import matrix_network
from siu_verify.files.networks.naming import noted
from siu_verify.files.networks.options import MATRICES, Options
from siu_verify.files.networks.table import Row, Table, require_cells
from siu_verify.files.networks.tables.edges import distance_column
from siu_verify.files.networks.tables.reader import TURNED, guessed_edge_index, read_table
from siu_verify.graphs.network import Network, require_size

ARRAY_OPTIONS = ("format", "radius", "columns", "keep")
_ENDS = re.compile(r"s t|i j|u v|(node|vertex|bus|agent).*", re.IGNORECASE)


def array_network(array: Any, options: Options, first: int) -> Network:
    """The network in a dense or sparse array. A matrix's agents are numbered from `first`.

    >>> array_network(np.array([[7.0, 8], [8, 9], [9, 10]]), Options(), 0).names
    ('7', '8', '9', '10')
    """
    if array.ndim != 2 or array.dtype.kind not in "biufcSU" or 0 in array.shape:
        raise UnrecognisedError(
            f"found an array of shape {array.shape} and type {array.dtype}; expected rows and "
            "columns of numbers or names"
        )
    if sparse.issparse(array):
        require_size(min(array.shape), max(array.shape))
        return matrix_network(_checked(array), None, options, first)
    require_cells(array.size)
    if array.dtype.kind not in "SU" and _is_matrix(array, options):
        if array.shape[0] == array.shape[1] and not np.isfinite(array.diagonal()).any():
            array = np.where(np.eye(len(array), dtype=bool), 0, array)  # A masked diagonal.
        return matrix_network(array, None, options, first)
    header = None if array.dtype.kind in "SU" else False
    return _as_table([], array, replace(options, header=header))


def read_variable(parts: Mapping[str, Callable[[], Network]], chosen: str | None) -> Network:
    """The network in one variable. Two rows may be positions too, so any other comes first."""

    def unturned(read: Callable[[], Network]) -> Network:
        if TURNED in (network := read()).notes:
            raise UnrecognisedError("found two rows of whole numbers")
        return network

    if chosen is None and len(parts) > 1:
        with suppress(InputError):
            return read_part({k: partial(unturned, v) for k, v in parts.items()}, "variable", None)
    return read_part(parts, "variable", chosen)


def vectors_network(variables: Mapping[str, Any], options: Options) -> Network | None:
    """The network in vectors of one length, which their names or `columns` pick out.

    >>> vectors_network({"n": np.array([3]), "s": np.arange(2), "t": np.arange(1, 3)}, Options())
    Network(3 agents, 2 links)
    """
    lengths: dict[int, Row] = {}
    for name, value in variables.items():
        numeric = isinstance(value, np.ndarray) and value.dtype.kind in "biuf"
        if numeric and 1 < value.size == max(value.shape, default=0):
            lengths[value.size] = (*lengths.get(value.size, ()), name)
    if not (groups := [names for names in lengths.values() if len(names) > 1]):
        return None
    found = f"the vectors {', '.join([name for names in groups for name in names][:12])}"
    options.require_only(f"no matrix, but {found}", *ARRAY_OPTIONS)
    if not options.columns and variables.keys() & {"shape", "indptr"}:
        raise InputError(
            f"found {found}, which seem to be parts of a sparse matrix; save it whole, as "
            "scipy.sparse.save_npz does"
        )
    tables = [names for group in groups if (names := _columns(group, options))]
    if len(tables) != 1:
        raise InputError(
            f"found {found}. If two of one length hold the links' ends, set `columns` to their "
            "names, as FROM,TO, with no radius; for positions, give `radius` and set `columns` "
            "to -,X,Y"
        )
    names, array = tables[0], np.column_stack([variables[name].ravel() for name in tables[0]])
    others = ", ".join([name for name in variables if name not in names][:12])
    note = f"read the vectors {', '.join(names[:12])}" + f", and not {others}" * bool(others)
    return noted(_as_table([names], array, replace(options, header=True)), [note])


def _columns(names: Row, options: Options) -> Row:
    """The vectors to read as a table's columns; none unless it is known what they hold."""
    if options.columns:
        named = {choice.lower() for choice in options.columns if not choice.isdecimal()} - {"-"}
        return names if named <= {name.lower() for name in names} else ()
    if options.radius and distance_column(names) is None:
        return names if axis_columns(names) else ()
    if link_columns(names):
        return names
    names = tuple(sorted(names, key=str.lower))
    for pair in paired_columns(names):
        ends = tuple(names[n] for n in pair)
        if _ENDS.fullmatch(" ".join(ends)):
            axes = [names[n] for n in axis_columns(names)]
            return (*ends, *(name for name in names if name not in (*ends, *axes)))
    return ()


def _as_table(rows: list[Row], array: Any, options: Options) -> Network:
    require_size(0, len(array))
    cells = (
        np.char.decode(array, errors="replace") if array.dtype.kind == "S" else array.astype(str)
    )
    suffix = ".0" * (array.dtype.kind == "f")
    rows += [tuple(cell.removesuffix(suffix) for cell in row) for row in cells.tolist()]
    table = Table(rows, list(range(1, len(rows) + 1)), ",")
    guess = None if options.header else guessed_edge_index(table, options)
    return guess or read_table(table, replace(options, skip=0, decimal="point"))


def _is_matrix(array: Any, options: Options) -> bool:
    if options.format or options.columns:
        return options.format in MATRICES and not options.columns
    if array.shape[0] != array.shape[1]:
        return min(array.shape) > 5 and not options.radius and bool(matrix_kinds(array))
    if options.radius and len(array) <= 4:  # As many positions as coordinates.
        return not array.diagonal().any() and np.array_equal(array, array.T)
    return True


def _checked(matrix: Any) -> Any:
    """SciPy trusts the indices that it loads."""
    try:
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
            if (np.diff(matrix.indptr) < 0).any():
                raise ValueError("its index pointers decrease")
    except ValueError as error:
        raise InputError(f"found a damaged sparse matrix ({error}); save it again") from None
    return matrix
