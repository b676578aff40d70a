"""NumPy's .npy and .npz files, and SciPy's sparse matrices in the latter. No pickle is loaded."""

import io
import math
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.lib import format as npy
from scipy import sparse

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.formats.arrays import (
    ARRAY_OPTIONS,
    array_network,
    read_variable,
    vectors_network,
)
from siu_verify.files.networks.formats.containers import loading
from siu_verify.files.networks.guessing.refusals import UnrecognisedError
from siu_verify.files.networks.options import Options
from siu_verify.graphs.network import Network


def read_npy(content: bytes, options: Options) -> Network:
    """The network in one array."""
    options.require_only("a NumPy array", *ARRAY_OPTIONS)
    return array_network(_load(content), options, 0)


def read_npz(content: bytes, members: dict[str, bytes], options: Options) -> Network:
    """The network in a sparse matrix, or in one of several arrays."""
    if members.keys() >= {"format.npy", "shape.npy", "data.npy"}:
        options.require_only("a sparse matrix", *ARRAY_OPTIONS)
        for member in members.values():
            _load(member)
        with loading("sparse matrix"):
            matrix = sparse.load_npz(io.BytesIO(content))
        return array_network(matrix, options, 0)
    options.require_only("NumPy arrays", *ARRAY_OPTIONS, "variable")

    def read(member: bytes) -> Network:
        return array_network(_load(member), options, 0)

    arrays = {}
    with suppress(UnrecognisedError):
        arrays = {name.removesuffix(".npy"): _load(member) for name, member in members.items()}
    flat = all(array.ndim < 2 for array in arrays.values())
    if flat and (network := vectors_network(arrays, options)):
        return network
    parts = {name.removesuffix(".npy"): partial(read, member) for name, member in members.items()}
    return read_variable(parts, options.variable)


def _load(content: bytes) -> Any:
    """NumPy allocates what the header promises, so that is compared with the content first."""
    with loading("NumPy array"):
        stream = io.BytesIO(content)
        old = npy.read_magic(stream) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
        if dtype.hasobject:
            raise UnrecognisedError(
                "found pickled Python objects, and pickles are not loaded, since they can run "
                "code; save an array of numbers, or use scipy.sparse.save_npz for a sparse matrix"
            )
        if math.prod(shape) * max(dtype.itemsize, 1) > len(content) - stream.tell():
            raise InputError(f"the file is too short for its array of shape {shape}; save it again")
        return np.load(io.BytesIO(content), allow_pickle=False)
