"""What is estimated, on which network, under which attack and conditions."""

import math
import numbers
from dataclasses import fields, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from siu_verify.basics import validation
from siu_verify.basics.records import Record, checked, number, whole
from siu_verify.graphs.conversion import as_network
from siu_verify.graphs.generators import MAX_SEED
from siu_verify.graphs.network import Network, require_connected
from siu_verify.settings.attack import Attack
from siu_verify.settings.conditions import (
    Condition,
    Drift,
    Noise,
    condition,
)
from siu_verify.settings.links import Bursts, LinkLoss, Measured, link_loss, loss_at_work
from siu_verify.settings.recording import Recording

MAX_DIMENSION = 10_000
MAX_ITERATIONS = 10**60


def _theta(field: str, theta: Any) -> tuple[Fraction, ...]:
    if isinstance(theta, set | frozenset):
        raise validation.reject(field, theta, "a list of numbers, in order")
    scalar = isinstance(theta, numbers.Real | Decimal | str) or getattr(theta, "shape", None) == ()
    entries = [theta] if scalar else validation.items(field, theta, "a list of numbers")
    if not 1 <= len(entries) <= MAX_DIMENSION:
        raise validation.reject(field, entries, f"from 1 to {MAX_DIMENSION:,} numbers")
    return tuple(validation.between(field, entry, "-1e300", "1e300") for entry in entries)


def _index(field: str, s: object) -> Fraction:
    if not 0 < validation.exact(field, s) < Fraction(1, 2):
        raise validation.reject(field, s, "a number strictly between 0 and 0.5")
    return validation.exact(field, s)


def _attack(field: str, attack: object) -> Attack:
    return Attack(count=0) if attack is None else Attack.checked(field, attack)


class Problem(Record, kw_only=True):
    """The part of a `Scenario` that is the same for every estimator. Its fields are told there."""

    network: Network = checked(lambda _, network: as_network(network), kw_only=False)
    theta: tuple[Fraction, ...] | None = checked(_theta, None)
    eta: Fraction = checked(number("1e-300", "1e300"))
    s: Fraction = checked(_index)
    attack: Attack = checked(_attack, Attack(count=0))
    iterations: int | None = checked(whole(0, MAX_ITERATIONS), None)
    seed: int = checked(whole(0, MAX_SEED), 0)
    noise: Noise | None = condition(Noise.checked, Noise.at_work)
    drift: Drift | None = condition(Drift.checked, Drift.at_work)
    link_loss: LinkLoss | None = condition(link_loss, loss_at_work)
    readings: Recording | None = condition(Recording.checked, Recording.at_work)

    def __post_init__(self) -> None:
        super().__post_init__()
        require_connected(self.network)
        self.attack.require_fit(self.network, len(self.value_of("theta") or ()) or None)
        if self.readings:
            self._require_fit(self.readings)
        if isinstance(self.link_loss, Measured):
            self.link_loss.require_fit(self.network)

    def _require_fit(self, readings: Recording) -> None:
        for key in filter(lambda key: getattr(self, key) is not None, ("theta", "noise", "drift")):
            raise validation.InputError(
                f"{key}: found beside `readings`, which replace it; omit it"
            )
        sensors, whole = len(readings.agents_in(self.network)), readings.stands_for("iterations")
        if not 0 < self.needed("iterations") <= whole:
            allowed = f"from 1 to {whole:,}, where the recording ends; or omit it"
            raise validation.reject("iterations", self.iterations, allowed)
        if (self.attack.count or 0) > sensors:
            allowed = f"at most the {sensors:,} sensors of the recording"
            raise validation.reject("attack.count", self.attack.count, allowed)

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return replace(self, **changes)

    def value_of(self, field: str) -> Any:
        """That of an optional field, or else what a recording puts in its place."""
        value = getattr(self, field)
        return self.readings.stands_for(field) if value is None and self.readings else value

    def needed(self, field: str) -> Any:
        """The same, where the caller cannot do without it."""
        if (value := self.value_of(field)) is None:
            raise validation.InputError(f"{field}: missing from the scenario, and needed here")
        return value

    @property
    def sources(self) -> tuple[str, ...]:
        """The files that it was made from, which no output may replace."""
        origins = (
            getattr(x, "origin", None) for x in (self.network, self.link_loss, self.readings)
        )
        return tuple(origin["file"] for origin in origins if origin and origin.get("file"))

    @property
    def assumed(self) -> tuple[Fraction, Fraction]:
        """The ν and the δ that agents work with."""
        if self.readings:
            return self.readings.assumed
        noise = (self.noise or Noise(0)).typical(len(self.theta or "1"))
        return noise, self.drift.step if self.drift else Fraction(0)

    @cached_property
    def deliveries(self) -> list[tuple[Fraction, Fraction]] | None:
        """On measured links, what each delivers from its first agent and from its second."""
        return self.link_loss.along(self.network) if isinstance(self.link_loss, Measured) else None

    @cached_property
    def loss_rate(self) -> Fraction:
        """The share of all messages that is lost."""
        if isinstance(self.link_loss, Measured):
            shares = [float(share) for both in self.deliveries or () for share in both]
            return Fraction(f"{min(1 - math.fsum(shares) / len(shares), 0.999999):.6f}")
        loss = self.link_loss
        return loss.rate if isinstance(loss, Bursts) else loss or Fraction(0)

    @cached_property
    def at_work(self) -> dict[str, Condition]:
        """The conditions, by their keys. A size of 0 is none."""
        found = {
            declared.name: declared.metadata["at_work"](value)
            for declared in fields(self)
            if "at_work" in declared.metadata and (value := getattr(self, declared.name))
        }
        return {key: seen for key, seen in found.items() if seen}

    @property
    def conditions(self) -> tuple[str, ...]:
        """The keys of the conditions that are at work."""
        return tuple(self.at_work)
