"""Typeset the report from paper/*.typ and the workflow's tables and figures."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from siu_verify.basics.version import __version__
from siu_verify.files.output import write_bytes, write_json
from siu_verify.workflow.facts import facts
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.libraries import library_versions


def build(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    # Typst reads below one root, and the sources may be in an installed package.
    with TemporaryDirectory() as root:
        for path in inputs:
            Path(root, path.parent.name).mkdir(exist_ok=True)
            shutil.copyfile(path, Path(root, path.parent.name, path.name))
        versions = library_versions() | {"siu-verify": __version__}
        found = facts(settings, Path(root, "data"))
        write_json(Path(root, "facts.json"), found | {"versions": versions})
        main = f"{root}/paper/main.typ"
        pdf = typst.compile(main, root=root, timestamp=0, ignore_system_fonts=True)
    write_bytes(outputs[0], pdf)
