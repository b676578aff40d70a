"""What unequal epochs, or bounds from the rows of the consensus polynomial, could save.

These are estimates in floating point on the paper's network. Neither is proved or offered.
"""

from dataclasses import replace

import numpy as np

import siu_verify as siu
from siu_verify.model.arithmetic import FLOAT
from siu_verify.settings.hypotheses import most_attacked

ETA, TOLERANCE, LONGEST = 100, 1, 70


def unequal_epochs(setup):
    """The fewest exchanges over all lengths of epochs, keeping the undominated states of each."""
    models = {r: replace(setup, rounds=r).model(FLOAT) for r in range(1, LONGEST)}
    states = [np.array([[0.0, ETA]])]
    while states[-1].sum(axis=1).min() > TOLERANCE:
        spent = len(states)
        steps = (model.step(*states[spent - r].T) for r, model in models.items() if r <= spent)
        found = np.concatenate([np.column_stack(step) for step in steps])
        found = found[np.lexsort(found.T[::-1])]
        lowest = np.minimum.accumulate(found[:, 1])
        states.append(found[np.r_[True, lowest[1:] < lowest[:-1]]])
    return len(states) - 1


def row_bounds(setup, network):
    """The fewest exchanges with equal epochs, if γ₁ bounds the largest deviation in place of V."""
    agents, a, s = network.agents, float(setup.gain), float(setup.s)
    liars, counts = most_attacked(setup.s, agents), []
    for rounds in range(1, LONGEST):
        rule = replace(setup, rounds=rounds).model(FLOAT).consensus
        rows = np.sort(np.abs(rule.mix(np.eye(agents), network.laplacian) - 1 / agents))
        whole, top = rows.sum(axis=1), rows[:, agents - liars :].sum(axis=1)
        gamma1, gamma2 = 0.0, float(ETA)
        for epochs in range(1, 60):
            gamma1, gamma2 = (
                (abs(a - 1) * whole * gamma1 + 2 * a * top * (gamma1 + gamma2)).max(),
                2 * a * s * gamma1 + (1 - a * (1 - 2 * s)) * gamma2,
            )
            if gamma1 + gamma2 <= TOLERANCE:
                counts.append(rounds * epochs)
                break
    return min(counts)


if __name__ == "__main__":
    network = siu.generate_network("geometric", 300, 0.13, 2)
    for s in (0.201, 0.401):
        design = siu.design(siu.Scenario(network, eta=ETA, s=s, estimator="accelerated"), TOLERANCE)
        setup = design.scenario.algorithm.setup
        print(
            f"s = {s}: design {design.iterations}, unequal epochs {unequal_epochs(setup)}, "
            f"row bounds {row_bounds(setup, network)}"
        )
