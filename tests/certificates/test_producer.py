import dataclasses
import json
import math
from fractions import Fraction

import networkx as nx
import pytest
from builders import certified_iterations
from certificates import direct
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

from siu_verify import simulate
from siu_verify.basics.validation import InputError
from siu_verify.certificates import checker, iterations, spectrum
from siu_verify.certificates.verdict import check
from siu_verify.graphs.generators import generate_network
from siu_verify.results.certify import certify
from siu_verify.scenarios.scenario import Scenario

GAINS = {"a": 0.05, "b": 0.2, "tau1": 0.15, "tau2": 0.001}
FIVE = Scenario(nx.complete_graph(5), eta=1, s=0.25, gains=GAINS)


@st.composite
def scenarios(draw):
    shape = draw(st.sampled_from(["path", "ring", "star", "barbell", "complete"]))
    network = generate_network(shape, draw(st.integers(2, 6)))
    gains = {
        "a": draw(st.sampled_from([1, 0.3, 0.03, 0.003])),
        "b": Fraction(1, network.agents),
        "tau1": draw(st.sampled_from([0.5, 0.6])),
        "tau2": draw(st.sampled_from([0.001, 0.05])),
    }
    s, eta = draw(st.sampled_from([1e-6, 0.1, 0.25, "1/3"])), draw(st.sampled_from([0.1, 7]))
    threshold = draw(st.sampled_from(["paper", "sharp"]))
    return Scenario(network, eta=eta, s=s, gains=gains, threshold=threshold)


@settings(max_examples=8)
@given(scenarios(), st.integers(0, 3000), st.sampled_from([None, 0, 2]))
def test_every_claim_is_true_and_the_checker_agrees(scenario, at, tau0):
    certificate = certify(scenario, at, tau0=tau0)
    assert direct.false_claims(certificate.to_dict(), 10_000) == set()
    assert check(certificate).valid


@pytest.mark.parametrize(("s", "a"), [(0.25, 1.34), (0.25, 2), (0.3, 2.5)])
def test_the_papers_threshold_is_certified_on_its_whole_range_of_gains(s, a):
    gains = {"a": a, "b": 0.2, "tau1": 0.7, "tau2": 0.001}
    for at in (1, 700):
        document = certify(FIVE.replace(s=s, gains=gains), at).to_dict()
        assert direct.false_claims(document, 10_000) == set()
        assert check(document).valid
    assert "0 < a <= 1/(1-2s)" in document["hypotheses"]
    assert check(document | {"threshold": "sharp"}).reason.startswith("hypotheses: 0 < a")
    beyond = document | {"gains": gains | {"a": 2.501}}
    assert check(beyond).reason.startswith("hypotheses: 0 < a <= 1/(1-2s)")


@pytest.mark.parametrize("s", [0.201, 0.401])
def test_the_papers_settings_are_enclosed_within_a_thousandth(s):
    network = generate_network("geometric", 300, 0.13, 2)
    scenario = Scenario(network, eta=100, s=s, gains=direct.PAPER_GAINS, iterations=500_000)
    document = certify(scenario).to_dict()
    low, high = document["log10_gamma"]
    assert 10 ** (high - low) < 1.001
    assert direct.false_claims(document, 500_000) == set()
    assert not document["conditional"]
    assert len(json.dumps(document)) < 30_000


def test_the_peak_the_constant_and_the_count_are_tight():
    gains = {"a": 0.04, "b": 0.25, "tau1": 0.25, "tau2": 0.001}
    scenario = Scenario(nx.path_graph(6), eta=5, s=0.2, gains=gains)
    document = certify(scenario, 0, tolerance=0.01, tau0=1).to_dict()
    gamma = direct.gammas(document, 30_000)
    needed = (gamma > 0.01).nonzero()[0][-1] + 1
    assert gamma.max() > 5 * gamma[0]
    assert direct.false_claims(document, 30_000) == set()
    assert needed <= document["target"]["iterations"] <= 1.002 * needed
    assert document["target"]["iterations"] == certified_iterations(scenario, 0.01)
    assert 10 ** document["peak"]["log10_gamma"][1] < 1.01 * gamma.max()
    assert 10 ** document["polynomial"]["log10_R"] < 1.02 * max(gamma * range(1, 30_002))


