"""A program that has Graphviz parse the DOT on its input, and prints the graph as JSON.

It runs apart, since Graphviz reports errors only by printing them, and has no limit on size.
"""

import json
import sys
from contextlib import suppress

MAX_MEMORY = 4_000_000_000

if __name__ == "__main__":
    import pygraphviz

    with suppress(ImportError, ValueError, OSError):  # Not every system has such a limit.
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    graph = pygraphviz.AGraph()
    with open(0, "rb") as source:
        graph.read(source)
    defaults = dict(graph.edge_attr)  # An edge lists only the values that differ from these.
    content = {
        "labels": {node: dict(node.attr).get("label") for node in graph},
        "links": [(*edge, defaults | dict(edge.attr)) for edge in graph.edges_iter()],
    }
    sys.stdout.write(json.dumps(content))
