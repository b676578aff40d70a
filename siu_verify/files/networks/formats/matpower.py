"""MATPOWER cases. The tables of buses and branches are parsed; nothing is ever run."""

import re
from collections.abc import Sequence

from siu_verify.basics.validation import InputError, reject
from siu_verify.files.networks.formats.declared import Declared
from siu_verify.files.networks.numerals import integer
from siu_verify.files.networks.options import Options
from siu_verify.files.text import line_at
from siu_verify.graphs.network import Network

Rows = Sequence[tuple[int, Sequence[object]]]
"""Each row of a table, with its number or its line."""

_STATUS_COLUMN, _ISOLATED = 11, "4"
_COMMENT = re.compile(
    r"^[ \t]*[%#]\{[ \t]*$(?s:.*?)(?:^[ \t]*[%#]\}[ \t]*$|\Z)|[%#].*", re.MULTILINE
)
_ASSIGNMENT = r"(?:^|[;,])[ \t]*(?:\w+\.)?{}[ \t]*(\([^=\n]*\))?[ \t]*=(?!=)\s*"
# Cases convert their units with code, which leaves the network alone.
_HARMLESS = {
    "bus": r"PD|QD|GS|BS|VM|VA|BASE_KV|VMAX|VMIN|ZONE|BUS_AREA|[3-9]|1[0-3]",
    "branch": r"BR_[RXB]|RATE_[ABC]|TAP|SHIFT|ANGM(IN|AX)|[3-9]|1[023]",
}


def read_matpower(text: str, options: Options) -> Network:
    """The network of a case file: an agent for each bus, and a link for each branch in service.

    >>> case = "mpc.bus = [1 3; 2 1];\\nmpc.branch = [1 2 0 0 0 0 0 0 0 0 1];"
    >>> read_matpower(case, Options()).names
    ('1', '2')
    """
    code = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    has_dc_lines = re.search(_ASSIGNMENT.format("dcline"), code, re.MULTILINE)
    notes = ["ignored the DC lines"] if has_dc_lines else []
    return case_network(_table(code, "bus"), _table(code, "branch"), options, "line", notes)


def case_network(
    buses: Rows, branches: Rows, options: Options, unit: str, notes: Sequence[str] = ()
) -> Network:
    """The network of a case's two tables, whose rows are numbered in `unit`."""
    graph, isolated = Declared(unit=unit, notes=list(notes)), set()

    def whole(place: int, row: Sequence[object], column: int, meaning: str) -> str:
        cell = str(row[column - 1]) if column <= len(row) else None
        if cell is None or (value := integer(cell)) is None:
            raise reject(f"{unit} {place}, column {column}", cell, f"{meaning}, a whole number")
        return str(value)

    for place, row in buses:
        graph.add_agent(place, bus := whole(place, row, 1, "the bus's number"))
        if whole(place, row, 2, "the bus's type") == _ISOLATED:
            isolated.add(bus)
    for place, row in branches:
        ends = [whole(place, row, column, "a bus's number") for column in (1, 2)]
        graph.add_link(place, *ends)
        graph.describe_link("status", whole(place, row, _STATUS_COLUMN, "the branch's status"))
        if not isolated.isdisjoint(ends):
            graph.describe_link("bus status", "disconnected")
    return graph.network(options)


def _table(code: str, name: str) -> Rows:
    rows: list[tuple[int, list[str]]] | None = None
    for found in re.finditer(_ASSIGNMENT.format(name), code, re.MULTILINE):
        line, index = line_at(code, found.end()), found[1]
        column = f"(?:{_HARMLESS[name]})"
        if index and re.search(rf",\s*(?:{column}|\[\s*(?:{column}\b[\s,]*)+\])\s*\)$", index):
            continue
        block = re.compile(r"\[([^\[\]]*)\][ \t]*(?:;|$)", re.MULTILINE).match(code, found.end())
        if index or not block or rows is not None:
            raise InputError(
                f"line {line}: found code that sets `{name}`, and a case is never run; expected "
                "one table of numbers between [ and ]. In MATLAB, write the result with savecase"
            )
        rows = []
        for text in re.split(r"(?<!\.\.\.)\n", re.sub(r"\.\.\..*", "...", block[1])):
            parts = (part.replace("...", " ").replace(",", " ").split() for part in text.split(";"))
            rows += [(line, cells) for cells in parts if cells]
            line += 1 + text.count("\n")
    if rows is None:
        raise InputError(f"found no `mpc.{name} = [`; expected a MATPOWER case")
    for line, cells in rows:
        if len(cells) != len(rows[0][1]):
            raise reject(f"line {line}", " ".join(cells), f"{len(rows[0][1])} columns, as above")
    return rows
