"""The `siu-verify` command: parse the arguments, run one command, and report."""

import io
import json
import logging
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress

from siu_verify.basics.display import NOTE
from siu_verify.cli.answer import warn
from siu_verify.cli.arguments import parse
from siu_verify.files.failures import FAILED, INTERRUPTED, Failure, explain


class _Notes(logging.Handler):
    """Prints each note once, on standard error."""

    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (note := record.getMessage()) not in self._said:
            self._said.add(note)
            with suppress(OSError):
                print(NOTE + note, file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = parse(sys.argv[1:] if argv is None else argv)
    notes = _Notes()
    logging.getLogger("siu_verify").addHandler(notes)
    try:
        from siu_verify.cli import commands

        answer = getattr(commands, arguments.command)(arguments)
        text, *under = answer.text.split(f"\n{NOTE}")
        warn(under)
        _print(json.dumps(answer.data, allow_nan=False) if arguments.json else text)
    except KeyboardInterrupt:
        print("\nsiu-verify: interrupted", file=sys.stderr)
        return INTERRUPTED
    except Exception as error:
        if os.environ.get("SIU_VERIFY_TRACEBACK"):
            traceback.print_exc()
        return _report(explain(error))
    finally:
        logging.getLogger("siu_verify").removeHandler(notes)
    if answer.failure:
        return _report(answer.failure)
    return 0 if answer.passed else FAILED


def _print(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        # Python would try again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # That is a reader that left, as `head` does.
            raise OSError(error.errno, error.strerror, "standard output") from None


def _report(failure: Failure) -> int:
    with suppress(OSError):
        print(f"siu-verify: error: {failure.message}", file=sys.stderr)
    return failure.status
