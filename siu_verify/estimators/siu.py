"""SIU, the paper's estimator. Its formulas are `model.update` and `model.threshold`."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar

from siu_verify.basics.records import is_given
from siu_verify.basics.validation import InputError
from siu_verify.certificates import checker, iterations
from siu_verify.certificates.certificate import Certificate, of_threshold
from siu_verify.certificates.spectrum import EDGE, bound_spectrum, bounds_that_allow
from siu_verify.estimators.algorithm import Algorithm, Certified, Changes, Wishes, require_none
from siu_verify.model.arithmetic import FLOAT
from siu_verify.model.threshold import THRESHOLDS, Threshold
from siu_verify.settings.gains import Gains
from siu_verify.settings.hypotheses import Hypothesis, Theorem, failures, on_spectrum
from siu_verify.simulation.bound import Bound, Floats
from siu_verify.tuning.grid import Grid, short

if TYPE_CHECKING:
    from siu_verify.simulation.engine import Engine

SPARED = (
    "THIS ATTACK IS WEAKENED: with `gains`, `worst` lies by only SIU's gamma, which falls. That is "
    "the worst for SIU, which clips there, but it spares an estimator that does not. To compare "
    "estimators, set attack.value to far"
)


@dataclass(frozen=True)
class UnderSiuBound(Algorithm):
    """An estimator whose run is set against SIU's γ, given gains. Only SIU `clips` there."""

    gains: Gains | None
    threshold: str

    clips: ClassVar[bool] = False

    @property
    def _gains(self) -> Gains:
        assert self.gains
        return self.gains

    @property
    def _large_gain(self) -> bool:
        """Whether a is above 1/(1−s). Then W may pass γ₂ at t = 1."""
        return self._gains.a * (1 - self.problem.s) > 1

    @property
    def has_bound(self) -> bool:
        return self.gains is not None or "gains" in self.needs

    def unread(self) -> dict[str, str]:
        return {} if self.has_bound else {"threshold": "gains"}

    def cautions(self) -> list[str]:
        attack, whole = self.problem.attack, self.clips or self.problem.readings
        spared = self.gains and attack.size and attack.kind == "worst" and not whole
        return [SPARED] if spared else []

    def bound(self) -> Bound | None:
        if not self.has_bound:
            return None
        network, s, schedule = self.problem.network, self.problem.s, self._gains.schedule(FLOAT)
        threshold = Threshold(self.threshold, float(network.agents), float(s), *network.spectrum)

        def rule(times: Floats) -> tuple[Floats, Floats, tuple[Floats, ...]]:
            alpha, beta = schedule.at(times)
            return alpha, beta, threshold.matrix(alpha, beta)

        return Bound(rule, excused=(-1, 1 if self._large_gain else -1, -1))

    def describe(self) -> dict[str, str]:
        return super().describe() | ({"threshold": self.threshold} if self.has_bound else {})


