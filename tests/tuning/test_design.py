import json
import math

import networkx as nx
import numpy as np
import pytest
from builders import certified_iterations
from certificates import direct
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

from siu_verify.basics.validation import InputError
from siu_verify.certificates.verdict import check
from siu_verify.graphs.generators import generate_network
from siu_verify.model.schedule import Schedule
from siu_verify.model.threshold import Threshold
from siu_verify.results.design import design
from siu_verify.scenarios.files import read_scenario, write_scenario
from siu_verify.scenarios.scenario import Scenario
from siu_verify.tuning.search import block_ends, log_gamma

PETERSEN = Scenario(nx.petersen_graph(), eta=10, s=0.2)


@pytest.mark.parametrize(("s", "factor"), [(0.201, 10), (0.401, 4.2)])
def test_it_beats_the_papers_gains_on_the_papers_network(s, factor):
    network = generate_network("geometric", 300, 0.13, 2)
    scenario = Scenario(network, eta=100, s=s, gains=direct.PAPER_GAINS)
    result = design(scenario, 1)
    assert factor * result.iterations <= certified_iterations(scenario, 1)
    gamma = direct.gammas(result.certificate.to_dict(), result.iterations)
    assert gamma[-1] <= 1 < gamma[int(0.998 * result.iterations)]


@settings(max_examples=8)
@given(
    st.sampled_from(["path", "ring", "star", "complete"]),
    st.integers(2, 6),
    st.sampled_from([1e-9, 0.1, 0.25]),
    st.sampled_from([1e-3, 0.5, 1, 1.2]),
    st.sampled_from([None, "paper", "sharp"]),
)
def test_designs_are_true_and_checked(shape, agents, s, tolerance, threshold):
    result = design(Scenario(generate_network(shape, agents), eta=1, s=s), tolerance, threshold)
    document = result.certificate.to_dict()
    assert document["target"] == {"tolerance": tolerance, "iterations": result.iterations}
    assert document["gains"] == result.gains.to_dict()
    assert threshold in (None, result.threshold)
    assert direct.false_claims(document, 2 * result.iterations + 100) == set()
    assert check(document).valid


@pytest.mark.parametrize("threshold", ["paper", "sharp"])
def test_a_global_search_of_all_four_gains_does_hardly_better(threshold):
    result = design(PETERSEN.replace(s=0.1), 1, threshold)
    document, steps = result.certificate.to_dict(), result.iterations

    def final_gamma(point):
        a, b, tau1, share = point.tolist()
        gains = {"a": 10**a, "b": b, "tau1": tau1, "tau2": share * tau1}
        *_, last = direct.columns(document | {"gains": gains}, 2, 5, int(0.98 * steps) - 1)
        return math.log(sum(last))

    ranges = [(-3, 0), (0.05, 0.2), (0, 1), (0, 1)]
    best = optimize.differential_evolution(final_gamma, ranges, popsize=6, maxiter=30, rng=1)
    assert 0 < best.fun < 0.15


def test_the_scenario_is_ready_to_save_and_keeps_the_rest(tmp_path):
    given = PETERSEN.replace(theta=[6, 8], attack={"count": 1, "value": "worst"}, iterations=7)
    result = design(given, "1e-2")
    write_scenario(result.scenario, tmp_path / "designed.yaml")
    again = read_scenario(tmp_path / "designed.yaml")
    assert (again.theta, again.attack, again.gains) == (given.theta, given.attack, result.gains)
    assert again.iterations == certified_iterations(again, 0.01) == result.certificate.at
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == {
        "iterations": again.iterations,
        "estimator": "siu",
        "gains": again.gains.to_dict(),
        "epoch": None,
        "tree": None,
        "notes": [f"design replaced iterations: 7 by {again.iterations}"],
        "max_attacked": 1,
        "floor": 0,
        "probabilistic": None,
        "threshold": "sharp",
        "tolerance": 0.01,
        "conditional": False,
    }


def test_the_order_of_the_agents_does_not_matter():
    graph = nx.barbell_graph(6, 2)
    shuffled = nx.Graph(sorted(graph.edges, key=lambda link: (sum(link) % 3, link)))
    first, second = (design(Scenario(g, eta=1, s=0.1), 0.1).to_dict() for g in (graph, shuffled))
    assert first == second


def test_a_tolerance_above_eta_needs_no_iterations():
    assert design(PETERSEN, 11).iterations == 0


def test_a_long_path_gets_a_certified_answer_however_large():
    result = design(Scenario(generate_network("path", 3000), eta=100, s=0.45), 1e-6)
    assert result.iterations > 10**10
    assert not result.certificate.conditional
    assert result.certificate.log10_gamma[1] < -6


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((PETERSEN, 0), "tolerance"),
        ((PETERSEN, None), "tolerance"),
        ((PETERSEN, 1, "sharpe"), "did you mean 'sharp'"),
        ((PETERSEN.replace(attack={"count": 2}), 1), "too many sensors"),
        ((PETERSEN.replace(s="0.49999999999999999999999999999999"), 1), "lower s"),
        (("scenario.yaml", 1), "expected a Scenario"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        design(*arguments)


@given(st.sampled_from(["paper", "sharp"]), st.floats(1e-4, 0.02), st.floats(0.001, 0.5))
def test_the_estimate_follows_the_stepwise_recursion(kind, a, tau1):
    gains = {"a": a, "b": 0.2, "tau1": tau1, "tau2": 1e-6}
    setting = {"network": {"agents": 10}, "threshold": kind, "s": 0.2, "eta": 1, "gains": gains}
    times = block_ends(2000)
    truth = np.log(np.sum(list(direct.columns(setting, 2, 5, int(times[-1]))), axis=1))
    estimate = log_gamma(Threshold(kind, 10, 0.2, 2, 5), Schedule(**gains), times)
    assert estimate == pytest.approx(truth[times.astype(int)], abs=2e-3)
