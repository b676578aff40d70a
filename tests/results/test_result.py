"""Results print, plot, save and load."""

import json
import math
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from builders import small
from matplotlib.figure import Figure

from siu_verify import (
    InputError,
    design,
    generate_network,
    load_result,
    read_network,
    read_scenario,
    simulate,
    write_scenario,
)

FIXTURE = Path(__file__).with_name("result-version-1.json")
RELEASED_RUNS = FIXTURE.with_name("released-runs.jsonl").read_text("utf-8").splitlines()
OVERFLOWING = {"a": 1, "b": 9, "tau1": 0.15, "tau2": 0.001}
CASES = {
    "plain": {},
    "underflow": {"iterations": 300_000},
    "overflow": {"gains": OVERFLOWING, "iterations": 2000},
    "no iterations": {"iterations": 0},
    "exact": {"estimator": "median", "theta": [0, 0]},
    "named": {
        "network": nx.path_graph(["no", "007", "$x^$", "=1", "Zürich"]),
        "attack": {"agents": ["007"], "value": {"constant": [math.inf, 1]}},
    },
    "accelerated": {"estimator": "accelerated", "epoch": {"rounds": 1}, "iterations": 3000},
    "conditions": {
        "estimator": "accelerated",
        "epoch": {"rounds": 70},
        "noise": {"bound": 0.1},
        "drift": {"step": 0.001, "path": "walk"},
        "link_loss": 0.1,
    },
    "component": {"network": generate_network("geometric", 30, 0.2).largest_component()},
}


@pytest.mark.parametrize("changes", CASES.values(), ids=CASES)
def test_a_result_loads_as_it_was_saved(tmp_path, changes):
    result = simulate(small(**changes, seed=7))
    result.save(tmp_path / "result.json")
    json.loads((tmp_path / "result.json").read_bytes(), parse_constant=pytest.fail)
    loaded = load_result(tmp_path / "result.json")
    assert (loaded.summary(), str(loaded)) == (result.summary(), str(result))
    assert (loaded.seed, loaded.versions["numpy"]) == (7, np.__version__)
    assert loaded.scenario.network.names == result.scenario.network.names
    np.testing.assert_equal(loaded.log10, result.log10)
    np.testing.assert_array_equal(loaded.estimates, result.estimates)
    np.testing.assert_array_equal(simulate(loaded.scenario).estimates, result.estimates)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("changes", CASES.values(), ids=CASES)
def test_a_result_plots_onto_given_axes(changes):
    result, figure = simulate(small(**changes)), Figure()
    ax = figure.add_subplot()
    assert result.plot(ax) is ax
    figure.draw_without_rendering()
    drawn = ax.lines[0].get_ydata()
    logarithms = np.log10(drawn) if ax.get_yscale() == "log" else drawn
    finite = np.isfinite(result.log10["gamma"])
    np.testing.assert_allclose(logarithms[finite], result.log10["gamma"][finite], atol=1e-12)


def test_a_result_needs_no_other_file_and_does_not_replace_its_network(tmp_path):
    source = tmp_path / "links.txt"
    source.write_text("a b\nb c\nc d\nd e\n")
    result = simulate(small(network=read_network(source)))
    with pytest.raises(InputError, match="an input file"):
        result.save(source)
    result.save(tmp_path / "result.json")
    source.unlink()
    assert load_result(tmp_path / "result.json").scenario.network.names == tuple("abcde")


def test_a_function_is_saved_by_name_and_not_replaced_by_another_attack(tmp_path):
    result = simulate(small(attack={"count": 1, "value": lambda t, x, theta: 3 * theta}))
    result.save(tmp_path / "first.json")
    load_result(tmp_path / "first.json").save(tmp_path / "second.json")
    loaded = load_result(tmp_path / "second.json")
    assert loaded.max_error == result.max_error
    with pytest.raises(InputError, match="<lambda> was not saved"):
        simulate(loaded.scenario)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_version_1_file_opens_whole(tmp_path, encoding):
    (tmp_path / "old.json").write_text(FIXTURE.read_text("utf-8"), encoding)
    stored = load_result(tmp_path / "old.json")
    stored.save(tmp_path / "new.json")
    old, new = json.loads(FIXTURE.read_bytes()), json.loads((tmp_path / "new.json").read_bytes())
    assert {key: new[key] for key in old} == old
    np.testing.assert_allclose(simulate(stored.scenario).estimates, stored.estimates, rtol=1e-12)


