"""A scenario: everything that determines one run."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from siu_verify.basics import validation
from siu_verify.graphs.conversion import as_network
from siu_verify.graphs.generators import MAX_SEED
from siu_verify.graphs.network import Network, require_connected
from siu_verify.model.arithmetic import Number
from siu_verify.model.epoch_setup import DEFAULT_RISK, EpochSetup
from siu_verify.model.threshold import THRESHOLDS
from siu_verify.settings.attack import Attack
from siu_verify.settings.clip import Clip
from siu_verify.settings.conditions import Drift, Noise, probability
from siu_verify.settings.epoch import KEYS, Epoch, rounded_spectrum
from siu_verify.settings.estimators import CLIPPED, Estimator, OwnEstimator, checked_estimator
from siu_verify.settings.gains import Gains

MAX_DIMENSION = 10_000
MAX_ITERATIONS = 10**60


@dataclass(frozen=True, init=False, repr=False)
class Scenario:
    """A network, a parameter, an estimator and an attack. The fields are a scenario file's keys.

    Args:
        network: A connected `Network`, networkx graph, or sparse or dense adjacency matrix.
        theta: The true parameter, of any dimension. Only a simulation needs it.
        eta: The known bound on ‖θ‖.
        s: The resilience index, strictly between 0 and ½.
        gains: `Gains`, or a mapping of its arguments. `design` needs none.
        threshold: "paper" or "sharp".
        estimator: "siu"; our "accelerated" variant; a rival: "unsaturated", "wmsr", "median",
            "flooding", "subgradient" or "averaged"; or your own `Estimator`, as a class or as an
            instance to copy for each agent. "module:name" names one, but does not load it.
        trim: F, the values that W-MSR drops on each side. By default, the most attacked
            neighbours that any agent has.
        attack: An `Attack`, or a mapping of its arguments. By default no sensor lies.
        iterations: How long to run.
        seed: Fixes the attacked sets, the noise, θ's path and the lost links.
        epoch: An `Epoch`, or a mapping of its arguments. The accelerated estimator reads this in
            place of `gains` and `threshold`.
        noise: {"bound": ν} or {"sigma": σ}, on the honest sensors.
        drift: {"step": δ}, and perhaps "path": "walk". `theta` is then where θ starts.
        link_loss: The probability that a link fails, in both directions, in an iteration.
        risk: With `link_loss`, the chance allowed that the accelerated estimator's bound breaks
            within `iterations`. By default 1e-6.
        clip: {"start": Γ}, and perhaps "tau" and "decay": the threshold of "subgradient" and
            "averaged", which is Γ·(1 − decay)^t/(t+1)^tau.

    >>> import networkx as nx
    >>> Scenario(nx.cycle_graph(8), theta=[3, 4], eta=5, s=0.2).replace(s=0.3).s
    Fraction(3, 10)
    """

    network: Network
    theta: tuple[Fraction, ...] | None
    eta: Fraction
    s: Fraction
    gains: Gains | None
    threshold: str
    estimator: str | OwnEstimator
    trim: int | None
    attack: Attack
    iterations: int | None
    seed: int
    epoch: Epoch | None
    noise: Noise | None
    drift: Drift | None
    link_loss: Fraction | None
    risk: Fraction | None
    clip: Clip | None

    def __init__(
        self,
        network: Any,
        *,
        theta: Any = None,
        eta: Number,
        s: Number,
        gains: Gains | Mapping[str, Any] | None = None,
        threshold: str = "paper",
        estimator: str | OwnEstimator | Estimator | type[Estimator] = "siu",
        trim: int | None = None,
        attack: Attack | Mapping[str, Any] | None = None,
        iterations: int | None = None,
        seed: int = 0,
        epoch: Epoch | Mapping[str, Any] | None = None,
        noise: Noise | Mapping[str, Any] | None = None,
        drift: Drift | Mapping[str, Any] | None = None,
        link_loss: Number = None,
        risk: Number = None,
        clip: Clip | Mapping[str, Any] | None = None,
    ) -> None:
        if not 0 < validation.exact("s", s) < Fraction(1, 2):
            raise validation.reject("s", s, "a number strictly between 0 and 0.5")
        if gains is not None and not isinstance(gains, Gains):
            gains = Gains(**validation.keys("gains", gains, ("a", "b", "tau1", "tau2")))
        if attack is not None and not isinstance(attack, Attack):
            attack = Attack(
                **validation.keys("attack", attack, (), ("count", "agents", "set", "value"))
            )
        if epoch is not None and not isinstance(epoch, Epoch):
            epoch = Epoch(**validation.keys("epoch", epoch, (), KEYS))
        if noise is not None and not isinstance(noise, Noise):
            noise = Noise(**validation.keys("noise", noise, (), ("bound", "sigma")))
        if drift is not None and not isinstance(drift, Drift):
            drift = Drift(**validation.keys("drift", drift, ("step",), ("path",)))
        if clip is not None and not isinstance(clip, Clip):
            clip = Clip(**validation.keys("clip", clip, ("start",), ("tau", "decay")))
        if iterations is not None:
            iterations = validation.whole("iterations", iterations, 0, MAX_ITERATIONS)
        vars(self).update(
            network=as_network(network),
            theta=None if theta is None else _checked_theta(theta),
            eta=validation.between("eta", eta, "1e-300", "1e300"),
            s=validation.exact("s", s),
            gains=gains,
            threshold=validation.choice("threshold", threshold, THRESHOLDS),
            estimator=checked_estimator(estimator),
            trim=None if trim is None else validation.whole("trim", trim, 0, 10**9),
            attack=attack or Attack(count=0),
            iterations=iterations,
            seed=validation.whole("seed", seed, 0, MAX_SEED),
            epoch=epoch,
            noise=noise,
            drift=drift,
            link_loss=None if link_loss is None else probability("link_loss", link_loss, "0"),
            risk=None if risk is None else probability("risk", risk, "1e-100"),
            clip=clip,
        )
        require_connected(self.network)
        self._check_attack()

    def _check_attack(self) -> None:
        attack, network = self.attack, self.network
        if attack.agents is None and attack.size > network.agents:
            raise validation.reject(
                "attack.count", attack.size, f"at most the {network.agents} agents"
            )
        known = frozenset(network.names if attack.agents else ())
        for name in attack.agents or ():
            if name not in known:
                hint = validation.suggestion(name, network.names[:5000])
                if not hint and network.origin.get("largest_component"):
                    hint = " in the largest component, which alone was kept"
                raise validation.reject("attack.agents", name, f"the name of an agent{hint}")
        vector = attack.kind in ("constant", "offset")
        if vector and self.theta and len(attack.argument) != len(self.theta):
            allowed = f"{len(self.theta)} numbers, as in theta"
            raise validation.reject(f"attack.value.{attack.kind}", attack.argument, allowed)

    @property
    def sources(self) -> tuple[str, ...]:
        """The files of the network and of a user's estimator, which no output may replace."""
        code = self.estimator.file if isinstance(self.estimator, OwnEstimator) else None
        return tuple(filter(None, [self.network.origin.get("file"), code]))

    def replace(self, **changes: Any) -> "Scenario":
        """A copy with some fields changed."""
        return replace(self, **changes)

    def needed(self, field: str) -> Any:
        """The value of an optional field that the caller cannot do without."""
        value = getattr(self, field)
        if value is None:
            hint = "; `design` can choose them" if field == "gains" else ""
            if hint and self.epoch:
                hint = "; to use its `epoch` instead, set estimator to accelerated"
            raise validation.InputError(
                f"{field}: missing from the scenario, and needed here{hint}"
            )
        return value

    def plan(self) -> EpochSetup:
        """The accelerated estimator's settings, with their defaults filled in."""
        epoch, noise, loss = self.epoch, self.noise or Noise(0), self.link_loss or Fraction(0)
        if epoch is None or epoch.rounds is None:
            raise validation.InputError(
                "epoch.rounds: missing, and needed by the accelerated estimator; `design` can "
                "choose it"
            )
        # Gaussian noise is taken to lie within σ·(⌈√M⌉ + 2), as it does at least 86% of the time.
        typical = (noise.sigma or 0) * (math.isqrt(len(self.theta or "1") - 1) + 3)
        return EpochSetup(
            rounds=epoch.rounds,
            gain=epoch.gain or 1 / (1 - self.s),
            spectrum=epoch.spectrum or rounded_spectrum(self.network),
            consensus=epoch.consensus or ("plain" if loss else "chebyshev"),
            agents=self.network.agents,
            s=self.s,
            noise=noise.bound or Fraction(typical),
            drift=self.drift.step if self.drift else Fraction(0),
            loss=loss,
            risk=self.risk or DEFAULT_RISK,
            horizon=self.iterations or 0,
        )

    @property
    def conditions(self) -> tuple[str, ...]:
        """Which of noise, drift and link_loss are at work. A size of 0 is none."""
        sizes = {
            "noise": self.noise and (self.noise.bound or self.noise.sigma),
            "drift": self.drift and self.drift.step,
            "link_loss": self.link_loss,
        }
        return tuple(name for name, size in sizes.items() if size)

    @property
    def has_bound(self) -> bool:
        """Whether a run is set against a γ: its own, or for a rival SIU's with the given gains."""
        borrowed = self.gains is not None and self.estimator not in CLIPPED
        return borrowed or self.estimator in ("siu", "accelerated", "unsaturated")

    @property
    def unused(self) -> tuple[str, ...]:
        """A line for each setting that is given, but that nothing reads."""
        readers = {
            "epoch": (self.estimator == "accelerated", "estimator: accelerated"),
            "clip": (self.estimator in CLIPPED, f"estimator: {' or '.join(CLIPPED)}"),
            "risk": (
                self.estimator == "accelerated" and self.link_loss,
                "accelerated, with link_loss",
            ),
        }
        return tuple(
            f"{key} is ignored: it is for {reader}"
            for key, (read, reader) in readers.items()
            if getattr(self, key) and not read
        )

    @property
    def period(self) -> int:
        """The iterations from one measurement to the next."""
        return self.plan().rounds if self.estimator == "accelerated" else 1

    def __repr__(self) -> str:
        shown = {
            **vars(self),
            "theta": self.theta and [validation.spell(x) for x in self.theta],
            "eta": validation.spell(self.eta),
            "s": validation.spell(self.s),
        }
        return f"Scenario({', '.join(f'{k}={v!r}' for k, v in shown.items() if v is not None)})"


def require_scenario(scenario: object) -> None:
    """Refuse anything else, such as a path or a bare network."""
    if isinstance(getattr(scenario, "scenario", None), Scenario):
        kind = type(scenario).__name__
        raise validation.InputError(
            f"scenario: found a {kind}; expected a Scenario, such as "
            f"`{'plan' if kind == 'Design' else kind.lower()}.scenario`"
        )
    if not isinstance(scenario, Scenario):
        raise validation.reject("scenario", scenario, "a Scenario; `read_scenario` reads a file")


def _checked_theta(theta: Any) -> tuple[Fraction, ...]:
    if isinstance(theta, set | frozenset):
        raise validation.reject("theta", theta, "a list of numbers, in order")
    scalar = isinstance(theta, numbers.Real | Decimal | str) or getattr(theta, "shape", None) == ()
    entries = [theta] if scalar else validation.items("theta", theta, "a list of numbers")
    if not 1 <= len(entries) <= MAX_DIMENSION:
        raise validation.reject("theta", entries, f"from 1 to {MAX_DIMENSION:,} numbers")
    return tuple(validation.between("theta", entry, "-1e300", "1e300") for entry in entries)
