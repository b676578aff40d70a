import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from siu_verify.claims.entries.faulty_steps import OVERSHOOT
from siu_verify.claims.methods.adversary import FAMILIES, Search, attack, draw_trial
from siu_verify.claims.methods.trial import Game, spectral_bounds
from siu_verify.claims.methods.violations import confirmed, shrink
from siu_verify.graphs.generators import generate_network
from siu_verify.settings.gains import Gains

seeds, families = st.integers(0, 10**6), st.sampled_from(FAMILIES)
BIAS = "W <= γ₂"


@settings(max_examples=25)
@given(seeds, families, st.booleans())
def test_trials_are_admissible_and_replay_as_plain_numpy_does(seed, family, large):
    search, draw = Search({BIAS: 0}, large=large), random.Random(seed)
    *_, (trial, _) = attack(search, draw_trial(search, family, draw), BIAS, 3, draw)
    assert search.allows(trial)

    laplacian, theta = trial.network.laplacian.toarray(), np.array(trial.theta, float)
    spectrum = np.linalg.eigvalsh(laplacian)
    lambda2, lambda_max = spectral_bounds(trial.network)
    assert -1e-12 < spectrum[1] - lambda2 < 2e-9 and -1e-12 < lambda_max - spectrum[-1] < 2e-9

    a, b, tau1, tau2 = map(float, vars(trial.gains).values())
    x, gamma = np.zeros((len(laplacian), len(theta))), 1
    for t, (state, readings) in enumerate(Game(trial).replay()):
        innovation = np.array([trial.moves[t].get(n, theta) for n in range(len(x))]) - x
        lengths = np.linalg.norm(innovation, axis=1, keepdims=True)
        innovation *= gamma / np.maximum(gamma, lengths)
        x = x - b / (t + 1) ** tau2 * laplacian @ x + a / (t + 1) ** tau1 * innovation
        gamma = state.gamma1 + state.gamma2
        sizes = [np.linalg.norm(v) for v in (x - x.mean(axis=0), x.mean(axis=0) - theta)]
        found = [readings["V <= γ₁"][0], readings[BIAS][0]]
        assert found == pytest.approx(sizes, abs=1e-12 * (1 + abs(x).max()))


def test_a_cluttered_violation_shrinks_to_two_agents_and_no_attack():
    cluttered = OVERSHOOT._replace(
        network=generate_network("barbell", 9),
        s=Fraction(37, 100),
        gains=Gains(3.7, 0.013, 0.61, 0.07),
        theta=(Fraction(3, 5), Fraction(4, 5)),
        moves=({4: (0.3, 7.1), 8: (5.5, 2.2)},),
    )
    assert str(shrink(Search({BIAS: 0}, large=True), cluttered, BIAS)) == str(OVERSHOOT)


@pytest.mark.parametrize(("excess", "broken"), [(0, False), (Fraction(1, 10**30), True)])
def test_confirmation_tells_a_tie_from_a_violation_below_rounding(excess, broken):
    trial = OVERSHOOT._replace(gains=Gains(Fraction(4, 3) + excess, 0.5, 0.5, 0.25))
    in_balls = trial._replace(start=Game(trial).first())
    assert (confirmed(trial, BIAS), confirmed(in_balls, BIAS)) == (broken, broken)


def test_the_attacker_comes_close_to_the_sharp_bounds(ledger):
    assert min(ledger["search-sharp"].measurements["closest"].values()) > 0.9
    for closest in ledger["search-sharp-step"].measurements["by_network"].values():
        assert min(closest.values()) > 0.9
