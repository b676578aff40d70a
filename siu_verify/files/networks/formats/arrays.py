"""From an array in a binary file to a network: as a matrix, or else as a table without a header."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.guessing.headings import axis_columns, link_columns, paired_columns
from siu_verify.files.networks.guessing.matrix_kinds import matrix_kinds
from siu_verify.files.networks.guessing.refusals import UnrecognisedError
from siu_verify.files.networks.matrices import matrix_network
from siu_verify.files.networks.options import MATRICES, Options
from siu_verify.files.networks.table import Row, Table, require_cells
from siu_verify.files.networks.tables.reader import read_table
from siu_verify.graphs.network import Network, require_size

ARRAY_OPTIONS = ("format", "radius", "columns", "keep")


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


def vectors_network(variables: Mapping[str, Any], options: Options) -> Network | None:
    """The network in the table whose columns are the longest vectors, under their names.

    >>> vectors_network({"n": np.array([3]), "s": np.arange(2), "t": np.arange(1, 3)}, Options())
    Network(3 agents, 2 links)
    """
    vectors = {
        name: value.ravel()
        for name, value in variables.items()
        if isinstance(value, np.ndarray) and value.dtype.kind in "biuf"
        if 1 < value.size == max(value.shape, default=0)
    }
    longest = max(map(len, vectors.values()), default=0)
    names = tuple(name for name, vector in vectors.items() if len(vector) == longest)
    if len(names) < 2:
        return None
    known = link_columns(names) or paired_columns(names) or axis_columns(names)
    if len(names) > 2 and not (known or options.columns):
        raise InputError(
            f"found the vectors {', '.join(names[:12])}; set `columns` to the two that hold the "
            "links' ends, as FROM,TO"
        )
    array = np.column_stack([vectors[name] for name in names])
    return _as_table([names], array, replace(options, header=True))


def _as_table(rows: list[Row], array: Any, options: Options) -> Network:
    require_size(0, len(array))
    cells = (
        np.char.decode(array, errors="replace") if array.dtype.kind == "S" else array.astype(str)
    )
    suffix = ".0" * (array.dtype.kind == "f")
    rows += [tuple(cell.removesuffix(suffix) for cell in row) for row in cells.tolist()]
    table = Table(rows, list(range(1, len(rows) + 1)), ",")
    return read_table(table, replace(options, skip=0, decimal="point"))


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
