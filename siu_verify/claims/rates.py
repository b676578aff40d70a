"""The rates at which the recursions really fall, beside those that the paper claims."""

import math
from collections.abc import Callable, Iterator
from itertools import accumulate, count, islice, pairwise
from typing import Any

from siu_verify.claims.methods.trial import PORTABLE
from siu_verify.claims.recursions import System, scalar_step, stretched
from siu_verify.model.schedule import Schedule
from siu_verify.model.threshold import THRESHOLDS, Threshold

TIMES = tuple(round(10 ** (k / 6)) for k in range(6, 31))
"""Six times in each decade from 10 to 100,000."""

SYSTEM = System(c1=0.25, c2=0.5, delta1=0.6, delta2=0.2, c3=1, c4=0.5, c5=2, c6=1, c7=1)
GAINS = Schedule(a=0.1, b=0.2, tau1=0.5, tau2=0.1)
NETWORK = {"agents": 5, "s": 0.25, "lambda2": 5, "lambda_max": 5}
"""The complete graph of five agents."""

Values = tuple[float, ...]


def measured_rates() -> list[dict[str, Any]]:
    """One row for each system and time, from a floating-point run of one set of constants.

    `measured_exponent` is −d log(value)/d log(t+1) since the time before. The paper claims decay
    at every exponent below `claimed_exponent`. `predicted_exponent` is the same slope of
    (t+1)^−(δ1−δ2) in Lemmas 3 and 4, and otherwise of the limiting stretched exponential.
    """
    system, p, tau = SYSTEM, SYSTEM.delta1 - SYSTEM.delta2, GAINS.tau1 - GAINS.tau2
    coupled = _walk(system.coupled_step, 1, 1)
    rows = [
        *_rows("Lemma 3", p, _walk(lambda *given: (scalar_step(*given),), 1)),
        *_rows("Lemma 4", p, _walk(lambda *given: (system.perturbed_step(*given),), 1)),
        *_rows("Lemma 1", p, coupled, (system.c1 * system.c3, system.delta1)),
    ]
    for kind in THRESHOLDS:
        model = Threshold(kind, **NETWORK, arithmetic=PORTABLE)
        leading = (1 - 2 * model.s) * GAINS.a, GAINS.tau1
        rows += _rows(f"{kind} threshold", tau, model.walk(GAINS, 1), leading)
    return rows


def _walk(step: Callable[..., Values], *state: float) -> Iterator[Values]:
    """The states of a lemma's recursion at t = 0, 1, 2, ..."""
    return accumulate(count(), lambda now, t: step(*now, *SYSTEM.rates(t)), initial=state)


def _rows(
    name: str, claimed: float, walk: Iterator[Values], limit: tuple[float, float] | None = None
) -> Iterator[dict[str, Any]]:
    states = list(islice(walk, TIMES[-1] + 1))
    logs = [math.log(sum(states[t])) for t in TIMES]
    for (before, t), (higher, lower) in zip(pairwise(TIMES), pairwise(logs), strict=True):
        width, predicted = math.log((t + 1) / (before + 1)), claimed
        if limit:
            predicted = (stretched(*limit, t) - stretched(*limit, before)) / width
        yield {
            "system": name,
            "t": t,
            "log10_value": lower / math.log(10),
            "measured_exponent": (higher - lower) / width,
            "predicted_exponent": predicted,
            "claimed_exponent": claimed,
        }
