"""The accelerated estimator's constants as exact numbers, which give its model in any others."""

from dataclasses import dataclass, replace
from fractions import Fraction

from siu_verify.model.accelerated import Accelerated, Consensus
from siu_verify.model.arithmetic import Arithmetic

DEFAULT_RISK = Fraction(1, 10**6)


@dataclass(frozen=True)
class EpochSetup:
    """An epoch's settings, and all else that the threshold needs.

    Attributes:
        noise, drift, loss: ν, δ, and the probability that a link fails. Gaussian noise has no
            bound, so ν is then what the agents assume.
        risk, horizon: With lost links, the chance allowed that the bound breaks by that iteration.
    """

    rounds: int
    gain: Fraction
    spectrum: tuple[Fraction, Fraction]
    consensus: str
    agents: int
    s: Fraction
    noise: Fraction = Fraction(0)
    drift: Fraction = Fraction(0)
    loss: Fraction = Fraction(0)
    risk: Fraction = DEFAULT_RISK
    horizon: int = 0

    @property
    def lossy(self) -> bool:
        """Whether the rounds allow for lost links. Chebyshev's cannot."""
        return self.loss > 0 and self.consensus == "plain"

    def model(self, arithmetic: Arithmetic) -> Accelerated:
        """The estimator in the given number type."""
        number, (low, high) = arithmetic.number, map(arithmetic.number, self.spectrum)
        rule = Consensus(self.consensus, low, high, self.rounds, arithmetic)
        if self.lossy:
            share = self.risk / max(1, self.horizon // self.rounds)
            rule = replace(rule, kind="lossy", loss=number(self.loss), risk=number(share))
        agents, s, gain = number(self.agents), number(self.s), number(self.gain)
        return Accelerated(agents, s, gain, rule, number(self.noise), number(self.drift))
