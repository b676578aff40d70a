"""The tree estimator: its summaries, its result and its interval, and a search of small trees."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.model import tree

WAVE = (
    "any tree, any k >= 1, any part of the tree heard so far, and any readings of one coordinate "
    "from a totally ordered set, of which some may be missing"
)
READY = f"{WAVE}; at most S of them are lies; S + E < H/2, where H counts the readings"
MOST_AGENTS, SUMMARIES = 7, (1, 2)
SMALL = (
    f"every tree of up to {MOST_AGENTS} agents; k in {SUMMARIES}; honest readings of 0; up to two "
    "lies of −1 or 1; below 7 agents, also one missing reading"
)

k, count = sympy.symbols("k count", positive=True)
error, liars, weight, readings = sympy.symbols("error liars weight readings", nonnegative=True)


def _margin() -> sympy.Expr:
    """What the model's condition requires to be positive."""
    condition = tree.is_ready(count, error, k, liars)
    return condition.gts - condition.lts


@claim(
    "For every x, a summary's weight at or below x is within E of the number of its readings at or "
    "below x, and the same holds for “below”. A pruned summary has at most k values.",
    given=WAVE,
    formal=["tree_summary"],
)
def tree_summary(check: Check) -> str:
    check.cite("induction on the tree")
    kept, zero = sympy.Symbol("kept", nonnegative=True), sympy.S.Zero
    # Pruning keeps `kept` values up to x: the last one's need is reached, and not the next one's.
    proof = check.given((2 * kept - 1) * count <= 2 * weight, 2 * weight <= (2 * kept + 1) * count)
    added = tree.pruned(tree.Summary(count, zero, ((0, 1), (1, 1))), 0).error
    for sign in (1, -1):
        proof.at_most(sign * 2 * (kept * count - weight), added)
    return "Merging adds the weights and the errors. Pruning rounds each weight to the nearest H/k."


@claim(
    "What the root publishes lies between two honest readings of that wave.",
    given=READY,
    formal=["tree_invariant"],
)
def tree_invariant(check: Check) -> str:
    check.uses("tree-summary")
    proof = check.given(k * count <= 2 * weight, 2 * weight <= 2 * k * readings + error)
    proof.at_most(_margin(), 2 * k * (readings - liars))
    return "Half of the weight lies on either side of it, and so more than S of the readings."


@claim(
    "Take the values at the weight (H − S)/2 − E from each end. Fewer than half of the honest "
    "readings lie below the first, and fewer than half above the second, so they enclose the "
    "honest median. If H > 3S + 4E, each lies between two honest readings.",
    given=READY,
    formal=["tree_interval"],
)
def tree_interval(check: Check) -> str:
    check.uses("tree-summary")
    reach = k * (count - liars) - error
    check.given().equal(reach - k * liars, _margin())
    outside = check.given(2 * weight <= reach, 2 * k * readings <= 2 * weight + error)
    outside.at_most(2 * k * readings, k * (count - liars))
    inside = check.given(reach <= 2 * weight, 2 * weight <= 2 * k * readings + error)
    inside.at_most(k * (count - 3 * liars) - 2 * error, 2 * k * (readings - liars))
    return "At least H − S readings are honest, and the weights are within E of the counts."


@claim(
    "A result that is j iterations old is within √d·ν + j·δ of θ.",
    given=f"{READY}; in each of d coordinates, honest readings within ν of θ at the wave's start; "
    "θ moves by at most δ in an iteration",
    formal=["tree_error"],
)
def tree_error(check: Check) -> str:
    check.uses("tree-invariant")
    check.cite("the triangle inequality")
    return "Each coordinate is within ν, since honest readings on both sides of it are."


class _Wave(NamedTuple):
    parents: tuple[int, ...]
    readings: tuple[int | None, ...]
    k: int

    @property
    def liars(self) -> int:
        return sum(map(bool, self.readings))


def _small_waves() -> Iterator[_Wave]:
    """A quantile rises with every reading, so lies outside the honest ones are the worst."""
    for agents in range(1, MOST_AGENTS + 1):
        # With the agents in breadth-first order, their parents rise.
        rising = combinations_with_replacement(range(agents), agents - 1)
        shapes = [(0, *above) for above in rising if all(p <= n for n, p in enumerate(above))]
        cases = [
            values
            for values in product((0, -1, 1, None), repeat=agents)
            if sum(map(bool, values)) <= 2 and values.count(None) <= (agents < MOST_AGENTS)
        ]
        yield from map(_Wave._make, product(shapes, cases, SUMMARIES))


def _violations(with_error: bool, tally: dict[str, int]) -> Iterator[str]:
    """The waves whose result is no honest reading, or whose interval misses the honest ones."""
    for wave in _small_waves():
        summary = tree.gathered(*wave)
        found = tree.published(
            summary._replace(error=summary.error * with_error), wave.k, wave.liars
        )
        tally["waves"] += 1
        tally["pruned"] += bool(found and wave.liars and summary.error)
        if found and not found[0] <= 0 == found[1] <= found[2]:
            yield (
                f"With the parents {wave.parents}, the readings {wave.readings} and k = {wave.k}, "
                f"the root publishes {found[1]}, and E is {Fraction(summary.error, 2 * wave.k)}."
            )


@claim(
    "On no small tree can liars move the result, or the interval, off the honest readings.",
    given=SMALL,
    recorded="certified",
    attacks=["tree-invariant", "tree-interval"],
)
def search_tree(check: Check) -> str:
    check.measurements.update(waves=0, pruned=0)
    for violation in _violations(True, check.measurements):
        check.counterexample(True, violation)
    check.instance(check.measurements["pruned"] > 0, "a result despite lies and pruning")
    waves, pruned = check.measurements.values()
    return f"All {waves:,} waves were run exactly; {pruned:,} published despite lies and pruning."


@claim(
    "With E left out of the root's condition, the same search finds a lie that is published.",
    given=SMALL,
    recorded="certified",
)
def search_tree_finds_the_gap(check: Check) -> str:
    violation = next(_violations(False, {"waves": 0, "pruned": 0}), "")
    check.instance(bool(violation), "a violation")
    return violation
