"""From a log's rows of text to arrays of numbers, with an entry for each line."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import compress, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.files.networks.naming import clean
from siu_verify.files.networks.numerals import decimal_mark, number
from siu_verify.files.networks.table import MISSING
from siu_verify.files.networks.tables.splitting import EMPTY
from siu_verify.files.readings.choices import Choices
from siu_verify.files.readings.columns import Columns
from siu_verify.files.readings.lines import Faults, Rows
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
    """

    def __init__(
        self,
        columns: Columns,
        delimiter: str,
        decimal: str | None,
        choices: Choices,
        faults: Faults,
    ) -> None:
        self.columns, self._delimiter, self._mark, self._faults = (
            columns,
            delimiter,
            decimal,
            faults,
        )
        self._pad, given = choices.pad_short_lines, choices.missing or ()
        self._missing = MISSING - {"inf"} | {"-nan", "--", "<na>"} | {x.lower() for x in given}
        self._sentinels = [x for x in map(number, given) if x is not None]
        self.dates, self.spellings = Dates(), dict[str, int]()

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
        above = [row[len(last) - 1] for row in rows[-200:-1] if len(row) == len(last)]
        places = {_decimals(cell) for cell in above if cell.strip().lower() not in self._missing}
        fixed = len(above) >= 10 and len(places) == 1 and last[-1][-1:] in {*"0123456789.,-"}
        if (
            short
            or tail.count('"') % 2
            or (not ended and fixed and _decimals(last[-1]) < min(places))
        ):
            problem = f"found {self._shown(last)}, a last line that is cut off"
            self._faults.add(_CUT, lines.pop(), problem, other=_PAD * ended)
            rows.pop()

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
                continue
            kept[n] = False
            if not self._is_filler(row):
                problem = f"found {len(row)} cell(s), in {self._shown(row)}; expected {width}"
                self._faults.add(_UNEVEN, lines[n], problem, other=_PAD * (len(row) < width))
        return list(compress(lines, kept)), list(compress(rows, kept))

    def _number(self, cell: str) -> float:
        """NaN if it is missing, and infinite if it is no number."""
        if (cell := cell.strip() if cell.isascii() else clean(cell)).lower() in self._missing:
            return math.nan
        value = number(cell, self._mark or "point")
        return math.inf if value is None else value

    def _numbers(self, cells: list[str]) -> Floats:
        text = "\n".join(cells)
        if self._mark is None and ("." in text or "," in text):
            marked = [*islice((x.strip() for x in cells if "." in x or "," in x), 2000)]
            commas = 2 * sum("," in cell for cell in marked) > len(marked)
            if any(map(number, marked)):
                self._mark = decimal_mark(marked, self._delimiter) or ("point", "comma")[commas]
        # Python's own reading is ten times as fast, and the same wherever it succeeds.
        plain = text.translate({44: ".", 46: "?"}) if self._mark == "comma" else text
        quick = plain.replace("_", "?").split("\n")
        quick = quick if len(quick) == len(cells) else ["?"] * len(cells)
        with suppress(ValueError):
            return np.array(quick, float)
        known: dict[str, float] = {}
        for cell, simple in dict(zip(cells, quick, strict=True)).items():
            try:
                known[cell] = float(simple)
            except ValueError:
                known[cell] = self._number(cell)
        return np.fromiter(map(known.__getitem__, cells), float, len(cells))

    def _times(self, rows: Rows) -> tuple[Floats, Counts]:
        first, *second = self.columns.time
        if not self.columns.dated:
            return self._numbers([row[first] for row in rows]), np.zeros(len(rows), np.int32)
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
        values = self._numbers(cells)
        if len(bad := np.flatnonzero(abs(values) > LARGEST)):
            bad = bad[[cells[n].strip().lower() not in self._missing for n in bad]]
        for n, m in (divmod(first, len(columns.values)) for first in bad[:1]):
            problem = f"found {cells[bad[0]].strip()[:40]!r} for {columns.labels[m]!r}; expected a "
            problem += "number, or an empty cell, NaN or NA"
            other = "; if it marks a missing reading, list it under `missing`"
            self._faults.add("cell(s) with text for a number", lines[n], problem, len(bad), other)
        values[(abs(values) > LARGEST) | (values[:, None] == self._sentinels).any(axis=1)] = np.nan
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
