"""Excel workbooks (.xlsx), read by openpyxl. A sheet then reads as its CSV export would."""

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from siu_verify.basics.display import listed
from siu_verify.basics.validation import InputError, choice
from siu_verify.files.networks.formats.containers import loading
from siu_verify.files.networks.formats.parts import read_part
from siu_verify.files.networks.guessing.headings import axis_columns, link_columns
from siu_verify.files.networks.guessing.refusals import UnrecognisedError
from siu_verify.files.networks.options import TABLE_OPTIONS, Options
from siu_verify.files.networks.table import require_cells
from siu_verify.files.networks.tables.reader import read_text_table
from siu_verify.graphs.network import Network

MAX_ROWS = 2**20

_Versions = tuple[list[list[str]], list[list[str]], list[str]]
"""A sheet's rows; the same with an error for each zero that may be stale; and those cells."""

_FORMULA = rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)'
_UNCOMPUTED = re.compile(_FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
_ZERO = re.compile(_FORMULA + rb"<v>0</v>")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_NO_VALUE = (
    "cell {}: found a formula without a stored value; open the workbook in a spreadsheet program, "
    "have it recalculate, and save it"
)


def read_workbook(content: bytes, members: dict[str, bytes], options: Options) -> Network:
    """The network on one sheet. Formulas give their stored values."""
    options.require_only("a workbook", *TABLE_OPTIONS, "sheet")
    sheets = _sheets(content, members)
    parts = {name: partial(_read_sheet, versions, options) for name, versions in sheets.items()}
    return read_part(parts, "sheet", options.sheet)


def sheet_as_text(
    content: bytes, members: dict[str, bytes], name: str | None
) -> tuple[str, str | None]:
    """The named sheet, or the only one that holds a table, and its delimiter if that is known."""
    sheets, tables = _sheets(content, members), {}
    for own in sheets if name is None else [choice("sheet", name, sheets)]:
        with suppress(UnrecognisedError):
            rows, marked, _ = sheets[own]()
            tables[own] = marked or rows
    tables = {own: rows for own, rows in tables.items() if len(rows[0]) > 1} or tables
    if len(tables) != 1:
        raise InputError(
            f"found {len(tables)} tables; set the option `sheet` to {listed(sheets, 'or')}"
        )
    return _as_text(*tables.values())


def _sheets(content: bytes, members: dict[str, bytes]) -> dict[str, Callable[[], _Versions]]:
    import openpyxl

    for name, member in members.items():
        if "worksheets/" in name and (formula := _UNCOMPUTED.search(member)):
            raise InputError(_NO_VALUE.format(formula[1].decode()))
    with loading("workbook"):
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=True, keep_links=False
        )
        # XlsxWriter stores 0 for every formula, and asks the next program to work them out.
        stale = re.search(rb'fullCalcOnLoad="(1|true)"', members["xl/workbook.xml"]) is not None
        return {
            sheet.title: partial(_versions, sheet, members[sheet._worksheet_path], stale)
            for sheet in book.worksheets
        }


def _versions(sheet: Any, source: bytes, stale: bool) -> _Versions:
    from openpyxl.utils import range_boundaries

    rows = _rows(sheet)
    with loading("workbook"):
        for left, top, right, bottom in (
            range_boundaries(x.decode()) for x in _MERGED.findall(source)
        ):
            first = tuple(rows[top - 1]) if top <= len(rows) else ()
            # A cell merged downwards stands in each of its rows, unless it is a heading.
            spanned = map(tuple, rows[top - 1 : min(bottom, top + 2)])
            if left == right <= len(first) and not any(
                link_columns(x) or axis_columns(x) for x in spanned
            ):
                for row in filter(any, rows[top:bottom]):
                    row[left - 1] = first[left - 1]
        zeros = [name.decode() for name in _ZERO.findall(source)] if stale else []
        marked = [row.copy() for row in rows] if zeros else []
        for left, top, _, _ in map(range_boundaries, zeros):
            marked[top - 1][left - 1] = "#VALUE!"
    return rows, marked, zeros


def _read_sheet(versions: Callable[[], _Versions], options: Options) -> Network:
    rows, marked, zeros = versions()
    if not zeros:
        return _read_rows(rows, options)
    # The zeros do no harm if the network is the same without them.
    readings: list[Network | InputError] = []
    for version in (rows, marked):
        try:
            readings.append(_read_rows(version, options))
        except InputError as error:
            readings.append(error)
    stored, without = readings
    if isinstance(stored, Network) and isinstance(without, Network):
        same = stored.names == without.names and np.array_equal(stored.links, without.links)
        if same:
            return stored
    kind = UnrecognisedError if {*map(type, readings)} == {UnrecognisedError} else InputError
    raise kind(_NO_VALUE.format(zeros[0]))


def _rows(sheet: Any) -> list[list[str]]:
    """The cells as text, in rows of one length."""
    rows: list[list[str]] = []
    width = cells = 0
    with loading("workbook"):
        sheet.reset_dimensions()  # The stated ones are often wrong.
        for values in sheet.iter_rows(values_only=True):
            row = ["" if value is None else " ".join(str(value).splitlines()) for value in values]
            cells += len(row)
            while row and not row[-1]:
                row.pop()
            rows.append(row)
            width = max(width, len(row))
            require_cells(max(cells, width * len(rows)))
            if len(rows) > MAX_ROWS:
                raise InputError(f"the sheet passes the limit of {MAX_ROWS:,} rows")
    if not width:
        raise UnrecognisedError("found an empty sheet; expected links, a matrix or positions")
    return [row + [""] * (width - len(row)) for row in rows]


def _as_text(rows: list[list[str]]) -> tuple[str, str | None]:
    if len(rows[0]) == 1:  # Text that was pasted without being split.
        return "\n".join(cell for (cell,) in rows), None
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue(), ","


def _read_rows(rows: list[list[str]], options: Options) -> Network:
    text, delimiter = _as_text(rows)
    return read_text_table(text, replace(options, delimiter=delimiter or options.delimiter))
