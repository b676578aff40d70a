"""Reading a network file: recognising its format, and handing it to that format's reader."""

import inspect
import os
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from siu_verify.basics.display import table
from siu_verify.basics.validation import InputError, reject, within
from siu_verify.files.network_options import READER_OPTIONS, TABLES
from siu_verify.files.networks.formats.arrays import ARRAY_OPTIONS
from siu_verify.files.networks.formats.containers import unzipped
from siu_verify.files.networks.formats.dot import read_dot
from siu_verify.files.networks.formats.gexf import read_gexf
from siu_verify.files.networks.formats.gml import read_gml
from siu_verify.files.networks.formats.graphml import read_graphml
from siu_verify.files.networks.formats.matlab import read_matlab
from siu_verify.files.networks.formats.matpower import read_matpower
from siu_verify.files.networks.formats.matrix_market import BANNER, read_matrix_market
from siu_verify.files.networks.formats.metis import read_metis
from siu_verify.files.networks.formats.node_link import read_node_link
from siu_verify.files.networks.formats.numpy_files import read_npy, read_npz
from siu_verify.files.networks.formats.octave import SIGNATURE, read_octave
from siu_verify.files.networks.formats.pajek import read_pajek
from siu_verify.files.networks.formats.signatures import binary_format, text_format
from siu_verify.files.networks.formats.workbook import read_workbook
from siu_verify.files.networks.naming import noted
from siu_verify.files.networks.options import MATRICES, TABLE_OPTIONS, Options, checked_options
from siu_verify.files.networks.tables.reader import read_text_table
from siu_verify.files.output import PathLike, expanded
from siu_verify.files.text import as_text, read_bytes
from siu_verify.graphs.network import Network

MAX_BYTES = 250_000_000
MAX_LINES = 10_000_000

# Each format's reader, and its options beside `format`, `encoding` and `keep`.
_READERS = {
    "graphml": (read_graphml, ("names",)),
    "gexf": (read_gexf, ("names",)),
    "gml": (read_gml, ("names",)),
    "dot": (read_dot, ("names",)),
    "json": (read_node_link, ("names",)),
    "pajek": (read_pajek, ("names", "variable")),
    "metis": (read_metis, ()),
    "mtx": (read_matrix_market, ARRAY_OPTIONS),
    "matpower": (read_matpower, ()),
}
_NOT_FOR = {
    "edges": ("radius",),
    **dict.fromkeys(("edge_index", "adjacency", "incidence", "neighbours"), ("radius", "columns")),
}


def read_network(
    path: PathLike,
    *,
    radius: float | Fraction | Decimal | str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | str | None = None,
    columns: Sequence[str | int] | str | None = None,
    skip: int | str | None = None,
    comments: bool | str | None = None,
    names: str | None = None,
    variable: str | None = None,
    sheet: str | None = None,
    keep: str | None = None,
) -> Network:
    """The simple, undirected network in a file. Its `notes` say what was merged or ignored.

    Only a file of positions or distances needs an option. The others settle what a file leaves
    open; an `InputError` names the one to set.

    Args:
        path: A table of links, neighbours or positions, or a matrix, as text, .xlsx, .mat, .npy or
            .npz; or a GraphML, GEXF, GML, DOT, node-link JSON, Pajek, METIS, Matrix Market or
            MATPOWER file. It may be compressed with gzip, bzip2 or xz.

    Returns:
        The `Network`, which need not be connected.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "plant.csv")
    ...     _ = path.write_text("from,to\\npump,valve\\nvalve,pump\\nvalve,tank\\n")
    ...     network = read_network(path)
    >>> network.names, network.notes
    (('pump', 'valve', 'tank'), ('merged 1 repeated link',))
    """
    given = {name: value for name, value in locals().items() if name in READER_OPTIONS}
    with within(path):
        options = checked_options(**given)
        left_out = _NOT_FOR.get(options.format or "", ())
        options.require_only(f"the format {options.format}", *(options.to_dict().keys() - left_out))
        content = read_bytes(path, MAX_BYTES)
        kind = binary_format(content, Path(path))
        network = _binary(content, kind, options) if kind else _text(content, Path(path), options)
    return replace(network, origin={"file": os.path.realpath(expanded(path)), **options.to_dict()})


# The options are explained once, for `help` and for the command line.
read_network.__doc__ = f"{inspect.getdoc(read_network)}\n\nOptions:\n{table(READER_OPTIONS)}"


def _text(content: bytes, path: Path, options: Options) -> Network:
    text, notes = as_text(content, options.encoding)
    if (lines := text.count("\n")) > MAX_LINES:
        raise InputError(f"the file has {lines:,} lines; the limit is {MAX_LINES:,}")
    if SIGNATURE.search(text[:20_000]):
        return noted(read_octave(text, options), notes)
    kind = options.format or text_format(text, path)
    if kind in MATRICES and BANNER.search(text[:20_000]):
        kind = "mtx"
    if kind in _READERS:
        reader, applicable = _READERS[kind]
        options.require_only(f"the format {kind}", "format", "encoding", "keep", *applicable)
        return noted(reader(text, options), notes)
    applicable = tuple(name for name in TABLE_OPTIONS if name not in _NOT_FOR.get(kind or "", ()))
    options.require_only(f"the format {kind}" if kind else "a table", "encoding", *applicable)
    return noted(read_text_table(text, replace(options, format=kind)), notes)


def _binary(content: bytes, kind: str, options: Options) -> Network:
    """A binary file says what it is, so `format` says what its array or sheet holds."""
    if options.format not in (None, *TABLES):
        raise reject("format", options.format, f"none for a binary file, or {', '.join(TABLES)}")
    if kind == "mat":
        return read_matlab(content, options, MAX_BYTES)
    if kind == "npy":
        return read_npy(content, options)
    members = unzipped(content, MAX_BYTES)
    if "xl/workbook.xml" in members:
        return read_workbook(content, members, options)
    if members and all(name.endswith(".npy") for name in members):
        return read_npz(content, members, options)
    raise InputError(
        f"found a zip archive of {', '.join(list(members)[:5])}; expected .xlsx or .npz. Unzip it, "
        "or save a spreadsheet as .xlsx or CSV"
    )
