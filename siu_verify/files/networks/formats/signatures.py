"""Recognising a format from a file's start, and naming those that are not read."""

import re
from pathlib import Path

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.formats.matrix_market import BANNER
from siu_verify.files.networks.formats.metis import is_metis
from siu_verify.files.networks.guessing.titles import JSON_TITLE

_SIGNS = {
    "gexf": r"\A\s*(<[?!][^>]*>\s*)*+<(\w+:)?gexf",
    "graphml": r"\A\s*<(\?xml|!--|!doctype|(\w+:)?graphml|html)",
    "mtx": BANNER.pattern,
    "dot": r"\A(\s|//.*|#.*|/\*(?s:.*?)\*/)*+(strict\s+)?(di)?graph\b"
    r"""\s*("[^"]*"|[\w.]*)\s*\{(?!'|}\n\S)""",
    "json": r'\A\s*(\{\s*"|\[\s*[{"\[][^\n]*\], *\[|\[\s*\{|\[\s*\n\s*\[\s*\n)'
    r'|^\{\s*"(directed|nodes|links|edges)"\s*:',
    "matpower": r"^[ \t]*(function +(mpc\b|\[ *baseMVA)|\w+\.(bus|branch)[ \t]*=)",
    "pajek": r"^[ \t]*\* ?vertices(?![a-z])",
    "gml": r'^[ \t]*(\w+ +("[^"\n]*"|[\d.]+) +)*graph\s*\[',
}
_SUFFIXES = {
    ".graphml": "graphml", ".gexf": "gexf", ".gml": "gml", ".mtx": "mtx", ".dot": "dot",
    ".gv": "dot", ".adjlist": "neighbours",
}  # fmt: skip
_EXPORT = "export it as an edge list or as GraphML"
_UNREAD = {
    r"\A\s*dl[\s,]+n\w? *=": f"a UCINET (DL) file; {_EXPORT}",
    r"^p +(edge|sp|col|max|tw) +\d+ +\d+": f"a DIMACS file; {_EXPORT}",
    r"\A(\d+ [^\d\s].*\n)+#\n\d+ \d+": f"a Trivial Graph Format file; {_EXPORT}",
    r"\A\s*nodedef>": f"a GDF file; {_EXPORT}",
    r"\A\s*DGS00\d": f"a GraphStream (DGS) file; {_EXPORT}",
    r"^LEDA\.GRAPH": f"a LEDA file; {_EXPORT}",
    r"\A\s*\(tlp ": f"a Tulip file; {_EXPORT}",
    r"^@(nodes|arcs|edges)\b": f"a LEMON file; {_EXPORT}",
    r"\A\s*>>(graph|sparse|digraph)6<<": f"a graph6 file; {_EXPORT}",
    r"^[ \t]*\(\d+, ?\d+\)[ \t]+(-> +)?(\(?[-+.\d][-+.\de ]*[ij]?\)?|true)[ \t]*$": (
        "a sparse matrix as it is printed, which can leave out entries and agents; save it with "
        "scipy.sparse.save_npz, or with MATLAB's save"
    ),
    r"^network: *(\{|\n[ \t]+(file|generator):)": "a scenario; give the network file that it names",
}
_PICKLE = re.compile(rb"\x80[\x02-\x05]|(\([dl]p\d+|c[\w.]+\r?\n\w+\r?\np\d+)\r?\n|[}\]]q\x00")


def text_format(text: str, path: Path) -> str | None:
    """The format that the content shows, or else the name; None for a table of any kind."""
    start, suffix = text[:20_000], Path(re.sub(r"\.(gz|bz2|xz)$", "", path.name.lower())).suffix
    if JSON_TITLE.match(start):
        return None
    for kind, sign in _SIGNS.items():
        if re.search(sign, start, re.IGNORECASE | re.MULTILINE):
            return kind
    for sign, description in _UNREAD.items():
        if suffix != ".adjlist" and re.search(sign, start, re.IGNORECASE | re.MULTILINE):
            raise InputError(f"found a format that is not read: {description}")
    if suffix not in _SUFFIXES and is_metis(text, suffix in (".graph", ".metis")):
        return "metis"
    return _SUFFIXES.get(suffix)


def binary_format(content: bytes, path: Path) -> str | None:
    """One of "mat", "npy" and "zip", or None for text. A pickle is refused."""
    if _PICKLE.match(content):
        raise InputError(
            "found a Python pickle, and pickles are not loaded, since they can run code. If you "
            "trust it, load it in Python and export the network, with "
            "networkx.write_graphml(networkx.Graph(data), 'network.graphml') or numpy.save"
        )
    version4 = path.suffix.lower() == ".mat" and content[:20].count(0) > 10
    if version4 or re.match(rb"MATLAB \d\.\d MAT-file", content):
        return "mat"
    return "npy" if content[:6] == b"\x93NUMPY" else "zip" if content[:4] == b"PK\x03\x04" else None
