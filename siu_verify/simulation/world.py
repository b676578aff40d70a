"""What happens to every estimator alike: noisy sensors, a moving θ and lost links.

Each draw depends only on the seed, the iteration and the agent or link. So one seed gives the same
world to every estimator, however seldom it measures and however its run is cut in stretches.
"""

import math
import sys
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.settings.links import Bursts
from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Agents, Floats
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.draws import normals, uniform, word

_ROOM = 2**17
"""The most doubles of noise, or of θ's path, that are made at once if there is a choice."""


class Conditions(NamedTuple):
    """The world over a stretch of steps. An array for a condition that is not at work is empty.

    Attributes:
        start: The stretch's first iteration.
        noise: What an honest sensor adds to θ, by step, agent and coordinate.
        noise_exponent: The binary exponent of the noise's size.
        moves: How far θ moves in each step, by coordinate.
        links: The places of each link's two ends.
        agent_at: The agent at each place.
        key, loss: A link fails when its word of that iteration is below `loss`. That is not 0 for
            measured links and bursts either.
        limits: On measured links, the like for half the word, from each link's two ends.
        bursts: With bursts, the `loss` of a link that worked, and of one that failed.
        known: With bursts, when each link was last looked at, and whether it failed then.
    """

    start: int
    noise: Floats
    noise_exponent: int
    moves: Floats
    links: Agents
    agent_at: Agents
    key: np.uint64
    loss: np.uint64
    limits: NDArray[np.uint64]
    bursts: NDArray[np.uint64]
    known: NDArray[np.int64]


@internal
def _in_a_burst(conditions: Conditions, t: int, link: int) -> bool:
    """Go back to a word that decides the state whatever it was, or else to one that is known."""
    after_working, after_failing, flipped = conditions.bursts[0], conditions.bursts[1], False
    then = t
    while then != conditions.known[link, 0]:
        drawn = word(word(conditions.key, then), link)
        failed = drawn < (after_working if then else conditions.loss)
        if not then or failed == (drawn < after_failing):
            break
        then, flipped = then - 1, flipped != failed
    else:
        failed = conditions.known[link, 1] > 0
    conditions.known[link, 0], conditions.known[link, 1] = t, failed != flipped
    return failed != flipped


@internal
def works(conditions: Conditions, t: int, link: int, end: int) -> bool:
    """Whether a link carries the message from its first `end` (0) or its second in iteration t."""
    if len(conditions.limits):
        drawn = word(word(conditions.key, t), 2 * link + end) >> np.uint64(1)
        return drawn >= conditions.limits[link, end]
    if len(conditions.bursts):
        return not _in_a_burst(conditions, t, link)
    return word(word(conditions.key, t), link) >= conditions.loss


@compiled
def working_links(conditions: Conditions, t: int, end: int = 0) -> NDArray[np.bool_]:
    """`works` for every link."""
    up = np.empty(len(conditions.links), np.bool_)
    for link in range(len(up)):
        up[link] = works(conditions, t, link, end)
    return up


@compiled
def _draw_noise(key: np.uint64, t: int, period: int, size: float, ball: bool, out: Floats) -> None:
    steps, agents, dimension = out.shape
    for step in range(steps):
        now = word(key, t + step * period)
        for n in range(agents):
            own, scale = word(now, n), size
            length = normals(own, out[step, n])
            if ball:
                scale *= uniform(own, 0) ** (1 / dimension) / length
            for m in range(dimension):
                out[step, n, m] *= scale


@compiled
def _draw_path(key: np.uint64, t: int, step: float, walk: bool, path: Floats) -> None:
    """Fill in `path` from its first row, which is that of iteration t."""
    heading, length = np.empty(path.shape[1]), 1.0
    for i in range(len(path) - 1):
        if walk or not i:
            length = normals(word(key, (t + i) * walk), heading)
        for m in range(len(heading)):
            along = step * (heading[m] / length)
            path[i + 1, m] = path[i, m] + along if walk else (t + i + 1) * along


def _below(chance: Fraction, bits: int) -> np.uint64:
    """The limit that a random word of so many bits is below with that probability."""
    return np.uint64(min(math.floor(chance * 2**bits), 2**64 - 1))


class World:
    """Plays a problem's conditions.

    `places` are the numbers by which an estimator knows agents; it measures once in a `period`.

    Attributes:
        t: The iteration that θ has reached.
        shift: θ(t) − θ(0).
        drifts: Whether θ moves.
        longest_stretch: The most steps that `conditions` should be asked for.
        longest_path: The most iterations that `travel` should be asked for.
    """

    def __init__(self, problem: Problem, places: Agents | None = None, period: int = 1) -> None:
        network, dimension = problem.network, len(problem.needed("theta"))
        noise, drift = problem.noise, problem.drift
        # The adversary has the seed's first two children.
        keys = np.random.SeedSequence(problem.seed, spawn_key=[2]).generate_state(3, np.uint64)
        self._noise_key, self._path_key, link_key = keys
        self._size = float(noise.bound or noise.sigma or 0) if noise else 0.0
        self._ball, self._period = bool(noise and noise.bound), period
        self._step = float(drift.step) if drift else 0.0
        self._walk = bool(drift and drift.path == "walk")
        self.t, self.shift, self.drifts = 0, np.zeros(dimension), self._step > 0
        crowded = self._size or self.drifts
        self.longest_stretch = max(1, _ROOM // (network.agents * dimension)) if crowded else _ROOM
        self.longest_path = max(1, _ROOM // dimension) if self.drifts else sys.maxsize
        places = np.arange(network.agents, dtype=np.uint32) if places is None else places
        agent_at = np.zeros(places.max() + 1, np.uint32)
        agent_at[places] = np.arange(network.agents)
        limits = [[_below(1 - share, 63) for share in both] for both in problem.deliveries or ()]
        loss, chain = _below(problem.loss_rate, 64) or np.uint64(bool(limits)), []
        if isinstance(bursts := problem.link_loss, Bursts) and loss:
            chain = [_below(bursts.failing, 64), _below(1 - 1 / bursts.burst, 64)]
        self._constant = Conditions(
            start=0,
            noise=np.empty((0, network.agents, dimension)),
            noise_exponent=math.frexp(self._size)[1],
            moves=np.empty((0, dimension)),
            links=np.ascontiguousarray(places[network.links if loss else network.links[:0]]),
            agent_at=agent_at,
            key=link_key,
            loss=loss,
            limits=np.array(limits, np.uint64).reshape(-1, 2),
            bursts=np.array(chain, np.uint64),
            known=np.full((len(network.links) * bool(chain), 2), -1),
        )

    def travel(self, until: int) -> Floats | None:
        """Move on, and return θ − θ(0) at each iteration from `t` to `until`, if θ moves."""
        start, self.t = self.t, until
        if not self.drifts:
            return None
        path = np.empty((until - start + 1, len(self.shift)))
        path[0] = self.shift
        _draw_path(self._path_key, start, self._step, self._walk, path)
        self.shift = path[-1]
        return path

    def conditions(self, t: int, steps: int, shifts: Floats | None = None) -> Conditions:
        """The steps from iteration t on. `shifts` is θ − θ(0) before each, and after the last."""
        noise, moves = self._constant.noise, self._constant.moves
        if self._size:
            noise = np.empty((steps, *noise.shape[1:]))
            _draw_noise(self._noise_key, t, self._period, self._size, self._ball, noise)
        if shifts is not None:
            moves = np.diff(shifts, axis=0)
        return self._constant._replace(start=t, noise=noise, moves=moves)
