"""Edge lists."""

import re
from collections.abc import Sequence
from itertools import chain, islice

import numpy as np

from siu_verify.basics.validation import InputError, reject
from siu_verify.files.networks.guessing import headings
from siu_verify.files.networks.guessing.comments import SPREADSHEET_ERROR
from siu_verify.files.networks.guessing.edge_lists import (
    require_edge_list,
    require_first_row_is_a_link,
)
from siu_verify.files.networks.guessing.header_row import heads_links, under_header
from siu_verify.files.networks.guessing.refusals import ASK_HEADER, UnrecognisedError, unrecognised
from siu_verify.files.networks.link_status import holds_states, is_status, out_of_service
from siu_verify.files.networks.matrices import bare_radius
from siu_verify.files.networks.naming import numbered
from siu_verify.files.networks.numerals import counts_up, decimal_mark, is_number, number
from siu_verify.files.networks.options import Options
from siu_verify.files.networks.table import MISSING, Row, Table, filled
from siu_verify.files.networks.tables.columns import chosen_column
from siu_verify.files.networks.tables.entries import entry
from siu_verify.graphs.network import Network, from_links

_BIPARTITE = re.compile(r"%\s*bip\b")  # KONECT numbers each set of agents from 1.
_ATTRIBUTE = re.compile(r"""\b(\w[\w -]{0,40})['"]?\s?[:=]\s?(?:['"]([^'"]*)|([^\s,}]+))""")
_DISTANCES = headings.word_set("distance dist distanz entfernung abstand distancia")
_NODES = headings.word_set("node vertex bus agent id u i")
_SWITCHES = ({"0", "1"}, {"0.0", "1.0"}, {"false", "true"}, {"no", "yes"})
_NOUGHT = re.compile(r"-?(0[0.,]*(e\+0+)?|[\d.,]+e-(1[3-9]|[2-9]\d|\d{3}))", re.IGNORECASE)
_UNIT_WEIGHT = re.compile(r"\{\s*(['\"]weight['\"]:\s*1(\.0)?)?\s*\}")


def read_edges(table: Table, options: Options) -> Network:
    """The network with a link for each row."""
    header, body = under_header(table) if heads_links(table, options) else ((), table)
    if not header and len(table.remark) == table.width and _names_columns(table.remark):
        header = table.remark
    if not body.rows:
        fault = table.fault(0, f" and no links below it; if it is a link, {ASK_HEADER}")
        raise UnrecognisedError(fault)
    named = _named_columns(header, body, options)
    start = int(header[:1] in [("",), ("#",)] and len(header) > 2)
    columns = named or (start, start + 1)
    sources, targets = map(body.column, columns)
    two_sets = bool(_BIPARTITE.match(table.preamble))
    # Headings like "T1" and "T2" may also stand over two series of readings.
    vouched = options.columns or headings.link_columns(header) or columns != (start, start + 1)
    nodes = named and _NODES.intersection(headings.words(_title(header, named[0])))
    known = bool(vouched or nodes or options.format or two_sets)
    if (gap := _first_without_names(body, sources, targets)) is not None:
        error = unrecognised(body, gap, "this row lacks one of two names")
        raise (
            body.fault(gap, "; expected the names of a link's two ends")
            if known or named
            else error
        )
    if two_sets:
        body.notes.append("the file is bipartite: named its two sets of agents left and right")
        sources, targets = [f"left {x}" for x in sources], [f"right {x}" for x in targets]
    names, links = numbered(chain.from_iterable(zip(sources, targets, strict=True)), body.notes)
    third = next((chosen_column(c, header, body) for c in (options.columns or ())[2:]), None)
    marks = _status_marks(header, body, columns)
    if third is not None and options.format != "distances":
        marks = {f"{_title(header, third)} status": body.column(third)}
    elif not (header or options.format or options.columns or options.keeps("out-of-service")):
        _require_no_branch_table(body)
    used = [n for n in range(body.width) if _title(header, n) in marks]
    weighted = _is_weighted(body, header, (*columns, *used))
    network = from_links(names, links, weighted=weighted)
    if header:
        _require_one_table(body, columns, network)
    if header and body.delimiter != "\t" and max(map(filled, body.rows)) > len(header):
        _require_no_split_names(body, header, columns)
    if not known and not header and options.header is None:
        require_first_row_is_a_link(body, network)
    if not known and (not named or all(map(is_number, names))):
        require_edge_list(body, header, start, network)
    out = out_of_service(marks, lambda n: f"line {body.lines[n]}", options, body.notes)
    if out := out | _beyond_radius(header, body, network, options, third):
        pairs = np.delete(np.reshape(links, (-1, 2)), list(out), axis=0)
        network = from_links(names, pairs, weighted=weighted)
    return network


