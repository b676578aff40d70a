"""The accelerated estimator: one saturated step, then rounds of consensus. It is not the paper's.

The saturated step is (6) and (7) with β = 0. The filter of He, Ren, Sandberg and Johansson
(arXiv:2004.05409) also saturates and then runs consensus. Chebyshev's recurrence is classical.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from siu_verify.model.arithmetic import FLOAT, Arithmetic, Number
from siu_verify.model.threshold import Threshold
from siu_verify.model.update import saturation_gains, update

CONSENSUS, LOSSY = ("chebyshev", "plain"), ("lossy", "exact_loss")

Round = tuple[Number, Number, Number]
"""The values before and after the latest round, and its weight ω."""


@dataclass(frozen=True)
class Consensus:
    """`rounds` of one kind of `CONSENSUS`, tuned to 0 < low <= λ2 and λN <= high.

    The `LOSSY` kinds are plain rounds on links that each fail with at most the probability `loss`,
    or for "exact_loss" with just that. They may miss their `shrink`, with at most the `risk`.
    """

    kind: str
    low: Number
    high: Number
    rounds: Number
    arithmetic: Arithmetic = FLOAT
    loss: Number = 0
    risk: Number = 1

    @property
    def step(self) -> Number:
        """b, in P = I − b·L."""
        if self.kind == "lossy":
            return 2 / ((1 - self.loss) * self.low + self.high + 2 * self.loss)
        if self.kind == "exact_loss":
            return 2 / ((1 - self.loss) * (self.low + self.high) + 2 * self.loss)
        return 2 / (self.low + self.high)

    @property
    def slowest(self) -> Number:
        """1/ξ: the most that P leaves of any disagreement."""
        return (self.high - self.low) / (self.high + self.low)

    @property
    def momentum(self) -> Number:
        """1/(4ξ²) in Chebyshev's weights. With 0, every weight is 1, and the rounds are plain."""
        return self.slowest * self.slowest / 4 if self.kind == "chebyshev" else 0 * self.low

    @property
    def mean_square(self) -> Number:
        """m: the most that one lossy round leaves of the expected V²."""
        pull = self.step * (1 - self.loss) * self.low
        return (1 - pull) * (1 - pull) + 2 * self.step * self.loss * pull

    @property
    def shrink(self) -> Number:
        """ε: the most that all rounds leave of V. It is ξ^−R, or 1/T_R(ξ) for Chebyshev's."""
        if self.kind in LOSSY:
            return self.arithmetic.sqrt(self.mean_square**self.rounds / self.risk)
        if self.kind == "plain":
            return self.slowest**self.rounds
        roots = self.arithmetic.sqrt(self.high) + self.arithmetic.sqrt(self.low)
        power = ((self.high - self.low) / (roots * roots)) ** self.rounds
        return 2 * power / (1 + power * power)

    def first(self, z: Number, laplacian: Number) -> Round:
        """The first round is plain."""
        return z, z - (laplacian @ z) * self.step, 2

    def later(self, state: Round, laplacian: Number) -> Round:
        """Any other round."""
        before, z, weight = state
        weight = 1 / (1 - weight * self.momentum)
        return z, (z - (laplacian @ z) * self.step) * weight + before * (1 - weight), weight

    def mix(self, z: Number, laplacian: Number) -> Number:
        """The agents' values after all rounds."""
        state = self.first(z, laplacian)
        for _ in range(self.rounds - 1):
            state = self.later(state, laplacian)
        return state[1]


@dataclass(frozen=True)
class Accelerated:
    """The estimator on one network, with the constant `gain` a.

    Honest measurements are within `noise` of θ, which moves by at most `drift` in an iteration.
    """

    agents: Number
    s: Number
    gain: Number
    consensus: Consensus
    noise: Number = 0
    drift: Number = 0

    @cached_property
    def matrix(self) -> tuple[Number, Number, Number, Number]:
        """M, row by row: the sharp threshold's for β = 0, with its first row times ε."""
        rule, shrink = self.consensus, self.consensus.shrink
        sharp = Threshold("sharp", self.agents, self.s, rule.low, rule.high, rule.arithmetic)
        m11, m12, m21, m22 = sharp.matrix(self.gain, 0 * self.gain)
        return shrink * m11, shrink * m12, m21, m22

    @cached_property
    def forcing(self) -> tuple[Number, Number]:
        """What noise and drift add to (γ₁, γ₂) in each epoch."""
        rule, push = self.consensus, self.gain * self.noise
        spread = push * rule.shrink * rule.arithmetic.sqrt(self.agents)
        return spread, push + rule.rounds * self.drift

    def step(self, gamma1: Number, gamma2: Number) -> tuple[Number, Number]:
        """The threshold of the next epoch."""
        (m11, m12, m21, m22), (first, second) = self.matrix, self.forcing
        return m11 * gamma1 + m12 * gamma2 + first, m21 * gamma1 + m22 * gamma2 + second

    def walk(self, eta: Number) -> Iterator[tuple[Number, Number]]:
        """(γ₁, γ₂) after 0, 1, 2, ... epochs."""
        gamma1, gamma2 = 0 * eta, eta
        while True:
            yield gamma1, gamma2
            gamma1, gamma2 = self.step(gamma1, gamma2)

    def bound(self, gamma: Number, into: Number) -> Number:
        """The bound on every error at `into` iterations after the start of an epoch."""
        return gamma + into * self.drift

    def innovate(self, x: Number, y: Number, laplacian: Number, gamma: Number) -> Number:
        """The saturated step, whose threshold is wider than γ by the noise."""
        gains = saturation_gains(x, y, gamma + self.noise, self.consensus.arithmetic)
        return update(x, y, laplacian, self.gain, 0, gains)

    def epoch(self, x: Number, y: Number, laplacian: Number, gamma: Number) -> Number:
        """The estimates after one epoch on fixed links, from the measurements at its start."""
        return self.consensus.mix(self.innovate(x, y, laplacian, gamma), laplacian)

    @property
    def floor(self) -> tuple[Number, Number]:
        """The (γ₁, γ₂) that `step` leaves as they are: the limit, if `contraction` is positive."""
        (m11, m12, m21, _), (first, second) = self.matrix, self.forcing
        top, bottom = 1 - m11, self.gain * (1 - 2 * self.s)
        divisor = top * bottom - m12 * m21
        return (bottom * first + m12 * second) / divisor, (m21 * first + top * second) / divisor

    @property
    def contraction(self) -> Number:
        """1 less M's largest eigenvalue: γ tends to its floor exactly when this is positive."""
        m11, m12, m21, _ = self.matrix
        first, second = 1 - m11, self.gain * (1 - 2 * self.s)
        root = self.consensus.arithmetic.sqrt((first - second) * (first - second) + 4 * m12 * m21)
        return 2 * (first * second - m12 * m21) / (first + second + root)
