"""The symbols of the proofs, and the model's formulas in them.

`r` is √N, `f` the attacked fraction, `n` is t + 1, and `p` is δ1 − δ2 or τ1 − τ2.
"""

from collections.abc import Callable
from itertools import product

import sympy

from siu_verify.claims.bounds import Step
from siu_verify.claims.methods.proof import Expr, Proof
from siu_verify.claims.recursions import System
from siu_verify.model.arithmetic import with_sympy
from siu_verify.model.threshold import Threshold

EXACT = with_sympy()

a, b, alpha, beta, eta, r, s = sympy.symbols("a b alpha beta eta r s", positive=True)
lambda2, lambda_max = sympy.symbols("lambda2 lambda_max", positive=True)
f, V, W, gamma1, gamma2 = sympy.symbols("f V W gamma1 gamma2", nonnegative=True)
n, p, delta2, r1, r2 = sympy.symbols("n p delta2 r1 r2", positive=True)
c1, c2, c3, c4, c5, c6, c7 = sympy.symbols("c1:8", positive=True)

SYSTEM = System(c1, c2, delta2 + p, delta2, c3, c4, c5, c6, c7)

ADMISSIBLE = (2 * s <= 1, r >= 1, lambda2 <= lambda_max, beta * lambda_max <= 1)
"""What (8) and a connected network give at every t, apart from the limit on α."""

NETWORK = "a connected network of N >= 2 agents, 0 < b <= 1/λN"
SETTING = f"{NETWORK}, 0 < s < 1/2, 0 < τ2 < τ1 < 1, η > 0, ‖θ‖ <= η, |A_t|/N < s"
RATES = "positive constants, 0 < δ2 < δ1 < 1, any initial values"
POWERS = "a positive power of t+1 increases without bound"
INDUCTION = "induction on t"


def threshold(kind: str) -> Threshold:
    """The model's threshold, in symbols."""
    return Threshold(kind, r**2, s, lambda2, lambda_max, EXACT)


def step(kind: str) -> Step:
    """One iteration from a state with any V and W, in symbols."""
    return Step(threshold(kind), alpha, beta, gamma1 + gamma2, f, V, W)


def dominated(proof: Proof, function: Callable[..., Expr], *sizes: Expr) -> None:
    """Show |function(v, ...)| <= function(|v|, ...), for each choice of the arguments' signs."""
    for signs in product((1, -1), repeat=len(sizes)):
        value = function(*(sign * size for sign, size in zip(signs, sizes, strict=True)))
        proof.given().at_most(value, function(*sizes))
        proof.given().at_most(-value, function(*sizes))
