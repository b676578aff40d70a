"""A log's times, as numbers or as seconds since 1970.

The order of day and month is a matter of the whole file. So a cell first becomes its seconds and a
*form*, which holds the rest, and the forms are settled at the end.
"""

import calendar
import math
import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from itertools import repeat
from operator import sub

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics.validation import InputError, reject
from siu_verify.files.networks.numerals import is_number
from siu_verify.settings.recording import EPOCH, Floats

ORDERS = ("dmy", "mdy", "ymd")
DAY = 86_400

CLOCK = re.compile(
    r"(\d\d?):([0-5]\d)(?::((?:[0-5]\d|60)(?:[.,]\d+)?))?\s*(?:([AP])\.?M\.?)?\s*(\S.*)?", re.I
)
_ZONE = re.compile(r"(?:Z|UTC|GMT)?\s*(?:([-+])(\d\d?):?([0-5]\d)?)?(?: UTC)?", re.I)
_DATE = re.compile(
    r"(?:[A-Za-z]{3,9},? )??(\d{1,4}|[A-Za-z]+)[-/. ]+(\d\d?|[A-Za-z]+)[-/., ]+(\d{1,4})"
)
_MONTHS = "january february march april may june july august september october november december"
_SPAN = (date(1000, 1, 1) - EPOCH.date()).days * DAY, (date(9000, 1, 1) - EPOCH.date()).days * DAY
_EPOCHS = EPOCH, EPOCH.replace(tzinfo=UTC)


@lru_cache(1000)
def _offset(zone: str) -> int | None:
    """Its seconds ahead of UTC."""
    if not (found := _ZONE.fullmatch(zone)) or int(found[2] or 0) > 23:
        return None
    return int(f"{found[1] or ''}1") * (int(found[2] or 0) * 3600 + int(found[3] or 0) * 60)


def checked_zone(field: str, zone: object) -> str:
    """The option `zone`."""
    if not zone or _offset(str(zone)) is None:
        raise reject(field, zone, "UTC, or an offset such as '+01:00'")
    return str(zone)


def _month(word: str) -> int:
    names = enumerate(_MONTHS.split(), 1)
    return next((n for n, name in names if len(word) > 2 and name.startswith(word.lower())), 0)


def _readings_of(text: str) -> dict[str, int]:
    """The seconds from 1970 to a date, in each order that gives one."""
    found, days = _DATE.fullmatch(text), {}
    parts = found.groups() if found else ()
    named = [n for n, part in enumerate(parts) if part.isalpha()]
    for order in ORDERS if parts else ():
        day, month, year = (parts[order.index(letter)] for letter in "dmy")
        if len(day) < 3 and len(year) in (2, 4) and named in ([], [order.index("m")]):
            with suppress(ValueError):
                full = int(year) + (len(year) == 2) * (1900 if int(year) > 68 else 2000)
                when = date(full, _month(month) if named else int(month), int(day))
                days[order] = calendar.timegm(when.timetuple())
    plain = len(days) == 1 and (named or len(parts[0]) == 4)
    return dict.fromkeys(ORDERS, *days.values()) if plain else days


