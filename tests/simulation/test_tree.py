"""The tree estimator's engine, against agents that pass the model's summaries to each other."""

import math

import networkx as nx
import numpy as np
import pytest
from builders import connected_graphs, small
from comparing import WORLDS, link_losses, problems
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import Surroundings

from siu_verify import InputError, generate_network, load_result, simulate
from siu_verify.model import tree as model

PATH = small(network=nx.path_graph(7), estimator="tree", gains=None, s=0.2, iterations=20)


def by_messages(scenario):
    """The final estimates, ages and interval, and the scalars sent in each direction."""
    settings, names, around = scenario.tree, scenario.network.names, Surroundings(scenario)
    k, root, agents = settings.summary, names.index(settings.root), range(len(names))
    parents = {names.index(n): names.index(parent) for n, parent in settings.parents.items()}
    liars, dimension = math.ceil(scenario.s * len(names)) - 1, len(scenario.theta)
    results, interval = [(-1, np.zeros(dimension))] * len(names), None
    sent = dict.fromkeys(zip(*scenario.network.adjacency.nonzero(), strict=True), 0)

    def summaries(n):
        heard = [summary for child, summary in inbox.items() if parents[child] == n]
        return [model.merged(y[n, m], [x[m] for x in heard], k) for m in range(dimension)]

    for t in range(scenario.iterations):
        measured = around.measure(t, np.array([x for _, x in results]), 1e200)
        if not t % settings.period:
            y, inbox, count = measured, {}, 0
        upwards = {n: [model.pruned(x, k) for x in summaries(n)] for n in parents}
        before, hears = results.copy(), around.laplacian(t).toarray() < 0
        for sender, receiver in sent:
            sent[sender, receiver] += (1 + dimension) * (before[sender][0] >= 0)
            if parents.get(sender) == receiver:
                sent[sender, receiver] += 2 + sum(len(x.pool) for x in upwards[sender])
                inbox |= {sender: upwards[sender]} if hears[receiver, sender] else {}
            if hears[receiver, sender] and before[sender][0] > results[receiver][0]:
                results[receiver] = before[sender]
        found = [model.published(summary, k, liars) for summary in summaries(root)]
        if found[0] and count < (count := summaries(root)[0].count):
            low, middle, high = np.array(found).T
            results[root], interval = (t, middle), (low, high)
    starts = [results[n][0] // settings.period * settings.period for n in agents]
    ages = [scenario.iterations - start if start >= 0 else math.inf for start in starts]
    return np.array([x for _, x in results]), ages, interval, list(sent.values())


@settings(max_examples=120)
@given(problems(), WORLDS, st.sampled_from([None, 1, 2, 4]), st.integers(1, 9), st.data())
def test_it_does_what_agents_that_pass_summaries_do(scenario, world, k, period, data):
    world["link_loss"] = data.draw(link_losses(scenario.network))
    tree = {"summary": k, "period": period}
    if scenario.attack.kind == "worst":
        scenario = scenario.replace(attack={"count": scenario.attack.size, "value": "far"})
    result = simulate(scenario.replace(estimator="tree", tree=tree, iterations=17, **world))
    estimates, ages, interval, sent = by_messages(result.scenario)
    np.testing.assert_allclose(result.estimates, estimates, rtol=1e-9, atol=1e-9)
    assert result.extras["age"].tolist() == ages
    assert (result.scalars_per_link, result.scalars_on_busiest_link) == (np.mean(sent), max(sent))
    assert (interval is None) == (result.summary()["interval"] is None)
    if interval:
        np.testing.assert_allclose(result.summary()["interval"], interval, rtol=1e-9, atol=1e-9)


@settings(max_examples=120)
@given(
    problems(admissible=True), WORLDS, st.sampled_from([None, 1, 3]), st.integers(0, 60), st.data()
)
def test_each_agent_is_within_the_bound_that_its_age_gives(scenario, world, k, iterations, data):
    world["noise"] = world["noise"] and {"bound": max(world["noise"].values())}
    world["link_loss"] = loss = data.draw(link_losses(scenario.network))
    changes = {"estimator": "tree", "tree": {"summary": k}, "iterations": iterations}
    result = simulate(scenario.replace(**changes, **world))
    nu, delta = (
        world[key][x] if world[key] else 0 for key, x in (("noise", "bound"), ("drift", "step"))
    )
    age, errors = (
        result.extras["age"],
        np.linalg.norm(result.estimates - result.final_theta, axis=1),
    )
    known = math.sqrt(len(scenario.theta)) * nu + delta * np.nan_to_num(age, posinf=0)
    bounds = np.where(age < math.inf, known, float(scenario.eta) + delta * iterations)
    np.testing.assert_allclose(result.extras["bound"], bounds)
    assert (errors <= bounds + 1e-9).all() and result.gamma == pytest.approx(bounds.max())
    assert result.bound_held is True and result.guaranteed == ("burst" not in str(loss))


@pytest.mark.parametrize("lie", [math.nan, math.inf, -math.inf, 1.7e308])
def test_no_lie_spoils_or_delays_a_result(lie):
    """The liars are nearest to the root, and almost half."""
    attack = {"agents": [2, 3, 4], "value": {"constant": [lie, -lie]}}
    result = simulate(PATH.replace(s=0.49, attack=attack, iterations=6))
    assert (result.max_error, result.gamma, result.bound_held) == (0, 0, True)
    assert result.log10["max_error"][-2] == pytest.approx(0)


@given(connected_graphs(9), st.integers(1, 3), st.integers(0, 99))
def test_worst_pushes_the_result_at_least_as_far_as_any_other_lie(graph, k, seed):
    """In the first wave every error is −θ, so it pushes down."""
    fields = {"network": graph, "theta": [1], "s": 0.34, "noise": {"bound": 1}, "seed": seed}
    scenario = PATH.replace(**fields, tree={"summary": k, "period": 99}, attack=None)
    worst, *others = (
        simulate(scenario.replace(attack={"agents": [0], "value": value})).estimates
        for value in ("worst", "negate", "far", {"noise": 1}, {"offset": [9]})
    )
    assert all((worst <= other + 1e-9).all() for other in others)


def test_too_many_liars_break_the_bound_outside_the_theorem():
    result = simulate(PATH.replace(attack={"count": 6, "value": "worst"}))
    assert (result.guaranteed, result.bound_held, result.contradicts_theorem) == (
        False,
        False,
        False,
    )


def test_a_summary_that_is_too_small_publishes_nothing_and_says_so():
    result = simulate(PATH.replace(s=0.49, tree={"summary": 1}))
    assert "7 of 7 agents have NONE yet" in repr(result) and result.summary().get("max_age") is None
    assert (result.max_error, result.gamma, result.bound_held) == (pytest.approx(1), 1, True)
    assert any("not sure to publish" in note for note in result.notes)


def test_a_result_states_its_tree_and_opens_whole(tmp_path):
    result = simulate(PATH.replace(noise={"bound": 0.1}))
    assert (result.scenario.tree.root, result.scenario.tree.parents["0"]) == ("3", "1")
    result.save(tmp_path / "result.json")
    loaded = load_result(tmp_path / "result.json")
    assert (loaded.summary(), repr(loaded)) == (result.summary(), repr(result))
    np.testing.assert_array_equal(simulate(loaded.scenario).estimates, result.estimates)


@pytest.mark.parametrize(
    ("tree", "message"),
    [
        ({"root": "x"}, "tree.root: found 'x'"),
        ({"parents": {0: 1, 1: 2}}, "found '2', '3' without a parent"),
        ({"root": 0, "parents": {0: 1, 1: 2, 2: 3}}, "found '3' without a parent"),
        ({"parents": {0: 2, 1: 2, 2: 3}}, "found '2' as the parent of '0'; expected a neighbour"),
        ({"parents": {0: 1, 1: 0, 2: 3}}, "go round in a circle"),
        ({"parents": {0: 0, 1: 2, 2: 3}}, "found '0' as the parent of '0'"),
        ({"parents": [0, 1]}, "each agent's parent"),
        ({"summary": 0}, "tree.summary: found 0"),
    ],
)
def test_what_is_no_tree_of_the_network_is_refused(tree, message):
    with pytest.raises(InputError, match=message):
        simulate(PATH.replace(network=generate_network("ring", 4), tree=tree))
