"""Numba compilation, with a cache that notices changes anywhere in this folder."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

_SOURCES = hashlib.sha256(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
).hexdigest()[:12]


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and cache it on disk where that is possible."""
    # Numba checks only the function's own file, but it names the cache after the function.
    function.__qualname__ += f"_{_SOURCES}"
    try:
        return numba.njit(function, cache=True, error_model="numpy")
    except RuntimeError:  # No folder is writable.
        return numba.njit(function, error_model="numpy")


def internal(function: Callable[..., Any]) -> Any:
    """Compile a function that only compiled code calls, and that allocates nothing."""
    return numba.njit(
        function,
        error_model="numpy",
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        forceinline=True,
        _nrt=False,
    )
