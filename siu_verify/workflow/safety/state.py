"""What a workflow keeps about itself in its folder, under .siu-verify."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from siu_verify.basics import validation
from siu_verify.files.output import write_json

STATE = ".siu-verify"
VERSION = 1
FORCED = "SIU_VERIFY_FORCED"
"""Set for the jobs when the user forces them, so that they reuse nothing."""


def write_state(path: Path, **content: Any) -> None:
    """Write one file of the state."""
    write_json(path, {"version": VERSION, **content}, indent=None)


def read_state(path: Path) -> dict[str, Any]:
    """One file of the state. A missing or damaged one is empty."""
    with suppress(OSError, json.JSONDecodeError, UnicodeError):
        content = json.loads(path.read_bytes())
        if isinstance(content, dict) and "version" in content:
            with validation.within(path):
                validation.require_version(content.pop("version"), VERSION)
            return content
    return {}


def read_states(folder: Path) -> list[dict[str, Any]]:
    """Every file in one folder of the state."""
    return [read_state(path) for path in sorted(folder.glob("*.json"))]
