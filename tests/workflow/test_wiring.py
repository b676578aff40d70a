"""The workflow's settings, and what each rule depends on."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from snakemake.io import report
from snakemake.utils import available_cpu_count

from siu_verify import InputError
from siu_verify.workflow.config import load_settings
from siu_verify.workflow.launch import ROOT
from siu_verify.workflow.sources import sources
from siu_verify.workflow.wiring import Step

DEFAULTS = ROOT / "config/config.yaml"


def test_changes_are_merged_and_numbers_are_read_as_written():
    settings = load_settings(DEFAULTS, yaml.safe_load("{gains: {a: 1e-4}, iterations: 1e3}"))
    assert settings["gains"] == {"a": 1e-4, "b": 0.0378, "tau1": 0.15, "tau2": 0.001}
    assert settings["iterations"] == 1000


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"iteration": 5}, "did you mean 'iterations'"),
        ({"network": {"radius": -1}}, "network.radius: found -1"),
        ({"attacks": []}, "at least one entry"),
        ({"attacks": [{"count": 60, "s": 0.5}]}, r"attacks\[0\].s: found 0.5"),
        ({"attacks": [{"count": 60, "s": 0.2}]}, "60 of 300"),
        ({"attacks": [{"count": 6, "s": 0.2}, {"count": 6, "s": 0.3}]}, "a different count"),
        ({"eta": 99}, "raise eta"),
        ([1], "config: found"),
    ],
)
def test_bad_settings_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        load_settings(DEFAULTS, changes)


def test_a_steps_sources_cover_what_it_loads_and_not_the_rest():
    code = (
        "import sys, siu_verify.workflow.steps.design, siu_verify.simulation.run\n"
        "for name, module in sys.modules.items():\n"
        "    name.startswith('siu_verify') and print(module.__file__)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert {Path(path) for path in loaded} <= set(sources("design"))
    assert not [path for path in sources("figure") if path.parent.name == "simulation"]
    named = {path.name for path in sources("figure", "plots/runs.py", "proofs/*.v")}
    assert {"runs.py", "axes.py", "Model.v"} < named and "rates.py" not in named


def test_a_step_has_a_job_for_each_combination_and_keeps_its_flags():
    flagged = report("data/{n}-{kind}.csv", category="Tables")
    step = Step("s", "m.f", flagged, each={"n": {1: {"s": 0.1}, 2: {"s": 0.2}}, "kind": ["a"]})
    assert step.expanded(step.writes) == ["data/1-a.csv", "data/2-a.csv"]
    assert step.logs[0] == "logs/s-{n}-{kind}.log"
    assert step.each["n"]["2"] == {"s": 0.2} and step.writes[0].flags


def test_snakemakes_own_config_file_is_read_as_ours_are(tmp_path):
    (tmp_path / "c.yaml").write_text("theta: [30,5, -20,5]")
    words = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "--configfile", "c.yaml"]
    run = subprocess.run([*words, "-n"], cwd=tmp_path, text=True, capture_output=True, check=False)
    assert run.returncode and "c.yaml: line 1: theta: found 30,5" in run.stderr.splitlines()[-1]


def test_a_fresh_clone_recomputes_its_committed_results(tmp_path):
    def planned():
        words = [sys.executable, "-m", "snakemake", "-n", "-s", ROOT / "Snakefile"]
        text = subprocess.check_output(words, cwd=tmp_path, text=True, stderr=subprocess.STDOUT)
        assert all("results/libraries.json" in line for line in re.findall(r"input: .*", text))
        return {name for line in re.findall(r"output: (.*)", text) for name in line.split(", ")}

    outputs = planned()
    committed = [name for name in outputs if not name.startswith("results/")]
    assert {"figures/runs.pdf", "data/ledger.json", "paper/report.pdf"} < set(committed)
    for name in committed:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert planned() == outputs


@pytest.mark.parametrize(
    ("words", "cores"), [([], None), (["-j", "5"], 5), (["--profile", "own"], 7)]
)
def test_snakemake_alone_takes_all_cores_unless_it_is_told_otherwise(tmp_path, words, cores):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/config.yaml").write_text("cores: 7")
    words = [sys.executable, "-m", "snakemake", "libraries", "-s", ROOT / "Snakefile", *words]
    log = subprocess.check_output(words, cwd=tmp_path, text=True, stderr=subprocess.STDOUT)
    assert f"Provided cores: {cores or available_cpu_count()}" in log
