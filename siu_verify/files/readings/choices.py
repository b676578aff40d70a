"""The options of the reader of readings, checked. Each may arrive as text."""

import numbers
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from siu_verify.basics import validation
from siu_verify.basics.records import Record, checked, number, one_of
from siu_verify.files.networks.naming import clean
from siu_verify.files.networks.numerals import is_number
from siu_verify.files.networks.options import Options, checked_options, yes_or_no
from siu_verify.files.reading_options import READING_OPTIONS, TEXT_OPTIONS
from siu_verify.files.readings.times import ORDERS, checked_zone

Words = tuple[str, ...]

_COMMA = re.compile(r",(?![^(\[]*[)\]])")


def _words(field: str, value: object) -> Words:
    """A list, or text with commas outside any brackets."""
    single = isinstance(value, str | numbers.Real | Decimal)
    parts = _COMMA.split(str(value)) if single else validation.items(field, value, "a list")
    parts = [value] if field == "missing" and is_number(str(value)) else parts
    words = tuple(clean(str(part)) for part in parts)
    if not words or not all(words) or len(set(words)) < len(words):
        raise validation.reject(field, value, "one entry or more, each of them once")
    return words


class Choices(Record, kw_only=True):
    """The values of `READING_OPTIONS`."""

    time: Words | None = checked(_words, None)
    sensor: str | None = checked(lambda _, value: clean(str(value)), None)
    values: Words | None = checked(_words, None)
    interval: Any = checked(number("1e-9", "1e100"), None)
    dates: str | None = checked(one_of(*ORDERS), None)
    zone: str | None = checked(checked_zone, None)
    names: Words | None = checked(_words, None)
    missing: Words | None = checked(_words, None)
    pad_short_lines: bool | None = checked(yes_or_no, None)
    skip_bad: bool | None = checked(yes_or_no, None)


def checked_choices(given: Mapping[str, Any]) -> tuple[Choices, Options]:
    """Those on the readings, and those on the text."""
    choices = Choices(**{key: given.get(key) for key in READING_OPTIONS})
    if len(choices.time or ()) > 2:
        raise validation.reject("time", choices.time, "one column, or a date's and a time's")
    return choices, checked_options(**{key: given.get(key) for key in TEXT_OPTIONS})
