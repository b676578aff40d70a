"""The rivals against plain Python and closed forms."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from builders import connected_graphs, small
from comparing import WORLDS, problems
from hypothesis import given
from hypothesis import strategies as st
from reference import Surroundings

from siu_verify import InputError, generate_network, simulate
from siu_verify.simulation.rivals import flooding


def wmsr(graph, values, trim, steps):
    for _ in range(steps):
        new = []
        for n, own in enumerate(values):
            heard = sorted(values[m] for m in graph[n])
            below, above = [v for v in heard if v < own], [v for v in heard if v > own]
            kept = [own, *below[trim:], *above[::-1][trim:], *(v for v in heard if v == own)]
            new.append(sum(kept) / len(kept))
        values = new
    return values


def reporting(y):
    return {"agents": range(len(y)), "value": lambda t, x, theta: y}


@given(connected_graphs(), st.integers(0, 3), st.integers(0, 999))
def test_wmsr_matches_exact_arithmetic(graph, trim, seed):
    rng = np.random.default_rng(seed)
    # Equal values test the ties; later steps use distinct ones, which rounding cannot reorder.
    for y, steps in ((rng.integers(0, 3, (len(graph), 2)), 1), (rng.random((len(graph), 2)), 2)):
        fields = {"network": graph, "theta": [0, 0], "trim": trim, "iterations": steps}
        result = simulate(small(**fields, estimator="wmsr", attack=reporting(y)))
        expected = [wmsr(graph, list(map(Fraction, v)), trim, steps) for v in y.T.tolist()]
        np.testing.assert_allclose(result.estimates.T, np.array(expected, float), atol=1e-14)


def test_wmsr_trims_by_default_as_many_as_any_agent_needs():
    fields = {"network": nx.complete_graph(7), "estimator": "wmsr", "attack": {"count": 3}}
    result = simulate(small(**fields))
    assert result.max_error < 1e-12
    assert result.scenario.trim == result.summary()["trim"] == 3
    assert simulate(small(**fields, trim=2)).max_error > 0.1


def test_wmsr_without_trimming_reaches_the_degree_weighted_mean():
    attack = {"agents": [0], "value": {"offset": [13, 0]}}
    result = simulate(small(network=nx.star_graph(4), estimator="wmsr", trim=0, attack=attack))
    np.testing.assert_allclose(result.estimates, [[5.6, 0.8]] * 5)


@given(st.integers(2, 300), st.integers(0, 999))
def test_the_median_is_numpys(agents, seed):
    y = np.random.default_rng(seed).normal(size=(agents, 2))
    fields = {"network": nx.path_graph(agents), "attack": reporting(y), "iterations": 2}
    result = simulate(small(**fields, estimator="median"))
    np.testing.assert_allclose(result.estimates, [np.median(y, axis=0)] * agents, atol=1e-14)


@pytest.mark.parametrize(("count", "error"), [(2, 0), (3, 1), (4, 2)])
def test_the_median_breaks_at_one_half(count, error):
    scenario = small(network=nx.path_graph(6), estimator="median", attack={"count": count})
    assert simulate(scenario).max_error == pytest.approx(error)


def test_wmsr_follows_errors_past_underflow():
    """Among three linked agents with F = 1, the liar halves its error at each iteration."""
    result = simulate(small(network=nx.complete_graph(3), estimator="wmsr", iterations=5000))
    assert result.log10["max_error"][-1] == pytest.approx(-4999 * np.log10(2))


@given(problems(), WORLDS, st.integers(0, 2))
def test_wmsr_and_the_median_live_in_the_same_world(scenario, world, trim):
    attack = {"count": scenario.attack.size, "value": {"noise": 2}}
    # Noise keeps the first values apart. Later ones may tie, and rounding decide which to drop.
    steps = 1 if trim else 2
    world |= {"noise": {"sigma": 1}, "attack": attack, "gains": None, "iterations": steps}
    scenario = scenario.replace(**world, estimator="wmsr", trim=trim)
    around, start = Surroundings(scenario), np.zeros((scenario.network.agents, len(scenario.theta)))
    first, second = (around.measure(t, start, 0) for t in range(2))
    columns = [list(map(Fraction, column)) for column in first.T.tolist()]
    for t in range(steps):
        working = around.laplacian(t).toarray()
        graph = [np.flatnonzero(row < 0) for row in working]
        columns = [wmsr(graph, column, trim, 1) for column in columns]
    np.testing.assert_allclose(simulate(scenario).estimates.T, np.array(columns, float), atol=1e-12)
    central = simulate(scenario.replace(estimator="median", iterations=2))
    np.testing.assert_allclose(central.estimates, start + np.median(second, axis=0), atol=1e-12)


def test_wmsr_sorts_a_large_neighbourhood_again_as_it_changes():
    graph, y = nx.gnp_random_graph(90, 0.6, seed=1), np.random.default_rng(1).random((90, 1))
    fields = {"network": graph, "theta": [0], "trim": 9, "iterations": 3, "attack": reporting(y)}
    result = simulate(small(**fields, estimator="wmsr"))
    np.testing.assert_allclose(result.estimates[:, 0], wmsr(graph, y[:, 0], 9, 3), atol=1e-14)


def flood(scenario):
    """Flooding with a queue for each link: the estimates, and the scalars on the mean link."""
    around, network = Surroundings(scenario), scenario.network
    drifts, dimension = "drift" in scenario.conditions, len(scenario.theta)
    known, x = [{} for _ in network.names], np.zeros((network.agents, dimension))
    queues = {(n, m): {} for pair in network.links.tolist() for n, m in (pair, pair[::-1])}
    records = 0

    def learn(n, origin, record, source):
        if origin not in known[n] or known[n][origin][0] < record[0]:
            known[n][origin] = record
            for (sender, receiver), queue in queues.items():
                if sender == n:
                    queue.pop(origin, None)
                    queue.update({origin: record} if receiver != source else {})

    for t in range(scenario.iterations):
        if drifts or not t:
            for n, y in enumerate(around.measure(t, x, 1000 * float(scenario.eta))):
                learn(n, n, (t, y), None)
        records += sum(map(len, queues.values()))
        working = around.laplacian(t).toarray()
        arrived = {link: queues[link] for link in queues if working[link]}
        queues.update({link: {} for link in arrived})
        for (sender, receiver), queue in arrived.items():
            for origin, record in queue.items():
                learn(receiver, origin, record, sender)
        x = np.array([np.median([y for _, y in own.values()], axis=0) for own in known])
    return x, records * (dimension + 1 + drifts) / len(queues)


@given(problems(), WORLDS)
def test_flooding_matches_a_version_with_queues(scenario, world):
    scenario = scenario.replace(estimator="flooding", gains=None, **world)
    result, (x, scalars) = simulate(scenario), flood(scenario)
    np.testing.assert_allclose(result.estimates, x, rtol=1e-9, atol=1e-9)
    assert result.scalars_per_link == pytest.approx(scalars)


@pytest.mark.parametrize("kind", ["fixed", "varying"])
def test_flooding_is_exact_within_the_diameter_and_each_record_crosses_a_tree_once(kind):
    attack = {"count": 4, "set": kind, "value": "worst"}
    result = simulate(small(network=nx.path_graph(9), estimator="flooding", attack=attack))
    assert (result.log10["max_error"][result.times >= 8] == -math.inf).all()
    assert result.scalars_per_link == 9 * (2 + 1) / 2


def test_flooding_follows_a_moving_theta_by_the_median_age():
    """At the end of a path of 9, the measurements are 1, 1, 2, ..., 8 iterations old."""
    fields = {"network": nx.path_graph(9), "drift": {"step": 0.1}, "attack": None}
    result = simulate(small(**fields, estimator="flooding", iterations=5000))
    assert result.max_error == pytest.approx(0.4)


def test_flooding_refuses_what_cannot_fit(monkeypatch):
    with pytest.raises(InputError, match=r"10,000 agents .* 2.00 GB; expected at most 1 GB"):
        simulate(small(network=generate_network("star", 10_000), estimator="flooding"))
    monkeypatch.setattr(flooding, "MAX_BYTES", 2000)
    with pytest.raises(InputError, match="flooding keeps"):  # Records grow old on dead links.
        simulate(small(estimator="flooding", drift={"step": 1}, link_loss=0.99))


NEW = ["flooding", "subgradient", "averaged"]


@pytest.mark.parametrize("estimator", [*NEW, "wmsr", "median"])
def test_a_rival_runs_on_its_defaults_and_claims_no_bound(estimator):
    result = simulate(small(estimator=estimator, gains=None, iterations=3000))
    assert result.max_error < 0.01
    assert (result.guaranteed, result.bound_held, result.invariants) == (False, None, {})
    assert result.summary()["gamma"] is None and "has no bound" in str(result)
    assert (simulate(result.scenario).estimates == result.estimates).all()


@pytest.mark.parametrize("estimator", NEW)
@pytest.mark.parametrize("lie", [1e300, -1.7e308, math.inf, math.nan, 5e-324])
def test_no_lie_poisons_a_new_rival(estimator, lie):
    attack = {"count": 1, "value": {"constant": [lie, lie]}}
    assert simulate(small(estimator=estimator, gains=None, attack=attack)).max_error < 0.05


def test_the_subgradient_method_finds_the_geometric_median():
    """Of the corners of a triangle, that is the point that sees each side at 120°."""
    y = np.array([[0.0, 0], [2, 0], [1, 5]])
    fields = {"network": nx.complete_graph(3), "eta": 9, "attack": reporting(y), "gains": None}
    result = simulate(small(**fields, estimator="subgradient", iterations=2000))
    np.testing.assert_allclose(result.estimates, [[1, 3**-0.5]] * 3, atol=0.02)


def test_averaging_beats_gaussian_noise_unless_the_attackers_move():
    scenario = small(estimator="averaged", gains=None, noise={"sigma": 1}, iterations=40_000)
    assert simulate(scenario).max_error < 0.03
    moving = simulate(scenario.replace(attack={"count": 1, "set": "varying"}))
    assert moving.max_error == pytest.approx(2 / 5, abs=0.03)


def test_steps_that_diverge_are_refused():
    gains = {"a": 1, "b": 9, "tau1": 1, "tau2": 0}
    with pytest.raises(InputError, match=r"gains: .* range of a double .* below 2/lambda_max"):
        simulate(small(estimator="subgradient", gains=gains))
