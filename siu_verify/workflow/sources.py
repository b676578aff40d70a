"""The files of ours that a step depends on. Snakemake does not follow imports by itself."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]


def _files(module: str) -> Iterator[Path]:
    """The files of ours that importing `module` runs."""
    top, *parts = module.split(".")
    for depth in range(1, len(parts) + 1 if top == "siu_verify" else 0):
        stem = PACKAGE.joinpath(*parts[:depth])
        yield from filter(Path.is_file, (stem / "__init__.py", stem.with_suffix(".py")))


@cache
def _imported_by(path: Path) -> set[Path]:
    if path.suffix != ".py":
        return set()
    modules = set()
    for node in ast.walk(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            modules |= {f"{node.module}.{alias.name}" for alias in node.names}
    return {file for module in modules for file in _files(module)}


def sources(step_module: str, *patterns: str) -> list[Path]:
    """A module of `steps`, the package's files that match `patterns`, and all that they import."""
    waiting = set(_files(f"siu_verify.workflow.steps.{step_module}"))
    waiting |= {path for pattern in patterns for path in PACKAGE.glob(pattern)}
    # The package's own file loads nothing until asked, so its imports are not followed.
    found = {PACKAGE / "__init__.py", PACKAGE / "workflow/__main__.py"}
    while waiting:
        found |= waiting
        waiting = set().union(*map(_imported_by, waiting)) - found
    return sorted(found)


@cache
def digest(step_module: str, *patterns: str) -> str:
    """A digest of `sources`, which is the same wherever the package is installed."""
    each = (hashlib.sha256(path.read_bytes()).digest() for path in sources(step_module, *patterns))
    return hashlib.sha256(b"".join(each)).hexdigest()[:16]
