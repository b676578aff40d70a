"""No setting is dropped or changed in silence, and no label says more than is so."""

import json
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import yaml
from builders import small
from matplotlib.figure import Figure

from siu_verify import (
    Scenario,
    as_network,
    certify,
    design,
    generate_network,
    load_result,
    read_scenario,
    simulate,
    write_scenario,
)
from siu_verify.cli import main
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.plots.sweep import draw_sweep

RING = small(network=nx.cycle_graph(9), gains=None, iterations=None)
FAST = RING.replace(estimator="accelerated")


@pytest.mark.parametrize(
    ("estimator", "key", "value"),
    [
        ("siu", "trim", 1),
        ("siu", "epoch", {"rounds": 3}),
        ("siu", "horizon", 9),
        ("siu", "clip", {"start": 1}),
        ("accelerated", "gains", small().gains),
        ("accelerated", "threshold", "paper"),
        ("accelerated", "risk", 0.1),
    ],
)
@pytest.mark.parametrize("command", ["simulate", "certify", "design --tolerance 0.5"])
def test_every_command_names_an_unused_setting(tmp_path, capsys, command, estimator, key, value):
    path, clean = tmp_path / "run.yaml", design(RING, 0.5, estimator=estimator).scenario
    for scenario, times in ((clean, 0), (clean.replace(**{key: value}), 1)):
        write_scenario(scenario, path)
        assert main([*command.split(), str(path), "--json"]) == 0
        out, err = capsys.readouterr()
        assert err.count("ignored") == err.count(f"note: {key} is ignored") == times
        assert len(json.loads(out)["notes"]) == times


def test_design_keeps_to_the_files_threshold_and_only_to_one_that_is_given(tmp_path):
    write_scenario(RING, tmp_path / "free.yaml")
    write_scenario(RING.replace(threshold="paper"), tmp_path / "paper.yaml")
    free, paper = (design(read_scenario(tmp_path / f"{n}.yaml"), 0.1) for n in ("free", "paper"))
    assert (free.threshold, paper.threshold) == ("sharp", "paper")
    assert paper.gains == design(RING, 0.1, "paper").gains and "kept threshold" in paper.notes[0]
    assert design(paper.scenario, 0.1, "sharp").notes[0].count("threshold: paper by sharp") == 1


def test_design_keeps_a_cautious_spectrum_and_says_that_it_widened_a_rash_one():
    cautious = design(FAST.replace(epoch={"spectrum": [0.125, 8]}), 0.1)
    assert cautious.epoch.spectrum == (0.125, 8) and "kept epoch.spectrum" in cautious.notes[0]
    assert cautious.iterations > design(FAST, 0.1).iterations
    rash = design(FAST.replace(epoch={"spectrum": [1, 8], "gain": 0.5}), 0.1)
    assert rash.epoch.spectrum[0] < 4 * math.sin(math.pi / 9) ** 2
    assert "epoch.spectrum: [1, 8] by [0.46" in rash.notes[0] and "gain: 0.5 by" in rash.notes[0]


def test_design_takes_its_own_output_when_links_start_or_cease_to_fail():
    sure, lossy = design(FAST, 0.1), design(FAST.replace(link_loss=0.2), 0.1)
    for start, loss, fresh in ((sure, 0.2, lossy), (lossy, None, sure)):
        again = design(start.scenario.replace(link_loss=loss), 0.1)
        assert again.scenario == fresh.scenario
        assert f"epoch.consensus: {start.epoch.consensus} by" in again.notes[0]
    finer = design(lossy.scenario, 1e-4)
    assert finer.scenario.horizon == finer.iterations > lossy.iterations
    better = design(lossy.scenario.replace(link_loss=0.1), 0.1)
    assert better.epoch == lossy.epoch and "kept epoch.loss: 0.2" in better.notes[0]
    assert design(FAST.replace(epoch={"loss": 0.2}), 0.1).epoch == lossy.epoch


