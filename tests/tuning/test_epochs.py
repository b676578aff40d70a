import re

import networkx as nx
import pytest
from builders import connected_graphs
from certificates.direct_epochs import false_claims, gammas
from hypothesis import given, settings
from hypothesis import strategies as st

from siu_verify import (
    InputError,
    Scenario,
    certify,
    check,
    design,
    generate_network,
    read_scenario,
    write_scenario,
)

PAPER = Scenario(
    generate_network("geometric", 300, 0.13, 2), eta=100, s=0.201, estimator="accelerated"
)
RING = PAPER.replace(network=nx.cycle_graph(9), eta=10)
NOISE, DRIFT = {"noise": {"bound": 1}}, {"drift": {"step": 0.01}}


@pytest.mark.parametrize(
    ("changes", "tolerance", "most"),
    [
        ({}, 1, 136),
        ({"s": 0.401}, 1, 533),
        ({"s": 0.49}, 1, 6837),
        ({"epoch": {"consensus": "plain"}}, 1, 1312),
        (NOISE, 1.8, 240),
        (DRIFT, 1.2, 165),
        ({"link_loss": 0.1}, 1, 3424),
        ({"link_loss": 0.3}, 1, 4544),
        ({"link_loss": 0.5}, 1, 6564),
    ],
)
def test_counts_on_the_papers_network(changes, tolerance, most):
    result = design(PAPER.replace(**changes), tolerance)
    assert result.iterations <= most
    assert false_claims(result.certificate.to_dict()) == set()


@pytest.mark.parametrize("changes", [{}, NOISE, DRIFT, NOISE | DRIFT | {"link_loss": 0.2}])
def test_no_other_number_of_rounds_does_better(changes):
    result = design(RING.replace(**changes), 4.5)
    document = result.certificate.to_dict()
    for rounds in range(1, result.iterations):
        document["epoch"]["rounds"], epochs = rounds, (result.iterations - 1) // rounds
        if document["probabilistic"]:
            document["probabilistic"]["horizon"] = rounds * epochs
        assert gammas(document, epochs)[-1] + (rounds - 1) * document["drift"] > 4.5


@settings(max_examples=20)
@given(
    connected_graphs(9),
    st.sampled_from([1e-9, 0.2, 0.45]),
    st.sampled_from([NOISE, DRIFT, NOISE | DRIFT, DRIFT | {"link_loss": 0.5}]),
)
def test_the_floor_in_a_refusal_can_be_reached(graph, s, changes):
    scenario = RING.replace(network=graph, s=s, **changes)
    with pytest.raises(InputError, match="best floor") as refusal:
        design(scenario, 1e-3)
    floor = float(re.search(r"found is ([\d.e-]+),", str(refusal.value))[1])
    result = design(scenario, floor)
    assert check(result.certificate, strict=True)
    assert (
        false_claims(result.certificate.to_dict(), result.iterations // result.epoch.rounds + 9)
        == set()
    )
    if not scenario.link_loss:
        with pytest.raises(InputError, match="best floor"):
            design(scenario, floor * 0.999)


def test_the_best_floor_under_noise_is_nu_over_one_less_twice_s():
    with pytest.raises(InputError, match=r"best floor found is 1\.6723,"):
        design(PAPER.replace(**NOISE), 1.67)


def test_a_longer_horizon_costs_rounds_and_is_kept(tmp_path):
    lossy = RING.replace(link_loss=0.3, iterations=5)
    short, long = design(lossy, 1), design(lossy, 1, horizon=10**9)
    assert short.scenario.iterations == short.iterations < long.iterations < 2 * short.iterations
    assert repr(long).startswith("PROBABILISTIC") and "up to 1,000,000,000" in repr(long)
    for result in (short, long):
        write_scenario(result.scenario, tmp_path / "designed.yaml")
        again = certify(read_scenario(tmp_path / "designed.yaml"), tolerance=1)
        assert again.to_dict() == result.certificate.to_dict()
    with pytest.raises(InputError, match="the horizon is 10;"):
        design(lossy, 1, horizon=10)
    with pytest.raises(InputError, match="none without link_loss"):
        design(RING, 1, horizon=10)


def test_the_estimator_can_be_named_and_siu_points_to_the_faster_one():
    slow = design(RING.replace(estimator="siu"), 1)
    fast = design(slow.scenario, 1, estimator="accelerated")
    assert (slow.epoch, fast.gains, fast.scenario.estimator) == (None, None, "accelerated")
    assert f"would need {fast.iterations:,}:" in repr(slow).splitlines()[-1]
    with pytest.raises(InputError, match="set estimator to accelerated"):
        design(slow.scenario.replace(**NOISE), 9)
    with pytest.raises(InputError, match="threshold"):
        design(RING, 1, "paper")


def test_it_says_how_many_sensors_may_lie():
    assert "1 of 9 sensors" in repr(design(RING, 1))
    assert "NONE of the 9 sensors" in repr(design(RING.replace(s="1/9"), 1))


def test_a_design_for_lost_links_shows_its_step_even_when_nearly_all_fail():
    result = design(RING.replace(link_loss=0.999), 1)
    low, high = map(float, result.epoch.spectrum)
    assert f"{2 / (0.001 * low + high + 1.998):.10g}" in repr(result)
    assert "--horizon" in repr(result) and check(result.certificate, strict=True)
