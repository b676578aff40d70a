"""The one place where a user's code is imported. That runs it, so the user must ask."""

import importlib
import sys
from dataclasses import replace
from functools import reduce
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from siu_verify.basics import validation
from siu_verify.scenarios.scenario import Scenario
from siu_verify.settings.own_code import OwnCode
from siu_verify.settings.plugins import require_protocol


def with_own_code(scenario: Scenario, folder: Path) -> Scenario:
    """The scenario with its estimator and its attacker imported, if they are the user's own."""
    if isinstance(scenario.estimator, OwnCode):
        estimator = _imported(scenario.estimator, folder)
        require_protocol(estimator.code)
        scenario = scenario.replace(estimator=estimator)
    if isinstance(scenario.attack.value, OwnCode):
        attacker = _imported(scenario.attack.value, folder)
        if not callable(attacker.code) or isinstance(attacker.code, type):
            raise validation.reject(attacker.key, attacker.name, "a function of (t, estimates, θ)")
        scenario = scenario.replace(attack=replace(scenario.attack, value=attacker))
    return scenario


def _imported(named: OwnCode, folder: Path) -> OwnCode:
    """With its code, from `folder` or else from Python's path."""
    module_name, _, inside = named.name.partition(":")
    place, top = str(folder.resolve()), module_name.partition(".")[0]
    if not named.importable:
        raise validation.reject(named.key, named.name, "a name at the top level of a module")
    importlib.invalidate_caches()
    beside = PathFinder.find_spec(top, [place])
    sys.path.insert(0, place)
    try:
        module = importlib.import_module(module_name)
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and error.name in (top, module_name):
            allowed = f"a module in {place} or on Python's path"
            raise validation.reject(named.key, module_name, allowed) from None
        raise validation.InputError(
            f"{named.key}: importing {module_name} raised {error!r}"
        ) from error
    finally:
        sys.path.remove(place)
    # Python keeps one module of each name, and would hand over another folder's in silence.
    used = getattr(sys.modules[top], "__file__", None)
    if beside and beside.origin and Path(beside.origin).resolve() != Path(used or "").resolve():
        raise validation.InputError(
            f"{named.key}: the module {top} is already imported, from {used or 'Python itself'}; "
            f"give {beside.origin} another name"
        )
    try:
        code: Any = reduce(getattr, inside.split("."), module)
    except AttributeError:
        hint = validation.suggestion(inside, dir(module))
        raise validation.reject(named.key, inside, f"a name in {module_name}{hint}") from None
    return replace(named, code=code, file=getattr(module, "__file__", None))
