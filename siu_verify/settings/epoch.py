"""The settings of the accelerated estimator: a scenario's `epoch`."""

from fractions import Fraction
from typing import Any

from siu_verify.basics import rounding, validation
from siu_verify.basics.records import Section, checked, number, one_of, whole
from siu_verify.graphs.network import Network
from siu_verify.graphs.ties import simple_bounds
from siu_verify.model.accelerated import CONSENSUS
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.settings.conditions import probability

MAX_ROUNDS = 10**15


def _spectrum(field: str, spectrum: Any) -> tuple[Fraction, Fraction]:
    allowed = "two numbers: a positive lower bound on λ2, then an upper bound on λN no smaller"
    ends = validation.items(field, spectrum, allowed)
    if len(ends) == 2 and not isinstance(spectrum, set | frozenset):
        low, high = (validation.between(field, end, "1e-30", "1e30") for end in ends)
        if low <= high:
            return low, high
    raise validation.reject(field, [str(end) for end in ends], allowed)


class Epoch(Section, key="epoch"):
    """One saturated step and the rounds of consensus after it. What is None takes its default.

    Args:
        rounds: R, the exchanges in an epoch. `design` needs none.
        gain: a. By default 1/(1−s).
        spectrum: A lower bound on λ2 and an upper bound on λN, which the agents use. By default
            the network's own, rounded outwards to four digits.
        consensus: "chebyshev" or "plain". By default Chebyshev's, but plain where links fail.
        loss: The agents assume that no link fails with a higher probability. Without it they take
            `link_loss` as exact, and can diverge if fewer links fail.

    >>> Epoch(34, spectrum=[0.2157, 24.64])
    Epoch(rounds=34, spectrum=[0.2157, 24.64])
    """

    rounds: int | None = checked(whole(1, MAX_ROUNDS), None)
    gain: Fraction | None = checked(number("1e-30", "1e30"), None)
    spectrum: tuple[Fraction, Fraction] | None = checked(_spectrum, None)
    consensus: str | None = checked(one_of(*CONSENSUS), None)
    loss: Fraction | None = checked(probability("0"), None)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.loss and self.consensus == "chebyshev":
            raise validation.reject("epoch.consensus", self.consensus, "plain, with epoch.loss")


def epoch_of(setup: EpochSetup) -> Epoch:
    """A setup's settings, for a scenario."""
    loss = None if setup.exact_loss else setup.loss or None
    return Epoch(setup.rounds, setup.gain, setup.spectrum, setup.consensus, loss)


def rounded_spectrum(network: Network) -> tuple[Fraction, Fraction]:
    """λ2 and λN, moved outwards by far more than a float's error, and then to four digits."""
    (second, largest), (floor, ceiling) = network.spectrum, simple_bounds(network)
    low, high = rounding.down(second * (1 - 1e-6), 4), rounding.up(largest * (1 + 1e-6), 4)
    return max(low, Fraction(floor)), min(high, Fraction(ceiling))
