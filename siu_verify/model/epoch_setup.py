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
        noise, drift, loss: What the agents assume: ν, δ, and the most likely that a link is to
            fail. Gaussian noise has no bound, and passes that ν now and then.
        risk, horizon: With lost links, the chance allowed that the bound breaks by that iteration.
        exact_loss: The agents take the longer step that suits `loss` alone, and no smaller rate.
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
    exact_loss: bool = False

    @property
    def lossy(self) -> bool:
        """Whether the rounds allow for lost links. Chebyshev's cannot."""
        return self.loss > 0 and self.consensus == "plain"

    @property
    def _share(self) -> Fraction:
        """Each epoch that ends by the horizon has this part of the risk."""
        return self.risk / max(1, self.horizon // self.rounds)

    def until(self, t: int) -> "EpochSetup":
        """The same estimator with a horizon of at least t, and so perhaps a larger risk."""
        horizon = max(t, self.horizon)
        return replace(self, horizon=horizon, risk=self._share * max(1, horizon // self.rounds))

    def model(self, arithmetic: Arithmetic) -> Accelerated:
        """The estimator in the given number type."""
        number, (low, high) = arithmetic.number, map(arithmetic.number, self.spectrum)
        rule = Consensus(self.consensus, low, high, self.rounds, arithmetic)
        if self.lossy:
            kind = "exact_loss" if self.exact_loss else "lossy"
            rule = replace(rule, kind=kind, loss=number(self.loss), risk=number(self._share))
        agents, s, gain = number(self.agents), number(self.s), number(self.gain)
        return Accelerated(agents, s, gain, rule, number(self.noise), number(self.drift))
