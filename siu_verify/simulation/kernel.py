"""The compiled kernel: (6) and (7), with V, W and the worst error watched at every iteration.

While no error exceeds γ, every honest gain is 1. The update is then linear for all agents, and
only the attacked ones need a correction. No error exceeds V + W, so the agents' errors are
measured one by one only when that sum could change what the watch reports.

Without noise, drift or lost links `conditions` is None, and Numba compiles nothing that reads it.
"""

import math
from typing import Any

import numpy as np

from siu_verify.simulation import state as units
from siu_verify.simulation.adversary import Agents, Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.lanes import (
    lane,
    larger,
    load,
    muladd,
    prefetch,
    root,
    splat,
    store,
    totals,
)
from siu_verify.simulation.layout import Layout
from siu_verify.simulation.sensors import honest_offset, lying
from siu_verify.simulation.state import INFINITE, NOTHING, State
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions, works


@internal
def _total(x: Any) -> float:
    return (lane(x, 0) + lane(x, 2)) + (lane(x, 1) + lane(x, 3))


@internal
def _two(rows: Floats, packed: np.uint64) -> tuple[Any, Any]:
    """The two rows that one word of the layout names. The kernel's speed is set by its loads."""
    return load(rows, packed & np.uint64(2**32 - 1)), load(rows, packed >> np.uint64(32))


@internal
def _look_ahead(now: Floats, then: Floats, layout: Layout, at: int, slot: int) -> None:
    """Fetch as many cache lines, of eight entries each, as a group of agents is likely to use."""
    for line in (0, 8):
        prefetch(now, at + layout.ahead + line)
        prefetch(then, at + 256 + line)
    for line in range(0, 40, 8):
        prefetch(layout.terms, slot + 512 + line)


@internal
def _mix_all(state: State, layout: Layout, beta: float, keep: float, carry: bool) -> None:
    """`mix` when every link works, by the sums of whole neighbourhoods."""
    rows, terms, counts = len(layout.counts), layout.terms, layout.counts
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    weight, factor, rest, turn = splat(beta), splat(keep), splat(1 - keep), state.turn[0]
    for block in range(len(state.centre)):
        now, then = state.deviations[turn, block], state.deviations[1 - turn, block]
        for i in range(len(layout.pairs)):
            left, right = _two(now, layout.pairs[i])
            store(now, 4 * (rows + 1 + i), left + right)
        mean = load(state.mean, 4 * block)
        total = squares = splat(0.0)
        slot = np.uint64(0)
        for group in range(len(layout.ends)):
            n, at, end = np.uint64(4 * group), 16 * group, layout.ends[group]
            if layout.ahead:
                _look_ahead(now, then, layout, at, np.intp(slot))
            x0, x1 = load(now, at), load(now, at + 4)
            x2, x3 = load(now, at + 8), load(now, at + 12)
            d0, d1 = splat(counts[n]) * x0, splat(counts[n + one]) * x1
            d2, d3 = splat(counts[n + two]) * x2, splat(counts[n + three]) * x3
            while slot < end:
                t0, t1 = _two(now, terms[slot])
                t2, t3 = _two(now, terms[slot + one])
                d0, d1, d2, d3 = d0 + t0, d1 + t1, d2 + t2, d3 + t3
                slot += two
            d0 = muladd(weight, d0, factor * (x0 - mean))
            d1 = muladd(weight, d1, factor * (x1 - mean))
            d2 = muladd(weight, d2, factor * (x2 - mean))
            d3 = muladd(weight, d3, factor * (x3 - mean))
            if carry:
                d0, d1 = muladd(rest, load(then, at), d0), muladd(rest, load(then, at + 4), d1)
                d2, d3 = muladd(rest, load(then, at + 8), d2), muladd(rest, load(then, at + 12), d3)
            store(then, at, d0)
            store(then, at + 4, d1)
            store(then, at + 8, d2)
            store(then, at + 12, d3)
            total = total + ((d0 + d1) + (d2 + d3))
            squares = squares + muladd(d0, d0, muladd(d1, d1, muladd(d2, d2, d3 * d3)))
        for spare in range(len(layout.row), rows):
            stray = load(then, 4 * spare)
            total, squares = total - stray, squares - stray * stray
            store(then, 4 * spare, splat(0.0))
        store(state.moments, 8 * block, total)
        store(state.moments, 8 * block + 4, squares)


