"""Agents' names: tidying them, and choosing between a graph file's ids and labels."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from siu_verify.files.networks.numerals import integer, number
from siu_verify.model.checks import InputError, reject
from siu_verify.model.network import Network, from_links

WEIGHT_KEYS = ("weight", "value")

_INVISIBLE = str.maketrans("\xa0\n", "  ", "\u200b\u200e\u200f\u2060\xad")
_WHOLE_FLOAT = re.compile(r"-?\d+([.,]0+|(\.\d+)?[eE]\+\d+)?")
_QUOTED = re.compile(r"""'([^']*)'|="(.*)"|[“„](.*)[”“]|‘(.*)’""")


def clean(cell: str) -> str:
    """Text as it looks: no outer blanks or quotes, nothing invisible, accents composed.

    >>> clean(" 'pump\\xa01' "), clean('="007"')
    ('pump 1', '007')
    """
    text = unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()
    quoted = _QUOTED.fullmatch(text)
    return "".join(quoted.groups("")).strip() if quoted else text


def numbered(cells: Iterable[str], notes: list[str]) -> tuple[list[str], list[int]]:
    """The names in order of appearance, and each cell's agent. Near twins are added to `notes`.

    NumPy and pandas write whole numbers as 1.000e+00 and 1.0; such names become plain again.

    >>> numbered(["1", "2.0", "2", "3.0"], [])
    (['1', '2', '3'], [0, 1, 1, 2])
    """
    index: dict[str, int] = {}
    numbers = [index.setdefault(cell, len(index)) for cell in cells]
    names = list(index)
    floats = [name for name in names if not name.isdecimal()]
    thousands = len(floats) < len(names) and any(name.endswith(".000") for name in floats)
    if floats and not thousands and all(map(_WHOLE_FLOAT.fullmatch, floats)):
        whole = {name: integer(name) for name in floats}
        if None not in whole.values():
            index = {}
            merged = [index.setdefault(str(whole.get(name, name)), len(index)) for name in names]
            names, numbers = list(index), [merged[n] for n in numbers]
    seen: dict[str, str] = {}
    for name in names:
        outline = "".join(unicodedata.normalize("NFKC", name).casefold().split())
        if (other := seen.setdefault(outline.lstrip("0").rstrip(".,;:"), name)) != name:
            notes.append(f"kept similar names apart, such as {other!r} and {name!r}")
            break
    return names, numbers


def noted(network: Network, notes: list[str]) -> Network:
    """`network`, with `notes` before its own."""
    return replace(network, notes=(*notes, *network.notes))


@dataclass
class Declared:
    """A graph whose file declares agents by id, and then links between the ids."""

    labels: dict[str, str] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    directed: bool = False
    weighted: bool = False
    notes: list[str] = field(default_factory=list)

    def add_agent(self, line: int, key: str | None, label: str = "") -> None:
        """Declare an agent."""
        if not key:
            raise InputError(f"line {line}: found a node without an id; expected one")
        if key in self.labels:
            raise InputError(f"line {line}: found the id {key[:40]!r} again; expected each once")
        self.labels[key] = label

    def add_link(self, line: int, source: str | None, target: str | None) -> None:
        """Declare a link, perhaps before its agents."""
        if not source or not target:
            raise InputError(
                f"line {line}: found an edge without a source or target; expected both"
            )
        self.ends += source, target
        self.lines.append(line)

    def add_weight(self, text: str) -> None:
        """Record that some link has this weight."""
        self.weighted = self.weighted or number(text.strip()) != 1

    def network(self, names: str | None) -> Network:
        """The network, with agents named by "id", or else by label wherever there is one."""
        index = {key: n for n, key in enumerate(self.labels)}
        try:
            links = [index[end] for end in self.ends]
        except KeyError as error:
            line = self.lines[self.ends.index(error.args[0]) // 2]
            raise reject(f"line {line}", error.args[0], "the id of a declared node") from None
        chosen = list(self.labels) if names == "id" else self._distinct_labels()
        network = from_links(chosen, links, directed=self.directed, weighted=self.weighted)
        return noted(network, self.notes)

    def _distinct_labels(self) -> list[str]:
        labels = {key: clean(label) or key for key, label in self.labels.items()}
        times = Counter(labels.values())
        shared = [key for key, label in labels.items() if times[label] > 1]
        for key in shared:
            labels[key] = f"{labels[key]} ({key})"
        if len(set(labels.values())) < len(labels):
            self.notes.append("named the agents by id, since their labels repeat")
            return list(labels)
        if shared:
            self.notes.append(
                f"added the id to {len(shared)} labels that repeat, as in {labels[shared[0]]!r}"
            )
        return list(labels.values())
