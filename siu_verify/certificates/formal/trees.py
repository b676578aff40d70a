"""The theorem for the tree estimator, with the witness that Coq needs."""

from collections import defaultdict
from fractions import Fraction
from itertools import accumulate
from typing import Any

from siu_verify.certificates import checker
from siu_verify.certificates.formal.syntax import Promise, bit_length, rational, record, whole
from siu_verify.certificates.formal.theorem import Theorem

_PIECE = 6000
"""Coq's parser recurses on a term, so one of more letters than this gets a name."""


def _levels(parents: list[int], root: int) -> list[list[int]]:
    """The agents by their hops from the root. Coq will miss any that it does not reach."""
    children, levels = defaultdict[str, list[int]](list), [[root]]
    for n, parent in enumerate(parents):
        children[whole(parent)] += [n] * (n != root)
    while level := [child for n in levels[-1] for child in children[whole(n)]]:
        levels.append(level)
    return levels


def _branches(levels: list[list[int]], parents: list[int], shares: list[str]) -> str:
    """The definition of `the_tree`, after those of its parts."""
    below, named = dict[int, str](), list[str]()
    for n in (n for level in levels[:0:-1] for n in level[::-1]):
        term = (
            f"(Branch {whole(n)} {shares[n]} {below.pop(n, 'Tip')} {below.get(parents[n], 'Tip')})"
        )
        if len(term) > _PIECE:
            named.append(f"Definition part_{len(named)} := {term}.\n")
            term = f"part_{len(named) - 1}"
        below[parents[n]] = term
    return f"{''.join(named)}Definition the_tree := {below.get(levels[0][0], 'Tip')}.\n"


def _quick(
    claims: dict[str, Any], levels: list[list[int]], shares: list[Fraction], parts: int
) -> int:
    """The lateness up to which agents should count in Markov's inequality."""
    parents, k, sizes = claims["parents"], claims["tree"]["summary"], [1] * len(shares)
    heard = [n for level in levels[claims["up"] : 0 : -1] for n in level]
    for n in heard:
        sizes[parents[n]] += sizes[n]
    need = 2 * claims["max_attacked"] + sum(sizes[n] for n in heard if sizes[n] > k) // max(k, 1)
    if not need:  # The root's own reading is enough.
        return -1
    late = sorted(checker.lateness(levels, parents, shares, claims["up"], parts))[1:]
    totals = enumerate(zip(accumulate(late), late, strict=True), 1)
    _, quick = min(
        ((Fraction(total, c - need + 1), x) for c, (total, x) in totals if c >= need),
        default=(0, 0),
    )
    return quick + (quick >> 30) + (parts >> 20 + bit_length(Fraction(parts, quick + 1)))


def of_tree(claims: dict[str, Any]) -> Theorem:
    """With lost links it is the guarantee with a risk."""
    tree, chance, parents = claims["tree"], claims["probabilistic"], claims["parents"]
    pairs = [[1 - claims["link_loss"]] * 2] * len(parents)
    if claims["delivery"] is not None:
        pairs = [checker.shaped(pair, checker.PAIR, "delivery") for pair in claims["delivery"]]
    levels, finish, target = (
        _levels(parents, tree["root"]),
        claims["up"] + claims["down"],
        claims["target"],
    )
    last = chance["horizon"] if chance else None
    waves = last // max(tree["period"], 1) + 1 if last is not None and claims["drift"] else 1
    parts = 1 << 56 + bit_length(chance["risk"] / waves) if chance else 1
    timing = record(
        upwards=whole(claims["up"]),
        downwards=whole(claims["down"]),
        parts=whole(parts),
        quick=whole(_quick(claims, levels, [up for up, _ in pairs], parts)),
    )
    estimator = record(
        values=whole(tree["summary"]),
        interval=whole(tree["period"]),
        liars=whole(claims["max_attacked"]),
        top=whole(tree["root"]),
        below_top="the_tree",
        coordinates=whole(claims["dimension"] or 0),
    )
    shares, network = (
        ["q q"] * len(pairs),
        f"Definition q := {rational(1 - claims['link_loss'])}.\n",
    )
    if claims["delivery"] is not None:
        shares, network = [" ".join(map(rational, pair)) for pair in pairs], ""
    given, own = "the_problem the_estimator", "the_problem the_estimator the_timing"
    risky = chance and f"{own} {rational(chance['risk'])} {whole(waves)}"
    return Theorem(
        claims,
        [
            Promise(finish, last, claims["floor"]),
            Promise(claims["at"], claims["at"], claims["gamma"]),
            *([Promise(target["iterations"], last, target["tolerance"])] if target else []),
        ],
        module="Spanning CheckTree",
        network=network + _branches(levels, parents, shares),
        estimator=estimator,
        guarantee=f"of_lossy_tree {given} {rational(chance['risk'])}"
        if chance
        else f"of_tree {given}",
        witness=f"Definition the_timing := {timing}.",
        soundness=f"lossy_tree_sound {risky}" if chance else f"tree_sound {own}",
        checks={
            "hypotheses": f"tree_ranges {own}",
            "tree": "spanning_checked the_problem (top the_estimator) the_tree",
            "bounds": f"forallb (promise_fits {own}) the_promises",
            "times": f"times_risked {risky} the_promises"
            if chance
            else "times_sure the_estimator the_timing",
        },
        seconds=len(claims["network"]["links"]) / 1000
        + len(parents) * finish * (3e-5 if chance else 1e-7),
        # Coq holds a list of chances for each hop of a path, at 16 bytes for a bit.
        memory=bool(chance) * len(levels) * finish * parts.bit_length() * 16,
    )
