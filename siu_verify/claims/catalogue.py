"""Every claim, in the order of the ledger, and the equations that claim nothing."""

from siu_verify.claims.claim import Claim
from siu_verify.claims.entries import (
    coupled_lemmas,
    decay,
    dynamics,
    gaps,
    induction,
    kronecker,
    large_gain,
    samples,
    scalar_lemmas,
    searches,
    slips,
    threshold,
)

_MODULES = (
    dynamics,
    kronecker,
    induction,
    large_gain,
    threshold,
    scalar_lemmas,
    coupled_lemmas,
    decay,
    samples,
    searches,
    gaps,
    slips,
)

CLAIMS = {
    entry.id: entry
    for module in _MODULES
    for entry in vars(module).values()
    if isinstance(entry, Claim)
}

DEFINITIONS = (9, 12, 13, 16, 17, 19, 21, 38, 39, 43, 56, 57, 59)
"""The equations from (6) on that only define a symbol or a system."""
