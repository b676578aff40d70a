"""Finding the columns of a log's times, sensors and values, from its first lines."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.numerals import counts_up, is_number
from siu_verify.files.networks.table import Row, Table
from siu_verify.files.networks.tables.columns import chosen_column
from siu_verify.files.readings.choices import Choices
from siu_verify.files.readings.header import heads_times, is_headed, split_unit
from siu_verify.files.readings.times import CLOCK, is_date

_IDENTIFIER = re.compile(r"(sensor|mote|node|device|station|agent)[ _-]?(id|name)?|id|name", re.I)
_COUNTER = ("RECORD",)
"""Campbell's loggers number their lines."""


class Columns(NamedTuple):
    """Where things are in a log.

    Attributes:
        width: The cells in a line, without the empty ones at its end.
        labels: The headings of the `values`: a long table's quantities, or a wide one's sensors.
        dated: Whether the times are dates or times of day.
    """

    header: Row
    width: int
    time: list[int]
    sensor: int | None
    values: list[int]
    labels: list[str]
    dated: bool


def _most(cells: list[str], test: Callable[[str], object]) -> bool:
    cells = [*filter(None, cells)][:50]
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def _date_then_time(body: Table, n: int) -> bool:
    """A spreadsheet's dates are midnights."""
    days = [cell.removesuffix(" 00:00:00") for cell in body.column(n)]
    bare = _most(days, lambda day: ":" not in day and is_date(day))
    return bare and _most(body.column(n + 1), CLOCK.fullmatch)


def _usual_time(header: Row, body: Table, there: list[int]) -> int:
    """The first column, unless another is more like times. One with no heading is an index."""
    (first, *_), headings = there, dict(enumerate(header))
    likely = [
        n
        for n in there
        if (heads_times(own := headings.get(n, "")) and (n == first or len(split_unit(own)[0]) > 1))
        or _most(body.column(n)[:5], is_date)
    ]
    if likely and first not in likely and headings.get(first) != "":
        raise InputError(
            f"the times may be in column {first + 1}, or in {likely[0] + 1}; set the option `time`"
        )
    return (likely or there)[0]


def find_columns(header: Row, body: Table, choices: Choices) -> Columns:
    """The columns that the user chose, or else the usual ones."""

    def column(choice: str, option: str) -> int:
        bare = (
            header
            if choice in header
            else tuple(choice if is_headed(x, choice) else x for x in header)
        )
        if option == "values" and choices.sensor is None and bare.count(choice) == 1:
            return bare.index(choice)  # Sensors are often headed by numbers.
        return chosen_column(choice, bare, body, option)

    ((usual, _),) = Counter(map(len, body.rows)).most_common(1)
    if len(header) == usual - 1:  # One heading for a date and a time; or R's, above row numbers.
        joined = [n + 1 for n in range(usual - 1) if _date_then_time(body, n)]
        for n in (joined * (body.delimiter == " ") or [0] * counts_up(body.column(0)))[:1]:
            header = (*header[:n], "", *header[n:])
    headed = [n for n, heading in enumerate(header) if heading]
    there = [n for n in range(len(header) or usual) if n in headed or any(body.column(n))]
    sensor = None if choices.sensor is None else column(choices.sensor, "sensor")
    time = [column(choice, "time") for choice in choices.time or ()]
    time = time or [_usual_time(header, body, [n for n in there if n != sensor] or [0])]
    if len(time) == 1 and _date_then_time(body, time[0]):
        time.append(time[0] + 1)
    # Without a header, one last empty cell is a separator that ends each line.
    known = headed or range(min(there, default=0), usual - (usual - 1 not in there))
    values = [column(choice, "values") for choice in choices.values or ()]
    values = values or [
        n for n in known if n not in (*time, sensor) and header[n : n + 1] != _COUNTER
    ]
    taken = [*time, *values] + ([] if sensor is None else [sensor])
    if not values or len(set(taken)) < len(taken):
        raise InputError(
            f"found {len(there)} column(s), as in {body.shown(0)}; expected different ones for the "
            "times, any sensor's name, and the values. The option `delimiter` says what parts them"
        )
    labels = [header[n] if n in headed else f"column {n + 1}" for n in values]
    if sensor is None:
        labels = _sensors(header, labels, choices, body.notes)
    elif not choices.values and len(values) > 1:
        raise InputError(f"values: missing; choose from {', '.join(labels[:20])}")
    body.note_ignored([str(n + 1) for n in there if n not in taken and not choices.values])
    dated = len(time) > 1 or _most(body.column(time[0]), is_date)
    if not dated and not any(map(is_number, body.column(time[0]))):
        raise InputError(
            f"line {body.lines[0]}: found {body.column(time[0])[0][:40]!r} as the time; expected a "
            "number, or a date such as 2004-02-28 14:30, with Z or +01:00 for any zone. The option "
            "`time` names another column"
        )
    return Columns(header, max(*there, *taken) + 1, time, sensor, values, labels, dated)


def _sensors(header: Row, labels: list[str], choices: Choices, notes: list[str]) -> list[str]:
    """The names of a wide table's sensors."""
    if choices.names:
        if len(choices.names) != len(labels):
            raise InputError(f"names: found {len(choices.names)}; expected {len(labels)}")
        return list(choices.names)
    if not header:
        notes.append(
            f"found no header, and called the sensors 1 to {len(labels)}; `names` names them, and "
            "`sensor` reads a long table. `header: yes` takes a comment above the rows for it"
        )
        return [str(n + 1) for n in range(len(labels))]
    for heading in (
        x for x in filter(_IDENTIFIER.fullmatch, header) if x not in (choices.values or ())
    ):
        raise InputError(
            f"found the column {heading!r}, as in a long table; name it with the option `sensor`, "
            "and the columns to estimate with `values`"
        )
    ((heading, count),) = Counter(labels).most_common(1)
    if count > 1:
        raise InputError(f"{count} columns are headed {heading!r}; set the option `names`")
    return labels
