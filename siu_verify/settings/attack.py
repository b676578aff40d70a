"""Which sensors lie, and what they report: the attacker of (4) and (5)."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from siu_verify.basics import validation
from siu_verify.basics.records import Section, checked, one_of, whole
from siu_verify.graphs.network import MAX_AGENTS, Network
from siu_verify.settings.own_code import OwnCode, named

PLAIN_VALUES = ("negate", "far", "worst")
VALUES_WITH_ARGUMENT = ("constant", "offset", "noise")
FAR = 1000
"""`far` lies by this many times η, and so does `worst` where there is no γ."""

Attacker = Callable[[int, NDArray[np.float64], NDArray[np.float64]], ArrayLike]


def _value(name: str, value: object) -> object:
    if isinstance(value, str) and ":" in value:
        return named(name, value)
    if (
        callable(value)
        or isinstance(value, OwnCode)
        or (isinstance(value, str) and value in PLAIN_VALUES)
    ):
        return value
    if not isinstance(value, Mapping) or len(value) != 1:
        raise validation.reject(
            name,
            value,
            "negate, far, worst, {constant: [...]}, {offset: [...]}, {noise: sigma} or module:name"
            + validation.suggestion(value, PLAIN_VALUES + VALUES_WITH_ARGUMENT),
        )
    ((kind, argument),) = validation.keys(name, value, (), VALUES_WITH_ARGUMENT).items()
    field = f"{name}.{kind}"
    if kind == "noise":
        return {kind: float(validation.between(field, argument, "0", "1e300"))}
    return {kind: [_any_float(field, x) for x in validation.items(field, argument, "a list")]}


def _any_float(field: str, value: Any) -> float:
    """A float, where infinity and NaN are allowed, since an attacker may send them."""
    if not isinstance(value, bool):
        try:
            return float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf
        except (TypeError, ValueError):
            pass
    raise validation.reject(field, value, "a number, .inf or .nan")


def _names(field: str, agents: object) -> tuple[str, ...]:
    names = tuple(map(str, validation.items(field, agents, "a list of names")))
    if len(set(names)) < len(names):
        raise validation.reject(field, list(names), "each name once")
    return names


class Attack(Section, key="attack"):
    """An attack on `count` sensors drawn uniformly, or on the named `agents`.

    Args:
        count: How many sensors lie. Give this or `agents`.
        agents: The names of the agents whose sensors lie.
        set: "fixed", or "varying" to draw `count` sensors again at each iteration.
        value: What they report: "negate" (−θ), "far", "worst", {"constant": y},
            {"offset": y − θ}, {"noise": sigma}, or a function of (t, estimates, θ). The function
            returns one measurement for all attacked sensors, or a row for every agent, of which the
            attacked agents' rows are used. "module:name" names one, but does not load it.

    >>> Attack(count=2, set="varying", value={"offset": [1, 0]})
    Attack(count=2, set='varying', value={'offset': [1.0, 0.0]})
    """

    count: int | None = checked(whole(0, MAX_AGENTS), None)
    agents: tuple[str, ...] | None = checked(_names, None)
    set: str = checked(one_of("fixed", "varying"), "fixed")
    value: str | Mapping[str, Any] | Attacker | OwnCode = checked(_value, "negate")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.agents is None and self.count is None:
            raise validation.InputError("attack: missing count or agents; it needs one of them")
        if self.agents is not None and self.count is not None:
            raise validation.InputError("attack: found both count and agents; expected one of them")
        if self.agents is not None and self.set == "varying":
            allowed = "fixed when agents are named; or give a count"
            raise validation.reject("attack.set", self.set, allowed)

    @property
    def size(self) -> int:
        """|A_t|, the number of attacked sensors."""
        return self.count or len(self.agents or ())

    @property
    def kind(self) -> str:
        """The value's name: negate, far, worst, constant, offset, noise or function."""
        if isinstance(self.value, Mapping):
            return next(iter(self.value))
        return self.value if isinstance(self.value, str) else "function"

    @property
    def argument(self) -> Any:
        """The vector, the sigma or the function that goes with `kind`."""
        return self.value[self.kind] if isinstance(self.value, Mapping) else self.value

    def require_fit(self, network: Network, dimension: int | None) -> None:
        """Refuse sensors that the network lacks, and a vector of another length than θ's."""
        if self.agents is None and self.size > network.agents:
            allowed = f"at most the {network.agents} agents"
            raise validation.reject("attack.count", self.size, allowed)
        known = frozenset(network.names if self.agents else ())
        for name in self.agents or ():
            if name not in known:
                hint = validation.suggestion(name, network.names[:5000])
                if not hint and network.origin.get("largest_component"):
                    hint = " in the largest component, which alone was kept"
                raise validation.reject("attack.agents", name, f"the name of an agent{hint}")
        if self.kind in ("constant", "offset") and dimension not in (None, len(self.argument)):
            allowed = f"{dimension} numbers, as in theta"
            raise validation.reject(f"attack.value.{self.kind}", self.argument, allowed)
