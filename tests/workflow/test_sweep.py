"""Sweeps: their plan, their table and their figure."""

import json
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from siu_verify import InputError, read_scenario, simulate
from siu_verify.cli import main
from siu_verify.plots.sweep import draw_sweep
from siu_verify.workflow.steps import sweep as steps
from siu_verify.workflow.steps.tables import read_table
from siu_verify.workflow.sweeps import batches
from siu_verify.workflow.sweeps.reading import read_sweep

BASE = """\
network: {file: links.txt}
theta: [3, 4]
eta: 5
s: 0.3
gains: {a: 1e-2, b: 0.25, tau1: 0.15, tau2: 0.001}
attack: {count: 1, set: varying, value: {noise: 3}}
iterations: 200
"""


def write_plan(path, folder, largest_component=False):
    plan = read_sweep(path, folder, largest_component)
    plan.write()
    return plan.notes


def run_jobs(code="1"):
    """Do in this process what Snakemake would, and give the table."""
    keys = batches.members(Path())
    rows = [Path(batches.ROWS.format(batch=key)) for key in keys]
    for key, path in zip(keys, rows, strict=True):
        runs = Path(batches.RUNS.format(batch=key))
        steps.simulate_batch({"code": code, "own_code": None}, [runs], [path])
    steps.gather({}, [Path("plan.json"), *rows], [Path("sweep.csv")])
    return read_table(Path("sweep.csv"))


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


def test_a_run_keeps_the_name_that_version_0_1_0_gave_it(tmp_path):
    (tmp_path / "sweep.yaml").write_text(
        "scenario: {network: {generator: grid, agents: 16}, theta: [3, 4], eta: 5, s: 0.3,\n"
        "  gains: {a: 0.005, b: 0.14, tau1: 0.15, tau2: 0.001}, iterations: 5000,\n"
        "  attack: {count: 1, value: {noise: 10}}}\n"
        "vary: {attack.count: [2, 4]}\nseeds: [2]"
    )
    plan = read_sweep(tmp_path / "sweep.yaml", tmp_path / "out")
    assert list(plan.runs) == ["c0998d9d2d6e06b2", "fc9a2a9c5184aff0"]


def test_the_largest_sweep_has_few_jobs_and_they_stay_when_it_grows(sweep, tmp_path):
    def jobs(etas):
        text = f"vary: {{eta: {list(range(5, 5 + etas))}}}\nseeds: {list(range(1000))}"
        write_plan(sweep(text), tmp_path / "out")
        return batches.members(tmp_path / "out")

    few, many = jobs(2), jobs(100)
    assert few.items() < many.items() and batches.FEWEST <= len(many) <= 100
    names = [name for batch in many.values() for name in batch]
    assert len(names) == len(set(names)) == 100_000


def test_long_runs_get_a_job_each(sweep, tmp_path):
    write_plan(sweep("vary: {iterations: [1e10]}\nseeds: [1, 2, 3]"), tmp_path / "out")
    assert [len(batch) for batch in batches.members(tmp_path / "out").values()] == [1, 1, 1]


