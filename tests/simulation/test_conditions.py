"""Noise, drift and lost links: the world itself, and SIU and the accelerated estimator in it."""

import math

import networkx as nx
import numpy as np
import pytest
from builders import small
from comparing import WORLDS, assert_matches_reference, problems
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import Surroundings
from scipy import stats

from siu_verify import generate_network, simulate
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.model.arithmetic import FLOAT
from siu_verify.simulation.world import World, working_links

ALL = {"noise": {"bound": 0.1}, "drift": {"step": 0.01, "path": "walk"}, "link_loss": 0.3}


def fast(rounds=3, **changes):
    return small(**{"estimator": "accelerated", "epoch": {"rounds": rounds}} | changes)


def splitmix(state, count):
    """Output `count` of the published generator, in Python's integers."""
    z = (state + (count + 1) * 0x9E3779B97F4A7C15) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


def test_a_link_fails_when_its_word_is_low():
    assert splitmix(1234567, 0) == 6457827717110365317
    conditions = World(small(link_loss=0.3)).conditions(0, 0)
    for t in (0, 1, 10**12):
        words = [splitmix(splitmix(int(conditions.key), t), link) for link in range(10)]
        assert working_links(conditions, t).tolist() == [w >= 0.3 * 2**64 for w in words]


def test_links_fail_independently_of_each_other_and_of_the_past():
    conditions = World(small(network=nx.cycle_graph(3), link_loss=0.3)).conditions(0, 0)
    up = np.array([working_links(conditions, t) for t in range(40_000)]).reshape(-1, 6)
    seen = np.bincount(up @ 2 ** np.arange(6), minlength=64)
    working = np.bitwise_count(np.arange(64))
    assert stats.chisquare(seen, len(up) * 0.7**working * 0.3 ** (6 - working)).pvalue > 1e-3


@pytest.mark.parametrize("dimension", [1, 2, 5])
def test_bounded_noise_is_uniform_in_the_ball(dimension):
    noise = World(small(theta=[0] * dimension, noise={"bound": 3})).conditions(0, 4000).noise
    noise = noise.reshape(-1, dimension) / 3
    radii = np.linalg.norm(noise, axis=1)
    assert radii.max() <= 1
    assert stats.kstest(radii**dimension, "uniform").pvalue > 1e-3
    marginal = stats.beta((dimension + 1) / 2, (dimension + 1) / 2, -1, 2)
    assert stats.kstest(noise[:, -1], marginal.cdf).pvalue > 1e-3


def test_gaussian_noise_is_independent_across_coordinates_agents_and_time():
    noise = World(small(theta=[0] * 3, noise={"sigma": 2})).conditions(0, 20_000).noise
    assert stats.kstest(noise.ravel() / 2, "norm").pvalue > 1e-3
    np.testing.assert_allclose(np.cov(noise.reshape(-1, 30).T), 4 * np.eye(30), atol=0.25)


def test_theta_moves_by_its_step_on_a_line_or_a_walk():
    line, walk = (
        np.diff(World(small(drift={"step": 0.5, "path": path})).travel(9000), axis=0)
        for path in ("line", "walk")
    )
    np.testing.assert_allclose(np.linalg.norm([line, walk], axis=2), 0.5)
    np.testing.assert_allclose(line - line[0], 0, atol=1e-11)
    angles = np.arctan2(*walk.T) / (2 * np.pi)
    assert stats.kstest(angles % 1, "uniform").pvalue > 1e-3
    assert stats.kstest(np.diff(angles) % 1, "uniform").pvalue > 1e-3


def test_the_world_depends_on_the_seed_and_not_on_the_estimator_or_the_stretches():
    whole, parts = World(small(**ALL)), World(fast(**ALL), period=3)
    other = World(small(**ALL, seed=1))
    path, noise = whole.travel(30), whole.conditions(0, 30).noise
    np.testing.assert_array_equal(np.vstack([parts.travel(7), parts.travel(30)[1:]]), path)
    np.testing.assert_array_equal(parts.conditions(6, 8).noise, noise[6::3])
    assert not np.isin(other.travel(30)[1:], path).any()
    assert not np.isin(other.conditions(0, 30).noise, noise).any()
    for estimator in ESTIMATORS:
        result = simulate(fast(4, **ALL, estimator=estimator, iterations=30))
        np.testing.assert_array_equal(result.final_theta, path[-1] + [0.6, 0.8])


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_conditions_of_size_zero_change_nothing(estimator):
    plain = fast(estimator=estimator, attack={"count": 1, "set": "varying", "value": {"noise": 1}})
    zero = plain.replace(noise={"sigma": 0}, drift={"step": 0}, link_loss=0)
    plain, zero = simulate(plain), simulate(zero)
    assert (zero.estimates.tobytes(), zero.summary()) == (
        plain.estimates.tobytes(),
        plain.summary(),
    )


