"""One epoch of the accelerated estimator against an attacker who also picks noise and drift."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np
from flint import ctx

from siu_verify.claims.methods.adversary import ROUNDING, Search, draw_trial, moves, units
from siu_verify.claims.methods.exact import BALLS, BITS
from siu_verify.claims.methods.trial import Game, Readings, State, Trial, spectral_bounds
from siu_verify.model.arithmetic import Number
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.model.update import disagreement_and_bias

_INSIDE = 1 - ROUNDING
_SIZES = tuple(map(Fraction, ("0", "0.01", "1", "30")))


class Turn(NamedTuple):
    """A state within the invariant, every report, and θ's move in each iteration.

    θ stays at the trial's, and the estimates move the other way.
    """

    trial: Trial
    setup: EpochSetup
    state: State
    reports: Number
    move: Number

    def play(self, game: Game) -> tuple[State, Readings]:
        """The state after the epoch, and every bound that should hold, in the game's numbers."""
        arithmetic, rounds = game.arithmetic, self.setup.rounds
        x, y, move = map(game.numbers, (self.state.x, self.reports, self.move))
        gamma1, gamma2 = game.numbers([self.state.gamma1, self.state.gamma2])
        model, gamma = self.setup.model(arithmetic), gamma1 + gamma2
        if self.setup.lossy:  # The worst that its rounds may do, short of their risk.
            z = model.innovate(x, y, game.laplacian, gamma)
            average = z.sum(axis=0) / len(z)
            z = average + (z - average) * model.consensus.shrink
        else:
            z = model.epoch(x, y, game.laplacian, gamma)
        after = State(z - move * rounds, *model.step(gamma1, gamma2))
        V, W = disagreement_and_bias(after.x, game.theta, arithmetic)
        worst = game.worst_error(x - move * (rounds - 1))
        return after, {
            "V <= γ₁": (V, after.gamma1),
            "W <= γ₂": (W, after.gamma2),
            "error <= γ": (worst, model.bound(gamma, rounds - 1)),
        }

    def confirmed(self, bound: str) -> bool:
        """Whether the bound breaks, from a state within the invariant, in Arb."""
        with ctx.workprec(BITS):
            game = Game(self.trial, BALLS)
            V, W = disagreement_and_bias(game.numbers(self.state.x), game.theta, BALLS)
            value, limit = self.play(game)[1][bound]
            return bool(self.state.gamma1 >= V and self.state.gamma2 >= W and value > limit)


def turns(
    family: str, consensus: str, disturbed: bool, epochs: int, draw: random.Random
) -> Iterator[tuple[Turn, dict[str, float]]]:
    """Every turn tried in one random trial, with its ratios. The nearest to a bound is played."""
    search = Search({}, "sharp", start=draw.choice(("zero", "edge")))
    trial = draw_trial(search, family, draw)
    setup, game = _setup(trial, consensus, disturbed, draw), Game(trial)
    state, target = game.first(), draw.choice(("V <= γ₁", "W <= γ₂"))
    for _ in range(epochs):
        # The next premise must survive rounding, so that a violation can be confirmed.
        slack = ROUNDING * (1 + np.abs(state.x).max())
        state, options = State(state.x, state.gamma1 + slack, state.gamma2 + slack), []
        for turn in _options(game, setup, state, draw):
            after, readings = turn.play(game)
            slack = ROUNDING * (1 + np.abs(after.x).max() + np.abs(state.x).max())
            ratios = {name: float(x / (limit + slack)) for name, (x, limit) in readings.items()}
            options.append((ratios[target], after))
            yield turn, ratios
        state = max(options, key=lambda option: option[0])[1]


def _setup(trial: Trial, consensus: str, disturbed: bool, draw: random.Random) -> EpochSetup:
    (low, high), rounds = spectral_bounds(trial.network), draw.choice((1, 2, 3, 5, 12, 34))
    spectrum = low / draw.choice((1, 1, 2)), high * draw.choice((1, 1, 2))
    noise, drift = (draw.choice(_SIZES) * disturbed for _ in range(2))
    kind, loss = ("plain", Fraction(3, 10)) if consensus == "lossy" else (consensus, Fraction(0))
    agents, gain = trial.network.agents, trial.gains.a
    return EpochSetup(
        rounds, gain, spectrum, kind, agents, trial.s, noise, drift, loss, Fraction(1, 2)
    )


def _options(game: Game, setup: EpochSetup, state: State, draw: random.Random) -> Iterator[Turn]:
    """SIU's attacks, with the noise along the bias or the disagreement, and θ running away."""
    average = state.x.sum(axis=0) / len(state.x)
    away = units(average - game.theta)
    fields = [away, units(state.x - average)] if setup.noise else [away]
    wider = state._replace(gamma2=state.gamma2 + float(setup.noise))
    for lies, field in product(moves(game, wider, draw), fields):
        reports = np.zeros_like(state.x) + game.theta + field * (float(setup.noise) * _INSIDE)
        for agent, report in lies.items():
            reports[agent] = report
        yield Turn(game.trial, setup, state, reports, -away * (float(setup.drift) * _INSIDE))
