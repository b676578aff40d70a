"""What the sensors report, for every estimator: (1) and (4), with noise. All is given as y − θ.

`measure` puts the first three functions together in plain doubles. The kernel calls them one by
one, since it keeps its own unit and mostly skips the honest agents.
"""

import math

import numpy as np

from siu_verify.simulation.adversary import Agents, Floats, Lies
from siu_verify.simulation.compiling import compiled, inlined, internal
from siu_verify.simulation.watch import Stretch, shifted
from siu_verify.simulation.world import Conditions


@inlined
def honest_offset(conditions: Conditions, step: int, place: int) -> Floats:
    """What an honest sensor reports at one step of a stretch, if there is noise."""
    return conditions.noise[step, conditions.agent_at[place]]


@inlined
def lying(lies: Lies, step: int) -> tuple[Agents, Floats]:
    """Who is attacked at one step, and what each reports; a single row holds for them all."""
    return lies.sets[min(step, len(lies.sets) - 1)], lies.offsets[min(step, len(lies.offsets) - 1)]


@internal
def worst_heading(mean: float, size: float, m: int) -> float:
    """Coordinate m of the way that `worst` pushes: along the mean error, or else the first axis."""
    return mean / size if size > 0 else 1.0 * (m == 0)


@compiled
def measure(
    errors: Floats, stretch: Stretch, lies: Lies, conditions: Conditions, step: int, y: Floats
) -> None:
    """Write what every sensor reports at one step of the stretch to `y`."""
    (agents, dimension), (attacked, offsets) = errors.shape, lying(lies, step)
    for n in range(agents):
        for m in range(dimension):
            y[n, m] = honest_offset(conditions, step, n)[m] if len(conditions.noise) else 0.0
    if not lies.worst:
        for i, n in enumerate(attacked):
            for m in range(dimension):
                y[n, m] = offsets[min(i, len(offsets) - 1), m]
        return
    gamma = shifted(stretch.bounds.mantissas[step, 2], stretch.bounds.exponents[step])
    mean, length = np.zeros(dimension), 0.0
    for m in range(dimension):
        for n in range(agents):
            mean[m] += errors[n, m] / agents
        length = math.hypot(length, mean[m])
    for m in range(dimension):
        push = worst_heading(mean[m], length, m) * max(0.0, min(gamma, 1e300))
        for n in attacked:
            y[n, m] = errors[n, m] + push
