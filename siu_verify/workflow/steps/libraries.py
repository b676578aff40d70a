"""Record the libraries' versions, so that an upgrade recomputes everything."""

from pathlib import Path

from siu_verify.files.output import write_json
from siu_verify.workflow.steps import Settings


def record(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    write_json(outputs[0], settings["versions"])