def test_one_way_links_get_a_warning_and_a_note_on_every_answer(tmp_path):
    with pytest.warns(UserWarning, match="one way only") as caught:
        found = design(RING.replace(network=nx.cycle_graph(9, nx.DiGraph)), 0.5)
    assert [warning.filename for warning in caught] == [__file__]
    simulate(found.scenario).save(tmp_path / "result.json")
    for answer in (found, certify(found.scenario), load_result(tmp_path / "result.json")):
        assert "note: ignored the links' directions" in repr(answer)
    with pytest.warns(UserWarning, match="one way only"):
        as_network([[0, 1], [0, 0]])


@pytest.mark.filterwarnings("error")
def test_links_that_go_both_ways_get_no_warning():
    assert as_network(nx.cycle_graph(4).to_directed()).notes == ("merged 4 repeated links",)


def test_an_undefended_estimator_is_spared_by_worst_which_is_said_and_not_by_far():
    problem = small(network=nx.petersen_graph(), attack={"count": 2, "value": "worst"}, gains=None)
    siu = design(problem, 0.01).scenario
    plain = siu.replace(estimator="unsaturated")
    spared = simulate(plain)
    assert spared.max_error < 0.1 and "WEAKENED" in spared.notes[0]
    assert "WEAKENED" in repr(spared).split("note:")[0] and not simulate(siu).notes
    far = {"attack": replace(siu.attack, value="far")}
    hit = simulate(plain.replace(**far))
    # The mean of the readings is 2/10 of the way to the lie, 1000·η off.
    assert np.linalg.norm(hit.estimates.mean(axis=0) - [0.6, 0.8]) == pytest.approx(200, rel=1e-3)
    assert not hit.notes
    assert simulate(siu.replace(**far)).max_error == pytest.approx(simulate(siu).max_error, 0.01)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_far_is_one_offset_whatever_the_estimator_and_its_settings(estimator):
    scenario = small(estimator=estimator, epoch={"rounds": 2}, iterations=9)
    far, offset = (
        simulate(scenario.replace(attack={"count": 3, "value": value})).estimates
        for value in ("far", {"offset": [-600, -800]})
    )
    np.testing.assert_allclose(far, offset, rtol=1e-12)


@pytest.mark.parametrize(
    ("changes", "bound"), [({}, True), ({"s": 0.1}, False), ({"estimator": "median"}, False)]
)
def test_a_plot_calls_gamma_a_bound_only_under_a_theorem(changes, bound):
    labels = simulate(small(**changes)).plot(Figure().add_subplot()).get_legend_handles_labels()[1]
    assert labels[0].startswith("bound" if bound else "threshold")


def test_a_rival_is_told_only_that_no_theorem_covers_it():
    (reason,) = simulate(small(estimator="wmsr", s=0.1)).failed_hypotheses
    assert reason.startswith("no theorem covers wmsr")


@pytest.mark.parametrize("agents", [3, 5, 7])
def test_rounding_against_a_bound_of_zero_is_a_ratio_of_one(agents):
    scenario = FAST.replace(
        network=generate_network("complete", agents), s=0.4, epoch={"rounds": 1}
    )
    for value in ("worst", "negate", {"noise": 1}):
        result = simulate(scenario.replace(attack={"count": 1, "value": value}, iterations=40))
        assert max(seen.peak_ratio for seen in result.invariants.values()) <= 1 + 1e-9


def test_the_default_threshold_is_plain_text_to_yaml():
    for dump in (yaml.safe_dump, yaml.dump):
        assert dump([Scenario(nx.path_graph(2), eta=1, s=0.2).threshold]) == "- paper\n"


def test_a_sweeps_figure_says_when_the_attack_is_weakened():
    for estimator, marked in (("siu", False), ("unsaturated", True)):
        result = simulate(small(estimator=estimator, attack={"count": 1, "value": "worst"}))
        row = {"seed": "0", "max_error": "1", "notes": "; ".join(result.notes)}
        draw_sweep(figure := Figure(), [row])
        assert ("WEAKENED" in figure.axes[0].get_title()) == marked
