"""The commands, their JSON keys and their exit status."""

import csv
import json
import signal
import subprocess
import sys

import pytest

from siu_verify import load_result
from siu_verify.cli import main
from siu_verify.files.progress import progress_bar
from siu_verify.model.threshold import Threshold

SCENARIO = """\
network: {file: links.csv}
theta: [3, 4]
eta: 5
s: 0.3
gains: {a: 1e-2, b: 0.25, tau1: 0.15, tau2: 0.001}
attack: {agents: [no], value: worst}
iterations: 2e4
"""
LINKS = "from,to\nno,=b\n=b,c\nc,d\nd,no\nd,d\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "run.yaml").write_text(SCENARIO)
    (tmp_path / "links.csv").write_text(LINKS)


@pytest.fixture
def command(capsys):
    def run(line, status=0):
        """The JSON that a command prints, or its error message."""
        assert main([*line.split(), "--json"]) == status
        out, err = capsys.readouterr()
        assert status != 2 or not out
        return err if status == 2 else json.loads(out, parse_constant=pytest.fail)

    return run


def test_simulate_reports_and_writes(command, tmp_path):
    answer = command("simulate run.yaml --out out")
    assert answer["guaranteed"] is answer["bound_held"] is True
    assert 0 < answer["max_error"] <= answer["gamma"] < 1e-5
    assert load_result("out/result.json").summary() == answer
    trajectory, estimates = (
        list(csv.DictReader((tmp_path / f"out/{name}.csv").read_text().splitlines()))
        for name in ("trajectory", "estimates")
    )
    assert float(trajectory[-1]["gamma"]) == pytest.approx(answer["gamma"])
    assert [row["agent"] for row in estimates] == ["no", "'=b", "c", "d"]
    assert float(estimates[0]["x2"]) == pytest.approx(4)
    assert (tmp_path / "out/errors.png").read_bytes().startswith(b"\x89PNG")


def test_outside_the_theorem_simulates_but_is_not_certified(command, tmp_path):
    (tmp_path / "run.yaml").write_text(SCENARIO.replace("[no]", "[no, c, d]"))
    answer = command("simulate run.yaml")
    assert answer["guaranteed"] is answer["bound_held"] is False
    assert "3 of 4" in answer["failed_hypotheses"][0]
    assert "3 of 4" in command("certify run.yaml", 2)


def test_a_guaranteed_bound_that_breaks_is_a_failure(command, monkeypatch):
    monkeypatch.setattr(Threshold, "matrix", lambda self, a, b: (0 * a, 0 * a, 0 * a, 1 - 9 * a))
    answer = command("simulate run.yaml", 1)
    assert (answer["guaranteed"], answer["bound_held"]) == (True, False)


def test_design_certify_check_and_simulate_agree(command, tmp_path):
    found = command("design run.yaml --tolerance 1e-3 --out far/best.yaml")
    assert set(found["gains"]) == {"a", "b", "tau1", "tau2"}
    assert found["threshold"] == "sharp"
    run = command("simulate far/best.yaml")
    assert run["iterations"] == found["iterations"]
    assert run["max_error"] <= run["gamma"] <= 1e-3
    bounds = command("certify far/best.yaml --out proof.json")
    assert bounds["log10_gamma"][0] <= run["log10_gamma"] <= bounds["log10_gamma"][1]
    assert bounds["lambda2"][0] <= 2 <= bounds["lambda2"][1]
    assert command("check proof.json")["valid"] is True
    forged = json.loads((tmp_path / "proof.json").read_bytes()) | {"log10_gamma": [-9, -8]}
    (tmp_path / "proof.json").write_text(json.dumps(forged))
    assert command("check proof.json", 1)["valid"] is False


def test_network_describes_what_the_other_commands_refuse(command, tmp_path):
    (tmp_path / "links.csv").write_text(LINKS + "x,y\n")
    found = command("network links.csv")
    assert [found[k] for k in ("agents", "links", "components", "lambda2")] == [6, 5, 2, 0]
    assert found["lambda_max"] == pytest.approx(4)
    assert "dropped 1 self-loop" in found["notes"]
    for line in ("simulate run.yaml", "certify run.yaml", "design run.yaml --tolerance 1"):
        assert "sizes 4, 2" in command(line, 2)
        assert command(f"{line} --largest-component")


