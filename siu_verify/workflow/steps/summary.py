"""Each statement of the paper's numerical section, in our words, beside what the runs measured."""

import json
import math
from collections.abc import Iterator
from itertools import groupby, pairwise, permutations
from pathlib import Path

from siu_verify.basics import validation
from siu_verify.basics.display import log10_of, power_of_ten
from siu_verify.results.result import Result, load_result
from siu_verify.scenarios.scenario import Scenario
from siu_verify.workflow.config import is_the_papers
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.tables import read_table, write_table

Row = tuple[str, str, str]
Table = list[dict[str, str]]


def _verdict(holds: bool, word: str = "reproduced") -> str:
    return word if holds else f"not {word}"


def _final(result: Result, quantity: str = "max_error") -> str:
    return power_of_ten(result.log10[quantity][-1], 3)


def _setting(network: Settings, results: list[Result]) -> Iterator[Row]:
    yield (
        f"The network is a random geometric graph of {network['agents']} agents.",
        f"Radius {network['radius']}, seed {network['seed']}: {network['links']:,} links, "
        f"λ2 = {network['lambda2']:.4g}, λN = {network['lambda_max']:.4g}.",
        "radius chosen by us",
    )
    met = [result.guaranteed for result in results]
    yield (
        "The gains and the attacks are within Theorem 1.",
        f"Its hypotheses hold in {sum(met)} of {len(met)} runs.",
        _verdict(all(met), "confirmed"),
    )


def _convergence(results: list[Result], tolerance: float) -> Iterator[Row]:
    for count, (fixed, varying) in groupby(results, lambda result: result.scenario.attack.size):
        norm = math.hypot(*fixed.scenario.needed("theta"))
        yield (
            f"With {count} sensors attacked, in a fixed or a time-varying set, every estimate "
            "converges to θ.",
            f"The worst error goes from {norm:.3g} to {_final(fixed)} (fixed) and "
            f"{_final(varying)} (varying) by t = {fixed.times[-1]:,}; "
            f"γ is {_final(fixed, 'gamma')}.",
            _converged(max(fixed.max_error, varying.max_error), norm, tolerance),
        )


def _converged(error: float, start: float, tolerance: float) -> str:
    if start <= tolerance:
        return f"untested: the error starts within {tolerance:g}"
    if error > tolerance:
        return f"not converged: the error is still above {tolerance:g}"
    return "reproduced"


def _speed(results: list[Result], tolerance: float) -> Row:
    def milder(one: Scenario, other: Scenario) -> bool:
        alike = one.attack.set == other.attack.set
        return alike and one.attack.size < other.attack.size and one.s < other.s

    pairs = [(a, b) for a, b in permutations(results, 2) if milder(a.scenario, b.scenario)]
    sooner = all(a.log10["max_error"][-1] < b.log10["max_error"][-1] for a, b in pairs)
    fixed = (result for result in results if result.scenario.attack.set == "fixed")
    shown = (f"{_final(r)} with {r.scenario.attack.size} attacked" for r in fixed)
    verdict = _verdict(sooner) if pairs else "untested: no attack is smaller in both"
    if pairs and all(result.max_error > tolerance for result in results):
        verdict = "untested: no run has converged"
    return (
        "Fewer attacked sensors and a smaller s give faster convergence.",
        f"Final worst error, fixed set: {', '.join(shown)}.",
        verdict,
    )


def _bound(results: list[Result], strategies: Table, tradeoff: Table) -> Iterator[Row]:
    held = [result.bound_held is True for result in results]
    peak = max(result.invariants["error <= gamma"].peak_ratio for result in results)
    yield (
        "γ bounds every agent's error.",
        f"It did at every iteration in {sum(held)} of {len(held)} runs; after t = 0 the error "
        f"reached {peak:.3f} of γ.",
        _verdict(all(held)),
    )
    held = [row["bound_held"] == "true" for row in strategies]
    names = ", ".join(dict.fromkeys(row["strategy"] for row in strategies))
    yield (
        "Resilience does not depend on the attacker's strategy.",
        f"The bound held in {sum(held)} of {len(held)} more runs, under other attacks ({names}).",
        _verdict(all(held), "seen in our sample"),
    )
    first, last = tradeoff[0], tradeoff[-1]
    rises = [log10_of(a["high"]) < log10_of(b["low"]) for a, b in pairwise(tradeoff)]
    yield (
        "γ at the last iteration grows with s.",
        f"From {first['gamma']} at s = {first['s']} to {last['gamma']} at s = {last['s']}; the "
        f"enclosures show a rise in {sum(rises)} of {len(rises)} steps.",
        _verdict(all(rises)) if rises else "untested: the gains allow only one s",
    )


def compare(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    network, tradeoff, strategies, *runs = inputs
    results = list(map(load_result, runs))
    tolerance = float(validation.exact("tolerance", settings["tolerance"]))
    rows = [
        *_setting(json.loads(network.read_bytes()), results),
        *_convergence(results, tolerance),
        _speed(results, tolerance),
        *_bound(results, read_table(strategies), read_table(tradeoff)),
    ]
    if not is_the_papers(settings):  # Only the paper's own experiment can be reproduced.
        rows = [(*row[:2], row[2].replace("reproduced", "observed")) for row in rows]
    columns = ("statement", "measured", "verdict")
    write_table(outputs[0], (dict(zip(columns, row, strict=True)) for row in rows))
