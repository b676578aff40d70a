"""The compiled accelerated estimator against the plain one, eigenvectors and mpmath."""

import json
import math
from itertools import islice

import mpmath
import networkx as nx
import numpy as np
import pytest
from builders import connected_graphs, small
from comparing import assert_matches_reference, problems
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import iterate
from scipy.special import eval_chebyt

from siu_verify import InputError, Scenario, generate_network, simulate
from siu_verify.simulation import epochs
from siu_verify.simulation.adversary import Adversary


def fast(rounds=6, **changes):
    fields = {"network": nx.petersen_graph(), "estimator": "accelerated", "gains": None}
    return small(**fields | {"epoch": {"rounds": rounds}} | changes)


@settings(max_examples=120)
@given(problems())
def test_it_matches_the_plain_version(scenario):
    assert_matches_reference(scenario.replace(estimator="accelerated"))


def test_it_matches_the_plain_version_in_the_layout_of_large_networks():
    network = nx.connected_watts_strogatz_graph(2501, 6, 0.2, seed=1)
    assert_matches_reference(fast(3, network=network, iterations=7))


@given(connected_graphs(), st.integers(1, 30), st.sampled_from(["chebyshev", "plain"]))
def test_the_rounds_apply_their_polynomial(graph, rounds, consensus):
    """With a = 1 and a wide threshold, the saturated step leaves each agent at its measurement."""
    y = np.random.default_rng(rounds).normal(size=(len(graph), 2))
    epoch = {"rounds": rounds, "gain": 1, "consensus": consensus, "spectrum": [0.03, 15]}
    attack = {"count": len(graph), "value": lambda t, x, theta: y}
    scenario = fast(network=graph, eta=99, epoch=epoch, attack=attack, iterations=rounds)
    values, vectors = np.linalg.eigh(scenario.network.laplacian.toarray())
    w, c = 1 - 2 * values / 15.03, 15.03 / 14.97
    factors = (
        w**rounds if consensus == "plain" else eval_chebyt(rounds, c * w) / eval_chebyt(rounds, c)
    )
    expected = vectors * factors @ vectors.T @ y
    np.testing.assert_allclose(simulate(scenario).estimates, expected, atol=1e-11)
    np.testing.assert_allclose(
        next(islice(iterate(scenario), rounds, None))[0], expected, atol=1e-11
    )


def test_the_papers_network_takes_four_epochs():
    network = generate_network("geometric", 300, 0.13, 2)
    epoch = {"rounds": 34, "gain": 1.25, "spectrum": [0.2157, 24.64]}
    fields = {"theta": [48, -60, 64], "eta": 100, "s": 0.201, "epoch": epoch, "iterations": 140}
    attack = {"count": 60, "value": "worst"}
    scenario = Scenario(network, **fields, estimator="accelerated", attack=attack)
    assert_matches_reference(scenario)
    result = simulate(scenario)
    gammas = result.trajectory["gamma"][[33, 34, 68, 102, 136, 140]]
    expected = [100, 31.4763447912, 9.91800945278, 3.12483190747, 0.984536864962, 0.984536864962]
    np.testing.assert_allclose(gammas, expected, rtol=1e-10)
    assert result.guaranteed and result.bound_held and result.max_error > 0.7 * result.gamma


@settings(max_examples=100)
@given(
    problems(admissible=True), st.sampled_from([1, 7, 90]), st.sampled_from([0, 1e300, math.nan])
)
def test_no_invariant_breaks_under_the_hypotheses(scenario, times, lie):
    epoch = scenario.epoch.to_dict() | {"rounds": scenario.epoch.rounds * times}
    scenario = scenario.replace(estimator="accelerated", epoch=epoch)
    if lie:
        value = {"constant": [lie] * len(scenario.theta)}
        scenario = scenario.replace(attack={"count": scenario.attack.size, "value": value})
    result = simulate(scenario)
    assert result.guaranteed
    assert False not in [seen.held for seen in result.invariants.values()]
    assert np.isfinite(result.log10["gamma"]).all() and not np.isnan(result.estimates).any()


@pytest.mark.parametrize("network", [nx.complete_graph(7), nx.cycle_graph(7)])
@pytest.mark.parametrize("rounds", [1, 40, 5000])
@pytest.mark.parametrize("s", ["1e-20", "1e-7", "0.15"])
def test_rounding_is_not_taken_for_a_violation(network, rounds, s):
    """γ₁ may be 0 or underflow, and one epoch may shrink γ₂ by more than a double resolves."""
    attack = {"count": math.ceil(7 * float(s)) - 1, "value": {"noise": 1}}
    fields = {"network": network, "s": s, "eta": 1.1, "attack": attack, "iterations": 9 * rounds}
    result = simulate(fast(rounds, **fields))
    assert result.guaranteed and not result.contradicts_theorem


def test_rounding_does_not_hide_a_violation():
    result = simulate(fast(attack={"count": 8, "value": {"offset": [1e-30, 0]}}, iterations=900))
    first = result.invariants["error <= gamma"].first_break
    assert -31 < np.interp(first, result.times, result.log10["gamma"]) < -29


def test_a_wrong_spectrum_is_named_and_its_break_is_seen():
    epoch = {"rounds": 9, "spectrum": [1, 4]}
    result = simulate(fast(network=nx.path_graph(12), epoch=epoch, attack={"agents": [0, 1]}))
    assert "ℓ <= λ2" in result.failed_hypotheses[0]
    assert result.invariants["V <= gamma1"].first_break == 9


