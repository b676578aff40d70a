"""Every estimator that a scenario can name."""

from siu_verify.estimators.accelerated import Accelerated
from siu_verify.estimators.algorithm import Algorithm, Certified
from siu_verify.estimators.rivals import Averaged, Flooding, Median, Subgradient, Unsaturated, Wmsr
from siu_verify.estimators.siu import Siu
from siu_verify.estimators.tree import TreeEstimator

_ALL: tuple[type[Algorithm], ...] = (
    *(Siu, Accelerated, TreeEstimator),
    *(Flooding, Subgradient, Averaged, Wmsr, Unsaturated, Median),
)
ESTIMATORS: dict[str, type[Algorithm]] = {kind.name: kind for kind in _ALL}
CERTIFIED = {name: kind for name, kind in ESTIMATORS.items() if issubclass(kind, Certified)}
"""Those with a theorem, the slowest first."""
