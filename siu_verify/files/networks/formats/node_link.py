"""Node-link JSON, as networkx, D3, Cytoscape and graphology write it.

networkx's reader must be told the key of the links, and adds an agent for each misspelt end.
"""

import json
from typing import Any

from siu_verify.basics.validation import InputError, reject
from siu_verify.files.networks.formats.declared import Declared
from siu_verify.files.networks.options import Options
from siu_verify.graphs.network import Network

_ENDS = (("source", "from"), ("target", "to"))
_ALLOWED = 'node-link JSON: an object with the list "nodes", and one list "links" or "edges"'


def read_node_link(text: str, options: Options) -> Network:
    """The network in a JSON object of nodes and links.

    >>> text = '{"nodes": [{"id": "a"}, {"id": 2}], "links": [{"source": "a", "target": 2}]}'
    >>> read_node_link(text, Options()).names
    ('a', '2')
    """
    document = _document(text)
    keys = [key for key in ("links", "edges") if isinstance(document.get(key), list)]
    if len(keys) != 1 or not isinstance(document.get("nodes"), list):
        raise InputError(f"found JSON with the keys {list(document)[:8]}; expected {_ALLOWED}")
    nodes = [_fields(node, "id") for node in document["nodes"]]
    links = [_fields(link, "source", "target") for link in document[keys[0]]]
    graph = Declared(unit="node", directed=document.get("directed") is True)
    ends = [link.get(end, link.get(other)) for link in links for end, other in _ENDS]
    # D3 may count the nodes in place of naming them.
    counted = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    keyed = _are_keys(ends, nodes, counted)
    for n, node in enumerate(nodes):
        label = _name(node.get("label", node.get("name"))) or ""
        graph.add_agent(
            n + 1, _name(node.get("id", node.get("key" if keyed else "name", n))), label
        )
    ids = list(graph.labels)
    if ends and counted and not any(key.isdecimal() for key in ids):
        ends = [ids[end] for end in ends if end is not None]
    graph.unit = "link"
    for n, link in enumerate(links):
        graph.add_link(n + 1, _name(ends[2 * n]), _name(ends[2 * n + 1]))
        for key, value in link.items():
            if isinstance(value, str | int | float):
                graph.describe_link(key, str(value))
    return graph.network(options, graph.usual_names)


def _are_keys(ends: list[Any], nodes: list[dict[str, Any]], counted: bool) -> bool:
    """Whether the links' ends are the nodes' keys, and not their places in the list."""
    places = {_name(node.get("key")): n for n, node in enumerate(nodes) if "id" not in node}
    if not ends or len(places) < len(nodes) or not places.keys() >= set(map(_name, ends)):
        return False
    by_key, by_place = (
        set(map(frozenset, zip(row[::2], row[1::2], strict=True)))
        for row in ([places[_name(end)] for end in ends], ends if counted else [])
    )
    if counted and by_key != by_place:
        raise InputError(
            'found links whose ends fit two readings. If they are the nodes\' keys, rename "key" '
            'to "id"; if they count the nodes from 0, as in D3, remove "key"'
        )
    return not counted


def _document(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: found JSON that is not well formed ({error.msg}); "
            f"expected {_ALLOWED}"
        ) from None
    except (RecursionError, ValueError):
        raise InputError("found JSON past the limit on nesting or on a number's digits") from None
    if not isinstance(document, dict):
        raise reject("the JSON", document, _ALLOWED)
    wrappers = [] if "nodes" in document else [document.get("elements"), document.get("graph")]
    return next((inner for inner in wrappers if isinstance(inner, dict)), document)


def _fields(item: Any, *keys: str) -> dict[str, Any]:
    """An object's fields, also those one level in. A bare name, or a list, gives the `keys`."""
    if isinstance(item, dict):
        inner = item.get("data", item.get("attributes"))
        return inner | item if isinstance(inner, dict) else item
    values = item if isinstance(item, list) and len(keys) > 1 else [item]
    return dict(zip(keys, values, strict=True)) if len(values) == len(keys) else {}


def _name(value: Any, depth: int = 0) -> str | None:
    """networkx writes a tuple as a list, and D3 a node in place of its id."""
    if isinstance(value, dict) and not depth:
        return _name(value.get("id"), 1)
    if isinstance(value, list) and depth < 5:
        return f"({', '.join(str(_name(part, depth + 1)) for part in value)})"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    # JSON can spell half of a surrogate pair, which cannot be printed.
    return (
        str(value).encode(errors="replace").decode()
        if isinstance(value, str | int | float)
        else None
    )
