"""A scenario's `readings`: what real sensors recorded, in place of θ, noise and drift."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics import validation
from siu_verify.basics.display import listed, table, with_notes
from siu_verify.basics.records import Section, checked, number, one_of, plain, whole
from siu_verify.graphs.network import Network
from siu_verify.settings.conditions import Condition

Floats = NDArray[np.float64]

RECORDED = "recorded readings"
LARGEST = 1e300
EPOCH = datetime(1970, 1, 1)
UNIT = re.compile(
    r"(?<=\S)(?:\s*\(([^()]*)\)|\s*\[([^\[\]]*)\]|(?:\s*[/,]| in)?\s*(°\w|%)|\s+/\s*(\S+))$"
)
"""That at the end of a heading."""
_WHOLE = re.compile(r"0*(\d+?)(?:[.,]0*)?")


def outline(name: str) -> str:
    """What is the same in each spelling of a sensor's name.

    >>> [outline(name) for name in ("07", "7.0", "7 (°C)", "70", "0")]
    ['7', '7', '7', '70', '0']
    """
    name = UNIT.sub("", name)
    return digits[1] if (digits := _WHOLE.fullmatch(name)) else name


def matched(sensors: Sequence[str], agents: Sequence[str]) -> list[int]:
    """The number of each sensor's agent, or −1. An `outline` decides only where it is unique.

    >>> matched(["07", "8", "08", "09"], ["7", "8", "9", "9.0"])
    [0, 1, -1, -1]
    """
    exact, loose = ({key(name): n for n, name in enumerate(agents)} for key in (str, outline))
    uses = Counter(map(outline, [*sensors, *agents]))
    alone = Counter(map(outline, agents))
    fitting = {key: n for key, n in loose.items() if uses[key] == 2 and alone[key] == 1}
    return [exact.get(name, fitting.get(outline(name), -1)) for name in sensors]


class Ranges(NamedTuple):
    """Of the values along the last axis that are not NaN. Where there is none, these are NaN."""

    least: Floats
    median: Floats
    greatest: Floats


def ranges(values: Floats) -> Ranges:
    """The `Ranges` of an array.

    >>> [float(x) for x in ranges(np.array([4, np.nan, 1]))]
    [1.0, 2.5, 4.0]
    """
    ordered, count = np.sort(values), (~np.isnan(values)).sum(axis=-1, keepdims=True)
    places = np.concatenate([0 * count, (count - 1) // 2, count // 2, count - 1], axis=-1)
    least, below, above, greatest = np.moveaxis(np.take_along_axis(ordered, places, -1), -1, 0)
    return Ranges(least, below / 2 + above / 2, greatest)


def _numbers(field: str, given: Any) -> Floats:
    try:
        numbers = np.asarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise validation.reject(field, given, "a full table of numbers and nulls") from None
    if (numbers > LARGEST).any() or (numbers < -LARGEST).any():
        raise validation.InputError(f"{field}: found a number past ±{LARGEST:g}")
    return numbers


def _texts(field: str, given: object) -> tuple[str, ...]:
    return tuple(map(str, validation.items(field, given, "a list of names")))


def _mapping(field: str, given: Any) -> dict[str, Any]:
    return validation.keys(field, given, (), given if isinstance(given, Mapping) else ())


class Recording(Section, key="readings", kw_only=True):
    """Readings by row, sensor and quantity. `read_readings` makes one from a file.

    Args:
        times: Each row's, rising.
        sensors: Their names, which are those of their agents.
        table: The readings by row and sensor, and by quantity if there are several. NaN is missing.
        quantities, units: What is measured, with one coordinate for each.
        clock: "number"; or for seconds since 1970, "local" or "utc".
        iterations_per_row: How long a row is held.
        assumed_spread, assumed_step: The ν, and the δ for a whole row, that the accelerated
            estimator and a plug-in are told. By default the recording's typical ones.
        origin, skipped, notes: The keys that read it from a file, and what the reader left out.

    >>> log = Recording(times=[0, 5], sensors=["a", "b"], table=[[20, 21], [22, None]])
    >>> log.missing, log.spread, log.step
    (1, 0.5, 1.5)
    """

    times: Floats = checked(_numbers)
    sensors: tuple[str, ...] = checked(_texts)
    table: Floats = checked(_numbers)
    quantities: tuple[str, ...] = checked(_texts, ("value",))
    units: tuple[str, ...] = checked(_texts, ())
    clock: str = checked(one_of("number", "local", "utc"), "number")
    iterations_per_row: int = checked(whole(1, 10**9), 100)
    assumed_spread: Fraction | None = checked(number("0", "1e100"), None)
    assumed_step: Fraction | None = checked(number("0", "1e100"), None)
    origin: Mapping[str, Any] | None = checked(_mapping, None)
    skipped: Mapping[str, int] | None = checked(_mapping, None)
    notes: tuple[str, ...] = checked(_texts, ())

    def __post_init__(self) -> None:
        super().__post_init__()
        times, shape = self.times, (self.times.size, len(self.sensors), len(self.quantities))
        if times.ndim != 1 or np.isnan(times).any() or not (np.diff(times) > 0).all():
            raise validation.reject("readings.times", times.tolist(), "numbers that rise")
        if self.clock != "number" and not (abs(times - 95e9) < 157e9).all():
            raise validation.InputError("readings.times: expected dates in the years 10 to 9900")
        if len(set(self.sensors)) < len(self.sensors):
            raise validation.reject("readings.sensors", self.sensors, "each name once")
        if self.table.shape not in (shape, shape[:2] if shape[2] == 1 else None):
            raise validation.InputError(
                f"readings.table: found shape {self.table.shape}; expected {shape}: times, sensors "
                "and quantities"
            )
        if np.isnan(self.table).all():
            raise validation.InputError("readings: found no reading at all")
        object.__setattr__(self, "table", self.table.reshape(shape))

    def agents_in(self, network: Network) -> list[int]:
        """The number of each sensor's agent. A sensor that the network lacks is refused."""
        found = matched(self.sensors, network.names)
        for name in (name for name, n in zip(self.sensors, found, strict=True) if n < 0):
            hint = validation.suggestion(name, network.names[:5000])
            raise validation.reject("readings", name, f"the name of an agent{hint}")
        return found

    def at_work(self) -> Condition:
        rows = f"{len(self.times):,} rows from {len(self.sensors):,} sensors"
        return Condition(RECORDED, f"{rows}, each held for {self.iterations_per_row:,} iterations")

    def stands_for(self, key: str) -> Any:
        """What serves for `iterations`; and for `theta`, from which the engines measure."""
        whole = len(self.times) * self.iterations_per_row
        return {"iterations": whole, "theta": (Fraction(0),) * len(self.quantities)}.get(key)

    def _blocks(self) -> Iterable[slice]:
        step = 1 + 2**20 // self.table[0].size
        return (slice(start, start + step) for start in range(0, len(self.times), step))

    @cached_property
    def ranges(self) -> Ranges:
        """Those of each row and quantity."""
        parts = (ranges(self.table[rows].swapaxes(1, 2)) for rows in self._blocks())
        return Ranges(*map(np.concatenate, zip(*parts, strict=True)))

    @cached_property
    def _distances(self) -> tuple[Floats, Floats]:
        """The median and the greatest distance of a reading from its row's median, by row."""
        parts = (
            ranges(lengths(self.table[rows] - self.ranges.median[rows, None]))[1:]
            for rows in self._blocks()
        )
        typical, farthest = map(np.concatenate, zip(*parts, strict=True))
        return typical, farthest

    @cached_property
    def _moves(self) -> Floats:
        medians = self.ranges.median[~np.isnan(self.ranges.median).all(axis=1)]
        return np.nan_to_num(lengths(np.diff(medians, axis=0))) if len(medians) > 1 else np.zeros(1)

    @property
    def missing(self) -> int:
        """The number of empty cells."""
        return int(np.isnan(self.table).sum())

    @property
    def spread(self) -> float:
        """The farthest that a reading lies from its row's median."""
        return float(np.nanmax(self._distances[1]))

    @property
    def step(self) -> float:
        """The largest move of that median between rows."""
        return float(self._moves.max())

    @cached_property
    def assumed(self) -> tuple[Fraction, Fraction]:
        """ν, and δ for one iteration. Typical are the median distance and the mean move."""
        typical = np.nanmedian(self._distances[0]), self._moves.mean()
        spread, step = (
            Fraction(f"{min(own, 1e100):.3g}") if given is None else given
            for given, own in zip((self.assumed_spread, self.assumed_step), typical, strict=True)
        )
        return spread, step / self.iterations_per_row

    def time_label(self, row: int) -> str:
        """A row's time, as a number or in ISO's form."""
        time = float(self.times[row])
        if self.clock == "number":
            return f"{time:.0f}" if time % 1 == 0 and abs(time) < 1e21 else repr(time)
        return (EPOCH + timedelta(seconds=time)).isoformat() + "Z" * (self.clock == "utc")

    def summary(self) -> dict[str, Any]:
        """What `siu-verify readings --json` prints."""
        return {
            "sensors": len(self.sensors),
            "rows": len(self.times),
            "missing": self.missing,
            "spread": float(f"{self.spread:.12g}"),
            "step": float(f"{self.step:.12g}"),
            "quantities": list(self.quantities),
            "names": list(self.sensors),
            "first": self.time_label(0),
            "last": self.time_label(-1),
            "skipped": dict(self.skipped or {}),
            "notes": list(self.notes),
        }

    def to_dict(self) -> dict[str, Any]:
        """Its entry in a scenario file that needs no other."""
        cells = self.table[:, :, 0] if len(self.quantities) == 1 else self.table
        table = np.where(np.isnan(cells), np.array(None), cells).tolist()
        return self._plain("origin") | {"times": self.times.tolist(), "table": table}

    def _plain(self, *without: str) -> dict[str, Any]:
        return {key: value for key, value in plain(self).items() if key not in without}

    @property
    def replay_keys(self) -> dict[str, Any]:
        """The keys that say how it is replayed, and not how it was read."""
        return {key: value for key, value in plain(self).items() if key in REPLAY_KEYS}

    @cached_property
    def digest(self) -> str:
        """That of all that decides a run."""
        rest = self._plain("times", "table", "units", "origin", "skipped", "notes")
        content = hashlib.sha256(repr(rest).encode() + self.times.tobytes())
        content.update(np.nan_to_num(self.table + 0.0, nan=np.inf).tobytes())
        return content.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Recording) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        found, few = self.summary(), ", ".join(self.sensors[:8]) + ", …" * (len(self.sensors) > 8)
        rows = {
            "sensors": f"{len(self.sensors):,}: {few}",
            "quantities": listed(self.quantities),
            "rows": "{rows:,}, from {first} to {last}".format(**found),
            "missing": f"{found['missing']:,} of {self.table.size:,} cells",
            "spread": f"{self.spread:.6g}, the farthest of a reading from its row's median",
            "step": f"{self.step:.6g}, the largest move of that median between rows",
        }
        return with_notes(table(rows), self.notes)


REPLAY_KEYS = ("iterations_per_row", "assumed_spread", "assumed_step")


def lengths(vectors: Floats) -> Floats:
    """The norms along the last axis, of the coordinates that are there; NaN if none is."""
    gaps = np.isnan(vectors)
    norms = np.hypot.reduce(np.where(gaps, 0, abs(vectors)), axis=-1)
    return np.where(gaps.all(axis=-1), np.nan, norms)
