"""What the ledger says, counted for the report."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from siu_verify.basics.display import listed
from siu_verify.claims.faults import CLASSES
from siu_verify.claims.formal import record


def _status(claim: dict[str, Any]) -> str:
    if claim["formal"]:
        return f"{claim['verdict']} in Coq"
    return claim["verdict"] + ", algebra only" * (claim["verdict"] == "proved")


def ledger(data: Path) -> dict[str, Any]:
    content = json.loads((data / "ledger.json").read_bytes())
    claims = {claim["id"]: claim for claim in content["claims"]}
    refuted = [claim for claim in claims.values() if claim["verdict"] == "refuted"]
    *faults, caveats = (
        kind.counted(content["faults"][cost]).replace("'", "’") for cost, kind in CLASSES.items()
    )
    return {
        "digits": content["digits"],
        "proofs_current": content["proofs"]["current"],
        "coq": (record.stored() or {}).get("coq"),
        "faults": listed(faults),
        "caveats": caveats,
        "all_repaired": all(claim["fault"]["conclusion_survives"] for claim in refuted),
        "counts": Counter(
            _status(c) if c["verdict"] == "proved" else c["verdict"] for c in claims.values()
        ),
        "status": {name: _status(claim) for name, claim in claims.items()},
        "measured": {name: claim["measurements"] for name, claim in claims.items()},
        "classes": {claim["id"]: claim["fault"]["cost"] for claim in refuted},
        "closest": {
            name: f"{claims[name]['measurements']['closest']['V <= γ₁']:.2f}"
            for name in ("search-sharp", "search-invariant")
        },
    }
