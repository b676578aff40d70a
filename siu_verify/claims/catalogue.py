"""Every claim, in the order of the outline, and the equations that claim nothing."""

from importlib import import_module
from pkgutil import iter_modules

from siu_verify.claims import entries
from siu_verify.claims.claim import Claim
from siu_verify.claims.outline import RESTS_ON

_MODULES = [import_module(f"{entries.__name__}.{m.name}") for m in iter_modules(entries.__path__)]
_FOUND = [
    entry for module in _MODULES for entry in vars(module).values() if isinstance(entry, Claim)
]
_PLACES = {name: place for place, name in enumerate(RESTS_ON)}

CLAIMS = {
    entry.id: entry for entry in sorted(_FOUND, key=lambda e: _PLACES.get(e.id, len(_PLACES)))
}

DEFINITIONS = (9, 12, 13, 16, 17, 19, 21, 38, 39, 43, 56, 57, 59)
"""The equations from (6) on that only define a symbol or a system."""
