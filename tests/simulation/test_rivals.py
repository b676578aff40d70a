"""W-MSR and the median against plain Python."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from builders import connected_graphs, small
from hypothesis import given
from hypothesis import strategies as st

from siu_verify import simulate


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
