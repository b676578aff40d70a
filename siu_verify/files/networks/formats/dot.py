"""Graphviz's DOT language, read by Graphviz's own parser."""

import json
import re
import subprocess
import sys

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.formats import dot_process
from siu_verify.files.networks.formats.declared import Declared
from siu_verify.files.networks.options import Options
from siu_verify.files.text import line_at
from siu_verify.graphs.network import Network, require_size

_INERT = r'"(?:[^"\\]|\\.)*+"|<(?:[^<>]|<[^<>]*>)*+>|/\*.*?(?:\*/|\Z)|(?://|#)[^\n]*'
_PIECE = re.compile(rf"{_INERT}|(--|->)|([\w.]+)", re.DOTALL)
_BARE = re.compile(r"[^\W\d]\w*|[0-9]*\.?[0-9]+|[0-9]+\.")
_ALLOWED = (
    "DOT, with braces in pairs, and quotes round a name that has more than letters, digits and _"
)


def read_dot(text: str, options: Options) -> Network:
    """The network in a DOT document.

    >>> read_dot('graph { a:east -- {b "c d"} }', Options()).names
    ('a', 'b', 'c d')
    """
    code = re.sub(_INERT, lambda inert: re.sub(".", " ", inert[0]), text, flags=re.DOTALL)
    if hyphen := re.search(r"[\w.]-[\w.]", code):  # Graphviz takes mote-1 for mote and -1.
        raise _refusal(text, f"in line {line_at(code, hyphen.start())}")
    graph = Declared(unit="link", directed=bool(re.match(r"(?i)\s*(strict\s+)?digraph", code)))
    words = [sys.executable, "-P", dot_process.__file__]
    done = subprocess.run(words, input=_mended(text, graph.directed).encode(), capture_output=True)
    if done.returncode or done.stderr:
        raise _refusal(text, done.stderr.decode(errors="replace"))
    _require_one_graph(code)
    content = json.loads(done.stdout)
    require_size(len(content["labels"]), len(content["links"]))
    for name, label in content["labels"].items():
        graph.labels[name] = label if label not in (None, "\\N") else ""
    for n, (source, target, attributes) in enumerate(content["links"], 1):
        graph.add_link(n, source, target)
        for key, value in attributes.items():
            if value:
                graph.describe_link(key, value)
    return graph.network(options, graph.usual_names)


def _mended(text: str, directed: bool) -> str:
    """With the graph's own arrows, and quotes round a name like 10.0.0.1, which would be split."""

    def mended(piece: re.Match[str]) -> str:
        if piece[1]:
            return "->" if directed else "--"
        return f'"{piece[0]}"' if piece[2] and not _BARE.fullmatch(piece[0]) else piece[0]

    return _PIECE.sub(mended, text)


def _require_one_graph(code: str) -> None:
    """Graphviz passes over all that follows the first."""
    depth = 0
    for brace in re.finditer(r"\{|\}[\s;]*", code):
        depth += 1 if brace[0] == "{" else -1
        if not depth and brace.end() < len(code):
            raise InputError(
                f"line {line_at(code, brace.end())}: found a second graph, or text after the "
                "first; expected one in a file"
            )


def _refusal(text: str, report: str) -> InputError:
    if found := re.search(r"in line (\d+)", report):
        line = "".join(text.split("\n")[int(found[1]) - 1 :][:1])
        return InputError(f"line {found[1]}: found {line.strip()[:60]!r}; expected {_ALLOWED}")
    problem = "".join(report.strip().splitlines()[-1:])[:100] or "it ran out of memory"
    return InputError(f"found DOT that Graphviz cannot read ({problem}); export GraphML")
