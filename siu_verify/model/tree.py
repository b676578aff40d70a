"""The tree estimator's summaries, for one coordinate. It is not the paper's.

Merging and pruning quantile summaries up a tree is due to Greenwald and Khanna (PODS 2004). All
arithmetic is in whole numbers: weights count in k-ths of a reading, and errors in 2k-ths. Values
are only ever compared. Statements.v has the same definitions.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple


class Summary(NamedTuple):
    """For every x, the pool's weight below x is within `error` of the number of readings below x.

    Attributes:
        count: How many readings it stands for.
        pool: Values, each with its weight.
    """

    count: int  # type: ignore[assignment]
    error: int
    pool: tuple[tuple[Any, int], ...]

    def quantile(self, need: int) -> Any:
        """The least value at which twice the weight so far reaches `need`."""
        total = 0
        for value, weight in sorted(self.pool):
            total += weight
            if 2 * total >= need:
                return value
        return None


def merged(reading: Any, children: Iterable[Summary], k: int) -> Summary:
    """An agent's own reading, which is None if it has none, with what its children sent."""
    parts = [*([] if reading is None else [Summary(1, 0, ((reading, k),))]), *children]
    pool = tuple(entry for part in parts for entry in part.pool)
    return Summary(sum(part.count for part in parts), sum(part.error for part in parts), pool)


def pruned(summary: Summary, k: int) -> Summary:
    """What an agent sends to its parent: at most k values."""
    if len(summary.pool) <= k:
        return summary
    count = summary.count
    pool = tuple((summary.quantile((2 * j + 1) * count), count) for j in range(k))
    return Summary(count, summary.error + count, pool)


def gathered(parents: Sequence[int], readings: Sequence[Any], k: int) -> Summary:
    """The root's summary once it has heard everyone. It is agent 0; parents precede children."""
    sent: list[list[Summary]] = [[] for _ in parents]
    for n in range(len(parents) - 1, 0, -1):
        sent[parents[n]].insert(0, pruned(merged(readings[n], sent[n], k), k))
    return merged(readings[0], sent[0], k)


def is_ready(count: Any, error: Any, k: Any, liars: Any) -> Any:
    """The root's condition: the liars and the error together are less than half of the count."""
    return 2 * k * liars + error < k * count


def published(summary: Summary, k: int, liars: int) -> tuple[Any, Any, Any] | None:
    """The root's result between the two ends of its interval, or None if it is not ready."""
    count, error, _ = summary
    if not is_ready(count, error, k, liars):
        return None
    reach = k * (count - liars) - error
    low, result, high = map(summary.quantile, (reach, k * count, 2 * k * count - reach + 1))
    return low, result, high
