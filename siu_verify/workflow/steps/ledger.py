"""The ledger of claims, and the measured rates."""

import sys
from pathlib import Path

from siu_verify.claims.ledger import verify
from siu_verify.claims.rates import measured_rates
from siu_verify.files.output import write_json, write_text
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.tables import write_table


def check_claims(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    ledger = verify(**settings["ledger"])
    print(ledger)
    if ledger.mismatches:
        sys.exit(f"not the recorded verdict: {', '.join(entry.id for entry in ledger.mismatches)}")
    write_json(outputs[0], ledger.to_dict())
    write_text(outputs[1], ledger.to_markdown())
    write_table(outputs[2], measured_rates())
