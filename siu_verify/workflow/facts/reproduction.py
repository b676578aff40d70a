"""The settings, and what the runs of the paper's numerical section show."""

import json
import math
from pathlib import Path
from typing import Any

from siu_verify.basics import rounding, validation
from siu_verify.basics.display import listed, log10_of, power_of_ten, rounded_power
from siu_verify.certificates.enclosure import least_gamma
from siu_verify.settings.gains import Gains
from siu_verify.workflow.config import is_the_papers
from siu_verify.workflow.facts.wording import count, given, size, span
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.tables import read_table

CLOSE = 0.1
"""Two sizes count as about equal when they differ by less than this part."""


def starts_within(settings: Settings) -> bool:
    """Whether x = 0 is already within the tolerance of θ, so that reaching it shows nothing."""
    squares = sum(validation.exact("theta", x) ** 2 for x in settings["theta"])
    return squares <= validation.exact("tolerance", settings["tolerance"]) ** 2


def setting(settings: Settings, data: Path) -> dict[str, Any]:
    network = json.loads((data / "network.json").read_bytes())
    attacks = (f"{a['count']} sensors attacked at s = {given(a['s'])}" for a in settings["attacks"])
    return {
        "is_papers": is_the_papers(settings),
        "starts_within": starts_within(settings),
        **{key: given(value) for key, value in settings["gains"].items()},
        **{key: given(settings[key]) for key in ("eta", "tolerance")},
        **{key: size(network[key], 4) for key in ("lambda2", "lambda_max")},
        **{key: count(network[key]) for key in ("agents", "seed")},
        "radius": given(settings["network"]["radius"]),
        "theta": ", ".join(map(given, settings["theta"][:6]))
        + ", …" * (len(settings["theta"]) > 6),
        "iterations": count(settings["iterations"]),
        "attacks": listed(attacks),
    }


def _least(settings: Settings, s: Any) -> str:
    """What γ is above at the last iteration, on every network."""
    index, eta = validation.exact("s", s), validation.exact("eta", settings["eta"])
    least = least_gamma(Gains(**settings["gains"]), index, eta, settings["iterations"])
    shown = rounded_power(float(rounding.log10_below(least)), -1, 3) if least > 0 else "0"
    return f"{shown} at s = {given(s)}"


def runs(settings: Settings, data: Path) -> dict[str, Any]:
    finals = [r for r in read_table(data / "runs.csv") if int(r["t"]) == settings["iterations"]]
    summary, networks = (read_table(data / f"{name}.csv") for name in ("summary", "band_networks"))
    logs = [(log10_of(row["min_error"]), log10_of(row["max_error"])) for row in finals]
    spread = max(1 - 10 ** (low - high) if low < high else 0 for low, high in logs)
    limit = math.log10(validation.exact("tolerance", settings["tolerance"]))
    unfinished = {r["s"] for r in finals if log10_of(r["max_error"]) > limit}
    width = max(log10_of(r["high"]) - log10_of(r["low"]) for r in read_table(data / "tradeoff.csv"))
    verdicts = [row["verdict"] for row in summary]
    return {
        "finals": listed(
            f"{size(row['max_error'])} with {row['attacked']} sensors attacked"
            for row in finals
            if row["set"] == "fixed"
        ),
        "summary": [list(row.values()) for row in summary],
        "unconfirmed": sum(v.startswith("not ") and "converged" not in v for v in verdicts),
        "late": [
            f"from iteration {count(row['certified'])} on at s = {row['s']}"
            for row in read_table(data / "certified.csv")
            if row["settings"] == "paper" and row["s"] in unfinished
        ],
        "least": listed(_least(settings, attack["s"]) for attack in settings["attacks"]),
        # The table has six digits, so it cannot show a smaller difference.
        "spread": f"{size(100 * max(spread, 1e-5), 2)}%",
        "agree": spread < CLOSE,
        "width": power_of_ten(width, 2) if width > math.log10(1 + CLOSE) else None,
        "seeds": count(int(networks[-1]["seed"]) + 1),
        "networks": count(len(networks)),
        "lambda2": span(float(row["lambda2"]) for row in networks),
        "band": listed(
            f"from {size(row['least'])} to {size(row['greatest'])} at s = {row['s']}"
            for row in read_table(data / "tradeoff_band.csv")
            if row["in_runs"] == "true"
        ),
    }
