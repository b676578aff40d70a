"""Time the whole-array SIU of docs/estimators.md beside the same code in a plain NumPy loop.

Run `python benchmarks/plugin.py`. Each time is the least of several runs on the 300-agent network.
The exit status is 1 if a simulation takes more than three times as long as the plain loop.
"""

import re
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from siu_verify import Scenario, generate_network, simulate

PAGE = (Path(__file__).parents[1] / "docs/estimators.md").read_text("utf-8")
exec(re.search(r"^class Siu:.*?(?=\n\n\n)", PAGE, re.M | re.S)[0], NAMES := {"np": np})
GAINS = {"a": 1.54e-4, "b": 3.78e-2, "tau1": 0.15, "tau2": 0.001}
NETWORK, THETA = generate_network("geometric", 300, 0.13, 2), np.array([48.0, -60.0, 64.0])
ITERATIONS, REPEATS, TARGET = 10_000, 7, 3
SCENARIO = Scenario(
    NETWORK,
    theta=THETA,
    eta=100,
    s=0.201,
    estimator=NAMES["Siu"](**GAINS),
    attack={"agents": range(60)},
    iterations=ITERATIONS,
)


def plain_loop() -> np.ndarray:
    """The measurements are made once, and nothing is checked or recorded."""
    siu, y = NAMES["Siu"](**GAINS), np.outer(np.where(np.arange(300) < 60, -1, 1), THETA)
    known = {"agents": 300, "dimension": 3, "eta": 100, "s": 0.201}
    siu.start_all(SimpleNamespace(**known, **NETWORK.spectrum._asdict()))
    for t in range(ITERATIONS):
        x = siu.step_all(t, y, NETWORK.laplacian)
    return x


def main() -> int:
    jobs = {
        "plain loop": plain_loop,
        "plug-in": lambda: simulate(SCENARIO).estimates,
        "plug-in, set against γ": lambda: simulate(SCENARIO.replace(gains=GAINS)).estimates,
    }
    expected = simulate(SCENARIO.replace(estimator="siu", gains=GAINS)).estimates
    best = dict.fromkeys(jobs, np.inf)
    for _ in range(REPEATS):
        for name, job in jobs.items():
            start = time.process_time()
            np.testing.assert_allclose(job(), expected, rtol=1e-9)
            best[name] = min(best[name], (time.process_time() - start) / ITERATIONS * 1e6)
    for name, microseconds in best.items():
        print(f"{name:24}{microseconds:6.1f} µs, {microseconds / best['plain loop']:4.2f} times")
    return int(max(best.values()) > TARGET * best["plain loop"])


if __name__ == "__main__":
    sys.exit(main())
