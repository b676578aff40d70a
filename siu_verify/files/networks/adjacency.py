"""Adjacency matrices in tables, with names along the top, down the side, both or neither."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.files.networks import headings
from siu_verify.files.networks.cells import Row, Table
from siu_verify.files.networks.doubts import ASK_HEADER
from siu_verify.files.networks.margins import MISSING
from siu_verify.files.networks.numerals import counts_up, integer, is_number, number
from siu_verify.files.networks.options import Options
from siu_verify.model.checks import InputError, reject
from siu_verify.model.conversion import from_adjacency
from siu_verify.model.network import Network

_MARKS = {"true": 1.0, "yes": 1.0, "x": 1.0, "false": 0.0, "no": 0.0, "": 0.0, "-": 0.0, ".": 0.0}


class Layout(NamedTuple):
    """Whether the first row holds names, and whether the first column does."""

    top: bool
    side: bool


def find_layout(table: Table, options: Options) -> Layout | None:
    """How `table` is a matrix, or None if it is an edge list."""
    first, rows, width = table.rows[0], len(table.rows), table.width
    forced = options.format == "adjacency"
    if options.header is not False and _is_labelled(table, options):
        return Layout(top=True, side=True)
    if not forced and (width < 3 and (rows != 3 or any(map(is_number, first)))):
        return None
    if not forced and (headings.link_columns(first) or headings.axis_columns(first)):
        return None
    top = options.header
    if top is None:
        top = any(_value(cell) is None for cell in first[1:]) or (rows == width + 1 and width > 2)
    size = rows - top
    layout = Layout(top, side=width == size + 1)
    if forced:
        return layout
    body = table.part(top)
    if size > 1 and width - layout.side == size and (not top or len(set(first)) == len(first)):
        try:
            matrix = _entries(body, layout.side)
        except InputError:
            pass
        else:
            if _is_matrix(matrix, body, layout):
                return layout
    if _is_broken_matrix(table):
        raise InputError(
            f"found what looks like an adjacency matrix, but with {rows} rows of up to {width} "
            "cells, or with cells that are not numbers; expected a square of numbers. Set the "
            "option `format` to adjacency to see the fault, or to edges for an edge list"
        )
    return None


def read_adjacency(table: Table, layout: Layout) -> Network:
    """The network with a link for each entry that is not zero."""
    body = table.part(layout.top)
    matrix = _entries(body, layout.side)
    size = len(matrix)
    names = body.column(0) if layout.side else None
    if layout.top:
        columns = _column_names(table.rows[0], size) if layout.side else table.rows[0]
        if len(columns) != size or "" in columns:
            raise table.fault(0, f"; expected a name for each of the {size} rows")
        if names is None or (counts_up(names) and not any(map(str.isdecimal, columns))):
            serial = names is not None and all(re.fullmatch(r"[VX]\d+", c) for c in columns)
            names = names if serial else list(columns)
        else:
            matrix = matrix[:, _matching(names, columns, body)]
    if names and "" in names:
        raise body.fault(names.index(""), "; expected the agent's name in the first cell")
    return from_adjacency(matrix, names)


def _column_names(header: Row, size: int) -> Row:
    return header if len(header) == size else header[1:]


def _loosely(name: str) -> str:
    """A name, up to what R and spreadsheets change in a heading."""
    whole = integer(name.removeprefix("X"))
    return re.sub(r"\W", ".", name.casefold()) if whole is None else str(whole)


def _matching(names: list[str], columns: Row, body: Table) -> list[int]:
    """The column of each row's agent."""
    for key in (str, _loosely):
        place = {key(column): n for n, column in enumerate(columns)}
        order = [place.get(key(name), -1) for name in names]
        if sorted(order) == list(range(len(names))):
            return order
    if counts_up(columns) and not any(map(is_number, names)):
        return list(range(len(names)))
    n = next(n for n, column in enumerate(order) if column < 0 or order.index(column) < n)
    raise reject(f"line {body.lines[n]}", names[n], "each name that heads a column, once")


