"""Runs a user's estimator. It works on x itself, so it cannot follow an error below 1e-16·‖θ‖."""

import copy
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from scipy import sparse

from siu_verify.basics import validation
from siu_verify.settings.own_code import OwnCode
from siu_verify.settings.plugins import Agent, Setting
from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Floats, Lies
from siu_verify.simulation.engine import Traffic
from siu_verify.simulation.rivals.shared import Rival, neighbourhoods, report
from siu_verify.simulation.sensors import measure
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions, working_links

_CALLS = 5000
"""Calls of a per-agent estimator between two reports of progress."""
_LARGEST = 1e307


def _known(problem: Problem) -> dict[str, Any]:
    """A `Setting` without its random numbers."""
    (noise, drift), sigma = problem.assumed, problem.noise and problem.noise.sigma
    return {
        "agents": problem.network.agents,
        "dimension": len(problem.needed("theta")),
        "eta": float(problem.eta),
        "s": float(problem.s),
        **problem.network.spectrum._asdict(),
        "noise": 0.0 if sigma else float(noise),
        "sigma": float(sigma or 0),
        "drift": float(drift),
        "link_loss": float(problem.loss_rate),
    }


def _generators(seed: int, count: int) -> list[np.random.Generator]:
    # The adversary and the world have the seed's first three children.
    children = np.random.SeedSequence(seed, spawn_key=[3]).spawn(count)
    return [np.random.Generator(np.random.PCG64(child)) for child in children]


class _PlugIn(Rival, ABC):
    """What the two kinds share. `when` says where in the run a call is, for messages."""

    def __init__(self, problem: Problem, own: OwnCode) -> None:
        super().__init__(problem)
        self._own, self._network, self._theta = own, problem.network, -self._errors[0]
        self._near = neighbourhoods(self._network)
        self._later = self._near.neighbours > np.repeat(self.places, self._network.degrees)

    def _instance(self, whose: str = "") -> Any:
        if isinstance(code := self._own.loaded(), type):
            return self._own.call(f"creation{whose}", code)
        return self._own.call(f"copying{whose}", copy.deepcopy, code)

    def _place(self, when: str) -> str:
        return f"estimator: {self._own.name}: {when}"

    def _numbers(self, when: str, what: str, value: object) -> Floats:
        """A copy that nobody can change, neither its sender nor those who receive it."""
        try:
            numbers = np.asarray(value).astype(float, order="C", casting="same_kind")
        except (TypeError, ValueError):
            field = f"{self._place(when)}: the {what}"
            raise validation.reject(field, value, "an array of real numbers") from None
        numbers.flags.writeable = False
        return numbers

    def _refuse(self, when: str, x: Floats) -> validation.InputError:
        allowed = f"{len(self._theta)} finite numbers, as in theta, each below 1e307 in size"
        return validation.reject(f"{self._place(when)}: the estimate", x.tolist(), allowed)

    def _heard(self, conditions: Conditions, t: int) -> Any:
        forth = working_links(conditions, t, 0)
        back = working_links(conditions, t, 1) if len(conditions.limits) else forth
        return np.where(self._later, back[self._near.links], forth[self._near.links])

    @abstractmethod
    def _estimates(self, t: int, y: Floats, up: Any) -> Floats:
        """Iteration t. `up` says which entries of the neighbourhoods are heard; None for all."""

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        offsets, steps = np.empty_like(self._errors), len(stretch.alpha)
        for step in range(steps):
            t = conditions.start + step
            measure(self._errors, stretch, lies, conditions, step, offsets)
            with np.errstate(over="ignore"):
                y = self._theta + offsets
            x = self._estimates(t, y, self._heard(conditions, t) if conditions.loss else None)
            if len(conditions.moves):
                self._theta = self._theta + conditions.moves[step]
            self._errors = x - self._theta
            if stretch.quiet < np.inf or step + 1 == steps:
                report(self._errors, stretch, step, out)


