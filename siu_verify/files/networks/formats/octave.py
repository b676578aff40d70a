"""Octave's text format: variables, each under comments that give its name, type and size."""

import re
from dataclasses import replace
from functools import partial

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.formats.arrays import read_variable
from siu_verify.files.networks.guessing.refusals import UnrecognisedError
from siu_verify.files.networks.options import TABLE_OPTIONS, Options
from siu_verify.files.networks.tables.reader import read_text_table
from siu_verify.graphs.network import Network, require_size

SIGNATURE = re.compile(
    r"^[#%] name: \w+\n[#%] type: (global )?(((float )?(complex )?|u?int\d+ )scalar\n|bool\n|"
    r"[\w ]*(matrix|string|range|cell|struct)\n[#%] (rows:|nnz:|ndims:|elements:|size:|base,))",
    re.MULTILINE,
)
"""A variable of one of Octave's own types. People write a name and a type above edge lists too."""

_VARIABLE = re.compile(r"^[#%] name: (\w+)\n(?=[#%] type: )", re.MULTILINE)
_SIZE = re.compile(r"^[#%] rows: (\d{1,9})\n[#%] columns: (\d{1,9})$", re.MULTILINE)
_SAVE = "save it again with save('-v7', 'network.mat')"


def read_octave(text: str, options: Options) -> Network:
    """The network in one of the variables."""
    options.require_only("an Octave file", *TABLE_OPTIONS, "encoding", "variable")
    top, *pieces = _VARIABLE.split(text)
    parts, above = {}, top.count("\n")
    for name, body in zip(pieces[::2], pieces[1::2], strict=True):
        above += 1
        if above + body.rstrip().count("\n") >= (options.skip or 0):
            parts[name] = partial(_read, body, above, len(pieces) == 2, options)
        above += body.count("\n")
    if not parts:
        raise InputError(f"found no variable below line {options.skip}; leave out `skip`")
    return read_variable(parts, options.variable)


def _read(body: str, above: int, alone: bool, options: Options) -> Network:
    """Lines are counted from the top of the file, which has `above` of them before `body`."""
    size = _SIZE.search(body)
    if not size or min(int(size[1]) + alone, int(size[2])) < 2:
        raise UnrecognisedError(f"found no matrix of at least two rows and columns; {_SAVE}")
    kind, body = body.partition("\n")[0], "\n" * above + body
    if "sparse" not in kind:
        return read_text_table(body, options)
    agents = int(size[1])
    if size[1] != size[2] or options.radius or options.format not in (None, "edges", "adjacency"):
        raise InputError(f"found a sparse matrix, which as text is read only as adjacency; {_SAVE}")
    require_size(agents, 0)
    network = read_text_table(body, replace(options, format="edges", header=False))
    named = set(network.names)
    unlinked = (name for name in map(str, range(1, agents + 1)) if name not in named)
    return replace(network, names=(*network.names, *unlinked))
