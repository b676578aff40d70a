"""The settings of the accelerated estimator: a scenario's `epoch`."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from siu_verify.basics import rounding, validation
from siu_verify.graphs.network import Network
from siu_verify.graphs.ties import simple_bounds
from siu_verify.model.accelerated import CONSENSUS
from siu_verify.model.arithmetic import Number
from siu_verify.model.epoch_setup import EpochSetup

MAX_ROUNDS = 10**15
KEYS = ("rounds", "gain", "spectrum", "consensus")


@dataclass(frozen=True, init=False, repr=False)
class Epoch:
    """One saturated step and the rounds of consensus after it. What is None takes its default.

    Args:
        rounds: R, the exchanges in an epoch. `design` needs none.
        gain: a. By default 1/(1−s).
        spectrum: A lower bound on λ2 and an upper bound on λN, which the agents use. By default
            the network's own, rounded outwards to four digits.
        consensus: "chebyshev" or "plain". By default Chebyshev's, but plain where links fail.

    >>> Epoch(34, spectrum=[0.2157, 24.64])
    Epoch(rounds=34, spectrum=[0.2157, 24.64])
    """

    rounds: int | None
    gain: Fraction | None
    spectrum: tuple[Fraction, Fraction] | None
    consensus: str | None

    def __init__(
        self,
        rounds: Number = None,
        gain: Number = None,
        spectrum: Any = None,
        consensus: str | None = None,
    ) -> None:
        if rounds is not None:
            rounds = validation.whole("epoch.rounds", rounds, 1, MAX_ROUNDS)
        if consensus is not None:
            consensus = validation.choice("epoch.consensus", consensus, CONSENSUS)
        vars(self).update(
            rounds=rounds,
            gain=None if gain is None else validation.between("epoch.gain", gain, "1e-30", "1e30"),
            spectrum=None if spectrum is None else _checked_spectrum(spectrum),
            consensus=consensus,
        )

    def to_dict(self) -> dict[str, Any]:
        """The `epoch` entry of a scenario file."""
        spelled = {
            "gain": self.gain and validation.spell(self.gain),
            "spectrum": self.spectrum and [validation.spell(end) for end in self.spectrum],
        }
        return {key: value for key, value in (vars(self) | spelled).items() if value is not None}

    def __repr__(self) -> str:
        return f"Epoch({', '.join(f'{k}={v!r}' for k, v in self.to_dict().items())})"


def epoch_of(setup: EpochSetup) -> Epoch:
    """A setup's settings, for a scenario."""
    return Epoch(setup.rounds, setup.gain, setup.spectrum, setup.consensus)


def rounded_spectrum(network: Network) -> tuple[Fraction, Fraction]:
    """λ2 and λN, moved outwards by far more than a float's error, and then to four digits."""
    (second, largest), (floor, ceiling) = network.spectrum, simple_bounds(network)
    low, high = rounding.down(second * (1 - 1e-6), 4), rounding.up(largest * (1 + 1e-6), 4)
    return max(low, Fraction(floor)), min(high, Fraction(ceiling))


def _checked_spectrum(spectrum: Any) -> tuple[Fraction, Fraction]:
    allowed = "two numbers: a positive lower bound on λ2, then an upper bound on λN no smaller"
    ends = validation.items("epoch.spectrum", spectrum, allowed)
    if len(ends) == 2 and not isinstance(spectrum, set | frozenset):
        low, high = (validation.between("epoch.spectrum", end, "1e-30", "1e30") for end in ends)
        if low <= high:
            return low, high
    raise validation.reject("epoch.spectrum", [str(end) for end in ends], allowed)
