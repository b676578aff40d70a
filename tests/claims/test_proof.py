"""The prover against plain numerical evaluation, which shares none of its reasoning."""

from collections import defaultdict
from functools import cache

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, sqrt

from siu_verify.claims.methods.exact import exceeds
from siu_verify.claims.methods.proof import NotShown, Proof
from siu_verify.claims.methods.runs import Tally, doubled

x, y = sympy.symbols("x y", nonnegative=True)
z = sympy.Symbol("z", real=True)

POINTS = 100_000
RANGES = {"s": (0.05, 0.8), "f": (0.01, 0.5), "r": (1, 4), "n": (1, 100), "beta": (0.02, 1)}
RANGES |= dict.fromkeys(("p", "delta2"), (0.02, 1))
OPERATIONS = {
    sympy.Add: np.add,
    sympy.Mul: np.multiply,
    sympy.Pow: np.power,
    sympy.Max: np.maximum,
}


def test_each_accepted_inequality_holds_at_points_that_meet_its_hypotheses(recording):
    random = np.random.default_rng(0)

    @cache
    def column(name):
        return np.exp(random.uniform(*np.log(RANGES.get(name, (0.05, 20))), POINTS))

    def value(term, points):
        if term.is_Symbol:
            return column(term.name)[points]
        if term.is_Number:
            return np.full(len(points), float(term))
        first, *others = (value(part, points) for part in term.args)
        for other in others:
            first = OPERATIONS[term.func](first, other)
        return first if others else {sympy.Abs: np.abs}[term.func](first)

    @cache
    def meeting(facts):
        if not facts:
            return np.arange(POINTS)
        points = meeting(facts[:-1])
        return points[value(facts[-1], points) >= -1e-12]

    failures = defaultdict(list)
    with np.errstate(all="ignore"):
        for facts, left, right in recording.inequalities:
            points = meeting(facts)[:2000]
            low, high = (value(sympy.S(side), points) for side in (left, right))
            if not len(points):
                failures["no point meets the hypotheses"].append((facts, left, right))
            elif not np.all(low <= high + 1e-9 * (1 + abs(high))):
                failures["false"].append((left, right))
    assert len(recording.inequalities) > 100
    assert not failures


@given(st.lists(st.integers(-2, 3), min_size=5, max_size=5))
def test_a_polynomial_is_accepted_only_if_it_is_not_negative_on_the_square(weights):
    polynomial = sympy.S(np.dot(weights, [1, x, y, x * y, x**2]))
    grid = [Rational(k, 4) for k in range(5)]
    lowest = min(polynomial.xreplace({x: u, y: v}) for u in grid for v in grid)
    try:
        Proof().given(x <= 1, y <= 1).at_most(0, polynomial)
    except NotShown:
        assert weights[0] + sum(min(weight, 0) for weight in weights[1:]) < 0
    else:
        assert lowest >= 0


@pytest.mark.parametrize(
    "step",
    [
        lambda proof: proof.at_most(0, z),
        lambda proof: proof.at_most(0, x - y, x - y),
        lambda proof: proof.at_most(0, 1 / (x - y)),
        lambda proof: proof.at_most(0, sqrt(x - y)),
        lambda proof: proof.at_most(0, z**3, z**3),
        lambda proof: proof.at_most(abs(x - y), x),
        lambda proof: proof.at_most(sympy.Max(x, y), x),
        lambda proof: proof.at_most(0.5 * x, x),
        lambda proof: proof.equal(sqrt(z**2), z),
        lambda proof: proof.roots(x - 1, x),
        lambda proof: proof.given(x <= -1),
    ],
)
def test_unsound_steps_are_refused(step):
    with pytest.raises(NotShown):
        step(Proof())


def test_exact_comparison_separates_what_floats_cannot_and_refuses_a_hidden_tie():
    assert exceeds(sqrt(10**40 + 1), 10**20)
    nested, plain = sqrt(3 + 2 * sqrt(2)), 1 + sqrt(2)
    assert not exceeds(nested, plain) and not exceeds(plain, nested)


@pytest.mark.parametrize(
    ("value", "outcome"),
    [("1", "undecided"), ("0." + "9" * 45, "undecided"), ("1.001", "fails"), ("nan", "fails")],
)
def test_only_a_clear_margin_counts_as_below(value, outcome):
    with mpmath.workdps(50), pytest.raises(NotShown, match=outcome):
        Tally().below("bound", 0, mpmath.mpf(value), mpmath.mpf(1))


def test_doubling_the_digits_exposes_cancellation():
    def cancelling(tally):
        return {"third": (mpmath.mpf(10) ** 40 + mpmath.mpf(1) / 3) - 10**40}

    with pytest.raises(NotShown, match="third changes"):
        doubled(cancelling, 50)
    assert float(doubled(cancelling, 100)[0]["third"]) == 1 / 3
