"""Adversarial searches for violations of the one-step bounds and of the invariant."""

import random
from itertools import cycle, islice

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.methods.adversary import FAMILIES, LARGE, ROUNDING, Search, tries
from siu_verify.claims.methods.epochs import turns
from siu_verify.claims.methods.trial import SMALL
from siu_verify.claims.methods.violations import confirmed, shrink
from siu_verify.model.accelerated import CONSENSUS

SEARCHED = (
    f"sampled paths, stars, barbells, complete and random graphs of 2 to {SMALL} agents in up to 3 "
    f"dimensions, and one trial each with {'; '.join(LARGE)}"
)
STARTS = f"{SEARCHED}; 1 to 34 rounds; from x = 0, or from V = γ₁ and W = γ₂"
EPOCHS = 3
INVARIANT = {"V <= γ₁": 0, "W <= γ₂": 0, "error <= γ": 0}
ONE_STEP = {"(29)": 0, "(30)": 0}
SHARP_STEP = {"sharp (29)": 0, "sharp (30)": 0}


def _search(check: Check, search: Search, trials: int, steps: int) -> str:
    closest = {family: dict.fromkeys(search.bounds, 0.0) for family in (*FAMILIES, *LARGE)}
    moves = 0
    for family, trial, ratios in tries(search, trials, steps, check.seed):
        moves += 1
        for bound, ratio in ratios.items():
            if ratio > 1:
                small = shrink(search, trial, bound)
                where = f"{bound} fails at t = {len(small.moves)} with {small}."
                check.counterexample(confirmed(small, bound), where)
            check.sample(ratio <= 1, f"{bound} can be evaluated in every {family} trial")
            closest[family][bound] = max(closest[family][bound], ratio)
    overall = {bound: max(row[bound] for row in closest.values()) for bound in search.bounds}
    by_size, trials = {family: closest.pop(family) for family in LARGE}, trials + len(LARGE)
    check.measurements.update(
        trials=trials, moves=moves, closest=overall, by_network=closest, by_size=by_size
    )
    return _evidence(moves, f"{trials} trials of up to {steps} step{'s' * (steps > 1)}", overall)


def _search_epochs(check: Check, kinds: tuple[str, ...], disturbed: bool, trials: int) -> str:
    draw, closest, count = random.Random(check.seed), dict.fromkeys(INVARIANT, 0.0), 0
    families = [*islice(cycle(FAMILIES), trials), *LARGE]
    for family, kind in zip(families, cycle(kinds)):
        for turn, ratios in turns(family, kind, disturbed, 1 if family in LARGE else EPOCHS, draw):
            count += 1
            for bound, ratio in ratios.items():
                if ratio > 1:
                    where = f"{bound} fails with {turn.setup} on {turn.trial.network}."
                    check.counterexample(turn.confirmed(bound), where)
                check.sample(ratio <= 1, f"{bound} can be evaluated in every {family} trial")
                closest[bound] = max(closest[bound], ratio)
    check.measurements.update(trials=len(families), moves=count, closest=closest)
    return _evidence(count, f"{len(families)} trials of up to {EPOCHS} epochs", closest)


def _evidence(moves: int, effort: str, closest: dict[str, float]) -> str:
    """The evidence of a search that found no violation."""
    return (
        f"None of {moves:,} moves, in {effort}, exceeded a bound by {ROUNDING:g} of the state's "
        "size. Largest ratios to the bounds: "
        f"{'; '.join(f'{bound} {ratio:.3f}' for bound, ratio in closest.items())}."
    )


@claim(
    "An attacker who knows θ and the state, and picks both the set and the values, breaks neither "
    "(29) nor the repaired (30).",
    given=f"{SEARCHED}; any state, honest agents saturated or not, 1/(1−s) < a <= 1/(1−2s)",
    source="Step 2",
    equations=[29, 30],
    attacks=["disagreement-bound", "bias-bound"],
)
def search_one_step(check: Check) -> str:
    return _search(check, Search(ONE_STEP, large=True, start="anywhere"), 100, 2)


