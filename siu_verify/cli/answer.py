"""What a command has to say."""

import logging
from collections.abc import Iterable
from typing import Any, NamedTuple

from siu_verify.files.failures import Failure


class Answer(NamedTuple):
    """What a command prints with `--json` and without, and whether its checks passed.

    The `failure` of a workflow is printed last, and gives the exit status.
    """

    data: dict[str, Any]
    text: str
    passed: bool = True
    failure: Failure | None = None


def warn(lines: Iterable[str]) -> None:
    """Print notes on standard error, each only once."""
    for line in lines:
        logging.getLogger("siu_verify").warning(line)
