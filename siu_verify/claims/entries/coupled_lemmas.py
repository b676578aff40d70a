"""Lemmas 1 and 5, on the coupled system (12)."""

import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.entries.scalar_lemmas import vanishes
from siu_verify.claims.phrases import INDUCTION, POWERS, RATES
from siu_verify.claims.recursions import System, scalar_step
from siu_verify.claims.symbols import SYSTEM, c1, c2, c3, c4, c5, c6, c7, delta2, n, p, r1, r2
from siu_verify.model.schedule import decaying

v, w, first, top, m, c10 = sympy.symbols("v w first top m c10", nonnegative=True)
"""|v_t|, |w_t|, |v_T0|, the largest |w| so far, m_t, and c10."""

SETTLED = (c3 * r1 <= 1, c5 * r2 <= 1 + c6 * r1)
"""The lower halves of (50) and (51)."""


@claim(
    "A recursion v ← g_t·v + h_t is solved by the product of the g's times the first value, plus "
    "each h times the product of the later g's. (52) is the case of the first row of (12).",
    given="any sequences",
    source="proof of Lemma 5",
    equations=[52],
)
def variation_of_constants(check: Check) -> str:
    check.cite(INDUCTION, "the recursive definitions of a finite sum and product")
    product, total, start, w_t = sympy.symbols("product total start w_t", real=True)
    proof, value = check.given(), product * start + total
    for stepped, g, h in (
        (SYSTEM.coupled_step(value, w_t, r1, r2)[0], 1 - c3 * r1, c4 * r1 * w_t),
        (scalar_step(value, r1, r2), 1 - r2, r1),
    ):
        proof.equal(stepped, (g * product) * start + (g * total + h))
    return "One more step multiplies the product and each term of the sum by g_t, and adds h_t."


@claim(
    "From some T0 on, (50) and (51) hold, and with them (53) with c8 = c4/c3, (54), and (55) with "
    "c9 = c6 + c7·c8.",
    given=RATES,
    source="proof of Lemma 5, repaired",
    equations=[50, 51, 53, 54, 55],
)
def lemma_5_majorant(check: Check) -> str:
    check.uses("step-sizes")
    check.cite(INDUCTION, POWERS)
    eventually = check.given(c3 * r1 <= 1, c5 * r2 <= 1, c6 * r1 <= c5 * r2)
    for factor in (SYSTEM.coupled_step(1, 0, r1, r2)[0], SYSTEM.coupled_step(0, 1, r1, r2)[1]):
        eventually.at_most(0, factor)
        eventually.at_most(factor, 1)
    check.given(*SETTLED).dominated(lambda v, w: SYSTEM.coupled_step(v, w, r1, r2)[0], v, w)
    check.given(*SETTLED).dominated(lambda v, w: SYSTEM.coupled_step(v, w, r1, r2)[1], v, w)
    ceiling = first + SYSTEM.c8 * top
    proof = check.given(*SETTLED, w <= top, v <= ceiling)
    next_v, next_w = SYSTEM.coupled_step(v, w, r1, r2)
    proof.at_most(next_v, ceiling, (1 - c3 * r1) * (ceiling - v), c4 * r1 * (top - w))
    proof.at_most(
        next_w,
        SYSTEM.majorant(SYSTEM.c9, c7 * first).perturbed_step(top, r1, r2),
        (1 - c5 * r2 + c6 * r1) * (top - w),
        c7 * r1 * (ceiling - v),
    )
    return (
        "r1, r2 and r1/r2 tend to 0. (53) passes from t to t + 1, and gives (55) from (54). The "
        "paper asks for (50) and (51) only after T0; here they hold at T0 too, as (54) needs."
    )


@claim(
    "If m > 0, then J1(t) is (60) with c12 = (c9 + c10/m)·c1, and J1(t) >= 0 exactly when t meets "
    "(61). For any m >= 0, once J1 is non-negative it stays so.",
    given=RATES,
    source="proof of Lemma 5, repaired",
    equations=[60, 61],
)
def lemma_5_slack(check: Check) -> str:
    c9, peak, later = sympy.symbols("c9 peak later", positive=True)
    majorant, proof = SYSTEM.majorant(c9, c10), check.given(later >= 1)
    c11, c12 = c5 * c2, (c9 + c10 / peak) * c1
    slack = majorant.slack(peak, n - 1)
    proof.equal(slack, (decaying(c11, delta2, n - 1) - decaying(c12, delta2 + p, n - 1)) * peak)
    turning = (c12 / c11) ** (1 / p)
    proof.equal(slack * n ** (delta2 + p), c11 * peak * (n**p - turning**p))
    proof.cite(POWERS, later**p >= 1)
    weighted = [majorant.slack(m, k - 1) * k ** (delta2 + p) for k in (n, later * n)]
    proof.at_most(*weighted)
    return "(t+1)^δ1·J1(t) is a non-negative multiple of (t+1)^(δ1−δ2), less a constant."


