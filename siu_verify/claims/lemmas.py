"""Put one's own constants through the checks of Lemmas 1 to 5."""

from dataclasses import dataclass
from fractions import Fraction

import mpmath

from siu_verify.basics import validation
from siu_verify.claims.claim import Verdict
from siu_verify.claims.methods import runs
from siu_verify.claims.methods.proof import NotShown
from siu_verify.claims.recursions import System
from siu_verify.model.arithmetic import Number, with_mpmath

MAX_STEPS = 10**6

_COUPLED = ("c1", "c2", "c3", "c4", "c5", "c6", "c7", "v0", "w0")
CONSTANTS = {
    1: _COUPLED,
    2: ("c1", "c2", "v0"),
    3: ("c1", "c2", "v0"),
    4: ("c1", "c2", "c3", "c4", "c5", "v0"),
    5: _COUPLED,
}
"""What each lemma takes besides δ1 and δ2."""


@dataclass(frozen=True, repr=False)
class LemmaCheck:
    """The outcome of `check_lemma`.

    Attributes:
        verdict: "tested" if every comparison held, and otherwise "open".
        evidence: The explicit bound and what was run, or the reason why nothing is shown.
        start: The time T from which the bound holds.
        constant: Its constant C, as an mpmath number; None if the run did not walk to T.
        closest: For each bound that was checked, the largest ratio of the quantity to it.
        comparisons: The number of comparisons at the given precision.
    """

    lemma: int
    verdict: Verdict
    evidence: str
    start: int | None
    constant: Number | None
    closest: dict[str, float]
    comparisons: int

    def __repr__(self) -> str:
        return f"Lemma {self.lemma}: {self.verdict}. {self.evidence}"


def check_lemma(
    lemma: int,
    *,
    delta1: Number,
    delta2: Number,
    steps: int = 1000,
    digits: int = 50,
    **constants: Number,
) -> LemmaCheck:
    """Work out a lemma's explicit bound for these constants, and run its recursion against it.

    The ledger proves the bound for all t >= T. This evaluates it in mpmath, which is a test.

    Args:
        lemma: 1 or 5 for the system (12), 2 or 3 for (38), and 4 for (43).
        delta1: The exponent of r1, below 1.
        delta2: The exponent of r2, positive and below `delta1`; in Lemma 2 they may be equal.
        steps: The run goes this far beyond T. If T is later than `steps`, it starts at T.
        digits: Decimal digits of the run, which is repeated at twice as many.
        **constants: Any of the system's c1 to c7 and initial values v0 and w0. Each defaults to 1.

    Returns:
        A `LemmaCheck`, with the bound's start and constant, and whether the run kept to it.

    >>> print(check_lemma(3, delta1=0.75, delta2=0.25, c1=3, c2=0.5).evidence.split(". ")[0])
    For t >= 2, |v_t| <= C/(t+1)^0.5, with C = 12.0
    """
    lemma = validation.whole("lemma", lemma, 1, len(CONSTANTS))
    steps = validation.whole("steps", steps, 1, MAX_STEPS)
    digits = validation.whole("digits", digits, runs.MIN_DIGITS, runs.MAX_DIGITS)
    values = _admissible(lemma, delta1, delta2, constants)

    def run(tally: runs.Tally) -> runs.Bound:
        numbers = {name: with_mpmath().number(value) for name, value in values.items()}
        initial = [numbers.pop(name) for name in ("v0", "w0") if name in numbers]
        system = System(**numbers)
        if len(initial) == 2:
            return runs.run_coupled(tally, system, initial[0], initial[1], steps)
        scalar = runs.run_perturbed if lemma == 4 else runs.run_scalar
        return scalar(tally, system, initial[0], steps)

    try:
        bound, tally = runs.doubled(run, digits)
    except NotShown as failure:
        return LemmaCheck(lemma, "open", f"Not shown: {failure}.", None, None, {}, 0)
    start, times = bound["start"], runs.run_times(bound["start"], steps)
    evidence = (
        f"{_in_words(bound, walked=not times.start)}. All {tally.comparisons:,} comparisons from "
        f"t = {times.start:,} to {times.stop:,} held at {digits} digits and at {2 * digits}."
    )
    closest = {name: float(ratio) for name, ratio in tally.closest.items()}
    constant = None if times.start else bound["constant"]
    return LemmaCheck(lemma, "tested", evidence, start, constant, closest, tally.comparisons)


def _admissible(lemma: int, delta1: Number, delta2: Number, given: dict) -> dict[str, Fraction]:
    validation.keys(f"Lemma {lemma}", given, (), CONSTANTS[lemma])
    values = {
        name: validation.between(
            name, given.get(name, 1), "1e-30" if name[0] == "c" else "-1e30", "1e30"
        )
        for name in CONSTANTS[lemma]
    }
    if values.get("w0") == values["v0"] == 0:
        raise validation.InputError("v0 and w0 are both 0, so the system stays at 0; change either")
    high, low = validation.exact("delta1", delta1), validation.exact("delta2", delta2)
    if not 0 < high < 1:
        raise validation.reject("delta1", delta1, "a number strictly between 0 and 1, as in (39)")
    if not 0 < low <= high or (low == high and lemma != 2):
        relation = "at most" if lemma == 2 else "below"
        raise validation.reject("delta2", delta2, f"a positive number {relation} delta1")
    if min(low, 1 - high, high - low or 1) < Fraction(1, 10**9):
        raise validation.InputError(
            "delta1 and delta2 must be 1e-9 or more from 0, 1 and each other"
        )
    return values | {"delta1": high, "delta2": low}


def _in_words(bound: runs.Bound, walked: bool) -> str:
    shown = {name: mpmath.nstr(value, 6) for name, value in bound.items()}
    start, power = bound["start"], shown["exponent"]
    if "rate" in bound:
        decay = f"exp(−{shown['rate']}·((t+1)^{power} − {start + 1}^{power}))"
        inequality = f"max(|v_t|, |w_t|/{shown['rho']}) <= C·{decay}"
    else:
        inequality = f"|v_t| <= C/(t+1)^{power}"
    if walked:
        return f"For t >= {start:,}, {inequality}, with C = {shown['constant']}"
    return (
        f"For t >= {start:,}, {inequality}, where C depends on the state at that time. That is "
        "more than `steps` away, so the run started there from the initial values"
    )
