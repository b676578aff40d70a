"""What it takes each estimator to reach the tolerance, in exchanges and in traffic."""

import math
from itertools import takewhile
from pathlib import Path

from siu_verify.basics import validation
from siu_verify.basics.display import log10_of
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.plots.rows import Rows, grouped
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.tables import read_table, write_table

_DESIGNS = {"designed": "siu", "accelerated": "accelerated", "tree": "tree"}


def _arrival(course: Rows, limit: float) -> Settings:
    """The first recorded time from which every recorded error is within the limit."""
    within = list(takewhile(lambda row: log10_of(row["max_error"]) <= limit, reversed(course)))
    return {key: within[-1][key] if within else None for key in ("t", "scalars", "busiest")}


def arrivals(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """Those of the races; and the certified ones with the floor, for as many attacked sensors."""
    races, designs = map(read_table, inputs)
    limit = math.log10(validation.exact("tolerance", settings["tolerance"]))
    rows = [
        {"estimator": name, "attackers": kind, **_arrival(course, limit), "floor": None}
        for kind, own in grouped(races, "attackers").items()
        for name, course in grouped(own, "estimator").items()
        if name in ESTIMATORS
    ]
    fraction = validation.exact("fraction", settings["comparisons"]["fraction"])
    rows += [
        {"estimator": _DESIGNS[row["settings"]], "attackers": "any", "t": row["certified"]}
        | {"scalars": None, "busiest": row["busiest"], "floor": row["floor"]}
        for row in designs
        if row["settings"] in _DESIGNS and row["busiest"]
        if int(row["attacked"]) == round(fraction * settings["network"]["agents"])
    ]
    write_table(outputs[0], rows)