def _is_labelled(table: Table, options: Options) -> bool:
    """Whether there are names both along the top and down the side."""
    first, size = table.rows[0], len(table.rows) - 1
    if size < 2 or len(first) not in (size, size + 1) or table.width != size + 1:
        return False
    columns, names = _column_names(first, size), table.column(0)[1:]
    shared = set(map(_loosely, columns)) & set(map(_loosely, names))
    numeric_corner = len(first) > size and is_number(first[0])
    if options.header or len(first) == size or not numeric_corner:
        cells = {cell for row in table.rows[1:] for cell in row[1:]}
        entries = sum(_value(cell) is not None for cell in cells)
        if (
            len(shared) == size
            and (entries or not cells)
            and not (size == 2 and all(map(is_number, first)))
        ):
            return 2 * entries >= len(cells)
        if first[0] == "" and size > 2 and not headings.link_columns(first):
            return entries == len(cells) and (2 * len(shared) > size or _has_diagonal(table, 1, 1))
        return 2 * len(shared) > size > 2 and entries == len(cells) and not is_number(names[0])
    if len(shared) == size > 2 and _has_diagonal(table, 1, 1):
        raise table.fault(0, f", which may be the agents' names or a row of weights; {ASK_HEADER}")
    return False


def _value(cell: str) -> float | None:
    return _MARKS[cell.lower()] if cell.lower() in _MARKS else number(cell)


def _entries(body: Table, side: bool) -> NDArray[np.float64]:
    """The square of numbers. Rows may be short only as those of a lower triangle are."""
    size, lengths = len(body.rows), [len(row) - side for row in body.rows]
    if not size:
        raise InputError("found no rows below the names; expected an adjacency matrix")
    if lengths not in (list(range(size)), list(range(1, size + 1))):
        for n, length in enumerate(lengths):
            if length != size:
                raise body.fault(
                    n, f", with {length} entries; expected {size}, as many as the matrix has rows"
                )
    if size**2 > 50 * 10**6:
        raise InputError(f"found a matrix of {size:,} rows; the limit is 7,071. Use an edge list")
    values = {cell: _value(cell) for cell in set().union(*(row[side:] for row in body.rows))}
    matrix = np.zeros((size, size))
    for n, row in enumerate(body.rows):
        entries = [values[cell] for cell in row[side:]]
        if n < len(entries) and row[n + side].lower() in MISSING | {"x"}:
            entries[n] = 0.0
        matrix[n, : len(entries)] = entries  # None becomes NaN.
        if (bad := np.flatnonzero(~np.isfinite(matrix[n]))).size:
            place = f"line {body.lines[n]}, column {bad[0] + side + 1}"
            raise reject(place, row[bad[0] + side], "a finite number, with 0 for no link")
    return matrix


def _is_matrix(matrix: NDArray[np.float64], body: Table, layout: Layout) -> bool:
    """Whether a square of numbers is a matrix, and not a short edge list with weights."""
    pairs = {frozenset(row[:2]) for row in body.rows}
    as_links = len(pairs) == len(matrix) and all(len(pair) == 2 for pair in pairs)
    as_links &= all(integer(cell) is not None for row in body.rows for cell in row[:2])
    as_matrix = not matrix.diagonal().any() or bool(np.isin(matrix, (0, 1)).all())
    if layout.side and (len(set(body.column(0))) < len(matrix) or not as_matrix):
        return False
    if len(matrix) == 2:
        return (
            as_matrix and not is_number(body.rows[0][0])
            if layout.side
            else as_matrix and (np.array_equal(matrix, matrix.T))
        )
    symmetric = np.array_equal(matrix, matrix.T)
    if not as_links and (as_matrix or symmetric or (len(matrix) > 5 and not layout.top)):
        return True
    if not as_matrix and (as_links or layout.top):
        return False
    if layout.side and symmetric and counts_up(body.column(0)):
        return True
    raise body.fault(
        0,
        ", in a square of numbers that may be an adjacency matrix or an edge list with "
        "weights; set the option `format` to adjacency or edges, or give `radius` for positions",
    )


def _has_diagonal(table: Table, top: int, side: int) -> bool:
    """Whether the diagonal, of at least three cells, is all zeros."""
    rows = table.rows[top:]
    cells = [row[n] for n, row in enumerate(rows, side) if n < len(row)]
    return len(cells) > 2 and all(_value(cell) == 0 for cell in cells) and any(cells)


def _is_broken_matrix(table: Table) -> bool:
    if table.width < 3 or len(table.rows) < 2:
        return False
    top = int(not all(map(is_number, table.rows[0][1:])))
    body = table.rows[top:]
    if len(body) > 1 and {_value(cell) for row in body[:1000] for cell in row[:2]} <= {0, 1}:
        return len(body) > 2 or table.width > 3 or all(_value(row[-1]) in (0, 1) for row in body)
    binary = {_value(cell) for row in body[:1000] for cell in row[1:]} == {0, 1}
    return (
        (binary and table.width > 3)
        or _has_diagonal(table, top, 0)
        or (table.width > 3 and _has_diagonal(table, top, 1))
    )
