"""Reading networks from text, and comparing them by their agents' names."""

import tempfile
from itertools import pairwise
from pathlib import Path

import pytest

from siu_verify.files.networks import read_network
from siu_verify.model.checks import InputError


def read(content, name="network.txt", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_network(path, **options)


def refusal(content, name="network.txt", **options):
    """The message with which `content` is refused, which must name the file."""
    with pytest.raises(InputError, match=name) as caught:
        read(content, name, **options)
    return str(caught.value)


def links_of(graph):
    """The links of a `Network` or a networkx graph, as sets of two names."""
    if hasattr(graph, "edges"):
        return {frozenset((str(u), str(v))) for u, v in graph.edges() if u != v}
    return {frozenset(graph.names[n] for n in link) for link in graph.links}


def path_through(*names):
    return set(map(frozenset, pairwise(names)))
