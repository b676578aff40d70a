"""Time the kernel beside NumPy/SciPy and JAX on the 300-agent network, one thread each.

Run `python benchmarks/speed.py`, with the `benchmark` extra installed. The kernel is timed through
a whole simulation, with its monitoring and recording; the other two only update the estimates.
The exit status is 1 if a target is missed.
"""

import os

# These must come before the libraries start their threads.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false intra_op_parallelism_threads=1"
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import islice

import jax
import jax.numpy as jnp
import numpy as np

from siu_verify.graphs.generators import generate_network
from siu_verify.model.arithmetic import FLOAT
from siu_verify.model.threshold import Threshold
from siu_verify.results.result import simulate
from siu_verify.scenarios.scenario import Scenario

jax.config.update("jax_enable_x64", True)

NETWORK = generate_network("geometric", 300, radius=0.13, seed=2)
THETA, OFFSET = np.array([48.0, -60.0, 64.0]), np.array([300.0, 200.0, -50.0])
SHORT, LONG, ROUNDS = 20_000, 500_000, 20
Version = Callable[[], np.ndarray]


def scenario(iterations: int, s: float = 0.201, **attack: object) -> Scenario:
    return Scenario(
        NETWORK,
        theta=THETA,
        eta=100,
        s=s,
        gains={"a": 1.54e-4, "b": 3.78e-2, "tau1": 0.15, "tau2": 0.001},
        attack={"value": {"offset": OFFSET}, **attack},
        iterations=iterations,
    )


def numpy_version(y: np.ndarray, steps: np.ndarray) -> Version:
    laplacian, rows = NETWORK.laplacian, steps.tolist()

    def go() -> np.ndarray:
        x = np.zeros_like(y)
        for alpha, beta, gamma in rows:
            innovation = y - x
            distance = np.sqrt(np.einsum("nm,nm->n", innovation, innovation))
            innovation *= (alpha * gamma / np.maximum(distance, gamma))[:, None]
            mixed = laplacian @ x
            mixed *= beta
            x -= mixed
            x += innovation
        return x

    return go


def jax_versions(y: np.ndarray, steps: np.ndarray) -> dict[str, Version]:
    """The whole run as one compiled scan, with four ways to apply the Laplacian."""
    dense, degrees = NETWORK.laplacian.toarray(), NETWORK.degrees
    rows, columns = NETWORK.adjacency.nonzero()
    # Each agent's neighbours, padded with the agent itself.
    table = np.tile(np.arange(len(y), dtype=np.int32), (degrees.max(), 1))
    table[np.arange(len(rows)) - NETWORK.adjacency.indptr[rows], rows] = columns
    products = {
        "dense": lambda x: dense @ x,
        "segment sum": lambda x: (
            degrees[:, None] * x
            - jax.ops.segment_sum(x[columns], rows, len(y), indices_are_sorted=True)
        ),
        "padded gather": lambda x: len(table) * x - x[table].sum(axis=0),
        "unrolled gather": lambda x: len(table) * x - sum(x[slot] for slot in table),
    }

    def version(product: Callable[[jax.Array], jax.Array]) -> Version:
        def step(x: jax.Array, now: jax.Array) -> tuple[jax.Array, None]:
            alpha, beta, gamma = now
            gain = gamma / jnp.maximum(jnp.linalg.norm(y - x, axis=1, keepdims=True), gamma)
            return x - beta * product(x) + alpha * gain * (y - x), None

        scan = jax.jit(lambda steps: jax.lax.scan(step, jnp.zeros_like(y), steps)[0])
        return lambda: np.asarray(scan(steps))

    return {f"JAX, {name}": version(product) for name, product in products.items()}


def main() -> int:
    short = scenario(SHORT, agents=range(60))
    schedule = short.gains.schedule(FLOAT)
    walk = Threshold("paper", 300, 0.201, *NETWORK.spectrum).walk(schedule, 100.0)
    steps = np.array([(*schedule.at(t), sum(g)) for t, g in enumerate(islice(walk, SHORT))])
    y = THETA + np.outer(np.arange(300) < 60, OFFSET)
    others = {"NumPy/SciPy": numpy_version(y, steps), **jax_versions(y, steps)}
    expected = simulate(short).estimates
    for name, version in others.items():
        np.testing.assert_allclose(version(), expected, rtol=1e-9, err_msg=name)

    jobs = {name: (version, SHORT) for name, version in others.items()}
    for count, s in ((60, 0.201), (120, 0.401)):
        for kind in ("fixed", "varying"):
            long = scenario(LONG, s, count=count, set=kind)
            jobs[f"kernel, {count} {kind}"] = (partial(simulate, long), LONG)
    best = dict.fromkeys(jobs, np.inf)
    for round_ in range(ROUNDS):
        for name, (job, iterations) in jobs.items():
            if (
                round_ > 2
                and name.startswith("JAX")
                and best[name] > 2 * min(map(best.get, others))
            ):
                continue
            start = time.process_time()
            job()
            best[name] = min(best[name], (time.process_time() - start) / iterations * 1e6)

    for name, microseconds in best.items():
        print(f"{name:24}{microseconds:8.2f} µs per iteration")
    speedup = min(best[name] for name in others) / best["kernel, 60 fixed"]
    varying = max(best[f"kernel, {k} varying"] / best[f"kernel, {k} fixed"] for k in (60, 120))
    print(f"kernel against the fastest other: {speedup:.1f} times faster (target: 10)")
    print(f"varying set against fixed, at worst: {varying:.2f} times the cost (target: 1.5)")
    return int(speedup < 10 or varying > 1.5)


if __name__ == "__main__":
    sys.exit(main())