@claim(
    "Both v_t and w_t of (12) are bounded.",
    given=RATES,
    source="Lemma 5",
    equations=[48, 49, 58, 62, 63, 64, 65],
    formal=["lemma_5"],
)
def lemma_5(check: Check) -> str:
    check.uses("lemma-5-majorant", "lemma-5-slack", "lemma-4")
    check.cite(INDUCTION, "a finite set of numbers is bounded")
    majorant, proof = SYSTEM.majorant(SYSTEM.c9, c10), check.given(*SETTLED, top <= m)
    grown = majorant.perturbed_step(m, r1, r2)
    factor = 1 - c5 * r2 + SYSTEM.c9 * r1
    proof.given().at_most(0, grown, factor * m)
    proof.given().at_most(majorant.perturbed_step(top, r1, r2), grown, factor * (m - top))
    proof.given().at_most(grown, SYSTEM.majorant(SYSTEM.c9, c10 + 1).perturbed_step(m, r1, r2))
    proof.given(grown <= m).at_most(sympy.Max(m, grown), m)
    return (
        "m_t of (56) stays above every |w| so far. It follows (57) until that first fails to rise; "
        "then J1 >= 0 for good and m_t is constant. (57) tends to 0 by Lemma 4, applied with "
        "c10 + 1 because c10 can be 0. (53) bounds v."
    )


@claim(
    "In (12), (t+1)^δ0·v_t and (t+1)^δ0·w_t tend to 0 for 0 <= δ0 < δ1 − δ2.",
    given=RATES,
    source="Lemma 1, repaired",
    equations=[14, 15, 66, 67, 68],
    formal=["lemma_1"],
)
def lemma_1(check: Check) -> str:
    check.uses("lemma-5", "lemma-5-majorant", "lemma-4", "lemma-3-bound")
    bound, delta0 = sympy.symbols("bound delta0", positive=True)
    majorant = SYSTEM.majorant(c6, c7 * bound)
    check.given(v <= bound).at_most(
        SYSTEM.coupled_step(v, w, r1, r2)[1], majorant.perturbed_step(w, r1, r2)
    )
    rate1, rate2 = SYSTEM.rates(n - 1)
    driven = System(c1 * c4 * bound, c1 * c3, SYSTEM.delta1 + delta0, SYSTEM.delta1)
    proof = check.given(w <= decaying(bound, delta0, n - 1))
    proof.at_most(SYSTEM.coupled_step(v, w, rate1, rate2)[0], scalar_step(v, *driven.rates(n - 1)))
    vanishes(proof, driven, delta0)
    return (
        "The paper's route: v is bounded, so Lemma 4 gives |w_t| <= R/(t+1)^δ0, and the extended "
        "Lemma 3 passes that rate to v."
    )


@claim(
    "In (12), let 0 < ρ < c3/c4 and c = c3 − c4·ρ. Once c3·r1(T) <= 1, c5·r2(T) <= 1 and "
    "c5·r2(T)/r1(T) >= c6 + c7/ρ + c, the size max(|v_t|, |w_t|/ρ) is multiplied by at most "
    "1 − c·r1(t) at each step. So it is O(exp(−c·c1·t^(1−δ1)/(1−δ1))), below any power of t.",
    given=RATES,
)
def lemma_1_faster(check: Check) -> str:
    check.uses("lemma-5-majorant", "product-decay", "step-sizes")
    check.cite(INDUCTION)
    rho = sympy.Symbol("rho", positive=True)
    c = c3 - c4 * rho
    excess = c5 * r2 - (c6 + c7 / rho + c) * r1
    proof = check.given(c3 * r1 <= 1, c5 * r2 <= 1, excess >= 0, v <= top, w <= rho * top)
    next_v, next_w = SYSTEM.coupled_step(v, w, r1, r2)
    shrunk = (1 - c * r1) * top
    proof.at_most(next_v, shrunk, (1 - c3 * r1) * (top - v), c4 * r1 * (rho * top - w))
    proof.at_most(
        next_w,
        rho * shrunk,
        (1 - c5 * r2 + c6 * r1) * (rho * top - w),
        c7 * r1 * (top - v),
        rho * top * excess,
    )
    return "The three conditions come true and stay true, and under them both rows contract."
