"""What a scenario needs in order to be simulated."""

from siu_verify.model import checks
from siu_verify.model.scenario import Scenario

MAX_ITERATIONS = 10**12
MAX_COORDINATES = 100_000_000


def require_runnable(scenario: Scenario) -> None:
    """Refuse a scenario that lacks a field or is too large."""
    missing = [name for name in ("theta", "gains", "iterations") if getattr(scenario, name) is None]
    if missing:
        hint = "; `design` can choose gains and iterations" if "gains" in missing else ""
        raise checks.InputError(f"{', '.join(missing)}: missing, and needed to simulate{hint}")
    checks.whole("iterations", scenario.iterations, 0, MAX_ITERATIONS)
    dimension = len(scenario.needed("theta"))
    if scenario.network.agents * dimension > MAX_COORDINATES:
        allowed = f"agents × dimension of at most {MAX_COORDINATES:,}"
        raise checks.reject("theta", f"{dimension} dimensions", allowed)
