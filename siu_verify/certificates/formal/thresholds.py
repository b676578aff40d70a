"""The theorems for SIU and the accelerated estimator, with the witnesses that Coq needs."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

import mpmath

from siu_verify.certificates import checker
from siu_verify.certificates.formal import squares
from siu_verify.certificates.formal.syntax import (
    Promise,
    bit_length,
    listed,
    rational,
    record,
    whole,
)
from siu_verify.certificates.formal.theorem import Theorem, links_of

_MODULES = "Floats Walk Elimination CheckSiu"
_SPECTRUM = "spectrum_checked the_problem the_plan"
SECONDS_PER_BIT = 2e-8
"""About the seconds for each pair of bits in a product."""
_LONG_WALK = 25_000
"""The squarings past which a walk is rounded more coarsely, and has shorter blocks to make up."""


def _promises(claims: dict[str, Any]) -> list[Promise]:
    last, target = (claims.get("probabilistic") or {}).get("horizon"), claims["target"]
    return [
        Promise.of_logarithm(0, last, claims["peak"]["log10_gamma"][1]),
        Promise.of_logarithm(claims["at"], claims["at"], claims["log10_gamma"][1]),
        *([Promise(target["iterations"], last, target["tolerance"])] if target else []),
    ]


def _spectrum(claims: dict[str, Any]) -> tuple[str, str, str, float]:
    """The order's definition, the two eliminations, and their seconds."""
    order, links = claims["hints"]["order"], [*map(list, links_of(claims))]
    upper = checker.laplacian(claims["network"]["agents"], links, order)
    ends = (claims["lambda2"][0], 1), (claims["lambda_max"][1], -1)
    below, above = (squares.witness(upper, order, level, sign) for level, sign in ends)
    turns = f"Definition turns : list Z :=\n  {listed(map(whole, order))}.\n"
    return (
        turns,
        below.term,
        above.term,
        (below.work + above.work) * SECONDS_PER_BIT + len(links) / 1000,
    )


def _plan(
    claims: dict[str, Any], blocks: list[int], bits: int, places: int, cost: int
) -> tuple[str, float]:
    """The definition of `the_plan`, and its seconds. Each block has `cost` further products."""
    turns, below, above, seconds = _spectrum(claims)
    runs = listed(f"({whole(k)}%nat, {whole(len(list(run)))})" for k, run in groupby(blocks))
    plan = record(
        bits=whole(bits), places=whole(places), from_below=below, from_above=above, blocks=runs
    )
    products = 9 * sum(blocks) * bits**2 + cost * len(blocks) * places**2
    return f"{turns}Definition the_plan :=\n  {plan}.", seconds + products * SECONDS_PER_BIT


def _smallness(claims: dict[str, Any]) -> int:
    """The bits that the smallest constant needs before its first."""
    s, sizes = claims["s"], (claims["lambda2"][0], Fraction(claims["network"]["agents"]))
    return max(bit_length(x) for x in (s, 1 - 2 * s, *sizes) if x)


def of_siu(claims: dict[str, Any]) -> Theorem:
    """The blocks are the certificate's own, but that the step from `at` is one by itself."""
    gains, decay = claims["gains"], claims["decay"][-1]
    given = [k for k, repeats in claims["hints"]["blocks"] for _ in range(repeats)]
    coarse = sum(given) + 5 * len(given) > _LONG_WALK  # A block costs about five squarings.
    length = sum(1 << k for k in given).bit_length()
    blocks, time = list[int](), 0
    for n, k in enumerate(given):
        # Coq takes a block of 32 or more for one step longer. Splitting some makes up for that too.
        every = (5 if k in (5, 6) else 10) if coarse else 1 if k > 4 else 0
        halves = [k - 1] * 2 if k and every and not n % every else [k]
        blocks += [0, *range(k)] if time == claims["at"] else halves
        time += 1 << k
    blocks.append(0)
    fall = math.ceil(gains["tau1"] * length)
    slowest = bit_length(gains["a"] * decay["rate"]) + fall
    bits = max(length, slowest) + (22 if coarse else 52)
    # As a step size falls by some factor, the interval around it widens by as much.
    widening = slowest + fall + (24 if coarse else 48)
    places = (
        max(bits, widening, 2 * _smallness(claims))
        + len(blocks).bit_length()
        + (not coarse) * _smallness(claims)
    )
    plan, seconds = _plan(claims, blocks, bits, places, cost=20)
    estimator = record(
        variant="Sharp" if claims["threshold"] == "sharp" else "Paper",
        gain_a=rational(gains["a"]),
        gain_b=rational(gains["b"]),
        exponent_1=rational(gains["tau1"]),
        exponent_2=rational(gains["tau2"]),
        floor=rational(claims["lambda2"][0]),
        ceiling=rational(claims["lambda_max"][1]),
    )
    own, rho = "the_problem the_estimator the_plan", rational(decay["rho"])
    cone = f"{own} {rho} {rational(decay['rate'] / 2)}"
    return Theorem(
        claims,
        _promises(claims),
        module=_MODULES,
        estimator=estimator,
        guarantee="of_siu the_problem the_estimator",
        witness=plan,
        soundness=f"siu_sound {cone}",
        checks={
            "hypotheses": "siu_ranges the_problem the_estimator",
            "spectrum": f"{_SPECTRUM} (floor the_estimator) (ceiling the_estimator)",
            "bounds": f"siu_bounds {cone} the_promises",
        },
        seconds=seconds,
        excess=_excess(f"siu_walk {own}", "1 0", f"siu_tail the_plan {rho} (now s)"),
    )


