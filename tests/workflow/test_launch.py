"""Accidents around a running workflow: a second run, a signal, a failed job, a user's files."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from siu_verify import InputError
from siu_verify.cli import main
from siu_verify.files.output import write_text
from siu_verify.workflow import __main__ as job
from siu_verify.workflow.launch import ROOT, options
from siu_verify.workflow.safety.causes import gathered_causes
from siu_verify.workflow.safety.lock import lock

SWEEP = """\
scenario:
  network: {generator: ring, agents: 12}
  theta: [3, 4]
  eta: 5
  s: 0.3
  gains: {a: 0.005, b: 0.25, tau1: 0.15, tau2: 0.001}
  iterations: 1e12
"""
SMALL = "network: {agents: 12, radius: 0.4}\ngains: {a: 0.004, b: 0.13}\niterations: 400\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sweep.yaml").write_text(SWEEP)
    Path("small.yaml").write_text(SMALL + "attacks: [{count: 2, s: 0.2}]")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("line", ["sweep sweep.yaml --out out", "reproduce out"])
def test_a_busy_folder_is_refused_before_anything_is_written(capsys, line):
    held = lock(Path("out"))
    before = contents()
    assert main(line.split()) == 2
    os.close(held)
    assert "out: another run is using this folder" in capsys.readouterr().err
    assert contents() == before


def test_snakemake_alone_is_kept_out_of_a_busy_folder_too():
    held = lock(Path())
    words = [sys.executable, "-m", "snakemake", "libraries", "-s", ROOT / "Snakefile"]
    second = subprocess.run(words, capture_output=True, text=True, check=False)
    os.close(held)
    assert second.returncode and "another run is using this folder" in second.stderr
    assert not Path("results/libraries.json").exists()


@pytest.mark.parametrize(
    ("profile", "others", "all_cores"),
    [("printshellcmds: true", [], True), ("jobs: 9", [], False), ("", ["-c3"], False)],
)
def test_all_cores_are_the_default_with_a_profile_that_names_none(profile, others, all_cores):
    write_text("profile/config.yaml", profile)
    assert (options(None, "profile", others)[:2] == ["--cores", "all"]) is all_cores


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_signal_ends_snakemake_and_its_jobs_and_frees_the_folder(number):
    words = [sys.executable, "-m", "siu_verify", "sweep", "sweep.yaml", "--out", "out"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, start_new_session=True) as run:
        try:
            while not any(Path("out/.siu-verify/causes").glob("simulate-*")):
                with pytest.raises(subprocess.TimeoutExpired):
                    run.wait(0.05)
            started = psutil.Process(run.pid).children(recursive=True)
            with pytest.raises(InputError, match="another run"):
                lock(Path("out"))
            run.send_signal(number)
            log = run.communicate(timeout=120)[1]
            for process in started:
                with suppress(psutil.NoSuchProcess):
                    while process.status() != psutil.STATUS_ZOMBIE:
                        with suppress(psutil.TimeoutExpired):
                            process.wait(0.05)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)
    os.close(lock(Path("out")))
    if number == signal.SIGTERM:
        assert run.returncode == 143 and b"stopped by SIGTERM" in log.splitlines()[-1]


def test_a_failed_jobs_cause_comes_last_and_a_profiles_cores_count(capfd):
    write_text("profile/config.yaml", "cores: 7")
    write_text("bad.yaml", SMALL.replace("0.4}", "0.01}") + "attacks: [{count: 2, s: 0.2}]")
    assert (
        main(
            [
                "reproduce",
                "out",
                "--config",
                "bad.yaml",
                "--profile",
                "profile",
                "--json",
                "--",
                "network",
            ]
        )
        == 2
    )
    out, err = capfd.readouterr()
    assert "Provided cores: 7" in err
    assert err.splitlines()[-1].endswith("change network.radius, or lower gains.b")
    assert json.loads(out)["succeeded"] is False and json.loads(out)["error"] in err


def test_a_users_file_stays_and_a_stale_one_of_ours_goes(capfd):
    line = ["reproduce", "out", "--config", "small.yaml", "--"]
    write_text("out/data/network.csv", "mine")
    assert main(line) == 2
    assert "would replace data/network.csv" in capfd.readouterr().err.splitlines()[-1]
    mine = Path("out/data/certificates/3-attacked.json")
    mine.parent.mkdir()
    Path("out/data/network.csv").rename(mine)
    for count in (2, 1):
        write_text("small.yaml", SMALL + f"attacks: [{{count: {count}, s: 0.2}}]")
        assert main([*line, f"data/certificates/{count}-attacked.json"]) == 0
    assert sorted(path.name[0] for path in mine.parent.iterdir()) == ["1", "3"]
    assert mine.read_text() == "mine"


def test_a_users_file_is_not_taken_for_a_plan(capsys):
    write_text("out/plan.json", '{"version": 1, "runs": "mine"}')
    assert main(["sweep", "sweep.yaml", "--out", "out"]) == 2
    assert "out: this run would replace plan.json" in capsys.readouterr().err
    assert "mine" in Path("out/plan.json").read_text()


@pytest.mark.parametrize(
    ("ending", "status", "cause"),
    [
        (SystemExit("a verdict changed"), 1, "a verdict changed"),
        (InputError("a bad radius"), 2, "a bad radius"),
        (MemoryError(), 3, "out of memory"),
        (GeneratorExit("as good as SIGKILL"), 3, "the job was killed"),
    ],
)
def test_a_job_leaves_its_cause_however_it_ends(monkeypatch, ending, status, cause):
    def step(*_):
        raise ending

    monkeypatch.setattr("siu_verify.workflow.steps.libraries.record", step)
    monkeypatch.setattr(
        sys, "argv", ["job", "libraries.record", "{}", "--log", "a.log", "--outputs", "a"]
    )
    with suppress(GeneratorExit):
        assert job.main() == status
    failure = gathered_causes(Path())
    assert failure.status == status and failure.message.startswith(f"a.log: {cause}")


@pytest.mark.parametrize(
    ("queue", "refusal"),
    [
        ("echo 7 /elsewhere rule_a; echo 41 $PWD/out rule_a", "scancel 41$"),
        ("exit 1", "squeue cannot tell"),
        ("echo 7 $PWD/out the job that runs siu-verify", None),
    ],
)
def test_jobs_that_slurm_still_has_keep_a_new_run_out(tmp_path, monkeypatch, queue, refusal):
    write_text("out/.snakemake/slurm_logs/41.log", "")
    write_text("bin/squeue", f"#!/bin/sh\n{queue}\n")
    Path("bin/squeue").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    if refusal:
        with pytest.raises(InputError, match=refusal):
            lock(Path("out"))
        Path("bin/squeue").unlink()
    os.close(lock(Path("out")))


@pytest.mark.parametrize("flag", [["--configfile", "more.yaml"], ["--configfiles=more.yaml"]])
def test_a_config_file_given_to_snakemake_counts(flag, monkeypatch):
    monkeypatch.setattr("siu_verify.workflow.launch._wait", lambda *_: (0, None))
    write_text("more.yaml", "iterations: 77")
    assert main(["reproduce", "out", "--config", "small.yaml", "--", "-n", *flag]) == 0
    settings = json.loads(Path("out/results/settings.json").read_bytes())
    assert (settings["iterations"], settings["network"]["agents"]) == (77, 12)


@pytest.mark.parametrize(
    "line",
    [
        "reproduce out -- --snakefile x",
        "reproduce out -- -d elsewhere",
        "sweep sweep.yaml --out out -- --configfile small.yaml",
        "sweep sweep.yaml --out out -- --config s=0.1",
    ],
)
def test_an_option_that_snakemake_would_ignore_is_refused(line, capsys):
    assert main(line.split()) == 2 and "after --: found '-" in capsys.readouterr().err
