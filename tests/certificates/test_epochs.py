"""Certificates for the accelerated estimator, against its threshold in mpmath."""

import json
from fractions import Fraction
from functools import partial
from pathlib import Path

import networkx as nx
import pytest
from builders import connected_graphs
from certificates import direct_epochs, tampering
from certificates.direct_epochs import false_claims
from certificates.tampering import fields, leaves, plus
from hypothesis import given
from hypothesis import strategies as st

from siu_verify import InputError, Scenario, certify, check, generate_network
from siu_verify.certificates import checker, epochs, spectrum

STORED = Path(__file__).with_name("version2.json")
DOCUMENT = json.loads(STORED.read_text())
altered = partial(tampering.altered, DOCUMENT)
PATH = Scenario(nx.path_graph(5), eta=10, s=0.25, estimator="accelerated", epoch={"rounds": 9})


def on_the_papers_network(rounds, gain=None, **conditions):
    network = generate_network("geometric", 300, 0.13, 2)
    epoch = {"rounds": rounds, "gain": gain, "spectrum": [0.2157, 24.64]}
    return Scenario(network, eta=100, s=0.201, estimator="accelerated", epoch=epoch, **conditions)


def test_reference_values():
    scenario = on_the_papers_network(34, 1.25)
    for epoch, gamma in enumerate([31.4763447912, 9.91800945278, 3.12483190747, 0.984536864962], 1):
        for t in (34 * epoch, 34 * epoch + 33):
            low, high = certify(scenario, t).log10_gamma
            assert [10**low, 10**high] == pytest.approx([gamma, gamma], rel=1e-10)
    certificate = certify(scenario, tolerance=1)
    assert certificate.iterations == 136 and certificate.floor == 0
    assert certificate.to_dict()["shrink"] == pytest.approx(0.00338699684187, rel=1e-10)


@pytest.mark.parametrize(
    ("rounds", "nu", "delta", "floor"),
    [(34, 1, 0, 1.932), (34, 0, 0.01, 0.4957), (68, 1, 0, 1.673), (68, 1, 0.01, 2.581)],
)
def test_reference_floors(rounds, nu, delta, floor):
    scenario = on_the_papers_network(rounds, noise={"bound": nu}, drift={"step": delta})
    assert certify(scenario).floor - (rounds - 1) * delta == pytest.approx(floor, rel=4e-4)


@given(
    connected_graphs(8),
    st.sampled_from(["1e-9", "0.1", "1/3", "0.45"]),
    st.sampled_from([Fraction(1), Fraction(1, 3)]),
    st.sampled_from([("chebyshev", 0), ("plain", 0), ("plain", 0.4)]),
    st.tuples(*[st.sampled_from([0, "1e-9", 2])] * 2),
    st.sampled_from([0, 3, 50]),
)
def test_certificates_are_true_tight_and_checked(graph, s, share, rounds, sizes, extra):
    epoch = {"rounds": 1, "gain": share / (1 - Fraction(s)), "consensus": rounds[0]}
    conditions = {"noise": {"bound": sizes[0]}, "drift": {"step": sizes[1]}, "link_loss": rounds[1]}
    scenario = PATH.replace(network=graph, s=s, epoch=epoch, iterations=10**8, **conditions)
    length = 2 * epochs.least_rounds(scenario.algorithm.setup) + extra
    scenario = scenario.replace(epoch=epoch | {"rounds": length})
    tolerance = 1.5 * certify(scenario, 0).floor + 0.1
    document = certify(scenario, 3 * length + extra // 2, tolerance=tolerance).to_dict()
    settled = document["target"]["iterations"] // length
    assert false_claims(document, settled + 60) == set()
    assert check(document, strict=True)
    assert document["log10_gamma"][1] - document["log10_gamma"][0] < 1e-9
    if settled:
        document["target"]["iterations"] -= 1
        assert false_claims(document, settled + 60) == {"target"}
        assert not check(document)


@pytest.mark.parametrize(
    "changes",
    [
        {"epoch": {"rounds": 10**15}},
        {"epoch": {"rounds": 10**15}, "noise": {"bound": "1e-100"}, "eta": "1e300"},
        {"drift": {"step": "1e100"}, "eta": "1e-300"},
        {"network": nx.complete_graph(4), "epoch": {"rounds": 1}, "noise": {"bound": 1}},
        {"epoch": {"rounds": 40, "gain": "1e-9"}, "noise": {"bound": 1}},
        {"epoch": {"rounds": 10**4}, "link_loss": 0.5, "risk": "1e-100", "iterations": 10**60},
    ],
)
def test_extreme_settings_at_the_last_time(changes):
    certificate = certify(PATH.replace(**changes), 10**60)
    assert check(certificate, strict=True) and "nan" not in repr(certificate)
    assert false_claims(certify(PATH.replace(**changes), 5).to_dict(), 20) == set()


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"epoch": None}, {}, "epoch: missing"),
        ({"epoch": {"gain": 1}}, {}, "epoch.rounds: missing"),
        ({"epoch": {"rounds": 9, "gain": 1.34}}, {}, "lower it to at most 4/3"),
        ({"epoch": {"rounds": 9, "spectrum": [0.382, 4]}}, {}, "ℓ <= λ2 is false"),
        ({"epoch": {"rounds": 9, "spectrum": [0.3, 3.618]}}, {}, "λN <= u is false"),
        ({"noise": {"sigma": 1}}, {}, "Gaussian noise"),
        ({"noise": {"bound": 1}}, {"tolerance": 2}, r"at a floor of 2\.0"),
        ({"link_loss": 0.1}, {}, "needs a horizon"),
        ({"link_loss": 0.1, "epoch": {"rounds": 9, "consensus": "chebyshev"}}, {}, "to plain"),
        ({"link_loss": 0.1, "epoch": {"rounds": 200}, "iterations": 9}, {"at": 10}, "at is 10"),
        ({"link_loss": 0.1, "epoch": {"rounds": 200}, "iterations": 9}, {"tolerance": 1}, "later"),
    ],
)
def test_refusals_name_the_cause(changes, options, message):
    with pytest.raises(InputError, match=message):
        certify(PATH.replace(**changes), **options)


