"""A scenario's `link_loss`: one rate for all links, bursts, or what each direction delivers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any

from siu_verify.basics import validation
from siu_verify.basics.records import Section, checked, number
from siu_verify.graphs.network import Network
from siu_verify.settings.conditions import Condition, probability

LOST_LINKS, BURSTS, MEASURED_LINKS = "lost links", "bursts of loss", "measured links"


class Bursts(Section, key="link_loss"):
    """Gilbert and Elliott's links: each works or fails, in both directions, for a while.

    Args:
        rate: The share of the time for which a link fails.
        burst: How many iterations a failure lasts, on average.
    """

    rate: Fraction = checked(probability("0"))
    burst: Fraction = checked(number("1", "1e9"))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.failing > 1:
            allowed = f"at least rate/(1 − rate) = {float(self.rate / (1 - self.rate)):.6g}"
            raise validation.reject("link_loss.burst", float(self.burst), allowed)

    @property
    def failing(self) -> Fraction:
        """The probability that a link which works fails in the next iteration."""
        return self.rate / (1 - self.rate) / self.burst


@dataclass(frozen=True, repr=False)
class Measured:
    """The share of messages that each direction delivers, independently of all others.

    Attributes:
        shares: By the names of the sender and the receiver. A direction that it lacks has none.
        origin: The `link_loss` entry that read them from a file, if one did.
        notes: What the reader passed over.
    """

    shares: Mapping[tuple[str, str], Fraction]
    origin: Mapping[str, Any] = field(default_factory=dict, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)

    def along(self, network: Network) -> list[tuple[Fraction, Fraction]]:
        """What each link delivers from its first agent, and from its second."""
        ends = ((network.names[n], network.names[other]) for n, other in network.links.tolist())
        nothing = Fraction(0)
        return [(self.shares.get(x, nothing), self.shares.get(x[::-1], nothing)) for x in ends]

    def strangers(self, network: Network) -> list[str]:
        """The names that the network lacks. Their rows are not used."""
        known = frozenset(network.names)
        return [name for name in dict.fromkeys(chain(*self.shares)) if name not in known]

    def require_fit(self, network: Network) -> None:
        """Refuse a stranger if an agent has no row, since that may be its name, misspelt."""
        if lacking := sorted(set(network.names).difference(*self.shares)):
            for name in self.strangers(network):
                hint = validation.suggestion(name, lacking[:5000]) or f", such as {lacking[0]!r}"
                raise validation.reject("link_loss", name, f"the name of an agent{hint}")

    def notes_on(self, network: Network) -> tuple[str, ...]:
        """What the reader passed over, and the rows that this network has no use for."""
        unused = [
            f"link_loss: passed over the rows of {len(names):,} agent(s) that the network lacks, "
            f"such as {names[0]!r}"
            for names in filter(None, [self.strangers(network)])
        ]
        return (*self.notes, *unused)

    def to_dict(self) -> dict[str, Any]:
        """Its entry in a scenario file that needs no other."""
        return {"links": [[*ends, validation.spell(x)] for ends, x in self.shares.items()]}

    def __repr__(self) -> str:
        return f"Measured({len(self.shares):,} directions)"


LinkLoss = Fraction | Bursts | Measured


def link_loss(name: str, value: object) -> LinkLoss:
    """A rate, {rate, burst}, or {links: [[sender, receiver, share], ...]}."""
    if isinstance(value, Bursts | Measured):
        return value
    if not isinstance(value, Mapping):
        return probability("0")(name, value)
    given = validation.keys(name, value, (), ("rate", "burst", "links", "file", "delivery"))
    if "links" not in given:
        return Bursts.checked(name, given)
    shares, allowed = {}, "rows of a sender, a receiver and the share delivered"
    for row in validation.items(
        f"{name}.links", validation.keys(name, given, ["links"])["links"], allowed
    ):
        *ends, share = validation.items(f"{name}.links", row, allowed) or [None]
        if len(ends) != 2 or (pair := (str(ends[0]), str(ends[1]))) in shares:
            raise validation.reject(f"{name}.links", row, f"{allowed}, each direction once")
        shares[pair] = validation.between(f"{name}.links", share, "0", "1")
    return Measured(shares)


def loss_at_work(loss: LinkLoss) -> Condition | None:
    if isinstance(loss, Measured):
        return Condition(MEASURED_LINKS, f"as measured, in {len(loss.shares):,} directions")
    rate = loss.rate if isinstance(loss, Bursts) else loss
    size = f"{float(rate):g} of the links in each iteration"
    if isinstance(loss, Bursts):
        size += f", for {float(loss.burst):g} iterations on average"
    return Condition(BURSTS if isinstance(loss, Bursts) else LOST_LINKS, size) if rate else None
