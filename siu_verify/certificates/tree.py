"""The tree estimator's certificate: the tree, how long a wave takes, and the error that follows.

A result is within √d·ν of θ at its wave's start. Every agent has one from `finish` on, and it is
replaced before it is period + finish iterations old.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError, spell
from siu_verify.certificates import checker
from siu_verify.certificates.certificate import Certificate, titled_table, until
from siu_verify.graphs.spanning import SpanningTree
from siu_verify.settings.hypotheses import most_attacked
from siu_verify.settings.problem import Problem


class Errors(NamedTuple):
    """What bounds the errors, for waves that reach every agent within `finish` iterations.

    The first `up` of those go to the root, so no period is shorter.
    """

    eta: Fraction
    noise: Fraction
    dimension: int
    drift: Fraction
    period: int
    finish: int
    up: int

    @property
    def spread(self) -> Fraction:
        """√d·ν, rounded up."""
        root = Fraction(math.isqrt(self.dimension * 10**40 - 1) + 1, 10**20)
        return root * self.noise

    @property
    def floor(self) -> Fraction:
        """The bound from `finish` on."""
        return self.at(self.period + self.finish)

    def at(self, t: int) -> Fraction:
        start = self.spread if t >= self.finish else max(self.spread, self.eta)
        return start + self.drift * min(t, self.period + self.finish - 1)

    def settling(self, tolerance: Fraction) -> int:
        """The iteration from which every error is within the tolerance."""
        if tolerance < self.spread:
            raise InputError(
                f"cannot certify: each of {self.dimension:,} coordinate(s) may be off by the noise "
                f"ν, so the tree estimator's floor is √d·ν = {_shown(self.spread)}; raise the "
                "tolerance to at least that"
            )
        if tolerance < self.floor:
            raise InputError(
                f"cannot certify: a result may be {self.period + self.finish - 1:,} iterations "
                f"old, so drift keeps the bound at a floor of {_shown(self.floor)}; raise the "
                f"tolerance to at least that{', or shorten tree.period' * (self.period > self.up)}"
            )
        return self.finish if self.at(self.finish - 1) > tolerance else 0


def _shown(bound: Fraction) -> Any:
    return spell(rounding.up(bound, 6)) if bound else 0


def _stated(bound: Fraction) -> Any:
    return spell(rounding.up(bound, 14)) if bound else 0


def certificate(
    problem: Problem,
    tree: SpanningTree,
    settings: dict[str, Any],
    errors: Errors,
    at: int | None,
    tolerance: Fraction | None,
) -> Certificate:
    """`settings` has the keys on the tree, its times and its links."""
    network, at = problem.network, errors.finish if at is None else at
    links = network.links.tolist()
    if len(links) > checker.MAX_LINKS:  # The claims then hold on any network that has the tree.
        links = [[n, int(tree.parents[n])] for n in tree.order[1:].tolist()]
    target = tolerance and {"tolerance": spell(tolerance), "iterations": errors.settling(tolerance)}
    content = {
        "format": checker.FORMAT,
        "version": 3,
        "estimator": "tree",
        "conditional": False,
        "s": spell(problem.s),
        "eta": spell(problem.eta),
        "max_attacked": most_attacked(problem.s, network.agents),
        "noise": spell(errors.noise),
        "dimension": errors.dimension if errors.noise else None,
        "drift": spell(errors.drift),
        **settings,
        "floor": _stated(errors.floor),
        "at": at,
        "gamma": _stated(errors.at(at)),
        "target": target,
        "parents": tree.parents.tolist(),
        "network": {"agents": network.agents, "links": links},
    }
    attacked = f"at most {content['max_attacked']:,} of {network.agents:,} sensors attacked"
    rows = {
        "covers": f"‖θ‖ <= {content['eta']}, {attacked}",
        "tree": f"{tree.height:,} hop(s) from the root {network.names[tree.root]!r}",
        **describe(content),
        f"error at t = {at:,}": f"at most {_shown(errors.at(at))}",
    }
    if target:
        rows[f"error <= {target['tolerance']}"] = (
            f"from t = {target['iterations']:,}{until(content)}"
        )
    title = f"Certificate: every agent's error is at most {_shown(errors.floor)}"
    title += f" from iteration {errors.finish:,}{until(content)}"
    implied = {"threshold": None, "gains": None, "measured_links": content["delivery"] is not None}
    return Certificate(content, problem.sources, titled_table(title, rows, content), implied)


def describe(claims: dict[str, Any]) -> dict[str, str]:
    """The rows that a certificate and a design share."""
    tree, measured = claims["tree"], claims.get("delivery") or claims.get("measured_links")
    rows = {
        "summary": f"at most {tree['summary']:,} value(s) for each coordinate",
        "waves": "every {period:,} iterations; {up:,} up, {down:,} down".format(**tree, **claims),
        "noise": claims["noise"]
        and f"honest sensors within {claims['noise']} of θ, in {claims['dimension']} dimension(s)",
        "drift": claims["drift"] and f"θ moves by at most {claims['drift']} in an iteration",
        "link_loss": claims["link_loss"]
        and f"each direction at most {claims['link_loss']}, independently",
        "links": measured and "each direction delivers at least its measured share, independently",
    }
    return {key: text for key, text in rows.items() if text}
