"""A short run of SIU with η = 1 against given moves of an attacker, in any number type."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NamedTuple

import mpmath
import numpy as np
from flint import ctx, fmpz_mat

from siu_verify.claims.bounds import Step
from siu_verify.graphs.network import Network
from siu_verify.model.arithmetic import Arithmetic, Number, with_mpmath
from siu_verify.model.threshold import Threshold
from siu_verify.model.update import disagreement_and_bias, norm, saturation_gains, update
from siu_verify.settings.gains import Gains

PORTABLE = Arithmetic(float, math.sqrt, max)
"""Plain floats. With neither BLAS nor libm's powers, every CPU gives the same bits."""

SMALL = 11
"""Up to this many agents, a trial's spectrum is exact, and it is printed and shrunk in full."""

Move = Mapping[int, Sequence[Number]]
"""What each attacked agent's sensor reports."""

Readings = dict[str, tuple[Number, Number]]
"""For each bound, the quantity after a step and the bound on it."""


class State(NamedTuple):
    """The estimates, one row for each agent, and the threshold at time t."""

    x: Number
    gamma1: Number
    gamma2: Number
    t: int = 0


class Trial(NamedTuple):
    """Exact inputs. Without a `start`, the run begins from x = 0 as in the paper."""

    network: Network
    kind: str
    s: Fraction
    gains: Gains
    theta: tuple[Fraction, ...]
    moves: tuple[Move, ...] = ()
    start: State | None = None

    @property
    def small(self) -> bool:
        """Whether it has few agents and few dimensions."""
        return self.network.agents <= SMALL and len(self.theta) <= 3

    def __str__(self) -> str:
        gains = ", ".join(f"{name} = {value}" for name, value in vars(self.gains).items())
        if not self.small:
            return f"{self.network} in {len(self.theta)} dimensions, s = {self.s}, {gains}"
        reports = [{n: list(map(float, y)) for n, y in move.items()} for move in self.moves]
        attack = f"false reports {reports}" if any(reports) else "no attack"
        start = f", from {self.start}" if self.start else ""
        return (
            f"links {self.network.links.tolist()}, s = {self.s}, {gains}, η = 1, "
            f"θ = ({', '.join(map(str, self.theta))}), {attack}{start}"
        )


@lru_cache(maxsize=256)
def spectral_bounds(network: Network) -> tuple[Fraction, Fraction]:
    """λ2 rounded down and λN rounded up to nine decimals, from the characteristic polynomial.

    A large network gets its floating-point eigenvalues, moved outwards by at least 5e-7.
    """
    if network.agents > SMALL:
        low, high = (round(value * 10**6) for value in network.spectrum)
        return Fraction(low - 1, 10**6), Fraction(high + 1, 10**6)
    polynomial = fmpz_mat(network.laplacian.toarray().astype(int).tolist()).charpoly()
    lows, highs = [], []
    with ctx.workprec(128):
        for factor, times in polynomial.factor()[1]:
            for root, _ in factor.complex_roots():
                lows += [int((root.real * 10**9).lower().floor().unique_fmpz())] * times
                highs += [int((root.real * 10**9).upper().ceil().unique_fmpz())]
    return Fraction(sorted(lows)[1], 10**9), Fraction(max(highs), 10**9)


@lru_cache(maxsize=256)
def _step_sizes(gains: Gains, t: int) -> tuple[float, ...]:
    with mpmath.workdps(20):
        return tuple(map(float, gains.schedule(with_mpmath()).at(t)))


class Game:
    """A trial's network and constants in one number type, on which moves can be tried."""

    def __init__(self, trial: Trial, arithmetic: Arithmetic = PORTABLE) -> None:
        self.trial, self.arithmetic = trial, arithmetic
        constants = Fraction(trial.network.agents), trial.s, *spectral_bounds(trial.network)
        agents, s, lambda2, lambda_max = map(arithmetic.number, constants)
        self.threshold = Threshold(trial.kind, agents, s, lambda2, lambda_max, arithmetic)
        self.laplacian = trial.network.laplacian
        if arithmetic is not PORTABLE:
            self.laplacian = self.laplacian.toarray().astype(int).astype(object)
        self.theta = self.numbers(trial.theta)

    def numbers(self, values: Number) -> Number:
        """An array of any shape, exactly, in the game's number type."""
        if self.arithmetic is PORTABLE:
            return np.array(values, dtype=float)
        return np.vectorize(lambda value: self.arithmetic.number(Fraction(value)), [object])(values)

    def worst_error(self, x: Number) -> Number:
        """The largest distance of an estimate from θ."""
        errors = x - self.theta
        return self.arithmetic.sqrt(reduce(self.arithmetic.maximum, (errors * errors).sum(axis=1)))

    def first(self) -> State:
        """The state at t = 0."""
        zeros = [[0] * len(self.theta)] * self.trial.network.agents
        x, gamma1, gamma2, _ = self.trial.start or State(zeros, 0, 1)
        return State(self.numbers(x), *self.numbers([gamma1, gamma2]))

    def advance(self, state: State, move: Move) -> tuple[State, Readings]:
        """One iteration of the model's SIU, and every bound that should hold after it."""
        x, gamma1, gamma2, t = state
        arithmetic, gamma, agents = self.arithmetic, gamma1 + gamma2, len(x)
        if arithmetic is PORTABLE:
            alpha, beta = _step_sizes(self.trial.gains, t)
        else:
            alpha, beta = self.trial.gains.schedule(arithmetic).at(arithmetic.number(t))
        y = np.repeat(self.theta[None], agents, axis=0)
        for n, report in move.items():
            y[n] = self.numbers(report)
        gains = saturation_gains(x, y, gamma, arithmetic)
        after = State(
            update(x, y, self.laplacian, alpha, beta, gains),
            *self.threshold.step(gamma1, gamma2, alpha, beta),
            t + 1,
        )
        f = arithmetic.number(len(move)) / agents
        sizes = disagreement_and_bias(x, self.theta, arithmetic)
        step = Step(self.threshold, alpha, beta, gamma, f, *sizes)
        honest = gains * self.numbers([int(n not in move) for n in range(agents)]) / agents
        pull = norm((honest[:, None] * (x - x.sum(axis=0) / agents)).sum(axis=0), arithmetic)
        V, W = disagreement_and_bias(after.x, self.theta, arithmetic)
        return after, {
            "(29)": (V, step.disagreement_bound()),
            "(30)": (W, step.bias_bound(honest.sum(), pull)),
            "(30) as printed": (W, step.bias_bound(honest.sum(), pull, printed=True)),
            "sharp (29)": (V, step.sharp_disagreement_bound()),
            "sharp (30)": (W, step.sharp_bias_bound()),
            "V <= γ₁": (V, after.gamma1),
            "W <= γ₂": (W, after.gamma2),
            "error <= γ": (self.worst_error(after.x), after.gamma1 + after.gamma2),
        }

    def replay(self) -> Iterator[tuple[State, Readings]]:
        """The state and the readings after each of the trial's moves."""
        state = self.first()
        for move in self.trial.moves:
            state, readings = self.advance(state, move)
            yield state, readings
