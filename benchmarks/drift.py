"""Four estimators that follow a moving θ, on the 300-agent network with 60 sensors attacked.

Run `python benchmarks/drift.py`. It prints the largest error over the last 100 of 3,000 iterations,
since the accelerated estimator's error rises and falls within each epoch.
"""

from fractions import Fraction

import siu_verify as siu
from siu_verify.results.result import outcome_of
from siu_verify.workflow.steps.comparisons import attacked_agents
from siu_verify.workflow.steps.entrants import Tuner

BUDGET = 3000

if __name__ == "__main__":
    network = siu.generate_network("geometric", 300, 0.13, 2)
    problem = siu.Scenario(network, theta=[48, -60, 64], eta=100, s=0.201, drift={"step": 0.01})
    ours = problem.replace(estimator="accelerated")
    ours = siu.design(ours, ours.algorithm.best_floor()[0]).scenario
    for placement in ("scattered", "clustered"):
        attack = {"agents": attacked_agents(network, 60, placement, 1), "value": "far"}
        changes = {"attack": attack, "iterations": BUDGET, "seed": 1}
        tuned = (
            Tuner(Fraction(1)).enter(problem.replace(**changes), n)
            for n in ("tree", "subgradient", "flooding")
        )
        for result in (siu.simulate(ours.replace(**changes)), *tuned):
            errors = outcome_of(result.scenario, times=range(BUDGET + 1)).log10["max_error"]
            print(
                f"{placement}, {result.scenario.estimator}: error {10 ** errors[-100:].max():.2g}, "
                f"{result.scalars_on_busiest_link / BUDGET:,.0f} scalars an iteration at most"
            )