@claim(
    "The attacker breaks neither the invariant, nor (29), nor the repaired (30), from x = 0.",
    given=f"{SEARCHED}; a <= 1/(1−s)",
    source="Step 4",
    equations=[29, 30, 31, 34, 35],
    attacks=["invariant", "disagreement-bound", "bias-bound"],
)
def search_invariant(check: Check) -> str:
    return _search(check, Search(INVARIANT | ONE_STEP), 50, 12)


@claim(
    "The attacker does not break the invariant from a state with V = γ₁ and W = γ₂.",
    given=f"{SEARCHED}; a <= 1/(1−s)",
    source="Step 4",
    equations=[31, 35],
    attacks=["disagreement-step", "bias-step"],
)
def search_induction_step(check: Check) -> str:
    return _search(check, Search(INVARIANT, start="edge"), 150, 1)


@claim(
    "The attacker breaks neither the sharp threshold's invariant nor `sharp-bounds`, from x = 0.",
    given=f"{SEARCHED}; a <= 1/(1−s)",
    attacks=["sharp-invariant", "sharp-bounds"],
)
def search_sharp(check: Check) -> str:
    return _search(check, Search(INVARIANT | SHARP_STEP, "sharp"), 50, 12)


@claim(
    "The attacker breaks neither the sharp invariant nor `sharp-bounds` from V = γ₁ and W = γ₂.",
    given=f"{SEARCHED}; a <= 1/(1−s), the sharp threshold",
    attacks=["sharp-invariant", "sharp-bounds"],
)
def search_sharp_step(check: Check) -> str:
    return _search(check, Search(INVARIANT | SHARP_STEP, "sharp", start="edge"), 200, 1)


@claim(
    "With a large gain, the attacker drives no error above γ_t, and breaks the invariant at no "
    "time but t = 1.",
    given=f"{SEARCHED}; 1/(1−s) < a <= 1/(1−2s)",
    source="Theorem 1",
    attacks=["large-gain"],
)
def search_large_gain(check: Check) -> str:
    return _search(check, Search(INVARIANT | {"W <= γ₂": 2}, large=True), 60, 6)


@claim(
    "As a control, the search finds the failures of (30) and of the invariant among large gains.",
    given=f"{SEARCHED}; 1/(1−s) < a <= 1/(1−2s)",
    recorded="certified",
)
def search_finds_the_gap(check: Check) -> str:
    found = []
    for bound in ("(30) as printed", "W <= γ₂"):
        search = Search({bound: 0}, large=True)
        tried = tries(search, 60, 3, check.seed)
        small = next(
            (shrink(search, t, bound) for _, t, ratios in tried if ratios[bound] > 1), None
        )
        check.instance(small is not None and confirmed(small, bound), f"a violation of {bound}")
        found.append(f"{bound} fails with {small}")
    return f"Shrunk, and confirmed without rounding: {'; '.join(found)}."


@claim(
    "An attacker who knows θ and the state does not break the accelerated estimator's invariant.",
    given=f"{STARTS}; plain and Chebyshev rounds",
    attacks=["accelerated-invariant", "epoch-step", "consensus-rounds"],
)
def search_accelerated(check: Check) -> str:
    return _search_epochs(check, CONSENSUS, False, 80)


@claim(
    "Nor does one who also chooses the honest sensors' noise and the path of θ.",
    given=f"{STARTS}; plain and Chebyshev rounds; ν and δ from 0 to 30·η",
    attacks=["accelerated-tracking", "epoch-step", "noisy-step"],
)
def search_tracking(check: Check) -> str:
    return _search_epochs(check, CONSENSUS, True, 60)


@claim(
    "Nor does that attacker when every epoch leaves all of the ε·V that lost links are allowed to.",
    given=f"{STARTS}; p = 0.3, a risk of 1/2 in each epoch; ν and δ from 0 to 30·η",
    attacks=["lossy-bound", "epoch-step"],
)
def search_lossy(check: Check) -> str:
    return _search_epochs(check, ("lossy",), True, 30)
