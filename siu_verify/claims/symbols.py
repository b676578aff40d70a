"""The symbols of the proofs.

`r` is √N, `f` the attacked fraction, `n` is t + 1, and `p` is δ1 − δ2 or τ1 − τ2.
"""

import sympy

from siu_verify.claims.recursions import System
from siu_verify.model.arithmetic import with_sympy
from siu_verify.model.schedule import Schedule

EXACT = with_sympy()

a, b, alpha, beta, eta, r, s = sympy.symbols("a b alpha beta eta r s", positive=True)
lambda2, lambda_max = sympy.symbols("lambda2 lambda_max", positive=True)
f, V, W, gamma1, gamma2 = sympy.symbols("f V W gamma1 gamma2", nonnegative=True)
n, p, delta2, r1, r2 = sympy.symbols("n p delta2 r1 r2", positive=True)
c1, c2, c3, c4, c5, c6, c7 = sympy.symbols("c1:8", positive=True)

SYSTEM = System(c1, c2, delta2 + p, delta2, c3, c4, c5, c6, c7)
SCHEDULE = Schedule(a, b, delta2 + p, delta2)
