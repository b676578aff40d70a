"""Pajek files.

networkx's reader needs a line for every vertex, merges vertices that share a label, and misreads
files with several sections of links.
"""

import re
from functools import partial
from typing import NamedTuple

from siu_verify.basics.validation import InputError, reject, whole
from siu_verify.files.networks.formats.declared import Declared
from siu_verify.files.networks.formats.parts import read_part
from siu_verify.files.networks.numerals import is_number, number
from siu_verify.files.networks.options import Options
from siu_verify.graphs.network import Network, require_size

_WORD = re.compile(r'"[^"]*"|\S+')
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_ABOUT_VERTICES = ("partition", "vector", "permutation", "cluster", "hierarchy")
_DRAWING = re.compile(r"ellipse|box|diamond|triangle|cross|empty|[ib]c|[xy]_fact|\[.*")


class _Section(NamedTuple):
    line: int
    kind: str
    arguments: list[str]
    rows: list[tuple[int, list[str]]]


def read_pajek(text: str, options: Options) -> Network:
    """The network in a Pajek .net file, or in a project file.

    >>> read_pajek('*Vertices 3\\n1 "old mill"\\n*Edgeslist\\n1 2 3', Options()).names
    ('old mill', '2', '3')
    """
    networks: dict[str, list[_Section]] = {}
    current: list[_Section] = []
    previous = _Section(0, "", [], [])
    for section in _sections(text):
        if section.kind == "vertices" and previous.kind not in _ABOUT_VERTICES:
            name = " ".join(previous.arguments) if previous.kind == "network" else ""
            current = [section]
            networks[name if name and name not in networks else str(len(networks) + 1)] = current
        elif section.kind in _LINKS:
            if not current:
                raise reject(f"line {section.line}", f"*{section.kind}", "*Vertices before it")
            current.append(section)
        elif section.kind not in ("vertices", "network", "description", *_ABOUT_VERTICES):
            allowed = "*Vertices, *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix"
            raise reject(f"line {section.line}", f"*{section.kind}", allowed)
        previous = section
    if not networks:
        raise InputError(
            "found no *Vertices; expected Pajek, or the option `format` for another kind"
        )
    if len(networks) == 1 and options.variable is None:
        return _network(current, options)
    parts = {name: partial(_network, sections, options) for name, sections in networks.items()}
    return read_part(parts, "variable", options.variable, "network")


def _network(sections: list[_Section], options: Options) -> Network:
    graph = Declared()
    sizes = _add_vertices(graph, sections[0])
    for section in sections[1:]:
        if section.kind == "matrix":
            _add_matrix(graph, section, sizes)
        else:
            _add_links(graph, section)
    return graph.network(options)


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    for line, content in enumerate(text.split("\n"), 1):
        words = _WORD.findall(content) if '"' in content else content.split()
        if not words or words[0].startswith(("%", "#", "/*", "//")):
            continue
        if words[0].startswith("*"):
            kind, *arguments = re.findall(r"[A-Za-z]+|\S+", content.strip()[1:]) or [""]
            if kind.lower() == "network":
                arguments = content.partition(kind)[2].split()
            sections.append(_Section(line, kind.lower(), arguments, []))
        elif sections:
            sections[-1].rows.append((line, words))
    return sections


def _add_vertices(graph: Declared, section: _Section) -> tuple[int, int]:
    """Returns the number of vertices, and of those in the first mode of a two-mode network."""
    place = f"line {section.line}, the number of vertices"
    count = whole(place, section.arguments[0] if section.arguments else None, 1, 10**18)
    require_size(count, 0)
    second = section.arguments[1] if len(section.arguments) > 1 else ""
    first_mode = whole(place, second, 0, count) if second.isdecimal() else 0
    listed = Declared()
    for line, words in section.rows:
        listed.add_agent(line, _id(words[0]), _label(words[1:]))
    start = 0 if "0" in listed.labels else 1
    graph.labels = dict.fromkeys(map(str, range(start, start + count)), "")
    if len(listed.labels) == count and listed.labels.keys() != graph.labels.keys():
        graph.labels = listed.labels
    for line, words in section.rows:
        if _id(words[0]) not in graph.labels or not words[0].isdecimal():
            raise reject(f"line {line}", words[0], f"the number of one of the {count} vertices")
    graph.labels.update(listed.labels)
    return count, first_mode


def _id(word: str) -> str:
    return word.lstrip("0") or "0"


def _label(words: list[str]) -> str:
    """A quoted label, or the words before the coordinates and drawing instructions."""
    if words and words[0].startswith('"'):
        return words[0].strip('"')
    for n in range(1, len(words)):
        coordinates = n + 1 < len(words) and is_number(words[n]) and is_number(words[n + 1])
        if coordinates or _DRAWING.fullmatch(words[n]):
            return " ".join(words[:n])
    return " ".join(words)


def _add_links(graph: Declared, section: _Section) -> None:
    listing = section.kind.endswith("list")
    graph.directed |= section.kind.startswith("arcs") and bool(section.rows)
    for line, words in section.rows:
        if words[0].endswith(":"):  # The number of a relation.
            words = words[1:]
        if not listing and len(words) < 2:
            raise reject(f"line {line}", " ".join(words), "the numbers of two vertices")
        for other in words[1 : None if listing else 2]:
            if other.startswith(("%", "#")):
                break
            graph.add_link(line, _id(words[0]), _id(other))
        if not listing and len(words) > 2 and not graph.weighted and is_number(words[2]):
            graph.add_weight(words[2])


def _add_matrix(graph: Declared, section: _Section, sizes: tuple[int, int]) -> None:
    (count, first_mode), ids = sizes, list(graph.labels)
    height, width = first_mode or count, count - first_mode
    cells = [(line, word) for line, words in section.rows for word in words]
    if len(cells) != height * width:
        raise InputError(
            f"line {section.line}: found a matrix of {len(cells):,} entries; expected {height} "
            f"rows of {width}"
        )
    pairs = {}
    for n, (line, word) in enumerate(cells):
        if (value := 0 if word == "0" else number(word)) is None:
            raise reject(f"line {line}", word, "a number")
        if value:
            pairs[n // width, n % width + first_mode] = line
            graph.add_weight(word)
    for (row, column), line in pairs.items():
        mirrored = (column, row) in pairs
        graph.directed |= not mirrored and not first_mode
        if row <= column or not mirrored:
            graph.add_link(line, ids[row], ids[column])
