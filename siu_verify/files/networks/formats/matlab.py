"""MATLAB's .mat files up to version 7, read by SciPy once their sizes have been checked."""

import io
import math
import struct
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.formats.arrays import (
    ARRAY_OPTIONS,
    array_network,
    read_variable,
    vectors_network,
)
from siu_verify.files.networks.formats.containers import loading, require_unpacked
from siu_verify.files.networks.formats.declared import MAX_DEPTH
from siu_verify.files.networks.formats.matpower import case_network
from siu_verify.files.networks.options import Options
from siu_verify.files.networks.table import require_cells
from siu_verify.graphs.network import Network

_ARRAY, _COMPRESSED = 14, 15
_PLAIN_TYPES = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18)
_SPARSE_CLASS, _OPAQUE_CLASS = 5, 17
_PLAIN_CLASSES, _COMPLEX_FLAG = range(4, 16), 0x800

_Reader = Callable[[], Network]


def read_matlab(content: bytes, options: Options, limit: int) -> Network:
    """The network in a matrix or a MATPOWER case, which may be a field of a struct."""
    options.require_only("a MATLAB file", *ARRAY_OPTIONS, "variable")
    if content.startswith(b"MATLAB 7.3") or content[512:516] == b"\x89HDF":
        raise InputError(
            "found a MATLAB file of version 7.3, which is not read; save it again with "
            "save('network.mat', 'A', '-v7')"
        )
    with loading("MATLAB file"):
        if 0 not in content[:4]:  # Version 4 has no header, and no compression.
            _Sizes("<" if content[126:128] == b"IM" else ">", limit).check(
                memoryview(content)[128:]
            )
        variables = loadmat(io.BytesIO(content), spmatrix=False)
    variables = {name: value for name, value in variables.items() if name[:2] != "__"}
    parts = dict(_parts(variables, "", options))
    if not parts:
        if network := vectors_network(variables, options):
            return network
        raise InputError(
            "found no matrix among the variables; expected one of at least two rows and columns, "
            "or two vectors of one length. "
            "MATLAB's graph and table objects are not read: for a graph G, save A = adjacency(G)"
        )
    return read_variable(parts, options.variable)


def _parts(fields: dict[str, Any], path: str, options: Options) -> Iterator[tuple[str, _Reader]]:
    if all(_is_matrix(fields.get(name), 1) for name in ("bus", "branch")):
        yield path.removesuffix(".") or "branch", partial(_case, fields, options)
        if options.variable is None:
            return
    for name, value in fields.items():
        if _is_matrix(value, 2) and (path or name != "branch" or "bus" not in fields):
            yield path + name, partial(array_network, value, options, 1)
        elif isinstance(value, np.ndarray) and (value.dtype.names or value.dtype == object):
            for n, item in enumerate(value.ravel(order="F")):
                index = f"({n + 1})" * (value.size > 1)
                if value.dtype.names:
                    inner = {field: item[field] for field in value.dtype.names}
                    yield from _parts(inner, f"{path}{name}{index}.", options)
                else:
                    yield from _parts({f"{name}{{{n + 1}}}": item}, path, options)


def _is_matrix(value: Any, rows: int) -> bool:
    numeric = (
        sparse.issparse(value) or isinstance(value, np.ndarray)
    ) and value.dtype.kind in "biufc"
    return numeric and value.ndim == 2 and value.shape[0] >= rows and value.shape[1] > 1


def _case(fields: dict[str, Any], options: Options) -> Network:
    options.require_only("a MATPOWER case", "variable", "keep")
    if not all(isinstance(fields[name], np.ndarray) for name in ("bus", "branch")):
        raise InputError("found a sparse `bus` or `branch`; expected MATPOWER's full tables")
    buses, branches = (list(enumerate(fields[name].real.tolist(), 1)) for name in ("bus", "branch"))
    return case_network(buses, branches, options, "row")


class _Sizes:
    """Walks a file's data elements, which SciPy trusts: it unpacks and allocates whatever they
    announce, and crashes on some that are damaged.
    """

    def __init__(self, order: str, limit: int) -> None:
        self.order, self.limit = order, limit
        self.unpacked = self.cells = 0

    def check(self, data: memoryview, depth: int = 0) -> None:
        if depth > MAX_DEPTH:
            raise InputError(f"found nesting past the limit of {MAX_DEPTH} levels")
        for kind, body in self._elements(data):
            if kind == _COMPRESSED:
                inner = zlib.decompressobj().decompress(body, self.limit - self.unpacked + 1)
                self.unpacked += len(inner)
                require_unpacked(self.unpacked, self.limit)
                self.check(memoryview(inner), depth + 1)
            elif kind == _ARRAY and body:
                self._check_array(body)
                self.check(body, depth + 1)
            elif kind not in (_ARRAY, *_PLAIN_TYPES):
                raise ValueError(f"an element of the unknown type {kind}")

    def _check_array(self, array: memoryview) -> None:
        """An array has flags, a shape and a name; then indices if it is sparse; then values."""
        elements = list(islice(self._elements(array), 8))
        flags, _ = struct.unpack(self.order + "II", elements[0][1])
        family, kinds = flags & 0xFF, [kind for kind, _ in elements]
        if family == _OPAQUE_CLASS:
            return
        shape = np.frombuffer(elements[1][1], self.order + "u4")[:32].tolist()
        self.cells += math.prod(shape) * (family != _SPARSE_CLASS)
        require_cells(self.cells)
        needed = 4 + 2 * (family == _SPARSE_CLASS) + bool(flags & _COMPLEX_FLAG)
        whole = len(kinds) >= needed and set(kinds) <= set(_PLAIN_TYPES)
        if len(shape) < 2 or (family in _PLAIN_CLASSES and not whole):
            raise ValueError("an array without its shape or values")

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        start = 0
        while start + 8 <= len(data):
            kind, size = struct.unpack_from(self.order + "II", data, start)
            if kind >> 16:  # A small element has its size, and its data, in the tag.
                yield kind & 0xFFFF, data[start + 4 : start + 4 + min(kind >> 16, 4)]
                start += 8
            elif start + 8 + size > len(data):
                raise ValueError("it is cut short")
            else:
                yield kind, data[start + 8 : start + 8 + size]
                start += 8 + size + (-size % 8 if kind != _COMPRESSED else 0)
