"""Whether a theorem covers a scenario, and if not, why."""

from siu_verify.basics.display import listed
from siu_verify.basics.validation import InputError
from siu_verify.estimators.algorithm import Certified
from siu_verify.estimators.table import CERTIFIED
from siu_verify.scenarios.scenario import Scenario
from siu_verify.settings.hypotheses import failures, on_problem


def beyond_theorem(scenario: Scenario) -> list[str]:
    """The reasons that no settings of its estimator would remove."""
    algorithm, kinds = scenario.algorithm, {seen.kind for seen in scenario.at_work.values()}
    able = [name for name, kind in CERTIFIED.items() if kinds <= set(kind.theorem.covers)]
    other = f"set estimator to {listed(able, 'or')}" if able else ""
    if not isinstance(algorithm, Certified):
        return [f"no theorem covers {scenario.estimator}" + f"; {other}" * bool(other)]
    title, covers = algorithm.theorem
    only = f", only {listed(covers)}" if covers else ""
    return failures(on_problem(scenario)) + [
        f"{title} does not cover {seen.kind}{only}; {other or f'change or remove `{key}`'}"
        for key, seen in scenario.at_work.items()
        if seen.kind not in covers
    ]


def require_theta(scenario: Scenario) -> None:
    """Refuse to design or to certify for a recording."""
    if scenario.readings:
        raise InputError(
            "readings: a certificate bounds the distance from θ, and a recording has none. Design "
            "or certify the scenario without `readings`, or `simulate` it with them"
        )


def failed_hypotheses(scenario: Scenario, spectrum: bool = True) -> tuple[str, ...]:
    """Every reason. Without `spectrum`, only those that rational arithmetic decides."""
    algorithm = scenario.algorithm
    own = algorithm.hypotheses(spectrum) if isinstance(algorithm, Certified) else []
    return (*beyond_theorem(scenario), *failures(own))
