"""The report is built from the workflow's outputs, and says only what they show."""

import re
import shutil
from decimal import Decimal
from functools import lru_cache
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from siu_verify.workflow.config import load_settings, merged
from siu_verify.workflow.facts import facts
from siu_verify.workflow.steps import (
    certificates,
    comparisons,
    conditions,
    costs,
    design,
    network,
    runs,
    summary,
    tradeoff,
)
from siu_verify.workflow.steps.report import build
from siu_verify.workflow.steps.tables import read_table

CHECKOUT = Path(__file__).parents[2]
SMALL = {
    "network": {"agents": 6, "radius": 0.7},
    "attacks": [{"count": 1, "s": 0.2}],
    "gains": {"a": 0.02, "b": 0.16},
    "iterations": 2000,
    "tradeoff": {"points": 2, "networks": 2},
    "design": {"s": [0.2], "longest_simulation": 10_000},
    "comparisons": {"seeds": [1], "fractions": [0.2], "agents": 4, "iterations": 20},
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name in ("paper", "data", "figures"):
        shutil.copytree(CHECKOUT / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)


def settings_with(changes):
    return load_settings(CHECKOUT / "config/config.yaml", changes)


def report(settings):
    build(settings, [path for path in Path().glob("*/*") if path.is_file()], [Path("report.pdf")])
    return Path("report.pdf").read_bytes()


@lru_cache(1)
def prose(pdf):
    """Without spaces and hyphens, which depend on where the lines break."""
    text = "".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages)
    return re.sub(r"[\s\xad-]", "", text)


def says(*sentences):
    text = prose(Path("report.pdf").read_bytes())
    return [re.sub(r"[\s-]", "", sentence) in text for sentence in sentences]


def recompute(changes):
    """Every table that depends on the settings, and then the report. The figures stay."""
    settings = settings_with(merged(SMALL, changes))
    (attack,), chosen = settings["attacks"], ["network.json"]

    def step(function, reads, writes, **given):
        function(settings | given, *([Path("data", n) for n in names] for names in (reads, writes)))

    step(network.choose, [], [*chosen, "network.csv"], b=settings["gains"]["b"])
    for kind in (kinds := ["fixed", "varying"]):
        step(runs.simulate_one, chosen, [kind], kind=kind, **attack)
    step(runs.gather, kinds, ["runs.csv"])
    step(runs.strategies, chosen, ["strategies.csv"])
    step(tradeoff.curve, chosen, ["tradeoff.csv"])
    step(tradeoff.band, [], ["tradeoff_band.csv", "band_networks.csv"])
    step(summary.compare, [*chosen, "tradeoff.csv", "strategies.csv", *kinds], ["summary.csv"])
    step(certificates.produce, chosen, ["certificate"], **attack)
    step(certificates.recheck, ["certificate"], ["certificates.csv"])
    step(design.certify_and_confirm, chosen, ["certified.csv"])
    step(conditions.under_each, chosen, ["conditions.csv"])
    for name in ("attacked_fraction", "estimators", "race", "gaussian"):
        step(comparisons.compare, chosen, [f"{name}.csv"], comparison=name)
    step(costs.arrivals, ["race.csv", "certified.csv"], ["costs.csv"])
    report(settings)
    assert says("the paper’s settings. After", "reproduced", "differ from the paper’s") == [0, 0, 1]
    return facts(settings, Path("data"))


def test_the_report_is_repeatable_and_follows_its_data(folder):
    first = report(settings := settings_with({}))
    assert 8 <= len(PdfReader("report.pdf").pages) <= 12
    assert says("the paper’s settings. After", "differ from the paper’s") == [1, 0]
    assert says("it is beaten in", "Every error starts within") == [1, 0]
    assert report(settings) == first
    with Path("data/summary.csv").open("a") as table:
        table.write("a statement,#panic() *text*,a verdict\n")
    assert report(settings) != first and says("#panic() *text*") == [1]


def test_a_bound_far_above_the_range_of_doubles(folder):
    found = recompute({"gains": {"a": 1.5}})
    (row,), (shown,) = read_table(Path("data/certificates.csv")), found["speed"]["certificates"]
    assert float(row["log10_peak_high"]) > 1e6 and shown[2] == f"10^({row['log10_peak_high']})"
    assert shown[1] == "4.327e+869 to 4.328e+869"
    assert found["speed"]["causes"]["sharp"][0] == "not allowed"
    assert says("A run that has not converged", "equally far") == [1, 0]


def test_errors_far_below_the_range_of_doubles(folder):
    found = recompute({"iterations": 1_000_000})
    finals = [row for row in read_table(Path("data/runs.csv")) if row["t"] == "1000000"]
    assert all(Decimal(row["max_error"]) < Decimal("1e-500") for row in finals)
    spread = max(1 - Decimal(row["min_error"]) / Decimal(row["max_error"]) for row in finals)
    assert float(found["runs"]["spread"][:-1]) == pytest.approx(100 * float(spread), rel=0.05)
    assert says("A run that has not converged", "equally far") == [0, 1]


def test_errors_that_start_within_the_tolerance(folder):
    recompute({"eta": 1, "theta": [0.6, 0.8]})
    assert says("Every error starts within", "it is beaten in", "which are faster") == [1, 0, 0]
