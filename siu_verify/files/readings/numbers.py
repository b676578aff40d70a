"""The numbers in a log's column of times, or in those of its values."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.naming import clean
from siu_verify.files.networks.numerals import decimal_mark, number
from siu_verify.files.networks.table import MISSING
from siu_verify.settings.recording import Floats

_DOUBTFUL = re.compile(r"\D?[1-9]\d{0,2}([.,])\d{3}")


class Numbers:
    """Reads cells with one decimal mark: the `stated` one, or else the first that shows."""

    def __init__(self, delimiter: str, stated: str | None, missing: Sequence[str] = ()) -> None:
        self._delimiter, self._mark, self._groups = delimiter, stated, stated is not None
        self._missing = MISSING - {"inf"} | {"-nan", "--", "<na>"} | {x.lower() for x in missing}
        self._sentinels = [x for x in map(number, missing) if x is not None]

    def is_missing(self, cell: str) -> bool:
        return clean(cell).lower() in self._missing or number(cell.strip()) in self._sentinels

    def _number(self, cell: str) -> float:
        if (cell := clean(cell)).lower() in self._missing:
            return math.nan
        if _DOUBTFUL.fullmatch(cell) and not self._groups:
            raise InputError(
                f"found {cell!r}, whose mark may set off decimals or thousands, while other "
                f"numbers have a decimal {self._mark}; set the option `decimal` to point or comma"
            )
        return math.inf if (value := number(cell, self._mark or "point")) is None else value

    def read(self, cells: list[str]) -> Floats:
        """NaN for a missing one, and infinity for what is no number."""
        text = "\n".join(cells)
        if self._mark is None and ("." in text or "," in text):
            marked = [*islice((x.strip() for x in cells if "." in x or "," in x), 2000)]
            commas = 2 * sum("," in cell for cell in marked) > len(marked)
            if any(map(number, marked)):
                self._mark = decimal_mark(marked, self._delimiter) or ("point", "comma")[commas]
                self._groups = any("." in x and "," in x and number(x) for x in marked)
        # Python's own reading is ten times as fast, and the same wherever it succeeds.
        plain = text.translate({44: ".", 46: "?"}) if self._mark == "comma" else text
        quick = plain.replace("_", "?").split("\n")
        quick = quick if len(quick) == len(cells) else ["?"] * len(cells)
        values, known = None, {}
        with suppress(ValueError):
            values = np.array(quick, float)
        if values is None:
            for cell, simple in dict(zip(cells, quick, strict=True)).items():
                try:
                    known[cell] = float(simple)
                except ValueError:
                    known[cell] = self._number(cell)
            values = np.fromiter(map(known.__getitem__, cells), float, len(cells))
        values[(values[:, None] == self._sentinels).any(axis=1)] = np.nan
        return values
