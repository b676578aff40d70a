"""The steps from what the checker establishes about a certificate to a bound on every error."""

from dataclasses import replace

import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.entries.accelerated import TUNED, estimator
from siu_verify.claims.formulas import ADMISSIBLE, threshold
from siu_verify.claims.phrases import GAINS, INDUCTION
from siu_verify.claims.recursions import stretched
from siu_verify.claims.symbols import a, alpha, beta, gamma1, gamma2, lambda2, lambda_max, n
from siu_verify.model.threshold import THRESHOLDS

OUTER = f"{GAINS}; ℓ <= λ2, λN <= u"


@claim(
    "Let each entry of L − x·I − Σ_k σ_k·F_k·F_kᵀ be at most δ/N in size. If at most one σ_k is "
    "negative and x > δ, then λ2 >= x − δ; if none is positive, then λN <= x + δ. With F "
    "triangular and invertible: if two are negative, then λ2 <= x + δ; if one is positive and "
    "x > δ, then λN >= x − δ. Also λN is at most N, and at most the largest sum of degrees across "
    "a link.",
    given="any undirected network",
    formal=["certified_spectrum"],
)
def certificate_spectrum(check: Check) -> str:
    check.cite("Sylvester's law of inertia", "Weyl's inequality", "λN <= N")
    u, v, limit, entry = sympy.symbols("u v limit entry", nonnegative=True)
    own, other = sympy.symbols("d_n d_l", positive=True)
    check.given(entry <= limit).at_most(
        2 * entry * u * v, limit * (u**2 + v**2), limit * (u - v) ** 2
    )
    shares = (own + other) * (u**2 / own + v**2 / other)
    check.given().at_most((u + v) ** 2, shares, (u * other - v * own) ** 2 / (own * other))
    return (
        "Summed over all pairs, the first inequality bounds the remainder's norm by δ. Summed over "
        "the links, the second is Anderson and Morley's bound."
    )


@claim(
    "The matrices of M(t)'s extreme entries over a block of 2^k steps, squared k times and rounded "
    "outwards, carry bounds on (γ₁, γ₂) to the block's end. The larger also gives a bound on γ "
    "throughout the block.",
    given=f"{OUTER} for the upper bounds, and the reverse for the lower ones",
    formal=["block_enclosure"],
)
def block_enclosure(check: Check) -> str:
    check.uses("step-sizes", "threshold-nonnegative", "threshold-walk")
    check.cite(INDUCTION)
    more, extra = sympy.symbols("more extra", nonnegative=True)
    for kind in THRESHOLDS:
        proof, model = check.given(*ADMISSIBLE), threshold(kind)
        faster = replace(model, lambda2=lambda2 + extra)
        wider = replace(model, lambda_max=lambda_max + extra)
        proof.at_most(faster.mixing(alpha, beta), wider.mixing(alpha + more, beta))
        now, earlier = model.matrix(alpha, beta), model.matrix(alpha + more, beta)
        proof.at_most(earlier[3], now[3])
        for entry in (1, 2):
            proof.at_most(now[entry], earlier[entry])
    m11, m12 = sympy.symbols("m11 m12", nonnegative=True)
    row = (m11 + more) * (gamma1 + extra) + (m12 + more) * (gamma2 + extra)
    check.given().at_most(m11 * gamma1 + m12 * gamma2, row)
    return "α and β fall, and a product of non-negative matrices rises with each factor."


@claim(
    "If κ3·ρ + c <= 1 − 2s and the first row of M(T), taken with ℓ and u, shrinks (ρ, 1) by "
    "1 − c·α_T, then M(t) shrinks it by 1 − c·α_t for all t >= T. So γ_t <= C·exp(−c·(E(t) − "
    "E(T))), with C = (1 + ρ)·max(γ₁,T/ρ, γ₂,T) and E(t) = a·(t+1)^(1−τ1)/(1−τ1). Then "
    "(t+1)^τ0·γ_t is at most the value of (t+1)^τ0 times that bound at its turning point, or at T "
    "if that is later.",
    given=f"{OUTER}, ρ > 0, c > 0, τ0 >= 0",
    formal=["certified_decay"],
)
def certificate_decay(check: Check) -> str:
    check.uses("contraction", "threshold-decay", "product-decay", "block-enclosure")
    c, q, u, turn = sympy.symbols("c q u turn", positive=True)
    tau0, logs = c * a * turn, sympy.symbols("log_u log_turn", nonnegative=True)
    proof = check.given(turn * (logs[0] - logs[1]) <= u - turn)
    proof.cite("the logarithm lies below its tangents")
    proof.equal(q * stretched(a, 1 - q, n - 1), a * n**q)
    proof.at_most(tau0 * logs[0] - c * a * u, tau0 * (logs[1] - 1))
    return "In u = (t+1)^(1−τ1) its logarithm is concave, and turns at τ0/(c·a)."


@claim(
    "If the checker's conditions on a certificate's hypotheses, spectrum, blocks and last decay "
    "bound hold, then every error is at most its block's bound, or beyond the blocks the decay "
    "bound. The upper end of its peak, its target and its polynomial bound follow.",
    given="‖θ‖ <= η, |A_t|/N < s; agents that use the true λ2 and λN, or the certificate's ℓ and u",
    formal=["certified_error", "certified_levels"],
)
def certificate_bound(check: Check) -> str:
    check.uses("certificate-spectrum", "block-enclosure", "certificate-decay")
    check.uses("spectral-bounds", "large-gain")
    return "Every error is at most γ_t, and the blocks and the decay bound cover all times."


@claim(
    "For the accelerated estimator, jumps of 2^k epochs, rounded outwards, enclose (γ₁, γ₂). Let "
    "an epoch not raise f, and let M shrink (ρ, 1) by 1 − c. If (γ₁, γ₂) <= f + d·(ρ, 1) at some "
    "epoch, then k epochs later γ₁ + γ₂ <= f₁ + f₂ + (1 + ρ)·d·(1 − c)^k. Wherever `epoch-step`'s "
    "bound holds, every error in that epoch is at most this plus (R − 1)·δ. Up to its end, "
    "(t+1)^τ0·(1 − c)^k is at most the top of ((K + k + 1)·R)^τ0·exp(−c·k) over real k >= 0, "
    "where K is the first epoch.",
    given=f"{TUNED}, ρ > 0, c > 0, d >= 0, τ0 >= 0",
    formal=["certified_epochs", "certified_tracking"],
)
def certificate_epochs(check: Check) -> str:
    check.uses("accelerated-rate", "certificate-decay")
    check.cite(INDUCTION)
    model, proof = estimator(), check.given()
    matrix, added = sympy.Matrix(2, 2, model.matrix), sympy.Matrix(model.forcing)
    twice = matrix**2 * sympy.Matrix([gamma1, gamma2]) + matrix * added + added
    proof.each_equal(model.step(*model.step(gamma1, gamma2)), twice)
    return "Two steps g → M·g + h are one step with M² and M·h + h, and such steps keep order."
