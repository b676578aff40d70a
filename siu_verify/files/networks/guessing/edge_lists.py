"""What a table must show to be taken as an edge list, when no headings say that it is one."""

import re
from collections.abc import Iterable
from itertools import chain
from math import inf
from operator import eq, ne

from siu_verify.files.networks.guessing import headings
from siu_verify.files.networks.guessing.refusals import ASK_HEADER, UnrecognisedError, unrecognised
from siu_verify.files.networks.guessing.titles import resembles
from siu_verify.files.networks.naming import is_fragment, is_packed, numbered
from siu_verify.files.networks.numerals import counts_up, integer, is_number
from siu_verify.files.networks.table import MISSING, Row, Table, filled
from siu_verify.files.networks.tables.entries import entry
from siu_verify.graphs.network import Network, from_links

_ENOUGH, _SURE = 3, 6  # The evidence to read a table at all, and to do so without a note.
_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}).*|\d\d?(:\d\d){1,2}|1[5-9]\d{8}")


def require_edge_list(table: Table, header: Row, start: int, network: Network) -> None:
    """Refuse `network`, made from the columns `start` and `start + 1`, unless they are links."""
    sources, targets, *further = map(table.column, range(start, min(table.width, 200)))
    names, further = set(network.names), [] if headings.paired_columns(header) else further
    if any(map(headings.is_reading, header[start : start + 2])):
        raise unrecognised(table, 0, "the headings are those of readings")
    if headings.lists_agents(header[start:]) and set(sources).isdisjoint(targets):
        raise UnrecognisedError(
            f"found a table of agents, headed {', '.join(header[:8])}, which holds no links. If "
            "its first two columns are the ends of links after all, set `format` to edges"
        )
    if cut := {x for x in names if is_fragment(x) or is_packed(x, names)}:
        index = next(n for n, row in enumerate(table.rows) if cut.intersection(row))
        raise unrecognised(table, index, "a cell is not one whole name")
    if (evidence := _evidence(sources, targets, further, header[start:], network)) < _ENOUGH:
        raise unrecognised(table, 0, "the first two columns do not look like the ends of links")
    if not _are_data(further, set(sources), set(targets), table, bool(header)):
        longest = max(range(len(table.rows)), key=lambda n: filled(table.rows[n]))
        raise unrecognised(table, longest, "more than two cells may be names")
    doubtful = any(map(eq, sources, targets)) or (further and further[0][0].isdecimal())
    if evidence < _SURE or (doubtful and sources[0].isdecimal()):
        table.notes.append("took each row as a link, although no headings such as from,to say so")


def _evidence(
    sources: list[str], targets: list[str], further: list[list[str]], header: Row, network: Network
) -> int:
    """The signs that two columns are the ends of links, less the signs that they are readings."""
    rows, names, starts, ends = len(sources), network.names, set(sources), set(targets)
    parts, repeats, span = len(network.component_sizes), rows - len(network.links), _span(names)
    shared = bool(starts & ends)  # Some name is in both columns.
    joined = parts == 1 and (2 * repeats in (0, rows) or not further)
    headed = "weight" in header or (bool(header) and all(map(headings.is_name_heading, header[:2])))

    # Times and fractions seldom name agents.
    timed = any(all(map(_MOMENT.fullmatch, column)) for column in (starts, ends))
    if timed or any(integer(x) is None and is_number(x) for x in names):
        return _ENOUGH if shared and joined else 0

    # Words name agents, but records start with them too.
    if sum(not is_number(x) for x in names) > shared:
        fit = not span and (parts == 1 or not header or resembles(ends, targets[:1]))
        return _SURE if shared else _ENOUGH if fit or headed or not further else 0

    # Whole numbers are left. Further readings would run over the same range as the first.
    counted = further and rows > 1 and counts_up(sources)
    alike = sum(_overlap(_span(ends) if counted else span, _span(c[:1000])) for c in further)
    if counted and not headed:  # Records count up, but so do the links of a tree.
        return _ENOUGH if joined and (shared or len(ends) == 1) and alike < 3 else 0

    grouped = sum(map(ne, sources, sources[1:])) < len(starts) and (len(names) > 2 or rows < 3)
    # Readings take few values, so they repeat and pair with themselves, in no order.
    noisy = repeats > 1 and any(map(eq, sources, targets)) and len(names) ** 2 < 8 * rows
    orderly = shared and rows > 5 and not noisy and (joined or (grouped and not repeats))
    gapless = span.stop - span.start == len(names)
    signs = {
        "a name is in both columns": (1, shared),
        "the rows are grouped by their first cell": (1, grouped),
        "the numbers have no gap, or the links are orderly": (2, gapless or orderly),
        "there are few components": (2, 2 * parts <= rows + 1 or rows < 3),
        "the headings are those of names or weights": (2, headed),
        "further columns have the same range": (-2, alike),
        "few values repeat in no order": (-3, noisy and not grouped),
    }
    return sum(points * times for points, times in signs.values())


