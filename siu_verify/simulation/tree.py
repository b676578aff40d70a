"""The tree estimator, compiled: `model.tree` on every coordinate, one hop in each iteration.

In every iteration each agent sends its summary to its parent, and its newest result to all its
neighbours. Nothing is acknowledged. All share a clock, so a summary is always of the present wave.
Values are kept as differences from θ at the wave's start.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.graphs.spanning import SpanningTree
from siu_verify.model.tree import is_ready
from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Agents, Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.engine import Traffic
from siu_verify.simulation.rivals.shared import Rival, follow, report
from siu_verify.simulation.sensors import measure
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions, works

Counts = NDArray[np.int64]

LARGEST = 1e300
"""A reading is taken as at most this far from θ, and a NaN as that far above it. So each counts."""

_is_ready = internal(is_ready)


class Shape(NamedTuple):
    """The tree, by agent.

    Attributes:
        order: From the root down. An agent's children stand in `children` from its `first` on.
        uplinks: Each agent's link to its parent.
        slots: Where each agent's summary starts in the inbox.
        noise, drift, eta: √d·ν, δ and η, from which an agent knows its bound.
        gaps: A NaN is a missing reading, as in a recording, and does not count.
    """

    k: int
    period: int
    liars: int
    order: Counts
    parents: Counts
    children: Counts
    first: Counts
    uplinks: Counts
    slots: Counts
    links: Agents
    noise: float
    drift: float
    eta: float
    gaps: bool


class Held(NamedTuple):
    """What the agents hold.

    Attributes:
        readings: Those of the present wave.
        inbox, counts, errors: The last summary that each agent's parent got from it.
        totals: The count of each agent's own merged summary.
        stamps: The iteration in which the root published each agent's result, or −1.
        interval: The two ends that the root last published, less the present θ.
        counted: The count and the error behind those.
        start: θ at the wave's start, less the present θ.
        sent: The scalars that each agent has sent to its parent alone, and to every neighbour.
    """

    readings: Floats
    inbox: Floats
    counts: Counts
    errors: Counts
    totals: Counts
    stamps: Counts
    interval: Floats
    counted: Counts
    start: Floats
    sent: Counts


@compiled
def _quantiles(shape: Shape, held: Held, n: int, needs: Counts, out: Floats) -> None:
    """`Summary.quantile` of agent n's merged summary, for rising `needs`; with none, its values."""
    k, below = shape.k, shape.children[shape.first[n] : shape.first[n + 1]]
    size = own = int(not math.isnan(held.readings[n, 0]))
    for child in below:
        size += min(held.counts[child], k)
    values, weights = np.empty(size), np.full(size, k)
    for m in range(out.shape[1]):
        values[0], filled = held.readings[n, m], own
        for child in below:
            for i in range(min(held.counts[child], k)):
                values[filled] = held.inbox[shape.slots[child] + i, m]
                weights[filled], filled = max(held.counts[child], k), filled + 1
        if not len(needs):
            for i in range(size):
                out[i, m] = values[i]
            continue
        total = j = 0
        for i in np.argsort(values):
            total += weights[i]
            while j < len(needs) and 2 * total >= needs[j]:
                out[j, m], j = values[i], j + 1


@internal
def _merged_error(shape: Shape, held: Held, n: int) -> int:
    error = 0
    for i in range(shape.first[n], shape.first[n + 1]):
        error += held.errors[shape.children[i]]
    return error


@compiled
def _gather(shape: Shape, held: Held, conditions: Conditions, t: int) -> None:
    """Parents go first, so each sends what it had before this exchange."""
    k, dimension = shape.k, held.inbox.shape[1]
    for n in shape.order[1:]:
        count, parent = held.totals[n], shape.parents[n]
        held.sent[n, 0] += 2 + min(count, k) * dimension
        # A summary with the same count is the same summary.
        if count > held.counts[n] and works(conditions, t, shape.uplinks[n], int(n > parent)):
            needs = np.arange(1, 2 * k if count > k else 0, 2) * count
            _quantiles(shape, held, n, needs, held.inbox[shape.slots[n] : shape.slots[n + 1]])
            held.errors[n] = _merged_error(shape, held, n) + (count if count > k else 0)
            held.totals[parent] += count - held.counts[n]
            held.counts[n] = count


@compiled
def _spread(shape: Shape, held: Held, errors: Floats, conditions: Conditions, t: int) -> None:
    stamps, before = held.stamps.copy(), errors.copy()
    for n in range(len(stamps)):
        held.sent[n, 1] += (1 + errors.shape[1]) * (stamps[n] >= 0)
    for link in range(len(shape.links)):
        for end in range(2):
            sender, receiver = shape.links[link, end], shape.links[link, 1 - end]
            if stamps[sender] > held.stamps[receiver] and works(conditions, t, link, end):
                held.stamps[receiver] = stamps[sender]
                for m in range(errors.shape[1]):
                    errors[receiver, m] = before[sender, m]


@compiled
def _publish(shape: Shape, held: Held, errors: Floats, t: int) -> None:
    k, root = shape.k, shape.order[0]
    count, error = held.totals[root], _merged_error(shape, held, root)
    if _is_ready(count, error, k, shape.liars):
        reach, found = k * (count - shape.liars) - error, np.empty((3, errors.shape[1]))
        _quantiles(
            shape, held, root, np.array([reach, k * count, 2 * k * count - reach + 1]), found
        )
        held.stamps[root], held.counted[0], held.counted[1] = t, count, error
        for m in range(errors.shape[1]):
            held.interval[0, m] = found[0, m] + held.start[0, m]
            errors[root, m] = found[1, m] + held.start[0, m]
            held.interval[1, m] = found[2, m] + held.start[0, m]


