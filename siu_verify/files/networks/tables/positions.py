"""Tables of agents' positions."""

import math
import re
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics.validation import InputError, reject
from siu_verify.files.networks.guessing import headings
from siu_verify.files.networks.guessing.edge_lists import may_be_distances
from siu_verify.files.networks.guessing.header_row import heads_numbers, under_header
from siu_verify.files.networks.guessing.refusals import UnrecognisedError
from siu_verify.files.networks.numerals import counts_up, decimal_mark, integer, is_number, number
from siu_verify.files.networks.options import METRES, Options
from siu_verify.files.networks.table import MISSING, Row, Table
from siu_verify.files.networks.tables.columns import chosen_column
from siu_verify.graphs.conversion import from_degrees, from_positions
from siu_verify.graphs.network import Network

_ASK_COLUMNS = "set the option `columns` to NAME,X,Y, such as 1,2,3, or -,1,2,3 for no names"
_ASK_DISTANCES = (
    "If each row is two agents and their distance, set `format` to distances and `columns` to "
    "FROM,TO,DISTANCE, such as 1,2,3"
)


def read_positions(table: Table, options: Options) -> Network:
    """The network that links the agents within `options.radius` of each other."""
    if options.radius is None:
        raise UnrecognisedError(
            "found positions; give the option `radius`, within which agents link"
        )
    header, body = under_header(table) if _has_header(table, options) else ((), table)
    if not header and len(table.remark) == table.width and headings.axis_columns(table.remark):
        header = table.remark
    if not body.rows:
        raise table.fault(0, " and no positions below it; expected a row for each agent")
    # A blank in a name, or a decimal comma among commas, would shift the coordinates.
    usual = len(header or body.rows[0])
    for n, row in enumerate(body.rows):
        if any(row[usual:]) or (len(row) < usual and not (header and body.delimiter != " ")):
            raise body.fault(
                n,
                f", with {len(row)} cells; expected {usual}, as in line {table.lines[0]}. Put "
                "quotes round a cell that holds the delimiter, or set the option `skip`",
            )
    name, axes = _columns(header, body, options)
    degrees = [
        n for n, h in enumerate(header) if n in axes and headings.LATITUDES & {*headings.words(h)}
    ]
    if options.unit:
        axes = _longitude_and_latitude(header, body, axes, degrees, options)
    columns = [body.column(axis) for axis in axes]
    points, mark = _coordinates(columns, options.decimal, body.delimiter)
    for n, k in np.argwhere(~np.isfinite(points))[:1]:
        allowed = "a finite coordinate" + (f", with a decimal {mark}" if mark else "")
        raise reject(f"line {body.lines[n]}, column {axes[k] + 1}", columns[k][n], allowed)
    if options.unit:
        for n, k in np.argwhere(np.abs(points) > (360, 90))[:1]:
            allowed = ("a longitude, from -180 to 360", "a latitude, from -90 to 90")[k]
            raise reject(f"line {body.lines[n]}, column {axes[k] + 1}", columns[k][n], allowed)
        metres = float(options.radius) * METRES[options.unit]
        return from_degrees(_names(body, name), points, metres)
    if degrees:
        body.notes.append(
            "took latitude and longitude as flat coordinates: the radius is degrees. To measure "
            "along the globe, give it a unit, as in 30km"
        )
    return from_positions(_names(body, name), points, float(options.radius))


def _coordinates(
    columns: list[list[str]], mark: str | None, delimiter: str
) -> tuple[NDArray[np.float64], str | None]:
    """A row for each agent, with NaN for what is no number, and the decimal mark."""
    plain = all(re.fullmatch(r"[-+.eE0-9]*", "".join(column)) for column in columns)
    if plain and mark != "comma" and delimiter != ";":
        with suppress(ValueError):  # NumPy reads plain numbers many times faster.
            return np.array(columns, dtype=float).T, "point"
    cells = dict.fromkeys(cell for column in columns for cell in column)
    mark = mark or decimal_mark(cells, delimiter)
    values = {cell: number(cell, mark) for cell in cells}
    return np.array([[values[cell] for cell in column] for column in columns], dtype=float).T, mark


def _longitude_and_latitude(
    header: Row, body: Table, axes: list[int], degrees: list[int], options: Options
) -> list[int]:
    """Headings say which is which; without them the option `columns` does, latitude first."""
    headed = headings.axis_columns(tuple(header[axis] for axis in axes if axis < len(header)))
    if headed and (degrees or options.columns):
        body.note_ignored([header[axes[k]] for k in headed[2:]])
        return [axes[k] for k in headed[:2]]
    if options.columns and len(axes) == 2:
        latitude = int(degrees == axes[1:])
        body.notes.append(f"took column {axes[latitude] + 1} as the latitude")
        return [axes[1 - latitude], axes[latitude]]
    raise InputError(
        f"found no columns headed lat and lon, which a radius in {options.unit} needs. For flat "
        "coordinates, write `radius` without a unit; for degrees, set `columns` to NAME,LAT,LON"
    )