def _span(cells: Iterable[str]) -> range:
    """From the least to the greatest whole number among `cells`."""
    values = [value for value in map(integer, set(cells)) if value is not None]
    return range(min(values, default=0), max(values, default=-1) + 1)


def _overlap(one: range, other: range) -> bool:
    common = min(one.stop, other.stop) - 1 - max(one.start, other.start)
    return 2 * common > max(one.stop, other.stop) - 1 - min(one.start, other.start)


def _are_data(
    further: list[list[str]], starts: set[str], ends: set[str], table: Table, headed: bool
) -> bool:
    """Whether the further columns describe each link, and do not name more agents."""
    cells = {cell for cell in set().union(*further) if cell.lower() not in MISSING}
    words = {cell for cell in cells if not (is_number(cell) or cell[0] == "{" or "=" in cell)}
    ragged = not headed and len(set(map(filled, table.rows))) > 1
    keyed, apart = len(starts) == len(table.rows), starts.isdisjoint(ends)
    if not words.isdisjoint(starts | ends) or (
        words and ragged and keyed and resembles(words, ends)
    ):
        return False
    if any(not word[0].isdigit() for word in words):
        cut = table.delimiter == " " and not headed and (ragged or apart)
        shifted = apart and len(ends) < len(words.intersection(further[0]))
        return not (cut or shifted or len(table.rows) == 1)
    if not (cells and all(map(str.isdecimal, cells)) and any(map(is_number, ends))):
        return True
    lists = {row[0]: row[1:] for row in table.rows} if keyed else {}
    mutual = keyed and all(n in lists.get(m, ()) for n, others in lists.items() for m in others)
    shifted = keyed and apart and 2 * len(ends.intersection(further[0])) > len(set(further[0])) > 2
    return not (ragged or mutual or shifted or len(further) > max(len(table.rows), 2))


def may_be_distances(table: Table) -> bool:
    """Whether each row may be two agents and how far apart they are. No one distance decides."""
    sample = table.part(0, 100_000)
    sources, targets, rows = sample.column(0), sample.column(1), len(sample.rows)
    if table.width not in (3, 4) or rows < 2:
        return False
    unlike = {x for x in sample.names if x[:1] == "-" or (is_number(x) and integer(x) is None)}
    if 20 * sum(x in unlike for x in sources + targets) > rows:
        return False
    pairs, lengths = list(zip(sources, targets, strict=True)), list(map(entry, sample.column(2)))
    # An agent is at 0 from itself, or marked as unmeasured, and hardly ever at 0 from another.
    own = [length for (u, v), length in zip(pairs, lengths, strict=True) if u == v]
    raised = sum(length not in (0, -1, inf, None) for length in own)
    flat = sum(u != v and not length for (u, v), length in zip(pairs, lengths, strict=True))
    if raised > max(1, len(own) / 3) or flat >= max(2, rows / 2):
        return False
    shared = not set(sources).isdisjoint(targets)
    if len(set(sources)) < rows:  # The points of a lattice stand above each other.
        return shared or len(set(pairs)) >= 0.9 * rows - 1
    # Each row has its own name, as in id, x, y. So have the links of a tree or a ring.
    if own or not shared or 2 * len(sample.names) > 3 * rows:
        return False
    names, ends = numbered(chain.from_iterable(pairs), [])
    joined = len(from_links(names, ends).component_sizes) == 1
    fractions = any(length and length % 1 for length in lengths)
    return fractions or (joined and (len(names) > rows or len(set(targets)) == rows))


def require_first_row_is_a_link(table: Table, network: Network) -> None:
    """Refuse a first row that may count the agents and links, or be an unknown pair of headings."""
    ends, names, rows = table.rows[0][:2], table.part(1).names, len(table.rows) - 1
    agents, *counts = map(integer, table.rows[0])
    if agents and rows > 1 and counts in ([rows], [agents, rows]):
        harmless = agents == counts[0] and ends[0] in names
        if not harmless and (len(names) == agents or _span(names).stop - agents in (0, 1)):
            raise table.fault(0, f", which may be a link or count agents and links; {ASK_HEADER}")
    if not rows or not names.isdisjoint(ends):
        return
    odd = "".join(ends).lower() in ("uv", "ij", "xy", "st") or not resembles(ends, names)
    alone = len(network.component_sizes) == 2 or resembles(names, table.rows[1][:2])
    if odd and alone and rows > 1:
        raise table.fault(0, f", which may be a header or a link apart from the rest; {ASK_HEADER}")
    if odd or headings.paired_columns(ends):
        table.notes.append(f"read line {table.lines[0]} as a link; if it is a header, set `header`")
