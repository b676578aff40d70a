"""Flooding: agents relay tagged measurements, and each takes the median of those it has heard.

Each agent measures once, or in every iteration if θ moves. A record is a measurement with its
agent's number, and also its time if there can be several. An agent keeps the newest record of every
other, and sends it once over each link but the one that brought it; over a failed link, again.
With a recording, all start afresh in each row.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics import validation
from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Agents, Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.engine import Traffic
from siu_verify.simulation.rivals.median import median
from siu_verify.simulation.rivals.shared import WORK, Rival, follow, report, usable
from siu_verify.simulation.sensors import measure
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions, works

MAX_BYTES = 1_000_000_000


def require_room(agents: int, dimension: int, measurements: int) -> None:
    """Refuse tables that, with so many measurements of each sensor, would not fit."""
    size = 20 * agents * agents + 8 * agents * dimension * measurements
    if size > MAX_BYTES:
        raise validation.InputError(
            f"estimator: flooding keeps every agent's record of every other, which for {agents:,} "
            f"agents in {dimension:,} dimensions takes {size / 1e9:,.2f} GB; expected at most "
            f"{MAX_BYTES / 1e9:g} GB, which is under {math.isqrt(MAX_BYTES // 20):,} agents. The "
            "memory of accelerated grows only with the links"
        )


class Records(NamedTuple):
    """What each agent (row) knows of each agent's sensor (column). −1 stands for none."""

    stamps: NDArray[np.int32]  # when its newest record was measured
    since: NDArray[np.int32]  # the first iteration in which it could send that record
    sources: NDArray[np.int32]  # the link that brought it
    arriving: NDArray[np.int32]  # room for the next stamps
    brought: NDArray[np.int32]  # room for the next sources
    delivered: NDArray[np.int32]  # by link and sending end: the last iteration in which it worked
    sent: NDArray[np.int64]  # likewise: the records sent so far
    lately: NDArray[np.int64]  # one entry: those sent in the last iteration


@internal
def _relay(records: Records, links: Agents, conditions: Conditions, t: int) -> None:
    """One exchange, into `arriving` and `brought`."""
    stamps, since, sources, arriving, brought, delivered, sent, lately = records
    lately[0] = 0
    for link in range(len(links)):
        for end in range(2):
            up, last = works(conditions, t, link, end), delivered[link, end]
            sender, receiver, count = links[link, end], links[link, 1 - end], 0
            for n in range(len(stamps)):
                count += (since[sender, n] > last) & (sources[sender, n] != link)
            for n in range(len(stamps) if up and count else 0):
                # What is not sent now was delivered before, or came from the receiver.
                if stamps[sender, n] > arriving[receiver, n]:
                    arriving[receiver, n], brought[receiver, n] = stamps[sender, n], link
            sent[link, end], lately[0] = sent[link, end] + count, lately[0] + count
            if up:
                delivered[link, end] = t


@compiled
def _flood(
    errors: Floats,
    records: Records,
    history: Floats,
    oldest: int,
    first: int,
    links: Agents,
    stretch: Stretch,
    lies: Lies,
    conditions: Conditions,
    out: Sizes,
) -> None:
    """`history` has y − θ for the present θ, by iteration from `oldest` on and then by agent."""
    (agents, dimension), values = errors.shape, np.empty(len(errors))
    stamps, since, sources, arriving, brought, _, _, lately = records
    for step in range(len(stretch.alpha)):
        t = conditions.start + step
        measuring = t == first or len(conditions.moves) > 0
        if measuring:
            y = history[(t - oldest) * agents : (t + 1 - oldest) * agents]
            measure(errors, stretch, lies, conditions, step, y)
            for n in range(agents):
                if usable(y, n):
                    arriving[n, n] = stamps[n, n] = since[n, n] = t
        if measuring or lately[0]:
            _relay(records, links, conditions, t)
        for n in range(agents if measuring or lately[0] else 0):
            news = since[n, n] == t
            for other in range(agents):
                if arriving[n, other] > stamps[n, other]:
                    stamps[n, other], sources[n, other] = arriving[n, other], brought[n, other]
                    since[n, other], news = t + 1, True
            for m in range(dimension if news else 0):
                heard = 0
                for other in range(agents):
                    if stamps[n, other] >= 0:
                        values[heard] = history[(stamps[n, other] - oldest) * agents + other, m]
                        heard += 1
                errors[n, m] = median(values[:heard])
        follow(errors, conditions, step)
        follow(history, conditions, step)
        if step and not (measuring or lately[0]) and stretch.quiet < np.inf:
            out.exponents[step] = out.exponents[step - 1]
            for k in range(3):
                out.mantissas[step, k] = out.mantissas[step - 1, k]
        else:
            report(errors, stretch, step, out)


class Flooding(Rival):
    """Every agent holds a record of every other, so memory and traffic grow with N."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        (agents, dimension), self._drifts = self._errors.shape, "drift" in problem.conditions
        self._links = np.ascontiguousarray(problem.network.links, np.uint32)
        self._size, self._idle_pace = dimension + 1 + self._drifts, self.pace
        self.pace = 20 * WORK // (agents * (len(self._links) + 4 * agents * dimension))
        stamps, since, sources, arriving, brought = np.full((5, agents, agents), -1, np.int32)
        delivered, sent = np.full_like(self._links, -1, np.int32), np.zeros_like(self._links, int)
        lately = np.zeros(1, np.int64)
        self._records = Records(stamps, since, sources, arriving, brought, delivered, sent, lately)
        self._history, self._oldest, self._first = np.zeros((0, dimension)), 0, 0

    def _make_room(self, t: int, steps: int) -> None:
        """For so many more measurements, and forget those that no agent holds any longer."""
        stamps, (agents, dimension) = self._records.stamps, self._errors.shape
        oldest = int(stamps.min(where=stamps >= 0, initial=t))
        require_room(agents, dimension, t + steps - oldest)
        kept = self._history[(oldest - self._oldest) * agents :]
        self._history = np.vstack([kept, np.zeros((steps * agents, dimension))])
        self._oldest = oldest

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        if self._starts_anew(conditions.start):
            self._first = conditions.start
            for table in self._records[:5]:
                table.fill(-1)
        if self._drifts or conditions.start == self._first:
            self._make_room(conditions.start, len(stretch.alpha) if self._drifts else 1)
        state = self._errors, self._records, self._history, self._oldest, self._first, self._links
        _flood(*state, stretch, lies, conditions, out)
        if not self._drifts and not self._records.lately[0]:
            self.pace = self._idle_pace

    def sent(self, t: int) -> Traffic:
        """The records so far, each with its tags."""
        sent = self._records.sent
        return Traffic(int(sent.sum()) * self._size / sent.size, float(sent.max() * self._size))