def distance_column(header: Row) -> int | None:
    """The column headed "distance" or the like, if there is just one."""
    found = [n for n, cell in enumerate(header[:200]) if _DISTANCES & {*headings.words(cell)}]
    return found[0] if len(found) == 1 else None


def _beyond_radius(
    header: Row, body: Table, network: Network, options: Options, third: int | None
) -> set[int]:
    """The rows whose distance passes the radius. A list of all pairs' distances needs one."""
    asked = options.format == "distances"
    if (column := third if asked else distance_column(header)) is None or options.format == "edges":
        return set()
    if options.radius is None:
        if asked or 6 < 2 * len(network.links) == network.agents * (network.agents - 1):
            raise UnrecognisedError(
                "found the distances between all pairs; give the option `radius`, within which "
                "agents link. If every row is a link, set `format` to edges"
            )
        return set()
    radius, cells = bare_radius(options), body.column(column)
    mark = options.decimal or decimal_mark(set(cells), body.delimiter)
    far = set()
    for n, cell in enumerate(cells):
        if (distance := entry(cell, mark)) is None or distance < 0 or not cell.strip("-."):
            raise reject(f"line {body.lines[n]}, column {column + 1}", cell, "a distance, or inf")
        if distance > radius:
            far.add(n)
    body.notes.append(
        f"left out {len(far):,} row(s) whose {_title(header, column)} passes the radius"
    )
    return far


def _require_no_branch_table(body: Table) -> None:
    """MATPOWER's branches have their status in column 11, and often come without a header."""
    if body.width >= 11 and set(map(number, body.column(10))) == {0, 1}:
        raise body.fault(
            0,
            ", with only 0 and 1 in column 11. If that says which links are in service, as in "
            "MATPOWER, set `columns` to 1,2,11; if every row is a link, set `keep` to "
            "out-of-service",
        )


def _names_columns(remark: Row) -> bool:
    return bool(headings.link_columns(remark)) or any(map(is_status, remark[2:]))


def _title(header: Row, column: int) -> str:
    return "".join(header[column : column + 1]) or f"column {column + 1}"


def _status_marks(
    header: Row, body: Table, ends: tuple[int, int]
) -> dict[str, Sequence[str | None]]:
    """The columns, and the attributes like {'status': 0} or status=0, that may mark a link."""
    marks: dict[str, Sequence[str | None]] = {}
    for n in sorted(set(range(min(body.width, 200))) - set(ends)):
        if is_status(_title(header, n)) or holds_states(body.part(0, 1000).column(n)):
            marks[_title(header, n)] = body.column(n)
    attributes: dict[str, dict[int, str]] = {}
    if body.width > 2:
        for n, row in enumerate(body.rows):
            if "{" in (rest := ",".join(row[2:])) or "=" in rest:
                for key, quoted, bare in _ATTRIBUTE.findall(rest):
                    if is_status(key):
                        attributes.setdefault(key, {})[n] = quoted or bare
    for key, values in attributes.items():
        marks[key] = [values.get(n) for n in range(len(body.rows))]
    return marks


