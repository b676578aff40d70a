"""The tables that steps pass to each other."""

import csv
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from siu_verify.files.output import write_csv
from siu_verify.workflow.steps import DIGITS


def write_table(path: Path, rows: Iterable[Mapping[str, Any]]) -> None:
    """Write rows, with floats rounded to `DIGITS`."""
    write_csv(path, rows, DIGITS)


def read_table(path: Path) -> list[dict[str, str]]:
    """The rows of a table that `write_table` wrote."""
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
