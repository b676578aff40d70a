"""Rounding, underflow, overflow and measurements that are not numbers."""

import json
import math
import tracemalloc
from itertools import islice

import numpy as np
import pytest
from builders import small
from reference import iterate

from siu_verify import InputError, generate_network, simulate
from siu_verify.model.threshold import Threshold


def gains(**changes):
    return small().gains.to_dict() | changes


def test_rounding_is_not_taken_for_a_counterexample():
    scenario = small(iterations=6000)
    x, gamma1, gamma2 = next(islice(iterate(scenario), 6000, None))
    assert np.linalg.norm(x - [0.6, 0.8], axis=1).max() > gamma1 + gamma2
    assert simulate(scenario).bound_held is True


def test_rounding_does_not_hide_a_counterexample():
    """Four of five lie, by 1e-30: the bound holds until γ is that small, and then it breaks."""
    attack = {"count": 4, "value": {"offset": [1e-30, 0]}}
    result = simulate(small(attack=attack, iterations=20_000))
    first = result.invariants["error <= gamma"].first_break
    assert -31 < np.interp(first, result.times, result.log10["gamma"]) < -29


def test_the_invariant_breaks_at_once_for_a_gain_that_the_paper_allows():
    result = simulate(small(attack=None, gains=gains(a=2)))
    assert result.invariants["W <= gamma2"].first_break == 1
    assert result.guaranteed and result.bound_held and not result.contradicts_theorem
    assert "lets W pass gamma2 at t = 1" in result.notes[-1]
    sharp = simulate(small(attack=None, gains=gains(a=2), threshold="sharp"))
    assert "a <= 1/(1−s)" in sharp.failed_hypotheses[0]


def test_the_break_that_a_large_gain_allows_does_not_hide_a_later_one(monkeypatch):
    matrix = Threshold.matrix

    def forgetful(threshold, alpha, beta):
        """γ₁ is right, and keeps γ far above every error, but γ₂ stays at 0."""
        m11, m12, _, _ = matrix(threshold, alpha, beta)
        return m11, m12, 0 * alpha, 0 * alpha

    monkeypatch.setattr(Threshold, "matrix", forgetful)
    result = simulate(small(attack=None, gains=gains(a=2), iterations=5))
    assert [seen.first_break for seen in result.invariants.values()] == [None, 2, None]
    assert result.contradicts_theorem


def test_a_break_between_two_records_is_seen():
    def attacker(t, estimates, theta):
        return theta + 1e6 * (t == 1234)

    scenario = small(estimator="median", attack={"count": 3, "value": attacker}, iterations=2000)
    result = simulate(scenario)
    assert 1235 not in result.times
    assert (result.log10["max_error"] <= result.log10["gamma"] + 1e-12).all()
    assert result.invariants["error <= gamma"].first_break == 1235


def test_a_tie_is_not_called():
    result = simulate(small(gains=gains(a="1e-30"), iterations=3))
    assert result.bound_held is None
    assert "within rounding" in result.notes[-1]


@pytest.mark.parametrize(("eta", "held"), [(1, True), ("0.99999999999999999999", False)])
def test_the_start_is_decided_exactly(eta, held):
    assert simulate(small(eta=eta, iterations=0)).bound_held is held


@pytest.mark.parametrize("estimator", ["siu", "unsaturated", "wmsr", "median"])
@pytest.mark.parametrize("lie", [1e300, -1.7e308, math.inf, -math.inf, math.nan, 5e-324])
def test_no_lie_poisons_an_estimate(estimator, lie):
    attack = {"count": 1, "set": "varying", "value": {"constant": [lie, lie]}}
    result = simulate(small(estimator=estimator, attack=attack, iterations=3000))
    assert np.isfinite(result.estimates).all()
    assert not any(np.isnan(values).any() for values in result.log10.values())
    assert estimator != "siu" or (result.bound_held and result.max_error < 1e-9)


def lying(value):
    return simulate(small(attack={"agents": [2], "value": value})).estimates


def test_an_infinite_lie_points_along_its_signs():
    far = lying({"constant": [-1e15, 0]})
    np.testing.assert_allclose(lying({"constant": [-math.inf, 7]}), far, atol=1e-13)
    np.testing.assert_allclose(lying({"constant": [-1e300, 7]}), far, atol=1e-13)


def test_a_lie_with_nan_is_discarded():
    echo = lying(lambda t, estimates, theta: estimates)
    np.testing.assert_allclose(lying({"constant": [math.nan, 7]}), echo, atol=1e-13)


@pytest.mark.parametrize("power", [-290, 290])
def test_the_run_scales_with_its_units(power):
    plain = simulate(small(iterations=20_000))
    theta = [f"6e{power - 1}", f"8e{power - 1}"]
    scaled = simulate(small(theta=theta, eta=f"1e{power}", iterations=20_000))
    for name in ("max_error", "gamma"):
        np.testing.assert_allclose(scaled.log10[name] - power, plain.log10[name], atol=1e-9)


@pytest.mark.parametrize("value", ["negate", "worst", {"noise": 1e300}])
@pytest.mark.parametrize("changes", [{"a": 1}, {"b": 5}, {"a": 1e30, "b": 1e30}, {"a": 9}])
@pytest.mark.parametrize("estimator", ["siu", "unsaturated", "wmsr", "median"])
def test_diverging_runs_never_give_nan(value, changes, estimator):
    fields = {"network": generate_network("path", 5), "gains": gains(**changes)}
    attack = {"count": 1, "value": value}
    result = simulate(small(**fields, estimator=estimator, attack=attack, iterations=2000))
    assert not np.isnan(result.estimates).any()
    assert not any(np.isnan(values).any() for values in result.log10.values())
    assert json.loads(json.dumps(result.summary(), allow_nan=False)) == result.summary()


def test_an_overflowing_bound_is_reported_by_its_logarithm():
    scenario = small(network=generate_network("path", 5), gains=gains(a=1), iterations=2000)
    summary = simulate(scenario).summary()
    assert summary["gamma"] is None
    assert summary["log10_gamma"] > 308
    assert summary["guaranteed"] and summary["bound_held"]


def test_memory_does_not_grow_with_the_iterations():
    def peak(iterations):
        tracemalloc.start()
        simulate(small(attack={"count": 1, "set": "varying"}, iterations=iterations))
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(10)
    assert peak(6_000_000) < 1.2 * peak(2_000_000)


@pytest.mark.parametrize("field", ["theta", "gains", "iterations"])
def test_a_missing_field_is_named(field):
    with pytest.raises(InputError, match=f"{field}: missing"):
        simulate(small(**{field: None}))
