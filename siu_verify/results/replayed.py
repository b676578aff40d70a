"""What a replay says: its errors, its guarantee, its table and its suspects."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from siu_verify.scenarios.scenario import Scenario
from siu_verify.settings.hypotheses import most_attacked
from siu_verify.settings.recording import Floats, Recording, lengths, ranges
from siu_verify.simulation.rows import Replay

SHOWN = 10
"""The suspects in a summary."""
_BY_QUANTITY = "reference", "least", "greatest", "low", "high", "honest_least", "honest_greatest"


class Suspect(NamedTuple):
    """A sensor that lay outside the root's interval. An honest one in an odd place does so too.

    Attributes:
        distance: How far outside, on average over all rows with an interval. Where liars could
            have stretched that to reach them, it is measured from the agents' results.
        rows, longest: In how many rows; and the most of them in succession.
        attacked: Whether the scenario made it lie in any row.
    """

    sensor: str
    quantity: str
    distance: float
    rows: int
    longest: int
    attacked: bool


def _number(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None


def _longest(flags: Any) -> int:
    return int(np.diff(np.flatnonzero(~np.concatenate([[False], flags, [False]]))).max() - 1)


@dataclass(frozen=True)
class Replayed:
    """A `Replay` beside its scenario."""

    replay: Replay
    scenario: Scenario

    @property
    def _recording(self) -> Recording:
        return self.scenario.needed("readings")

    @property
    def _liars(self) -> int:
        return most_attacked(self.scenario.s, self.scenario.network.agents)

    @property
    def guarantee(self) -> str:
        return (
            f"in each row where at most {self._liars:,} sensor(s) lie, a result from that row lies "
            "between two of its honest readings, and the interval holds their median"
        )

    def _reports(self) -> Iterator[tuple[int, Floats]]:
        """Each agent that has a sensor or lies, and what it reported in each row."""
        replay, recording = self.replay, self._recording
        columns = {agent: n for n, agent in enumerate(recording.agents_in(self.scenario.network))}
        order = np.argsort(replay.liars, axis=None, kind="stable")
        liars = replay.liars.ravel()[order]
        for agent in sorted({*columns, *map(int, np.unique(liars))}):
            own = np.full_like(replay.reference, np.nan)
            if agent in columns:
                own[:] = recording.table[: len(own), columns[agent]]
            places = order[slice(*np.searchsorted(liars, [agent, agent + 1]))]
            rows, which = np.divmod(places, max(1, replay.liars.shape[1]))
            own[rows] = replay.lies[rows, which]
            yield agent, own

    @cached_property
    def suspects(self) -> list[Suspect]:
        """By quantity, and then from the farthest out."""
        replay, names, found = self.replay, self.scenario.network.names, []
        there, attacked = ~np.isnan(replay.low[:, 0]), set(np.unique(replay.liars).tolist())
        inside = replay.inside[:, None] > 0
        low, high = np.where(inside, (replay.low, replay.high), (replay.least, replay.greatest))
        for agent, own in self._reports() if there.any() else ():
            with np.errstate(over="ignore"):
                beyond = np.fmax(np.fmax(low - own, own - high), 0)[there]
            for m, outside in enumerate(beyond.clip(max=1e300).T):
                if rows := int((outside > 0).sum()):
                    counts = float(outside.mean()), rows, _longest(outside > 0), agent in attacked
                    found.append((m, Suspect(names[agent], self._recording.quantities[m], *counts)))
        return [suspect for _, suspect in sorted(found, key=lambda x: (x[0], -x[1].distance))]

    def _foremost(self) -> dict[str, list[Suspect]]:
        own = {x: [s for s in self.suspects if s.quantity == x] for x in self._recording.quantities}
        return {quantity: found[:SHOWN] for quantity, found in own.items() if found}

    def summary(self) -> dict[str, Any]:
        """Safe for strict JSON. The errors are the worst agent's, over the rows."""
        replay, errors = self.replay, ranges(self.replay.error)
        found: dict[str, Any] = {
            "rows": len(replay.error),
            "median_error": _number(errors.median),
            "largest_error": _number(errors.greatest),
            "rows_without_error": int(np.isnan(replay.error).sum()),
        }
        if not replay.has_interval:
            return found
        published, agents = replay.counted > 0, self.scenario.network.agents
        foremost = (suspect.sensor for own in self._foremost().values() for suspect in own)
        return found | {
            "median_width": _number(ranges((replay.high - replay.low).max(axis=1)).median),
            "missed": int(replay.missed.sum()),
            "unpublished": int((~published).sum()),
            "partial": int((published & (replay.counted < replay.readings)).sum()),
            "late": int((published & (replay.fresh < agents)).sum()),
            "suspects": list(dict.fromkeys(foremost)),
        }

    def describe(self) -> dict[str, str]:
        """Its rows in a result's table."""
        found, rows = self.summary(), {}
        errors = "median {median_error:.4g}, largest {largest_error:.4g}, over the rows"
        rows["worst agent's error"] = (
            "none" if found["largest_error"] is None else errors.format(**found)
        )
        if found.get("median_width") is not None:
            rows["interval"] = (
                "median width {median_width:.4g}; missed the reference in {missed:,} row(s)"
            ).format(**found)
        if self.replay.has_interval:
            unsafe = int((self.replay.safe == 0).sum())
            rows["results"] = f"outside the honest readings in {unsafe:,} row(s)"
        for quantity, own in self._foremost().items():
            label = "suspects" + f" ({quantity})" * (len(self._recording.quantities) > 1)
            rows[label] = ", ".join(f"{s.sensor} (by {s.distance:.3g})" for s in own)
        return rows

    def notes(self) -> list[str]:
        """What a reader must know of rows without an answer, and of the suspects."""
        found, replay, table = self.summary(), self.replay, self._recording.table
        gaps = np.isnan(table[: found["rows"]])
        counts = found | {
            "few": int((replay.readings <= 2 * self._liars).sum()) * replay.has_interval,
            "incomplete": int((gaps.any(axis=2) & ~gaps.all(axis=2)).sum()),
            "stretched": int((replay.inside == 0).sum()),
            "relays": self.scenario.network.agents - table.shape[1],
        }
        counts["unpublished"] = counts.get("unpublished", 0) - counts["few"]
        longer = "raise readings.iterations_per_row"
        sentences = {
            "few": f"row(s) have fewer than the {2 * self._liars + 1:,} readings that outvote "
            f"{self._liars:,} liars: the root published nothing, and agents kept older results",
            "unpublished": "row(s) have enough readings, but the root published nothing; raise "
            f"tree.summary, or {longer}",
            "partial": "row(s) have no interval, as only some readings reached the root; " + longer,
            "late": f"row(s) ended before every agent had their result; {longer}",
            "stretched": "row(s) have too few readings, or too small a tree.summary, to keep liars "
            "from stretching the interval; there, suspects are measured from the result",
            "rows_without_error": "row(s) are left out of the errors, for want of an honest "
            "reading or of any result",
            "incomplete": "reading(s) lack some quantity, and count as missing",
            "relays": "agent(s) have no sensor, and only relay",
        }
        notes = [f"{counts[key]:,} {text}" for key, text in sentences.items() if counts.get(key)]
        if not self.scenario.attack.size:
            notes.append(
                "with no attack, the reference and the checks take every reading as honest: "
                "nothing shows how many sensors were faulty"
            )
        if not replay.has_interval and (lengths(replay.reference) > float(self.scenario.eta)).any():
            notes.append("the reference is at times above eta, which some estimators rely on")
        if self.suspects:
            notes.append(
                "suspects lay farthest outside the interval, on average over the rows. That is no "
                "verdict: an honest sensor in a warm or a cold place does so too"
            )
        return notes

    def rows(self) -> Iterator[dict[str, Any]]:
        """Those of replay.csv."""
        replay, recording = self.replay, self._recording
        for row in range(len(replay.error)):
            time = recording.time_label(row)
            counts = {x: _number(getattr(replay, x)[row]) for x in ("readings", "counted", "fresh")}
            for m, quantity in enumerate(recording.quantities):
                sizes = {name: _number(getattr(replay, name)[row, m]) for name in _BY_QUANTITY}
                yield {"time": time, "quantity": quantity} | sizes | counts
