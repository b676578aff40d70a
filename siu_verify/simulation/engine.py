"""What the simulator asks of an estimator."""

from typing import NamedTuple, Protocol

from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Agents, Floats, Lies
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions


class Traffic(NamedTuple):
    """The scalars sent over a link one way, lost or not: the mean over the links, and the most."""

    mean: float
    busiest: float


class Engine(Protocol):
    """An estimator on a whole network, from x(0) = 0.

    Attributes:
        places: The number by which it knows each agent, in `Lies` and `Conditions`.
        pace: The iterations that take it some tens of milliseconds. Ctrl-C is noticed between them.
    """

    places: Agents
    pace: int

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each step to `out`."""

    def errors(self, in_order: bool) -> tuple[Floats, int]:
        """Every x_n − θ, as mantissas and one binary exponent; in the agents' order if asked."""

    def sent(self, t: int) -> Traffic | None:
        """By the present iteration t, if it is known."""

    def extras(self, theta: Floats) -> dict[str, Floats]:
        """What it reports beside its estimates, when θ is at `theta`."""
        return {}


def iteration_cost(problem: Problem) -> int:
    """About how many numbers one exchange of estimates touches."""
    network = problem.network
    return (len(network.links) + 4 * network.agents) * max(len(problem.needed("theta")), 2)
