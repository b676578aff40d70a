"""The compiled kernel: (6) and (7), with V, W and the worst error watched at every iteration.

While no error exceeds γ, every honest gain is 1. The update is then linear for all agents, and
only the attacked ones need a correction. No error exceeds V + W, so the agents' errors are
measured one by one only when that sum could change what the watch reports.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siu_verify.simulation import state as units
from siu_verify.simulation.adversary import Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.lanes import lane, larger, load, muladd, root, splat, store, totals
from siu_verify.simulation.layout import Layout
from siu_verify.simulation.state import INFINITE, NOTHING, State
from siu_verify.simulation.watch import Sizes, Stretch

Agents = NDArray[np.uint32]


@internal
def _total(x: Any) -> float:
    return (lane(x, 0) + lane(x, 2)) + (lane(x, 1) + lane(x, 3))


@internal
def _mix(state: State, layout: Layout, beta: float, keep: float) -> None:
    """changes ← −β·L·deviations, less the drift."""
    rows, terms, pairs, counts = len(layout.counts), layout.terms, layout.pairs, layout.counts
    one, two, three, four = np.uint64(1), np.uint64(2), np.uint64(3), np.uint64(4)
    weight = splat(beta)
    for block in range(len(state.centre)):
        now, changes = state.deviations[block], state.changes[block]
        for i in range(len(pairs)):
            store(now, 4 * (rows + 1 + i), load(now, pairs[i, 0]) + load(now, pairs[i, 1]))
        moved = splat(-keep) * load(state.drift, 4 * block)
        slot = np.uint64(0)
        for group in range(len(layout.ends)):
            n, at, end = np.uint64(4 * group), 16 * group, layout.ends[group]
            d0 = splat(-counts[n]) * load(now, at)
            d1 = splat(-counts[n + one]) * load(now, at + 4)
            d2 = splat(-counts[n + two]) * load(now, at + 8)
            d3 = splat(-counts[n + three]) * load(now, at + 12)
            while slot < end:
                d0 = d0 + load(now, terms[slot])
                d1 = d1 + load(now, terms[slot + one])
                d2 = d2 + load(now, terms[slot + two])
                d3 = d3 + load(now, terms[slot + three])
                slot += four
            store(changes, at, muladd(weight, d0, moved))
            store(changes, at + 4, muladd(weight, d1, moved))
            store(changes, at + 8, muladd(weight, d2, moved))
            store(changes, at + 12, muladd(weight, d3, moved))
        for spare in range(len(layout.row), rows):
            store(changes, 4 * spare, splat(0.0))


@internal
def _innovate(
    state: State, row: Agents, agents: Agents, each: int, gamma: float, alpha: float, undo: float
) -> None:
    """Add α·K·(y − x) + undo·(x − θ) to these agents' changes.

    `each` is 1 if each agent has its own target, and 0 if all share the first.
    """
    count, gains, zero = len(agents), state.gains, splat(0.0)
    for block in range(len(state.centre)):
        now, targets = state.deviations[block], state.targets[block]
        centre = load(state.centre, 4 * block)
        for i in range(0, count, 4):
            i1, i2, i3 = min(i + 1, count - 1), min(i + 2, count - 1), min(i + 3, count - 1)
            v0 = load(targets, 4 * i * each) - centre - load(now, row[agents[np.uint64(i)]])
            v1 = load(targets, 4 * i1 * each) - centre - load(now, row[agents[np.uint64(i1)]])
            v2 = load(targets, 4 * i2 * each) - centre - load(now, row[agents[np.uint64(i2)]])
            v3 = load(targets, 4 * i3 * each) - centre - load(now, row[agents[np.uint64(i3)]])
            squares = totals(v0 * v0, v1 * v1, v2 * v2, v3 * v3)
            store(gains, i, squares + (load(gains, i) if block else zero))
    # K = γ / max(distance, γ), by (7). The floor keeps 0/0 out when γ is 0.
    top, floor = splat(gamma), splat(max(gamma, 1e-300))
    for i in range(0, count, 4):
        gain = splat(alpha) * (top / larger(root(load(gains, i)), floor))
        store(gains, i, gain * (load(state.heard, i) if each else splat(state.heard[0])))
    for block in range(len(state.centre)):
        now, targets, changes = state.deviations[block], state.targets[block], state.changes[block]
        centre = load(state.centre, 4 * block)
        for i in range(count):
            at = row[agents[i]]
            error = centre + load(now, at)
            change = muladd(splat(undo), error, load(changes, at))
            store(changes, at, muladd(splat(gains[i]), load(targets, 4 * i * each) - error, change))


@internal
def _move(state: State, layout: Layout, keep: float) -> None:
    """errors ← keep·errors + changes, and measure V and W."""
    factor, spread, bias = splat(keep), 0.0, 0.0
    for block in range(len(state.centre)):
        now, changes = state.deviations[block], state.changes[block]
        total = squares = splat(0.0)
        for at in range(0, 4 * len(layout.counts), 16):
            d0 = muladd(factor, load(now, at), load(changes, at))
            d1 = muladd(factor, load(now, at + 4), load(changes, at + 4))
            d2 = muladd(factor, load(now, at + 8), load(changes, at + 8))
            d3 = muladd(factor, load(now, at + 12), load(changes, at + 12))
            store(now, at, d0)
            store(now, at + 4, d1)
            store(now, at + 8, d2)
            store(now, at + 12, d3)
            total = total + ((d0 + d1) + (d2 + d3))
            squares = squares + muladd(d0, d0, muladd(d1, d1, muladd(d2, d2, d3 * d3)))
        centre = factor * (load(state.centre, 4 * block) + load(state.drift, 4 * block))
        drift = total / splat(len(layout.row))
        store(state.centre, 4 * block, centre)
        store(state.drift, 4 * block, drift)
        spread += _total(squares - total * drift)
        bias += _total((centre + drift) * (centre + drift))
    state.sizes[0], state.sizes[1] = math.sqrt(max(spread, 0.0)), math.sqrt(bias)


@internal
def _worst_error(deviations: Floats, centre: Floats, agents: int) -> float:
    worst = 0.0
    for n in range(agents):
        squares = splat(0.0)
        for block in range(len(centre)):
            error = load(centre, 4 * block) + load(deviations[block], 4 * n)
            squares = muladd(error, error, squares)
        worst = max(worst, _total(squares))
    return math.sqrt(worst)


@internal
def _list_honest(attacked: Agents, agents: Agents) -> int:
    """List the agents that are not attacked at the start of `agents`, and count them."""
    for n in range(len(agents)):
        agents[n] = 1
    for n in attacked:
        agents[n] = 0
    count = 0
    for n in range(len(agents)):
        honest = agents[n]
        agents[count] = n
        count += honest
    return count


@internal
def _iterate(
    state: State, layout: Layout, stretch: Stretch, lies: Lies, saturate: bool, step: int
) -> None:
    attacked = lies.sets[min(step, len(lies.sets) - 1)]
    offsets = lies.offsets[min(step, len(lies.offsets) - 1)]
    alpha, (bounds, exponents) = stretch.alpha[step], stretch.bounds

    coming = NOTHING
    for i in range(min(len(offsets), len(attacked))):
        coming = max(coming, INFINITE if lies.worst else units.magnitude(offsets[i], saturate))
    capped = saturate or lies.worst
    if capped:
        coming = min(coming, exponents[step] if bounds[step, 2] > 0 else NOTHING)
    units.rescale(state, coming)
    gamma = units.in_units(state, bounds[step, 2], exponents[step])

    linear = alpha if not saturate or state.sizes[2] <= gamma else 0.0
    _mix(state, layout, stretch.beta[step], 1 - linear)
    if not linear:
        units.hear_truth(state)
        honest = state.others[: _list_honest(attacked, state.others)]
        _innovate(state, layout.row, honest, 0, gamma, alpha, 0.0)
    if lies.worst:
        units.hear_worst(state)
    else:
        units.hear(state, offsets, saturate)
    each = 1 if len(offsets) > 1 else 0
    _innovate(state, layout.row, attacked, each, gamma if capped else 1e300, alpha, linear)
    _move(state, layout, 1 - linear)

    state.sizes[2] = state.sizes[0] + state.sizes[1]
    quiet = units.in_units(state, stretch.quiet * bounds[step + 1, 2], exponents[step + 1])
    if state.sizes[2] >= quiet:
        state.sizes[2] = _worst_error(state.deviations, state.centre, len(layout.row))


@compiled
def advance(
    state: State, layout: Layout, stretch: Stretch, lies: Lies, saturate: bool, out: Sizes
) -> None:
    """Run a stretch of iterations, and write (V, W, worst error) after each to `out`."""
    for step in range(len(stretch.alpha)):
        _iterate(state, layout, stretch, lies, saturate, step)
        for k in range(3):
            out.mantissas[step, k] = state.sizes[k]
        out.exponents[step] = state.exponent[0]
