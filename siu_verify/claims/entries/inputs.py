"""What the model hands to the theorems: a network's eigenvalues, and which hypotheses hold."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from siu_verify.claims.claim import Check, claim
from siu_verify.graphs.generators import generate_network
from siu_verify.scenarios.guarantee import failed_hypotheses
from siu_verify.scenarios.scenario import Scenario
from siu_verify.settings.hypotheses import most_attacked

SIDES = (3, 17, 60)
HAIR = Fraction(1, 10**25)


def _closed_forms(side: int) -> Iterator[tuple[str, int, float, float]]:
    """Each network's shape and size, with its λ2 and λN."""
    agents = side * side

    def chord(k: int, n: int) -> float:
        return 4 * math.sin(math.pi * k / (2 * n)) ** 2

    yield "path", agents, chord(1, agents), chord(agents - 1, agents)
    yield "ring", agents, chord(2, agents), chord(agents - agents % 2, agents)
    yield "grid", agents, chord(1, side), 2 * chord(side - 1, side)
    yield "star", agents, 1, agents
    yield "complete", side, side, side
    root = math.sqrt(side * side + 4 * side - 4)
    yield "barbell", 2 * side, (side + 2 - root) / 2, (side + 2 + root) / 2


@claim(
    "The λ2 and λN that the model computes for a network are those of its Laplacian.",
    given=f"paths, rings, grids and stars of up to {SIDES[-1] ** 2:,} agents, complete graphs and "
    "barbells; floating point",
    source="Section III",
    attacks=["mixing-spectrum"],
)
def spectrum_by_formula(check: Check) -> str:
    for shape, agents, *expected in (form for side in SIDES for form in _closed_forms(side)):
        pairs = zip(generate_network(shape, agents).spectrum, expected, strict=True)
        close = all(math.isclose(found, wanted, rel_tol=1e-8) for found, wanted in pairs)
        check.sample(close, f"the spectrum of a {shape} of {agents} agents")
    return "Each agrees with its closed form to 1e-8."


def _edges() -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """Changes to a scenario that just keep a hypothesis, each beside one that just breaks it."""
    s, half = Fraction(1, 3), Fraction(1, 2)
    yield {"s": s + HAIR, "attack": {"count": 3}}, {"s": s, "attack": {"count": 3}}
    yield {"theta": [3, -4]}, {"theta": [3, -4 - HAIR]}
    yield {"a": 1 / (1 - 2 * s)}, {"a": 1 / (1 - 2 * s) + HAIR}
    sharp = {"threshold": "sharp"}
    yield sharp | {"a": 1 / (1 - s)}, sharp | {"a": 1 / (1 - s) + HAIR}
    yield {"tau1": 1 - HAIR}, {"tau1": 1}
    yield {"tau2": HAIR}, {"tau2": 0}
    yield {"tau2": half - HAIR}, {"tau2": half}
    yield {"estimator": "siu"}, {"estimator": "unsaturated"}
    for shape, largest in (("grid", 6), ("star", 9), ("complete", 9)):
        network, b = {"network": generate_network(shape, 9)}, Fraction(1, largest)
        for excess in (HAIR, b / 10**6):
            yield network | {"b": b - excess + HAIR}, network | {"b": b + excess}


@claim(
    "A run is called guaranteed just when it meets the hypotheses of `theorem-1` or of "
    "`sharp-invariant`.",
    given="networks of nine agents, with each hypothesis in turn just met and just broken",
    source="Theorem 1",
    recorded="certified",
    attacks=["theorem-1"],
)
def hypotheses_at_their_edges(check: Check) -> str:
    gains = {"a": "0.1", "b": "0.1", "tau1": "0.5", "tau2": "0.25"}
    usual: dict[str, Any] = {"network": generate_network("grid", 9), "eta": 5, "s": "1/3"}
    for pair in _edges():
        for failures, changes in enumerate(pair):
            fields = usual | {key: value for key, value in changes.items() if key not in gains}
            scenario = Scenario(**fields, gains={k: changes.get(k, v) for k, v in gains.items()})
            found = len(failed_hypotheses(scenario))
            check.instance(found == failures, f"{failures} hypotheses fail with {changes}")
            allowed = sum(count < scenario.s * 9 for count in range(1, 10))
            check.instance(most_attacked(scenario.s, 9) == allowed, "the most sensors attacked")
    return f"The model decides each case rightly, at a distance of {float(HAIR):g} from the edge."
