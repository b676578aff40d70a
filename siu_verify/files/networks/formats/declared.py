"""The graph of a file that declares its agents, and the choice between their ids and labels."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from siu_verify.basics.validation import InputError, reject
from siu_verify.files.networks.link_status import is_status, out_of_service
from siu_verify.files.networks.naming import clean, noted
from siu_verify.files.networks.numerals import number
from siu_verify.files.networks.options import Options
from siu_verify.graphs.network import Network, from_links

MAX_DEPTH = 100

_SERIAL = re.compile(r"(::)?n?\d+(::n\d+)*")


@dataclass
class Declared:
    """A graph whose file declares agents by id, and then links between the ids.

    Attributes:
        unit: What `lines` count, to say where a link is.
        marks: The attributes that may say whether a link is in service, by name and link.
        defaults: The attributes of a link that states none of its own.
    """

    unit: str = "line"
    marks: dict[str, dict[int, str]] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    directed: bool = False
    weighted: bool = False
    notes: list[str] = field(default_factory=list)

    def add_agent(self, line: int, key: str | None, label: str = "") -> None:
        """Declare an agent."""
        if not key:
            raise self._fault(line, "a node without an id; expected one")
        if key in self.labels:
            raise self._fault(line, f"the id {key[:40]!r} again; expected each once")
        self.labels[key] = label

    def add_link(self, line: int, source: str | None, target: str | None) -> None:
        """Declare a link, perhaps before its agents."""
        if not source or not target:
            raise self._fault(line, "an edge without a source or target; expected both")
        self.ends += source, target
        self.lines.append(line)

    def add_weight(self, text: str) -> None:
        """Record that some link has this weight."""
        self.weighted = self.weighted or number(text.strip()) != 1

    def describe_link(self, key: str, value: str) -> None:
        """Record an attribute of the latest link."""
        if key in ("weight", "value"):
            self.add_weight(value)
        elif is_status(key):
            self.marks.setdefault(key, {})[len(self.lines) - 1] = value

    @property
    def usual_names(self) -> str:
        """Ids name the agents, unless they only number them."""
        return "label" if all(map(_SERIAL.fullmatch, self.labels)) else "id"

    def network(self, options: Options, names: str = "label") -> Network:
        """The network. Unless `options` choose, `names` says whether ids or labels name agents."""
        index = {key: n for n, key in enumerate(self.labels)}
        for n, end in enumerate(self.ends):
            if end not in index:
                raise reject(f"{self.unit} {self.lines[n // 2]}", end, "the id of a declared node")
        links = [index[end] for end in self.ends]
        marks = {
            key: [
                self.marks.get(key, {}).get(n, self.defaults.get(key))
                for n in range(len(self.lines))
            ]
            for key in filter(is_status, self.marks | self.defaults)
        }
        out = out_of_service(marks, lambda n: f"{self.unit} {self.lines[n]}", options, self.notes)
        pairs = np.delete(np.reshape(links, (-1, 2)), list(out), axis=0)
        chosen = list(self.labels) if (options.names or names) == "id" else self._distinct_labels()
        network = from_links(chosen, pairs, directed=self.directed, weighted=self.weighted)
        return noted(network, self.notes)

    def _fault(self, line: int, found: str) -> InputError:
        return InputError(f"{self.unit} {line}: found {found}")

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
