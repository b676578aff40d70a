"""A certificate as Python sees it: its claims, its table and its file."""

import json
import math
import textwrap
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from siu_verify.basics import display, rounding
from siu_verify.basics.validation import spell
from siu_verify.certificates import checker
from siu_verify.certificates.spectrum import SpectrumBounds
from siu_verify.files import output
from siu_verify.settings.hypotheses import most_attacked
from siu_verify.settings.problem import Problem

_WITNESSES = ("network", "hints", "parents", "delivery")


@dataclass(frozen=True, repr=False)
class Certificate:
    """Claims about γ_t, and so about every agent's error, for all t. Made by `certify`.

    It prints as a table. `save` writes it, and `check` verifies it again.

    Attributes:
        notes: What its reader must know of the scenario and its network. The file lacks them.
    """

    _content: dict[str, Any]
    _inputs: tuple[str, ...]
    _table: str
    _implied: dict[str, Any]
    notes: tuple[str, ...] = ()

    @property
    def conditional(self) -> bool:
        """Whether the bounds on λ2 and λN are assumed, since the network is too large to prove."""
        return self._content["conditional"]

    @property
    def lambda2(self) -> tuple[float, float]:
        """Bounds on λ2. The tree estimator's certificate needs none, and has 0 and infinity."""
        return _floats(self._content.get("lambda2"))

    @property
    def lambda_max(self) -> tuple[float, float]:
        """Bounds on λN."""
        return _floats(self._content.get("lambda_max"))

    @property
    def at(self) -> int:
        """The time of `log10_gamma`."""
        return self._content["at"]

    @property
    def log10_gamma(self) -> tuple[float, float]:
        """Bounds on log10 γ at `at`."""
        if "gamma" not in self._content:
            return _floats(self._content["log10_gamma"])
        gamma = Fraction(self._content["gamma"])
        return -math.inf, math.log10(gamma) if gamma else -math.inf

    @property
    def iterations(self) -> int | None:
        """The time from which γ is within the tolerance, if one was given."""
        target = self._content["target"]
        return target and target["iterations"]

    @property
    def floor(self) -> float:
        """The level that γ tends to. It is 0 without noise or drift."""
        return float(Fraction(self._content.get("floor", 0)))

    @property
    def probabilistic(self) -> bool:
        """Whether links fail, so that the bound holds only with a risk, and perhaps a horizon."""
        return bool(self._content.get("probabilistic"))

    def to_dict(self) -> dict[str, Any]:
        """The whole certificate, as plain data that is safe for strict JSON."""
        return json.loads(json.dumps(self._content))

    def summary(self) -> dict[str, Any]:
        """The claims, without the links, the tree and the hints that only a checker needs."""
        claims = {key: value for key, value in self._content.items() if key not in _WITNESSES}
        claims |= self._implied | {"notes": self.notes}
        return json.loads(json.dumps({"agents": self._content["network"]["agents"], **claims}))

    def save(self, path: output.PathLike) -> None:
        """Write the certificate as JSON, one key to a line."""
        output.require_not_input(path, self._inputs)
        lines = (
            f' "{key}": {json.dumps(value, separators=(",", ":") if key in _WITNESSES else None)}'
            for key, value in self._content.items()
        )
        output.write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")

    def __repr__(self) -> str:
        return display.with_notes(self._table, self.notes)


def of_threshold(
    problem: Problem,
    bounds: SpectrumBounds,
    settings: dict[str, Any],
    hypotheses: tuple[str, ...],
    claims: dict[str, Any],
    hints: dict[str, Any],
    decay: str,
    rows: dict[str, str] | None = None,
    implied: dict[str, Any] | None = None,
) -> Certificate:
    """The certificate of an estimator whose errors are at most a threshold γ.

    Args:
        settings: The format's version, and the estimator's own keys.
        claims, hints: What is stated of γ, and what helps the checker to show it.
        decay: How γ falls, in words with a {rate}.
        rows: The estimator's own, for the table.
        implied: What its summary has, but its file need not.
    """
    network, implied = problem.network, implied or {}
    fits = network.agents <= checker.MAX_AGENTS and len(network.links) <= checker.MAX_LINKS
    content = {
        "format": checker.FORMAT,
        **settings,
        "conditional": bounds.order is None,
        "s": spell(problem.s),
        "eta": spell(problem.eta),
        "max_attacked": most_attacked(problem.s, network.agents),
        "lambda2": [spell(end) for end in bounds.lambda2],
        "lambda_max": [spell(end) for end in bounds.lambda_max],
        "hypotheses": list(hypotheses),
        **claims,
        "network": {"agents": network.agents, "links": network.links.tolist() if fits else None},
        "hints": hints | {"order": bounds.order and bounds.order.agents},
    }
    return Certificate(
        content, problem.sources, _table(content | implied, rows or {}, decay), implied
    )


def _table(content: dict[str, Any], own: dict[str, str], decay: str) -> str:
    peak, rate, target = content["peak"], content["polynomial"], content["target"]
    first, agents = content["decay"][0], content["network"]["agents"]
    attacked = f"at most {content['max_attacked']:,} of {agents:,} sensors attacked"
    floor = rounding.up(Fraction(content.get("floor", 0)), 6)
    below = "γ <= " + f"{float(floor)!r} + " * bool(floor)
    rows = {
        "covers": f"‖θ‖ <= {content['eta']}, {attacked}, {content['threshold']} threshold",
        **own,
        "hypotheses": f"all {len(content['hypotheses'])} hold",
        "λ2": "[{}, {}]".format(*_floats(content["lambda2"])),
        "λN": "[{}, {}]".format(*_floats(content["lambda_max"])),
        f"γ at t = {content['at']:,}": _range(content["log10_gamma"]),
        "peak of γ": f"{_range(peak['log10_gamma'])}, near t = {peak['at']:,}",
        "contracts from": f"t = {first['from']:,}, in the norm max(γ₁/{first['rho']}, γ₂)",
    }
    for bound in content["decay"]:
        scale = display.rounded_power(bound["log10_scale"], 1)
        rows[f"for t >= {bound['from']:,}"] = f"{below}{scale}·{decay.format(**bound)}"
    rows["for all t"] = f"{below}{display.rounded_power(rate['log10_R'], 1)}/(t+1)^{rate['tau0']}"
    if target:
        rows[f"error <= {target['tolerance']}"] = (
            f"from t = {target['iterations']:,}{until(content)}"
        )
    title = "Certificate: every agent's error is at most γ, at every iteration"
    return titled_table(title + until(content, ""), rows, content)


def until(content: dict[str, Any], otherwise: str = " on") -> str:
    """The words for how long a bound holds."""
    chance = content.get("probabilistic")
    return (
        f" up to {chance['horizon']:,}" if chance and chance["horizon"] is not None else otherwise
    )


def titled_table(title: str, rows: dict[str, Any], content: dict[str, Any]) -> str:
    """A table under its title, and before them what keeps a certificate from being a sure proof."""
    if chance := content.get("probabilistic"):
        title = f"{checker.probabilistic(chance)}.\n{title}"
    if content["conditional"]:
        title = f"{checker.CONDITIONAL}.\n{title}"
    return f"{title}\n{textwrap.indent(display.table(rows), '  ')}"


def _floats(interval: list[Any] | None) -> tuple[float, float]:
    if interval is None:
        return 0, math.inf
    low, high = (float(Fraction(end)) for end in interval)
    return low, high


def _range(log10: list[float]) -> str:
    return f"[{display.rounded_power(log10[0], -1)}, {display.rounded_power(log10[1], 1)}]"
