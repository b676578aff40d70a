"""Handing a table to the reader of its kind."""

import re
from contextlib import suppress
from dataclasses import replace

from siu_verify.files.networks.guessing import headings
from siu_verify.files.networks.guessing.matrix_layouts import find_layout, names_first
from siu_verify.files.networks.guessing.refusals import UnrecognisedError
from siu_verify.files.networks.guessing.titles import without_titles
from siu_verify.files.networks.naming import noted
from siu_verify.files.networks.numerals import integer, is_number
from siu_verify.files.networks.options import Options
from siu_verify.files.networks.table import Table
from siu_verify.files.networks.tables.edges import distance_column, read_edges
from siu_verify.files.networks.tables.matrix import read_matrix
from siu_verify.files.networks.tables.neighbours import marked_lists, read_neighbours
from siu_verify.files.networks.tables.positions import read_positions
from siu_verify.files.networks.tables.splitting import split_table
from siu_verify.graphs.network import Network

TURNED = "took each column of the two rows as a link"


def read_text_table(text: str, options: Options) -> Network:
    """The network in a table of text.

    >>> read_text_table("from;to\\npump;valve", Options()).names
    ('pump', 'valve')
    """
    return read_table(split_table(text, options), options)


def read_table(table: Table, options: Options) -> Network:
    """The network in an edge list, lists of neighbours, a matrix or positions."""
    return noted(_read(table, options), list(dict.fromkeys(table.notes)))


def _read(table: Table, options: Options) -> Network:
    free = not (options.format or options.columns or options.radius)
    lists = marked_lists(table, options) if free or options.format == "neighbours" else None
    if lists or options.format == "neighbours":
        return read_neighbours(lists or table, False if lists else options.header)
    table = without_titles(table, options)
    first = table.rows[0]
    if options.format == "edge_index":
        return read_edges(_turned(table), options)
    if free and re.fullmatch(r"(?i)neighbou?r(s|.?1)", "".join(first[1:2])):
        return read_neighbours(table, header=True)
    if options.format == "distances" and options.columns:
        return read_edges(table, options)
    if options.format not in ("edges", "positions") and not options.columns:
        ordered = names_first(table)
        if layout := find_layout(ordered, options):
            return read_matrix(ordered, layout, options)
    if options.header is None and (network := guessed_edge_index(table, options)):
        return network
    heads = (first, table.remark)
    axes = [n for h in heads if not headings.link_columns(h) for n in headings.axis_columns(h)]
    placed = axes and all(is_number(table.part(-1).column(axis)[0]) for axis in axes)
    measured = options.radius and (placed or options.columns or not distance_column(first))
    if options.format == "positions" or measured or (free and placed):
        return read_positions(table, options)
    return read_edges(table, options)


def guessed_edge_index(table: Table, options: Options) -> Network | None:
    """The links in the columns of two rows of whole numbers, unless `options` say what they are."""
    if options.format or options.columns or options.radius:
        return None
    if len(table.rows) != 2 or not len(table.rows[0]) == len(table.rows[1]) > 2:
        return None
    cells = table.rows[0] + table.rows[1]
    if any(integer(cell) is None or cell[0] == "-" for cell in cells):
        return None
    if table.width > 4:
        with suppress(UnrecognisedError):
            turned = replace(_turned(table), notes=[TURNED])
            return noted(read_edges(turned, replace(options, header=False)), turned.notes)
    elif any(u == v or cells.count(u) + cells.count(v) == 2 for u, v in _turned(table).rows):
        return None
    raise UnrecognisedError(
        table.fault(
            0,
            ", in two rows of whole numbers. If each row is a link and its weights, set `format` "
            "to edges; if each column is a link, set `format` to edge_index",
        )
    )


def _turned(table: Table) -> Table:
    if len(table.rows) != 2 or len(table.rows[0]) != len(table.rows[1]):
        raise table.fault(0, "; expected two rows of one length, with a link in each column")
    rows = list(zip(*table.rows, strict=True))
    return replace(table, rows=rows, lines=table.lines[:1] * len(rows), remark=())