class Siu(UnderSiuBound, Certified):
    """Equations (6) to (10), under Theorem 1 or its sharp variant."""

    name, title, needs, clips = "siu", "SIU", ("gains",), True
    theorem = Theorem("the paper's theorem")

    def engine(self) -> "Engine":
        from siu_verify.simulation.consensus import ConsensusInnovations

        return ConsensusInnovations(self.problem, saturate=True)

    @property
    def seconds(self) -> float:
        return super().seconds / (1 if self.problem.conditions else 20)

    def hypotheses(self, spectrum: bool) -> list[Hypothesis]:
        gains, s, paper = self._gains, self.problem.s, self.threshold == "paper"
        formula, limit = ("1/(1−2s)", 1 / (1 - 2 * s)) if paper else ("1/(1−s)", 1 / (1 - s))
        other = ", or set threshold to paper" * (not paper and gains.a * (1 - 2 * s) <= 1)
        lower = f"a is {float(gains.a)!r}; lower it to at most {limit}{other}"
        order = f"tau1 is {float(gains.tau1):g} and tau2 is {float(gains.tau2):g}"
        found = [
            Hypothesis(f"a <= {formula}", gains.a <= limit, lower),
            Hypothesis(
                "0 < τ2 < τ1 < 1", 0 < gains.tau2 < gains.tau1 < 1, f"{order}; put them in order"
            ),
        ]
        if spectrum:
            network, b = self.problem.network, gains.b
            most = f"1/lambda_max = {1 / network.spectrum.lambda_max:.10g}"
            remedy = f"b is {float(b)!r}, above{{}} {most}; lower b"
            found.append(on_spectrum("b <= 1/λN", network, "lambda_max", 1 / b, remedy))
        return found

    def obstacles(self) -> list[str]:
        found = failures(self.hypotheses(spectrum=False))
        if self.problem.s < EDGE:
            found.append("s is below the limit of 1e-30; raise it")
        if 0 < 1 - self._gains.tau1 < EDGE:
            found.append("tau1 is within 1e-30 of 1; lower it")
        try:
            bounds_that_allow(self.problem.network, self._gains.b)
        except InputError as error:
            found.append(str(error))
        return found

    def certify(
        self, at: int | None, tolerance: Fraction | None, tau0: Fraction | None
    ) -> Certificate:
        problem, gains = self.problem, self._gains
        bounds = bounds_that_allow(problem.network, gains.b)
        tau0 = gains.tau1 - gains.tau2 if tau0 is None else tau0
        claims, blocks = iterations.claims(
            problem, gains, self.threshold, bounds, at, tolerance, tau0
        )
        # What version 1 can hold is written as version 1, which every release's checker reads.
        heading = {"version": 1} if bounds.order else {"version": 2, "estimator": self.name}
        return of_threshold(
            problem,
            bounds,
            heading | {"threshold": self.threshold, "gains": gains.to_dict()},
            checker.LARGE_GAIN if self._large_gain else checker.HYPOTHESES,
            claims,
            hints={"blocks": blocks},
            decay="exp(−{rate}·Σα), summed from then on",
        )

    def design(self, tolerance: Fraction, wishes: Wishes) -> Changes:
        from siu_verify.tuning.search import Search

        require_none(replace(self, gains=Gains(1e-30, 1e-30, 0.5, 0.25)).obstacles())
        network, s, found = self.problem.network, float(self.problem.s), {}
        (lambda2, _), (_, lambda_max), _ = bound_spectrum(network)
        level = math.log(tolerance) - math.log(self.problem.eta)
        for kind in [self.threshold] if is_given(self.threshold) else THRESHOLDS:
            rule = Threshold(kind, network.agents, s, float(lambda2), float(lambda_max))
            found[kind] = Search(rule, 1 / lambda_max, level).best()
        kind = min(found, key=lambda kind: found[kind][0])
        return {"gains": found[kind][1], "threshold": kind, "iterations": None}

    def needless(self, given: Collection[str]) -> list[str]:
        return ["threshold"] if "threshold" in given and self.threshold == "paper" else []

    def describe_design(self, claims: dict[str, Any]) -> dict[str, Any]:
        return {"threshold": self.threshold, **self._gains.to_dict()}

    def grid(self, tolerance: Fraction) -> Grid:
        """Any gains, within the theorem or not, around the a at which the sharp γ stops falling."""
        second, largest = self.problem.network.spectrum
        usual = second / largest / math.sqrt(self.problem.network.agents)

        def changes(a: float, tau1: float, b: float) -> Changes:
            gains = {"a": short(a * usual), "b": short(b / largest), "tau1": tau1, "tau2": 0}
            return {"gains": gains, "threshold": "sharp"}

        axes = [[1.25**k for k in range(-12, 28)], [0, 0.05, 0.1, 0.2, 0.3, 0.5], [1, 1.5, 1.9]]
        return Grid(axes, changes, [(a, 0, 2) for a in range(0, 40, 4)])
