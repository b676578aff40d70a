"""What a user's own estimator must be, and what it is told."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from siu_verify.basics import validation
from siu_verify.settings.own_code import NAME, OwnCode, named


@dataclass(frozen=True)
class Setting:
    """What an estimator knows before the first iteration. It does not know θ, nor who lies.

    Attributes:
        agents, dimension: N, and the number of coordinates of θ.
        eta, s: The bound on ‖θ‖, and the resilience index.
        lambda2, lambda_max: The ends of the Laplacian's spectrum, in floating point.
        noise, sigma, drift, link_loss: ν, σ, δ and the share of messages lost; 0 where absent.
        rng: Its own random numbers, which the scenario's seed fixes.
    """

    agents: int
    dimension: int
    eta: float
    s: float
    lambda2: float
    lambda_max: float
    noise: float
    sigma: float
    drift: float
    link_loss: float
    rng: np.random.Generator


@dataclass(frozen=True)
class _Place:
    index: int
    neighbours: tuple[int, ...]


@dataclass(frozen=True)
class Agent(Setting, _Place):
    """What one agent knows: the attributes of `Setting`, and its place in the network.

    Attributes:
        index: Its number, from 0, in the order of the network's names.
        neighbours: Its neighbours' numbers.
    """


class Estimator(Protocol):
    """What one agent runs. Each agent gets its own instance, and its estimate is 0 at first.

    A message is an array of numbers, of any shape, that goes to all neighbours.
    """

    def start(self, agent: Agent, /) -> ArrayLike:
        """Get ready, and return the first message."""

    def step(
        self, t: int, measurement: NDArray[np.float64], inbox: Mapping[int, NDArray[np.float64]], /
    ) -> tuple[ArrayLike, ArrayLike]:
        """Iteration t, from 0: return the new estimate and the next message.

        `inbox` has the last message of each neighbour whose link works, by that neighbour's number.
        An attacked `measurement` may be huge, infinite or NaN. A missing one is NaN.
        """


@runtime_checkable
class ArrayEstimator(Protocol):
    """What all agents run, on arrays with a row for each. Their estimates are 0 at first."""

    def start_all(self, setting: Setting, /) -> object:
        """Get ready."""

    def step_all(
        self, t: int, measurements: NDArray[np.float64], laplacian: sparse.csr_array, /
    ) -> ArrayLike:
        """Iteration t, from 0: return the new estimates, in the shape of `measurements`.

        Row n of `laplacian`, which is read-only, has the neighbours that agent n hears. An attacked
        measurement may be huge, infinite or NaN. A missing one is NaN.
        """


def require_protocol(code: object) -> None:
    """Refuse anything that is neither an `Estimator` nor an `ArrayEstimator`, nor such a class."""
    pairs = ("start", "step"), ("start_all", "step_all")
    if not any(all(callable(getattr(code, method, None)) for method in pair) for pair in pairs):
        allowed = (
            "the name of an estimator, or a class with the methods start(agent) and step(t, "
            "measurement, inbox), or start_all(setting) and step_all(t, measurements, laplacian)"
        )
        raise validation.reject("estimator", code, allowed)


def own_estimator(value: object) -> OwnCode:
    """A user's estimator from its class, an instance or its name."""
    if isinstance(value, OwnCode | str):
        return named("estimator", value) if isinstance(value, str) else value
    require_protocol(value)
    kind = value if isinstance(value, type) else type(value)
    name = f"{kind.__module__}:{kind.__qualname__}" + ".<instance>" * (kind is not value)
    return OwnCode("estimator", name if NAME.fullmatch(name) else "unknown:<estimator>", value)
