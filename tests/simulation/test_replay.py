"""Every estimator on a generated recording, against plain NumPy and the tree's model."""

import csv
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from builders import connected_graphs
from hypothesis import given, settings
from hypothesis import strategies as st

from siu_verify import (
    InputError,
    Recording,
    Scenario,
    certify,
    design,
    load_result,
    read_scenario,
    simulate,
    write_scenario,
)
from siu_verify.cli import main
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.model import tree as model
from siu_verify.model.arithmetic import FLOAT
from siu_verify.workflow.sweeps.reading import read_sweep

pytestmark = pytest.mark.filterwarnings("ignore:All-NaN")

GAINS = {"a": 0.1, "b": 0.15, "tau1": 0.1, "tau2": 0.01}
STUCK = {"agents": [1, 2], "value": {"constant": [122]}}


def generated(rows=8, sensors=9, dimension=1, gaps=0.1, seed=0, **more):
    rng = np.random.default_rng(seed)
    table = 20 + np.arange(rows)[:, None, None] / 2 + rng.normal(size=(rows, sensors, dimension))
    table[rng.random((rows, sensors)) < gaps] = np.nan
    table[0, 0] = 20
    more = {"iterations_per_row": 7, "quantities": list("xyz"[:dimension])} | more
    return Recording(times=5 * np.arange(rows), sensors=range(sensors), table=table, **more)


def petersen(**changes):
    """Agent 9 has no sensor."""
    usual = {"eta": 30, "s": 0.25, "attack": STUCK, "readings": generated(), "estimator": "tree"}
    return Scenario(nx.petersen_graph(), **usual | changes)


def reported(scenario):
    y = np.pad(scenario.readings.table[:, :, 0], [(0, 0), (0, 1)], constant_values=np.nan)
    y[:, [1, 2]] = 122
    return y


def assert_ranges(result, estimates):
    np.testing.assert_allclose(result.replay.least[:, 0], np.min(estimates, axis=1), 1e-10, 1e-12)
    np.testing.assert_allclose(
        result.replay.greatest[:, 0], np.max(estimates, axis=1), 1e-10, 1e-12
    )