@internal
def _mix_some(
    state: State, agents: int, conditions: Conditions, t: int, beta: float, keep: float, carry: bool
) -> None:
    """`mix` when links fail, one link at a time."""
    factor, rest, turn, links = splat(keep), splat(1 - keep), state.turn[0], conditions.links
    for block in range(len(state.centre)):
        now, then = state.deviations[turn, block], state.deviations[1 - turn, block]
        mean = load(state.mean, 4 * block)
        for at in range(0, 4 * agents, 4):
            kept = factor * (load(now, at) - mean)
            store(then, at, muladd(rest, load(then, at), kept) if carry else kept)
        for link in range(len(links)):
            left, right = links[link, 0], links[link, 1]
            gap, forth = load(now, right) - load(now, left), works(conditions, t, link, 0)
            back = works(conditions, t, link, 1) if len(conditions.limits) else forth
            store(then, left, load(then, left) + splat(beta * back) * gap)
            store(then, right, load(then, right) - splat(beta * forth) * gap)
        total = squares = splat(0.0)
        for at in range(0, 4 * agents, 4):
            deviation = load(then, at)
            total, squares = total + deviation, muladd(deviation, deviation, squares)
        store(state.moments, 8 * block, total)
        store(state.moments, 8 * block + 4, squares)


@internal
def mix(
    state: State,
    layout: Layout,
    conditions: Conditions | None,
    into: int,
    beta: float,
    keep: float,
    carry: bool,
) -> None:
    """The next deviations ← keep·(deviations − mean) − β·L·deviations, and their moments.

    L has the links that work `into` iterations after the start of the stretch. With `carry`, it
    also adds 1 − keep times the deviations that they replace.
    """
    if conditions is not None and conditions.loss:
        _mix_some(state, len(layout.row), conditions, conditions.start + into, beta, keep, carry)
    else:
        _mix_all(state, layout, beta, keep, carry)


@internal
def _stay(state: State, agents: int, keep: float) -> None:
    """`mix` for β = 0, which need not look at the neighbours."""
    factor, turn = splat(keep), state.turn[0]
    for block in range(len(state.centre)):
        now, then = state.deviations[turn, block], state.deviations[1 - turn, block]
        mean = load(state.mean, 4 * block)
        total = squares = splat(0.0)
        for at in range(0, 4 * agents, 4):
            deviation = factor * (load(now, at) - mean)
            store(then, at, deviation)
            total, squares = total + deviation, muladd(deviation, deviation, squares)
        store(state.moments, 8 * block, total)
        store(state.moments, 8 * block + 4, squares)


