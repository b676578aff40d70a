"""A certificate as a theorem: what Coq accepts, what it rejects on its own, and what reaches it."""

import json
import re
import shutil
import signal
import subprocess
import sys
import time
from fractions import Fraction
from functools import cache
from pathlib import Path

import networkx as nx
import psutil
import pytest
from certificates import tampering

from siu_verify import InputError, Scenario, certify, check, design
from siu_verify.certificates import checker
from siu_verify.certificates.formal import checking, syntax
from siu_verify.cli import main
from siu_verify.files import coq

needs_coq = pytest.mark.skipif(not shutil.which("coqchk"), reason="Coq is not installed")

BASE = Scenario(nx.lollipop_graph(5, 2), eta=10, s=0.2, theta=[3, 4])
MOVING = {"noise": {"bound": 0.05}, "drift": {"step": 1e-4}}
MEASURED = [
    [u, v, 0.9 - 0.1 * (u > v) - v / 20] for u, v in nx.DiGraph(nx.lollipop_graph(5, 2)).edges
]
KINDS = {
    "siu": ("siu", {}),
    "accelerated": ("accelerated", MOVING),
    "lossy accelerated": ("accelerated", MOVING | {"link_loss": 0.2}),
    "tree": ("tree", MOVING),
    "lossy tree": ("tree", MOVING | {"link_loss": 0.3}),
    "measured tree": ("tree", {"link_loss": {"links": MEASURED}}),
}


@cache
def saved(kind):
    estimator, changes = KINDS[kind]
    return json.dumps(design(BASE.replace(**changes), 1, estimator=estimator).certificate.to_dict())


def altered(kind, **changes):
    document = json.loads(saved(kind))
    for path, change in changes.items():
        *above, key = (int(x) if x.isdecimal() else x for x in path.split("__"))
        place = document
        for step in above:
            place = place[step]
        place[key] = change(place[key]) if callable(change) else change
    return document


@pytest.fixture
def no_python_checker(monkeypatch):
    monkeypatch.setattr(checker, "verify", lambda document: False)


@needs_coq
@pytest.mark.parametrize("kind", KINDS)
def test_coq_confirms_each_kind_as_it_is_stated(kind):
    document = altered(kind)
    verdict = check(document, coq=True)
    assert verdict.valid and verdict.kernel_checked
    assert set(verdict.axioms) <= {name.rpartition(".")[2] for name in coq.AXIOMS}
    last = (document.get("probabilistic") or {}).get("horizon")
    target = {
        "first": document["target"]["iterations"],
        "last": last,
        "bound": "1",
        "weaker": False,
    }
    assert verdict.theorem[-1] == target and not any(x["weaker"] for x in verdict.theorem)
    assert "on these 7 agents, within s = 0.2, η = 10" in verdict.reason
    assert ("noise = 0.05, drift = 0.0001" in verdict.reason) == ("noise" in KINDS[kind][1])


@needs_coq
@pytest.mark.parametrize("name", ["version1.json", "version2.json", "version3-tree.json"])
def test_stored_certificates_are_confirmed(name):
    assert check(Path(__file__).with_name(name), coq=True).kernel_checked


@needs_coq
@pytest.mark.parametrize(
    ("graph", "spectrum"),
    [
        (nx.complete_graph(6), [6, 6]),
        (nx.complete_graph(151), [151, 151]),
        (nx.petersen_graph(), [2, 5]),
        (nx.cycle_graph(160), [0.001, 4]),
    ],
)
def test_a_bound_that_is_the_eigenvalue_itself(graph, spectrum):
    epoch = {"rounds": 900 if len(graph) == 160 else 9, "spectrum": spectrum}
    scenario = Scenario(graph, eta=1, s=0.1, estimator="accelerated", epoch=epoch)
    verdict = check(certify(scenario, at=10**12), coq=True)
    assert verdict.kernel_checked and int(verdict.theorem[1]["bound"].split("e")[1]) < -(10**6)


GAINS = {"a": 1.2, "b": 0.1, "tau1": 0.6, "tau2": 0.001}
EPOCH = {"estimator": "accelerated", "epoch": {"rounds": 20}}
AWKWARD = {
    "a decimal not in its lowest terms": (EPOCH | {"network": nx.path_graph(7)}, 0),
    "a distant time": (EPOCH, 10**40),
    "a time while gamma rises": ({"gains": GAINS, "threshold": "sharp"}, 500),
    "a root that needs no one": ({"estimator": "tree", "s": 0.1, "link_loss": 0.4}, 3),
}