def test_the_table_follows_the_file_and_has_all_that_a_summary_has(sweep, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in put/ring.txt").write_text("a b\nb c\nc d\nd a\n")
    vary = "threshold: [null, sharp], network.file: [links.txt, ring.txt]"
    write_plan(sweep(f"vary: {{{vary}}}"), Path())
    rows = run_jobs()
    assert [(row["threshold"], row["network.file"]) for row in rows] == [
        (threshold, file) for threshold in ("null", "sharp") for file in ("links.txt", "ring.txt")
    ]
    assert len({row["gamma"] for row in rows}) == 4
    for row in rows:
        summary = simulate(read_scenario(f"scenarios/{row['run']}.json")).summary()
        assert float(row["log10_gamma"]) == pytest.approx(summary["log10_gamma"])
        assert row["invariants.error <= gamma.held"] == "true"
        assert {column.partition(".")[0] for column in row} >= set(summary)


def test_a_job_repeats_only_what_is_missing_damaged_or_from_other_code(
    sweep, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    write_plan(sweep("seeds: [1, 2, 3]"), Path())
    table, ran = run_jobs(), []
    monkeypatch.setattr(steps, "simulate", lambda run: ran.append(run.seed) or simulate(run))
    Path(f"runs/{table[0]['run']}.json").unlink()
    Path(f"runs/{table[2]['run']}.json").write_text('{"format": "siu')
    write_plan(sweep("seeds: [1, 2, 3]"), Path())
    assert not list(Path().glob(batches.ROWS.format(batch="*")))
    assert run_jobs() == table and ran == [1, 3]
    assert run_jobs(code="2") == table and ran == [1, 3, 1, 2, 3]
    (tmp_path / "in put/links.txt").write_text("a b\nb c\nb d\n")
    with pytest.raises(InputError, match=r"links\.txt: changed while the sweep ran"):
        run_jobs()


def test_the_scenario_may_be_in_the_home_folder(sweep, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "in put"))
    (tmp_path / "home.yaml").write_text("scenario: ~/base.yaml")
    assert read_sweep(tmp_path / "home.yaml", tmp_path / "out").runs == (
        read_sweep(sweep(""), tmp_path / "out").runs
    )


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
        ("vary: {eta: [5,5, 6,5]}", "line 2: eta: found 5,5, which may be one number"),
        ("vary: {attack.count: [1, 5]}", "with {attack.count: 5}: attack.count: found 5"),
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


def test_the_median_of_two_seeds_is_midway_and_failed_runs_are_left_out():
    rows = [{"s": "1", "seed": str(n), "max_error": x} for n, x in enumerate(["1", "9", ""])]
    draw_sweep(figure := Figure(), [*rows, {"s": "2", "seed": "0", "max_error": ""}])
    figure.draw_without_rendering()
    assert figure.axes[0].lines[0].get_ydata()[0] == pytest.approx(5)
    assert figure.axes[0].get_title().endswith("without 2 failed runs")


ATTACKERS = """
import os


def pull(t, estimates, theta):
    return -theta


def fail(t, estimates, theta):
    return 1 / 0


def die(t, estimates, theta):
    os._exit(9)
"""


@pytest.mark.parametrize(
    ("name", "status", "cause"),
    [("fail", 2, "at t = 0: raised ZeroDivisionError"), ("die", 3, "its job ended before")],
)
def test_a_failed_run_is_marked_and_named_and_the_rest_is_kept(
    sweep, tmp_path, capfd, monkeypatch, name, status, cause
):
    """The home folder cannot be written to, either."""
    monkeypatch.setenv("HOME", str(tmp_path / "sweep.yaml"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    (tmp_path / f"in put/{name}_module.py").write_text(ATTACKERS)
    values = f"[negate, '{name}_module:pull', '{name}_module:{name}']"
    words = ["sweep", str(sweep(f"vary: {{attack.value: {values}}}\nseeds: [7]"))]
    assert main([*words, "--out", str(tmp_path / "out"), "--load-estimator"]) == status
    built_in, own, failed = read_table(tmp_path / "out/sweep.csv")
    assert float(own["max_error"]) == pytest.approx(float(built_in["max_error"]))
    assert (own["failed"], failed["failed"], failed["max_error"]) == ("false", "true", "")
    told = capfd.readouterr().err.split("siu-verify: error: ")[-1]
    assert told.startswith("1 of 3 runs failed") and cause in told and cause in failed["error"]
    assert f"with attack.value = {name}_module:{name}, seed = 7: " in told
    assert (tmp_path / "out/sweep.png").stat().st_size


HALVING = """
import pathlib

pathlib.Path(__file__).with_suffix(".imported").touch()


class Scaled:
    def start(self, agent):
        return []

    def step(self, t, measurement, inbox):
        return {} * measurement, []
"""


def test_a_sweep_runs_a_users_estimator_only_when_asked_and_again_when_it_changes(tmp_path, capsys):
    scenario = "{network: {generator: ring, agents: 4}, theta: [8], eta: 8, s: 0.2, iterations: 3}"
    vary = "{estimator: [median, 'scaled_in_sweep:Scaled']}"
    (path := tmp_path / "sweep.yaml").write_text(f"scenario: {scenario}\nvary: {vary}")
    (code := tmp_path / "scaled_in_sweep.py").write_text(HALVING.format(0.5))
    words = ["sweep", str(path), "--out", str(tmp_path / "out")]
    assert main(words) == 2 and "--load-estimator" in capsys.readouterr().err
    assert not code.with_suffix(".imported").exists()
    assert main([*words, "--load-estimator"]) == 0
    rows = read_table(tmp_path / "out/sweep.csv")
    assert [float(row["max_error"]) for row in rows] == [0, 4]
    code.write_text(HALVING.format(0.25))
    names = list(read_sweep(path, tmp_path / "out", load_estimator=True).runs)
    assert [name == row["run"] for name, row in zip(names, rows, strict=True)] == [True, False]


def test_a_case_sets_several_fields_and_shared_gains_get_a_note(sweep):
    def planned(vary):
        path = sweep(f"vary: {vary}")
        return read_sweep(path, path.parent / "out")

    assert "under `case`" in "".join(planned("{estimator: [siu, subgradient]}").notes)
    own = "{estimator: subgradient, gains: null, clip.start: 2}"
    ring = "{network: {generator: ring, agents: 5}}"
    plan = planned(f"{{s: [0.3, 0.4], case: {{own: {own}, given: {{}}, ring: {ring}}}}}")
    found = [plan.runs[run["run"]][0].content for run in plan.listed[:3]]
    assert [run["values"]["case"] for run in plan.listed] == ["own", "given", "ring"] * 2
    assert [("gains" in x, "clip" in x, "file" in x["network"]) for x in found] == [
        (False, True, True),
        (True, False, True),
        (True, False, False),
    ]
    assert not plan.notes
    assert len(planned("{attack.count: [1, 2], attack: [{value: far}]}").runs) == 2
    assert list(planned("{trim: [1]}").notes) == ["trim is ignored: it is for estimator: wmsr"]
    for vary, message in [
        ("{case: [a, b]}", "names with the fields"),
        ("{case: {a: {seed: 1}}}", "but not seed"),
        ("{s: [0.3], case: {a: {s: 0.4}}}", "set twice"),
        ("{attack.count: [1], case: {clean: {attack: null}}}", "attack.count is set twice"),
        ("{noise.bound: [1], case: {a: {noise: {bound: 5}}}}", "noise.bound is set twice"),
        ("{attack.value.noise: [1], attack: [{count: 1, value: far}]}", "value.noise is set twice"),
        ("{case: {a: {attack: null, attack.count: 1}}}", "attack.count is set twice"),
        ("{case: {a: {}, b: {estimatr: wmsr}}}", "estimatr"),
    ]:
        with pytest.raises(InputError, match=message):
            planned(vary)
