"""The numbers and names in a table that is a matrix."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics.validation import InputError, reject
from siu_verify.files.networks.numerals import decimal_mark, integer, is_number, number
from siu_verify.files.networks.table import MISSING, Table, require_cells

_MARKS = {"true": 1.0, "yes": 1.0, "x": 1.0, "false": 0.0, "no": 0.0, "": 0.0, "-": 0.0, ".": 0.0}
_MARKS |= dict.fromkeys(["inf", "infinity", "∞"], np.inf)
_COMPLEX = re.compile(
    r"\(?([-+]?[\d.]+(?:[eE][-+]?\d+)?) ?([-+][-+ ]?[\d.]+(?:[eE][-+]?\d+)?)[ij]\)?"
)


class Layout(NamedTuple):
    """Whether names fill the first row and the first column, and whether it is of incidence."""

    top: bool
    side: bool
    incidence: bool = False


def entry(cell: str, decimal: str | None = None) -> float | None:
    """The value of one cell of a matrix, or None. A complex number counts as its larger part.

    >>> entry("0,5"), entry("TRUE"), entry(""), entry("1-3i"), entry("pump")
    (0.5, 1.0, 0.0, -3.0, None)
    """
    if found := _COMPLEX.fullmatch(cell):
        real, imaginary = (number(re.sub(r"\+(?=-)| ", "", part)) for part in found.groups())
        return None if real is None or imaginary is None else max(real, imaginary, key=abs)
    return _MARKS[cell.lower()] if cell.lower() in _MARKS else number(cell, decimal)


def entries(
    body: Table, side: bool, square: bool = True, blank: float = 0, decimal: str | None = None
) -> NDArray[np.float64]:
    """The block of numbers. Rows may be short only as those of a lower triangle are.

    An empty cell has the value `blank`. Only distances, whose blank is infinite, may be "inf".
    """
    size, lengths = len(body.rows), [len(row) - side for row in body.rows]
    if not size:
        raise InputError("found no rows below the names; expected a square matrix")
    width = size if square else lengths[0]
    if not square or lengths not in (list(range(size)), list(range(1, size + 1))):
        for n, length in enumerate(lengths):
            if length != width:
                shape = (
                    f"a square, of {size} rows and columns" if square else f"{width} in each row"
                )
                raise body.fault(n, f", with {length} entries; expected {shape}")
    require_cells(size * width)
    cells = {cell for row in body.rows for cell in row[side:]}
    if blank:  # Only among distances does it matter whether 1,250 is 1.25 or 1250.
        decimal = decimal or decimal_mark(cells, body.delimiter)
    values = {cell: blank if cell in ("", "-", ".") else entry(cell, decimal) for cell in cells}
    matrix = np.full((size, width), float(blank))
    for n, row in enumerate(body.rows):
        numbers = [values[cell] for cell in row[side:]]
        if square and n < len(numbers) and row[n + side].lower() in MISSING:
            numbers[n] = 0.0
        matrix[n, : len(numbers)] = numbers  # None becomes NaN.
        faults = np.isnan(matrix[n]) if blank else ~np.isfinite(matrix[n])
        for column in np.flatnonzero(faults)[:1] + side:
            place = f"line {body.lines[n]}, column {column + 1}"
            allowed = "a distance, or inf" if blank else "a finite number, with 0 for no link"
            distances = ". For distances, give the option `radius`" * (entry(row[column]) == np.inf)
            raise reject(place, row[column], f"{allowed}, in a square matrix{distances}")
    return matrix


def loosely(name: str) -> str:
    """A name, up to what R and spreadsheets change in a heading.

    >>> loosely("Old Mill") == loosely("old.mill"), loosely("X7") == loosely("7")
    (True, True)
    """
    whole = integer(re.sub("^[XV]", "", name))
    if whole is not None:
        return str(whole)
    return (
        name if is_number(name) or _COMPLEX.fullmatch(name) else re.sub(r"\W", ".", name.casefold())
    )
