"""Run one step: `python -m siu_verify.workflow MODULE.FUNCTION SETTINGS --inputs … --outputs …`."""

import argparse
import json
import sys
from importlib import import_module
from pathlib import Path

from siu_verify.model.checks import InputError


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step")
    parser.add_argument("settings", type=json.loads)
    parser.add_argument("--inputs", nargs="*", type=Path, default=[])
    parser.add_argument("--outputs", nargs="+", type=Path)
    arguments = parser.parse_args()
    module, function = arguments.step.split(".")
    step = getattr(import_module(f"siu_verify.workflow.steps.{module}"), function)
    try:
        step(arguments.settings, arguments.inputs, arguments.outputs)
    except InputError as error:
        sys.exit(f"{arguments.step}: error: {error}")
    print(f"{arguments.step} wrote {', '.join(map(str, arguments.outputs))}")


if __name__ == "__main__":
    main()
