"""The recursions of Lemmas 1 to 5 and of (10), run on a seeded spread of constants."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from siu_verify.claims import rates
from siu_verify.claims.claim import Check, claim
from siu_verify.claims.lemmas import CONSTANTS, check_lemma
from siu_verify.claims.methods.runs import Bound, Tally, doubled, run_threshold
from siu_verify.claims.phrases import RATES
from siu_verify.model.arithmetic import with_mpmath
from siu_verify.model.threshold import THRESHOLDS, Threshold
from siu_verify.settings.gains import Gains

STEPS, DRAWS = 200, 8
SAMPLED = f"{RATES}; sampled, with exponents near 0, near 1 and near each other"

EDGES = (("0.999", "0.001"), ("0.002", "0.001"), ("0.999", "0.998"), ("0.501", "0.5"))
"""(δ1, δ2) or (τ1, τ2) near the corners and an edge of their range."""


def _exponents(draw: random.Random) -> tuple[Fraction, Fraction]:
    low = draw.randint(10, 45)
    return Fraction(draw.randint(low + 35, 95), 100), Fraction(low, 100)


def _constants(lemma: int, seed: int) -> Iterator[dict]:
    draw, names = random.Random(seed), CONSTANTS[lemma]
    for index in range(len(EDGES) + DRAWS):
        values: dict = {name: Fraction(draw.randint(4, 20), 10) for name in names}
        initial = {name: draw.choice((-300, -1, 1, 7)) for name in names if "0" in name}
        if index % 3 == 0:
            initial[names[-1]] = 0
        if index < len(EDGES):
            # With exponents so extreme, T is within reach only if r1 is small and r2 near 1.
            delta1, delta2 = EDGES[index]
            values = dict.fromkeys(names, 1) | {"c1": values["c1"] / 20, "c2": "0.99"}
        else:
            delta1, delta2 = map(str, _exponents(draw))
        values |= initial | {"delta1": delta1, "delta2": delta2}
        yield values | {"lemma": lemma}
        if lemma == 3:
            yield values | {"lemma": 2, "delta2": delta1}
    if lemma == 1:
        # Coupling so strong that w rises at first, which is when (55) is nearly an equality.
        yield {"lemma": 1, "delta1": 0.95, "delta2": 0.1, "c1": 0.5, "c2": 0.9, "c4": 10, "v0": 0}


def _report(check: Check, outcomes: list[tuple[dict, int]]) -> str:
    names = sorted({name for closest, _ in outcomes for name in closest})
    closest = {n: float(max(ratios.get(n, 0) for ratios, _ in outcomes)) for n in names}
    comparisons = sum(count for _, count in outcomes)
    check.measurements.update(runs=len(outcomes), comparisons=comparisons, closest=closest)
    return (
        f"{comparisons:,} comparisons held in {len(outcomes)} runs at {check.digits} digits. "
        f"Each ends {STEPS} steps after its T, and starts at T if that is later than {STEPS}. At "
        f"{2 * check.digits} digits every outcome was the same, and the closest approaches agreed "
        f"to {check.digits // 2} digits."
    )


def _run_lemmas(check: Check, lemma: int) -> str:
    outcomes = []
    for constants in _constants(lemma, check.seed):
        result = check_lemma(**constants, steps=STEPS, digits=check.digits)
        shown = ", ".join(f"{name} = {value}" for name, value in constants.items())
        check.sample(result.verdict == "tested", f"a run with {shown}. {result.evidence}")
        outcomes.append((result.closest, result.comparisons))
    return _report(check, outcomes)


@claim(
    "Runs of (38), and of the sum in (40), keep within the explicit bounds of `lemma-2` and "
    "`lemma-3-bound`.",
    given=f"{SAMPLED}; also δ1 = δ2",
    source="Lemmas 2 and 3",
    equations=[40, 41, 42],
    attacks=["lemma-2", "lemma-3-bound"],
)
def runs_lemmas_2_3(check: Check) -> str:
    return _run_lemmas(check, 3)


@claim(
    "Runs of (43) keep within the explicit bound of `lemma-4`, and meet (45) and (47).",
    given=SAMPLED,
    source="Lemma 4",
    equations=[44, 45, 47],
    attacks=["lemma-4", "lemma-4-comparison"],
)
def runs_lemma_4(check: Check) -> str:
    return _run_lemmas(check, 4)


@claim(
    "Runs of (12) keep within the bound of `lemma-1-faster`, and meet (50), (51), (53) and the "
    "repaired (55).",
    given=SAMPLED,
    source="Lemmas 1 and 5",
    equations=[14, 15, 48, 49, 50, 51, 53, 55],
    attacks=["lemma-1-faster", "lemma-5-majorant"],
)
def runs_lemmas_1_5(check: Check) -> str:
    return _run_lemmas(check, 1)


def _settings(seed: int) -> Iterator[tuple[tuple[Fraction | int, ...], Gains]]:
    """(N, s, λ2, λN) and gains: the paper's experiments, the edges, then random ones."""
    for s in ("0.201", "0.401"):
        yield (300, Fraction(s), Fraction(1, 5), 26), Gains("1.54e-4", "0.0378", "0.15", "0.001")
    for (tau1, tau2), s in zip(EDGES, ("0.499", "0.001", "0.25", "0.499"), strict=True):
        yield (2, Fraction(s), 2, 2), Gains("1e-5", "1/2", tau1, tau2)
    draw = random.Random(seed)
    for index in range(DRAWS):
        agents, share = draw.randint(2, 9), Fraction(draw.randint(1, 45), 100)
        a = 1 / (1 - 2 * share) if index % 2 else Fraction(draw.randint(1, 50), 1000)
        gains = Gains(a, Fraction(1, agents), *_exponents(draw))
        yield (agents, share, draw.randint(1, agents), agents), gains


