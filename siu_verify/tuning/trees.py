"""Choose the tree estimator's root, tree and k."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from siu_verify.basics import validation
from siu_verify.basics.validation import InputError
from siu_verify.certificates.waves import Waves
from siu_verify.graphs import spanning
from siu_verify.graphs.spanning import SpanningTree
from siu_verify.settings.hypotheses import most_attacked
from siu_verify.settings.problem import Problem
from siu_verify.settings.tree import Tree

SLACK = 2
"""Without a limit on messages, so many exchanges are given up for a smaller k."""
_WORK = 4_000_000
"""The links that all searches for a centre go over, if there is a choice."""
_ROOTS = 8


class Choice(NamedTuple):
    """A tree with its k, and the iterations that a wave takes to go `up` it and back down."""

    waves: Waves
    summary: int
    up: int

    @property
    def finish(self) -> int:
        return self.up + self.waves.down


class Trees:
    """The trees on a problem's network that keep to the `given` settings."""

    def __init__(self, problem: Problem, given: Tree) -> None:
        self._problem, self._given, self._network = problem, given, problem.network
        self.liars = most_attacked(problem.s, self._network.agents)

    @cached_property
    def _costs(self) -> sparse.csr_array:
        """The expected transmissions of a message and its answer, on the two-way links."""
        if self._problem.deliveries is None:
            return self._network.adjacency
        shares, names = np.array(self._problem.deliveries, float), self._network.names
        both = (shares > 0).all(axis=1)
        half = sparse.csr_array(
            (
                (1 / shares[both].clip(1e-9)).sum(axis=1),
                tuple(self._network.links[both].T.astype(np.int32)),
            ),
            (len(names),) * 2,
        )
        count, parts = connected_components(half, directed=False)
        if count > 1:
            apart = np.flatnonzero(parts != np.bincount(parts).argmax())
            raise InputError(
                f"link_loss: the links that deliver in both directions do not connect the network: "
                f"they leave {len(apart):,} agent(s) apart, such as {names[apart[0]]!r}. A tree "
                "needs both directions; measure those links, or give a `network` without them"
            )
        return sparse.csr_array(half + half.T)

    @cached_property
    def candidates(self) -> list[SpanningTree]:
        """The given tree, or those of shortest paths from the given root or from some centres."""
        if self._given.parents is not None:
            return [self._written_out()]
        searches = max(8, _WORK // len(self._network.links) // 4)
        roots = (
            spanning.centres(self._costs, min(searches, 200)) if self._given.root is None else []
        )
        most = 1 + min(_ROOTS - 1, _WORK // 40 // self._network.agents)
        chosen = roots[:most] or [self._number("tree.root", self._given.root)]
        return [spanning.shortest_paths(self._costs, root) for root in chosen]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: n for n, name in enumerate(self._network.names)}

    def _number(self, field: str, name: str | None) -> int:
        if name not in self._numbers:
            hint = validation.suggestion(name, self._network.names[:5000])
            raise validation.reject(field, name, f"the name of an agent{hint}")
        return self._numbers[str(name)]

    def _written_out(self) -> SpanningTree:
        names, given = self._network.names, self._given.parents or {}
        parents = np.arange(len(names))
        for child, parent in given.items():
            parents[self._number("tree.parents", child)] = self._number("tree.parents", parent)
        roots = [name for name in names if name not in given]
        if len(roots) != 1 or self._given.root not in (None, *roots):
            without = ", ".join(map(repr, roots[:5])) or "no agent"
            raise InputError(
                f"tree.parents: found {without} without a parent; expected just the root to be"
            )
        tree = SpanningTree(parents, self._numbers[roots[0]])
        for n in np.flatnonzero(self._costs[np.arange(len(names)), parents] == 0):
            if n != tree.root:
                raise InputError(
                    f"tree.parents: found {names[parents[n]]!r} as the parent of {names[n]!r}; "
                    "expected a neighbour, over a link that delivers in both directions"
                )
        for n in np.setdiff1d(np.arange(len(names)), tree.order)[:1]:
            raise InputError(
                f"tree.parents: those of {names[n]!r} go round in a circle; expected them to lead "
                f"to the root, {roots[0]!r}"
            )
        return tree

    def shares(self, tree: SpanningTree) -> tuple[list[Fraction] | None, list[Fraction] | None]:
        """What each agent's link to its parent delivers upwards, and downwards."""
        problem, names = self._problem, self._network.names
        if problem.deliveries is None:
            alike = [1 - problem.loss_rate] * len(names) if problem.loss_rate else None
            return alike, alike
        known, pairs = problem.needed("link_loss").shares, list(enumerate(tree.parents.tolist()))
        up = [known.get((names[n], names[parent]), Fraction(1)) for n, parent in pairs]
        return up, [known.get((names[parent], names[n]), Fraction(1)) for n, parent in pairs]

    def choices(self, risk: Fraction, most: int | None) -> list[Choice]:
        """For each tree, the soonest finish with a k of at most `most`, and a few later ones."""
        waves = (Waves(tree, self.liars, self.shares(tree), risk) for tree in self.candidates)
        found = [choice for own in waves for choice in self._of_one_tree(own, most)]
        return [choice for choice in found if choice.up <= (self._given.period or choice.up)]

    def _of_one_tree(self, waves: Waves, most: int | None) -> Iterator[Choice]:
        k = self._given.summary
        if (limit := k or most) is None:
            times = range(waves.soonest, waves.soonest + SLACK + 1)
            yield from (Choice(waves, waves.least_summary(up), up) for up in times)
        elif (up := waves.up(limit)) is not None:
            yield Choice(waves, k or waves.least_summary(up), up)


def best(choices: list[Choice], slack: int, fits: Callable[[Choice], bool]) -> Choice:
    """The least k that `fits` within the `slack` of the soonest finish; or else the soonest."""
    soonest = min(choices, key=lambda choice: (choice.finish, choice.up, choice.summary))
    near = (c for c in choices if c.finish <= soonest.finish + slack and fits(c))
    return min(near, key=lambda choice: (choice.summary, choice.finish), default=soonest)
