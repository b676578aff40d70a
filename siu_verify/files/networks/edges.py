"""Edge lists and lists of neighbours."""

import re
from collections.abc import Iterable
from itertools import chain

from siu_verify.files.networks import headings
from siu_verify.files.networks.cells import Row, Table, filled
from siu_verify.files.networks.doubts import ASK_HEADER, require_plain_links
from siu_verify.files.networks.margins import MISSING, heads_numbers, resembles, under_header
from siu_verify.files.networks.numerals import counts_up, integer, is_number, number
from siu_verify.files.networks.options import Options
from siu_verify.model.checks import InputError, reject
from siu_verify.model.network import Network, from_links

_UNNAMED = frozenset(["", "NA", "NaN", "nan", "NULL", "N/A", "#N/A", "#REF!", "#VALUE!", "#NAME?"])
_UNIT_WEIGHT = re.compile(r"\{\s*(['\"]weight['\"]:\s*1(\.0)?)?\s*\}")


def read_edges(table: Table, options: Options) -> Network:
    """The network with a link for each row."""
    header, body = under_header(table) if _has_header(table, options) else ((), table)
    if not header and len(table.remark) == table.width and headings.link_columns(table.remark):
        header = table.remark
    if not body.rows:
        raise table.fault(0, f" and no links below it; if it is a link, {ASK_HEADER}")
    named = _named_columns(header, body, options)
    start = int(header[:1] in [("",), ("#",)] and len(header) > 2)
    columns = named or (start, start + 1)
    sources, targets = map(body.column, columns)
    for ends in (sources, targets):
        # NA can be a name, but hardly among numbers.
        absent = _UNNAMED.intersection(ends)
        if "" in absent or (absent and all(map(is_number, set(ends) - absent))):
            raise body.fault(
                min(map(ends.index, absent)),
                "; expected two names. If it is an agent without links, set the option `format` "
                "to neighbours; if it is a title, set `skip`; or else set `delimiter`",
            )
    names, links = _numbered(chain.from_iterable(zip(sources, targets, strict=True)), body)
    network = from_links(names, links, weighted=_is_weighted(body, header, columns))
    if header and body.delimiter != "\t" and max(map(filled, body.rows)) > len(header):
        _require_no_split_names(body, header, columns)
    if not named and options.format is None:
        require_plain_links(body, start, network, options, headed=bool(header))
    return network


def read_neighbours(table: Table, options: Options) -> Network:
    """The network in which each row holds an agent and then its neighbours."""
    first = table.rows[0]
    known = headings.link_columns(first) or headings.is_name_heading(first[0])
    heading = known and not any(first[0] in row for row in table.rows[1:])
    body = table.part(1) if options.header or (heading and options.header is None) else table
    rows = [
        [row[0].removesuffix(":"), *(c for c in row[1:] if c and c != ":")] for row in body.rows
    ]
    for n, row in enumerate(rows):
        if not row[0] or ": " in row[0]:
            raise body.fault(n, "; expected a name and its neighbours, with one delimiter")
    names, numbers = _numbered(chain.from_iterable(rows), body)
    cells, links = iter(numbers), []
    for row in rows:
        agent = next(cells)
        links += [(agent, next(cells)) for _ in row[1:]]
    return from_links(names, links)


def _has_header(table: Table, options: Options) -> bool:
    if options.header is not None:
        return options.header
    first, body = under_header(table)
    if any(not choice.isdecimal() for choice in options.columns or ()):
        return True
    named = headings.link_columns(first)
    pairs = named or headings.paired_columns(first)
    columns = pairs[0] if pairs else (0, 1)
    if options.columns:
        columns = _named_columns((), table, options) or columns
    ends = tuple(first[n] for n in columns if n < len(first))
    names = set().union(*map(body.column, columns))
    if named:
        if names.issuperset(ends):
            raise table.fault(0, f", whose words are also agents' names; {ASK_HEADER}")
        return True
    if not body.rows or (len(first) > 2 and first[0] in ("", "#")):
        return bool(body.rows)
    if not names.isdisjoint(ends):
        return False
    if first == tuple(map(str, range(len(first)))):  # How pandas heads unnamed columns.
        return not any(map(is_number, names))
    numeric = heads_numbers(first, body)
    if set(columns) <= set(numeric) or set(numeric) - set(columns):
        return True
    return bool(pairs or all(map(headings.is_name_heading, ends))) and not resembles(ends, body)