@settings(max_examples=150)
@given(problems(), WORLDS, st.sampled_from(["siu", "unsaturated", "accelerated", "accelerated"]))
def test_the_kernels_match_the_plain_version(scenario, world, estimator):
    assert_matches_reference(scenario.replace(estimator=estimator, **world))


@pytest.mark.parametrize("kind", ["negate", "constant", "offset", "worst"])
@pytest.mark.parametrize("estimator", ["siu", "accelerated"])
def test_named_attacks_follow_the_present_theta(kind, estimator):
    value, function = {
        "negate": ("negate", lambda t, x, theta: -theta),
        "constant": ({"constant": [0.5, 1]}, lambda t, x, theta: [0.5, 1]),
        "offset": ({"offset": [0.1, 0.1]}, lambda t, x, theta: theta + 0.1),
        "worst": ("worst", lambda t, x, theta: x + 1e40 * (x.mean(axis=0) - theta)),
    }[kind]
    fields = ALL | {"estimator": estimator, "iterations": 41, "risk": 0.9}
    named, written = (
        simulate(fast(**fields, attack={"count": 1, "set": "varying", "value": v})).estimates
        for v in (value, function)
    )
    np.testing.assert_allclose(named, written, rtol=1e-9)


def test_worst_pushes_by_the_wider_threshold():
    """With every sensor lying, one step moves every agent by a·(η + ν), away from θ."""
    attack = {"count": 5, "value": "worst"}
    result = simulate(fast(1, noise={"bound": 2}, attack=attack, iterations=1))
    assert result.max_error == pytest.approx(1 + 4 / 3 * (1 + 2))


@settings(max_examples=80)
@given(problems(admissible=True), WORLDS)
def test_the_accelerated_bound_holds_under_every_condition(scenario, world):
    world["noise"] = world["noise"] and {"bound": max(world["noise"].values())}
    epoch = {"rounds": scenario.epoch.rounds * 9, "gain": scenario.epoch.gain}
    result = simulate(scenario.replace(estimator="accelerated", epoch=epoch, **world))
    assert result.guaranteed
    assert False not in [seen.held for seen in result.invariants.values()]
    assert (result.log10["max_error"] <= result.log10["gamma"] + 1e-9).all()


def test_the_bound_is_watched_within_an_epoch():
    """Agents who start at θ fall behind by j·δ, under the bound η + j·δ. No epoch ends."""
    rounds = 200_000  # More than one stretch of the path.
    result = simulate(fast(rounds, theta=[0, 0], drift={"step": 1e-5}, iterations=150_000))
    assert (result.max_error, result.gamma) == pytest.approx((1.5, 2.5))
    assert result.invariants["error <= gamma"] == (True, None, pytest.approx(1.5 / 2.5))


def test_a_break_within_an_epoch_is_seen(monkeypatch):
    """θ moves twice as fast as the agents were told, so 2j·δ passes η + j·δ after j = 10."""
    travel = World.travel
    monkeypatch.setattr(World, "travel", lambda world, until: 2 * travel(world, until))
    result = simulate(fast(50, theta=[0, 0], drift={"step": 0.1}, iterations=40))
    assert result.invariants["error <= gamma"].first_break == 11
    assert result.contradicts_theorem


@pytest.mark.parametrize("seed", range(4))
def test_a_bound_that_drift_meets_exactly_is_not_broken(seed):
    result = simulate(fast(999, theta=[1], drift={"step": 0.1}, iterations=3000, seed=seed))
    assert result.bound_held is True


@pytest.mark.parametrize("size", ["1e-100", "1e100"])
@pytest.mark.parametrize("eta", ["1e-300", 1, "1e300"])
@pytest.mark.parametrize("condition", ["noise", "drift"])
def test_sizes_far_apart_neither_overflow_nor_break_the_bound(size, eta, condition):
    world = {condition: {"bound" if condition == "noise" else "step": size}}
    fields = {"theta": [eta], "eta": eta, "attack": {"count": 1, "value": "worst"}}
    result = simulate(fast(2, **fields, **world, iterations=2001))
    assert result.bound_held is not False and not result.contradicts_theorem
    assert abs(result.log10["max_error"][-20:].max() - math.log10(float(size))) < 1


