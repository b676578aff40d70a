"""Telling a log's header from the titles above it, and from the units and readings below."""

import re
from dataclasses import replace

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.numerals import integer, is_number
from siu_verify.files.networks.table import MISSING, Row, Table, filled
from siu_verify.files.readings.choices import Choices
from siu_verify.files.readings.times import is_date
from siu_verify.settings.recording import UNIT

_UNITS = re.compile(r"|-|[(\[].*[)\]]|(°|deg ?)?[CFK]|%.*|[mkh]?(s|V|A|W|Pa|m)|lu?x|min|ppm")
_TIME = re.compile(r"t|time.*|date.*|zeit.*|datum|epoch|(minute|second|hour|day)s?", re.IGNORECASE)


def split_unit(heading: str) -> tuple[str, str]:
    """A heading's name, and its unit.

    >>> split_unit("T [°C]"), split_unit("humidity, %"), split_unit("(0, 1)")
    (('T', '°C'), ('humidity', '%'), ('(0, 1)', ''))
    """
    found = UNIT.search(heading)
    return (heading[: found.start()], "".join(found.groups(""))) if found else (heading, "")


def heads_times(heading: str) -> bool:
    """Whether it is a usual heading for them."""
    return bool(_TIME.fullmatch(split_unit(heading)[0]))


def is_headed(heading: str, choice: str) -> bool:
    """Whether a choice is that heading, but for its unit, its case and what parts its words.

    >>> is_headed("Mote Id", "mote_id"), is_headed("T (°C)", "t")
    (True, True)
    """
    own, bare, wanted = (
        re.sub(r"[\s_]", "", x).lower() for x in (heading, split_unit(heading)[0], choice)
    )
    return wanted in (own, bare)


def _with_units_joined(table: Table) -> Table:
    """Where blanks separate cells, they also stand between a heading and its unit."""
    joined = (re.sub(r"\0(?=[(\[°%/])|(?<=\0/)\0", " ", "\0".join(row)) for row in table.rows)
    return replace(table, rows=[tuple(row.split("\0")) for row in joined])


def _is_data(row: Row, time: int, used: int) -> bool:
    """It has a time; and numbers alone, or some of them in about as many cells as the others."""
    stamp, others = row[time : time + 1], [*filter(None, row[:time] + row[time + 1 :])]
    numbers = [is_number(cell) or is_date(cell) or cell.lower() in MISSING for cell in others]
    full = any(numbers) and (all(numbers) or used / 2 < filled(row) <= used)
    return full and any(is_number(cell) or is_date(cell) for cell in stamp)


def _has_a_reading(row: Row) -> bool:
    return any(is_date(cell) or (is_number(cell) and integer(cell) is None) for cell in row)


def _likeness(row: Row) -> tuple[bool, ...]:
    """How like a header it is, beside a title or a row of units."""
    distinct, units = len({*filter(None, row)}) == filled(row), all(map(_UNITS.fullmatch, row[1:]))
    return distinct, any(map(heads_times, row)), not units


def _named_row(rows: list[Row], choices: Choices, used: int) -> int | None:
    """The first row with the most of the headings that the user gave. A title may have one too."""
    given = [*(choices.time or ()), choices.sensor, *(choices.values or ())]
    named = {word for word in given if word and not word.isdecimal()}

    def fit(n: int) -> tuple[int, int]:
        texts = [cell for cell in rows[n] if named and not is_number(cell)]
        found = sum(any(is_headed(cell, word) for cell in texts) for word in named)
        return found, -abs(filled(rows[n]) - used)

    best = max(range(len(rows)), key=fit)
    return best if fit(best)[0] else None


def split_head(
    head: Table, remarks: Table, choices: Choices, headed: bool | None
) -> tuple[Table, Table]:
    """The header, which has one row or none, and the rows of readings. The rest is noted.

    Unless the user names a heading, the header is the likeliest full row above the readings, and
    of equals the last.
    """
    if head.delimiter == " ":
        head, remarks = map(_with_units_joined, (head, remarks))
    rows, later = head.rows, head.rows[len(head.rows) // 2 :]
    columns = sorted({n for row in later for n, cell in enumerate(row) if cell}) or [0]
    (time, *_), used = choices.time or [""], len(columns)
    place = int(time) - 1 if time.isdecimal() else columns[0]
    first = next((n for n, row in enumerate(rows) if _is_data(row, place, used)), len(rows))
    full = [n for n in range(first) if filled(rows[n]) >= max(used - 1, 1 + bool(rows[n][0]))]
    names = [n for n in full if not (_has_a_reading(rows[n]) or any(map(is_number, rows[n][:1])))]
    if (at := _named_row(rows, choices, used)) is None:
        at = max(names[::-1], key=lambda n: _likeness(rows[n]), default=None)
    remark = remarks.part(-1)
    if headed is False or at is None:
        # NumPy writes its header as a comment.
        fits = remark.rows and used - 1 <= filled(remark.rows[0]) <= used
        if (
            headed is not False
            and fits
            and (headed or head.delimiter != " " or heads_times(remark.rows[0][0]))
        ):
            return remark, head
        at = min(first, len(rows) - 1) if headed else None
    if at is None:
        start = next((n for n in range(first) if filled(rows[n]) == used), first % len(rows))
        counted = [integer(cell) for cell in rows[start][1:]]
        if headed is None and used > 3 and counted in ([*range(n, used - 1 + n)] for n in (0, 1)):
            raise head.fault(start, ", which may be a header or readings; set the option `header`")
        head.note_passed(0, start, "a title")
        return head.part(0, 0), head.part(start)
    numeric = (n for n, row in enumerate(rows) if any(is_number(x) or is_date(x) for x in row))
    if not (start := next((n for n in numeric if n > at), at + 1 if rows[at + 1 :] else 0)):
        raise InputError("found no rows below the header; expected readings")
    head.note_passed(0, at, "a title")
    head.note_passed(at + 1, start, "units")
    return head.part(at, at + 1), head.part(start)