def _has_header(table: Table, options: Options) -> bool:
    if options.header is not None:
        return options.header
    first, body = under_header(table)
    if any(choice != "-" and not choice.isdecimal() for choice in options.columns or ()):
        return True
    if headings.axis_columns(first) or first[:3] == ("", "0", "1"):
        return True
    if first == tuple(map(str, range(len(first)))) and body.rows and _are_floats(body.rows[0]):
        raise table.fault(0, ", which may number the columns; set the option `header` to yes or no")
    return bool(heads_numbers(first, body)) and not any(map(is_number, first))


def _are_floats(row: Row) -> bool:
    return all("." in cell for cell in row)


def _columns(header: Row, body: Table, options: Options) -> tuple[int | None, list[int]]:
    """The column of names, if there is one, and those of the coordinates."""
    if options.columns:
        first, *others = options.columns
        axes = [chosen_column(choice, header, body) for choice in others]
        if not axes or len(set(axes)) < len(axes):
            raise reject("columns", list(options.columns), "NAME,X,Y, with - for no name")
        return None if first == "-" else chosen_column(first, header, body), axes
    if axes := headings.axis_columns(header):
        name = _name_beside_axes(header, body, axes)
        body.note_ignored([h for n, h in enumerate(header) if h and n != name and n not in axes])
        return name, axes
    if headings.link_columns(header):
        raise UnrecognisedError(
            f"found the headings of links, {', '.join(header[:8])}; leave out `radius`, which is "
            f"for positions. {_ASK_DISTANCES}. Or {_ASK_COLUMNS}"
        )
    if options.format is None and may_be_distances(body):
        raise body.fault(
            0, f", which fits two readings. {_ASK_DISTANCES}. For positions, {_ASK_COLUMNS}"
        )
    if body.width > 4:
        raise UnrecognisedError(
            body.fault(0, f", with {body.width} columns; for positions, {_ASK_COLUMNS}")
        )
    name = _name_column(header, body)
    axes = [n for n in range(body.width) if n != name]
    if not axes or (len(axes) > 2 and (len(axes) > 3 or (header and not is_number(header[-1])))):
        raise body.fault(0, f", and cannot tell which cells are coordinates; {_ASK_COLUMNS}")
    if len(axes) != 2:
        listed = ", ".join(str(axis + 1) for axis in axes)
        body.notes.append(f"took the coordinates from column(s) {listed}; `columns` changes that")
    return name, axes


def _name_beside_axes(header: Row, body: Table, axes: list[int]) -> int | None:
    others = [n for n in range(len(header)) if n not in axes]
    named = [n for n in others if header[n] and headings.is_name_heading(header[n])]
    distinct = [n for n in others if len(set(body.column(n)) - {""}) == len(body.rows)]
    likely = [n for n in distinct if n < min(axes) or _is_text(body.column(n))]
    likely.sort(key=lambda n: not header[n])
    return next(iter([n for n in named if n in distinct] + named + likely), None)


def _is_text(cells: list[str]) -> bool:
    sample = cells[:: 1 + len(cells) // 10_000]
    return 2 * sum(not is_number(c) and c.lower() not in MISSING for c in sample) > len(sample)


def _name_column(header: Row, body: Table) -> int | None:
    for n in range(body.width):
        if _is_text(body.column(n)):
            return n
    if header and headings.is_name_heading(header[0]):
        return 0
    first, rows = body.column(0), len(body.rows)
    whole = [integer(cell) for cell in first]
    if body.width < 3 or any(is_number(c) and integer(c) is None for c in first):
        return None
    if body.width == 4 or None in whole:
        return 0
    rest = {row[1:] for row in body.rows}
    if len(set(whole)) == rows:
        fractions = any(integer(cell) is None for row in rest for cell in row)
        if (counts_up(first) and len(rest) > 1) or (fractions and all(map(str.isdecimal, first))):
            return 0
    elif len(set(whole)) <= max(math.sqrt(rows), rows / 2) or whole.count(0) > 1:
        return None
    raise body.fault(
        0, f", whose first cell may be a name or a coordinate; {_ASK_COLUMNS}. {_ASK_DISTANCES}"
    )


def _names(body: Table, column: int | None) -> list[str]:
    if column is None:
        return list(map(str, range(len(body.rows))))
    names = body.column(column)
    if not any(map(str.isdecimal, names)) and counts_up(names):
        names = [str(integer(name)) for name in names]
    seen: dict[str, int] = {}
    for n, name in enumerate(names):
        if not name:
            raise body.fault(n, f"; expected a name in column {column + 1}")
        if seen.setdefault(name, n) != n:
            raise body.fault(
                n,
                f", but line {body.lines[seen[name]]} has the same name; expected each agent "
                f"once. If column {column + 1} holds no names, {_ASK_COLUMNS}",
            )
    return names
