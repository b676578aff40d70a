"""Designs and certificates for the tree estimator, against simulation and closed forms."""

import json
import math
from fractions import Fraction
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from builders import connected_graphs
from certificates import tampering
from certificates.tampering import plus
from comparing import link_losses
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from siu_verify import (
    InputError,
    Scenario,
    as_network,
    certify,
    check,
    design,
    generate_network,
    simulate,
)
from siu_verify.certificates import checker
from siu_verify.cli import main
from siu_verify.graphs import spanning

STORED = Path(__file__).with_name("version3-tree.json")
altered = partial(tampering.altered, json.loads(STORED.read_text()))
PAPER = Scenario(
    generate_network("geometric", 300, 0.13, 2),
    theta=[48, -60, 64],
    eta=100,
    s=0.201,
    estimator="tree",
)
RING = PAPER.replace(network=nx.cycle_graph(11))


def without_result(scenario, **changes):
    return int(np.isinf(simulate(scenario.replace(**changes)).extras["age"]).sum())


@pytest.mark.parametrize(
    ("changes", "most", "summary"),
    [
        ({}, 13, 10),
        ({"s": 0.401}, 14, 12),
        ({"s": 0.49}, 14, 40),
        ({"link_loss": 0.1}, 36, 300),
        ({"link_loss": 0.3}, 60, 300),
        ({"link_loss": 0.5}, 98, 300),
        ({"network": nx.cycle_graph(200)}, 140, 40),
    ],
)
def test_counts_on_the_papers_network(changes, most, summary):
    found = design(PAPER.replace(**changes), 1)
    assert found.iterations <= most and found.tree.summary <= summary
    assert check(found.certificate, strict=True)
    attack = {"count": found.to_dict()["max_attacked"], "value": "worst"}
    assert simulate(found.scenario.replace(attack=attack)).max_error == 0


@given(connected_graphs(25), st.sampled_from([0.01, 0.2, 0.49]), st.sampled_from([None, 12, 24]))
def test_on_sure_links_the_count_is_exact_and_no_smaller_summary_would_do(graph, s, scalars):
    try:
        found = design(PAPER.replace(network=graph, s=s), 1, max_scalars=scalars)
    except InputError as error:
        assert scalars and "within max_scalars" in str(error)
        return
    scenario, k = found.scenario, found.tree.summary
    assert not without_result(scenario) and without_result(
        scenario, iterations=found.iterations - 1
    )
    assert k == 1 or without_result(scenario, tree=vars(found.tree) | {"summary": k - 1})
    longer, shorter = (simulate(scenario.replace(iterations=t)).busiest for t in (40, 39))
    assert longer[-1] - shorter[-1] <= (scalars or math.inf)
    assert check(found.certificate, strict=True)


@settings(max_examples=60)
@given(connected_graphs(), st.sampled_from([0, 0.5]), st.sampled_from([0, 0.01]), st.data())
def test_a_run_keeps_to_its_certificate_under_every_mix_of_conditions(graph, nu, delta, data):
    loss = data.draw(link_losses(as_network(graph)).filter(lambda loss: "burst" not in str(loss)))
    conditions = {"noise": {"bound": nu}, "drift": {"step": delta}, "link_loss": loss}
    found = design(PAPER.replace(network=graph, s=0.3, horizon=200, **conditions), 9)
    assert check(found.certificate, strict=True) and not found.certificate.conditional
    attack = {"count": found.to_dict()["max_attacked"], "set": "varying", "value": "worst"}
    result = simulate(found.scenario.replace(attack=attack, iterations=200))
    late = result.trajectory["gamma"][result.times >= found.iterations]
    assert result.bound_held and (late <= found.certificate.floor * (1 + 1e-9)).all()
    if not loss and len(late):  # The oldest result is then just as old as certified.
        assert late.max() == pytest.approx(found.certificate.floor)


@pytest.mark.parametrize(("loss", "keeps"), [(0.2, True), (0.5, True), (0.75, False)])
def test_late_waves_are_within_the_risk_on_links_as_stated_or_better(loss, keeps):
    scenario = design(RING.replace(link_loss=0.5, risk=0.2), 1).scenario
    late = sum(bool(without_result(scenario, link_loss=loss, seed=seed)) for seed in range(120))
    assert (late <= 0.2 * 120) == keeps


@given(st.integers(1, 9), st.integers(0, 40), st.sampled_from([0.1, 0.5, 0.99]))
def test_the_checkers_lateness_is_the_negative_binomial_tail(hops, time, share):
    levels, parents = [[n] for n in range(hops + 1)], [0, *range(hops)]
    late = checker.lateness(levels, parents, [Fraction(str(share))] * (hops + 1), time, 2**400)
    assert late[-1] / 2**400 == pytest.approx(stats.nbinom.sf(time - hops, hops, share), rel=1e-9)


@given(connected_graphs(30))
def test_the_centres_and_the_depths_are_networkxs(graph):
    network = as_network(graph)
    roots = spanning.centres(network.adjacency, 99)
    assert {network.names[n] for n in roots} == set(map(str, nx.center(graph)))
    hops = nx.single_source_shortest_path_length(graph, list(graph)[roots[0]])
    assert spanning.shortest_paths(network.adjacency, roots[0]).depths.tolist() == [
        hops[n] for n in graph
    ]


