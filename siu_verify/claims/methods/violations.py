"""Shrink a violation that floating point suggests, and confirm it rigorously."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from flint import ctx

from siu_verify.claims.methods.adversary import Search, standard_network
from siu_verify.claims.methods.exact import BALLS, BITS, exceeds
from siu_verify.claims.methods.trial import Game, Trial, spectral_bounds
from siu_verify.model.arithmetic import with_sympy


def shrink(search: Search, trial: Trial, bound: str) -> Trial:
    """Simplify a trial for as long as it stays allowed and its last step breaks the bound."""
    seen = {str(trial)}
    while True:
        for simpler in _simplifications(search, trial):
            if str(simpler) not in seen and search.allows(simpler):
                seen.add(str(simpler))
                *_, last = Game(simpler).replay()
                if search.ratios(*last).get(bound, 0) > 1:
                    trial = simpler
                    break
        else:
            return trial


def confirmed(trial: Trial, bound: str) -> bool:
    """Whether the last step breaks the bound, beyond all doubt from rounding.

    One small step from x = 0 is replayed in exact algebraic numbers, and all else in Arb. Where
    Arb cannot tell whether an agent is saturated, its ball for γ/distance holds both gains.
    """
    if len(trial.moves) == 1 and trial.start is None and trial.small:
        ((_, readings),) = Game(trial, with_sympy()).replay()
        return exceeds(*readings[bound])
    with ctx.workprec(BITS):
        *_, (_, readings) = Game(trial, BALLS).replay()
        value, limit = readings[bound]
        return bool(value > limit)


def _simplifications(search: Search, trial: Trial) -> Iterator[Trial]:
    moves, gains = trial.moves, trial.gains
    for length in range(1, len(moves)):
        yield trial._replace(moves=moves[:length])
        yield trial._replace(moves=moves[-length:])
    if not trial.small:
        return
    for t, move in enumerate(moves):
        for spared in move:
            fewer = {n: y for n, y in move.items() if n != spared}
            yield trial._replace(moves=(*moves[:t], fewer, *moves[t + 1 :]))
    if trial.start is None:
        for agents in range(2, trial.network.agents):
            network = standard_network("path", agents)
            b = min(gains.b, 1 / spectral_bounds(network)[1])
            yield trial._replace(
                network=network,
                gains=replace(gains, b=b),
                moves=tuple({n: y for n, y in m.items() if n < agents} for m in moves),
            )
        flat = tuple({n: y[:1] for n, y in move.items()} for move in moves)
        yield trial._replace(theta=(Fraction(1),), moves=flat)
    yield trial._replace(
        moves=tuple({n: tuple(map(round, y)) for n, y in move.items()} for move in moves)
    )
    for s in (Fraction(1, 4), Fraction(2, 5)):
        if s.denominator < trial.s.denominator:
            yield trial._replace(s=s, gains=replace(gains, a=search.gain_range(s)[1]))
    yield trial._replace(gains=replace(gains, tau1=Fraction(1, 2), tau2=Fraction(1, 4)))
    yield trial._replace(gains=replace(gains, b=Fraction(1, trial.network.agents)))
