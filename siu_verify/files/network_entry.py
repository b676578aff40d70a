"""The `network` entry of a scenario: a file, a generator, or agents and links written out."""

import os
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from siu_verify.basics import validation
from siu_verify.files.network_options import READER_OPTIONS
from siu_verify.files.networks import read_network
from siu_verify.files.networks.options import yes_or_no
from siu_verify.files.output import expanded
from siu_verify.graphs.generators import generate_network
from siu_verify.graphs.network import Network, from_links

_KEYS = ("file", "generator", "agents", "links", "positions", "seed", "largest_component")


def network_from_entry(entry: object, folder: Path, largest_component: bool) -> Network:
    """The network that `entry` describes. Plain text is short for {file: text}.

    >>> network_from_entry({"links": [["a", "b"], ["b", "c"]]}, Path(), False).names
    ('a', 'b', 'c')
    """
    if isinstance(entry, str):
        entry = {"file": entry}
    given = validation.keys("network", entry, (), (*_KEYS, *READER_OPTIONS))
    given = {key: value for key, value in given.items() if value is not None}
    largest = yes_or_no("network.largest_component", given.pop("largest_component", False))
    sources = [key for key in ("file", "generator", "links") if key in given]
    if len(sources) != 1:
        found = " and ".join(sources) or "no source"
        raise validation.InputError(
            f"network: found {found}; expected one of file, generator, links"
        )
    if "file" in given:
        validation.keys("network", given, ("file",), READER_OPTIONS)
        path = located("network.file", given.pop("file"), folder)
        with validation.within("network.file"):
            network = read_network(path, **given)
    elif "generator" in given:
        validation.keys("network", given, ("generator", "agents"), ("radius", "seed"))
        network = generate_network(**given)
    else:
        network = _inline(validation.keys("network", given, ("links",), ("agents", "positions")))
    return network.largest_component() if largest or largest_component else network


def network_to_entry(network: Network, folder: Path | None) -> dict[str, Any]:
    """The entry that gives `network`. It names a file only if there is a `folder` to start from.

    >>> network_to_entry(generate_network("ring", 5), None)
    {'generator': 'ring', 'agents': 5}
    """
    origin = dict(network.origin)
    if "generator" in origin:
        return origin
    if naming := file_entry(origin, folder):
        return naming
    names = network.names
    entry: dict[str, Any] = {
        "agents": list(names),
        "links": [[names[n], names[other]] for n, other in network.links.tolist()],
    }
    if network.positions is not None:
        entry["positions"] = network.positions.tolist()
    return entry


def file_entry(origin: Mapping[str, Any], folder: Path | None) -> dict[str, Any] | None:
    """The entry that names the file of an `origin` from `folder`, if there are both."""
    if folder is None or "file" not in origin or not os.path.isfile(origin["file"]):
        return None
    try:
        relative = os.path.relpath(origin["file"], os.path.realpath(folder))
    except ValueError:  # Windows has no relative path to another drive.
        return dict(origin)
    return {**origin, "file": Path(relative).as_posix()}


def agent_names(field: str, value: object) -> list[str]:
    """A list of names, as text.

    >>> agent_names("attack.agents", ["pump", 7])
    ['pump', '7']
    """
    names = validation.items(field, value, "a list of names, in square brackets")
    for name in names:
        if isinstance(name, bool) or not isinstance(name, str | int | float | Decimal | np.number):
            raise validation.reject(
                field, name, "a name; put true, false, null and the like in quotes"
            )
    return [str(name) for name in names]


def as_in_network(names: list[str], network: Network) -> list[str]:
    """`names`, with accents composed wherever that is how the network spells them."""
    known = frozenset(network.names)
    return [name if name in known else unicodedata.normalize("NFC", name) for name in names]


def located(field: str, file: object, folder: Path) -> Path:
    """The path of `file`, which may have been written on Windows or start at the home folder."""
    text, named = str(file), isinstance(file, str | int | Decimal | os.PathLike)
    if not named or isinstance(file, bool) or "\0" in text:
        raise validation.reject(field, file, "the path of a file")
    spellings = [text, os.path.expanduser(text), text.replace("\\", "/")]
    paths = [Path(expanded(folder), spelling) for spelling in spellings]
    return next((path for path in paths if os.path.exists(path)), paths[0])


def _inline(entry: Mapping[str, Any]) -> Network:
    ends = []
    for link in validation.items("network.links", entry["links"], "a list of pairs of names"):
        pair = agent_names("network.links", link)
        if len(pair) != 2:
            raise validation.reject("network.links", link, "a pair of names")
        ends += pair
    names = agent_names("network.agents", entry.get("agents", list(dict.fromkeys(ends))))
    number = {name: n for n, name in enumerate(names)}
    for name in ends:
        if name not in number:
            raise validation.reject("network.links", name, "a name from network.agents")
    positions = None
    if "positions" in entry:
        allowed = f"a row of finite coordinates for each of the {len(names)} agents"
        try:
            positions = np.array(entry["positions"], dtype=float)
        except (TypeError, ValueError, OverflowError):
            raise validation.reject("network.positions", entry["positions"], allowed) from None
        if positions.ndim != 2 or len(positions) != len(names) or not np.isfinite(positions).all():
            raise validation.reject("network.positions", entry["positions"], allowed)
    with validation.within("network"):
        return from_links(names, [number[name] for name in ends], positions=positions)
