"""The gains, the thresholds and the update, against values worked out elsewhere."""

from fractions import Fraction
from itertools import islice

import mpmath
import numpy as np
import pytest
import sympy
from builders import PAPER_GAINS

from siu_verify import Gains
from siu_verify.model.arithmetic import FLOAT, with_arb, with_mpmath, with_sympy
from siu_verify.model.threshold import Threshold
from siu_verify.model.update import saturation_gains


@pytest.mark.parametrize(
    ("s", "gamma"), [(0.201, 0.29549990629735549), (0.401, 46.516066946117925)]
)
def test_gamma_in_the_papers_setting(s, gamma):
    walk = Threshold("paper", 300, s, 0.2, 26).walk(Gains(**PAPER_GAINS).schedule(FLOAT), 100.0)
    assert sum(next(islice(walk, 500_000, None))) == pytest.approx(gamma, rel=1e-10)


def test_the_first_step_by_hand():
    """N = 4, s = 1/5, α = 1/2, β = 1/4, λ2 = 2, λN = 4, from (1, 1)."""
    half, fifth, numbers = sympy.Rational(1, 2), sympy.Rational(1, 5), with_sympy()
    paper, sharp = (Threshold(kind, 4, fifth, 2, 4, numbers) for kind in ("paper", "sharp"))
    assert paper.step(1, 1, half, half / 2) == (4, 6 * fifth)
    assert sharp.step(1, 1, half, half / 2) == (9 * fifth / 2 + 2 / sympy.sqrt(5), 9 * fifth / 2)


@pytest.mark.parametrize("kind", ["paper", "sharp"])
def test_every_number_type_runs_the_same_recursion(kind):
    def gamma(numbers):
        inputs = map(numbers.number, (7, Fraction(1, 5), Fraction(3, 4), 5))
        schedule = Gains(a=0.9, b=0.2, tau1=0.5, tau2=0.25).schedule(numbers)
        walk = Threshold(kind, *inputs, numbers).walk(schedule, numbers.number(1))
        return float(sum(next(islice(walk, 3, None))))

    with mpmath.workdps(30):
        others = [gamma(make()) for make in (with_mpmath, with_arb, with_sympy)]
    assert others == pytest.approx([gamma(FLOAT)] * 3, rel=1e-13)


def test_only_long_innovations_are_clipped():
    y = np.array([[0.0, 0.0], [3.0, 4.0], [30.0, 40.0]])
    assert saturation_gains(np.zeros((3, 2)), y, 5.0).tolist() == [1, 1, 0.1]