@pytest.mark.parametrize("line", RELEASED_RUNS, ids=range(len(RELEASED_RUNS)))
def test_a_released_scenario_and_seed_give_the_released_run(tmp_path, line):
    """Version 0.2.0 wrote these: every estimator of its own, under every condition."""
    (tmp_path / "old.json").write_text(line, "utf-8")
    stored = load_result(tmp_path / "old.json")
    again = simulate(stored.scenario)
    np.testing.assert_allclose(again.estimates, stored.estimates, rtol=1e-11)
    for name, sizes in stored.trajectory.items():
        np.testing.assert_allclose(again.trajectory[name], sizes, rtol=1e-9, atol=1e-12)
    assert (again.guaranteed, again.bound_held) == (stored.guaranteed, stored.bound_held)
    assert again.scalars_per_link == stored.scalars_per_link
    assert again.summary().keys() >= json.loads(line)["summary"].keys()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[:200], "cut short"),
        (lambda text: text.replace('"held": true', '"held": "no"'), "true, false or null"),
        (lambda text: text.replace('"peak_ratio": ', '"peak_ratio": [], "x": '), "damaged"),
        (lambda text: "[1]", "format: found"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "upgrade siu-verify"),
        (lambda text: text.replace('"estimates"', '"x"'), "'estimates' is missing"),
        (lambda text: text.replace('"times": [', '"times": [0, '), "log10.min_error"),
        (lambda text: text.replace('"times": [', '"times": ["x", '), "damaged"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, change, message):
    (tmp_path / "bad.json").write_text(change(FIXTURE.read_text("utf-8")), "utf-8")
    with pytest.raises(InputError, match=f"bad.json: .*{message}"):
        load_result(tmp_path / "bad.json")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("estimator", ["flooding", "averaged"])
@pytest.mark.parametrize("theta", [[0, 0], [0.6, 0.8]])
def test_a_result_without_a_bound_saves_loads_and_plots(tmp_path, estimator, theta):
    result, figure = simulate(small(estimator=estimator, gains=None, theta=theta)), Figure()
    result.save(tmp_path / "result.json")
    loaded = load_result(tmp_path / "result.json")
    assert (loaded.summary(), str(loaded)) == (result.summary(), str(result))
    np.testing.assert_array_equal(loaded.scalars, result.scalars)
    labels = loaded.plot(figure.add_subplot()).get_legend_handles_labels()[1]
    figure.draw_without_rendering()
    assert "median error" in labels and not any("bound" in label for label in labels)


def test_the_summary_has_the_dimension_and_the_traffic():
    result = simulate(small(theta=[0.1, 0.2, 0.3]))
    assert re.search(r"^theta +3 dimensions$", str(result), re.M)
    assert re.search(r"^scalars sent +900 over each link", str(result), re.M)
    assert result.summary()["scalars_per_link"] == 900


def test_a_true_but_useless_answer_points_to_design():
    gains = {"a": 1, "b": 0.2, "tau1": 0.15, "tau2": 0.001}
    result = simulate(small(gains=gains, attack={"count": 1, "value": "worst"}, iterations=200))
    assert result.guaranteed and result.max_error > 1e40
    assert "of no use" in result.notes[0] and "`design`" in result.notes[0]
    assert not simulate(small()).notes


def test_progress_is_a_bar_or_a_function(capsys):
    ticks = []
    simulate(small(), progress=ticks.append)
    simulate(small(), progress=False)
    assert sum(ticks) == 300 and not capsys.readouterr().err
    simulate(small(), progress=True)
    shown = capsys.readouterr()
    assert "100%" in shown.err and not shown.out
    with pytest.raises(InputError, match="progress: found 'yes'; expected True, False or a func"):
        simulate(small(), progress="yes")


def test_a_design_is_not_taken_for_its_scenario():
    with pytest.raises(InputError, match=r"found a Design; .*its `\.scenario`"):
        simulate(design(small(estimator="accelerated"), 0.1))


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    result = simulate(small())
    result.save("~/result.json")
    write_scenario(result.scenario, Path("~/run.yaml"))
    assert load_result(Path("~/result.json")).max_error == result.max_error
    assert read_scenario("~/run.yaml").gains == result.scenario.gains
    assert [path.name for path in tmp_path.iterdir()] == ["home"]


def test_a_setting_that_nothing_reads_gets_a_note():
    notes = simulate(small(epoch={"rounds": 3}, risk=0.1)).notes
    assert [note.partition(" is ignored")[0] for note in notes] == ["epoch", "risk"]
    with pytest.raises(InputError, match="set estimator to accelerated"):
        simulate(small(epoch={"rounds": 3}, gains=None))
