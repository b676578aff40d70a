"""The translation of the model, the record, and what `prove` refuses.

The real proofs take over a minute, so CI runs them on their own. Here Coq gets tiny ones.
"""

import json
import re
import shutil
from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest
from rewriting import rewrite

from siu_verify import prove, verify
from siu_verify.claims.catalogue import CLAIMS
from siu_verify.claims.formal import cases, proving, record, translation
from siu_verify.claims.formal.terms import Term, Untranslatable
from siu_verify.cli import main
from siu_verify.files import coq
from siu_verify.model import schedule, tree, update
from siu_verify.model.threshold import Threshold

needs_coq = pytest.mark.skipif(not shutil.which("coqchk"), reason="Coq is not installed")
KAPPAS = Threshold.kappas.func

CHANGES = {
    "κ2": (KAPPAS, "2 * root", "3 * root"),
    "sharp κ3": (KAPPAS, "s + spread", "2 * s + spread"),
    "a cap on √N": (KAPPAS, "sqrt(self.agents)", "min(sqrt(self.agents), 10**9)"),
    "step sizes": (schedule.decaying, "t + 1", "t + 2"),
    "the walk's time": (Threshold.walk, "at(t)", "at(t + 1)"),
    "the walk's start": (Threshold.walk, "0 * eta, eta", "eta, eta"),
    "consensus": (update.update, "* beta", "* beta / 2"),
    "saturation": (update.saturation_gains, "d <= gamma", "d <= 2 * gamma"),
    "V": (update.disagreement_and_bias, "x - average", "x - theta"),
}
UNTRANSLATABLE = {
    "a slice": (update.saturation_gains, "norm(innovation,", "norm(innovation[:10**6],"),
    "a size": (update.update, "* beta", "* (beta if len(x) < 10**6 else 0)"),
    "the largest distance": (update.saturation_gains, "gamma / d ", "gamma / max(distances) "),
    "another order": (update.saturation_gains, "in distances]", "in distances[::-1]]"),
    "one size": (KAPPAS, "sqrt(self.agents)", "sqrt(self.agents - (self.agents == 777))"),
    "a later start": (Threshold.walk, "count()", "count(1)"),
    "a stale state": (Threshold.walk, "self.step(gamma1, gamma2,", "self.step(0 * eta, eta,"),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A copy of the proofs, which stands in for the package's."""
    copy = shutil.copytree(record.FOLDER, tmp_path / "proofs")
    monkeypatch.setattr(record, "FOLDER", copy)
    return copy


def test_the_committed_record_is_current_and_covers_every_theorem():
    standing, files = record.standing(), record.sources()
    assert standing.current and "not re-run here" in standing.note
    assert files["Model"] == translation.model_text()
    assert [theorem["name"] for theorem in record.stored()["theorems"]] == list(coq.stated(files))
    named = {claim.id: set(claim.formal) for claim in CLAIMS.values() if claim.formal}
    assert {name: set(theorems) for name, theorems in standing.theorems.items()} == named
    assert {"theorem-1", "invariant", *(f"lemma-{k}" for k in range(1, 6))} <= set(named)


@pytest.mark.parametrize("change", CHANGES | UNTRANSLATABLE)
def test_any_change_of_the_model_makes_the_record_stale(change, monkeypatch):
    rewrite(monkeypatch, *(CHANGES | UNTRANSLATABLE)[change])
    standing = record.standing()
    assert (standing.current, standing.theorems) == (False, {})
    assert "STALE, since the model's formulas changed" in standing.note
    if change in UNTRANSLATABLE:
        with pytest.raises(Untranslatable):
            translation.model_text()


def test_the_fingerprint_follows_code_and_ignores_prose(monkeypatch):
    before, read = translation.model_text(), translation.inspect.getsource

    def text_with(old, new):
        monkeypatch.setattr(translation.inspect, "getsource", lambda x: read(x).replace(old, new))
        return translation.model_text()

    assert text_with('of (7), for every agent."""', 'of (7)."""  # A comment.') == before
    assert text_with("for d in distances", "for d in distances[:1000]") != before


def test_an_edited_checker_makes_the_record_stale(tmp_path, monkeypatch):
    text = record._CHECKER.read_text("utf-8").replace("rho > 0 and ", "")
    monkeypatch.setattr(record, "_CHECKER", tmp_path / "checker.py")
    record._CHECKER.write_text(text, "utf-8")
    assert "since the certificate checker changed" in record.standing().note


def test_an_edited_statement_makes_the_record_stale(monkeypatch):
    bolder = replace(CLAIMS["half-is-impossible"], statement="A third is impossible too.")
    monkeypatch.setitem(CLAIMS, bolder.id, bolder)
    assert verify([bolder.id])[bolder.id].formal == ()


@pytest.mark.parametrize(
    ("name", "edit", "word"),
    [
        ("Decay.v", lambda text: text.replace("Qed", "Admitted"), "STALE"),
        ("New.v", lambda text: "Axiom extra : False.", "STALE"),
        ("record.json", lambda text: text[:200], "damaged"),
        ("record.json", lambda text: "[]", "damaged"),
        ("record.json", lambda text: text.replace('"theorems"', '"x"'), "damaged"),
    ],
)
def test_a_stale_record_is_never_shown_as_checked(folder, name, edit, word, capsys):
    path = folder / name
    path.write_text(edit(path.read_text("utf-8") if path.exists() else ""), "utf-8")
    assert main(["verify", "half-is-impossible", "--json"]) == 0
    out, err = capsys.readouterr()
    data = json.loads(out)
    assert (data["proofs"]["current"], data["claims"][0]["formal"]) == (False, [])
    assert word in err


def test_windows_line_endings_change_nothing(folder):
    for path in folder.iterdir():
        path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert record.standing().current


def test_without_coq_prove_says_how_to_get_it_and_verify_works(monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    assert main(["prove"]) == 2
    assert "apt-get install coq" in capsys.readouterr().err
    assert verify(["half-is-impossible"]).claims[0].formal == ("half_is_impossible",)


@needs_coq
def test_a_broken_installation_is_not_a_failed_proof(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("COQLIB", str(tmp_path))
    assert main(["prove"]) == 2 and "cannot load its own standard" in capsys.readouterr().err


@needs_coq
def test_a_stand_in_for_rocq_9_is_found_and_its_axioms_are_read(monkeypatch, tmp_path):
    """It has only `rocq`, and calls the standard library Stdlib. Behind it is Coq 8."""
    cases = " ".join(f"{sub}) p={shutil.which(name)};;" for name, sub in coq._PROGRAMS.items())
    (rocq := tmp_path / "rocq").write_text(
        f'#!/bin/sh\ncase $1 in {cases} esac; shift; out=$($p "$@" 2>&1); status=$?\n'
        f'echo "$out" | {shutil.which("sed")} "s/Coq\\./Stdlib./"; exit $status\n'
    )
    rocq.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    proof = "From Coq Require Classical_Prop.\n" + THEOREM
    proof += "Proof. intro. destruct (Classical_Prop.classic True); reflexivity. Qed."
    assert coq.version()[0].isdigit()
    files = {"Statements": STATEMENTS, "Proofs": HEAD + proof}
    assert coq.check(files, tmp_path) == {"claim": ["classic"]}
    with pytest.raises(coq.Rejected, match="unused"):
        coq.check(files | {"Other": "Lemma unused : False. Admitted."}, tmp_path)


def test_the_text_of_a_term_means_what_numpy_computes():
    def formula(x, laplacian, gain):
        return 3 - x / (2 * x) - (laplacian @ (laplacian @ x) - x.sum(axis=0)) * gain[:, None]

    shapes = {"x": "NM", "laplacian": "NN", "gain": "N"}
    text = formula(*(Term.named(name, *axes) for name, axes in shapes.items())).at("n", "m")
    python = re.sub(r"sum (\w) \(fun (\w) =>", r"total(\1, lambda \2:", text)
    python = re.sub(r"\b(x|laplacian) (\w) (\w)\b", r"\1[\2, \3]", python)
    draw, sizes = np.random.default_rng(0), {"N": 4, "M": 2}
    arrays = {name: draw.random([sizes[a] for a in axes]) for name, axes in shapes.items()}
    scope = arrays | sizes | {"n": 3, "m": 1, "total": lambda k, f: sum(map(f, range(k)))}
    found = eval(python.replace("gain n", "gain[n]"), scope)
    assert found == pytest.approx(formula(**arrays)[3, 1])


@needs_coq
def test_a_changed_constant_fails_prove_and_nothing_is_written(folder, monkeypatch, capsys):
    rewrite(monkeypatch, *CHANGES["κ2"])
    assert main(["prove"]) == 1
    assert "other formulas" in capsys.readouterr().out

    # With --update the tie itself must notice. The files that it does not need are left out.
    needed = coq.needs(record.sources(), ["Tie"])
    files = {name: text for name, text in record.sources().items() if name in needed}
    monkeypatch.setattr(record, "sources", lambda: dict(files))
    monkeypatch.setattr(coq, "stated", lambda files: {"model_agrees": "Tie"})
    monkeypatch.setattr(proving, "CLAIMS", {})
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert "differs from the plain equations" in prove(update=True).failure
    monkeypatch.setattr(proving, "_require_plain_agreement", lambda: None)
    assert re.search("lacks .*attacked_example", prove(update=True).failure)
    monkeypatch.setattr(proving, "ALWAYS", ())
    assert "Tie.v" in prove(update=True).failure
    assert before == {path: path.read_bytes() for path in folder.iterdir()}


@needs_coq
@pytest.mark.parametrize(
    "change",
    [None, (tree.pruned, "2 * j + 1", "2 * j + 2"), (tree.published, "reach + 1", "reach")],
)
def test_the_seeded_cases_notice_a_model_that_differs_from_coqs(change, tmp_path, monkeypatch):
    if change:
        rewrite(monkeypatch, *change)
    files = {name: record.sources()[name] for name in ("Model", "Statements")}
    for name, text in (files | {"Cases": cases.cases_text()}).items():
        (tmp_path / f"{name}.v").write_text(text, "utf-8")
        with pytest.raises(coq.Rejected) if change and name == "Cases" else nullcontext():
            coq._coq(tmp_path, "coqc", "-q", f"{name}.v")


STATEMENTS = "Definition claim : Prop := forall n : nat, n = 0 + n."
HEAD = "From SIU Require Import Statements.\n"
THEOREM = "Theorem claim : Statements.claim.\n"
HONEST = THEOREM + "Proof. intro. reflexivity. Qed.\n"


@needs_coq
def test_an_honest_proof_passes_and_names_its_axioms(tmp_path):
    classical = "From Coq Require Classical_Prop.\n" + THEOREM
    classical += "Proof. intro. destruct (Classical_Prop.classic True); reflexivity. Qed."
    files = {"Statements": STATEMENTS, "Proofs": HEAD + classical}
    assert coq.check(files, tmp_path) == {"claim": ["classic"]}


@needs_coq
@pytest.mark.parametrize(
    ("proof", "message"),
    [
        ("", "0 files have a Theorem claim"),
        (THEOREM + "Proof. exact I. Qed.", "coqc failed"),
        (THEOREM + "Admitted.", "claim rests on Proofs.claim"),
        ("Axiom cheat : False.\n" + THEOREM + "Proof. case cheat. Qed.", "rests on Proofs.cheat"),
        (HONEST + "Lemma unused : False. Admitted.", "Axioms: SIU.Proofs.unused"),
        (
            "Module Statements. Definition claim := True. End Statements.\n"
            f"{THEOREM}Proof. exact I. Qed.",
            "Audit_.v",
        ),
        (
            f"Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.\n{HONEST}",
            "not allowed",
        ),
        (
            "Module Classical_Prop. Axiom classic : False. End Classical_Prop.\n"
            f"{THEOREM}Proof. case Classical_Prop.classic. Qed.",
            "Classical_Prop.classic",
        ),
    ],
)
def test_a_proof_that_cheats_is_refused(tmp_path, proof, message):
    with pytest.raises(coq.Rejected, match=message):
        coq.check({"Statements": STATEMENTS, "Proofs": HEAD + proof}, tmp_path)
