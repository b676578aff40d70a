"""Run an estimator on a recording, row by row.

The engines then work from θ = 0, so their errors are the estimates themselves. A row comes to them
in the form of lies, which may be any number or NaN, from every agent.
"""

from collections.abc import Callable

import numpy as np

from siu_verify.settings.problem import Problem
from siu_verify.settings.recording import lengths, ranges
from siu_verify.simulation.adversary import Adversary, Floats, Lies
from siu_verify.simulation.bound import Bound
from siu_verify.simulation.engine import Engine
from siu_verify.simulation.outcome import QUANTITIES, Outcome
from siu_verify.simulation.rows import Replay
from siu_verify.simulation.run import as_floats, recording_times
from siu_verify.simulation.watch import Sizes, Watch
from siu_verify.simulation.world import World


class _Replaying:
    """An estimator on a recording. It has done `t` iterations, in steps of a `period`.

    Attributes:
        x: The estimates.
        target: The latest reference that there was.
    """

    def __init__(self, problem: Problem, engine: Engine, bound: Bound | None, period: int) -> None:
        self.recording, self.engine, self.period = problem.needed("readings"), engine, period
        self.watch, self.world = Watch(problem, bound, period, False), World(problem, engine.places)
        self.adversary, self.agents = Adversary(problem), self.recording.agents_in(problem.network)
        self.t, self.x = 0, np.zeros((problem.network.agents, len(self.recording.quantities)))
        self.target = self.x[0]
        rows = -(-problem.needed("iterations") // self.recording.iterations_per_row)
        self.kept = Replay.empty(rows, len(self.target), problem.attack.size)

    def sense(self, row: int, t: int) -> Floats:
        """What each agent measures in that row. A reading that lacks a quantity is missing."""
        y, kept = np.full_like(self.x, np.nan), self.kept
        y[self.agents] = self.recording.table[row]
        y[np.isnan(y).any(axis=1)] = np.nan
        kept.liars[row] = liars = self.adversary.attacked()
        own, y[liars] = y[liars], np.nan
        kept.honest_least[row], kept.reference[row], kept.honest_greatest[row] = ranges(y.T)
        if not np.isnan(kept.reference[row, 0]):
            self.target = kept.reference[row]
        y[liars] = kept.lies[row] = self.adversary.over(t, liars, own, self.target, self.x)
        y[np.isnan(y).any(axis=1)] = np.nan
        kept.readings[row] = len(y) - np.isnan(y[:, 0]).sum()
        return y

    def hold(self, y: Floats, start: int, end: int, progress: Callable[[int], object]) -> None:
        """Take the steps that finish by `end`. One that began before `start` measured then."""
        lies, told = Lies(self.engine.places[None], y[None], worst=False), start
        while True:
            steps = min((end - self.t) // self.period, 8192, self.engine.pace // self.period or 1)
            if self.t >= start:
                self.sensed = lies
            if not steps:
                break
            steps = steps if self.t >= start else 1
            stretch, now = self.watch.next_stretch(self.t, steps), self.world.conditions(self.t, 0)
            self.engine.advance(stretch, self.sensed, now, Sizes.empty(steps))
            self.t += steps * self.period
            progress(self.t - told)
            told = self.t
        progress(end - told)
        self.x = np.ascontiguousarray(as_floats(*self.engine.errors(in_order=True)))

    def keep(self, row: int, held: int) -> None:
        """Take note of the end of a row that was `held` for so many iterations."""
        x, kept, extras = self.x, self.kept, self.engine.extras(0 * self.target)
        if "age" in extras:
            fresh, x = x[extras["age"] <= held], x[extras["age"] < np.inf]
            kept.fresh[row], kept.counted[row] = len(fresh), extras["counted"] * bool(len(fresh))
            kept.safe[row] = (
                (kept.honest_least[row] <= fresh) & (fresh <= kept.honest_greatest[row])
            ).all()
            if len(fresh) and kept.counted[row] == kept.readings[row]:
                kept.low[row], kept.high[row] = extras["low"], extras["high"]
                kept.inside[row] = extras["inside"]
        if len(x):
            kept.least[row], kept.greatest[row] = x.min(axis=0), x.max(axis=0)
            kept.error[row] = lengths(x - kept.reference[row]).max()

    def sizes(self, thresholds: bool) -> Floats:
        """The present `QUANTITIES`."""
        mean, (gammas, exponent) = self.x.mean(axis=0), self.watch.bounds_at(0)
        averages = lengths((self.x - mean).ravel()), lengths(mean - self.target)
        limits = as_floats(gammas, exponent) if thresholds else [np.inf] * 3
        return np.array([*ranges(lengths(self.x - self.target)), *averages, *limits])


def replay(
    problem: Problem,
    engine: Engine,
    bound: Bound | None,
    period: int,
    failed: tuple[str, ...],
    progress: Callable[[int], object],
) -> Outcome:
    """Like `run`. The `bound` is only the threshold at which the estimator clips."""
    going, own = _Replaying(problem, engine, bound, period), bool(bound and bound.own)
    length, last = going.recording.iterations_per_row, problem.needed("iterations")
    recorded, records = set(recording_times(len(going.kept.error))), {}
    with np.errstate(all="ignore"):
        for row, start in enumerate(range(0, last, length)):
            y, end = going.sense(row, start), min(start + length, last)
            if not row:
                records[0] = going.sizes(not own), engine.sent(0)
            going.hold(y, start, end, progress)
            going.keep(row, end - start)
            if row + 1 in recorded:
                records[end] = going.sizes(not own), engine.sent(end)
        sizes, sent = zip(*records.values(), strict=True)
        log10 = np.log10(np.nan_to_num(sizes, nan=np.inf, posinf=np.inf).clip(0))
    scalars, busiest = (None, None) if None in sent else np.array(sent).T
    return Outcome(
        times=np.array(list(records)),
        log10=dict(zip(QUANTITIES, log10.T, strict=True)),
        scalars=scalars,
        busiest=busiest,
        extras=engine.extras(0 * going.target),
        estimates=going.x,
        final_theta=going.target.copy(),
        max_error=float(sizes[-1][2]),
        gamma=float(sizes[-1][-1]),
        invariants={},
        failed_hypotheses=failed,
        spectrum=None if own else problem.network.spectrum,
        replay=going.kept,
    )