@compiled
def _begin_wave(held: Held, errors: Floats, lies: Lies, step: int, gaps: bool) -> None:
    """Every quantile rises with every reading, so `worst` goes all the way, with the mean error."""
    attacked = lies.sets[min(step, len(lies.sets) - 1)]
    for m in range(errors.shape[1]):
        held.start[0, m] = mean = 0.0
        for n in range(len(errors)):
            y, mean = held.readings[n, m], mean + errors[n, m] / len(errors)
            missing = gaps and math.isnan(y)
            if not missing:
                held.readings[n, m] = LARGEST if math.isnan(y) else max(-LARGEST, min(y, LARGEST))
            held.counts[n], held.errors[n], held.totals[n] = 0, 0, 1 - missing
        for n in attacked if lies.worst else attacked[:0]:
            held.readings[n, m] = -LARGEST if mean < 0 else LARGEST


@compiled
def _advance(
    errors: Floats,
    shape: Shape,
    held: Held,
    stretch: Stretch,
    lies: Lies,
    conditions: Conditions,
    out: Sizes,
) -> None:
    for step in range(len(stretch.alpha)):
        t, heard = conditions.start + step, held.totals[shape.order[0]]
        if not t % shape.period:
            measure(errors, stretch, lies, conditions, step, held.readings)
            _begin_wave(held, errors, lies, step, shape.gaps)
            heard = 0
        _spread(shape, held, errors, conditions, t)
        _gather(shape, held, conditions, t)
        if held.totals[shape.order[0]] > heard:
            _publish(shape, held, errors, t)
        follow(errors, conditions, step)
        follow(held.interval, conditions, step)
        follow(held.start, conditions, step)
        report(errors, stretch, step, out)
        gamma = 0.0
        for stamp in held.stamps:
            gamma = max(gamma, _own_bound(shape, stamp, t + 1))
        mantissa, stretch.bounds.exponents[step + 1] = math.frexp(gamma)
        stretch.bounds.mantissas[step + 1, 2] = mantissa


@internal
def _own_bound(shape: Shape, stamp: int, t: int) -> float:
    """What an agent knows of its error at iteration t, from the age of its result."""
    if stamp < 0:
        return shape.eta + shape.drift * t
    return shape.noise + shape.drift * (t - stamp + stamp % shape.period)


class TreeWaves(Rival):
    """Summaries of at most k values go up the tree, in a wave every `period` iterations."""

    def __init__(
        self, problem: Problem, tree: SpanningTree, k: int, period: int, liars: int, noise: float
    ) -> None:
        super().__init__(problem)
        network, (agents, dimension) = problem.network, self._errors.shape
        self._degrees, self._t, below = network.degrees, 0, tree.order[1:]
        children = below[np.argsort(tree.parents[below], kind="stable")]
        pairs = np.sort([tree.parents, np.arange(agents)], axis=0).T
        self._shape = Shape(
            k=k,
            period=period,
            liars=liars,
            order=tree.order.astype(np.int64),
            parents=tree.parents.astype(np.int64),
            children=children.astype(np.int64),
            first=np.searchsorted(tree.parents[children], np.arange(agents + 1)),
            uplinks=np.searchsorted(network.links @ [agents, 1], pairs @ [agents, 1]),
            slots=np.concatenate([[0], np.minimum(tree.sizes, k).cumsum()]),
            links=np.ascontiguousarray(network.links, np.uint32),
            noise=noise,
            drift=float(problem.drift.step) if problem.drift else 0.0,
            eta=float(problem.eta),
            gaps=problem.readings is not None,
        )
        counts, errors, totals = np.zeros((3, agents), np.int64)
        self._held = Held(
            readings=np.empty_like(self._errors),
            inbox=np.empty((self._shape.slots[-1], dimension)),
            counts=counts,
            errors=errors,
            totals=totals,
            stamps=np.full(agents, -1),
            interval=np.outer([-np.inf, np.inf], np.ones(dimension)),
            counted=np.zeros(2, np.int64),
            start=np.zeros((1, dimension)),
            sent=np.zeros((agents, 2), np.int64),
        )

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Run the stretch. It writes the largest of the agents' own bounds as γ."""
        _advance(self._errors, self._shape, self._held, stretch, lies, conditions, out)
        self._t = conditions.start + len(stretch.alpha)

    def sent(self, t: int) -> Traffic:
        """A summary is a count, an error and its values. A result is a time and a vector."""
        summaries, results = self._held.sent.T
        total = summaries.sum() + self._degrees @ results
        return Traffic(float(total / self._degrees.sum()), float((summaries + results).max()))

    def extras(self, theta: Floats) -> dict[str, Floats]:
        stamps, (low, high) = self._held.stamps, theta + self._held.interval
        ages = np.where(stamps < 0, np.inf, self._t - stamps + stamps % self._shape.period)
        if self._shape.gaps:  # A recording has no θ, and so no bound.
            (count, error), k = self._held.counted, self._shape.k
            inside = 3 * k * self._shape.liars + 2 * error < k * count
            own = {"counted": np.array(count, float), "inside": np.array(inside, float)}
            return {"age": ages, "low": low, "high": high} | own
        known, each = np.unique(stamps, return_inverse=True)
        bounds = np.array([_own_bound.py_func(self._shape, stamp, self._t) for stamp in known])
        return {"age": ages, "bound": bounds[each], "low": low, "high": high}
