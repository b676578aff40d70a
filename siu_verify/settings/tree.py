"""The settings of the tree estimator: a scenario's `tree`."""

from collections.abc import Mapping
from decimal import Decimal

import numpy as np

from siu_verify.basics import validation
from siu_verify.basics.records import Section, checked, whole
from siu_verify.graphs.network import MAX_AGENTS


def _name(field: str, name: object) -> str:
    if isinstance(name, bool) or not isinstance(
        name, str | int | float | Decimal | tuple | np.number
    ):
        raise validation.reject(field, name, "the name of an agent")
    return str(name)


def _parents(field: str, parents: object) -> dict[str, str]:
    if not isinstance(parents, Mapping):
        raise validation.reject(field, parents, "each agent's parent, such as {b: a, c: a}")
    return {_name(field, child): _name(field, parent) for child, parent in parents.items()}


class Tree(Section, key="tree"):
    """The tree, and what goes up it. What is None is chosen as `design` would choose it.

    Args:
        summary: k, the most values that a message holds for each coordinate.
        root: The agent that publishes. By default a centre of the network.
        period: The iterations from the start of one wave of readings to that of the next.
        parents: That of every agent but the root. By default the shortest paths to the root, by
            expected transmissions.

    >>> Tree(summary=8, parents={1: 0})
    Tree(summary=8, parents={'1': '0'})
    """

    summary: int | None = checked(whole(1, MAX_AGENTS), None)
    root: str | None = checked(_name, None)
    period: int | None = checked(whole(1, 10**12), None)
    parents: Mapping[str, str] | None = checked(_parents, None)

    @property
    def is_whole(self) -> bool:
        """Whether nothing is left to choose."""
        return None not in (self.summary, self.root, self.period, self.parents)
