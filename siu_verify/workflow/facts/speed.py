"""The certified counts of iterations, without and with noise, drift and lost links."""

import json
import math
from pathlib import Path
from typing import Any

from siu_verify.basics import validation
from siu_verify.basics.display import listed, log10_of, rounded_power
from siu_verify.plots.rows import Rows, grouped
from siu_verify.workflow.facts.wording import count, given, size, span
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.tables import read_table

CAUSES = ("paper", "tuned", "sharp", "designed", "plain", "accelerated", "tree")


def _certificate(row: dict[str, str]) -> list[str]:
    low, high, peak, scale = (
        float(row[f"log10_{name}"]) for name in ("gamma_low", "gamma_high", "peak_high", "R")
    )
    ends = f"{rounded_power(low, -1, 4)} to {rounded_power(high, 1, 4)}"
    highest, constant = rounded_power(peak, 1, 3), rounded_power(scale, 1, 3)
    return [row["s"], ends, highest, count(row["contracts_from"]), constant, row["tau0"]]


def _saving(cases: list[dict[str, Rows]], slow: str, fast: str) -> str | None:
    """How many times fewer iterations, if there are fewer in every case."""
    pairs = [[int(case[name][0]["certified"]) for name in (slow, fast)] for case in cases]
    if not all(0 < few < many and size(many / few, 2) != "1" for many, few in pairs):
        return None
    return span((many / few for many, few in pairs), lambda ratio: size(ratio, 2))


def counts(settings: Settings, data: Path) -> dict[str, Any]:
    rows = read_table(data / "certified.csv")
    network = json.loads((data / "network.json").read_bytes())
    main = grouped([row for row in rows if row["in_runs"] == "true"], "s")
    cases = [grouped(own, "settings") for own in main.values()]
    ratios = [float(row["ratio"]) for row in rows if row["ratio"]]
    b = float(validation.exact("b", settings["gains"]["b"]))

    def cells(case: dict[str, Rows], name: str) -> list[str]:
        if name not in case:
            return ["not allowed", ""]
        (row,) = case[name]
        return [count(row["certified"]), count(row["observed"]) if row["observed"] else "not run"]

    def at_each_s(name: str, column: str, unit: str) -> str:
        chosen = (case[name][0] for case in cases)
        return listed(f"{row[column]} {unit} at s = {row['s']}" for row in chosen)

    return {
        "s": list(main),
        "first_s": given(settings["attacks"][0]["s"]),
        "causes": {name: [cell for case in cases for cell in cells(case, name)] for name in CAUSES},
        "floor": [count(own[0]["floor"]) for own in main.values()],
        "certificates": [_certificate(row) for row in read_table(data / "certificates.csv")],
        "conditional": any(row["conditional"] == "true" for row in rows),
        "largest_gain": size(b * network["lambda2"] / (1 + math.sqrt(network["agents"])), 2),
        "by_design": _saving(cases, "paper", "designed"),
        "by_acceleration": _saving(cases, "designed", "accelerated"),
        "headline": {
            name: count(cases[0][name][0]["certified"])
            for name in ("paper", "designed", "accelerated", "tree")
        },
        "rounds": at_each_s("accelerated", "rounds", "rounds"),
        "summaries": at_each_s("tree", "summary", "values"),
        "simulated": len(ratios),
        "ratios": ratios and span(ratios),
    }


def conditions(data: Path) -> dict[str, Any]:
    rows = read_table(data / "conditions.csv")
    found: dict[str, Any] = {"held": all(row["bound_held"] != "false" for row in rows)}
    for name, (first, *_) in grouped(rows, "condition").items():
        floor = float(first["floor"])
        found[name] = {
            **{key: given(first[key]) for key in ("size", "tolerance")},
            **{key: count(first[key]) for key in ("certified", "horizon")},
            "floor": rounded_power(log10_of(first["floor"]), 1, 3) if floor else "0",
            "risk": first["risk"],
        }
    return found