def test_errors_far_below_a_double_match_mpmath():
    """The estimator from its definition, on the errors, with agent 0 reporting θ + (3, −1)."""
    graph, rounds, count = nx.cycle_graph(5), 9, 700
    epoch = {"rounds": rounds, "gain": 1.25, "spectrum": [1.25, 3.75]}
    attack = {"agents": [0], "value": {"offset": [3, -1]}}
    fields = {"network": graph, "s": "0.21", "epoch": epoch, "attack": attack}
    result = simulate(fast(**fields, iterations=rounds * count))
    with mpmath.workdps(40):
        s, a, root, sqrt = mpmath.mpf("0.21"), 1.25, mpmath.sqrt(5), mpmath.sqrt
        sigma, shrink = sqrt(s * (1 - s)), 1 / mpmath.chebyt(rounds, 2)
        scaled = mpmath.matrix((2 * np.eye(5) - 0.8 * nx.laplacian_matrix(graph)).round(9).tolist())
        before, now = mpmath.eye(5), scaled
        for _ in range(rounds - 1):
            before, now = now, 2 * scaled * now - before
        polynomial = now * shrink
        x, gamma1, gamma2 = mpmath.matrix([[mpmath.mpc("-0.6", "-0.8")]] * 5), 0, 1
        for _ in range(count):
            gamma = gamma1 + gamma2
            pulls = [(3 - 1j if n == 0 else 0) - x[n] for n in range(5)]
            x = polynomial * (x + a * mpmath.matrix([p * min(1, gamma / abs(p)) for p in pulls]))
            gamma1, gamma2 = (
                shrink * ((1 + a * sqrt(5 * s)) * gamma1 + a * root * (sigma + sqrt(s)) * gamma2),
                a * (s + sigma / root) * gamma1 + (1 - (1 - 2 * s) * a) * gamma2,
            )
        expected = [float(mpmath.log10(v)) for v in (max(map(abs, x)), gamma1 + gamma2)]
    assert expected[1] < -380 and result.bound_held
    assert [result.log10[k][-1] for k in ("max_error", "gamma")] == pytest.approx(
        expected, abs=1e-8
    )


def test_a_varying_set_is_drawn_again_at_each_measurement():
    times, attack = [], {"count": 2, "set": "varying"}
    sets = Adversary(fast(attack=attack)).play(0, 8, None).sets

    def scripted(t, x, theta):
        times.append(t)
        return np.where(np.isin(np.arange(10), sets[t // 6])[:, None], -theta, theta)

    varying = simulate(fast(attack=attack, iterations=50))
    everyone = simulate(fast(attack={"count": 10, "value": scripted}, iterations=50))
    assert times == list(range(0, 48, 6)) and len({frozenset(row) for row in sets.tolist()}) > 4
    np.testing.assert_allclose(varying.estimates, everyone.estimates, atol=1e-13)


def lying(value):
    return simulate(fast(attack={"agents": [2, 5], "value": value}, iterations=24)).estimates


def test_lies_that_are_not_finite_mean_what_they_mean_to_siu():
    far, echo = lying({"constant": [-1e15, 0]}), lying(lambda t, estimates, theta: estimates)
    for value in ({"constant": [-math.inf, 7]}, lambda t, x, theta: [-1.7e308, 7]):
        np.testing.assert_allclose(lying(value), far, atol=1e-13)
    for value in ({"offset": [math.nan, 7]}, lambda t, x, theta: [math.inf, math.nan]):
        np.testing.assert_allclose(lying(value), echo, atol=1e-13)
    assert np.abs(far - echo).max() > 1e-3


@pytest.mark.parametrize("value", ["negate", "worst", {"noise": 1e300}])
@pytest.mark.parametrize(
    "epoch",
    [
        {"rounds": 1},
        {"rounds": 3, "gain": 1e30},
        {"rounds": 999, "spectrum": [1e-30, 1e-29]},
        {"rounds": 999, "spectrum": [1e-30, 1e30]},
    ],
)
@pytest.mark.parametrize(
    "world", [{}, {"noise": {"bound": 1}, "drift": {"step": 1}, "link_loss": 0.5}]
)
def test_diverging_runs_never_give_nan(value, epoch, world):
    attack = {"count": 1, "value": value}
    result = simulate(fast(epoch=epoch, attack=attack, iterations=3000, **world))
    assert not np.isnan(result.estimates).any()
    assert not any(np.isnan(values).any() for values in result.log10.values())
    assert json.loads(json.dumps(result.summary(), allow_nan=False)) == result.summary()
    assert not result.contradicts_theorem


@pytest.mark.parametrize("world", [{}, {"drift": {"step": 0.1}, "link_loss": 0.2}])
def test_an_epoch_may_be_cut_between_calls(monkeypatch, world):
    scenario = fast(attack={"count": 2, "set": "varying"}, iterations=9000, **world)
    whole = simulate(scenario)
    monkeypatch.setattr(epochs, "WORK", 1000)
    assert simulate(scenario).estimates.tobytes() == whole.estimates.tobytes()


def test_a_run_shorter_than_an_epoch_says_so():
    ticks = []
    result = simulate(fast(iterations=5), progress=ticks.append)
    assert (result.max_error, result.gamma, sum(ticks)) == (pytest.approx(1), 1, 5)
    assert "nothing has moved" in result.notes[-1]


@pytest.mark.parametrize("epoch", [None, {"gain": 1}])
def test_missing_rounds_point_to_design(epoch):
    with pytest.raises(InputError, match=r"epoch.*missing.*`design`"):
        simulate(fast(epoch=epoch))
