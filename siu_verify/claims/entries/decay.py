"""The true rate at which the threshold falls, and Theorem 1."""

import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.formulas import ADMISSIBLE, threshold
from siu_verify.claims.phrases import GAINS, INDUCTION, POWERS, SETTING
from siu_verify.claims.recursions import System, stretched
from siu_verify.claims.symbols import (
    SCHEDULE,
    a,
    alpha,
    b,
    beta,
    eta,
    gamma1,
    gamma2,
    lambda2,
    lambda_max,
    n,
    r,
    s,
)
from siu_verify.model.schedule import decaying
from siu_verify.model.threshold import THRESHOLDS

rho, level = sympy.symbols("rho level", positive=True)


@claim(
    "With r(t) = k/(t+1)^δ and E(t) = k·(t+1)^(1−δ)/(1−δ), the product of 1 − r(j) over "
    "T <= j < t is at most exp(E(T) − E(t)), which falls faster than any power of t. Its "
    "logarithm is asymptotic to −E(t).",
    given="k > 0, 0 < δ < 1, r(T) < 1",
)
def product_decay(check: Check) -> str:
    k, q = sympy.symbols("k q", positive=True)
    proof, delta = check.given(q <= 1), 1 - q
    proof.cite(
        "a concave power lies below its tangents",
        (n + 1) ** q <= n**q + q * n ** (q - 1),
        n**q <= (n + 1) ** q - q * (n + 1) ** (q - 1),
    )
    rise = stretched(k, delta, n) - stretched(k, delta, n - 1)
    proof.at_most(rise, decaying(k, delta, n - 1))
    proof.at_most(decaying(k, delta, n), rise)
    check.cite("−x/(1−x) <= log(1−x) <= −x", "exp outgrows every power")
    return "Each rise of E lies between two successive values of r."


@claim(
    "Let ρ > 0 and c = 1 − 2s − κ3·ρ. Then M(t)·(ρ, 1) <= (1 − cα_t)·(ρ, 1) exactly when "
    "(1 − μ_t)/α_t >= κ1 + κ2/ρ + c, where μ_t is 1 − β_t·λ2, or for the sharp threshold its "
    "maximum with α_t + β_t·λN − 1. This comes true at some T, and then stays true.",
    given=GAINS,
    formal=["threshold_matrix"],
)
def contraction(check: Check) -> str:
    check.uses("step-sizes")
    check.cite(POWERS)
    u, v = sympy.symbols("u v", positive=True)
    for kind in THRESHOLDS:
        proof, model = check.given(*ADMISSIBLE), threshold(kind)
        kappa1, kappa2, kappa3 = model.kappas
        c, pace = 1 - 2 * s - kappa3 * rho, (1 - model.mixing(alpha, beta)) / alpha
        next1, next2 = model.step(rho, 1, alpha, beta)
        proof.equal(next2, 1 - c * alpha)
        proof.equal((1 - c * alpha) * rho - next1, alpha * rho * (pace - kappa1 - kappa2 / rho - c))
        proof.given(level * alpha <= beta * lambda2, (level + 1) * alpha <= 1).at_most(level, pace)
        later = proof.given(u <= v, v <= 1)
        shrinkage = (1 - u) * (2 - beta * lambda_max)
        later.at_most(0, shrinkage, shrinkage)
        later.at_most(pace, (1 - model.mixing(u * alpha, v * beta)) / (u * alpha))
    return (
        "The second row is an identity, and so is the first row's gap. (1 − μ)/α never falls, and "
        "passes any level K once β·λ2/α >= K and α <= 1/(K+1)."
    )


@claim(
    "For every 0 < c < 1 − 2s there are C and T with γ_t <= C·exp(−c·a·(t+1)^(1−τ1)/(1−τ1)) for "
    "t >= T: faster than any power of t.",
    given=GAINS,
    formal=["threshold_decay"],
)
def threshold_decay(check: Check) -> str:
    check.uses("contraction", "threshold-nonnegative", "product-decay", "threshold-walk")
    check.cite(INDUCTION)
    size, factor = sympy.symbols("size factor", nonnegative=True)
    for kind in THRESHOLDS:
        model = threshold(kind)
        cone = model.step(rho, 1, alpha, beta)
        proof = check.given(*ADMISSIBLE, alpha * (1 - 2 * s) <= 1)
        proof = proof.given(gamma1 <= rho * size, gamma2 <= size)
        matrix, stepped = model.matrix(alpha, beta), model.step(gamma1, gamma2, alpha, beta)
        for row, edge in enumerate((rho, 1)):
            proof.given(cone[row] <= factor * edge).at_most(
                stepped[row],
                factor * edge * size,
                matrix[2 * row] * (rho * size - gamma1),
                matrix[2 * row + 1] * (size - gamma2),
                (factor * edge - cone[row]) * size,
            )
    return (
        "Take ρ = (1 − 2s − c)/κ3 and the T of the contraction. From T on, (γ₁, γ₂) stays below "
        "max(γ₁,T/ρ, γ₂,T)·(ρ, 1) times the product of 1 − cα_j."
    )


