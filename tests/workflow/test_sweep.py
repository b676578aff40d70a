"""Sweeps: their plan, their table and their figure."""

import json

import pytest
from matplotlib.figure import Figure

from siu_verify import InputError, read_scenario, simulate
from siu_verify.cli import main
from siu_verify.plots.sweep import draw_sweep
from siu_verify.workflow.steps.tables import read_table
from siu_verify.workflow.sweep_plan import write_plan

BASE = """\
network: {file: links.txt}
theta: [3, 4]
eta: 5
s: 0.3
gains: {a: 1e-2, b: 0.25, tau1: 0.15, tau2: 0.001}
attack: {count: 1, set: varying, value: {noise: 3}}
iterations: 200
"""


@pytest.fixture
def sweep(tmp_path):
    (tmp_path / "in put").mkdir()
    (tmp_path / "in put/base.yaml").write_text(BASE)
    (tmp_path / "in put/links.txt").write_text("a b\nb c\nc d\n")

    def write(text):
        (tmp_path / "sweep.yaml").write_text(f"scenario: in put/base.yaml\n{text}\n")
        return tmp_path / "sweep.yaml"

    return write


def test_a_sweep_matches_single_runs_and_grows_by_new_jobs_only(sweep, tmp_path):
    out = tmp_path / "out put"

    def run(counts, cores):
        path = sweep(f"vary: {{attack.count: {counts}}}\nseeds: [5]")
        assert main(["sweep", str(path), "--out", str(out), "--cores", cores]) == 0
        return {path.name: path.stat().st_mtime_ns for path in (out / "runs").iterdir()}

    first, second = run([2], "1"), run([1, 2], "2")
    assert len(first) == 1 and len(second) == 2 and first.items() < second.items()
    base = read_scenario(tmp_path / "in put/base.yaml")
    for row, count in zip(read_table(out / "sweep.csv"), (1, 2), strict=True):
        alone = simulate(base.replace(seed=5, attack=vars(base.attack) | {"count": count}))
        assert (row["attack.count"], row["seed"]) == (str(count), "5")
        assert float(row["max_error"]) == pytest.approx(alone.max_error, rel=1e-9)
        assert row["guaranteed"] == ("true" if count == 1 else "false")
    assert (out / "sweep.png").stat().st_size


def test_a_run_is_named_by_its_content(sweep, tmp_path):
    def names(text):
        write_plan(sweep(text), tmp_path / "out")
        return [run["run"] for run in json.loads((tmp_path / "out/plan.json").read_bytes())["runs"]]

    first = names("vary: {s: [0.3, 0.4], eta: [5, 6]}\nseeds: [1, 2]")
    assert len(set(first)) == 8
    assert set(names("seeds: [2, 1]\nvary: {eta: [6.0, 5], s: [4e-1, 0.30]}")) == set(first)
    (tmp_path / "in put/links.txt").write_text("a b\nb c\nb d\n")
    assert not set(names("seeds: [1]")) & set(first)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("vary: {attack.cuont: [1]}", "did you mean 'count'"),
        ("vary: {s: [0.3, 0.6]}", "with {s: 0.6}: s: found 0.6"),
        ("vary: {s: 0.3}", "vary.s: found 0.3; expected a list"),
        ("vary: {s: []}", "one value or more"),
        ("vary: {gains: [null]}", "gains: missing"),
        ("vary: {seed: [1]}", "under `seeds`"),
        ("seeds: [1, 1]", "each of them once"),
        ("vary: {iterations: [1e13]}", "iterations: found"),
        ("version: 2", "upgrade"),
        (f"vary: {{eta: {list(range(1, 500))}}}\nseeds: {list(range(500))}", "the limit is"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_run(sweep, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        write_plan(sweep(text), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_sweep_can_take_the_largest_component(sweep, tmp_path):
    (tmp_path / "in put/links.txt").write_text("a b\nb c\nc a\nx y\n")
    (note,) = write_plan(sweep(""), tmp_path / "out", largest_component=True)
    assert "3 of 5 agents" in note


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "errors", [["1", "2", "9"], ["0", "0", "0"], ["1e-900", "1e-800", "1e900"]]
)
def test_the_figure_takes_any_label_and_any_size(errors):
    rows = [
        {"network.file": name, "attack.agents": r"[$\bad$]", "seed": str(seed), "max_error": error}
        for name in ("$a^$.csv", "'=b.csv")
        for seed, error in enumerate(errors)
    ]
    figure = Figure()
    draw_sweep(figure, rows)
    figure.draw_without_rendering()
    (ax,) = figure.axes
    assert [label.get_text() for label in ax.get_xticklabels()] == [r"\$a^\$.csv", "=b.csv"]
    median = {"2": 2, "0": float("nan"), "1e-800": -800}[errors[1]]
    assert ax.lines[0].get_ydata()[0] == pytest.approx(median, nan_ok=True)
