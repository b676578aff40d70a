"""Who lies, and what they report."""

from collections import Counter

import numpy as np
import pytest
from builders import small
from scipy.stats import chisquare

from siu_verify import InputError, generate_network, simulate
from siu_verify.simulation.adversary import Adversary


@pytest.mark.parametrize(("count", "subsets"), [(1, 5), (2, 10), (3, 10)])
def test_successive_sets_are_uniform_and_independent(count, subsets):
    adversary = Adversary(small(attack={"count": count, "set": "varying"}))
    sets = [frozenset(row) for row in adversary.play(0, 40_000, None).sets.tolist()]
    assert {len(chosen) for chosen in sets} == {count}
    pairs = Counter(zip(sets[::2], sets[1::2], strict=True))
    assert len(pairs) == subsets**2
    assert chisquare(list(pairs.values())).pvalue > 1e-3


def test_the_attack_does_not_depend_on_the_stretches():
    scenario = small(attack={"count": 3, "set": "varying", "value": {"noise": 2}})
    whole, adversary = Adversary(scenario).play(0, 9000, None), Adversary(scenario)
    parts = [adversary.play(0, 1, None), adversary.play(1, 8999, None)]
    np.testing.assert_array_equal(whole.sets, np.concatenate([part.sets for part in parts]))
    np.testing.assert_array_equal(whole.offsets, np.concatenate([part.offsets for part in parts]))
    assert whole.offsets.std() == pytest.approx(2, rel=0.02)


def test_the_seed_fixes_the_run():
    scenario = small(attack={"count": 1, "set": "varying", "value": {"noise": 1}})
    first, again, other = (simulate(scenario.replace(seed=seed)).estimates for seed in (1, 1, 2))
    assert first.tobytes() == again.tobytes() != other.tobytes()


@pytest.mark.parametrize(
    ("value", "function"),
    [
        ("negate", lambda t, x, theta: -theta),
        ({"constant": [4, 5]}, lambda t, x, theta: [4, 5]),
        ({"offset": [4, 5]}, lambda t, x, theta: np.tile(theta + np.array([4, 5]), (len(x), 1))),
        ("worst", lambda t, x, theta: x + 1e9 * (x.mean(axis=0) - theta)),
    ],
)
def test_each_named_attack_is_the_function_that_describes_it(value, function):
    fields = {"network": generate_network("ring", 9), "iterations": 40}
    named, written = (
        simulate(small(**fields, attack={"count": 2, "set": "varying", "value": v})).estimates
        for v in (value, function)
    )
    np.testing.assert_allclose(named, written, atol=1e-10)


def test_no_other_attack_does_more_harm_than_worst():
    others = ["negate", {"noise": 9}, {"offset": [9, 0]}, {"constant": [0, 0]}]
    worst, *rest = (
        simulate(small(attack={"count": 1, "value": value})).log10["W"][-1]
        for value in ["worst", *others]
    )
    assert worst >= max(rest) - 1e-12


def test_a_function_sees_each_iteration_and_cannot_change_the_state():
    times = []

    def attacker(t, estimates, theta):
        times.append(t)
        answer = -theta
        estimates[:], theta[:] = 99, 99
        return answer

    result = simulate(small(attack={"count": 1, "value": attacker}))
    assert times == list(range(300))
    np.testing.assert_allclose(result.estimates, simulate(small()).estimates)


@pytest.mark.parametrize("answer", [None, "far", [1, 2, 3], np.zeros((2, 2)), [1j, 0]])
def test_a_functions_bad_answer_is_refused(answer):
    with pytest.raises(InputError, match=r"result at t = 0.*shape \(2,\) or \(5, 2\)"):
        simulate(small(attack={"count": 1, "value": lambda t, x, theta: answer}))
