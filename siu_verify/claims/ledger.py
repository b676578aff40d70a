"""Run the checks, and report their verdicts."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from functools import cache

from siu_verify.basics import validation
from siu_verify.claims.catalogue import CLAIMS
from siu_verify.claims.claim import Check
from siu_verify.claims.findings import Entry, Ledger
from siu_verify.claims.formal.record import standing
from siu_verify.claims.methods.runs import MAX_DIGITS, MIN_DIGITS
from siu_verify.claims.outline import RESTS_ON
from siu_verify.graphs.generators import MAX_SEED


def verify(claims: Sequence[str] | None = None, *, digits: int = 50, seed: int = 0) -> Ledger:
    """Check the paper's claims: all of them, or those that match the ids or glob patterns.

    Args:
        claims: Ids such as "lemma-3", or patterns such as "search-*".
        digits: Decimal digits of the mpmath runs, each of which is repeated at twice as many.
        seed: Seed of the sampled constants and of the adversarial search.

    Returns:
        A `Ledger`, with an entry for each claim that was selected.

    >>> entry = verify(["lemma-3"])["lemma-3"]
    >>> entry.verdict, entry.uses
    ('proved', ('lemma-3-bound',))
    """
    digits = validation.whole("digits", digits, MIN_DIGITS, MAX_DIGITS)
    seed = validation.whole("seed", seed, 0, MAX_SEED)
    selected, proofs = _select(claims), standing()

    @cache
    def entry(name: str) -> Entry:
        claim, check = CLAIMS[name], Check(digits, seed, lambda other: entry(other).verdict)
        verdict, evidence = check.run(claim.steps)
        attackers = (entry(other.id) for other in CLAIMS.values() if name in other.attacks)
        if verdict != "open" and (objection := _objection(name, check.needs, attackers)):
            verdict, evidence = "open", f"Not shown: {objection}"
        support = (claim.fault.repair, claim.fault.conclusion) if claim.fault else ()
        return Entry(
            id=name,
            equations=tuple(claim.equations),
            statement=claim.statement,
            hypotheses=claim.given,
            source=claim.source,
            verdict=verdict,
            recorded=claim.recorded,
            evidence=evidence,
            uses=tuple(check.needs),
            measurements=check.measurements,
            fault=claim.fault,
            conclusion_survives={entry(n).verdict for n in support} == {"proved"} or None,
            cost=claim.cost,
            same_as=claim.same_as,
            formal=proofs.theorems.get(name, ()) if verdict == claim.recorded else (),
        )

    return Ledger(tuple(map(entry, selected)), digits, seed, proofs)


def _objection(name: str, used: list[str], attackers: Iterable[Entry]) -> str | None:
    """Why a claim whose own steps went through does not stand."""
    if name not in RESTS_ON:
        return "the outline does not list this claim."
    if differences := sorted(RESTS_ON[name] ^ set(used)):
        return f"the check and the outline differ on whether it uses {', '.join(differences)}."
    for other in attackers:
        if other.verdict in ("refuted", "open"):
            return f"{other.id}, which puts this to the test, is {other.verdict}."
    return None


def _select(claims: Sequence[str] | None) -> list[str]:
    if claims is None:
        return list(CLAIMS)
    allowed = "a list of claim ids or patterns, such as ['lemma-*']"
    patterns = [claims] if isinstance(claims, str) else validation.items("claims", claims, allowed)
    for pattern in patterns:
        if not isinstance(pattern, str):
            raise validation.reject("claims", pattern, allowed)
        if not any(fnmatchcase(name, pattern) for name in CLAIMS):
            hint = validation.suggestion(pattern, CLAIMS)
            allowed = f"an id or a pattern that matches one{hint}; select none to see them all"
            raise validation.reject("claim", pattern, allowed)
    return [n for n in CLAIMS if not patterns or any(fnmatchcase(n, p) for p in patterns)]