@claim("log γ_t is asymptotic to −(1−2s)·a·t^(1−τ1)/(1−τ1).", given=GAINS)
def threshold_rate(check: Check) -> str:
    check.uses("threshold-decay", "threshold-nonnegative", "product-decay")
    for kind in THRESHOLDS:
        proof, model = check.given(*ADMISSIBLE), threshold(kind)
        next2 = model.step(gamma1, gamma2, alpha, beta)[1]
        proof.at_most((1 - alpha * (1 - 2 * s)) * gamma2, next2)
        first1 = model.step(0, eta, a, b)[0]
        least = alpha * s * r * sympy.sqrt(s) * a * eta
        proof.roots(s, 1)
        proof.at_most(least, model.step(first1, 0, alpha, beta)[1])
    return (
        "Let c approach 1 − 2s in the upper bound. From below, γ₂,2 > 0, and each later step keeps "
        "at least the part 1 − (1−2s)·α_t of γ₂. (γ₂,1 can be 0.)"
    )


@claim(
    "(10) is the system (12), with v = γ₂, w = γ₁, r1 = α, r2 = β, c3 = 1 − 2s, c4 = 1, c5 = λ2, "
    "c6 = κ1 and c7 = κ2; so Lemma 1 gives (36).",
    given="0 < s < 1/2, 0 < τ2 < τ1 < 1, λ2 > 0",
    source="Step 5",
    equations=[10, 36],
)
def threshold_matches_lemma(check: Check) -> str:
    check.uses("lemma-1", "threshold-walk")
    proof, root = check.given(), sympy.sqrt(threshold("paper").agents)
    system = System(*SCHEDULE, 1 - 2 * s, 1, lambda2, 1 + root, 2 * root)
    v, w = system.coupled_step(gamma2, gamma1, *system.rates(n - 1))
    proof.each_equal(threshold("paper").step(gamma1, gamma2, *SCHEDULE.at(n - 1)), (w, v))
    return "The model's recursion and the lemma's are expanded and compared."


@claim(
    "(t+1)^τ0·‖x_n(t) − θ‖ tends to 0, and so is bounded, for every agent and 0 <= τ0 < τ1 − τ2.",
    given=f"{SETTING}, 0 < a <= 1/(1−2s)",
    source="Theorem 1",
    equations=[11, 37],
    formal=["theorem_1", "eigenvalues"],
)
def theorem_1(check: Check) -> str:
    check.uses("invariant", "large-gain", "threshold-matches-lemma")
    check.given(a <= 1).at_most(a * (1 - s), 1)
    return (
        "True on the paper's whole range. Errors are at most γ_t by the repaired induction when "
        "a <= 1, and by a new argument when a >= 1; and γ_t falls at the stated rate."
    )


@claim(
    "Every error falls faster than any power of t, so (11) holds for every τ0.",
    given=f"{SETTING}; a <= 1/(1−2s), or a <= 1/(1−s) with the sharp threshold",
    formal=["theorem_1_faster", "eigenvalues"],
)
def theorem_1_faster(check: Check) -> str:
    check.uses("invariant", "large-gain", "sharp-invariant", "threshold-decay")
    return "Errors are at most γ_t, which falls like a stretched exponential."


@claim(
    "No estimator, even a centralised one, recovers θ if half of the sensors may be attacked.",
    given="η > 0, and the attacker may hold at least N/2 sensors",
    source="Section II",
    formal=["half_is_impossible"],
)
def half_is_impossible(check: Check) -> str:
    theta, guess = sympy.symbols("theta guess", real=True)
    held, others = sympy.symbols("held others", nonnegative=True)
    proof = check.given(held + others <= 2 * held)
    proof.cite("an estimator cannot tell apart two worlds that give the same data")
    proof.at_most(others, held)
    # In one world θ is true and `held` sensors lie; in the other −θ is true and the rest lie.
    proof.equal((guess - theta) ** 2 + (guess + theta) ** 2, 2 * theta**2 + 2 * guess**2)
    return (
        "Let the sensors that the attacker may hold report −θ, and the rest θ. The rest are no "
        "more, so θ and −θ both explain the data. Any estimate's two squared errors sum, "
        "coordinate by coordinate, to at least 2‖θ‖²."
    )
