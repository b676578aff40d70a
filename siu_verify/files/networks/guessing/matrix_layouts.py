"""Whether a table is a matrix, and where its names stand."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.guessing import headings
from siu_verify.files.networks.guessing.matrix_kinds import matrix_kinds
from siu_verify.files.networks.guessing.refusals import ASK_HEADER
from siu_verify.files.networks.numerals import counts_up, integer, is_number, number
from siu_verify.files.networks.options import MATRICES, Options
from siu_verify.files.networks.table import Table
from siu_verify.files.networks.tables.entries import Layout, entries, entry, loosely


def names_first(table: Table) -> Table:
    """`table`, with a matrix's column of names moved to the front if it stands elsewhere."""
    first, size = table.rows[0], len(table.rows)
    if size < 4 or any(len(row) != size for row in table.rows):
        return table
    for n, cell in enumerate(table.rows[1]):
        if n and entry(cell) is None and set(table.column(n)) == set(first):
            return replace(table, rows=[(row[n], *row[:n], *row[n + 1 :]) for row in table.rows])
    return table


def find_layout(table: Table, options: Options) -> Layout | None:
    """How `table` is a matrix, or None if it is not one."""
    first, rows, width = table.rows[0], len(table.rows), table.width
    if options.header is not False and _is_labelled(table, bool(options.header)):
        return Layout(top=True, side=True)
    worded = any(entry(cell) is None for cell in first[1:])
    cornered = worded or (first[0] == "" and all(first[1:])) or (width > 3 and counts_up(first))
    side = entry(table.rows[-1][0]) is None or (cornered and headings.is_name_heading(first[0]))
    plain = Layout(cornered if options.header is None else options.header, side, incidence=True)
    top = worded or rows == width + 1 > 3 if options.header is None else options.header
    square = Layout(top, side=width == rows - top + 1)
    if options.format in MATRICES:
        return plain if options.format == "incidence" else square
    linked = headings.link_columns(first) and not (width > 3 and _is_hollow(table.part(1), False))
    if linked or (options.radius and headings.axis_columns(first)):
        return None
    if not options.radius and _is_incidence(table.part(plain.top), side):
        return plain
    fits = rows - top == width - square.side > 1 and (not top or len(set(first)) == len(first))
    fits &= width > 2 or (rows == 3 and not any(map(is_number, first)))
    return square if fits and _is_matrix(table.part(top), square, bool(options.radius)) else None


def _is_labelled(table: Table, has_header: bool) -> bool:
    """Whether the names along the top come again down the side, round a block of numbers."""
    first, size = table.rows[0], len(table.rows) - 1
    cells = [entry(cell) for row in table.rows[1:50] for cell in row[1:]]
    if size < 2 or table.width < 3 or 2 * cells.count(None) >= len(cells):
        return False
    names = [row[0] for row in table.rows[1 : table.width + 1000]]
    shared = set(map(loosely, first[1 - table.width :])) & set(map(loosely, names))
    words = sum(entry(name) is None or name.isalpha() for name in shared) > 1
    if words or table.width != size + 1 or size < 3:
        return words
    same, hollow = len(shared) == size, _is_hollow(table.part(1), side=True)
    # The first row of a symmetric matrix also comes again down its side.
    whole = all(map(str.isdecimal, names)) and (first[0] not in names or counts_up(names))
    ascending = whole and names == sorted(sorted(names), key=len)
    full = cells.count(0) <= min(size, 49)
    distances = first[:1] == table.rows[1][1:2] and full and not ascending
    if has_header or len(first) == size or not (distances or is_number(first[0])):
        return same or (first[0] == "" and (hollow or 2 * len(shared) > size))
    if same and hollow and whole and any(cells) and not distances:
        raise table.fault(0, f", which may be names or a row of weights; {ASK_HEADER}")
    return False


def _is_incidence(body: Table, side: bool) -> bool:
    cells, width = [entry(cell) for row in body.rows[:50] for cell in row[side:]], body.width - side
    plain = not side and -1 not in cells and (width < 3 or _may_be_links(body.part(0, 50)))
    if 4 * cells.count(0) < len(cells) or len(body.rows) in (1, 2, width) or plain:
        return False
    with suppress(InputError):
        return bool(matrix_kinds(entries(body, side, square=False)))
    return False


def _is_matrix(body: Table, layout: Layout, radius: bool) -> bool:
    """Whether a square of cells is a matrix, and not a few links with weights, or positions."""
    rows, side = len(body.rows), layout.side
    try:
        matrix = entries(body, side)
    except InputError:  # With zeros down its diagonal it is a matrix, whose reader names the fault.
        endless = any(entry(cell) == np.inf for row in body.rows[:50] for cell in row[side:])
        return rows > 2 and (endless or not radius) and _is_hollow(body, side)
    kinds, symmetric = matrix_kinds(matrix, radius), np.array_equal(matrix, matrix.T)
    usual = not matrix.diagonal().any() or bool(np.isin(matrix, (0, 1)).all())
    usual |= symmetric and np.allclose(np.nan_to_num(matrix, posinf=1).sum(axis=1), 0)
    if side and (len(set(body.column(0))) < rows or not usual):
        return False
    if radius:
        half = rows > 3 and not (np.triu(matrix).any() and np.tril(matrix).any())
        return rows + side > 4 or (kinds == ["distances"] and rows > 2 and (symmetric or half))
    if rows == 2:
        return usual and symmetric and not (side and is_number(body.rows[0][0]))
    if not _may_be_links(body):
        return bool(kinds) or (symmetric and not layout.top)
    if not usual or (side and symmetric and counts_up(body.column(0))):
        return usual
    links = "If each row is a link and its weights, set `format` to edges"
    square = "if every entry but 0 is a link, set `format` to adjacency"
    raise body.fault(0, f", in a square of numbers. {links}; {square}")


def _is_hollow(body: Table, side: bool) -> bool:
    return {number(row[n]) for n, row in enumerate(body.rows, side) if n < len(row)} == {0}


def _may_be_links(body: Table) -> bool:
    """Whether the first two cells of each row are a different pair of agents' numbers."""
    pairs = {frozenset(n for n in map(integer, row[:2]) if n is not None) for row in body.rows}
    return len(pairs) == len(body.rows) and all(len(pair) == 2 and min(pair) >= 0 for pair in pairs)
