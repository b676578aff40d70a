"""SIU in plain NumPy, as the paper writes it. The compiled kernel is tested against this.

It works on x itself in doubles, so it is slow, needs finite measurements, and cannot follow an
error below about 1e-16·‖θ‖.
"""

from collections.abc import Iterator

import numpy as np

from siu_verify.model.arithmetic import FLOAT
from siu_verify.model.scenario import Scenario
from siu_verify.model.threshold import Threshold
from siu_verify.model.update import norm, saturation_gains, update
from siu_verify.simulation.adversary import Adversary, Floats


def iterate(scenario: Scenario) -> Iterator[tuple[Floats, float, float]]:
    """(x(t), γ₁,t, γ₂,t) for t = 0, 1, 2, ..."""
    network, adversary = scenario.network, Adversary(scenario)
    theta = np.array(scenario.needed("theta"), dtype=float)
    schedule = scenario.needed("gains").schedule(FLOAT)
    threshold = Threshold(scenario.threshold, network.agents, float(scenario.s), *network.spectrum)

    x = np.zeros((network.agents, len(theta)))
    for t, (gamma1, gamma2) in enumerate(threshold.walk(schedule, float(scenario.eta))):  # (10)
        yield x, gamma1, gamma2
        alpha, beta = schedule.at(t)  # (8)
        gamma = gamma1 + gamma2  # (9)

        y = np.tile(theta, (network.agents, 1))  # (1)
        (attacked,), (offsets,), worst = adversary.play(t, 1, x.copy)
        if worst:
            bias = x.mean(axis=0) - theta
            y[attacked] = x[attacked] + gamma * bias / norm(bias)
        else:
            y[attacked] += offsets  # (4)

        gains = saturation_gains(x, y, gamma)  # (7)
        x = update(x, y, network.laplacian, alpha, beta, gains)  # (6)
