"""Lemmas 2, 3 and 4, on the scalar systems (38) and (43)."""

import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.methods.proof import Expr, Proof
from siu_verify.claims.phrases import INDUCTION, POWERS, RATES
from siu_verify.claims.recursions import System, scalar_step
from siu_verify.claims.symbols import SYSTEM, c1, c2, c3, c4, c5, delta2, n, p, r1, r2
from siu_verify.model.schedule import decaying

size = sympy.Symbol("size", nonnegative=True)
constant, margin = sympy.symbols("C margin", positive=True)


def _fall(proof: Proof) -> tuple[Expr, Expr]:
    """(t+1)^−p at t and at t + 1, with Bernoulli's bound on how far it falls."""
    now, then = decaying(1, p, n - 1), decaying(1, p, n)
    proof.cite("Bernoulli's inequality", then >= now * (1 - p / n))
    return now, then


def vanishes(proof: Proof, system: System, limit: Expr) -> None:
    """Show that (t+1)^δ0 times the system's `lemma-3-bound` tends to 0, for any δ0 < limit."""
    proof.cite(POWERS)
    bound = decaying(constant, system.delta1 - system.delta2, n - 1)
    proof.equal(n ** (limit - margin) * bound, constant / n**margin)


@claim(
    "In (38), |v_t| <= C/(t+1)^p for t >= T, with p = δ1 − δ2 and C = max(2c1/c2, |v_T|·(T+1)^p), "
    "once r2(T) <= 1 and (T+1)·r2(T) >= 2p. This needs no upper limit on δ1.",
    given="c1, c2 > 0, 0 < δ2 < 1, δ1 > δ2, any initial value",
    source="Lemma 3, extended",
    formal=["lemma_3"],
)
def lemma_3_bound(check: Check) -> str:
    check.cite(INDUCTION, POWERS)
    check.given(r2 <= 1).dominated(lambda v: scalar_step(v, r1, r2), size)
    rate1, rate2 = SYSTEM.rates(n - 1)
    proof = check.given(rate2 <= 1, n * rate2 >= 2 * p, constant * c2 >= 2 * c1)
    proof.equal(n * rate2, c2 * n ** (1 - delta2))
    now, then = _fall(proof)
    proof.given(size <= constant * now).at_most(
        scalar_step(size, rate1, rate2),
        constant * then,
        (1 - rate2) * (constant * now - size),
        constant * (then - now * (1 - p / n)),
        constant * now * (rate2 / 2 - p / n),
        now * rate2 * (constant / 2 - c1 / c2),
    )
    return "Both conditions on T come true and stay true, and under them the bound passes to t + 1."


@claim(
    "The sum in (40) is the solution of (38) that is 0 at time j. If δ1 = δ2 it lies in "
    "[0, c1/c2] once r2(j) <= 1, and every solution is bounded; if δ1 > δ2 it tends to 0.",
    given="c1, c2 > 0, 0 < δ2 <= δ1 < 1",
    source="Lemma 2",
    equations=[40, 41],
    formal=["lemma_2"],
)
def lemma_2(check: Check) -> str:
    check.uses("lemma-3-bound", "variation-of-constants")
    check.cite(INDUCTION)
    rate1, rate2 = SYSTEM._replace(delta1=delta2).rates(n - 1)
    proof = check.given(rate2 <= 1, size <= constant, constant * c2 >= c1)
    stepped = scalar_step(size, rate1, rate2)
    proof.at_most(0, stepped, (1 - rate2) * size)
    proof.at_most(stepped, constant, (1 - rate2) * (constant - size))
    return "Every interval [0, C] with C >= c1/c2 is invariant. (41) is the bound of Lemma 3."


@claim(
    "In (38), (t+1)^δ0·v_t tends to 0 for 0 <= δ0 < δ1 − δ2.",
    given=RATES,
    source="Lemma 3",
    equations=[42],
    formal=["lemma_3"],
)
def lemma_3(check: Check) -> str:
    check.uses("lemma-3-bound")
    vanishes(check.given(), SYSTEM, p)
    return "The explicit bound has the exponent δ1 − δ2."


