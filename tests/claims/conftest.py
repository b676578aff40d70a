from typing import NamedTuple

import pytest

from siu_verify.claims.ledger import Ledger, verify
from siu_verify.claims.methods.proof import Proof


class Recording(NamedTuple):
    ledger: Ledger
    inequalities: list


@pytest.fixture(scope="session")
def recording():
    """The whole ledger, and each inequality that it accepted, with the facts known before."""
    inequalities, at_most = [], Proof.at_most

    def recorded(proof, left, right, *products):
        facts = tuple(proof.facts)
        at_most(proof, left, right, *products)
        inequalities.append((facts, left, right))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Proof, "at_most", recorded)
        return Recording(verify(), inequalities)


@pytest.fixture
def ledger(recording):
    return recording.ledger
