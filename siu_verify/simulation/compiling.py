"""Numba compilation, with a cache that notices changes anywhere in this folder, and never fails."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache

_SOURCES = hashlib.sha256(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
).hexdigest()[:12]
_COMPILING = "compiling the simulator, which takes some seconds"


@cache
def _say_once(message: str) -> None:
    """Python prints this on standard error, unless the program has set up its own logging."""
    logging.getLogger("siu_verify").warning(message)


class _Cache(FunctionCache):
    """The cache only saves time, so a damaged file or a full disk costs a compilation, no more."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            found = super().load_overload(signature, context)
        except MemoryError:
            raise
        except Exception:  # Unpickling a damaged file can raise anything.
            _say_once(f"the simulator's cache in {self.cache_path} is damaged, and is made again")
            found = None
            self._forget()
        if found is None:
            _say_once(f"{_COMPILING}; later runs reuse it")
        return found

    def save_overload(self, signature: Any, code: Any) -> None:
        try:
            super().save_overload(signature, code)
        except Exception as error:
            reason = getattr(error, "strerror", None) or type(error).__name__
            _say_once(
                f"cannot save the compiled simulator in {self.cache_path} ({reason}), so the next "
                "run compiles it again; NUMBA_CACHE_DIR names another folder"
            )
            # The index is written first, and may now name a file that holds other code.
            self._forget()

    def _forget(self) -> None:
        with suppress(OSError):
            Path(self._cache_file._index_path).unlink()


class _NoCache(NullCache):
    def load_overload(self, signature: Any, context: Any) -> None:
        _say_once(f"{_COMPILING}; to keep it, set NUMBA_CACHE_DIR to a writable folder")


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and cache it on disk where that is possible."""
    # Numba checks only the function's own file, but it names the cache after the function.
    function.__qualname__ += f"_{_SOURCES}"
    dispatcher = numba.njit(function, error_model="numpy")
    try:
        dispatcher._cache = _Cache(function)
    except RuntimeError:  # No folder is writable.
        dispatcher._cache = _NoCache()
    return dispatcher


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


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a function into its callers. Unlike an `internal` one, it may return a view."""
    return numba.njit(function, inline="always")
