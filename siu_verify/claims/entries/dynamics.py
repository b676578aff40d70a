"""Steps 1 and 2 of the proof of Theorem 1: the stacked dynamics, and bounds on their norms."""

import numpy as np
import sympy
from sympy import sqrt

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.formulas import ADMISSIBLE, step
from siu_verify.claims.methods.operators import (
    ATTACKED,
    BIAS,
    DEVIATION,
    HONEST,
    MODE,
    L,
    P,
    X,
    Y,
    eigenvalue,
    next_bias,
    next_deviation,
    next_estimate,
    same,
    trace,
    triangle,
)
from siu_verify.claims.methods.proof import Expr
from siu_verify.claims.phrases import NETWORK
from siu_verify.claims.symbols import EXACT, V, W, alpha, beta, f, lambda2, lambda_max, r
from siu_verify.model.update import saturation_gains, update

MIXING = 1 - beta * L - P
ATTACK = ATTACKED * (Y - X)
ANY_GAINS = "any undirected network, any dimension, any gains K_n"


@claim(
    "The gain K_n lies in (0, 1], is 1 within distance γ, and keeps ‖K_n·(y_n − x_n)‖ <= γ.",
    given="γ > 0",
    source="Section III",
    equations=[7],
    formal=["saturation_gain"],
)
def saturation(check: Check) -> str:
    near, more = sympy.Symbol("near", nonnegative=True), sympy.Symbol("more", positive=True)
    proof = check.given()
    for distance, gamma in ((near, near + more), (more, more), (near + 2 * more, near + more)):
        x, y = np.array([[0 * near]]), np.array([[distance]])
        (gain,) = saturation_gains(x, y, gamma, EXACT)
        proof.equal(gain * sympy.Max(distance, gamma), gamma)
        proof.at_most(gain, 1)
        proof.at_most(gain * distance, gamma)
    return "The model's gain is γ/max(γ, d) for a distance d below, at and above γ."


@claim(
    "Stacked, the update is x ← x − β(L⊗I)x + α(K⊗I)(y − x), with K = K_N + K_A diagonal.",
    given=ANY_GAINS,
    source="Step 1, repaired",
    equations=[6, 18, 20],
)
def stacked_update(check: Check) -> str:
    own, other, total, report, gain = sympy.symbols("x_n x_l total y_n K_n", real=True)
    degree = sympy.Symbol("degree", nonnegative=True)

    def updated(degree: Expr, total: Expr) -> Expr:
        """One coordinate of an agent's update, given the sum of that of its neighbours."""
        x, y = np.array([[own], [total]]), np.array([[report]] * 2)
        laplacian = np.array([[degree, -1], [-1, 0]])
        return update(x, y, laplacian, alpha, beta, np.array([gain, 0]))[0, 0]

    proof = check.given()
    proof.cite("a row of L holds the agent's degree, and −1 for each neighbour")
    proof.equal(updated(0, 0), own + alpha * gain * (report - own))
    proof.equal(updated(degree + 1, total + other), updated(degree, total) - beta * (own - other))
    stacked = X - beta * L * X + alpha * (HONEST + ATTACKED) * (Y - X)
    same(proof, next_estimate(), stacked)
    return (
        "The model's update is (6), by induction on an agent's neighbours. Run on operators that "
        "do not commute, it is the stacked form. Neither step fixes a size."
    )


@claim(
    "The deviation ŷ from the average follows (22) and (23); honest agents have y − x = −(ŷ + ē).",
    given=ANY_GAINS,
    source="Step 1",
    equations=[22, 23],
)
def deviation_dynamics(check: Check) -> str:
    check.uses("stacked-update")
    proof, mixed = check.given(), MIXING * DEVIATION
    same(proof, next_deviation(), mixed + alpha * (1 - P) * (HONEST + ATTACKED) * (Y - X))
    same(proof, HONEST * (Y - X), -HONEST * (DEVIATION + BIAS))
    same(proof, next_deviation(), mixed + alpha * (1 - P) * (ATTACK - HONEST * (DEVIATION + BIAS)))
    return "Apply I − P to the model's update, as operators of any size."


@claim("The average error ē follows (24).", given=ANY_GAINS, source="Step 1", equations=[24])
def average_dynamics(check: Check) -> str:
    check.uses("stacked-update")
    expected = (1 - alpha * trace) * BIAS + alpha * P * (ATTACK - HONEST * DEVIATION)
    same(check.given(), next_bias(), expected)
    return "Apply P to the model's update, as operators of any size."


@claim(
    "I − βL − P has the eigenvalues 0 and 1 − βλ_n for n >= 2, and so the norm 1 − βλ2.",
    given=NETWORK,
    source="after (22)",
)
def mixing_spectrum(check: Check) -> str:
    proof = check.given(*ADMISSIBLE, lambda2 <= eigenvalue, eigenvalue <= lambda_max)
    proof.cite("the spectral theorem")
    same(proof, MIXING * BIAS, 0)
    same(proof, MIXING * MODE, (1 - beta * eigenvalue) * MODE)
    proof.at_most(0, 1 - beta * eigenvalue)
    proof.at_most(1 - beta * eigenvalue, 1 - beta * lambda2)
    return "The operator is applied to 1 and to any other eigenvector of L."


