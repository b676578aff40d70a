"""The words with which people head the columns of links and of positions."""

import re
from functools import lru_cache

from siu_verify.files.networks.table import Row


def word_set(words: str) -> frozenset[str]:
    """The words of a text."""
    return frozenset(words.split())


# The words for a link's start, and for its end. Earlier pairs are preferred: beside "from" and
# "to", "start" and "end" are times.
_ENDS = (
    "from source src von quelle origen origine origem desde van"
    "/to target tgt trg dst dest destination nach ziel destino cible hasta naar",
    "origin orig start/target dest destination ziel",
    "sender tx transmitter/receiver recipient rx empfänger",
    "parent ego upstream local/child alter downstream remote",
    "de/à vers para",
    "f/t",
    "source/sink",
    "start begin anfang/end stop ende",
    "tail first left/head second right",
)
# The same, and then the words that would make the two part of a longer series.
_SERIES = ("1/2/0 3", "0/1/2", "a/b z/c y", "i/j", "u/v", "s/t", "one/two")
_AGENT = word_set(
    "id name label node vertex agent sensor mote bus station device site no nr number gateway "
    "router host peer neighbour neighbor"
)
_NUMBER, _LABEL = word_set("id no nr number index key"), word_set("label name")
_READINGS = word_set(
    "time timestamp date year month day hour minute second step iteration sample reading value "
    "temperature temp humidity pressure voltage current power count age weight length distance "
    "cost capacity zeit datum stunde temperatur"
)
_NO_END = _READINGS | word_set("x y z lat lon lng latitude longitude port type kv")
LATITUDES = word_set("lat latitude latitud breite breitengrad")
_LONGITUDES = word_set("lon long lng longitude longitud länge längengrad")
_AXES = (
    word_set("x east easting xpos posx xcoord") | _LONGITUDES,
    word_set("y north northing ypos posy ycoord") | LATITUDES,
    word_set("z height alt altitude elevation depth zpos posz zcoord"),
)
_BESIDE_AXIS = word_set(
    "m km cm mm ft deg in meters metres pos position coord coordinate loc location"
)


@lru_cache(maxsize=1000)
def words(heading: str) -> list[str]:
    """The words of a heading, in lower case.

    >>> words("FromNodeId"), words("x [m]"), words("fbus"), words("node1")
    (['from', 'node', 'id'], ['x', 'm'], ['f', 'bus'], ['node', '1'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100]).lower()
    spaced = re.sub(r"^(f|t|from|to|src|dst|source|target)(?=bus|node|id)", r"\1 ", spaced)
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=node|mote)(?=id)", " ", spaced))


def _pairs(row: Row, marks: str) -> dict[tuple[int, int], frozenset[str]]:
    """The pairs of columns whose headings differ only in `marks`, and the words they share."""
    split = [frozenset(words(cell)) for cell in row[:200]]
    starts, ends, beyond = (
        {n: heading - own for n, heading in enumerate(split) if heading & own}
        for own in map(word_set, f"{marks}/".split("/")[:3])
    )
    return {
        (n, other): rest
        for n, rest in starts.items()
        if not rest & _NO_END and rest not in beyond.values() and split[n] != {"f"}
        for other in ends
        if other != n and ends[other] == rest
    }


def link_columns(row: Row) -> list[tuple[int, int]]:
    """The best pairs of headings like "from" and "to". More than one leaves the choice open.

    >>> link_columns(("start_time", "end_time", "to_bus", "from_bus"))
    [(3, 2)]
    """
    pairs = next(filter(None, (_pairs(row, marks) for marks in _ENDS)), {})
    plainest = set() if set() in pairs.values() else {"id"}
    return [pair for pair, rest in pairs.items() if rest == plainest] or list(pairs)


def paired_columns(row: Row) -> list[tuple[int, int]]:
    """Pairs of headings like "node1" and "node2", or "u" and "v", but not of a longer series.

    >>> paired_columns(("line", "bus_a", "bus_b"))
    [(1, 2)]
    """
    return [pair for marks in _SERIES for pair in _pairs(row, marks) if pair[0] < pair[1]]


def axis_columns(row: Row) -> list[int]:
    """The columns headed x, y and perhaps z, or the like; nothing unless that is clear.

    >>> axis_columns(("mote", "Y (m)", "X (m)", "battery"))
    [2, 1]
    """
    split = [set(words(cell)) - _BESIDE_AXIS for cell in row[:200]]
    split = [rest & (LATITUDES | _LONGITUDES) or rest for rest in split]
    x, y, z = (
        [n for n, rest in enumerate(split) if rest == {letter}]
        or [n for n, rest in enumerate(split) if rest and rest <= axis]
        for letter, axis in zip("xyz", _AXES, strict=True)
    )
    return x + y + z if len(x) == len(y) == 1 >= len(z) else []


def is_name_heading(heading: str) -> bool:
    """Whether a heading is like "id", "name" or "sensor", or empty, as over pandas's index."""
    return heading in ("", "#") or _AGENT.issuperset(words(heading) or [""])


def lists_agents(row: Row) -> bool:
    """Whether two headings are an agent's number and its name, and so not the ends of a link.

    >>> lists_agents(("Node ID", "Label")), lists_agents(("sensor_id", "gateway_name"))
    (True, False)
    """
    ones, others = ({*words(cell)} for cell in (*row, "", "")[:2])
    kinds = [bool(heading & own) for heading in (ones, others) for own in (_NUMBER, _LABEL)]
    rests = [heading - _NUMBER - _LABEL for heading in (ones, others)]
    same = rests[0] <= rests[1] or rests[1] <= rests[0]
    return same and kinds in ([True, False, False, True], [False, True, True, False])


def is_reading(heading: str) -> bool:
    """Whether a heading is like "time" or "temperature"."""
    return not _READINGS.isdisjoint(words(heading)[:1]) and _AGENT.isdisjoint(words(heading)[1:])