@needs_coq
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_certificates_are_confirmed_as_stated(name):
    changes, at = AWKWARD[name]
    verdict = check(certify(BASE.replace(**changes), at=at), coq=True)
    assert verdict.kernel_checked and not any(x["weaker"] for x in verdict.theorem)


@needs_coq
def test_a_step_size_that_falls_fast_is_still_known_closely_at_the_end():
    certificate = certify(BASE.replace(gains=GAINS | {"tau1": 0.9}), at=10**8)
    theorem = checking.theorem_of(checker.read(certificate.to_dict()))
    ask = """From SIU Require Import Intervals Binomial.
    Compute (let (u, v) := later (exponent_1 the_estimator)
      (const (places the_plan) (gain_a the_estimator)) 0 (10 ^ 8) in u / (v - u))."""
    with checking._library(theorem.module.split(), coq.version()) as library:
        assert int(checking._run(theorem.definitions(ask), library, 1).split()[1]) > 10**7


SECOND, LARGEST = map(Fraction, BASE.network.spectrum)
HAIR = Fraction(1, 10**11)
SPECTRUM, ERRORS = "the bounds on the spectrum", "every error is at most|the bounds on the errors"


def earlier(kind):
    return {"target__iterations": lambda t: t - 1 if "tree" in kind else t * 3 // 4}


STRONGER = [
    *[(kind, {"lambda2__0": str(SECOND + HAIR)}, SPECTRUM) for kind in ("siu", "accelerated")],
    *[(kind, {"lambda_max__1": str(LARGEST - HAIR)}, SPECTRUM) for kind in ("siu", "accelerated")],
    *[
        (kind, {"network__links": lambda x: x[:3] + x[4:]}, SPECTRUM)
        for kind in ("siu", "lossy accelerated")
    ],
    ("tree", {"network__links": lambda x: x[:-1]}, "spans the network"),
    ("tree", {"parents__6": 6}, "spans the network"),
    *[(kind, {"target__tolerance": 0.07}, ERRORS) for kind in list(KINDS)[:5]],
    ("siu", {"log10_gamma__1": tampering.plus(-0.001)}, ERRORS),
    *[(kind, earlier(kind), ERRORS) for kind in KINDS],
    *[(kind, {"s": 0.21}, ERRORS) for kind in ("siu", "accelerated")],
    ("tree", {"s": 0.3}, "hypotheses"),
    ("tree", {"s": 0.45, "max_attacked": 3}, "on time"),
    ("accelerated", {"noise": 0.06}, ERRORS),
    ("lossy accelerated", {"probabilistic__risk": 1e-8}, ERRORS),
    ("lossy accelerated", {"link_loss": 0.3}, ERRORS),
    ("lossy tree", {"probabilistic__risk": 1e-8}, "on time"),
    ("lossy tree", {"link_loss": 0.4}, "on time"),
    ("measured tree", {"down": lambda t: t - 3}, "on time"),
    ("measured tree", {"up": lambda t: t - 3}, "on time"),
]


@needs_coq
@pytest.mark.parametrize(("kind", "changes", "reason"), STRONGER)
def test_coq_alone_rejects_a_stronger_claim(kind, changes, reason, no_python_checker, tmp_path):
    verdict = check(altered(kind, **changes), coq=True, keep=tmp_path / "Kept.v")
    assert not verdict.valid and verdict.kernel_checked is False
    assert re.search(f"Coq does not confirm .*({reason})", verdict.reason)
    assert not (tmp_path / "Kept.v").exists()


@needs_coq
def test_a_bound_just_short_of_the_truth_passes(no_python_checker):
    changes = {"lambda2__0": str(SECOND - HAIR), "lambda_max__1": str(LARGEST + HAIR)}
    assert check(altered("siu", **changes), coq=True).kernel_checked


@needs_coq
def test_a_slightly_weaker_number_is_printed_and_never_the_stronger(no_python_checker):
    true = 10 ** altered("accelerated")["log10_gamma"][0]
    verdict = check(altered("accelerated", log10_gamma__1=tampering.plus(-1e-4)), coq=True)
    assert [x["weaker"] for x in verdict.theorem] == [False, True, False]
    assert true <= float(verdict.theorem[1]["bound"]) < true * (1 + 1e-6) and "WEAKER" in str(
        verdict
    )


@needs_coq
def test_the_kept_file_compiles_alone_and_holds_no_name(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    name = "x). Axiom bad : False. ("
    found = design(
        Scenario(nx.cycle_graph([name, "b", "c", "d"]), eta=5, s=0.3), 1, estimator="tree"
    )
    found.certificate.save("c.json")
    assert main(["check", "--coq", "c.json", "--keep", "Mine.v", "--json"]) == 0
    assert json.loads(capsys.readouterr().out).keys() >= {"valid", "kernel_checked", "axioms"}
    text = Path("Mine.v").read_text()
    assert "Axiom" not in text and len(text.splitlines()) < 60
    with checking._library(["Spanning", "CheckTree"], coq.version()) as library:
        subprocess.run(["coqc", "-Q", library, "SIU", "Mine.v"], check=True, capture_output=True)


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 2)):
            yield from leaves(value[key], (*path, str(key)))
    else:
        yield "__".join(path)


