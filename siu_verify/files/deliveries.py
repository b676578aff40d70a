"""Reading what each direction of a link delivers, from a table with a row for each."""

import os
import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import Any

from siu_verify.basics import validation
from siu_verify.basics.validation import InputError
from siu_verify.files.network_entry import located
from siu_verify.files.networks.guessing import headings
from siu_verify.files.networks.guessing.header_row import heads_links, under_header
from siu_verify.files.networks.guessing.titles import without_titles
from siu_verify.files.networks.naming import numbered
from siu_verify.files.networks.numerals import number
from siu_verify.files.networks.options import checked_options
from siu_verify.files.networks.reader import MAX_BYTES
from siu_verify.files.networks.table import MISSING, Row, Table
from siu_verify.files.networks.tables.columns import chosen_column
from siu_verify.files.networks.tables.splitting import split_table
from siu_verify.files.text import read_text
from siu_verify.graphs.network import Network, from_links
from siu_verify.settings.links import Measured

_OPTIONS = ("columns", "delimiter", "encoding", "header", "skip", "comments")
_PERCENT = re.compile(r"%|per ?cent|prozent|\bpct\b|_pct", re.IGNORECASE)
_SENDER = headings.word_set("from source src sender send snd tx transmitter emitter origin")
_RECEIVER = headings.word_set("to target dst dest destination receiver recipient recv rcv rx sink")
_ASK_UNIT = "set link_loss.unit to percent or fraction"


def read_deliveries(entry: Mapping[str, Any], folder: Path) -> Measured:
    """The shares that a scenario's `link_loss: {file, delivery}` names."""
    given = validation.keys("link_loss", entry, ("file", "delivery"), ("unit", *_OPTIONS))
    path = located("link_loss.file", given["file"], folder)
    with validation.within(f"link_loss.file: {path}"):
        options = checked_options(**{key: given.get(key) for key in _OPTIONS})
        text, notes = read_text(path, MAX_BYTES, options.encoding)
        table = without_titles(split_table(text, options), options)
        delivery = str(given["delivery"])
        headed = (
            heads_links(table, options) if delivery.isdecimal() else options.header is not False
        )
        header, body = under_header(table) if headed else ((), table)
        column = chosen_column(delivery, header, body, "delivery")
        ends = _ends(header, body, options.columns, column)
        shares = _shares(body, column, "".join(header[column : column + 1]), given.get("unit"))
        found = _by_direction(body, ends, shares)
    notes = [f"link_loss.file: {note}" for note in dict.fromkeys(notes + table.notes)]
    return Measured(found, given | {"file": os.path.realpath(path)}, tuple(notes))


def network_of(measured: Measured) -> Network:
    """The network of every pair that has a row, in either direction."""
    pairs = {frozenset(ends): ends for ends in reversed(list(measured.shares))}
    number = {name: n for n, name in enumerate(dict.fromkeys(chain(*measured.shares)))}
    return from_links(list(number), [number[name] for ends in pairs.values() for name in ends])


def _ends(header: Row, body: Table, chosen: tuple[str, ...] | None, delivery: int) -> list[int]:
    senders, receivers = (
        [n for n, cell in enumerate(header) if n != delivery and own & {*headings.words(cell)}]
        for own in (_SENDER, _RECEIVER)
    )
    pairs = headings.link_columns(header) or headings.paired_columns(header)
    others = [n for n in range(3) if n != delivery] if body.width == 3 else []
    if chosen:
        ends = [chosen_column(choice, header, body) for choice in chosen]
    elif len(senders) == len(receivers) == 1:
        ends = senders + receivers
    elif others and len(senders + receivers) == 1:
        ends = sorted(others, key=lambda n: (n in receivers) - (n in senders))
    elif ends := list(pairs[0]) if len(pairs) == 1 else others:
        body.notes.append(
            f"took column {ends[0] + 1} for the sender, and {ends[1] + 1} for the receiver; "
            "link_loss.columns names them"
        )
    if len(ends) != 2 or len({*ends, delivery}) < 3:
        raise InputError(
            "cannot tell the sender's and the receiver's columns, apart from that of `delivery`; "
            "set link_loss.columns to SENDER,RECEIVER"
        )
    return ends


def _shares(body: Table, column: int, heading: str, unit: object) -> list[Fraction]:
    cells, values = body.column(column), []
    for line, cell in zip(body.lines, cells, strict=True):
        # No share has thousands, so a comma in one is its decimal mark.
        text = cell.removesuffix("%").strip().replace(",", ".")
        if (value := 0.0 if cell.lower() in MISSING - {"inf"} else number(text, "point")) is None:
            raise validation.reject(f"line {line}", cell, "a share, such as 0.9 or 90%")
        values.append(value)
    marked = [cell.endswith("%") for cell in cells]
    bare = [n for n, value in enumerate(values) if value and not marked[n]]
    large = [n for n in bare if values[n] > 1]
    if unit is None:
        said = bool(_PERCENT.search(heading))
        if bare and (said != bool(large) or (any(marked) and not said)):
            problem = "that may be a fraction or a percentage"
            raise body.fault(
                (large or bare)[0], f", whose delivery is a number {problem}; {_ASK_UNIT}"
            )
        unit = "percent" if said else "fraction"
    percent = validation.choice("unit", unit, ("percent", "fraction")) == "percent"
    shares = []
    for n, value in enumerate(values):
        scale = 100 if percent or marked[n] else 1
        if not 0 <= value <= scale:
            allowed = f"a share from 0 to {scale}{'%' * (scale > 1)}"
            raise validation.reject(f"line {body.lines[n]}", cells[n], allowed)
        shares.append(Fraction(repr(value)) / scale)
    if blank := sum(cell.lower() in MISSING for cell in cells):
        body.notes.append(f"took {blank:,} direction(s) with no value to deliver nothing")
    return shares


def _by_direction(
    body: Table, ends: list[int], shares: list[Fraction]
) -> dict[tuple[str, str], Fraction]:
    pairs = list(zip(*map(body.column, ends), strict=True))
    if not pairs:
        raise InputError("found no rows below the header; expected one for each direction")
    for n in (n for n, pair in enumerate(pairs) if not all(pair)):
        raise body.fault(n, "; expected the names of a sender and a receiver")
    names, numbers = numbered(chain(*pairs), body.notes)
    first: dict[tuple[str, str], int] = {}
    for n, share in enumerate(shares):
        earlier = first.setdefault((names[numbers[2 * n]], names[numbers[2 * n + 1]]), n)
        if shares[earlier] != share:
            raise body.fault(
                n,
                f", but line {body.lines[earlier]} has another share for that direction; expected "
                "one row for each, such as the mean over channels and times",
            )
    return {pair: shares[n] for pair, n in first.items() if pair[0] != pair[1]}
