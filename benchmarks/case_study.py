"""The tables of docs/case-study.md, from data that is not ours and that you give by its paths."""

import argparse
import itertools
import sys
from pathlib import Path

import numpy as np

import siu_verify as siu
from siu_verify.results.result import outcome_of
from siu_verify.scenarios.files import scenario_from_dict

EXCHANGES, SEEDS = 40, 200
STUCK = {"agents": [*range(11, 15), *range(16, 22)], "value": {"constant": [122]}}


class Mean:
    """What any averaging tends to: every agent has the mean of the row at once."""

    def start_all(self, setting):
        pass

    def step_all(self, t, measurements, laplacian):
        return np.full_like(measurements, np.nanmean(measurements))


def report(name, scenarios):
    """A table's row for the scenario with the least median error."""
    results = [siu.simulate(scenario) for scenario in scenarios]
    best = min(results, key=lambda result: result.summary()["replay"]["median_error"] or np.inf)
    found, rows = best.summary()["replay"], len(best.replay.error)
    later = np.max(best.replay.error[12:])
    sizes = [found["median_error"], found["largest_error"], later, found.get("median_width")]
    cells = ["" if size is None else f"{size:.3g}" for size in sizes]
    sent = best.scalars_on_busiest_link
    cells += [str(found.get("missed", "")), f"{sent / rows:.0f}" if sent else ""]
    print(f"| {name} | {' | '.join(cells)} |")
    if len(results) > 1:
        own = best.scenario.gains or (best.scenario.epoch, best.scenario.readings.replay_keys)
        print(f"    the best of {len(results)}: {own}")
    return found


def temperatures(readings: Path, positions: Path) -> bool:
    network = siu.read_network(positions, radius=7)

    def recording(**assumed):
        return siu.read_readings(readings, network, iterations_per_row=EXCHANGES, **assumed)

    base = siu.Scenario(network, readings=recording(), eta=50, s=0.2, attack=STUCK)
    static = base.replace(readings=None)
    trees = [
        report(f"Tree, k = {k}", [base.replace(estimator="tree", tree={"summary": k})])
        for k in (8, 12)
    ]
    epoch = siu.design(static, 0.1, estimator="accelerated").epoch
    report("Accelerated, as designed", [base.replace(estimator="accelerated", epoch=epoch)])
    told = [
        recording(assumed_spread=x, assumed_step=y) for x in (0, 0.1, 0.3) for y in (0.03, 0.1, 0.3)
    ]
    report(
        "Accelerated, tuned",
        [
            base.replace(
                estimator="accelerated", readings=own, epoch={"rounds": rounds, "gain": gain}
            )
            for own, rounds, gain in itertools.product(told, (20, 40), (0.3, 0.6, 1.25))
        ],
    )
    designed = siu.design(static, 0.1).scenario
    report("SIU, as designed", [base.replace(gains=designed.gains, threshold=designed.threshold)])
    b = round(1.9 / network.spectrum.lambda_max, 4)
    grid = itertools.product([0.0003 * 1.2**n for n in range(22)], (0, 0.05, 0.1, 0.2))
    gains = [{"a": round(a, 6), "b": b, "tau1": tau1, "tau2": 0} for a, tau1 in grid]
    report("SIU, tuned", [base.replace(gains=own, threshold="sharp") for own in gains])
    report("Plain mean", [base.replace(estimator=Mean)])
    return not any(found["missed"] or found["unpublished"] or found["partial"] for found in trees)


def links(deliveries: Path) -> bool:
    content = {"link_loss": {"file": str(deliveries), "delivery": "pdr"}, "theta": [20], "eta": 50}
    content |= {"s": 0.21, "attack": {"count": 10, "value": "worst"}, "estimator": "tree"}
    met = True
    for risk in (1e-6, 0.01):
        found = siu.design(scenario_from_dict(content | {"risk": risk}, Path()), 1)
        times = range(found.iterations + 1)
        runs = (outcome_of(found.scenario.replace(seed=seed), times=times) for seed in range(SEEDS))
        ends = [int((run.log10["max_error"] > 0).sum()) for run in runs]
        valid = siu.check(found.certificate).valid
        cells = risk, found.iterations, found.tree.summary, np.median(ends), max(ends)
        print(f"| {' | '.join(f'{cell:g}' for cell in cells)} |")
        met &= valid and np.mean(np.array(ends) > found.iterations) <= risk
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("temperatures", "positions", "links"):
        parser.add_argument(name, type=Path)
    paths = parser.parse_args()
    return 0 if temperatures(paths.temperatures, paths.positions) & links(paths.links) else 1


if __name__ == "__main__":
    sys.exit(main())