def test_verify_selects_claims(command):
    (claim,) = command("verify invariant-as-printed")["claims"]
    assert claim["verdict"] == "refuted"
    assert {"id", "equations", "statement", "evidence"} < set(claim)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("simulate absent.yaml", "absent.yaml"),
        ("simulate links.csv", "links.csv"),
        ("simulate run.yaml --out links.csv", "expected a folder"),
        ("certify run.yaml --out run.yaml", "an input file"),
        ("certify run.yaml --out ./links.csv", "an input file"),
        ("certify run.yaml --out newdir/", "newdir/: found a folder"),
        ("design run.yaml --tolerance 1 --out newdir/", "newdir/: found a folder"),
        ("certify run.yaml --at soon", "found 'soon'"),
        ("design run.yaml --tolerance 1 --out run.yaml", "an input file"),
        ("design run.yaml --tolerance 0", "tolerance: found"),
        ("check run.yaml", "run.yaml"),
        ("verify lemma-99", "lemma-99"),
        ("network links.csv --format nonsense", "nonsense"),
        ("reproduce links.csv", "expected a folder"),
        ("reproduce out --config run.yaml", "run.yaml: config: unknown key 's'"),
        ("reproduce out --cores 0", "--cores"),
        ("sweep run.yaml --out out", "run.yaml: sweep: unknown key"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(command, tmp_path, line, message):
    assert message in command(line, 2)
    kept = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert kept == {"run.yaml": SCENARIO, "links.csv": LINKS}


@pytest.mark.parametrize(
    ("line", "words"),
    [("simulate run.yaml", "held at every iteration"), ("network links.csv", "lambda_max  4")],
)
def test_the_default_output_is_a_table(capsys, line, words):
    assert main(line.split()) == 0
    out, err = capsys.readouterr()
    assert words in out
    assert "note: dropped 1 self-loop" in err


def test_a_long_run_shows_progress_and_stops_on_interrupt(tmp_path):
    (tmp_path / "run.yaml").write_text(SCENARIO.replace("2e4", "1e12"))
    words = [sys.executable, "-m", "siu_verify", "simulate", "run.yaml", "--out", "out"]
    with subprocess.Popen(words, stderr=subprocess.PIPE) as process:
        while (character := process.stderr.read(1)) != b"%":
            assert character
        process.send_signal(signal.SIGINT)
        assert process.stderr.read().endswith(b"siu-verify: interrupted\n")
    assert process.returncode == 130
    assert not (tmp_path / "out").exists()


def test_simulate_replaces_its_own_files_and_no_others(command, tmp_path):
    (tmp_path / "estimates.csv").write_text("mine")
    assert "estimates.csv: found a file that no earlier run wrote" in command(
        "simulate run.yaml --out .", 2
    )
    assert (tmp_path / "estimates.csv").read_text() == "mine"
    (tmp_path / "estimates.csv").unlink()
    assert command("simulate run.yaml --out .") == command("simulate run.yaml --out .")


@pytest.mark.parametrize("line", ["simulate", "certify", "design --tolerance 1"])
def test_a_place_that_cannot_be_written_is_refused_before_the_work(command, monkeypatch, line):
    monkeypatch.setattr(f"siu_verify.{line.split()[0]}", lambda *_, **__: pytest.fail("it ran"))
    assert "cannot write in /" in command(f"{line} run.yaml --out /{'x' * 300}/out", 2)


def test_a_tilde_that_the_shell_left_is_the_home_folder(command, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    command("certify ~/run.yaml --out=~/proof.json")
    assert command("check ~/proof.json")["valid"] is True
    assert {path.name for path in tmp_path.iterdir()} == {"run.yaml", "links.csv", "proof.json"}


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (MemoryError("Unable to allocate 9 GiB"), "out of memory (Unable to allocate 9 GiB)"),
        (OSError(28, "No space left on device"), "No space left on device"),
        (ImportError("failed to map segment"), "cannot load a library"),
        (KeyError("x"), "unexpected KeyError at test_commands.py"),
    ],
)
def test_no_accident_looks_like_a_broken_bound(capsys, monkeypatch, error, message):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("siu_verify.simulate", fail)
    assert main(["simulate", "run.yaml"]) == 3
    out, err = capsys.readouterr()
    assert not out and message in err.splitlines()[-1] and "Traceback" not in err


def test_the_bars_estimate_leaves_out_the_time_spent_compiling(capsys, monkeypatch):
    clock = [0]
    monkeypatch.setattr("tqdm.std.time", lambda: clock[0])
    with progress_bar(1_000_001) as advance:
        for seconds, done in ((600, 1), (10, 500_000)):
            clock[0] += seconds
            advance(done)
    assert "[00:10<00:10" in capsys.readouterr().err


def test_import_and_help_load_no_numerical_library():
    code = "import sys, siu_verify.cli; siu_verify.cli.parse(['verify']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "scipy", "numba", "sympy", "matplotlib", "networkx"} & set(loaded)
