"""Choose the gains and the threshold that need the fewest certified iterations."""

import math
from dataclasses import dataclass
from typing import Any

from siu_verify.certificates import producer
from siu_verify.certificates.certificate import Certificate, titled_table
from siu_verify.certificates.producer import certify
from siu_verify.certificates.spectrum import bound_spectrum
from siu_verify.model import checks
from siu_verify.model.arithmetic import Number
from siu_verify.model.gains import Gains
from siu_verify.model.scenario import Scenario, require_scenario
from siu_verify.model.threshold import THRESHOLDS, Threshold
from siu_verify.tuning.search import Search

_HARMLESS = Gains(a=1e-30, b=1e-30, tau1=0.5, tau2=0.25)


@dataclass(frozen=True, repr=False)
class Design:
    """Gains, with the proof of how soon they suffice. Made by `design`.

    Attributes:
        scenario: The given scenario with the chosen gains, threshold and number of iterations.
        certificate: The certificate of that scenario and tolerance.
    """

    scenario: Scenario
    certificate: Certificate

    @property
    def iterations(self) -> int:
        """The time from which every agent's error is certified to be within the tolerance."""
        return self.scenario.needed("iterations")

    @property
    def gains(self) -> Gains:
        """The chosen gains, exactly as certified."""
        return self.scenario.needed("gains")

    @property
    def threshold(self) -> str:
        """The chosen threshold: paper or sharp."""
        return self.scenario.threshold

    def to_dict(self) -> dict[str, Any]:
        """The result, safe for strict JSON."""
        return {
            "iterations": self.iterations,
            "gains": self.gains.to_dict(),
            "threshold": self.threshold,
            "tolerance": self.certificate.summary()["target"]["tolerance"],
            "conditional": self.certificate.conditional,
        }

    def __repr__(self) -> str:
        result = self.to_dict()
        title = f"Design: every agent's error is at most {result['tolerance']}"
        title += f" from iteration {self.iterations:,} on"
        rows = {"threshold": self.threshold, **result["gains"]}
        return titled_table(title, rows, result["conditional"])


def design(scenario: Scenario, tolerance: Number, threshold: str | None = None) -> Design:
    """Search for the gains that reach `tolerance` soonest, and certify them as rounded.

    The count is certified. That no other gains need fewer iterations is not.

    Args:
        scenario: Gives the network, s and η. Its gains, threshold and iterations are replaced.
        tolerance: The error that every agent must stay within.
        threshold: "paper" or "sharp". By default, whichever is faster.

    >>> import networkx as nx
    >>> design(Scenario(nx.petersen_graph(), eta=10, s=0.2), tolerance=0.01)
    Design: every agent's error is at most 0.01 from iteration 274 on
      threshold  sharp
      a          0.0935
      b          0.1999
      tau1       0.05
      tau2       1e-06
    """
    require_scenario(scenario)
    tolerance = producer.checked_tolerance(tolerance)
    kinds = THRESHOLDS if threshold is None else [checks.choice("threshold", threshold, THRESHOLDS)]
    producer.admit(scenario.replace(gains=_HARMLESS))
    (lambda2, _), (_, lambda_max), _ = bound_spectrum(scenario.network)
    level = math.log(tolerance) - math.log(scenario.eta)
    found = {}
    for kind in kinds:
        agents, s = scenario.network.agents, float(scenario.s)
        rule = Threshold(kind, agents, s, float(lambda2), float(lambda_max))
        found[kind] = Search(rule, 1 / lambda_max, level).best()
    kind = min(found, key=lambda kind: found[kind][0])
    chosen = scenario.replace(gains=found[kind][1], threshold=kind, iterations=None)
    certificate = certify(chosen, tolerance=tolerance)
    return Design(chosen.replace(iterations=certificate.iterations), certificate)
