"""SIU and its accelerated variant in plain NumPy. The compiled kernels are tested against this.

It works on x itself in doubles, so it is slow, needs finite measurements, and cannot follow an
error below about 1e-16·‖θ‖.
"""

from itertools import count

import numpy as np
from scipy import sparse

from siu_verify.model.arithmetic import FLOAT
from siu_verify.model.threshold import Threshold
from siu_verify.model.update import norm, saturation_gains, update
from siu_verify.simulation.adversary import Adversary
from siu_verify.simulation.world import World, working_links


class Surroundings:
    """A scenario's world and attacker, one iteration at a time. Time only goes forward."""

    def __init__(self, scenario):
        self._start, self._network = np.array(scenario.needed("theta"), float), scenario.network
        self._world, self._adversary = World(scenario), Adversary(scenario)

    def theta(self, t):
        """θ at iteration t."""
        self._world.travel(t)
        return self._start + self._world.shift

    def measure(self, t, x, threshold):
        """Every agent's measurement."""
        theta, noise = self.theta(t), self._world.conditions(t, 1).noise
        y = np.tile(theta, (len(x), 1)) + noise.sum(axis=0)  # (1)
        lies = self._adversary.play(t, 1, x.copy, self._world.shift[None])
        (attacked,), (offsets,), worst = lies
        if worst:
            bias = x.mean(axis=0) - theta
            y[attacked] = x[attacked] + threshold * bias / norm(bias)
        else:
            y[attacked] = theta + offsets  # (4)
        return y

    def laplacian(self, t):
        """Row n has the neighbours that agent n hears in iteration t."""
        conditions, network = self._world.conditions(t, 0), self._network
        if not conditions.loss:
            return network.laplacian
        arrived = [network.links[working_links(conditions, t, end)] for end in (0, 1)]
        senders, receivers = np.vstack([arrived[0], arrived[1][:, ::-1]]).T
        unit = sparse.eye_array(network.agents, format="csr")
        return unit[receivers].T @ (unit[receivers] - unit[senders])


def iterate(scenario):
    """(x(t), γ₁,t, γ₂,t) for t = 0, 1, 2, ..."""
    run = _accelerated if scenario.estimator == "accelerated" else _siu
    x = np.zeros((scenario.network.agents, len(scenario.needed("theta"))))
    return run(scenario, x, Surroundings(scenario))


def _siu(scenario, x, world):
    network, schedule = scenario.network, scenario.needed("gains").schedule(FLOAT)
    threshold = Threshold(scenario.threshold, network.agents, float(scenario.s), *network.spectrum)
    for t, (gamma1, gamma2) in enumerate(threshold.walk(schedule, float(scenario.eta))):  # (10)
        yield x, gamma1, gamma2
        alpha, beta = schedule.at(t)  # (8)
        gamma = gamma1 + gamma2  # (9)
        y = world.measure(t, x, gamma)
        gains = saturation_gains(x, y, gamma)  # (7)
        if scenario.estimator == "unsaturated":
            gains = np.ones(len(x))
        x = update(x, y, world.laplacian(t), alpha, beta, gains)  # (6)


def _accelerated(scenario, x, world):
    model, rounds = scenario.algorithm.setup.model(FLOAT), scenario.period
    for t, (gamma1, gamma2) in zip(count(0, rounds), model.walk(float(scenario.eta))):
        for into in range(rounds):
            yield x, gamma1, model.bound(gamma2, into)
        gamma = gamma1 + gamma2
        y = world.measure(t, x, gamma + model.noise)
        z = model.innovate(x, y, scenario.network.laplacian, gamma)
        state = model.consensus.first(z, world.laplacian(t))
        for into in range(1, rounds):
            state = model.consensus.later(state, world.laplacian(t + into))
        x = state[1]