class PerAgent(_PlugIn):
    """A Python object for each agent, which sees only what the agent does."""

    def __init__(self, problem: Problem, own: OwnCode) -> None:
        super().__init__(problem, own)
        self.pace = _CALLS // self._network.agents
        entries = np.column_stack([self._near.neighbours, np.arange(len(self._later))])
        parts = np.split(entries, self._near.starts[1:-1].tolist())
        self._lists, known = [part.tolist() for part in parts], _known(problem)
        self._agents, self._messages, self._scalars = [], [], np.zeros(len(parts))
        for n, rng in enumerate(_generators(problem.seed, len(parts))):
            whose = f", agent {self._network.names[n]}"
            agent = Agent(n, tuple(other for other, _ in self._lists[n]), **known, rng=rng)
            self._agents.append(self._instance(whose))
            message = self._own.call(f"start{whose}", self._agents[n].start, agent)
            self._messages.append(self._numbers(f"start{whose}", "message", message))

    def _estimates(self, t: int, y: Floats, up: Any) -> Floats:
        sent, x, up = self._messages.copy(), np.empty_like(y), up is not None and up.tolist()
        self._scalars += [message.size for message in sent]
        for n, near in enumerate(self._lists):
            when = f"step at t = {t}, agent {self._network.names[n]}"
            inbox = {other: sent[other] for other, entry in near if not up or up[entry]}
            answer = self._own.call(when, self._agents[n].step, t, y[n].copy(), inbox)
            if not isinstance(answer, tuple) or len(answer) != 2:
                raise validation.reject(self._place(when), answer, "a tuple (estimate, message)")
            own = self._numbers(when, "estimate", answer[0])
            if own.size != y.shape[1] or own.ndim > 1 or not abs(own).max() < _LARGEST:
                raise self._refuse(when, own)
            x[n], self._messages[n] = own, self._numbers(when, "message", answer[1])
        return x

    def sent(self, t: int) -> Traffic:
        """Every number in every message so far."""
        return Traffic(
            float(self._network.degrees @ self._scalars / len(self._later)),
            float(self._scalars.max()),
        )


class WholeArray(_PlugIn):
    """One Python object for the network, which sees every measurement."""

    def __init__(self, problem: Problem, own: OwnCode) -> None:
        super().__init__(problem, own)
        self._estimator = self._instance()
        self._all_links = _read_only(self._network.laplacian.sorted_indices())
        (rng,) = _generators(problem.seed, 1)
        self._own.call("start_all", self._estimator.start_all, Setting(**_known(problem), rng=rng))

    def _laplacian(self, up: Any) -> sparse.csr_array:
        """Its entries off the diagonal come in the order of the neighbourhoods."""
        working, laplacian = up.astype(float), self._all_links.copy()
        diagonal = laplacian.data > 0
        laplacian.data[~diagonal] = -working
        laplacian.data[diagonal] = np.add.reduceat(working, self._near.starts[:-1].astype(int))
        laplacian.eliminate_zeros()
        return _read_only(laplacian)

    def _estimates(self, t: int, y: Floats, up: Any) -> Floats:
        when, shape = f"step_all at t = {t}", y.shape
        laplacian = self._all_links if up is None else self._laplacian(up)
        answer = self._own.call(when, self._estimator.step_all, t, y, laplacian)
        x = self._numbers(when, "estimates", answer)
        if x.shape != shape:
            raise validation.InputError(
                f"{self._place(when)}: the estimates: found shape {x.shape}; expected {shape}, a "
                "row for each agent"
            )
        if not abs(x).max() < _LARGEST:
            n = int(np.argmin(abs(x).max(axis=1) < _LARGEST))
            raise self._refuse(f"{when}, agent {self._network.names[n]}", x[n])
        return x

    def sent(self, t: int) -> None:
        """Nothing shows what it would send."""


def _read_only(matrix: sparse.csr_array) -> sparse.csr_array:
    matrix.sum_duplicates()  # It has none, but SciPy would write to it in order to find that out.
    for array in (matrix.data, matrix.indices, matrix.indptr):
        array.flags.writeable = False
    return matrix
