"""Time and memory against the number of agents, on geometric networks of constant density.

Run `python benchmarks/scale.py`. Each size runs in a process of its own, on one thread. The exit
status is 1 if a target is missed.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import math
import resource
import sys
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from siu_verify import Scenario, generate_network, simulate

SIZES = (300, 3_000, 30_000, 100_000, 300_000)
NEIGHBOURS = 16
"""The mean degree away from the border, as at 300 agents and radius 0.13."""


class Measured(NamedTuple):
    agents: int
    links: int
    first_run_seconds: float
    peak_megabytes: float
    nanoseconds_per_link: float
    simulation_bytes_per_link: float


def measure(size: int) -> Measured:
    start = time.perf_counter()
    radius = math.sqrt(NEIGHBOURS / math.pi / size)
    network = generate_network("geometric", size, radius, seed=2).largest_component()
    scenario = Scenario(
        network,
        theta=[48, -60, 64],
        eta=100,
        s=0.201,
        gains={"a": 1e-7, "b": 0.02, "tau1": 0.15, "tau2": 0.001},
        attack={"count": network.agents // 5, "value": {"offset": [300, 200, -50]}},
        iterations=1000,
    )
    result = simulate(scenario)
    first_run = time.perf_counter() - start
    assert result.guaranteed and result.bound_held
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024

    links, best = len(network.links), math.inf
    iterations = max(3000, 10**9 // links)
    for _ in range(3):
        start = time.process_time()
        simulate(scenario.replace(iterations=iterations))
        best = min(best, (time.process_time() - start) / iterations / links * 1e9)

    # A run on another network empties the cache of layouts, so the traced run builds its own.
    simulate(scenario.replace(network=generate_network("path", 2), attack=None))
    tracemalloc.start()
    simulate(scenario.replace(iterations=10))
    traced = tracemalloc.get_traced_memory()[1]
    return Measured(network.agents, links, first_run, peak, best, traced / links)


def main() -> int:
    print("  agents      links  first run  peak memory  per link and iteration  memory per link")
    rows = {}
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for size, row in zip(SIZES, pool.map(measure, SIZES), strict=True):
            print("{:8,} {:10,} {:8.1f} s {:9.0f} MB {:20.2f} ns {:14.0f} B".format(*row))
            rows[size] = row
    slowdown = max(r.nanoseconds_per_link for r in rows.values()) / rows[300].nanoseconds_per_link
    growth = rows[300_000].simulation_bytes_per_link / rows[30_000].simulation_bytes_per_link
    large = rows[100_000]
    print(f"time per link against 300 agents, at worst: {slowdown:.2f} times (target: 4)")
    print(f"memory per link, 300,000 against 30,000 agents: {growth:.2f} times (target: 1.2)")
    print("target at 100,000 agents: a first run within 60 s and 2,000 MB")
    return int(
        slowdown > 4 or growth > 1.2 or large.first_run_seconds > 60 or large.peak_megabytes > 2000
    )


if __name__ == "__main__":
    sys.exit(main())