@claim(
    "In (43), (t+1)^δ0·v_t tends to 0 for 0 <= δ0 < p = δ1 − δ2. Explicitly, |v_t| <= C/(t+1)^p "
    "for t >= T, with C = max(4c1c5/(c2c3), |v_T|·(T+1)^p), once 2c4·r1(T) <= c3·r2(T) <= 1 and "
    "(T+1)·c3·r2(T) >= 4p.",
    given=RATES,
    source="Lemma 4",
    equations=[44, 46],
    formal=["lemma_4"],
)
def lemma_4(check: Check) -> str:
    check.uses("lemma-3-bound", "lemma-3", "step-sizes")
    proof = check.given(2 * c4 * r1 <= c3 * r2, c3 * r2 <= 1, size <= constant)
    proof.dominated(lambda v: SYSTEM.perturbed_step(v, r1, r2), size)
    proof.at_most(
        SYSTEM.perturbed_step(size, r1, r2),
        scalar_step(constant, c5 * r1, c3 * r2 / 2),
        (1 - c3 * r2 / 2) * (constant - size),
    )
    return "From T on, |v_t| is below the solution of (38) with the constants c1·c5 and c2·c3/2."


@claim(
    "For ε > 0, (45) holds from some time on, and from then |v_t| is below the solution of (47).",
    given=RATES,
    source="proof of Lemma 4",
    equations=[45, 47],
)
def lemma_4_comparison(check: Check) -> str:
    check.uses("lemma-4")
    check.cite(POWERS, INDUCTION)
    (rate1, rate2), slower = SYSTEM.rates(n - 1), decaying(1, delta2 + margin, n - 1)
    proof = check.given(2 * c4 * rate1 <= c3 * rate2, c3 * rate2 <= 1, c2 * c3 * n**margin >= 2)
    net = c3 * rate2 - c4 * rate1
    proof.at_most(slower, net, c3 * rate2 / 2 - c4 * rate1)
    proof.at_most(net, 1, 1 - c3 * rate2)
    proof.given(size <= constant).at_most(
        SYSTEM.perturbed_step(size, rate1, rate2),
        scalar_step(constant, c5 * rate1, slower),
        (1 - net) * (constant - size),
        (net - slower) * constant,
    )
    return "Beyond the T of Lemma 4, it is enough that c2·c3·(t+1)^ε >= 2."


@claim(
    "The exponent δ1 − δ2 is sharp in Lemmas 3 and 4: (t+1)^(δ1−δ2)·v_t tends to c1/c2 in (38), "
    "and to c1·c5/(c2·c3) in (43).",
    given=RATES,
)
def lemmas_3_4_sharp(check: Check) -> str:
    check.uses("lemma-3-bound", "lemma-4")
    rest, (rate1, rate2) = sympy.Symbol("rest", real=True), SYSTEM.rates(n - 1)
    plain = SYSTEM._replace(c3=1, c4=0, c5=1)
    check.given().equal(plain.perturbed_step(rest, r1, r2), scalar_step(rest, r1, r2))
    for system in (plain, SYSTEM):
        proof, limit = check.given(n >= 1, system.delta1 <= 1), c1 * system.c5 / (c2 * system.c3)
        now, then = _fall(proof)
        proof.cite(POWERS, then <= now, n**system.delta1 <= n)
        forcing = limit * (system.c4 * rate1 * now + now - then)
        proof.equal(
            system.perturbed_step(limit * now + rest, rate1, rate2) - limit * then,
            (1 - system.c3 * rate2 + system.c4 * rate1) * rest + forcing,
        )
        proof.at_most(0, forcing, limit * (now - then))
        proof.at_most(
            forcing,
            decaying(limit * (c1 * system.c4 + p), system.delta1 + p, n - 1),
            limit * (then - now * (1 - p / n)),
            limit * p * now * (n**-system.delta1 - 1 / n),
        )
    return (
        "With p = δ1 − δ2, v_t less the limit over (t+1)^p obeys the same recursion with a forcing "
        "of order t^−(δ1+p). By the extended Lemma 3 it is of order t^−2p."
    )
