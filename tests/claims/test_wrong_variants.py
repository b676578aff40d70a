"""Deliberately wrong variants of the model and of the claims. Each must be caught."""

from dataclasses import replace

import pytest
from rewriting import rewrite

from siu_verify.claims import recursions
from siu_verify.claims.bounds import Step
from siu_verify.claims.catalogue import CLAIMS
from siu_verify.claims.claim import Check
from siu_verify.claims.ledger import verify
from siu_verify.claims.methods import runs
from siu_verify.claims.methods.adversary import Search, draw_trial
from siu_verify.claims.recursions import System
from siu_verify.model import schedule, tree, update
from siu_verify.model.accelerated import Accelerated, Consensus
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.model.threshold import Threshold

KAPPAS = Threshold.kappas.func


def steps(name):
    return CLAIMS[name].steps


# Each is a function, a piece of its source, the wrong piece, and the claims that must notice.
# fmt: off
VARIANTS = {
    "consensus with the wrong sign": (
        update.update, "x - (laplacian", "x + (laplacian",
        "stacked-update dynamics-by-entry search-invariant"),
    "consensus that ignores the neighbours": (
        update.update, "laplacian @ x", "laplacian.diagonal()[:, None] * x",
        "stacked-update dynamics-by-entry"),
    "innovation with the wrong sign": (
        update.update, "(y - x)", "(x - y)", "average-dynamics search-invariant"),
    "the update of (20)": (
        update.update, "(y - x)", "(0 * y - x)", "deviation-dynamics dynamics-by-entry"),
    "no saturation": (
        update.saturation_gains, "gamma / d", "1", "saturation search-invariant search-sharp"),
    "saturation at twice the threshold": (
        update.saturation_gains, "gamma / d", "2 * gamma / d", "saturation search-one-step"),
    "growing step sizes": (schedule.decaying, "return scale /", "return scale *", "step-sizes"),
    "κ1 without √N": (KAPPAS, "1 + root,", "1,", "disagreement-step threshold-matches-lemma"),
    "κ2 too small": (KAPPAS, "2 * root", "root / 2", "disagreement-step search-invariant"),
    "κ3 too small": (
        KAPPAS, "number(1)", "number(1) / 4", "bias-step search-induction-step"),
    "sharp κ1 halved": (
        KAPPAS, "root * sqrt(s),", "root * sqrt(s) / 2,", "sharp-invariant search-sharp-step"),
    "sharp κ2 without the honest agents": (
        KAPPAS, "(spread + sqrt(s))", "sqrt(s)", "sharp-invariant search-sharp"),
    "sharp κ3 without the spread": (
        KAPPAS, "s + spread / root", "s", "sharp-invariant search-sharp-step"),
    "sharp mixing without overshoot": (
        Threshold.mixing, "alpha + beta * self.lambda_max - 1", "slowest",
        "sharp-bounds search-sharp-step"),
    "λN in place of λ2": (
        Threshold.mixing, "self.lambda2", "self.lambda_max", "disagreement-step search-sharp-step"),
    "1 − s in place of 1 − 2s": (
        Threshold.matrix, "2 * self.s", "self.s", "contraction search-invariant runs-threshold"),
    "γ₁ dropped from γ₂'s row": (
        Threshold.step, "m21 * gamma1 + ", "", "threshold-nonnegative search-sharp"),
    "γ₂ starts at η/2": (
        Threshold.walk, "0 * eta, eta", "0 * eta, eta / 2", "error-within-threshold"),
    "(29) without the attack": (
        Step.disagreement_bound, "* self.gamma", "* 0", "disagreement-bound search-one-step"),
    "(30) without its absolute value": (
        Step.bias_bound, "abs(factor)", "factor", "bias-bound search-one-step"),
    "the sharp (30) with its deviations over N": (
        Step.sharp_bias_bound, "/ root)", "/ root**2)", "sharp-bounds search-sharp-step"),
    "large gains, with the sharp threshold": (
        KAPPAS, '== "paper"', '== "sharp"',
        "large-gain-first-step large-gain-second-step large-gain-later-steps sharp-is-smaller"),
    "a root that forgets E": (
        tree.is_ready, "+ error <", "<", "tree-invariant tree-interval search-tree"),
    "pruning that costs nothing": (
        tree.pruned, "summary.error + count", "summary.error", "tree-summary search-tree"),
    "the least value as the result": (
        tree.published, "(reach, k * count,", "(reach, 1,", "search-tree"),
    "the step for an exact rate": (
        Consensus.step.fget, "self.low + self.high + 2", "(self.low + self.high) + 2",
        "lossy-rounds lossy-by-enumeration"),
    "an upper bound on λ2": (
        steps("spectral-bounds"), "low <= lambda2,", "low >= lambda2, low <= high,",
        "spectral-bounds"),
    "the paper's range of a": (
        Search.gain_range, "(Fraction(0), 1 / (1 - s))", "(Fraction(0), 1 / (1 - 2 * s))",
        "search-invariant search-sharp"),
    "the paper's range of a, in the proof": (
        steps("bias-step"), "(MODERATE,", "(alpha * (1 - 2 * s) <= 1,", "bias-step"),
    "b up to 3/λN": (draw_trial, "share() / spectral", "3 * share() / spectral", "search-one-step"),
    "s above 1/2": (
        steps("threshold-grows-with-s"), "*ADMISSIBLE", "s <= 1, *ADMISSIBLE[1:]",
        "threshold-grows-with-s"),
    "decay for s above 1/2": (
        runs.run_threshold, "c = (1 - 2 * model.s) / 2",
        "c, model = (1 - 2 * model.s) / 2, replace(model, s=1 - model.s)", "runs-threshold"),
    "more attackers than s allows": (
        steps("sharp-invariant"), "f <= s,", "f <= 2 * s,", "sharp-invariant"),
    "large gains, with a majority attacked": (
        steps("large-gain-later-steps"), "_setting(check).given(r**2 >= 3)",
        "check.given(r**2 >= 3, f <= 1)", "large-gain-later-steps"),
    "c9 as printed": (
        System.c9.fget, " * self.c8", "", "lemma-5-majorant runs-lemmas-1-5"),
    "c8 upside down": (
        System.c8.fget, "self.c4 / self.c3", "self.c3 / self.c4",
        "lemma-5-majorant runs-lemmas-1-5"),
    "c12 as printed": (steps("lemma-5-slack"), "(c9 + c10", "(c6 + c10", "lemma-5-slack"),
    "(38) with a flipped sign": (
        recursions.scalar_step, "1 - r2", "1 + r2", "lemma-3-bound lemma-2 runs-lemmas-2-3"),
    "(43) with a flipped sign": (
        System.perturbed_step, "1 - self.c3", "1 + self.c3", "lemma-4 runs-lemma-4"),
    "(12) without damping": (
        System.coupled_step, "(1 - self.c3 * r1) * v", "v", "lemma-1-faster runs-lemmas-1-5"),
    "an exponent past the sharp one, in the proof": (
        steps("lemma-3-bound"), "SYSTEM.rates", "SYSTEM._replace(delta1=delta2 + p / 2).rates",
        "lemma-3-bound"),
    "an exponent past the sharp one, in the limit": (
        steps("lemma-3"), "SYSTEM, p)", "SYSTEM, 2 * p)", "lemma-3"),
    "(67) with the exponent as printed": (
        steps("lemma-1"), "decaying(bound, delta0,", "decaying(bound, -delta0,", "lemma-1"),
    "the wrong limit in Lemma 4": (
        steps("lemmas-3-4-sharp"), "(c2 * system.c3)", "c2", "lemmas-3-4-sharp"),
    "an exponent past the sharp one, in Lemma 3": (
        runs.run_scalar, "delta1 - delta2, 0", "(delta1 - delta2) * 1.25, 0", "runs-lemmas-2-3"),
    "an exponent past the sharp one, in Lemma 4": (
        runs.run_perturbed, "delta1 - delta2,", "(delta1 - delta2) * 1.5,", "runs-lemma-4"),
    "a stretched exponential that is too fast": (
        recursions.stretched, "return rate", "return 3 * rate",
        "product-decay runs-lemmas-1-5 runs-threshold"),
    "saturation on the first three coordinates": (
        update.saturation_gains, "norm(innovation,", "norm(innovation[:3],",
        "agent-by-agent search-one-step search-sharp-step"),
    "saturation on the first thousand coordinates": (
        update.saturation_gains, "norm(innovation,", "norm(innovation[:1000],", "agent-by-agent"),
    "no consensus past the hundredth agent": (
        update.update, "(laplacian @ x)", "(laplacian @ x) * (np.arange(len(x)) < 100)[:, None]",
        "agent-by-agent"),
    "√N capped at 4": (
        KAPPAS, "sqrt(self.agents)", "-self.arithmetic.maximum(-sqrt(self.agents), -4)",
        "agent-by-agent search-invariant search-sharp"),
    "√N capped at 1000": (
        KAPPAS, "sqrt(self.agents)", "-self.arithmetic.maximum(-sqrt(self.agents), -1000)",
        "agent-by-agent"),
    "a part's norm bounded with min(√N, 4)": (
        steps("disagreement-bound"), "alpha * r * sqrt(f)", "alpha * sympy.Min(r, 4) * sqrt(f)",
        "disagreement-bound"),
    "the walk with the gains of t + 1": (
        Threshold.walk, "schedule.at(t)", "schedule.at(t + 1)", "threshold-walk agent-by-agent"),
    "a walk whose gains stop falling": (
        Threshold.walk, "schedule.at(t)", "schedule.at(min(t, 50))", "agent-by-agent"),
    "a false citation": (
        steps("large-gain-second-step"), "2**tau <= 2)", "2**tau <= 1 + tau / 2)",
        "large-gain-second-step"),
    "a citation that is false only for large networks": (
        steps("size-bound"), "lambda_max <= r**2)", "lambda_max <= r**2, r <= 1000)", "size-bound"),
    "a false citation about the state": (
        steps("bias-step"), "pull <= (1 - f) * V", "pull <= (1 - f) * V / 9", "bias-step"),
    "a citation without its premise": (
        steps("step-sizes"), "given(later >= 1)", "given()", "step-sizes"),
    "hypotheses that contradict each other": (
        steps("sharp-invariant"), "f <= s,", "f <= s, s >= 1,", "sharp-invariant"),
    "hypotheses that contradict each other only together": (
        steps("bias-step"), "*INVARIANT, f <= s", "*INVARIANT, f <= s, beta * lambda2 >= 2",
        "bias-step"),
    "Chebyshev's weights starting from 1": (
        Consensus.first, "self.step, 2", "self.step, 1", "consensus-rounds epochs-by-eigenvectors"),
    "Chebyshev's weights with 1/(2c²)": (
        Consensus.momentum.fget, "/ 4", "/ 2",
        "consensus-rounds epochs-by-eigenvectors search-accelerated"),
    "one round too few": (
        Consensus.mix, "self.rounds - 1", "self.rounds - 2",
        "epochs-by-eigenvectors search-accelerated"),
    "no rounds past the hundredth": (
        Consensus.mix, "self.rounds - 1", "min(self.rounds - 1, 99)", "epochs-by-eigenvectors"),
    "Chebyshev's ε halved": (
        Consensus.shrink.fget, "2 * power /", "power /", "consensus-rounds search-accelerated"),
    "ε in both rows": (
        Accelerated.matrix.func, "shrink * m12, m21", "shrink * m12, shrink * m21",
        "epoch-step search-accelerated"),
    "a threshold that is not widened by the noise": (
        Accelerated.innovate, "gamma + self.noise", "gamma", "noisy-step epochs-by-eigenvectors"),
    "noise without its √N": (
        Accelerated.forcing.func, "rule.arithmetic.sqrt(self.agents)", "1",
        "epoch-step search-tracking"),
    "drift for one iteration in each epoch": (
        Accelerated.forcing.func, "rule.rounds * self.drift", "self.drift",
        "epoch-step search-tracking search-lossy"),
    "no drift within an epoch": (
        Accelerated.bound, "into * self.drift", "0", "epoch-step search-tracking"),
    "a floor without the disagreement's share": (
        Accelerated.floor.fget, "m21 * first + top", "top", "accelerated-rate"),
    "M's smaller eigenvalue in place of its larger": (
        Accelerated.contraction.fget, "second + root", "second - root", "accelerated-rate"),
    "lost links that only slow the rounds": (
        Consensus.mean_square.fget, " + 2 * self.step * self.loss * pull", "",
        "lossy-rounds lossy-by-enumeration"),
    "lost links with the step of reliable ones": (
        Consensus.step.fget, "self.high) + 2 * self.loss", "self.high)",
        "lossy-rounds lossy-by-enumeration"),
    "a bound on the loss with the step of reliable links": (
        Consensus.step.fget, "self.high + 2 * self.loss", "self.high", "lossy-rounds"),
    "the whole risk in each epoch": (
        EpochSetup._share.fget, "self.risk / max(1, self.horizon // self.rounds)", "self.risk",
        "lossy-bound"),
    "a counterexample that is none": (
        steps("invariant-as-printed"), "Game(OVERSHOOT,",
        "Game(OVERSHOOT._replace(gains=Gains('4/3', 0.5, 0.5, 0.25)),", "invariant-as-printed"),
}
# fmt: on


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_variant_is_caught(variant, monkeypatch):
    function, old, new, claims = VARIANTS[variant]
    rewrite(monkeypatch, function, old, new)
    for name in claims.split():
        # What a claim uses is granted, so that its own steps have to notice.
        verdict, evidence = Check(50, 0, lambda other: "proved").run(CLAIMS[name].steps)
        # A search must go on to shrink the violation and confirm it.
        assert verdict == ("refuted" if name.startswith("search") else "open"), (name, evidence)