@pytest.mark.parametrize("at", [0, 1, 90])
def test_early_times_are_enclosed_to_many_digits_at_a_tie(at):
    certificate = certify(FIVE, at)
    low, high = certificate.log10_gamma
    assert low < direct.precise_log10_gammas(certificate.to_dict(), 5, 5, at)[-1] < high
    assert high - low < 1e-8
    assert certificate.lambda_max[1] == 5


def test_gamma_far_below_the_range_of_floats():
    certificate = certify(FIVE, 10**14)
    leading = -0.5 * 0.05 * 1e14**0.85 / 0.85 / math.log(10)
    assert certificate.log10_gamma == pytest.approx((leading, leading), rel=0.02)
    assert "10^(-" in repr(certificate)
    json.dumps(certificate.summary(), allow_nan=False)


def test_gamma_far_above_the_range_of_floats():
    gains = {"a": 1, "b": 0.25, "tau1": 0.5, "tau2": 0.001}
    certificate = certify(Scenario(nx.path_graph(9), eta=1e300, s=0.2, gains=gains), 1000)
    eigenvalues = direct.eigenvalues(nx.path_graph(9))
    low, high = certificate.log10_gamma
    truth = direct.precise_log10_gammas(certificate.to_dict(), *eigenvalues, 1000)[-1]
    assert 350 < low < truth < high
    assert check(certificate).valid


def test_the_default_time():
    assert certify(FIVE.replace(iterations=12), tolerance=0.1).at == 12
    assert certify(FIVE, tolerance=0.1).at == certified_iterations(FIVE, 0.1)
    summary = certify(FIVE.replace(s=0.4)).summary()
    assert summary["at"] == summary["decay"][0]["from"] > 0


@pytest.mark.parametrize("threshold", ["paper", "sharp"])
def test_the_enclosure_holds_the_gamma_of_a_simulation(threshold):
    attack = {"count": 1, "value": "worst"}
    scenario = FIVE.replace(theta=[1], attack=attack, iterations=6000, threshold=threshold)
    result, (low, high) = simulate(scenario), certify(scenario).log10_gamma
    assert low <= math.log10(result.gamma) <= high
    assert result.max_error <= 10**high


def test_a_tolerance_above_the_peak_holds_from_the_start():
    assert certified_iterations(FIVE, 10) == 0


def test_a_whole_s_times_n_is_not_allowed_as_an_attack():
    assert certify(FIVE.replace(s=0.4), 0).summary()["max_attacked"] == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gains": None}, "gains: missing"),
        ({"gains": GAINS | {"b": 0.21}}, r"b <= 1/λN fails.*lower b to at most 0\.2"),
        ({"gains": GAINS | {"a": 2.1}}, r"a <= 1/\(1−2s\)' fails.*at most 2$"),
        (
            {"gains": GAINS | {"a": 1.5}, "threshold": "sharp"},
            r"a <= 1/\(1−s\)' fails.*4/3, or set threshold to paper",
        ),
        ({"gains": GAINS | {"tau2": 0.15}}, "τ2 < τ1"),
        ({"gains": GAINS | {"a": 1, "tau2": 0.149}}, "does not start to contract.*lower a"),
        ({"gains": GAINS | {"a": 3, "b": 1}}, "a <= .*Also, b <= "),
        ({"attack": {"count": 2}}, "too many sensors"),
        ({"theta": [1, 1]}, "raise eta"),
        ({"estimator": "median"}, "set estimator to siu"),
        ({"s": Fraction(1, 2) - Fraction(1, 10**200)}, "does not start to contract"),
    ],
)
def test_a_refusal_names_the_condition_and_the_remedy(changes, message):
    with pytest.raises(InputError, match=message):
        certify(FIVE.replace(**changes), 10)


