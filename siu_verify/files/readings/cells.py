"""From a log's rows of text to arrays of numbers, with an entry for each line."""

from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.naming import clean
from siu_verify.files.networks.numerals import is_number
from siu_verify.files.networks.tables.splitting import EMPTY
from siu_verify.files.readings.choices import Choices
from siu_verify.files.readings.columns import Columns
from siu_verify.files.readings.lines import Faults, Rows
from siu_verify.files.readings.numbers import Numbers
from siu_verify.files.readings.times import Dates
from siu_verify.settings.recording import LARGEST, Floats

Counts = NDArray[np.int32]

BAD_TIME = "line(s) without a time that can be read"
_CUT, _UNEVEN = "cut-off last line", "line(s) with too many or too few cells"
_PAD = "; to take the cells that it lacks as missing readings, set `pad_short_lines` to yes"


class Entries(NamedTuple):
    """Each line's number, time and its form, sensor's spelling, and values."""

    lines: Counts
    times: Floats
    forms: Counts
    spellings: Counts
    values: Floats

    def where(self, kept: Any) -> "Entries":
        return Entries(*(column[kept] for column in self))


class Cells:
    """Turns block after block into `Entries`.

    Attributes:
        spellings: The number of each text in a long table's column of sensors.
        padded: How many lines were padded.
    """

    def __init__(
        self,
        columns: Columns,
        delimiter: str,
        decimal: str | None,
        choices: Choices,
        faults: Faults,
    ) -> None:
        self.columns, self._delimiter, self._faults = columns, delimiter, faults
        self._values = Numbers(delimiter, decimal, choices.missing or ())
        self._stamps, self._pad = Numbers(delimiter, decimal), choices.pad_short_lines
        self._advice = _PAD * (delimiter != " ")
        if self._pad and not self._advice:
            raise InputError("pad_short_lines: between blanks, nothing shows which cell is lacking")
        self.dates, self.spellings, self.notes = Dates(), dict[str, int](), list[str]()
        self.padded = 0

    def _shown(self, row: Sequence[str]) -> str:
        return repr(self._delimiter.join(row[:30])[:60])

    def _is_filler(self, row: Sequence[str]) -> bool:
        """An empty row, a rule, or the header again, where logs were joined."""
        words = "".join("".join(map(clean, row)).split())
        return bool(EMPTY.fullmatch(words)) or words == "".join(
            "".join(self.columns.header).split()
        )

    def without_cut(self, lines: list[int], rows: Rows, tail: str) -> None:
        """Drop the last row if it lacks cells, or ends within a quote or a number.

        `tail` is the text after the last line feed. Only numbers of fixed length show a cut.
        """
        ended = not tail
        if len(rows) < 2 or self._is_filler(last := rows[-1]):
            return
        short = len(last) < self.columns.width and not (ended and self._pad)
        above = [row[len(last) - 1].strip() for row in rows[-200:-1] if len(row) == len(last)]
        above, end = [cell for cell in above if is_number(cell)], last[-1].strip()
        open_ended = not ended and above and not (self._values.is_missing(end) and end != "-")
        places = {*map(_decimals, above)}
        fixed = len(above) >= 10 and len(places) == 1 and _decimals(end) < min(places)
        if short or tail.count('"') % 2 or (open_ended and fixed):
            problem = f"found {self._shown(last)}, a last line that is cut off"
            self._faults.add(_CUT, lines.pop(), problem, other=self._advice * ended)
            rows.pop()
        elif open_ended and len(end) < min(map(len, above)):
            self.notes.append(f"line {lines[-1]} has no line end, and its {end!r} may be cut short")

    def _even(self, lines: list[int], rows: Rows) -> tuple[list[int], Rows]:
        width, kept = self.columns.width, [True] * len(rows)
        if set(map(len, rows)) == {width}:
            return lines, rows
        for n in (n for n, row in enumerate(rows) if len(row) != width):
            row = rows[n]
            if len(row) > width and not "".join(row[width:]).strip():
                continue
            if len(row) < width and self._pad and any(row):
                rows[n] = [*row, *[""] * (width - len(row))]
                self.padded += 1
                continue
            kept[n] = False
            if not self._is_filler(row):
                problem = f"found {len(row)} cell(s), in {self._shown(row)}; expected {width}"
                self._faults.add(
                    _UNEVEN, lines[n], problem, other=self._advice * (len(row) < width)
                )
        return list(compress(lines, kept)), list(compress(rows, kept))

    def _times(self, rows: Rows) -> tuple[Floats, Counts]:
        first, *second = self.columns.time
        if not self.columns.dated:
            return self._stamps.read([row[first] for row in rows]), np.zeros(len(rows), np.int32)
        cells = [row[first].strip() for row in rows]
        for n in second:  # A spreadsheet's dates are midnights.
            days = {cell: cell.removesuffix(" 00:00:00") for cell in set(cells)}
            cells = [
                f"{days[x]} {row[n].strip() or '?'}" for x, row in zip(cells, rows, strict=True)
            ]
        return self.dates.read_all(cells)

    def read(self, lines: list[int], rows: Rows) -> Entries:
        """The entries of one block."""
        columns, (lines, rows) = self.columns, self._even(lines, rows)
        times, forms = self._times(rows)
        timed = abs(times) <= LARGEST
        for n in (n for n in np.flatnonzero(~timed) if not self._is_filler(rows[n])):
            shown = self._shown([rows[n][column] for column in columns.time])
            like = "a date, such as 2004-02-28 14:30" if columns.dated else "a number"
            self._faults.add(BAD_TIME, lines[n], f"found {shown} as the time; expected {like}")
        if not timed.all():
            lines, rows = list(compress(lines, timed)), list(compress(rows, timed))
        cells = [row[n] for row in rows for n in columns.values]
        values = self._values.read(cells)
        if len(bad := np.flatnonzero(abs(values) > LARGEST)):
            bad = bad[[not self._values.is_missing(cells[n]) for n in bad]]
        for n, m in (divmod(first, len(columns.values)) for first in bad[:1]):
            problem = f"found {cells[bad[0]].strip()[:40]!r} for {columns.labels[m]!r}; expected a "
            problem += "number, or an empty cell, NaN or NA"
            other = "; if it marks a missing reading, list it under `missing`"
            self._faults.add("cell(s) with text for a number", lines[n], problem, len(bad), other)
        values[abs(values) > LARGEST] = np.nan
        known, sensor = self.spellings, columns.sensor
        spelt = (
            [] if sensor is None else [known.setdefault(row[sensor], len(known)) for row in rows]
        )
        return Entries(
            np.array(lines, np.int32),
            times[timed],
            forms[timed],
            np.array(spelt or [0] * len(rows), np.int32),
            values.reshape(-1, len(columns.values)),
        )


def _decimals(cell: str) -> int:
    return len(cell.strip().replace(",", ".").partition(".")[2])
