"""W-MSR: each agent averages with its neighbours, but for the F highest and the F lowest.

An agent keeps its neighbours in the order of their last values. That order seldom changes, so most
iterations sort nothing.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Adversary, Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.rivals.shared import Rival, follow, largest, neighbourhoods, report
from siu_verify.simulation.sensors import measure
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions, works

Entries = NDArray[np.uint64]
"""Each is a link's number times 2³², plus the neighbour at its other end."""


@internal
def _sort(values: Floats, entries: Entries) -> None:
    """Shell sort of both by `values`: as quick as insertion on a few, and it allocates nothing."""
    gap = len(values)
    while gap > 1:
        gap = gap * 4 // 9 if gap > 24 else 1
        for i in range(gap, len(values)):
            value, entry, j = values[i], entries[i], i
            while j >= gap and values[j - gap] > value:
                values[j], entries[j] = values[j - gap], entries[j - gap]
                j -= gap
            values[j], entries[j] = value, entry


@internal
def _listen(
    old: Floats, n: int, entries: Entries, trim: int, conditions: Conditions, t: int, room: Floats
) -> int:
    """Put the values that reach agent n in `room`, sorted if any may be dropped, and count them."""
    count, last, shuffled = len(entries), -np.inf, False
    for i in range(count):
        room[i] = value = old[entries[i] & np.uint64(2**32 - 1)]
        last, shuffled = value, shuffled | (value < last)
    if shuffled and trim:
        _sort(room[:count], entries)
    if conditions.loss:
        count = 0
        for i in range(len(entries)):
            room[count] = room[i]
            link, other = divmod(np.int64(entries[i]), 2**32)
            count += works(conditions, t, link, int(other > n))
    return count


@internal
def _filtered(own: float, heard: Floats, trim: int) -> float:
    """Drop up to `trim` values on each side of one's own, and average the rest with it."""
    low, high = np.uint64(0), np.uint64(len(heard))
    for i in range(min(trim, len(heard))):
        low += np.uint64(heard[i] < own)
        high -= np.uint64(heard[np.uint64(len(heard) - 1 - i)] > own)
    weight, change = 1 / (np.int64(high - low) + 1), 0.0
    for kept in range(low, high):
        change += weight * heard[kept] - weight * own
    return own + change


@compiled
def _filter(
    errors: Floats,
    unit: int,
    starts: NDArray[np.uint64],
    entries: Entries,
    trim: int,
    stretch: Stretch,
    conditions: Conditions,
    out: Sizes,
) -> int:
    """Run W-MSR on errors·2^unit for each row of `out`, and return the new unit."""
    old, room, steps = np.empty(len(errors)), np.empty(len(errors)), len(out.exponents)
    for step in range(steps):
        # Errors that would soon underflow are scaled up; W-MSR does not depend on the unit.
        scale = 1.0
        if not len(conditions.moves) and 0 < largest(errors) < 2.0**-500:
            scale, unit = 2.0**500, unit - 500
        moving = len(conditions.moves) > 0 or conditions.loss > 0
        for m in range(errors.shape[1]):
            for n in range(len(errors)):
                old[n] = scale * errors[n, m]
            for n in range(len(errors)):
                own = entries[m, starts[n] : starts[n + 1]]
                heard = _listen(old, n, own, trim, conditions, conditions.start + step, room)
                errors[n, m] = _filtered(old[n], room[:heard], trim)
                moving |= errors[n, m] != old[n]
        follow(errors, conditions, step)
        last = step if moving else steps - 1  # At a fixed point, the rest of the stretch is known.
        report(errors, stretch, last, out)
        out.exponents[last] += unit
        if not moving:
            for row in range(step, last):
                out.exponents[row] = out.exponents[last]
                for k in range(3):
                    out.mantissas[row, k] = out.mantissas[last, k]
            break
    return unit


def default_trim(problem: Problem) -> int:
    """The least F that shields every honest agent: the most attacked neighbours that any has."""
    silent = problem.replace(attack=replace(problem.attack, value="negate"))
    (attacked,) = Adversary(silent).play(0, 1, lambda: np.empty(0)).sets
    return int(problem.network.adjacency[attacked].sum(axis=0).max(initial=0))


class LocalFilter(Rival):
    """W-MSR. The first iteration starts from the measurements; no later one reads them."""

    def __init__(self, problem: Problem, trim: int) -> None:
        super().__init__(problem)
        self._trim = trim
        self._starts, neighbours, links = neighbourhoods(problem.network)
        entries = (links.astype(np.uint64) << np.uint64(32)) + neighbours
        self._entries = np.tile(entries, (self._errors.shape[1], 1))

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        if self._starts_anew(conditions.start):
            self._errors, self._unit = np.ldexp(self._errors, max(self._unit, -4000)), 0
            y = np.empty_like(self._errors)
            measure(self._errors, stretch, lies, conditions, 0, y)
            self._errors = np.where(np.isfinite(y).all(axis=1, keepdims=True), y, self._errors)
        near = self._starts, self._entries, self._trim
        self._unit = _filter(self._errors, self._unit, *near, stretch, conditions, out)