def test_too_few_rounds_are_refused_with_the_least_that_will_do():
    with pytest.raises(InputError, match=r"at least 4,"):
        certify(PATH.replace(epoch={"rounds": 3}))
    document = certify(PATH.replace(epoch={"rounds": 4})).to_dict()
    assert direct_epochs.gammas(document, 500)[-1] < 10
    document["epoch"]["rounds"] = 3
    assert direct_epochs.gammas(document, 500)[-1] > 10


def test_a_stored_certificate_of_version_2_stays_valid():
    assert false_claims(DOCUMENT) == set()
    assert check(STORED, strict=True)


def test_lost_links_are_called_probabilistic_everywhere(capsys):
    scenario = PATH.replace(link_loss=0.2, epoch={"rounds": 200}, iterations=900)
    certificate = certify(scenario, tolerance=1)
    words = "holds up to iteration 900, except with probability 1e-06"
    assert certificate.summary()["probabilistic"] == {"risk": 1e-6, "horizon": 900}
    assert repr(certificate).startswith("PROBABILISTIC") and words in repr(certificate)
    assert words in check(certificate).reason
    assert check(STORED).to_dict()["probabilistic"] == {"risk": 0.001, "horizon": 1500}
    assert certificate.probabilistic and not certify(PATH).probabilistic
    assert checker.main([str(STORED)]) == 0 and "PROBABILISTIC" in capsys.readouterr().out


FALSE = [
    ("s", plus(1e-5)),
    ("eta", plus(1e-5)),
    ("noise", plus(1e-6)),
    ("drift", plus(1e-8)),
    ("link_loss", plus(1e-4)),
    ("probabilistic.risk", 0.000999),
    ("probabilistic.horizon", 1560),
    ("epoch.rounds", plus(-1)),
    ("epoch.gain", 1.249),
    ("epoch.spectrum.0", plus(1e-3)),
    ("epoch.spectrum.1", plus(-1e-2)),
    ("max_attacked", 2),
    ("shrink", lambda value: value * 0.99999),
    ("floor", plus(-1e-9)),
    ("at", plus(1)),
    ("log10_gamma.0", plus(1e-9)),
    ("log10_gamma.1", plus(-1e-9)),
    ("peak.at", plus(-1)),
    ("peak.log10_gamma.0", plus(1e-9)),
    ("peak.log10_gamma.1", plus(-2e-6)),
    ("decay.0.log10_scale", plus(-0.1)),
    ("decay.0.rate", plus(0.01)),
    ("decay.1.from", plus(-120)),
    ("decay.1.log10_scale", plus(-0.01)),
    ("decay.1.rate", plus(0.01)),
    ("polynomial.tau0", plus(0.1)),
    ("polynomial.log10_R", plus(-0.3)),
    ("target.tolerance", 0.6),
    ("target.iterations", plus(-1)),
    ("network.links", lambda links: links[:-1]),
]
UNPROVED = [
    ("conditional", True),
    ("hypotheses", lambda names: names[:-1]),
    ("probabilistic", None),
    ("probabilistic.horizon", 300),
    ("probabilistic.risk", 1),
    ("link_loss", 0),
    ("link_loss", 1),
    ("noise", -0.1),
    ("epoch.consensus", "chebyshev"),
    ("decay.0.from", plus(1)),
    ("decay.0.rho", 10),
    ("decay.1.rho", 1e-9),
    ("hints.floor", [0, 0]),
    ("hints.floor.0", -1),
    ("lambda2.0", plus(1e-6)),
    ("lambda2.1", plus(-1e-6)),
    ("lambda_max.0", plus(1e-6)),
    ("lambda_max.1", plus(-1e-6)),
]
MALFORMED = [
    ("format", "other"),
    ("version", 1),
    ("estimator", "siu"),
    ("estimator", ["accelerated"]),
    ("epoch.rounds", 0),
    ("epoch.consensus", "lossy"),
    ("network.agents", 4),
]


