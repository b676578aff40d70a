"""The report is built from the workflow's outputs, the same each time."""

import re
import shutil
from pathlib import Path

from siu_verify.workflow.config import load_settings
from siu_verify.workflow.steps.report import build

CHECKOUT = Path(__file__).parents[2]


def test_the_report_is_repeatable_and_follows_its_data(tmp_path):
    for folder in ("paper", "data", "figures"):
        shutil.copytree(CHECKOUT / folder, tmp_path / folder)
    inputs = [path for path in tmp_path.glob("*/*") if path.is_file()]
    settings = load_settings(CHECKOUT / "config/config.yaml", {})

    def report():
        build(settings, inputs, [tmp_path / "report.pdf"])
        return (tmp_path / "report.pdf").read_bytes()

    first = report()
    assert 6 <= int(re.search(rb"/Type\s*/Pages\s*/Count (\d+)", first)[1]) <= 10
    assert report() == first
    with (tmp_path / "data/summary.csv").open("a") as table:
        table.write("a statement,a measurement,a verdict\n")
    assert report() != first
