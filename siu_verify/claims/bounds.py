"""The one-step bounds on V and W, generic in number type: proved and attacked as written here."""

from typing import NamedTuple

from siu_verify.model.arithmetic import Number
from siu_verify.model.threshold import Threshold


class Step(NamedTuple):
    """What the bounds on V(t+1) and W(t+1) depend on. `f` is the attacked fraction |A_t|/N."""

    threshold: Threshold
    alpha: Number
    beta: Number
    gamma: Number
    f: Number
    V: Number
    W: Number

    def disagreement_bound(self) -> Number:
        """The right side of (29)."""
        sqrt, agents = self.threshold.arithmetic.sqrt, self.threshold.agents
        return (
            (1 - self.beta * self.threshold.lambda2 + self.alpha) * self.V
            + self.alpha * sqrt(agents * (1 - self.f)) * self.W
            + self.alpha * sqrt(agents * self.f) * self.gamma
        )

    def bias_bound(self, trace: Number, pull: Number, printed: bool = False) -> Number:
        """The right side of (30), with the absolute value that it lacks unless `printed`.

        `trace` is Σ K_n / N and `pull` is ‖Σ K_n·(x_n − x̄)‖ / N, over the honest agents.
        """
        factor = 1 - self.alpha * trace
        return (factor if printed else abs(factor)) * self.W + self.alpha * (
            self.f * self.gamma + pull
        )

    @property
    def spread(self) -> Number:
        """√(f(1−f)): the standard deviation of the honest agents' indicator."""
        return self.threshold.arithmetic.sqrt(self.f * (1 - self.f))

    def sharp_disagreement_bound(self) -> Number:
        """A tighter (29), for when no honest agent is saturated and the threshold is sharp."""
        sqrt = self.threshold.arithmetic.sqrt
        forcing = self.spread * self.W + sqrt(self.f) * self.gamma
        mixed = self.threshold.mixing(self.alpha, self.beta) * self.V
        return mixed + self.alpha * sqrt(self.threshold.agents) * forcing

    def sharp_bias_bound(self) -> Number:
        """A tighter (30), for when no honest agent is saturated."""
        root = self.threshold.arithmetic.sqrt(self.threshold.agents)
        return self.bias_bound(1 - self.f, self.spread * self.V / root)
