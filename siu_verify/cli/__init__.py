"""The `siu-verify` command: parse the arguments, run one command, and report."""

import io
import json
import os
import sys
from collections.abc import Sequence

from siu_verify.cli.arguments import parse
from siu_verify.model.checks import InputError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = parse(sys.argv[1:] if argv is None else argv)
    try:
        from siu_verify.cli import commands

        answer = getattr(commands, arguments.command)(arguments)
        text = json.dumps(answer.data, allow_nan=False) if arguments.json else answer.text
        print(text, flush=True)
    except InputError as error:
        print(f"siu-verify: error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("\nsiu-verify: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # The reader has left, as `head` does.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0 if answer.passed else FAILED