@internal
def _innovate(
    state: State, rows: Agents, each: int, gamma: float, alpha: float, undo: float
) -> None:
    """Add α·K·(y − x) + undo·(x − θ) to the next deviations of these rows, and to the moments.

    `each` is 1 if each agent has its own target, and 0 if all share the first.
    """
    count, gains, zero, turn = len(rows), state.gains, splat(0.0), state.turn[0]
    for block in range(len(state.centre)):
        now, targets = state.deviations[turn, block], state.targets[block]
        centre = load(state.centre, 4 * block)
        for i in range(0, count, 4):
            i1, i2, i3 = min(i + 1, count - 1), min(i + 2, count - 1), min(i + 3, count - 1)
            v0 = load(targets, 4 * i * each) - centre - load(now, rows[np.uint64(i)])
            v1 = load(targets, 4 * i1 * each) - centre - load(now, rows[np.uint64(i1)])
            v2 = load(targets, 4 * i2 * each) - centre - load(now, rows[np.uint64(i2)])
            v3 = load(targets, 4 * i3 * each) - centre - load(now, rows[np.uint64(i3)])
            squares = totals(v0 * v0, v1 * v1, v2 * v2, v3 * v3)
            store(gains, i, squares + (load(gains, i) if block else zero))
    # K = γ / max(distance, γ), by (7). The floor keeps 0/0 out when γ is 0.
    top, floor = splat(gamma), splat(max(gamma, 1e-300))
    for i in range(0, count, 4):
        gain = splat(alpha) * (top / larger(root(load(gains, i)), floor))
        store(gains, i, gain * (load(state.usable, i) if each else splat(state.usable[0])))
    for block in range(len(state.centre)):
        now, then = state.deviations[turn, block], state.deviations[1 - turn, block]
        centre, targets = load(state.centre, 4 * block), state.targets[block]
        total, squares = load(state.moments, 8 * block), load(state.moments, 8 * block + 4)
        for i in range(count):
            at = rows[i]
            error, old = centre + load(now, at), load(then, at)
            pull = splat(gains[i]) * (load(targets, 4 * i * each) - error)
            change = muladd(splat(undo), error, pull)
            store(then, at, old + change)
            total, squares = total + change, squares + change * (old + (old + change))
        store(state.moments, 8 * block, total)
        store(state.moments, 8 * block + 4, squares)


@internal
def read_moments(state: State, agents: int) -> None:
    """Turn to the next deviations, and read their mean and V from their moments."""
    spread = 0.0
    for block in range(len(state.centre)):
        total, squares = load(state.moments, 8 * block), load(state.moments, 8 * block + 4)
        mean = total / splat(agents)
        store(state.mean, 4 * block, mean)
        spread += _total(squares - total * mean)
    state.sizes[0] = math.sqrt(max(spread, 0.0))
    state.turn[0] = 1 - state.turn[0]


@internal
def _move_centre(state: State, keep: float) -> None:
    for block in range(len(state.centre)):
        centre = splat(keep) * (load(state.centre, 4 * block) + load(state.mean, 4 * block))
        store(state.centre, 4 * block, centre)


@internal
def _worst_error(deviations: Floats, centre: Floats, agents: int) -> float:
    worst, last = splat(0.0), 4 * (agents - 1)
    for at in range(0, 4 * agents, 16):
        squares = splat(0.0)
        for block in range(len(centre)):
            now, mean = deviations[block], load(centre, 4 * block)
            e0, e1 = mean + load(now, at), mean + load(now, min(at + 4, last))
            e2, e3 = mean + load(now, min(at + 8, last)), mean + load(now, min(at + 12, last))
            squares = squares + totals(e0 * e0, e1 * e1, e2 * e2, e3 * e3)
        worst = larger(worst, squares)
    return math.sqrt(max(lane(worst, 0), lane(worst, 1), lane(worst, 2), lane(worst, 3)))


