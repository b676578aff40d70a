"""Reading a network file."""

import os
from dataclasses import replace
from typing import Any

from siu_verify.files.networks.options import checked_options
from siu_verify.files.output import PathLike
from siu_verify.files.text import read_text
from siu_verify.model.checks import InputError, within
from siu_verify.model.network import Network, from_links

MAX_BYTES = 500_000_000


def read_network(path: PathLike, **given: Any) -> Network:
    """The network in an edge list with two columns."""
    with within(path):
        options = checked_options(**given)
        text, notes = read_text(path, MAX_BYTES, options.encoding)
        rows = [line.replace(",", " ").split() for line in text.splitlines() if line.strip()]
        if any(len(row) != 2 for row in rows):
            raise InputError("expected two names on each line")
        number: dict[str, int] = {}
        ends = [number.setdefault(name, len(number)) for row in rows for name in row]
        network = from_links(list(number), ends)
    origin = {"file": os.path.realpath(path), **options.to_dict()}
    return replace(network, notes=(*notes, *network.notes), origin=origin)
