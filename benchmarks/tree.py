"""The tree estimator: its certified counts beside simulated ones, and a run of 100,000 agents.

Run `python benchmarks/tree.py [GRID]`. GRID is a network file, such as the Western US grid. The
exit status is 1 if the large run takes more than a minute or 2 GB, or if a certificate fails.
"""

import math
import resource
import sys
import time

import numpy as np

import siu_verify as siu
from siu_verify.workflow.steps.design import fewest_exchanges

PAPER = siu.Scenario(
    siu.generate_network("geometric", 300, 0.13, 2),
    theta=[48, -60, 64],
    eta=100,
    s=0.201,
    estimator="tree",
)
SEEDS, AGENTS = 20, 100_000


def attacked(found: siu.Design) -> siu.Scenario:
    return found.scenario.replace(attack={"count": found.to_dict()["max_attacked"], "value": "far"})


def first_complete(scenario: siu.Scenario) -> int:
    """The first recorded iteration at which every agent has a result; it must be by the last."""
    result = siu.simulate(scenario)
    return int(result.times[result.log10["gamma"] == -math.inf][0])


def row(name: str, scenario: siu.Scenario) -> bool:
    found = siu.design(scenario, 1)
    seeds = range(SEEDS if scenario.link_loss else 1)
    times = [first_complete(attacked(found).replace(seed=seed)) for seed in seeds]
    floor = fewest_exchanges(scenario.network, found.to_dict()["max_attacked"])
    print(
        f"{name:24} certified {found.iterations:4} (k = {found.tree.summary:3}), simulated "
        f"{np.median(times):5g}, at most {max(times):3}; floor {floor}"
    )
    return siu.check(found.certificate, strict=True).valid


def large() -> bool:
    """The time includes the design, and the memory is the whole process's."""
    network = siu.generate_network("geometric", AGENTS, math.sqrt(16 / math.pi / AGENTS), 0)
    start = time.perf_counter()
    found = siu.design(PAPER.replace(network=network.largest_component()), 1)
    designed = time.perf_counter() - start
    result = siu.simulate(attacked(found))
    seconds = time.perf_counter() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    valid = siu.check(found.certificate, strict=True).valid
    print(
        f"{len(result.estimates):,} agents: error {result.max_error:g} after {found.iterations} "
        f"iterations with k = {found.tree.summary}; design {designed:.1f} s, with the run "
        f"{seconds:.1f} s, {megabytes:.0f} MB; check {time.perf_counter() - start - seconds:.1f} s"
    )
    return valid and result.max_error == 0 and seconds <= 60 and megabytes <= 2000


def main(grid: str | None = None) -> int:
    cases = {f"300 agents, s = {s}": PAPER.replace(s=s) for s in (0.201, 0.401, 0.49)}
    cases |= {f"300 agents, p = {p}": PAPER.replace(link_loss=p) for p in (0.1, 0.3, 0.5)}
    if grid:
        cases["the grid"] = PAPER.replace(network=siu.read_network(grid))
    passed = [row(name, scenario) for name, scenario in cases.items()]
    return int(not (large() and all(passed)))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
