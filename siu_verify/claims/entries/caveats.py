"""Remarks in the paper's prose that hold only with a condition that it leaves to the reader."""

from fractions import Fraction

import numpy as np
import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.entries.faulty_steps import HALF, QUARTER
from siu_verify.claims.faults import Fault
from siu_verify.claims.methods.exact import exceeds
from siu_verify.claims.phrases import INDUCTION, NETWORK, SETTING
from siu_verify.claims.symbols import EXACT, alpha, beta
from siu_verify.graphs.generators import generate_network
from siu_verify.graphs.network import from_links
from siu_verify.model.schedule import Schedule
from siu_verify.model.threshold import Threshold
from siu_verify.model.update import update
from siu_verify.settings.hypotheses import most_attacked


@claim(
    "To run SIU, an agent needs to know nothing of the network but its own neighbours.",
    given=NETWORK,
    source="Sections I and IV",
    fault=Fault("gap", "size-bound"),
    cost="caveat",
)
def local_knowledge_as_printed(check: Check) -> str:
    neighbours, gammas = [], []
    for shape in ("path", "ring"):
        laplacian = sympy.Matrix(generate_network(shape, 4).laplacian.toarray().astype(int))
        spectrum = sorted(laplacian.eigenvals(multiple=True))
        model = Threshold("paper", sympy.S(4), QUARTER, spectrum[1], spectrum[-1], EXACT)
        walk = model.walk(Schedule(QUARTER, QUARTER, HALF, QUARTER), sympy.S.One)
        neighbours.append(laplacian.row(1))
        gammas.append([sum(next(walk)) for _ in range(3)][-1])
    path, ring = (f"{float(gamma):.4f}" for gamma in gammas)
    check.measurements.update(path=float(path), ring=float(ring))
    return check.counterexample(
        neighbours[0] == neighbours[1] and exceeds(*gammas),
        "The second agent has the same neighbours on a path and on a ring of four. With η = 1, "
        f"a = b = s = τ2 = 1/4 and τ1 = 1/2, its threshold at t = 2 is {path} on one and {ring} on "
        "the other. Messages are local, but (8) and (10) need N, λ2 and λN, or bounds on them.",
    )


@claim(
    "Connectivity is no loss of generality: with fewer than sN sensors attacked in all, every "
    "agent of a disconnected network recovers θ when each component is taken separately.",
    given="any undirected network, 0 < s < 1/2",
    source="after Assumption 1",
    fault=Fault("gap", "components"),
    cost="caveat",
)
def disconnected_as_printed(check: Check) -> str:
    check.cite(INDUCTION)
    network, share = from_links(range(5), [(0, 1), (2, 3), (3, 4)]), Fraction(9, 20)
    depth, gain = sympy.symbols("depth K", nonnegative=True)
    x, y = np.array([[-depth]] * 2 + [[alpha]] * 3), np.array([[-1]] * 2 + [[1]] * 3)
    laplacian = network.laplacian.toarray().astype(int)
    first, second, *_ = update(x, y, laplacian, alpha, beta, np.full(5, gain))[:, 0]
    proof = check.given(depth <= 1, alpha * gain <= 1)
    proof.equal(first, second)
    proof.at_most(first, 0)
    proof.at_most(-1, first, (1 - alpha * gain) * (1 - depth))
    return check.counterexample(
        network.component_sizes == [3, 2] and most_attacked(share, network.agents) == 2,
        f"Take a linked pair beside a path of three, with θ = 1, s = {share} and a <= 1. The "
        "attacker may hold both sensors of the pair. If they report −1, its estimates stay in "
        "[−1, 0]. The bound on the attacked fraction must hold in each component.",
    )


@claim(
    "Theorem 1 holds in each component of a disconnected network that meets its hypotheses alone.",
    given=f"in that component, with its own N, λ2 and λN: {SETTING}, 0 < a <= 1/(1−2s)",
    source="after Assumption 1, repaired",
)
def components(check: Check) -> str:
    check.uses("stacked-update", "theorem-1")
    own, other, inner, outer, report, gain = sympy.symbols("x z L_x L_z y K_n", real=True)
    x, y, gains = np.array([[own], [other]]), np.array([[report]] * 2), np.array([gain] * 2)
    laplacian, proof = np.array([[inner, 0], [0, outer]]), check.given()
    proof.cite("the Laplacian has one block for each component")
    alone = update(x[:1], y[:1], laplacian[:1, :1], alpha, beta, gains[:1])
    proof.equal(update(x, y, laplacian, alpha, beta, gains)[0, 0], alone[0, 0])
    return "A component's update does not depend on the rest of the network."