@internal
def _list_honest(attacked: Agents, room: Agents) -> int:
    """List the rows of the agents that are not attacked at the start of `room`, and count them."""
    for n in range(len(room)):
        room[n] = 1
    for at in attacked:
        room[at // 4] = 0
    count = 0
    for n in range(len(room)):
        honest = room[n]
        room[count] = 4 * n
        count += honest
    return count


@internal
def _largest_lie(lies: Lies, offsets: Floats, saturate: bool) -> int:
    """The binary exponent of the largest lie."""
    largest = NOTHING
    for i in range(min(len(offsets), lies.sets.shape[1])):
        largest = max(largest, INFINITE if lies.worst else units.magnitude(offsets[i], saturate))
    return largest


@internal
def iterate(
    state: State,
    layout: Layout,
    stretch: Stretch,
    lies: Lies,
    conditions: Conditions | None,
    saturate: bool,
    step: int,
    converted: tuple[int, int],
    consensus: bool,
) -> tuple[int, int]:
    """One update (6), or without `consensus` its innovation alone.

    The lies are converted again only when they change, or the unit does. So `converted`, which is
    returned anew, holds the exponent of the largest and that of the unit; at first, NOTHING twice.
    """
    (bounds, exponents), (largest, converted_in) = stretch.bounds, converted
    capped, each = saturate or lies.worst, 1 if lies.offsets.shape[1] > 1 else 0
    alpha, (attacked, offsets) = stretch.alpha[step], lying(lies, step)
    if step < len(lies.offsets) or largest == NOTHING:
        largest, converted_in = _largest_lie(lies, offsets, saturate), NOTHING
    cap = exponents[step] if bounds[step, 2] > 0 else NOTHING
    coming, noisy = min(largest, cap) if capped else largest, False
    if conditions is not None and len(conditions.noise):
        # A threshold with a margin lets the noise pass, however small γ is.
        free = stretch.margin > 0 or not saturate
        noise = conditions.noise_exponent
        coming, noisy = max(coming, noise if free else min(noise, cap)), True
    units.rescale(state, coming)
    gamma = units.in_units(state, bounds[step, 2], exponents[step])
    if stretch.margin:
        gamma += units.in_units(state, stretch.margin, 0)

    linear = alpha if not noisy and (not saturate or state.sizes[2] <= gamma) else 0.0
    if consensus:
        mix(state, layout, conditions, step, stretch.beta[step], 1 - linear, False)
    else:
        _stay(state, len(layout.row), 1 - linear)
    if not linear:
        units.aim_at_theta(state)
        honest, converted_in = state.others[: _list_honest(attacked, state.others)], NOTHING
        if conditions is not None and noisy:
            for i in range(len(honest)):
                units.aim(state, i, honest_offset(conditions, step, honest[i]), saturate)
        _innovate(state, honest, 1 if noisy else 0, gamma if saturate else 1e300, alpha, 0.0)
    if lies.worst:
        units.aim_worst(state)
    elif converted_in != state.exponent[0]:
        for i in range(len(offsets)):
            units.aim(state, i, offsets[i], saturate)
        converted_in = state.exponent[0]
    _innovate(state, attacked, each, gamma if capped else 1e300, alpha, linear)
    _move_centre(state, 1 - linear)
    read_moments(state, len(layout.row))
    return largest, converted_in


@internal
def finish(
    state: State,
    agents: int,
    stretch: Stretch,
    conditions: Conditions | None,
    step: int,
    out: Sizes,
) -> None:
    """End a step: let θ move, and write (V, W, worst error) to `out`."""
    if conditions is not None and len(conditions.moves):
        units.follow(state, conditions.moves[step])
    (bounds, exponents), sizes, bias = stretch.bounds, state.sizes, 0.0
    for block in range(len(state.centre)):
        mean = load(state.centre, 4 * block) + load(state.mean, 4 * block)
        bias += _total(mean * mean)
    sizes[1] = math.sqrt(bias)
    sizes[2] = sizes[0] + sizes[1]
    quiet = units.in_units(state, stretch.quiet * bounds[step + 1, 2], exponents[step + 1])
    if sizes[2] >= quiet:
        sizes[2] = _worst_error(state.deviations[state.turn[0]], state.centre, agents)
    for k in range(3):
        out.mantissas[step, k] = sizes[k]
    out.exponents[step] = state.exponent[0]


@compiled
def advance(
    state: State,
    layout: Layout,
    stretch: Stretch,
    lies: Lies,
    conditions: Conditions | None,
    saturate: bool,
    out: Sizes,
) -> None:
    """Run a stretch of iterations, and write (V, W, worst error) after each to `out`."""
    converted = (NOTHING, NOTHING)
    for step in range(len(stretch.alpha)):
        converted = iterate(
            state, layout, stretch, lies, conditions, saturate, step, converted, True
        )
        finish(state, len(layout.row), stretch, conditions, step, out)
