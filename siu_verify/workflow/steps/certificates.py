"""Certificates for the paper's settings, and their independent check."""

import json
import sys
from pathlib import Path

from siu_verify.certificates.certificate import Certificate
from siu_verify.certificates.checker import ALWAYS_PROVED_AGENTS
from siu_verify.certificates.verdict import CheckResult, check
from siu_verify.files.output import write_csv
from siu_verify.results.certify import certify
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.network import chosen, paper_scenario


def _verdict(certificate: Certificate | Path, agents: int) -> CheckResult:
    """The checker's verdict, which must be valid. The report quotes no other certificate.

    Only a network too large to be sure of a proof may assume its spectrum. The report then says so.
    """
    if not (verdict := check(certificate, strict=agents <= ALWAYS_PROVED_AGENTS)):
        sys.exit(f"{verdict}\n{certificate}")
    return verdict


def checked(certificate: Certificate) -> Certificate:
    """The certificate, once the independent checker has accepted it."""
    _verdict(certificate, certificate.summary()["agents"])
    return certificate


def produce(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    network = chosen(settings, inputs[0])
    scenario = paper_scenario(settings, network, settings["s"], count=settings["count"])
    certificate = certify(scenario, tolerance=settings["tolerance"])
    print(certificate)
    certificate.save(outputs[0])


def recheck(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    rows = []
    for path in inputs:
        claims = json.loads(path.read_bytes())
        verdict = _verdict(path, claims["network"]["agents"])
        print(f"{path}: {verdict}")
        rows.append(
            {
                "s": claims["s"],
                "valid": verdict.valid,
                "conditional": verdict.conditional,
                "t": claims["at"],
                "log10_gamma_low": claims["log10_gamma"][0],
                "log10_gamma_high": claims["log10_gamma"][1],
                "log10_peak_high": claims["peak"]["log10_gamma"][1],
                "contracts_from": claims["decay"][0]["from"],
                **claims["polynomial"],
                **claims["target"],
            }
        )
    # The bounds keep all their digits, since rounding could move them inwards.
    write_csv(outputs[0], rows, digits=15)