def _named_columns(header: Row, body: Table, options: Options) -> tuple[int, int] | None:
    if options.columns:
        chosen = [headings.chosen_column(choice, header, body) for choice in options.columns]
        if len(chosen) != 2 or chosen[0] == chosen[1]:
            raise reject("columns", list(options.columns), "two different columns, FROM,TO")
        return chosen[0], chosen[1]
    pairs = headings.link_columns(header)
    if len(pairs) > 1:
        found = " and ".join(f"{header[n]},{header[other]}" for n, other in pairs[:3])
        raise InputError(f"found the headings {found}; choose one pair with the option `columns`")
    pairs = pairs or headings.paired_columns(header)
    return pairs[0] if len(pairs) == 1 else None


def _require_no_split_names(body: Table, header: Row, columns: tuple[int, int]) -> None:
    """A row with more cells than headings has a delimiter in some cell, perhaps in a name."""
    long = [n for n, row in enumerate(body.rows) if filled(row) > len(header)]
    after = max(columns) + 1
    for n in long:
        extra = body.rows[n][after]
        if not (is_number(extra) or extra.startswith("{")):
            raise body.fault(
                n,
                f", more cells than the {len(header)} headings; put quotes round a cell that "
                "holds the delimiter, or set the option `format` to neighbours",
            )


def _numbered(cells: Iterable[str], table: Table) -> tuple[list[str], list[int]]:
    """The names in order of appearance, and the number of each cell's agent."""
    index: dict[str, int] = {}
    numbers = [index.setdefault(cell, len(index)) for cell in cells]
    names = list(index)
    # NumPy and pandas write whole numbers as 1.000e+00 and 1.0.
    floats = [name for name in names if not name.isdecimal()]
    if all(re.fullmatch(r"-?\d+([.,]0+|(\.\d+)?[eE]\+\d+)?", name) for name in floats):
        whole = {name: integer(name) for name in floats}
        if floats and None not in whole.values():
            index = {}
            merged = [index.setdefault(str(whole.get(name, name)), len(index)) for name in names]
            names, numbers = list(index), [merged[n] for n in numbers]
    seen: dict[str, str] = {}
    for name in names:
        other = seen.setdefault(" ".join(name.casefold().split()).lstrip("0"), name)
        if other != name:
            table.notes.append(f"kept similar names apart, such as {other!r} and {name!r}")
            break
    return names, numbers


def _is_weighted(body: Table, header: Row, columns: tuple[int, int]) -> bool:
    """Whether a further column holds numbers other than 1. Zeros and other text are noted."""
    weighted, unused = False, []
    for n in range(min(body.width, 200)):
        if n in columns or (n < min(columns) and counts_up(body.column(n))):
            continue
        cells = {c for c in set(body.column(n)) if c.lower() not in MISSING}
        values = {number(cell) for cell in cells if not _UNIT_WEIGHT.fullmatch(cell)}
        if None in values and not any("weight" in cell for cell in cells):
            unused.append(header[n] if n < len(header) and header[n] else str(n + 1))
        elif values - {1}:
            weighted = True
            if 0 in values and body.width == 3:
                body.notes.append("kept the links of weight 0; delete the rows that are no links")
    if unused:
        body.notes.append(f"ignored the column{'s' * (len(unused) > 1)} {', '.join(unused[:8])}")
    return weighted
