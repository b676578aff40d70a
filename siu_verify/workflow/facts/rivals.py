"""Who wins which part of the contest."""

import math
from collections.abc import Callable, Mapping
from itertools import takewhile
from pathlib import Path
from typing import Any

from siu_verify.basics.display import listed, log10_of
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.plots.rows import Rows, grouped
from siu_verify.workflow.facts.reproduction import log10_tolerance, starts_within
from siu_verify.workflow.facts.wording import count, given, size
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.tables import read_table

OURS = "accelerated"
NAMES = {name: ESTIMATORS[name].title for name in (OURS, *ESTIMATORS)}
ATTACKERS = ("scattered", "clustered", "moving")

Row = dict[str, str]


def _arrival(course: Rows, limit: float) -> Row | None:
    """The first recorded time from which every recorded error is within the limit."""
    within = list(takewhile(lambda row: log10_of(row["max_error"]) <= limit, reversed(course)))
    return dict(within[-1]) if within else None


def _reach(rows: Rows) -> str:
    """The largest attacked fraction up to which every run ends within the tolerance."""
    missed = min((float(row["fraction"]) for row in rows if not row["settled_by"]), default=2)
    met = [float(row["fraction"]) for row in rows if float(row["fraction"]) < missed]
    return size(max(met)) if met else "none"


def _time(case: Mapping[str, str]) -> float:
    return float(case["settled_by"] or "inf")


def _traffic(case: Mapping[str, str]) -> float:
    """The scalars sent up to the tolerance. Unless they are steady, all of them stand in."""
    if not case["settled_by"]:
        return math.inf
    share = _time(case) / int(case["iterations"]) if ESTIMATORS[case["estimator"]].steady else 1
    return share * float(case["scalars"])


def _ahead(costs: dict[str, float]) -> str | None:
    """The rivals whose cost is below ours."""
    names = [NAMES[name] for name in NAMES if costs.get(name, math.inf) < costs[OURS]]
    return listed(names) if names else None


def contest(settings: Settings, data: Path) -> dict[str, Any]:
    options, limit = settings["comparisons"], log10_tolerance(settings)
    races = grouped(read_table(data / "race.csv"), "attackers")
    courses = {kind: grouped(races[kind], "estimator") for kind in ATTACKERS}
    arrivals = {
        kind: {name: _arrival(course, limit) for name, course in own.items() if name in NAMES}
        for kind, own in courses.items()
    }
    noisy, cases, sweep = (
        grouped(read_table(data / f"{table}.csv"), "estimator")
        for table in ("gaussian", "estimators", "attacked_fraction")
    )

    def cells(name: str) -> list[str]:
        row = [NAMES[name]]
        for kind in ATTACKERS:
            if at := arrivals[kind].get(name):
                row.append(f"{count(at['t'])} ({count(round(float(at['scalars'])))})")
            else:
                row.append("not reached" if name in arrivals[kind] else "")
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
        return _ahead({name: float(at[cost]) if at else math.inf for name, at in own.items()})

    def cases_lost(cost: Callable[[Mapping[str, str]], float]) -> int:
        others = (
            own for name, own in cases.items() if name != OURS and not ESTIMATORS[name].central
        )
        rows = zip(cases[OURS], *others, strict=True)
        return sum(min(map(cost, theirs)) < cost(ours) for ours, *theirs in rows)

    return {
        "meaningful": not starts_within(settings),
        **{key: given(options[key]) for key in ("fraction", "sigma")},
        "budget": count(options["iterations"]),
        "short_for_siu": all(
            int(row["certified"]) > 10 * options["iterations"]
            for row in read_table(data / "certified.csv")
            if (row["in_runs"], row["settings"]) == ("true", "designed")
        ),
        "cases": len(cases[OURS]),
        "cases_sooner": cases_lost(_time),
        "cases_lighter": cases_lost(_traffic),
        "placements": len(options["seeds"]),
        "table": [cells(name) for name in NAMES],
        "sooner": {kind: ahead(kind, "t") for kind in ATTACKERS},
        "lighter": {kind: ahead(kind, "scalars") for kind in ATTACKERS},
        "closer": _ahead({name: log10_of(own[-1]["max_error"]) for name, own in noisy.items()}),
    }