@claim(
    "Runs of either threshold keep between the bounds of `threshold-decay` and `threshold-rate`, "
    "and above the run with s halved.",
    given="the paper's gains with λ2 = 0.2; sampled ones, with a, b, s, τ1, τ2 at their edges",
    source="Step 5",
    equations=[10, 36],
    attacks=["threshold-decay", "threshold-rate", "threshold-grows-with-s"],
)
def runs_threshold(check: Check) -> str:
    outcomes, arithmetic = [], with_mpmath()
    for (network, gains), kind in product(_settings(check.seed), THRESHOLDS):

        def run(tally: Tally, kind: str = kind, given: tuple = (network, gains)) -> Bound:
            agents, s, lambda2, lambda_max = map(arithmetic.number, given[0])
            model = Threshold(kind, agents, s, lambda2, lambda_max, arithmetic)
            return run_threshold(tally, model, given[1].schedule(arithmetic), STEPS)

        _, tally = doubled(run, check.digits)
        check.sample(tally.comparisons > STEPS, f"a run of the {kind} threshold with {gains}")
        outcomes.append((tally.closest, tally.comparisons))
    return _report(check, outcomes)


@claim(
    "The measured exponents of decay are within 5% of the predicted ones: δ1 − δ2 in Lemmas 3 and "
    "4, and the growing one of a stretched exponential in Lemma 1 and for both thresholds.",
    given=f"one set of constants for each, at t = {rates.TIMES[-1]:,}, in floating point",
    attacks=["threshold-rate", "lemmas-3-4-sharp"],
)
def rates_measured(check: Check) -> str:
    last = {row["system"]: row for row in rates.measured_rates()}
    for name, row in last.items():
        found = {key: value for key, value in row.items() if key.endswith("exponent")}
        error = found["measured_exponent"] / found["predicted_exponent"] - 1
        check.sample(abs(error) < 0.05, f"the predicted rate of {name}")
        check.measurements[name] = found
    pairs = (
        f"{name} {row['measured_exponent']:.2f} ({row['claimed_exponent']:.2f})"
        for name, row in last.items()
    )
    return f"Measured, with the paper's limit in brackets: {', '.join(pairs)}."