class Dates:
    """Reads cells that hold a date, a time of day, or both."""

    def __init__(self) -> None:
        # A form is the date's text, and whether there is a zone. An ISO date is in the seconds.
        self._forms: dict[tuple[str | None, bool], int] = {(None, False): 0, (None, True): 1}

    def read(self, cell: str) -> tuple[float, int]:
        """The seconds, or NaN, and the number of the form.

        >>> Dates().read("1970-01-01T01:00:05+01:00"), Dates().read("2/1/2004 12:01 AM")
        ((5.0, 1), (60.0, 2))
        """
        try:
            moment = datetime.fromisoformat(cell)
            zoned = moment.tzinfo is not None
            return (moment - _EPOCHS[zoned]).total_seconds(), int(zoned)
        except ValueError:
            colon = cell.find(":")
        start = max(colon - 1 - cell[colon - 2 : colon].isdigit(), 0) if colon > 0 else len(cell)
        seconds, zoned = _time_of_day(cell[start:]) if colon > 0 else (0.0, False)
        form = cell[:start].rstrip(" ,_").removesuffix("T"), zoned
        if form not in self._forms and not (_readings_of(form[0]) if form[0] else colon > 0):
            return math.nan, 0
        return seconds, self._forms.setdefault(form, len(self._forms))

    def read_all(self, cells: list[str]) -> tuple[Floats, NDArray[np.int32]]:
        """`read` for each. It is far quicker if all are in one of ISO's forms."""
        with suppress(ValueError, TypeError, IndexError):
            moments = list(map(datetime.fromisoformat, cells))
            zoned = moments[0].tzinfo is not None
            since = map(timedelta.total_seconds, map(sub, moments, repeat(_EPOCHS[zoned])))
            return np.fromiter(since, float, len(cells)), np.full(len(cells), zoned, np.int32)
        known = {cell: self.read(cell) for cell in dict.fromkeys(cells)}
        seconds, forms = zip(*map(known.__getitem__, cells), strict=True) if cells else ((), ())
        return np.array(seconds, float), np.array(forms, np.int32)

    def settle(
        self,
        seconds: Floats,
        forms: NDArray[np.int32],
        lines: NDArray[np.int32],
        order: str | None,
        zone: str | None,
    ) -> tuple[Floats, str]:
        """The times, and their clock. A date that does not fit the `order` is NaN."""
        texts, zoned = zip(*self._forms, strict=True)
        used, first = np.unique(forms, return_index=True)
        line_of = dict(zip(used.tolist(), lines[first].tolist(), strict=True))
        if all(texts[form] == "" for form in used):
            for n in np.flatnonzero(np.diff(seconds) < -DAY / 2)[:1]:
                raise InputError(
                    f"line {lines[n + 1]}: the time of day goes back, as at midnight; name the "
                    "column of dates too, with the option `time` as DATE,TIME"
                )
            return seconds, "number"
        days = {form: _readings_of(texts[form]) for form in line_of if texts[form]}
        order = order or _order([(line_of[form], texts[form], own) for form, own in days.items()])
        shift = np.array([0.0 if text is None else math.nan for text in texts])
        shift[list(days)] = [own.get(order, math.nan) for own in days.values()]
        kinds = {zoned[form]: line for form, line in line_of.items()}
        if len(kinds) > 1 and zone is None:
            raise InputError(
                f"line {kinds[False]}: found a time without a zone, while line {kinds[True]} has "
                "one; give its zone with the option `zone`"
            )
        shift -= np.logical_not(zoned) * (_offset(zone or "") or 0)
        times = np.round(seconds + shift[forms], 6)
        times[(times < _SPAN[0]) | (times > _SPAN[1])] = np.nan
        return times, "utc" if zone or True in kinds else "local"


def _time_of_day(text: str) -> tuple[float, bool]:
    """The seconds from midnight, in UTC if it has a zone, and whether it has."""
    with suppress(ValueError):
        if (clock := time.fromisoformat(text)).tzinfo is None:
            return (
                clock.hour * 3600 + clock.minute * 60 + clock.second + clock.microsecond / 1e6,
                False,
            )
    found = CLOCK.fullmatch(text)
    if not found or (offset := _offset(found[5] or "")) is None:
        return math.nan, False
    hour, minute, second = (float((part or "0").replace(",", ".")) for part in found.groups()[:3])
    if hour > (12 if found[4] else 24):
        return math.nan, False
    hour = hour % 12 + 12 * (found[4] in "Pp") if found[4] else hour
    return hour * 3600 + minute * 60 + second - offset, bool(found[5])


def _order(dates: list[tuple[int, str, dict[str, int]]]) -> str:
    """The order that fits every date, if all that do agree."""
    fitting = [order for order in ORDERS if all(order in days for _, _, days in dates)]
    for line, text, days in dates:
        if len({days[order] for order in fitting}) > 1 or not (fitting or len(days) > 2):
            problem = "may be in either order" if fitting else "are in another order elsewhere"
            raise InputError(
                f"line {line}: found {text!r}, whose day and month {problem}; set the option "
                f"`dates` to {' or '.join(fitting or ORDERS)}"
            )
    return fitting[0]


def is_date(cell: str) -> bool:
    """Whether a cell holds a date or a time of day. A number is none."""
    return not is_number(cell) and not math.isnan(Dates().read(cell)[0])