def test_errors_far_below_a_double_are_followed_on_lossy_links():
    result = simulate(fast(60, eta=2, link_loss=0.3, attack=None, iterations=60_000))
    assert result.log10["max_error"][-1] == pytest.approx(1000 * math.log10(1 / 3))
    assert result.bound_held


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"estimator": "siu", "drift": {"step": 1}}, "not cover drift; set estimator to acceler"),
        ({"noise": {"sigma": 0.1}}, "does not cover Gaussian noise, only bounded noise"),
        ({"link_loss": 0.1, "epoch": {"rounds": 3, "consensus": "chebyshev"}}, "the same links"),
    ],
)
def test_a_run_outside_every_theorem_goes_ahead(changes, reason):
    result = simulate(fast(**changes))
    (failure,) = result.failed_hypotheses
    assert reason in failure and reason in str(result)
    assert (result.guaranteed, result.risk, result.times[-1]) == (False, None, 300)


def test_lost_links_break_the_bound_no_more_often_than_the_risk():
    """Two agents agree unless their link fails in all R rounds, which has the chance p^R.

    With ℓ = u = 2 the step is 1/(2 − p), so each round that works multiplies V by p/(2 − p).
    """
    fields = {"network": nx.path_graph(2), "theta": [0], "s": 0.01, "eta": "1e-6", "attack": None}
    scenario = fast(2, **fields, noise={"bound": 1}, link_loss=0.5, risk=0.9, iterations=2)
    shrink = math.sqrt((1 - 0.5 * 8 / 9) ** 2 / 0.9)
    assert scenario.algorithm.setup.model(FLOAT).consensus.shrink == pytest.approx(shrink)
    results = [simulate(scenario.replace(seed=seed)) for seed in range(600)]
    broken = [result for result in results if result.invariants["V <= gamma1"].held is False]
    # V = a·|n₁ − n₂|/√2 against ε·a·√2, for n uniform in [−1, 1]: only a dead link lets it pass.
    chance = 0.25 * (1 - shrink) ** 2
    assert stats.binomtest(len(broken), len(results), chance).pvalue > 1e-3
    assert broken and not any(result.contradicts_theorem for result in broken)
    assert any("the bound is probabilistic, and it broke" in note for note in broken[0].notes)
    assert "yes, except with probability 0.9" in str(broken[0])
    assert broken[0].summary()["risk"] == 0.9


@pytest.mark.parametrize("risk", [0.5, 0.1])
def test_lossy_rounds_miss_their_shrink_no_more_often_than_the_risk(risk):
    """The event that the proof rests on, from the slowest disagreement of a path of three."""
    scenario = fast(20, network=nx.path_graph(3), link_loss=0.6, risk=risk, iterations=20)
    rule, around = scenario.algorithm.setup.model(FLOAT).consensus, Surroundings(scenario)
    conditions, trials = World(scenario).conditions(0, 0), 3000
    up = np.array([working_links(conditions, t) for t in range(20 * trials)]).reshape(trials, 20, 2)
    incidence, z = np.array([[1, -1, 0], [0, 1, -1]]), np.tile([1.0, 0, -1], (trials, 1)) / 2**0.5
    assert (around.laplacian(21).toarray() == incidence.T * up[1, 1] @ incidence).all()
    for j in range(20):
        z = z - rule.step * (z @ incidence.T * up[:, j]) @ incidence
    left = np.linalg.norm(z, axis=1)
    assert (left**2).mean() == pytest.approx(rule.mean_square**20, abs=3 * stats.sem(left**2))
    assert risk / 100 < (left > rule.shrink).mean() <= risk


def test_a_step_tuned_for_more_loss_than_there_is_can_diverge():
    """The docs quote this. Another u gives the same b at another loss."""
    network = generate_network("geometric", 300, 0.13, 2)
    problem = small(network=network, s=0.201, eta=100, theta=[100], attack={"count": 60})

    def error(loss):
        high = (0.7 * (0.2157 + 24.64) + 0.6 - 2 * loss) / (1 - loss) - 0.2157
        epoch = {"rounds": 812, "spectrum": [0.2157, high]}
        changes = {"estimator": "accelerated", "epoch": epoch, "link_loss": loss}
        return simulate(problem.replace(iterations=3248, **changes)).max_error

    assert error(0.3) < 1 and error(0.25) > 1e6
