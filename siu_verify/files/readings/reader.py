"""`read_readings`, and a scenario's `readings` entry."""

import inspect
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from siu_verify.basics import validation
from siu_verify.basics.display import table
from siu_verify.basics.records import plain
from siu_verify.basics.validation import InputError
from siu_verify.files.network_entry import located
from siu_verify.files.network_options import READER_OPTIONS
from siu_verify.files.networks.options import Options
from siu_verify.files.networks.table import MAX_CELLS
from siu_verify.files.output import PathLike, expanded
from siu_verify.files.progress import progress_bar
from siu_verify.files.reading_options import READING_OPTIONS, TEXT_OPTIONS
from siu_verify.files.readings import gathering
from siu_verify.files.readings.cells import BAD_TIME, Cells, Entries
from siu_verify.files.readings.choices import Choices, checked_choices
from siu_verify.files.readings.columns import find_columns
from siu_verify.files.readings.header import split_head, split_unit
from siu_verify.files.readings.lines import Faults, blocks, first_rows
from siu_verify.files.readings.source import MAX_LINES, text_of
from siu_verify.graphs.network import Network
from siu_verify.settings.recording import REPLAY_KEYS, Recording

_OPTIONS = READING_OPTIONS | {key: READER_OPTIONS[key] for key in TEXT_OPTIONS}


def read_readings(path: PathLike, network: Network | None = None, **options: Any) -> Recording:
    """The readings in a log. Its `notes` say what was passed over.

    Args:
        path: A wide or a long table, as text or .xlsx. It may be compressed with gzip, bzip2 or xz.
        network: If given, the sensors take its agents' names, and any other is a fault.
        options: Those below, and `iterations_per_row`, `assumed_spread` and `assumed_step`.

    Returns:
        The `Recording`, which prints as a table, and is a scenario's `readings`.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "log.csv")
    ...     _ = path.write_text("minute;mote;T (°C)\\n0;7;20,5\\n0;8;21\\n5;07;22\\n", "utf-8")
    ...     log = read_readings(path, sensor="mote", values="T")
    >>> log.sensors, log.table[:, :, 0].tolist()
    (('7', '8'), [[20.5, 21.0], [22.0, nan]])
    """
    given = validation.keys("readings", options, (), (*_OPTIONS, *REPLAY_KEYS))
    if not isinstance(network, Network | None):
        raise validation.reject("network", network, "a Network; `as_network` makes one")
    with validation.within(path):
        choices, on_text = checked_choices(given)
        found = _read(path, choices, on_text, network.names if network else ())
    origin = {"file": os.path.realpath(expanded(path)), **plain(choices), **on_text.to_dict()}
    replayed = {key: given[key] for key in REPLAY_KEYS if given.get(key) is not None}
    return Recording(**found, **replayed, origin=origin)


read_readings.__doc__ = f"{inspect.getdoc(read_readings)}\n\nOptions:\n{table(_OPTIONS)}"


def recording_of(entry: Mapping[str, Any], folder: Path, network: Network) -> Recording:
    """What a scenario's `readings: {file, ...}` names."""
    given = validation.keys("readings", entry, ("file",), (*_OPTIONS, *REPLAY_KEYS))
    path = located("readings.file", given.pop("file"), folder)
    with validation.within("readings.file"):
        return read_readings(path, network, **given)


def _entries(
    path: PathLike, choices: Choices, options: Options, faults: Faults
) -> tuple[Entries, Cells, int, list[str]]:
    """Also what read them, the first line that is no title, and the notes."""
    text, options, notes = text_of(path, options, bool(choices.skip_bad))
    header, head = split_head(*first_rows(text, options), choices, options.header)
    columns = find_columns(next(iter(header.rows), ()), head, choices)
    if (size := text.count("\n") * len(columns.values)) > MAX_CELLS:
        raise InputError(f"the file has {size:,} values; the limit is {MAX_CELLS:,}. Split it")
    cells = Cells(columns, head.delimiter, options.decimal, choices, faults)
    parts, done, comments = [], 0, options.comments is not False
    with progress_bar(len(text), desc="reading", unit="B") as advance:
        for end, lines, rows in blocks(text, head.lines[0], head.delimiter, comments):
            if end == len(text):
                cells.without_cut(lines, rows, text[text.rfind("\n") + 1 :])
            parts.append(cells.read(lines, rows))
            advance(end - done)
            done = end
    if comments and any(mark in text for mark in "#%"):
        row = rf"\n[#%]\w[^\n]*?{re.escape(head.delimiter)}\s*-?\d"
        if count := sum(1 for _ in re.finditer(row, text)):
            notes.append(f"passed over {count:,} comment(s) that look like rows; see `comments`")
    notes += cells.notes + [f"padded {cells.padded:,} short line(s)"] * bool(cells.padded)
    del text
    entries = Entries(*map(np.concatenate, zip(*parts, strict=True)))
    return entries, cells, (header.lines or head.lines)[0], notes + head.notes


def _read(
    path: PathLike, choices: Choices, options: Options, agents: Sequence[str]
) -> dict[str, Any]:
    """The arguments of the `Recording`."""
    faults, clock = Faults(bool(choices.skip_bad)), "number"
    entries, cells, top, notes = _entries(path, choices, options, faults)
    columns, long = cells.columns, cells.columns.sensor is not None
    idle = ("dates", "zone") * (not columns.dated) + ("names",) * long
    notes += [f"{key} is ignored in this file" for key in idle if getattr(choices, key)]
    if columns.dated and len(entries.lines):
        times, clock = cells.dates.settle(*entries[1:3], entries.lines, choices.dates, choices.zone)
        entries = entries._replace(times=times)
        if len(bad := entries.lines[np.isnan(times)]):
            problem = f"found no date that fits the order {choices.dates or 'of the others'}"
            faults.add(BAD_TIME, bad[0], problem, len(bad))
            entries = entries.where(~np.isnan(times))
    labels, units = zip(*map(split_unit, columns.labels), strict=True)
    if len(set(labels)) < len(labels) or (not long and len(set(units)) > 1):
        labels, units = tuple(columns.labels), ()
    if long:
        names = gathering.named(list(cells.spellings), entries, agents)
        counts = np.bincount(entries.spellings, minlength=len(names))
        lines = np.full(len(names), MAX_LINES)
        np.minimum.at(lines, entries.spellings, entries.lines)
    else:
        names = gathering.named(labels, None, agents)
        counts, lines = (~np.isnan(entries.values)).sum(axis=0), np.full(len(names), top)
    sensors, numbers = gathering.sensors_of(names, agents, lines, counts, faults)
    if long and (numbers < 0).any():
        entries = entries.where(numbers[entries.spellings] >= 0)
    quantities = labels if long else ("value",)
    times, rows = gathering.rows_of(entries.times, choices.interval, len(sensors) * len(quantities))
    readings = np.full((len(times), len(sensors), len(quantities)), np.nan)
    gathering.filled_in(
        readings, entries, rows, numbers, long, None if choices.interval else faults
    )
    if (empty := np.isnan(readings).mean() if readings.size else 1) == 1:
        raise InputError("; ".join(["found no reading that can be used", *faults.notes]))
    if empty > 0.5:
        notes.append(f"{empty:.0%} of the cells are empty; a longer `interval` gives fuller rows")
    return {
        "times": times,
        "sensors": sensors,
        "table": readings,
        "quantities": quantities,
        "units": units[: len(quantities)],
        "clock": clock,
        "skipped": dict(faults.counts),
        "notes": notes + faults.notes,
    }
