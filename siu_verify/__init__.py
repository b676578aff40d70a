"""Reproduce, verify and certify SIU, the resilient estimator of Chen, Kar and Moura.

The names in `__all__` are the public interface; the subpackages may change. Each name is imported
on first use, so that `import siu_verify` does not wait for Numba, sympy or matplotlib.

>>> import siu_verify as siu
>>> network = siu.generate_network("complete", 5)
>>> scenario = siu.Scenario(network, theta=[3, 4], eta=5, s=0.25, attack=siu.Attack(count=1))
>>> found = siu.design(scenario, tolerance=0.01)
>>> siu.check(found.certificate).valid
True
>>> siu.simulate(found.scenario).max_error <= 0.01
True
"""

import ast
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from siu_verify.basics.version import __version__ as __version__

if TYPE_CHECKING:
    from siu_verify.basics.validation import InputError as InputError
    from siu_verify.certificates.certificate import Certificate as Certificate
    from siu_verify.certificates.verdict import CheckResult as CheckResult
    from siu_verify.certificates.verdict import check as check
    from siu_verify.claims.findings import Ledger as Ledger
    from siu_verify.claims.formal.proving import Proofs as Proofs
    from siu_verify.claims.formal.proving import prove as prove
    from siu_verify.claims.ledger import verify as verify
    from siu_verify.claims.lemmas import LemmaCheck as LemmaCheck
    from siu_verify.claims.lemmas import check_lemma as check_lemma
    from siu_verify.files.networks import read_network as read_network
    from siu_verify.files.readings.reader import read_readings as read_readings
    from siu_verify.graphs.conversion import as_network as as_network
    from siu_verify.graphs.generators import generate_network as generate_network
    from siu_verify.graphs.network import Network as Network
    from siu_verify.results.certify import certify as certify
    from siu_verify.results.design import Design as Design
    from siu_verify.results.design import design as design
    from siu_verify.results.result import Result as Result
    from siu_verify.results.result import load_result as load_result
    from siu_verify.results.result import simulate as simulate
    from siu_verify.scenarios.files import read_scenario as read_scenario
    from siu_verify.scenarios.files import write_scenario as write_scenario
    from siu_verify.scenarios.scenario import Scenario as Scenario
    from siu_verify.settings.attack import Attack as Attack
    from siu_verify.settings.epoch import Epoch as Epoch
    from siu_verify.settings.gains import Gains as Gains
    from siu_verify.settings.plugins import Agent as Agent
    from siu_verify.settings.plugins import ArrayEstimator as ArrayEstimator
    from siu_verify.settings.plugins import Estimator as Estimator
    from siu_verify.settings.plugins import Setting as Setting
    from siu_verify.settings.recording import Recording as Recording
    from siu_verify.settings.tree import Tree as Tree
    from siu_verify.simulation.rows import Replay as Replay
else:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'siu_verify' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


# Type checkers follow the imports above. Python runs none of them, and reads the list from here.
_MODULES = {
    node.names[0].name: node.module
    for block in ast.parse(Path(__file__).read_bytes()).body
    if isinstance(block, ast.If)
    for node in block.body
    if isinstance(node, ast.ImportFrom)
}
__all__ = sorted(_MODULES)
