"""What the workflow's steps conclude, also when the results are bad."""

import json
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from builders import small

from siu_verify import Gains, certify, generate_network, simulate
from siu_verify.model.arithmetic import FLOAT
from siu_verify.model.threshold import Threshold
from siu_verify.workflow.steps import comparisons, summary, tradeoff
from siu_verify.workflow.steps.certificates import checked
from siu_verify.workflow.steps.design import fewest_exchanges
from siu_verify.workflow.steps.runs import settling_time
from siu_verify.workflow.steps.tables import read_table, write_table

SETTINGS = {
    "network": {"agents": 12, "radius": 0.5},
    "theta": [3, 4],
    "eta": 5,
    "gains": {"a": 0.004, "b": 0.1, "tau1": 0.15, "tau2": 0.001},
    "iterations": 600,
    "attacks": [{"count": 2, "s": 0.2}],
    "seed": 1,
    "tolerance": 0.01,
    "tradeoff": {"points": 2, "networks": 5},
}


@pytest.mark.parametrize("good", [True, False])
def test_the_summarys_verdicts_follow_the_results(tmp_path, good):
    paths = [tmp_path / str(n) for n in range(7)]
    network = {"agents": 5, "radius": 1, "seed": 0, "links": 10, "lambda2": 5, "lambda_max": 5}
    paths[0].write_text(json.dumps(network))
    curve = [(0.1, 1), (0.2, 2 if good else 1.05)]
    write_table(paths[1], [{"s": s, "gamma": x, "low": x, "high": x + 0.1} for s, x in curve])
    write_table(paths[2], [{"strategy": "worst", "bound_held": good}])
    # In the bad runs a majority lies, and the smaller one lies by more.
    attacks = [(0, 0.05, 9), (1, 0.25, 9)] if good else [(4, 0.2, 9), (5, 0.25, 0.1)]
    runs = [(*attack, kind) for attack in attacks for kind in ("fixed", "varying")]
    for path, (count, s, size, kind) in zip(paths[3:], runs, strict=True):
        attack = {"count": count, "set": kind, "value": {"offset": [size, 0]}}
        simulate(small(s=s, attack=attack, iterations=1000)).save(path)
    summary.compare(SETTINGS, paths, [tmp_path / "summary.csv"])
    verdicts = [row["verdict"] for row in read_table(tmp_path / "summary.csv")]
    assert [verdict.startswith(("not ", "untested")) for verdict in verdicts[1:]] == [not good] * 7
    assert "observed" in verdicts or not good  # These are not the paper's settings.
    assert not any("reproduced" in verdict for verdict in verdicts)


def test_a_statement_whose_premise_is_not_met_is_untested():
    runs = [simulate(small(s=s, attack={"count": n})) for n, s in ((0, 0.45), (1, 0.25))]
    assert summary._speed(runs, 1)[2] == "untested: no attack is smaller in both"
    runs[0] = simulate(small(s=0.1, attack={"count": 0}))
    assert [summary._speed(runs, x)[2] for x in (1, 0)] == [
        "reproduced",
        "untested: no run has converged",
    ]
    assert summary._converged(error=100.1, start=100, tolerance=101).startswith("untested")


def test_the_band_is_the_range_over_every_network(tmp_path):
    tradeoff.band(SETTINGS, [], [tmp_path / "band.csv", tmp_path / "networks.csv"])
    schedule = Gains(**SETTINGS["gains"]).schedule(FLOAT)
    spectra = [float(row["lambda2"]) for row in read_table(tmp_path / "networks.csv")]
    for row in read_table(tmp_path / "band.csv"):
        walks = (
            Threshold("paper", 12, float(row["s"]), x, 10).walk(schedule, 5.0) for x in spectra
        )
        gammas = [sum(next(islice(walk, 600, None))) for walk in walks]
        drawn = [float(row[name]) for name in ("least", "median", "greatest", "ours")]
        assert drawn == pytest.approx([*np.quantile(gammas, [0, 0.5, 1]), gammas[0]], rel=2e-3)


@pytest.mark.parametrize(
    ("errors", "time"), [([1, -1, 1, -1], 3), ([-1] * 4, 0), ([-1, -1, -1, 1], None)]
)
def test_a_run_has_settled_only_when_it_stays_within_the_tolerance(errors, time):
    result = replace(simulate(small(iterations=3)), log10={"max_error": np.array(errors)})
    assert settling_time(result, 1) == time


def test_a_cluster_on_a_ring_is_an_arc():
    attacked = comparisons.attacked_agents(generate_network("ring", 30), 7, "clustered", 3)
    assert sorted((n - attacked[0] + 3) % 30 for n in attacked) == list(range(7))


@pytest.mark.parametrize(
    ("shape", "liars", "hops"), [("path", 2, 4), ("ring", 2, 2), ("star", 1, 2)]
)
def test_the_floor_counts_hops_to_twice_the_liars_and_one(shape, liars, hops):
    assert fewest_exchanges(generate_network(shape, 9), liars) == hops


def test_no_count_is_quoted_from_a_certificate_that_the_checker_rejects():
    good = certify(small(), tolerance=0.1)
    assert checked(good) is good
    with pytest.raises(SystemExit, match="INVALID: target"):
        checked(
            replace(good, _content=good.to_dict() | {"target": {"tolerance": 0.1, "iterations": 1}})
        )
