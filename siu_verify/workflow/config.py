"""The workflow's settings: config/config.yaml, with the user's changes, validated."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from siu_verify.basics import validation
from siu_verify.basics.records import Check, number, plain, whole
from siu_verify.files.documents import read_document
from siu_verify.graphs.generators import MAX_SEED, generate_network
from siu_verify.scenarios.guarantee import failed_hypotheses
from siu_verify.scenarios.scenario import Scenario


def _list(check: Check) -> Check:
    def each(field: str, value: Any) -> list[Any]:
        entries = validation.items(field, value, "a list")
        if not entries:
            raise validation.reject(field, entries, "at least one entry")
        return [check(f"{field}[{i}]", entry) for i, entry in enumerate(entries)]

    return each


def _section(**fields: Check) -> Check:
    def each(field: str, value: Any) -> dict[str, Any]:
        given, prefix = validation.keys(field or "config", value, fields), f"{field}." * bool(field)
        return {key: check(prefix + key, given[key]) for key, check in fields.items()}

    return each


_SEED, _S = whole(0, MAX_SEED), number("0.000001", "0.499999")
_POSITIVE, _FRACTION = number("1e-30", "1e30"), number("0", "1")
_SCHEMA = _section(
    network=_section(agents=whole(4, 100_000), radius=number("0.0001", "2")),
    theta=_list(number("-1e30", "1e30")),
    eta=_POSITIVE,
    gains=_section(a=_POSITIVE, b=_POSITIVE, tau1=_FRACTION, tau2=_FRACTION),
    iterations=whole(1, 10**12),
    attacks=_list(_section(count=whole(0, 100_000), s=_S)),
    seed=_SEED,
    tolerance=_POSITIVE,
    tradeoff=_section(points=whole(2, 10_000), networks=whole(1, 100_000)),
    ledger=_section(digits=whole(30, 1000), seed=_SEED),
    design=_section(s=_list(_S), longest_simulation=whole(0, 10**12)),
    conditions=_section(noise=_POSITIVE, drift=_POSITIVE, link_loss=number("1e-30", "0.99")),
    comparisons=_section(
        iterations=whole(1, 10**7),
        seeds=_list(_SEED),
        fractions=_list(_FRACTION),
        fraction=_FRACTION,
        agents=whole(4, 5_000),
        sigma=_POSITIVE,
    ),
)


_PAPER = {"a": "1.54e-4", "b": "3.78e-2", "tau1": "0.15", "tau2": "0.001"}


def is_the_papers(settings: Mapping[str, Any]) -> bool:
    """Whether every setting that the paper's numerical section states has the paper's value."""
    exact = partial(validation.exact, "setting")
    sizes = settings["network"]["agents"], len(settings["theta"]), settings["iterations"]
    attacks = {(attack["count"], exact(attack["s"])) for attack in settings["attacks"]}
    return (
        (*sizes, exact(settings["eta"])) == (300, 3, 500_000, 100)
        and attacks == {(60, exact("0.201")), (120, exact("0.401"))}
        and all(exact(settings["gains"][name]) == exact(value) for name, value in _PAPER.items())
    )


def merged(base: Any, changes: Any) -> Any:
    """`base` with `changes`, mapping by mapping; a list or a number is replaced whole."""
    if not isinstance(base, Mapping) or not isinstance(changes, Mapping):
        return changes
    return {**base, **{key: merged(base.get(key), value) for key, value in changes.items()}}


def load_settings(defaults: Path, changes: Any) -> dict[str, Any]:
    """The settings as plain data. The experiments that they describe must meet the theorem."""
    settings: dict[str, Any] = plain(_SCHEMA("", merged(read_document(defaults), changes)))
    counts = [attack["count"] for attack in settings["attacks"]]
    if len(set(counts)) < len(counts):
        raise validation.reject("attacks", counts, "a different count in each entry")
    # Only the number of agents matters to these hypotheses.
    stand_in = generate_network("path", settings["network"]["agents"])
    shared = {key: settings[key] for key in ("theta", "eta", "gains")}
    for attack in settings["attacks"]:
        scenario = Scenario(stand_in, **shared, s=attack["s"], attack={"count": attack["count"]})
        for failure in failed_hypotheses(scenario, spectrum=False):
            raise validation.InputError(failure)
    return settings
