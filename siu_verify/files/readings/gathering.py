"""From a log's lines to one table: each reading goes to its row and its sensor."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics.validation import InputError, suggestion
from siu_verify.files.networks.naming import WHOLE_FLOAT, clean
from siu_verify.files.networks.numerals import integer
from siu_verify.files.networks.table import MAX_CELLS
from siu_verify.files.readings.cells import Entries
from siu_verify.files.readings.lines import Faults
from siu_verify.settings.recording import Floats, matched

Numbers = NDArray[np.int64]

_DIGITS = re.compile(r"(\d{1,40})")


def _plain(name: str) -> str:
    """A whole number in its shortest spelling."""
    whole = integer(name) if WHOLE_FLOAT.fullmatch(name) else None
    return name if whole is None else str(whole)


def named(spellings: Sequence[str], entries: Entries | None, agents: Sequence[str]) -> list[str]:
    """The sensor that each spelling means.

    7, 07 and 7.0 are one, unless they are several agents, head several columns of a wide table,
    which has no `entries`, or report at the same time.
    """
    names, groups, known = list(map(clean, spellings)), defaultdict(list), frozenset(agents)
    for n, name in enumerate(names):
        groups[_plain(name)].append(n)
    for plain, members in groups.items():
        own = {names[n] for n in members}
        apart = len(own) > 1 and (entries is None or len(own & known) > 1)
        if len(own) > 1 and entries and not apart:
            times = [np.unique(entries.times[entries.spellings == n]) for n in members]
            apart = len(np.unique(np.concatenate(times))) < sum(map(len, times))
        lone = own & known or (own if len(own) == 1 and min(own).isdecimal() else {plain})
        for n in () if apart else members:
            names[n] = min(lone)
    return names


def sensors_of(
    names: list[str], agents: Sequence[str], lines: Numbers, counts: Numbers, faults: Faults
) -> tuple[list[str], Numbers]:
    """The sensors in their natural order, and each name's number; −1 if it is skipped.

    `lines` and `counts` have each name's first line, and how many readings it has.
    """
    distinct = [*dict.fromkeys(filter(None, names))]
    found = matched(distinct, agents) if agents else range(len(distinct))
    known = {
        name: (agents or distinct)[n] for name, n in zip(distinct, found, strict=True) if n >= 0
    }
    for n in (n for n in np.argsort(lines, kind="stable") if names[n] not in known):
        problem = f"found the sensor {names[n]!r}, which is not in the network"
        problem += suggestion(names[n], agents[:5000])
        kind = "reading(s) of a sensor that is not in the network"
        if not names[n]:
            problem, kind = "found no sensor's name", "reading(s) without a sensor's name"
        faults.add(kind, lines[n], problem, counts[n])
    ordered = sorted(known.values(), key=lambda name: (_natural(name), name))
    place = {name: n for n, name in enumerate(ordered)}
    return ordered, np.array([place[known[x]] if x in known else -1 for x in names], np.int64)


def _natural(name: str) -> list[str | int]:
    return [int(part) if n % 2 else part for n, part in enumerate(_DIGITS.split(name))]


def rows_of(times: Floats, interval: Fraction | None, cells: int) -> tuple[Floats, Numbers]:
    """The rows' times, and each line's row. An interval without a line has no row."""
    if interval is None:
        starts, rows = np.unique(times + 0.0, return_inverse=True)
    else:
        quotients = times / float(interval)
        counts, rows = np.unique(
            np.floor(quotients + 4 * abs(np.spacing(quotients))), return_inverse=True
        )
        starts = counts * interval.numerator / interval.denominator
    if len(starts) * cells > MAX_CELLS:
        raise InputError(
            f"found {len(starts):,} different times, for rows of {cells:,} cells; the limit is "
            f"{MAX_CELLS:,} cells. Group the times into fewer rows with the option `interval`"
        )
    return starts, rows


def filled_in(
    table: Floats,
    entries: Entries,
    rows: Numbers,
    sensors: Numbers,
    long: bool,
    repeats: Faults | None,
) -> None:
    """Put each reading in `table`. The last in time counts, unless `repeats` are faults.

    `sensors` has a number for each spelling in a long table, or each column in a wide one.
    """
    order = np.argsort(entries.times, kind="stable")
    for m, values in enumerate(entries.values.T):
        own = sensors[entries.spellings] if long else np.full(len(rows), sensors[m])
        there = order[(~np.isnan(values) & (own >= 0))[order]]
        places = rows[there] * table.shape[1] + own[there]
        rising = np.argsort(places, kind="stable")
        there, places = there[rising], places[rising]
        new = np.diff(places, prepend=-1) > 0
        if repeats:
            firsts = there[new][new.cumsum() - 1]
            if len(others := np.flatnonzero(values[there] != values[firsts])):
                n = others[there[others].argmin()]
                _repeated(entries.lines, values, firsts[n], there[n], len(others), repeats)
        kept = there[new if repeats else np.roll(new, -1)]
        table[rows[kept], own[kept], m * long] = values[kept]


def _repeated(
    lines: NDArray[np.int32], values: Floats, first: int, later: int, count: int, faults: Faults
) -> None:
    faults.add(
        "reading(s) that repeat a time and a sensor with another value",
        lines[later],
        f"found {values[later]:.12g}, but line {lines[first]} has {values[first]:.12g} for the "
        "same time and sensor",
        count,
        "; `interval` keeps the last; and a long table needs `sensor`",
    )
