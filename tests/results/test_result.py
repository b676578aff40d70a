"""Results print, plot, save and load."""

import json
import math
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from builders import small
from matplotlib.figure import Figure

from siu_verify import InputError, generate_network, load_result, read_network, simulate

FIXTURE = Path(__file__).with_name("result-version-1.json")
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
