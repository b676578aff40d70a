"""Settings whose fields are declared once. Checking, reading, saving and printing follow."""

import math
from collections.abc import Callable, Mapping
from dataclasses import MISSING, Field, dataclass, field, fields
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Self

from siu_verify.basics import validation

Check = Callable[[str, Any], Any]
"""From a field's full name and what the user gave, to the value that is kept."""


class Default(str):
    """A word that stands for want of the user's own. It is not saved, and not taken for a wish."""


def checked(check: Check, default: Any = MISSING, kw_only: Any = MISSING, **more: Any) -> Any:
    """A field of a `Record`. If its default is None, then None is not checked."""
    return field(default=default, kw_only=kw_only, metadata={"check": check, **more})


def number(low: str, high: str) -> Check:
    """An exact number in a closed interval."""
    return partial(validation.between, low=low, high=high)


def whole(low: int, high: int) -> Check:
    """A whole number in a closed interval."""
    return partial(validation.whole, low=low, high=high)


def one_of(*known: str) -> Check:
    """One of some words."""
    return partial(validation.choice, known=known)


class Record:
    """A subclass is a frozen dataclass of `checked` fields, which messages name after its `key`."""

    _prefix: ClassVar[str]
    if TYPE_CHECKING:
        __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

        def __init__(self, *given: Any, **named: Any) -> None: ...

    def __init_subclass__(cls, key: str = "", kw_only: bool = False) -> None:
        cls._prefix = f"{key}." * bool(key)
        dataclass(frozen=True, repr=False, eq="__eq__" not in vars(cls), kw_only=kw_only)(cls)

    def __post_init__(self) -> None:
        for declared in fields(self):
            value = getattr(self, declared.name)
            if value is not None or declared.default is not None:
                value = declared.metadata["check"](self._prefix + declared.name, value)
                object.__setattr__(self, declared.name, value)

    def __repr__(self) -> str:
        shown = (f"{k}={v if isinstance(v, Record) else plain(v)!r}" for k, v in _set(self).items())
        return f"{type(self).__name__}({', '.join(shown)})"


class Section(Record):
    """A record that a scenario file has as a mapping under one key."""

    @classmethod
    def checked(cls, name: str, value: object) -> Self:
        """`value`, which may also be a mapping of the arguments."""
        return value if isinstance(value, cls) else cls(**validation.keys(name, value, *keys(cls)))

    def to_dict(self) -> dict[str, Any]:
        """Its entry in a scenario file."""
        return plain(self)


def keys(record: type[Record]) -> tuple[list[str], list[str]]:
    """The names of the fields that must be given, and of the others."""
    required = [declared.name for declared in fields(record) if declared.default is MISSING]
    return required, [declared.name for declared in fields(record) if declared.name not in required]


def _set(record: Record) -> dict[str, Any]:
    values = {declared.name: getattr(record, declared.name) for declared in fields(record)}
    return {name: value for name, value in values.items() if is_given(value)}


def is_given(value: object) -> bool:
    """Whether a field has a value that the user may have chosen."""
    return value is not None and not isinstance(value, Default)


def dotted(mapping: Mapping[str, Any], prefix: str = "", depth: int = 9) -> dict[str, Any]:
    """Nested mappings as one, whose keys have at most `depth` parts.

    >>> dotted({"a": {"b": 1, "c": {"d": [2]}}})
    {'a.b': 1, 'a.c.d': [2]}
    """
    flat: dict[str, Any] = {}
    for key, value in mapping.items():
        nested = isinstance(value, Mapping) and depth > 1
        flat |= dotted(value, f"{prefix}{key}.", depth - 1) if nested else {prefix + key: value}
    return flat


def plain(value: Any) -> Any:
    """`value` as a file has it: safe for strict JSON, and read back unchanged.

    >>> plain({"a": (Fraction(1, 3), Fraction(1, 4), -math.inf)})
    {'a': ['1/3', 0.25, '-inf']}
    """
    if isinstance(value, Record | Mapping):
        entries = _set(value) if isinstance(value, Record) else value
        return {name: plain(entry) for name, entry in entries.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    if isinstance(value, Fraction):
        return validation.spell(value)
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value
