"""Run a problem in stretches, recording a thinned trajectory."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Adversary, Floats
from siu_verify.simulation.bound import Bound
from siu_verify.simulation.engine import Engine
from siu_verify.simulation.outcome import QUANTITIES, Outcome
from siu_verify.simulation.watch import Sizes, Watch
from siu_verify.simulation.world import World


def recording_times(iterations: int) -> list[int]:
    """About 250 times from 0 to the end: evenly spaced, and some more that suit a log axis."""
    times = np.concatenate([np.linspace(0, iterations, 201), np.geomspace(1, iterations + 1, 50)])
    return np.unique(np.minimum(times.round(), iterations).astype(np.int64)).tolist()


class _Run:
    """An estimator, its world, its attacker and its watch, taken forward together.

    The estimator goes in whole steps, which may be epochs. Within one the agents report their old
    estimates, so the world can be ahead: at `world.t`, while the estimator is at `t`.
    """

    def __init__(self, problem: Problem, engine: Engine, watch: Watch, period: int) -> None:
        self.theta, self.period = np.array(problem.needed("theta"), dtype=float), period
        self.watch, self.engine = watch, engine
        self.adversary = Adversary(problem, self.engine.places)
        self.world = World(problem, self.engine.places, period)
        self.longest = min(self.adversary.longest_stretch, self.world.longest_stretch, 8192)
        self.t, self.shift = 0, self.world.shift
        errors, self.exponent = self.engine.errors(in_order=False)
        self.last = np.array([0.0, np.linalg.norm(errors[0])])

    def go_towards(self, time: int) -> int:
        """Run one stretch that does not pass `time`, and return its number of iterations."""
        t, first, world, watch = self.t, self.world.t, self.world, self.watch
        until = min(time, first + world.longest_path)
        pace = max(1, self.engine.pace // self.period)
        steps = min(self.longest, pace, (until - t) // self.period)
        path, shifts = world.travel(t + steps * self.period if steps else until), None
        if path is not None:
            shifts = np.vstack([self.shift, path[t + self.period - first :: self.period]])
        if steps:
            stretch, sizes = watch.next_stretch(t, steps), Sizes.empty(steps)
            lies = self.adversary.play(t, steps, self.estimates, shifts)
            self.engine.advance(stretch, lies, world.conditions(t, steps, shifts), sizes)
            watch.compare(t, stretch, sizes)
            self.last, self.exponent = sizes.mantissas[-1, :2].copy(), int(sizes.exponents[-1])
            self.t, self.shift = world.t, world.shift
        elif path is not None:
            stretch = watch.hold(t, *self.engine.errors(in_order=False))
        if path is not None and shifts is not None:
            watch.compare_held(t, stretch, shifts, first, path)
        return world.t - first

    def estimates(self) -> Floats:
        """x, with a row for each agent."""
        return self.theta + self.shift + as_floats(*self.engine.errors(in_order=True))

    def sizes(self) -> list[tuple[Sequence[float] | Floats, int]]:
        """The present `QUANTITIES`, in groups of mantissas with one binary exponent."""
        (errors, unit), into = self.engine.errors(in_order=False), self.world.t - self.t
        averages = [(self.last, self.exponent)]
        if into and self.world.drifts:
            moved = self.world.shift - self.shift
            own, unit = unit, max(unit, math.frexp(np.abs(moved).max())[1])
            errors = as_floats(errors, own - unit) - as_floats(moved, -unit)
            bias = np.array([np.linalg.norm(errors.mean(axis=0))])
            averages = [(self.last[:1], self.exponent), (bias, unit)]
        return [(_spread(errors), unit), *averages, self.watch.bounds_at(into)]


def run(
    problem: Problem,
    engine: Engine,
    bound: Bound | None,
    period: int,
    failed: tuple[str, ...],
    progress: Callable[[int], object],
    times: Sequence[int] | None,
) -> Outcome:
    """Simulate an estimator that measures once in a `period`, and set it against its `bound`.

    Args:
        failed: What keeps a theorem from covering the run.
        progress: It is told of each batch of finished iterations.
        times: When to record, in rising order. By default `recording_times`.
    """
    going = _Run(problem, engine, Watch(problem, bound, period, not failed), period)
    records, sent = [], []
    times = times or recording_times(problem.needed("iterations"))
    for time in times:
        while going.world.t < time:
            progress(going.go_towards(time))
        sizes = going.sizes()
        records.append([x for group in sizes for x in _log10(*group)])
        sent.append(going.engine.sent(time))
    (spread, unit), *_, (bounds, exponent) = sizes
    scalars, busiest = (None, None) if None in sent else np.array(sent).T
    return Outcome(
        times=np.array(times),
        log10=dict(zip(QUANTITIES, np.array(records).T, strict=True)),
        scalars=scalars,
        busiest=busiest,
        extras=engine.extras(going.theta + going.world.shift),
        estimates=going.estimates(),
        final_theta=going.theta + going.world.shift,
        max_error=float(as_floats(spread[-1], unit)),
        gamma=float(as_floats(bounds[2], exponent)),
        invariants=going.watch.invariants(),
        failed_hypotheses=failed,
        spectrum=None if bound and bound.own else problem.network.spectrum,
    )


def _spread(errors: Floats) -> tuple[float, float, float]:
    """The least, the median and the largest norm of the rows."""
    squares = np.einsum("nm,nm->n", errors, errors)
    half = len(squares) // 2
    squares.partition(half)
    below = squares[half] if len(squares) % 2 else squares[:half].max()
    median = (math.sqrt(below) + math.sqrt(squares[half])) / 2
    return math.sqrt(squares[:half].min()), median, math.sqrt(squares[half:].max())


def as_floats(mantissas: ArrayLike, exponent: int) -> Floats:
    """Mantissas·2^exponent, as far as doubles reach."""
    with np.errstate(over="ignore", under="ignore"):
        return np.ldexp(mantissas, max(-4000, min(exponent, 4000)))


def _log10(mantissas: Sequence[float] | Floats, exponent: int) -> list[float]:
    return [math.log10(x) + exponent * math.log10(2) if x > 0 else -math.inf for x in mantissas]