@pytest.mark.parametrize("kind", KINDS)
def test_no_text_of_a_certificate_reaches_coq(kind):
    for path in leaves(altered(kind)):
        try:
            text = checking.theorem_of(checker.read(altered(kind, **{path: "1. Axiom bad"}))).text()
        except checker.Malformed:
            continue
        assert "bad" not in text


def test_numbers_are_written_exactly():
    for number in (
        Fraction(1, 3),
        Fraction("0.201"),
        Fraction(10**25),
        Fraction(-1, 8),
        Fraction(1, 2**80),
    ):
        text = syntax.rational(number)
        assert Fraction(re.sub(r"[() ]|%Q", "", text).replace("#", "/")) == number


def test_without_coq_it_says_how_to_get_it_and_plain_check_works(monkeypatch, tmp_path, capsys):
    (path := tmp_path / "c.json").write_text(saved("tree"))
    monkeypatch.setenv("PATH", "")
    assert main(["check", "--coq", str(path)]) == 2
    assert "apt-get install coq" in capsys.readouterr().err
    assert main(["check", "--json", str(path)]) == 0
    assert "kernel_checked" not in json.loads(capsys.readouterr().out)


def test_what_coq_does_not_check_is_said(monkeypatch):
    monkeypatch.setattr(coq, "version", lambda *_, **__: "8.16.1")
    invalid = check(altered("siu", eta=20), coq=True)
    assert (invalid.valid, invalid.kernel_checked) == (False, False)
    monkeypatch.setattr(checker, "verify", lambda document: True)
    assumed = check(altered("siu", conditional=True), coq=True)
    assert (assumed.valid, assumed.kernel_checked, assumed.axioms) == (True, False, [])
    assert "NOT CHECKED BY COQ: its spectrum is only assumed" in str(assumed)


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_LINKS", "12 links"), ("MAX_SECONDS", "minutes")]
)
def test_a_certificate_past_the_limits_is_refused_at_once(limit, message, monkeypatch):
    monkeypatch.setattr(coq, "version", lambda *_, **__: "8.16.1")
    monkeypatch.setattr(checker, "verify", lambda document: pytest.fail("the slow check ran"))
    monkeypatch.setattr(checking, limit, 0)
    with pytest.raises(InputError, match=message):
        check(altered("siu"), coq=True)


def test_a_tall_tree_on_failing_links_is_refused_for_its_memory():
    tall = Scenario(nx.path_graph(2500), eta=1, s=0.2)
    sure, lossy = (
        checker.read(design(own, 0.5, estimator="tree").certificate.to_dict())
        for own in (tall, tall.replace(link_loss=0.3))
    )
    assert checking.theorem_of(sure).memory == 0
    with pytest.raises(InputError, match="GB for a tree so tall"):
        checking.theorem_of(lossy)


@pytest.mark.parametrize("options", [{"keep": "a.v"}, {"keep": "a-b.v", "coq": True}])
def test_keep_needs_coq_and_a_name_that_coq_takes(options):
    with pytest.raises(InputError, match="keep: found"):
        check(altered("tree"), **options)


@needs_coq
def test_ctrl_c_stops_coq_too(tmp_path, monkeypatch):
    (path := tmp_path / "c.json").write_text(saved("siu"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    command = [sys.executable, "-m", "siu_verify", "check", "--coq", str(path)]
    with psutil.Popen(command, stderr=subprocess.PIPE) as process:
        while not list(tmp_path.glob("cache/siu-verify/*/*/Statements.vo")) or not (
            jobs := process.children()
        ):
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    assert not any(job.is_running() for job in jobs) and not list(
        tmp_path.glob("cache/siu-verify/*/")
    )