def test_siu_takes_no_step_towards_a_missing_reading():
    scenario = petersen(estimator="siu", gains=GAINS)
    y, laplacian, x, ends = reported(scenario), scenario.network.laplacian, np.zeros(10), []
    gammas = np.array([0.0, 30])
    for t in range(56):
        alpha, beta, matrix = scenario.algorithm.bound().rule(np.array([float(t)]))
        pull = np.nan_to_num((y[t // 7] - x).clip(-gammas.sum(), gammas.sum()))
        x, gammas = x - beta * (laplacian @ x) + alpha * pull, np.reshape(matrix, (2, 2)) @ gammas
        ends.append(x)
    assert_ranges(simulate(scenario), ends[6::7])


@pytest.mark.parametrize("rounds", [3, 7, 10, 16])
def test_an_epoch_measures_the_row_in_which_it_starts(rounds):
    readings = generated(assumed_spread=1.5, assumed_step=0.7)
    epoch = {"rounds": rounds, "consensus": "plain", "gain": 1}
    scenario = petersen(estimator="accelerated", epoch=epoch, readings=readings)
    own, y = scenario.algorithm.setup.model(FLOAT), reported(scenario)
    assert (own.noise, own.drift) == (1.5, 0.1)
    mixing = np.eye(10) - own.consensus.step * scenario.network.laplacian.toarray()
    x, gammas = [np.zeros(10)], np.array([0.0, 30])
    for t in range(0, 56, rounds):
        reach = gammas.sum() + 1.5
        moved = x[-1] + np.nan_to_num((y[t // 7] - x[-1]).clip(-reach, reach))
        x.append(np.linalg.matrix_power(mixing, rounds) @ moved)
        gammas = np.reshape(own.matrix, (2, 2)) @ gammas + own.forcing
    assert_ranges(simulate(scenario), [x[end // rounds] for end in range(7, 57, 7)])


@pytest.mark.parametrize("estimator", ["flooding", "median"])
def test_the_medians_are_those_of_each_row(estimator):
    scenario = petersen(estimator=estimator)
    assert_ranges(simulate(scenario), np.nanmedian(reported(scenario), axis=1, keepdims=True))


def test_wmsr_starts_from_each_rows_readings():
    scenario, x, ends = petersen(estimator="wmsr", trim=0), np.zeros(10), []
    for y in reported(scenario):
        mixing = (np.eye(10) + scenario.network.adjacency) / 4
        ends.append(x := np.linalg.matrix_power(mixing, 7) @ np.where(np.isnan(y), x, y))
    assert_ranges(simulate(scenario), ends)


class Mean:
    def start_all(self, setting):
        assert setting.noise > 0

    def step_all(self, t, measurements, laplacian):
        return np.full_like(measurements, np.nanmean(measurements))


class Own:
    def start(self, agent):
        return []

    def step(self, t, measurement, inbox):
        return np.nan_to_num(measurement, nan=-1), []


def test_plug_ins_see_the_readings_and_nan_for_a_missing_one():
    y = reported(petersen())
    assert_ranges(simulate(petersen(estimator=Mean)), np.nanmean(y, axis=1, keepdims=True))
    assert_ranges(simulate(petersen(estimator=Own)), np.nan_to_num(y, nan=-1))


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_each_estimator_runs_and_reopens_and_only_the_tree_is_guaranteed(estimator, tmp_path):
    keys = {"gains": GAINS, "epoch": {"rounds": 3}, "link_loss": 0.1, "iterations": 52}
    attack = {"count": 2, "set": "varying", "value": "worst"}
    scenario = petersen(estimator=estimator, attack=attack, readings=generated(dimension=2), **keys)
    result = simulate(scenario)
    assert result.guaranteed == (estimator == "tree") == ("guarantee" in result.summary())
    assert "WEAKENED" not in str(result) and result.times[-1] == 52
    assert np.isnan(result.replay.low).all() == (estimator != "tree")
    result.save(tmp_path / "result.json")
    again = load_result(tmp_path / "result.json")
    assert again.scenario.readings == scenario.readings and str(again) == str(result)
    assert again.summary() == result.summary() == simulate(again.scenario).summary()
    np.testing.assert_equal(vars(again.replay), vars(result.replay))


values = st.sampled_from(
    ["negate", "far", "worst", {"noise": 5}, {"offset": [0.3]}]
    + [{"constant": [x]} for x in (20, -1e308, np.inf, np.nan)]
)


@settings(max_examples=150)
@given(connected_graphs(), values, st.sampled_from([0, 0.3, 0.7]), st.integers(1, 6), st.data())
def test_the_tree_keeps_its_guarantee_on_any_recording(graph, value, loss, k, data):
    agents, seed = len(graph), data.draw(st.integers(0, 999))
    gaps, liars = data.draw(st.sampled_from([0, 0.4])), data.draw(st.integers(0, (agents - 1) // 4))
    readings = generated(sensors=agents, gaps=gaps, seed=seed, iterations_per_row=2 * agents)
    attack = {"count": liars, "set": "varying", "value": value}
    keys = {"tree": {"summary": k}, "link_loss": loss, "seed": seed, "estimator": "tree"}
    graph = nx.convert_node_labels_to_integers(graph)
    result = simulate(Scenario(graph, eta=1, s=0.25, attack=attack, readings=readings, **keys))
    assert result.guaranteed and result.bound_held
    replay, tree = result.replay, result.scenario.tree
    links = [(int(parent), int(child)) for child, parent in tree.parents.items()]
    order = list(nx.topological_sort(nx.DiGraph(links)))
    parents = [order.index(int(tree.parents.get(str(n), n))) for n in order]
    for row, y in enumerate(readings.table[:, :, 0].copy()):
        honest = np.delete(y, own := replay.liars[row].astype(int))
        np.testing.assert_allclose(replay.reference[row], np.nanmedian(honest), 1e-15)
        if not np.isnan(replay.low[row]):
            assert replay.low[row] <= np.nanmedian(honest) <= replay.high[row]
        if replay.fresh[row] == agents:
            assert (
                np.nanmin(honest) <= replay.least[row] <= replay.greatest[row] <= np.nanmax(honest)
            )
        y[own] = replay.lies[row, :, 0].clip(-1e300, 1e300)
        heard = model.gathered(parents, [None if np.isnan(y[n]) else y[n] for n in order], k)
        if not loss and (ends := model.published(heard, k, (agents - 1) // 4)):
            assert ends == (replay.low[row, 0], replay.least[row, 0], replay.high[row, 0])


def test_the_check_fails_with_more_liars_than_assumed():
    result = simulate(petersen(attack=STUCK | {"agents": range(6)}))
    assert not result.guaranteed and result.bound_held is False
    assert result.replay.missed.any() and (result.replay.safe == 0).any()


def test_with_too_few_readings_the_root_publishes_nothing():
    table = generated(gaps=0).table
    table[0, 4:] = table[3, 4:] = table[5] = np.nan
    readings = Recording(times=range(8), sensors=range(9), table=table)
    result = simulate(petersen(attack=None, readings=readings))
    assert np.flatnonzero(np.isnan(result.replay.low)).tolist() == [0, 3, 5]
    assert np.isnan(result.replay.least[0]) and result.replay.least[3] == result.replay.least[2]
    assert "3 row(s) have fewer than the 5 readings" in str(result)
    assert result.summary()["replay"]["rows_without_error"] == 2


@pytest.mark.parametrize(
    ("changes", "remedy"),
    [
        ({"readings": generated(iterations_per_row=1)}, "raise readings.iterations_per_row"),
        ({"tree": {"period": 5}}, "omit tree.period"),
        ({"link_loss": {"rate": 0.1, "burst": 2}}, "does not cover bursts"),
    ],
)
def test_what_the_guarantee_needs(changes, remedy):
    assert remedy in "".join(simulate(petersen(**changes)).failed_hypotheses)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("negate", lambda own, reference: -own),
        ({"offset": [3]}, lambda own, reference: own + 3),
        ("far", lambda own, reference: reference - 30_000),
        (lambda t, x, theta: theta + t, lambda own, reference: reference + 7 * np.arange(8)),
    ],
)
def test_an_attack_is_laid_over_the_sensors_own_readings(value, expected):
    readings = generated(gaps=0.3)
    replay = simulate(petersen(attack={"agents": [3], "value": value}, readings=readings)).replay
    own, reference = readings.table[:, 3, 0], replay.reference[:, 0]
    assert np.isnan(own).any()
    lies = expected(np.where(np.isnan(own), reference, own), reference)
    np.testing.assert_allclose(replay.lies[:, 0, 0], lies)


def test_suspects_are_those_farthest_out_for_longest():
    table = generated(rows=20, gaps=0).table
    table[5:15, 4], table[[2, 8], 6] = 122, -100
    readings = Recording(times=range(20), sensors=range(9), table=table)
    result = simulate(petersen(attack=None, readings=readings, tree={"summary": 9}))
    first, second, *_ = result.suspects
    beyond = np.maximum(result.replay.low - table[:, 4], table[:, 4] - result.replay.high).clip(0)
    assert (first.sensor, second.sensor, first.attacked) == ("4", "6", False)
    assert (first.distance, first.rows) == (pytest.approx(beyond.mean()), (beyond > 0).sum())
    assert 10 <= first.longest <= first.rows and "no verdict" in str(result)
    assert [(s.sensor, s.attacked) for s in simulate(petersen()).suspects[:2]] == [
        ("1", True),
        ("2", True),
    ]


def test_liars_that_stretch_the_interval_are_suspects_all_the_same():
    attack = STUCK | {"agents": range(4)}
    result = simulate(petersen(s=0.45, attack=attack, readings=generated(gaps=0)))
    assert result.guaranteed and (result.replay.high == 122).all()
    assert all(suspect.attacked for suspect in result.suspects[:4]) and "stretching" in str(result)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"theta": [3]}, "theta: found beside `readings`"),
        ({"noise": {"bound": 1}}, "noise: found beside `readings`"),
        ({"iterations": 57}, "from 1 to 56, where the recording ends"),
        ({"attack": {"count": 10}}, "at most the 9 sensors"),
        ({"estimator": "siu"}, "gains: missing.*without `readings`"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        simulate(petersen(**changes))


def test_a_recording_has_no_certificate():
    for call in (certify, lambda scenario: design(scenario, 1)):
        with pytest.raises(InputError, match="a recording has none"):
            call(petersen())


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [
        f"2004-03-01T00:0{t}Z,{n},{20 + t + n / 8},{40 + n}\n" for t in range(4) for n in range(5)
    ]
    Path("log.csv").write_text("time,mote,=T,$h^$\n" + "".join(lines))
    Path("run.yaml").write_text(
        "network: {generator: ring, agents: 5}\neta: 50\ns: 0.3\nestimator: tree\n"
        "readings: {file: log.csv, sensor: mote, values: [=T, $h^$], iterations_per_row: 6}\n"
        "attack: {agents: [0], value: {constant: [122, .inf]}}\n"
    )


def test_simulate_writes_the_replay_and_no_stale_one_stays(folder, capsys):
    assert main(["simulate", "run.yaml", "--out", "out", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["replay"]["missed"] == 0
    rows = list(csv.reader(Path("out/replay.csv").read_text().splitlines()))
    assert rows[0][:7] == ["time", "quantity", "reference", "least", "greatest", "low", "high"]
    expected = ["2004-03-01T00:01:00Z", "'=T", "21.3125", "21.375", "21.375", "21.25", "21.5"]
    assert len(rows) == 9 and rows[3][:7] == expected
    assert Path("out/replay.png").exists() and Path("out/suspects.csv").exists()
    write_scenario(petersen(readings=None, theta=[3], iterations=5), "plain.yaml")
    assert main(["simulate", "plain.yaml", "--out", "out"]) == 0
    assert not list(Path("out").glob("replay*"))
    Path("out/replay.csv").write_text("mine")
    assert main(["simulate", "run.yaml", "--out", "out"]) == 2
    assert Path("out/replay.csv").read_text() == "mine"


def test_a_scenario_names_the_file_and_never_replaces_it(folder):
    scenario = read_scenario("run.yaml")
    write_scenario(scenario, "deep/copy.yaml")
    assert "file: ../log.csv" in Path("deep/copy.yaml").read_text()
    assert read_scenario("deep/copy.yaml").readings == scenario.readings
    with pytest.raises(InputError, match="input"):
        simulate(scenario).save("log.csv")


def test_a_sweep_runs_on_it_and_anew_when_it_changes(folder):
    vary = "{estimator: [tree, median], readings.iterations_per_row: [1, 6]}"
    Path("sweep.yaml").write_text(f"scenario: run.yaml\nvary: {vary}")
    assert main(["sweep", "sweep.yaml", "--out", "out", "--cores", "1"]) == 0
    rows = list(csv.DictReader(Path("out/sweep.csv").read_text().splitlines()))
    assert [row["guaranteed"] for row in rows] == ["false", "true", "false", "false"]
    again = load_result(f"out/runs/{rows[1]['run']}.json").summary()["replay"]
    assert again["median_error"] == pytest.approx(float(rows[1]["replay.median_error"]))
    Path("log.csv").write_text(Path("log.csv").read_text().replace("44", "45"))
    assert {row["run"] for row in rows}.isdisjoint(read_sweep(Path("sweep.yaml"), Path("out")).runs)
