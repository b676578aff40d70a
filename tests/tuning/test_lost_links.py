"""A design for lost links under ordinary use: on better links, and in a longer run."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from builders import connected_graphs
from certificates.direct_epochs import false_claims
from certificates.tampering import altered
from hypothesis import given
from hypothesis import strategies as st

from siu_verify import InputError, Scenario, certify, check, design, generate_network, simulate
from siu_verify.certificates import checker
from siu_verify.model.arithmetic import FLOAT

STAR = Scenario(
    generate_network("star", 6),
    theta=[3, 4],
    eta=5,
    s=0.21,
    attack={"count": 1, "value": "worst"},
    estimator="accelerated",
    link_loss=0.1,
)


@pytest.mark.parametrize("loss", [0.3, 0.25, 0.1, None])
def test_a_design_holds_on_better_links(loss):
    network = generate_network("geometric", 300, 0.13, 2)
    attack = {"count": 60, "value": "worst"}
    problem = STAR.replace(network=network, theta=[100], eta=100, s=0.201, attack=attack)
    found = design(problem.replace(link_loss=0.3), 1)
    assert (found.epoch.loss, found.scenario.horizon) == (Fraction("0.3"), 4544)
    result = simulate(found.scenario.replace(link_loss=loss))
    assert result.guaranteed and result.bound_held and result.max_error <= result.gamma <= 1
    assert result.risk == (loss and 1e-6) and not result.notes


def test_on_worse_links_it_is_neither_guaranteed_nor_certified():
    worse = design(STAR, 1).scenario.replace(link_loss=0.11)
    (reason,) = simulate(worse).failed_hypotheses
    assert "link_loss is 0.11, and the agents assume at most 0.1" in reason
    with pytest.raises(InputError, match=r"link_loss <= epoch\.loss"):
        certify(worse)


@given(connected_graphs(9), st.sampled_from([0.05, 0.3, 0.9]), st.integers(0, 99))
def test_a_round_contracts_in_mean_square_whatever_each_links_own_rate(graph, loss, seed):
    epoch = {"rounds": 1, "loss": loss}
    setup = STAR.replace(network=graph, attack=None, epoch=epoch).algorithm.setup
    rule, incidence = setup.model(FLOAT).consensus, nx.incidence_matrix(graph, oriented=True)
    rates = np.random.default_rng(seed).choice([0, loss / 3, loss], incidence.shape[1])
    mean, variance = (
        (incidence * w @ incidence.T).toarray() for w in (1 - rates, rates * (1 - rates))
    )
    kept = np.eye(len(graph)) - 1 / len(graph) - rule.step * mean
    largest = np.linalg.eigvalsh(kept @ kept + 2 * rule.step**2 * variance)[-1]
    assert largest <= rule.mean_square + 1e-12 and rule.mean_square < 1


def test_a_longer_run_has_the_same_estimator_and_states_its_larger_risk():
    found = design(STAR, 1)
    short, long = (
        simulate(found.scenario.replace(iterations=t)) for t in (found.iterations, 10_000)
    )
    assert long.guaranteed and long.bound_held and long.max_error <= long.gamma < 1e-9
    rounds = found.epoch.rounds
    assert long.risk == pytest.approx(1e-6 * (10_000 // rounds) / (found.iterations // rounds))
    assert short.risk == 1e-6 and f"the risk is {long.risk:g}" in long.notes[0]
    certificate = certify(long.scenario)
    claims = certificate.summary()
    assert claims["shrink"] == found.certificate.summary()["shrink"] and check(certificate)
    assert float(Fraction(claims["probabilistic"]["risk"])) == pytest.approx(long.risk)
    assert claims["probabilistic"]["horizon"] == 10_000


def test_a_risk_that_has_grown_to_one_is_no_guarantee():
    hopeless = design(STAR.replace(risk=0.5), 1).scenario.replace(iterations=1000)
    assert "risk < 1" in simulate(hopeless).failed_hypotheses[0]
    with pytest.raises(InputError, match="risk < 1"):
        certify(hopeless)


def test_without_epoch_loss_every_answer_says_that_the_rate_must_be_exact(capsys):
    bounded = design(STAR, 1).scenario
    exact = bounded.replace(epoch=replace(bounded.epoch, loss=None))
    for scenario, said in ((exact, True), (bounded, False)):
        certificate = certify(scenario)
        assert certificate.to_dict()["version"] == (2 if said else 3)
        for answer in (simulate(scenario), certificate, check(certificate)):
            assert ("exactly the rate 0.1" in repr(answer)) is said
    checker.main([str(Path(__file__).parents[1] / "certificates/version2.json")])
    assert "exactly the rate" in capsys.readouterr().out


def test_a_certificate_cannot_pass_for_the_other_kind_or_for_more_loss():
    document = design(STAR, 1).certificate.to_dict()
    assert false_claims(document) == set() and check(document, strict=True)
    assert not check(altered(document, "link_loss", 0.2))
    assert not check(altered(altered(document, "link_loss", 0.11), "epoch.loss", 0.11))
    with pytest.raises(InputError, match="loss"):
        check(altered(document, "version", 2))
    exact = certify(STAR.replace(epoch={"rounds": 40}, iterations=80)).to_dict()
    assert not check(exact | {"version": 3, "epoch": exact["epoch"] | {"loss": 0.1}})
