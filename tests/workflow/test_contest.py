"""The contest: the tuning of its entrants, and its tables."""

import json
from fractions import Fraction
from importlib import import_module

import numpy as np
import pytest
from builders import small
from matplotlib.figure import Figure

from siu_verify import generate_network, simulate
from siu_verify.tuning.grid import Grid
from siu_verify.workflow.steps import comparisons, entrants
from siu_verify.workflow.steps.tables import read_table

OPTIONS = {"seeds": [1], "fractions": [0.25], "fraction": 0.25, "agents": 4, "sigma": 0.5}
SETTINGS = {
    "network": {"agents": 8, "radius": 2},
    "theta": [3, 4],
    "eta": 5,
    "tolerance": 0.01,
    "comparisons": OPTIONS | {"iterations": 200},
}


def compared(name, folder):
    """The table of one comparison on a complete graph, once its figure has been drawn."""
    (folder / "network.json").write_text(json.dumps({"seed": 0}))
    paths = [folder / "network.json"], [folder / "table.csv"]
    comparisons.compare(SETTINGS | {"comparison": name}, *paths)
    rows = read_table(folder / "table.csv")
    getattr(import_module(f"siu_verify.plots.{name}"), f"draw_{name}")(Figure(), rows)
    return rows


def test_on_a_complete_graph_each_estimator_does_as_theory_says(tmp_path):
    rows = compared("attacked_fraction", tmp_path)
    assert {row["iterations"] for row in rows} == {"200"}
    errors = {row["estimator"]: float(row["max_error"]) for row in rows}
    assert errors.pop("unsaturated") == pytest.approx(1000 * 5 / 4, rel=0.02)
    assert len(errors) == 7 and max(errors.values()) < 0.01


def test_a_race_counts_the_traffic_and_moving_attackers_spoil_running_means(tmp_path):
    last = {(row["attackers"], row["estimator"]): row for row in compared("race", tmp_path)}
    assert {row["t"] for row in last.values()} == {"200"}
    assert last["moving", "accelerated"]["scalars"] == "400"
    # Each agent sends its own record, and then the six that the receiver did not bring.
    assert last["moving", "flooding"]["scalars"] == str(7 * 3)
    assert float(last["moving", "averaged"]["max_error"]) > 0.01
    assert float(last["scattered", "averaged"]["max_error"]) <= entrants.ENOUGH


def test_averaging_wins_under_gaussian_noise(tmp_path):
    errors = {row["estimator"]: float(row["max_error"]) for row in compared("gaussian", tmp_path)}
    assert min(errors, key=errors.get) == "averaged"


def test_the_search_follows_a_diagonal_valley():
    def score(point):
        x, y, z = point
        return 99 * (x - y) ** 2 + abs(x - 17) + abs(z - 2)

    grid = Grid([range(20), range(20), range(5)], dict, [(0, 0, 0), (3, 9, 4)])
    assert grid.descend(score, ()) == (17, 17, 2)


@pytest.mark.parametrize("name", ["siu", "subgradient", "averaged", "wmsr"])
def test_tuning_in_one_dimension_sees_the_error_of_all(name):
    scenario = small(network=generate_network("ring", 9), gains=None, estimator=name, iterations=12)
    grid = scenario.algorithm.grid(Fraction(1))
    scenario = scenario.replace(**grid.at(grid.starts[-1]))
    error = np.log10(simulate(scenario).max_error)
    assert entrants.score(scenario)[0] == pytest.approx(error, abs=1e-3)


def test_wmsr_gets_the_trim_that_is_best_at_the_end():
    """Here F = 2 leads after 200 iterations, and ends with more than twice the error of F = 3."""
    network = generate_network("geometric", 300, 0.13, 2)
    attack = {"agents": comparisons.attacked_agents(network, 60, "clustered", 1)}
    problem = small(network=network, attack=attack, gains=None, iterations=3000)
    best = entrants.Tuner(Fraction(1)).enter(problem, "wmsr")
    assert best.scenario.trim == 3
    assert simulate(best.scenario.replace(trim=2)).max_error > 2 * best.max_error