def test_the_suggested_a_can_be_certified():
    gains = GAINS | {"a": 1, "tau2": 0.149}
    with pytest.raises(InputError) as refusal:
        certify(FIVE.replace(gains=gains), 10)
    suggested = str(refusal.value).split("lower a to about ")[1].split()[0]
    certificate = certify(FIVE.replace(gains=gains | {"a": suggested}), 10)
    assert certificate.summary()["decay"][0]["from"] == 0


def test_a_tolerance_out_of_reach_is_refused(monkeypatch):
    monkeypatch.setattr(iterations, "MAX_ITERATIONS", 10**6)
    with pytest.raises(InputError, match="raise the tolerance"):
        certified_iterations(FIVE.replace(gains=GAINS | {"a": 1e-9, "tau1": 0.99}), 0.5)


@pytest.mark.parametrize(
    "arguments", [{"at": -1}, {"at": 1.5}, {"at": 1e61}, {"tolerance": 0}, {"tau0": "nan"}]
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(InputError, match=f"^{next(iter(arguments))}: found"):
        certify(FIVE, **arguments)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"s": "1e-80"}, "s is below"), ({"gains": GAINS | {"tau1": "0." + "9" * 100}}, "tau1 is")],
)
def test_values_beyond_the_working_precision_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        certify(FIVE.replace(**change), 1)


def test_the_least_s_is_enclosed_when_the_first_step_nearly_cancels():
    setting = {"s": "1e-30", "eta": 1, "gains": GAINS | {"a": 1}, "threshold": "sharp"}
    certificate = certify(FIVE.replace(network=nx.path_graph(2), **setting), 1)
    assert certificate.log10_gamma == pytest.approx([math.log10(2 * 2e-30**0.5)] * 2, abs=1e-9)
    assert check(certificate).valid


def test_an_undecided_tail_is_never_left_out_of_r(monkeypatch):
    monkeypatch.setattr(iterations, "MAX_ITERATIONS", 1024)
    monkeypatch.setattr(iterations.Decay, "weighted_peak", lambda *_: arb("nan"))
    with pytest.raises(InputError, match="not finite"):
        certify(FIVE, 10)


def test_a_path_is_not_a_scenario():
    with pytest.raises(InputError, match="expected a Scenario"):
        certify("scenario.yaml")


def test_past_the_limit_on_size_it_is_plainly_conditional(monkeypatch):
    monkeypatch.setattr(spectrum, "MAX_DENSE_AGENTS", 4)
    monkeypatch.setattr(spectrum, "MAX_BALL_WORK", 4)
    with pytest.raises(InputError, match="could not be proved"):
        certify(FIVE.replace(network=nx.complete_graph(5)), 10)
    monkeypatch.setattr(checker, "ALWAYS_PROVED_AGENTS", 4)
    certificate = certify(FIVE.replace(network=nx.complete_graph(5)), 10)
    result = check(certificate)
    assert certificate.conditional and certificate.summary()["conditional"]
    assert result.valid and result.conditional
    assert "CONDITIONAL" in repr(certificate) and "CONDITIONAL" in repr(result)
    assert not check(certificate.to_dict() | {"conditional": False}).valid


def test_saving_keeps_everything_and_spares_the_network_file(tmp_path):
    source = tmp_path / "network.csv"
    source.write_text("the network")
    network = dataclasses.replace(FIVE.network, origin={"file": str(source)})
    certificate = certify(FIVE.replace(network=network, s="1/3"), 10)
    certificate.save(tmp_path / "certificate.json")
    assert json.loads((tmp_path / "certificate.json").read_text()) == certificate.to_dict()
    assert check(tmp_path / "certificate.json").valid
    with pytest.raises(InputError, match="input file"):
        certificate.save(source)
    assert source.read_text() == "the network"