def _excess(walk: str, epoch: str, tail: str) -> str:
    worst = f"worst (bits the_plan) {epoch} s ({tail}) c"
    return f"let s := {walk} in fun c => excess (bits the_plan) ({worst}) (level c) (exponent c)"


def _epoch_blocks(starts: Iterable[int], at: int, decays: list[int]) -> Iterator[int]:
    """Single epochs from each start to the decay bounds within reach, as the checker has them."""
    stops = {0, at, at + 1, *decays}
    for start in starts:
        near = [epoch for epoch in decays if start <= epoch <= start + checker.MAX_WALK]
        stops |= {*range(start, max(near, default=start) + 1)}
    for first, last in pairwise(sorted(stops)):
        yield from (k for k in range((last - first).bit_length()) if last - first >> k & 1)


def _cap(claims: dict[str, Any], epoch: int, bits: int) -> dict[str, str]:
    """The least pair above that epoch's that is the floor plus a multiple of a decay's (ρ, 1)."""
    state, twos = checker.Epochs(claims).state(epoch, True)
    with mpmath.workprec(2 * bits + twos.bit_length()):
        floor = [mpmath.mpf(x.numerator) / x.denominator for x in claims["hints"]["floor"]]
        over = [mpmath.ldexp(x, twos) - own for x, own in zip(state, floor, strict=True)]
        caps = []
        for rho in (mpmath.mpf(x["rho"].numerator) / x["rho"].denominator for x in claims["decay"]):
            size = max(over[0] / rho, over[1], 0)
            size += mpmath.ldexp(size + sum(floor), -46)
            caps.append([floor[0] + size * rho, floor[1] + size])
        terms = []
        for x in min(caps, key=sum):
            exponent = int(mpmath.floor(mpmath.log10(x))) - bits // 3
            terms.append(f"({rational(int(x / mpmath.mpf(10) ** exponent))}, {whole(exponent)})")
    return dict(zip(("first_cap", "second_cap"), terms, strict=True))


def of_accelerated(claims: dict[str, Any]) -> Theorem:
    """With lost links it is the guarantee with a risk."""
    epoch, chance, promises = claims["epoch"], claims["probabilistic"], _promises(claims)
    rounds, decays = epoch["rounds"], claims["decay"]
    starts = [promise.first // rounds for promise in promises[::2]]
    blocks = [*_epoch_blocks(starts, claims["at"] // rounds, [x["from"] // rounds for x in decays])]
    last = sum(1 << k for k in blocks)
    # Coq gives some entries only three quarters of the bits.
    bits = (
        76
        + last.bit_length() * 4 // 3
        + max(bit_length(x["rate"]) + bit_length(x["rho"]) for x in decays)
    )
    places = bits + rounds.bit_length() + 2 * _smallness(claims)
    rule, loss = "Chebyshev" if epoch["consensus"] == "chebyshev" else "Plain", "no_loss"
    if chance:
        rule, places = "Lossy", 2 * places + bit_length(chance["risk"] / (chance["horizon"] + 1))
        loss = record(
            rate=rational(claims["link_loss"]),
            exactly="false" if "loss" in epoch else "true",
            allowed_risk=rational(chance["risk"]),
            horizon=whole(chance["horizon"]),
        )
    plan, seconds = _plan(claims, blocks, bits, places, cost=0)
    ends = {"least": rational(claims["lambda2"][0]), "greatest": rational(claims["lambda_max"][1])}
    low, high = map(rational, epoch["spectrum"])
    estimator = record(
        rule=rule, epoch=whole(rounds), gain=rational(epoch["gain"]), low=low, high=high
    )
    own, given = (
        f"the_problem the_estimator {'the_loss' if chance else loss}",
        "the_problem the_estimator",
    )
    sound = f"lossy_accelerated_sound {own}" if chance else f"accelerated_sound {given}"
    walk = f"epoch_walk the_problem the_plan (epoch_leap {own} the_plan)"
    return Theorem(
        claims,
        promises,
        module=f"{_MODULES} CheckEpochs",
        estimator=estimator + f".\nDefinition the_loss :=\n  {loss}" * bool(chance),
        guarantee=f"of_lossy_accelerated {own}" if chance else f"of_accelerated {given}",
        witness=f"{plan}\nDefinition the_cap :=\n  {record(**ends, **_cap(claims, last, bits))}.",
        soundness=f"{sound} the_plan the_cap",
        checks={
            "hypotheses": (
                f"lossy_ranges {own} the_cap the_promises"
                if chance
                else f"reliable_ranges {given} the_cap"
            ),
            "spectrum": f"{_SPECTRUM} (least the_cap) (greatest the_cap)",
            "bounds": f"epoch_bounds {own} the_plan the_cap the_promises",
        },
        seconds=seconds + 8 * len(blocks) * bits**2 * SECONDS_PER_BIT,
        excess=_excess(
            walk, "(epoch the_estimator) (drift_bound the_problem)", "epoch_tail the_plan the_cap"
        ),
    )
