"""Who wins which part of the contest."""

import math
from pathlib import Path
from typing import Any

from siu_verify.basics.display import listed, log10_of
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.plots.rows import Rows, grouped
from siu_verify.workflow.facts.reproduction import starts_within
from siu_verify.workflow.facts.wording import count, given, size
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.tables import read_table

OURS = ("tree", "accelerated")
NAMES = {name: ESTIMATORS[name].title for name in (*OURS, *ESTIMATORS)}
ATTACKERS = ("scattered", "clustered", "moving")


def _reach(rows: Rows) -> str:
    """The largest attacked fraction up to which every run ends within the tolerance."""
    missed = min((float(row["fraction"]) for row in rows if not row["settled_by"]), default=2)
    met = [float(row["fraction"]) for row in rows if float(row["fraction"]) < missed]
    return size(max(met)) if met else "none"


def _ahead(costs: dict[str, float], of: str) -> str | None:
    """The estimators whose cost is below that one's."""
    names = [NAMES[name] for name in NAMES if costs.get(name, math.inf) < costs[of]]
    return listed(names) if names else None


def contest(settings: Settings, data: Path) -> dict[str, Any]:
    options, races = settings["comparisons"], grouped(read_table(data / "costs.csv"), "attackers")
    arrivals = {kind: {row["estimator"]: row for row in races[kind]} for kind in ATTACKERS}
    noisy, cases, sweep = (
        grouped(read_table(data / f"{table}.csv"), "estimator")
        for table in ("gaussian", "estimators", "attacked_fraction")
    )

    def cells(name: str) -> list[str]:
        row = [NAMES[name]]
        for kind in ATTACKERS:
            at = arrivals[kind].get(name)
            reached = at and at["t"] and f"{count(at['t'])} ({count(round(float(at['busiest'])))})"
            row.append(reached or "not reached" * bool(at))
        own = cases.get(name)
        return [
            *row,
            f"{sum(bool(case['settled_by']) for case in own)} of {len(own)}" if own else "",
            _reach(sweep[name]) if name in sweep else "",
            size(noisy[name][-1]["max_error"], 2) if name in noisy else "",
        ]

    def ahead(kind: str, cost: str) -> str | None:
        """One that is not in the cases of fixed sets only repeats another there."""
        own = {n: at for n, at in arrivals[kind].items() if n in cases or kind == "moving"}
        return _ahead({name: float(at[cost] or "inf") for name, at in own.items()}, OURS[0])

    def lost(ours: str, cost: str, but: str = "") -> int:
        """The cases in which a rival on the network does better."""
        rivals = [n for n in cases if n not in (*OURS, but) and not ESTIMATORS[n].central]
        costs = ([float(case[cost] or "inf") for case in cases[n]] for n in (ours, *rivals))
        return sum(min(theirs) < own for own, *theirs in zip(*costs, strict=True))

    finals = {name: log10_of(own[-1]["max_error"]) for name, own in noisy.items()}
    return {
        "meaningful": not starts_within(settings),
        **{key: given(options[key]) for key in ("fraction", "sigma")},
        "budget": count(options["iterations"]),
        "short_for_siu": all(
            int(row["certified"]) > 10 * options["iterations"]
            for row in read_table(data / "certified.csv")
            if (row["in_runs"], row["settings"]) == ("true", "designed")
        ),
        "cases": len(cases[OURS[0]]),
        "cases_sooner": {name: lost(name, "settled_by") for name in OURS},
        "cases_lighter": {name: lost(name, "busiest_by_then") for name in OURS},
        "sooner_without_flooding": lost(OURS[0], "settled_by", but="flooding"),
        "placements": len(options["seeds"]),
        "table": [cells(name) for name in NAMES],
        "sooner": {kind: ahead(kind, "t") for kind in ATTACKERS},
        "lighter": {kind: ahead(kind, "busiest") for kind in ATTACKERS},
        "closer": _ahead(finals, OURS[0]),
    }