def _named_columns(header: Row, body: Table, options: Options) -> tuple[int, int] | None:
    if options.columns:
        chosen = [chosen_column(choice, header, body) for choice in options.columns]
        sizes, allowed = (2, 3), "two different columns, FROM,TO, and perhaps a STATUS"
        if options.format == "distances":
            sizes, allowed = (3, 3), "three different columns, FROM,TO,DISTANCE"
        if len(chosen) not in sizes or len(set(chosen)) < len(chosen):
            raise reject("columns", list(options.columns), allowed)
        return chosen[0], chosen[1]
    pairs = headings.link_columns(header)
    if len(pairs) > 1:
        found = " and ".join(f"{header[n]},{header[other]}" for n, other in pairs[:3])
        raise InputError(f"found the headings {found}; choose one pair with the option `columns`")
    pairs = pairs or headings.paired_columns(header)
    return pairs[0] if len(pairs) == 1 else None


def _first_without_names(body: Table, *columns: list[str]) -> int | None:
    """The first link that lacks an end. NA can be a name, but hardly among numbers."""
    names = set().union(*columns)
    words = sorted(name for name in names if not (name.isdecimal() or is_number(name)))
    absent = {name for name in words if name.lower() in MISSING}
    if len(absent) < len(words) or len(words) == len(names):
        absent = {name for name in words if not name or SPREADSHEET_ERROR.fullmatch(name)}
    if absent:
        return next(n for n, ends in enumerate(zip(*columns, strict=True)) if absent & set(ends))
    if len(words) == 1 and len(names) > 3:
        body.notes.append(f"took {words[0]!r} as a name, although all the others are numbers")
    return None


def _require_one_table(body: Table, columns: tuple[int, int], network: Network) -> None:
    """Headings further down, spelled differently, would read as a link that touches no other."""
    if len(network.component_sizes) > 1:
        lonely = {network.names[n] for n in (network.degrees == 1).nonzero()[0]}
        for n, ends in enumerate(zip(*map(body.column, columns), strict=True)):
            if lonely.issuperset(ends) and headings.link_columns(ends):
                raise body.fault(n, ", the headings of a second table; expected one in a file")


def _require_no_split_names(body: Table, header: Row, columns: tuple[int, int]) -> None:
    """A row with more cells than headings has a delimiter in some cell, perhaps in a name."""
    long = [n for n, row in enumerate(body.rows) if filled(row) > len(header)]
    after, ragged = max(columns) + 1, len(set(map(filled, body.rows))) > 1
    for n in long:
        extra = "".join(body.rows[n][after : after + 1])
        listed = ragged and extra.isdecimal()
        if listed or (extra and not (is_number(extra) or extra.startswith("{"))):
            raise body.fault(
                n,
                f", more cells than the {len(header)} headings; put quotes round a cell that "
                "holds the delimiter. If each row is an agent and then its neighbours, set "
                "`format` to neighbours",
            )


def _is_weighted(body: Table, header: Row, columns: tuple[int, ...]) -> bool:
    """Whether a further column holds numbers other than 1. Zeros and other text are noted."""
    weighted, unused = False, []
    for n in range(min(body.width, 200)):
        if n in columns or (n < min(columns[:2]) and counts_up(body.column(n))):
            continue
        distinct = dict.fromkeys(body.column(n))
        cells = [cell for cell in islice(distinct, 1000) if cell.lower() not in MISSING]
        if {cell.lower() for cell in cells} in _SWITCHES:
            body.notes.append(
                f"kept every link, whatever {_title(header, n)} says; if it tells which are "
                "in service, head it in_service"
            )
        values = {number(cell) for cell in cells if not _UNIT_WEIGHT.fullmatch(cell)}
        if None in values and not any("weight" in cell for cell in cells):
            unused.append(header[n] if n < len(header) and header[n] else str(n + 1))
        elif values - {1}:
            weighted = True
            if body.width == 3 and any(_NOUGHT.fullmatch(cell) for cell in distinct):
                body.notes.append(
                    "kept the links of weight 0, or nearly 0; delete the rows that are no links"
                )
    body.note_ignored(unused)
    return weighted