def test_the_tree_goes_round_a_link_that_is_poor_one_way():
    rows = [[u, v, 0.05 if (u, v) == ("b", "a") else 0.9] for u in "abc" for v in "abc" if u != v]
    scenario = RING.replace(
        network=nx.complete_graph("abc"), link_loss={"links": rows}, tree={"root": "a"}
    )
    assert design(scenario, 1).tree.parents == {"b": "c", "c": "a"}


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"noise": {"bound": 1}}, {"tolerance": 1.73}, "floor is √d·ν = 1.73206"),
        ({"noise": {"bound": 1}, "theta": None}, {}, "depends on the dimension"),
        ({"noise": {"sigma": 1}}, {}, "does not cover Gaussian noise"),
        ({"drift": {"step": 1}}, {}, "drift keeps the bound at a floor of"),
        ({"s": 0.49, "tree": {"summary": 1}}, {}, "within tree.summary, the root is not sure"),
        ({"tree": {"period": 1}}, {}, "within tree.period"),
        ({}, {"max_scalars": 8}, "max_scalars: found 8; expected at least 9"),
        ({"link_loss": 0.1}, {"horizon": 99}, "the bound never ends"),
        ({"link_loss": 0.1, "drift": {"step": 1e-3}}, {"horizon": 9}, "raise the horizon"),
    ],
)
def test_refusals_name_the_cause(changes, options, message):
    with pytest.raises(InputError, match=message):
        design(RING.replace(**changes), **{"tolerance": 2} | options)


def test_the_floor_itself_can_be_asked_for():
    assert design(RING.replace(theta=[1] * 4, noise={"bound": 0.5}), 1).certificate.floor == 1
    assert design(RING, 100).iterations == 0


def test_a_design_is_made_anew_when_the_links_get_worse_and_certifies_on_better_ones():
    sure, lossy = design(RING, 1), design(RING.replace(link_loss=0.4), 1)
    assert design(sure.scenario.replace(link_loss=0.4), 1).scenario == lossy.scenario
    assert certify(lossy.scenario.replace(link_loss=0.1), tolerance=1).iterations < lossy.iterations
    assert "for all time, except with probability 1e-06" in repr(check(lossy.certificate))


def test_past_its_horizon_a_certificate_states_the_larger_risk():
    found = design(RING.replace(link_loss=0.3, drift={"step": 0.001}), 1, horizon=500)
    later, period = certify(found.scenario.replace(iterations=5000)), found.tree.period
    chance = later.summary()["probabilistic"]
    assert Fraction(chance["risk"]) * 10**6 == pytest.approx(
        (5000 // period + 1) / (500 // period + 1), rel=1e-5
    )
    assert chance["horizon"] == 5000 and check(later)
    with pytest.raises(InputError, match="at most the horizon, 500"):
        certify(found.scenario, 501)


def test_a_network_past_the_checkers_links_is_certified_by_its_tree(monkeypatch):
    monkeypatch.setattr(checker, "MAX_LINKS", 5)
    certificate = certify(RING)
    assert len(certificate.to_dict()["network"]["links"]) == 10 and check(certificate, strict=True)


def test_the_commands(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("a.yaml").write_text(
        "{network: {generator: grid, agents: 25}, theta: [3], eta: 5, s: 0.2}"
    )
    assert main(["design", "a.yaml", "--tolerance", "1"]) == 0
    assert "--estimator tree" in capsys.readouterr().out.splitlines()[-1]
    for line in (
        "design a.yaml --tolerance 1 --estimator tree --max-scalars 9 --out b.yaml",
        "certify b.yaml --tolerance 1 --out c.json",
        "check --strict c.json",
        "simulate b.yaml --out run",
    ):
        assert main([*line.split(), "--json"]) == 0
    assert json.loads(capsys.readouterr().out.splitlines()[-1])["max_error"] == 0
    assert Path("run/estimates.csv").read_text().splitlines()[0] == "agent,x1,age,bound"
    assert checker.main(["--strict", "c.json"]) == 0


def test_a_stored_certificate_stays_valid():
    assert check(STORED, strict=True)


STRONGER = [
    ("s", 0.1),
    ("s", 0.499),
    ("max_attacked", plus(1)),
    ("eta", plus(1)),
    ("noise", plus(1e-6)),
    ("noise", -1),
    ("dimension", plus(1)),
    ("dimension", None),
    ("drift", plus(1e-9)),
    ("link_loss", 0.5),
    ("delivery", lambda pairs: [[up - 0.1, down] for up, down in pairs]),
    ("delivery", lambda pairs: [[up, down - 0.1] for up, down in pairs]),
    ("probabilistic", None),
    ("probabilistic.risk", lambda risk: risk / 10),
    ("probabilistic.horizon", lambda horizon: 10 * horizon),
    ("probabilistic.horizon", None),
    ("tree.summary", 1),
    ("tree.period", plus(-1)),
    ("tree.period", plus(1)),
    ("tree.root", plus(1)),
    ("up", plus(-2)),
    ("down", plus(-2)),
    ("floor", plus(-1e-9)),
    ("at", plus(1)),
    ("gamma", plus(-1e-9)),
    ("target.tolerance", 0.1),
    ("target.iterations", plus(-1)),
    ("conditional", True),
    ("parents.0", 11),
    ("parents.0", 0),
    ("parents", lambda parents: [1, 0, *parents[2:]]),
    ("network.links", lambda links: [link for link in links if 0 not in link]),
]


@pytest.mark.parametrize(("field", "change"), STRONGER, ids=tampering.fields(STRONGER))
def test_a_stronger_claim_or_another_tree_is_rejected(field, change):
    assert not check(altered(field, change))


@pytest.mark.parametrize(
    ("field", "change"),
    [
        ("version", 2),
        ("network.agents", plus(1)),
        ("network.links.0", [0, "1"]),
        ("parents.0", -1),
        ("delivery.0", [2, 1]),
        ("delivery", []),
        ("down", 10**30),
    ],
)
def test_a_malformed_certificate_is_refused(field, change):
    with pytest.raises(InputError):
        check(altered(field, change))
