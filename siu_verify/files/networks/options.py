"""The reader's options, checked. Each may arrive as text, from a command line or a scenario."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from siu_verify.basics import validation
from siu_verify.files.network_options import FORMATS

MATRICES = ("adjacency", "distances", "incidence")
TABLE_OPTIONS = (
    "format", "radius", "delimiter", "decimal", "header", "columns", "skip", "comments", "keep",
)  # fmt: skip
METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "mi": 1609.344, "nmi": 1852.0}
DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "space": " "}

_SYNONYMS = {
    "distance": "distances",
    "graphviz": "dot",
    "edgelist": "edges",
    "neighbors": "neighbours",
    "adjlist": "neighbours",
}
_ANSWERS = {"yes": True, "true": True, "on": True, "no": False, "false": False, "off": False}


@dataclass(frozen=True)
class Options:
    """The values of `READER_OPTIONS`, and the radius's `unit`. None leaves a matter to the file."""

    radius: Fraction | None = None
    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    columns: tuple[str, ...] | None = None
    skip: int | None = None
    comments: bool | None = None
    names: str | None = None
    variable: str | None = None
    sheet: str | None = None
    keep: str | None = None
    unit: str | None = None

    def keeps(self, what: str) -> bool:
        """Whether "out-of-service" or "round-off" is to count as a link."""
        return self.keep in (what, "all")

    def require_only(self, found: str, *applicable: str) -> None:
        """Refuse an option that means nothing for what was `found`."""
        for name in self.to_dict():
            if name not in applicable:
                raise validation.InputError(
                    f"found {found}, to which the option `{name}` does not apply; omit it"
                )

    def to_dict(self) -> dict[str, Any]:
        """The options that are set, as a scenario file spells them."""
        radius = self.radius and validation.spell(self.radius)
        spelled = {
            **vars(self),
            "radius": f"{radius}{self.unit}" if self.unit else radius,
            "unit": None,
            "columns": self.columns and list(self.columns),
        }
        return {name: value for name, value in spelled.items() if value is not None}


def checked_options(**given: Any) -> Options:
    """`Options` from users' values.

    >>> checked_options(radius="0.1", header="no", columns="from, to", skip=None).to_dict()
    {'radius': 0.1, 'header': False, 'columns': ['from', 'to']}
    """
    values = {name: value for name, value in given.items() if value is not None}
    unit, radius = None, values.get("radius")
    if isinstance(radius, str) and (measure := re.fullmatch(r"(.*[\d.])\s*([a-zA-Z]+)\s*", radius)):
        values["radius"] = measure[1]
        unit = validation.choice("radius, its unit", measure[2].lower(), METRES)
    return Options(**{name: _checked(name, value) for name, value in values.items()}, unit=unit)


def yes_or_no(field: str, value: object) -> bool:
    """A boolean, or a word for one.

    >>> yes_or_no("header", "No")
    False
    """
    if str(value).lower() not in _ANSWERS:
        raise validation.reject(field, value, "yes or no")
    return _ANSWERS[str(value).lower()]


def _checked(name: str, value: Any) -> Any:
    word = value.lower() if isinstance(value, str) else None
    match name:
        case "radius":
            return validation.between(name, value, "1e-100", "1e100")
        case "format":
            return validation.choice(name, _SYNONYMS.get(word or "", word or value), FORMATS)
        case "decimal":
            mark = {".": "point", ",": "comma"}.get(word or "", word or value)
            return validation.choice(name, mark, ("point", "comma"))
        case "names":
            return validation.choice(name, word or value, ("label", "id"))
        case "keep":
            kept = re.sub("[_ ]", "-", word) if word else value
            return validation.choice(name, kept, ("out-of-service", "round-off", "all"))
        case "variable" | "sheet":
            if isinstance(value, bool) or not isinstance(value, str | int | Decimal) or value == "":
                raise validation.reject(name, value, f"the name of a {name}")
            return str(value)
        case "header" | "comments":
            return yes_or_no(name, value)
        case "skip":
            return validation.whole(name, value, 0, 10**9)
        case "columns":
            parts = value.split(",") if word else validation.items(name, value, "a list of columns")
            return tuple(str(part).strip() for part in parts)
        case "delimiter":
            mark = {**DELIMITERS, "\\t": "\t"}.get(word or "", word or "")
            if len(mark) != 1 or mark.isalnum() or mark in "\"'\n\r\0":
                raise validation.reject(
                    name, value, f"{', '.join(DELIMITERS)} or a punctuation mark"
                )
            return mark
    if not word:
        raise validation.reject(name, value, "the name of an encoding, such as cp1252")
    return word
