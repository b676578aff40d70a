"""Scenarios: what they refuse, and which hypotheses they meet."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from builders import small
from hypothesis import given
from hypothesis import strategies as st

from siu_verify import Attack, InputError, generate_network, read_network, read_scenario
from siu_verify.basics import validation
from siu_verify.scenarios.guarantee import failed_hypotheses

GAINS = small().gains.to_dict()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"s": 0.5}, "s: found 0.5; expected a number strictly between"),
        ({"s": "0,2"}, "decimal point"),
        ({"s": True}, "s: found True; expected a number"),
        ({"eta": math.nan}, "eta: found nan; expected a finite"),
        ({"eta": "1e999999999"}, "at most 400 digits"),
        ({"theta": {3, 4}}, "in order"),
        ({"network": [(0, 1), (1, 2)]}, "networkx.Graph takes links"),
        ({"network": nx.path_graph("ABC"), "attack": {"agents": ["b"]}}, "did you mean 'B'"),
        ({"theta": []}, "theta: found"),
        ({"iterations": 2.5}, "iterations: found 2.5; expected a whole number"),
        ({"gains": GAINS | {"tau_1": 1}}, "did you mean 'tau1'"),
        ({"gains": {"a": 1}}, "missing b, tau1, tau2"),
        ({"threshold": "shrap"}, "did you mean 'sharp'"),
        ({"attack": {"count": 6}}, "at most the 5 agents"),
        ({"attack": {"value": "worst"}}, "missing count or agents"),
        ({"attack": {"count": 1, "agents": [0]}}, "both count and agents"),
        ({"attack": {"agents": [7]}}, "the name of an agent"),
        ({"attack": {"agents": [1, 1]}}, "each name once"),
        ({"attack": {"agents": [1], "set": "varying"}}, "fixed when agents are named"),
        ({"attack": {"count": 1, "value": {"offset": [1]}}}, "2 numbers, as in theta"),
        ({"attack": {"count": 1, "value": {"noise": -1}}}, "attack.value.noise"),
        ({"network": nx.Graph([(0, 1), (1, 2), (3, 4)])}, "2 components, of sizes 3, 2"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    with pytest.raises(InputError, match=message):
        small(**changes)


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({}, []),
        ({"s": 0.2}, ["attacked fraction < s"]),
        ({"theta": [0.6, "0.80000000000000000001"]}, ["‖θ‖ <= η"]),
        ({"gains": GAINS | {"a": 2}}, []),
        ({"gains": GAINS | {"a": "2.00000000000000000001"}}, ["a <= 1/(1−2s)"]),
        ({"gains": GAINS | {"a": "4/3"}, "threshold": "sharp"}, []),
        ({"gains": GAINS | {"a": 1.33334}, "threshold": "sharp"}, ["a <= 1/(1−s)"]),
        ({"gains": GAINS | {"b": "0.20000000000000000001"}}, ["b <= 1/λN"]),
        ({"gains": GAINS | {"tau2": 0.15}}, ["0 < τ2 < τ1 < 1"]),
        ({"estimator": "median"}, ["no theorem covers median"]),
        # λN = 5 here, although N and the degree bound are larger.
        ({"network": nx.petersen_graph()}, []),
        ({"network": nx.petersen_graph(), "gains": GAINS | {"b": 0.2000000001}}, ["b <= 1/λN"]),
    ],
)
def test_hypotheses_are_decided_exactly_at_their_edges(changes, failed):
    found = failed_hypotheses(small(**changes))
    assert len(found) == len(failed) and all(map(str.__contains__, found, failed))


def test_an_attacker_without_sensors_is_refused():
    with pytest.raises(InputError, match="missing count or agents"):
        Attack(value="worst")


def test_numpy_numbers_are_numbers():
    scenario = small(theta=np.array(3.0), eta=np.array(5), s=np.float32(0.201))
    assert (scenario.theta, scenario.eta, scenario.s) == ((3,), 5, Fraction("0.201"))


@pytest.mark.parametrize("reader", [read_network, read_scenario])
def test_a_reader_wants_the_name_of_a_file(reader):
    with pytest.raises(InputError, match="the name of a file"):
        reader({"eta": 1})


@given(st.fractions(max_denominator=10**30) | st.decimals(-1000, 1000, places=20).map(Fraction))
def test_a_spelled_number_reads_back_exactly(number):
    assert validation.exact("x", validation.spell(number)) == number


@pytest.mark.parametrize(
    ("name", "agents", "graph"),
    [
        ("path", 7, nx.path_graph(7)),
        ("ring", 7, nx.cycle_graph(7)),
        ("ring", 2, nx.path_graph(2)),
        ("star", 7, nx.star_graph(6)),
        ("complete", 7, nx.complete_graph(7)),
        ("grid", 12, nx.grid_2d_graph(3, 4)),
        ("barbell", 8, nx.barbell_graph(4, 0)),
        ("barbell", 9, nx.barbell_graph(4, 1)),
    ],
)
def test_generators_give_the_graphs_of_networkx(name, agents, graph):
    assert nx.is_isomorphic(nx.Graph(generate_network(name, agents).links.tolist()), graph)


@given(st.integers(2, 80), st.integers(0, 99))
def test_the_geometric_generator_is_that_of_networkx(agents, seed):
    graph = nx.random_geometric_graph(agents, 0.3, seed=seed)
    links = generate_network("geometric", agents, 0.3, seed).links.tolist()
    assert links == sorted(map(sorted, graph.edges))


@given(st.lists(st.floats(0.001, 1000), min_size=1, max_size=5))
def test_the_eta_that_is_suggested_will_do(theta):
    def failures(eta):
        return failed_hypotheses(small(theta=theta, eta=eta))

    norm = np.linalg.norm(theta)
    (failure,) = failures(norm * (1 - 1e-15))
    suggested = float(failure.rpartition("raise eta to ")[2])
    assert not failures(suggested) and suggested == pytest.approx(norm, rel=1e-15)


@pytest.mark.parametrize(
    ("clip", "message"),
    [
        (3, "clip: found 3; expected a mapping"),
        ({"tau": 1}, "clip: missing start"),
        ({"start": 0}, "clip.start: found 0"),
        ({"start": 1, "decay": 1}, "clip.decay: found 1; expected a number from 0 to 0.999999"),
    ],
)
def test_a_bad_clip_is_refused(clip, message):
    with pytest.raises(InputError, match=message):
        small(clip=clip)