def test_a_false_norm_bound_is_caught_although_the_algebra_fits(monkeypatch):
    """The same wrong factor in a part's bound and in their total leaves every identity true."""
    capped = "(-EXACT.maximum(-r, -4))"
    rewrite(monkeypatch, steps("disagreement-bound"), "* r * sqrt(f)", f"* {capped} * sqrt(f)")
    total = "-self.threshold.arithmetic.maximum(-sqrt(agents), -4) * sqrt(self.f)"
    rewrite(monkeypatch, Step.disagreement_bound, "sqrt(agents * self.f)", total)
    verdict, evidence = Check(50, 0, lambda other: "proved").run(steps("disagreement-bound"))
    assert verdict == "open" and "fails with 300 agents" in evidence


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [("lemma-4", '"lemma-3", ', ""), ("lemma-3", 'check.uses("lemma-3-bound")', "pass")],
)
def test_a_deleted_use_is_caught(name, old, new, monkeypatch):
    rewrite(monkeypatch, steps(name), old, new)
    (entry,) = verify([name]).mismatches
    assert (entry.verdict, entry.formal) == ("open", ())
    assert "whether it uses lemma-3" in entry.evidence


def test_a_violation_opens_the_claims_attacked_and_all_that_rest_on_them(monkeypatch):
    """The searches are let loose on the paper's whole range of a, where the invariant is false."""
    rewrite(monkeypatch, Search.gain_range, "(Fraction(0), 1 / (1 - s))", "(0, 1 / (1 - 2 * s))")
    ledger = verify(["search-sharp", "sharp-invariant", "large-gain-later-steps"])
    assert [entry.verdict for entry in ledger.claims] == ["open", "open", "refuted"]
    assert not any(entry.formal for entry in ledger.claims)


def test_a_failed_run_opens_the_lemma_that_it_tests(monkeypatch):
    failing = replace(CLAIMS["runs-lemma-4"], steps=lambda check: check.sample(False, "a run"))
    monkeypatch.setitem(CLAIMS, failing.id, failing)
    assert "runs-lemma-4, which puts this to the test" in verify(["lemma-4"])["lemma-4"].evidence