@claim(
    "‖I − P‖ = 1, ‖K_N ⊗ I‖ <= 1, and ‖(K_N ⊗ I)(1 ⊗ ē)‖ <= √|N_t|·‖ē‖.",
    given="N >= 2",
    source="Step 2, repaired",
    equations=[25, 26, 27, 28],
)
def norm_facts(check: Check) -> str:
    check.uses("saturation")
    gain = sympy.Symbol("K", nonnegative=True)
    proof = check.given(gain <= 1)
    proof.cite("a symmetric projection other than 0 has norm 1")
    same(proof, (1 - P) * (1 - P), 1 - P)
    same(proof, (1 - P) * MODE, MODE)
    proof.at_most((gain * W) ** 2, W**2)
    return "I − P is a projection. No gain lengthens an agent's block; sum the blocks' squares."


@claim(
    "V(t+1) <= (1 − βλ2 + α)·V + α·√|N_t|·W + α·√|A_t|·γ.",
    given=f"{NETWORK}, any state, any attack",
    source="Step 2",
    equations=[29],
)
def disagreement_bound(check: Check) -> str:
    check.uses("deviation-dynamics", "mixing-spectrum", "norm-facts", "saturation")
    now = step("paper")
    parts = {
        MIXING * DEVIATION: (1 - beta * lambda2) * V,
        -alpha * (1 - P) * HONEST * DEVIATION: alpha * V,
        -alpha * (1 - P) * HONEST * BIAS: alpha * r * sqrt(1 - f) * W,
        alpha * (1 - P) * ATTACK: alpha * r * sqrt(f) * now.gamma,
    }
    triangle(check.given(), next_deviation(), parts, now.disagreement_bound())
    return "ŷ(t+1) is split into four parts, whose norms the claims used here bound."


@claim(
    "(30) holds with |1 − α·trace(K_N)/N| as the factor of W.",
    given="any undirected network, any state, any attack",
    source="Step 2, repaired",
    equations=[30],
)
def bias_bound(check: Check) -> str:
    check.uses("average-dynamics", "saturation")
    now, pull = step("paper"), sympy.Symbol("pull", nonnegative=True)
    parts = {
        (1 - alpha * trace) * BIAS: abs(1 - alpha * trace) * W,
        -alpha * P * HONEST * DEVIATION: alpha * pull,
        alpha * P * ATTACK: alpha * f * now.gamma,
    }
    triangle(check.given(), next_bias(), parts, now.bias_bound(trace, pull), copies=r**2)
    return "ē(t+1) is split into three parts; each attacked agent adds at most αγ/N."


@claim(
    "If no honest agent is saturated and f = |A_t|/N, then V(t+1) <= max(1 − βλ2, α + βλN − 1)·V "
    "+ α√N·(√(f(1−f))·W + √f·γ) and W(t+1) <= |1 − α(1−f)|·W + αfγ + α√(f(1−f)/N)·V.",
    given=f"{NETWORK}, any α > 0",
)
def sharp_bounds(check: Check) -> str:
    check.uses("deviation-dynamics", "average-dynamics", "norm-facts", "saturation")
    now, proof = step("sharp"), check.given(*ADMISSIBLE)
    mixing = now.threshold.mixing(alpha, beta)
    energy, honest = sympy.symbols("energy honest", nonnegative=True)
    rayleigh = proof.given(lambda2 <= energy, energy <= lambda_max, honest <= 1)
    rayleigh.cite("the norm of a symmetric operator is its largest Rayleigh quotient in size")
    rayleigh.at_most(1 - beta * energy - alpha * honest, mixing)
    rayleigh.at_most(-(1 - beta * energy - alpha * honest), mixing)
    # Less its mean, the honest agents' indicator is f on them and f − 1 on the others.
    centred, length = HONEST - trace, r * now.spread
    proof.equal(r**2 * ((1 - f) * f**2 + f * (f - 1) ** 2), length**2)
    parts = {
        (1 - beta * L - alpha * (1 - P) * HONEST * (1 - P)) * DEVIATION: mixing * V,
        -alpha * centred * BIAS: alpha * length * W,
        alpha * (1 - P) * ATTACK: alpha * r * sqrt(f) * now.gamma,
    }
    triangle(proof, next_deviation(), parts, now.sharp_disagreement_bound(), unsaturated=True)
    proof.cite("Cauchy–Schwarz")
    parts = {
        (1 - alpha * trace) * BIAS: abs(1 - alpha * (1 - f)) * W,
        -alpha * P * centred * DEVIATION: alpha * length * V / r**2,
        alpha * P * ATTACK: alpha * f * now.gamma,
    }
    triangle(proof, next_bias(), parts, now.sharp_bias_bound(), copies=r**2, unsaturated=True)
    return (
        "Consensus and the honest innovations act on ŷ as one symmetric operator. The deviations "
        "sum to zero, so the honest agents' indicator may be centred, to length √(N·f(1−f))."
    )
