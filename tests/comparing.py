"""Random scenarios, and the comparison of a compiled run with the plain NumPy version."""

import math
from itertools import islice

import numpy as np
from builders import connected_graphs
from hypothesis import strategies as st
from reference import Surroundings, iterate

from siu_verify import Scenario, simulate
from siu_verify.model.update import disagreement_and_bias

WORLDS = st.fixed_dictionaries(
    {
        "noise": st.sampled_from([{"bound": 0.3}, None, {"bound": 5}, {"sigma": 0.2}]),
        "drift": st.sampled_from([{"step": 0.05}, None, {"step": 0.4, "path": "walk"}]),
        "link_loss": st.sampled_from([0.2, None, None, 0.7]),
    }
)


@st.composite
def problems(draw, admissible=False):
    """A scenario with both gains and an epoch. If `admissible`, it meets the hypotheses."""
    graph, dimension = draw(connected_graphs()), draw(st.integers(1, 9))
    rng, n = np.random.default_rng(draw(st.integers(0, 999))), len(graph)
    theta, lie = rng.normal(size=(2, dimension)).round(3)
    s = draw(st.sampled_from([0.01, 0.2, 0.35, 0.49]))
    values = ["negate", "worst", {"constant": 9 * lie}, {"offset": lie}, {"noise": 2}]
    return Scenario(
        graph,
        theta=theta,
        eta=np.linalg.norm(theta) * (1.0001 if admissible else draw(st.sampled_from([0.1, 2]))),
        s=s,
        gains={
            "a": draw(st.sampled_from([0.001, 0.05, 0.5, 1])),
            "b": f"1/{n * draw(st.integers(1, 3))}",
            "tau1": draw(st.sampled_from([0.15, 0.9])),
            "tau2": 0.1,
        },
        threshold=draw(st.sampled_from(["paper", "sharp"])),
        epoch={
            "rounds": draw(st.integers(1, 5)),
            "gain": draw(st.sampled_from([None, 0.3, 0.9])),
            "consensus": draw(st.sampled_from([None, "plain", "chebyshev"])),
        },
        attack={
            "count": math.ceil(s * n) - 1 if admissible else draw(st.integers(0, n)),
            "set": draw(st.sampled_from(["fixed", "varying"])),
            "value": draw(st.sampled_from(values)),
        },
        iterations=2000 if admissible else 12,
        seed=draw(st.integers(0, 9)),
    )


@st.composite
def link_losses(draw, network):
    """None, one rate, bursts or measured shares."""
    shares = np.random.default_rng(draw(st.integers(0, 9))).choice([0.3, 0.8, 1], (999, 2))
    rows = [
        [network.names[u], network.names[v], share]
        for link, both in zip(network.links, shares, strict=False)
        for (u, v), share in zip((link, link[::-1]), both, strict=True)
    ]
    return draw(st.sampled_from([None, 0.4, {"rate": 0.3, "burst": 3}, {"links": rows}]))


def assert_matches_reference(scenario):
    result, around, rows = simulate(scenario), Surroundings(scenario), []
    for t, (x, gamma1, gamma2) in enumerate(islice(iterate(scenario), scenario.iterations + 1)):
        theta = around.theta(t)
        errors = np.linalg.norm(x - theta, axis=1)
        rows.append([*disagreement_and_bias(x, theta), errors.max(), gamma1, gamma2])
        rows[-1] += [gamma1 + gamma2, errors.min(), np.median(errors)]
    rows = np.array(rows)
    scale = rows[:, 2].max()
    np.testing.assert_allclose(result.estimates, x, rtol=0, atol=1e-10 * scale)
    names = ["V", "W", "max_error", "gamma1", "gamma2", "gamma", "min_error", "median_error"]
    for name, expected in zip(names, rows[result.times].T, strict=True):
        slack = (1e-6 if name == "V" else 1e-10) * scale
        np.testing.assert_allclose(result.trajectory[name], expected, 1e-9, slack, err_msg=name)
    # Unless θ moves, nothing is new before the first step ends.
    first = 1 if "drift" in scenario.conditions else scenario.period
    for k, seen in enumerate(result.invariants.values()):
        sizes, bounds = rows[first if k else scenario.period :, [k, k + 3]].T
        if scenario.estimator != "accelerated" or bounds.min() > 1e-9 * scale:
            np.testing.assert_allclose(seen.peak_ratio, max(sizes / bounds), rtol=1e-8, atol=1e-6)