def test_every_field_is_altered():
    assert set(leaves(DOCUMENT)) <= {*fields(FALSE), *fields(UNPROVED), *fields(MALFORMED)}


@pytest.mark.parametrize(("field", "change"), FALSE, ids=fields(FALSE))
def test_a_false_claim_is_rejected(field, change):
    assert false_claims(altered(field, change))
    assert not check(altered(field, change))


@pytest.mark.parametrize(("field", "change"), UNPROVED, ids=fields(UNPROVED))
def test_an_unproved_claim_is_rejected(field, change):
    assert not check(altered(field, change))


@pytest.mark.parametrize(("field", "change"), MALFORMED, ids=fields(MALFORMED))
def test_a_malformed_certificate_is_refused(field, change):
    with pytest.raises(InputError):
        check(altered(field, change))


@pytest.fixture(params=["siu", "accelerated"])
def conditional(request, monkeypatch):
    """A ring of 12 agents, with the limits lowered until its spectrum is only assumed."""
    for module, name in ((spectrum, "MAX_DENSE_AGENTS"), (spectrum, "MAX_BALL_WORK")):
        monkeypatch.setattr(module, name, 4)
    monkeypatch.setattr(checker, "ALWAYS_PROVED_AGENTS", 4)
    gains = {"a": 0.005, "b": 0.2, "tau1": 0.15, "tau2": 0.001}
    changes = {"gains": gains, "epoch": {"rounds": 30}, "estimator": request.param}
    return certify(PATH.replace(network=nx.cycle_graph(12), **changes), 10).to_dict()


def test_a_conditional_certificate_keeps_its_links_and_fails_if_strict(conditional, tmp_path):
    assert len(conditional["network"]["links"]) == 12
    assert check(conditional).valid and not check(conditional, strict=True).valid
    assert repr(check(conditional)).startswith("CONDITIONAL: NOTHING WAS PROVED")
    (path := tmp_path / "c.json").write_text(json.dumps(conditional))
    assert [checker.main([*flag, str(path)]) for flag in ([], ["--strict"])] == [0, 1]


@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (nx.path_graph(12), "lambda2: the lower bound, which the links contradict"),
        (nx.wheel_graph(12), "lambda_max: the upper bound, which the links contradict"),
        (nx.disjoint_union(*[nx.cycle_graph(6)] * 2), "network: that its links connect it"),
        (nx.compose(nx.cycle_graph(12), nx.Graph([(0, 2)])), "since the links give"),
    ],
)
def test_links_that_contradict_an_assumed_spectrum(conditional, graph, reason):
    conditional["network"]["links"] = [list(link) for link in graph.edges]
    assert not check(conditional) and reason in check(conditional).reason


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({}, "null only for a network past the limits"),
        ({"lambda2": [13, 13], "lambda_max": [13, 13]}, "lambda2: the interval, which no network"),
        ({"lambda_max": [12.5, 13]}, "lambda_max: the interval, which no network"),
        ({"lambda_max": [2, 2.5]}, "lambda_max: the interval, which no network"),
        ({"lambda2": [0.02, 0.021]}, "lambda2: the interval, which no network"),
    ],
)
def test_leaving_the_links_out_hides_no_contradiction(conditional, monkeypatch, changes, reason):
    conditional["network"]["links"] = None
    if changes:
        monkeypatch.setattr(checker, "MAX_AGENTS", 4)
        assert check(conditional)
    if "epoch" in conditional:
        conditional["epoch"]["spectrum"] = (
            [0.01, 99] if changes else conditional["epoch"]["spectrum"]
        )
    elif changes:
        conditional["gains"]["b"] = 0.01
    assert reason in check(conditional | changes).reason
