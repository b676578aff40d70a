import math
from fractions import Fraction

import pytest
from certificates import direct
from flint import arb, arb_mat
from hypothesis import given
from hypothesis import strategies as st

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError
from siu_verify.certificates.enclosure import Grid, State, enclose_log10_gamma, power
from siu_verify.certificates.iterations import ceiling
from siu_verify.settings.gains import Gains

GAINS = Gains(**direct.PAPER_GAINS)


def enclose(s, lambda2, t, kind="paper", gains=GAINS):
    return enclose_log10_gamma(kind, 300, Fraction(s), Fraction(lambda2), 26, gains, 100, t)


@pytest.mark.parametrize(("kind", "s"), [("paper", "0.401"), ("sharp", "0.201")])
def test_it_holds_the_stepwise_value_after_500_000_steps(kind, s):
    setting = {"network": {"agents": 300}, "threshold": kind, "s": s, "eta": 100}
    *_, last = direct.columns(setting | {"gains": direct.PAPER_GAINS}, 0.2, 26, 500_000)
    low, high = enclose(s, "0.2", 500_000, kind)
    assert low < math.log10(sum(last)) < high < low + 0.005


def test_late_times_follow_the_leading_term():
    t = 10**24
    leading = -0.198 * 1.54e-4 * t**0.85 / 0.85 / math.log(10)
    assert enclose("0.401", "0.2", t) == pytest.approx((leading, leading), rel=2e-3)


def test_time_zero_gives_eta():
    low, high = enclose("0.2", "0.2", 0)
    assert low < 2 < high < low + 1e-10


def test_a_matrix_with_a_negative_entry_is_refused():
    with pytest.raises(InputError, match="b <= 1/λ2"):
        enclose("0.2", "27", 10)


@given(st.integers(1, 64), st.integers(0, 10**6), st.integers(1, 99), st.integers(1, 10**7))
def test_a_focus_or_a_stop_only_splits_blocks(coarse, at, fine, end):
    plain = list(Grid(coarse).cuts(0, [end]))
    finer = list(Grid(coarse).sharpened(at, fine).cuts(0, [min(at, end), end]))
    assert set(Grid(coarse).cuts(0, [1 << end.bit_length() - 1])) <= set(finer)
    assert plain[-1] == finer[-1] == end
    assert all((b - a).bit_count() == 1 for a, b in zip([0, *finer], finer, strict=False))


@given(st.lists(st.integers(1, 120), min_size=6, max_size=6), st.integers(0, 5))
def test_the_ceiling_is_above_every_step_of_a_block(numbers, doublings):
    matrix, column = arb_mat(2, 2, numbers[:4]) / 128, arb_mat(2, 1, numbers[4:])
    end = power(matrix, 2**doublings) * column
    top = ceiling(State(0, column, column), State(2**doublings, end, end, matrix))
    for step in range(2**doublings):
        assert sum((matrix**step * column).entries()).lower() <= top


def test_the_ceiling_sees_a_peak_inside_a_block():
    matrix, column = arb_mat([[0.5, 4], [2**-20, 0.75]]), arb_mat(2, 1, [0, 1])
    end = matrix**32 * column
    assert ceiling(State(0, column, column), State(32, end, end, matrix)) > 5 > sum(end.entries())


def test_power_passes_the_machine_word():
    assert power(arb_mat([[1, 1], [0, 1]]), 2**100)[0, 1] == arb(2**100)


@given(st.fractions(-(10**20), 10**20), st.integers(1, 12))
def test_rounding_goes_outwards_and_survives_a_float(value, digits):
    low, high = rounding.down(value, digits), rounding.up(value, digits)
    assert low <= value <= high <= low + abs(value) * 10 / 10**digits
    assert Fraction(repr(float(low))) == low
