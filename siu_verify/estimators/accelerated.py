"""The accelerated estimator, which is not the paper's. Its formulas are `model.accelerated`."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any

from siu_verify.basics import rounding, validation
from siu_verify.basics.validation import InputError
from siu_verify.certificates import checker, epochs
from siu_verify.certificates.certificate import Certificate, of_threshold
from siu_verify.certificates.spectrum import EDGE, bound_spectrum, bounds_inside
from siu_verify.estimators.algorithm import Certified, Changes, Wishes, require_none
from siu_verify.model.arithmetic import FLOAT
from siu_verify.model.epoch_setup import DEFAULT_RISK, EpochSetup
from siu_verify.settings.conditions import BOUNDED_NOISE, DRIFT
from siu_verify.settings.epoch import Epoch, epoch_of, rounded_spectrum
from siu_verify.settings.hypotheses import Hypothesis, Theorem, failures, on_spectrum
from siu_verify.settings.links import LOST_LINKS
from siu_verify.simulation.bound import MAX_RUN, ROUNDING, Bound, constant
from siu_verify.tuning import epochs as search
from siu_verify.tuning.grid import Grid, short

if TYPE_CHECKING:
    from siu_verify.simulation.engine import Engine


@dataclass(frozen=True)
class Accelerated(Certified):
    """In each epoch, one saturated step and then rounds of consensus."""

    epoch: Epoch | None
    risk: Fraction | None
    horizon: int | None

    name, title, needs, assumes = "accelerated", "accelerated", ("epoch",), True
    theorem = Theorem("the accelerated estimator's theorem", (BOUNDED_NOISE, DRIFT, LOST_LINKS))

    @cached_property
    def setup(self) -> EpochSetup:
        """Its settings, with their defaults filled in, and what it is told of the problem."""
        problem, epoch = self.problem, self.epoch
        if epoch is None or epoch.rounds is None:
            raise InputError(
                "epoch.rounds: missing, and needed by the accelerated estimator; `design` can "
                "choose it"
            )
        (noise, drift), loss = problem.assumed, self._loss
        setup = EpochSetup(
            rounds=epoch.rounds,
            gain=epoch.gain or 1 / (1 - problem.s),
            spectrum=epoch.spectrum or rounded_spectrum(problem.network),
            consensus=epoch.consensus or ("plain" if loss or problem.deliveries else "chebyshev"),
            agents=problem.network.agents,
            s=problem.s,
            noise=noise,
            drift=drift,
            loss=loss,
            risk=self.risk or DEFAULT_RISK,
            horizon=(problem.iterations if self.horizon is None else self.horizon) or 0,
            exact_loss=self._exact,
        )
        return setup.until(problem.iterations or 0)

    @property
    def _loss(self) -> Fraction:
        """The rate of loss that the agents assume."""
        stated = self.epoch.loss if self.epoch else None
        return self.problem.loss_rate if stated is None else stated

    @property
    def _exact(self) -> bool:
        """Whether they take one rate for all links as exact."""
        stated = self.epoch and self.epoch.loss is not None
        return not stated and isinstance(self.problem.link_loss, Fraction | None)

    def unread(self) -> dict[str, str]:
        return {} if self._loss else dict.fromkeys(("risk", "horizon"), "link_loss")

    def cautions(self) -> list[str]:
        if not (self._loss and self.epoch and self.epoch.consensus != "chebyshev"):
            return []
        found = []
        if self._exact:
            exact = checker.EXACT_LOSS.format(f"{float(self._loss):g}")
            found.append(f"{exact}. `design` writes an epoch.loss, which is an upper bound")
        if self.horizon is None:
            found.append("without `horizon`, other `iterations` give another estimator")
        elif self.horizon < (self.problem.iterations or 0):
            risk = min(float(self.setup.risk), 1)
            found.append(
                f"iterations is past the horizon of {self.horizon:,}: the risk is {risk:g}"
            )
        return found

    def completed(self) -> Changes:
        return {"epoch": replace(epoch_of(self.setup), loss=self.epoch and self.epoch.loss)}

    def engine(self) -> "Engine":
        from siu_verify.simulation.epochs import Epochs

        return Epochs(self.problem, self.setup.model(FLOAT).consensus)

    @property
    def period(self) -> int:
        return self.setup.rounds

    @property
    def has_bound(self) -> bool:
        return True

    def bound(self) -> Bound:
        model = self.setup.model(FLOAT)
        *others, m22 = model.matrix
        return Bound(
            # Doubles cannot shrink an error by more than their own rounding in one step.
            constant(model.gain, 0, *others, m22 + ROUNDING * (abs(m22) < 2.0**-20)),
            forcing=(float(model.forcing[0]), float(model.forcing[1])),
            margin=model.noise,
            drift=model.drift,
            residue=ROUNDING * self.setup.agents,
            falls=bool(model.contraction > 0),
        )

    def require_runnable(self) -> None:
        validation.whole("epoch.rounds", self.period, 1, MAX_RUN)
        if self.problem.deliveries and self.setup.consensus != "plain":
            raise validation.reject("epoch.consensus", "chebyshev", "plain, on measured links")

    @property
    def seconds(self) -> float:
        return super().seconds / (1 if self.problem.conditions else 20)

    def describe(self) -> dict[str, str]:
        setup, epoch = self.setup, epoch_of(self.setup).to_dict()
        rounds = f"{setup.rounds:,} {setup.consensus} round{'s' * (setup.rounds != 1)}"
        words = "{} for the spectrum [{}, {}], gain {}"
        words += f", loss up to {epoch.get('loss')}" * ("loss" in epoch)
        return {
            "estimator": self.name,
            "epoch": words.format(rounds, *epoch["spectrum"], epoch["gain"]),
        }

    def notes(self) -> list[str]:
        notes = []
        if not self.bound().falls:
            notes.append("gamma does not fall with so few rounds; `design` can choose enough")
        if self.problem.needed("iterations") < self.period:
            notes.append(f"no epoch ends before iteration {self.period:,}: nothing has moved")
        if recording := self.problem.readings:
            spread, step = recording.assumed[0], recording.assumed[1] * recording.iterations_per_row
            notes.append(
                f"the agents assume a spread of {float(spread):g}, and a step of {float(step):g} a "
                "row; readings.assumed_spread and readings.assumed_step set them"
            )
        return notes

    def hypotheses(self, spectrum: bool) -> list[Hypothesis]:
        setup, network, limit = self.setup, self.problem.network, 1 / (1 - self.problem.s)
        lost = self.problem.loss_rate
        lower = f"epoch.gain is {float(setup.gain)!r}; lower it to at most {limit}"
        found = [
            Hypothesis("a <= 1/(1−s)", setup.gain <= limit, lower),
            Hypothesis(
                "the rounds are plain where links fail",
                setup.lossy or not setup.loss,
                "Chebyshev's rounds need the same links in every round; set epoch.consensus to "
                "plain",
            ),
            Hypothesis(
                "link_loss <= epoch.loss",
                lost <= setup.loss,
                f"link_loss is {float(lost):g}, and the agents assume at most "
                f"{float(setup.loss):g}; `design` again",
            ),
            Hypothesis(
                "risk < 1",
                setup.risk < 1 or not setup.loss,
                "so far past `horizon` nothing is promised; `design` again with a later --horizon",
            ),
        ]
        if spectrum:
            (low, high), (second, largest) = setup.spectrum, network.spectrum
            starts = f"epoch.spectrum starts at {float(low)!r}, above{{}} lambda2 = {second:.10g}"
            ends = f"epoch.spectrum ends at {float(high)!r}, below{{}} lambda_max = {largest:.10g}"
            found.append(on_spectrum("ℓ <= λ2", network, "lambda2", low, f"{starts}; lower it"))
            found.append(on_spectrum("λN <= u", network, "lambda_max", high, f"{ends}; raise it"))
        return found

    @property
    def chance(self) -> Fraction | None:
        return self.setup.risk if self.problem.loss_rate else None

    def obstacles(self) -> list[str]:
        problem, found = self.problem, failures(self.hypotheses(spectrum=False))
        if problem.s < EDGE:
            found.append("s is below the limit of 1e-30; raise it")
        if 1 - 2 * problem.s < EDGE:
            found.append("s is within 1e-30 of 1/2; lower it")
        if self.setup.loss and problem.iterations is None and self.horizon is None:
            found.append("with link_loss the bound needs a horizon; set horizon or iterations")
        try:
            bounds_inside(problem.network, self.setup.spectrum)
        except InputError as error:
            found.append(str(error))
        return found

    def certify(
        self, at: int | None, tolerance: Fraction | None, tau0: Fraction | None
    ) -> Certificate:
        problem, setup = self.problem, self.setup
        tau0 = Fraction(1) if tau0 is None else tau0
        claims, floor = epochs.claims(setup, problem.eta, at, tolerance, tau0)
        epoch = epoch_of(setup).to_dict()
        return of_threshold(
            problem,
            bounds_inside(problem.network, setup.spectrum),
            {"version": 3 if "loss" in epoch else 2, "estimator": self.name, "epoch": epoch},
            checker.ACCELERATED,
            claims,
            hints={"floor": floor},
            decay="(1 − {rate})^k, after k further epochs",
            rows={"epoch": self.describe()["epoch"], **self._condition_rows(claims)},
            implied={"threshold": "sharp", "gains": None},
        )

    def _condition_rows(self, claims: dict[str, Any]) -> dict[str, str]:
        rate = "exactly" if self.setup.exact_loss else "each link at most"
        words = {
            "noise": "honest sensors within {} of θ",
            "drift": "θ moves by at most {} in an iteration",
            "link_loss": rate + " {}, independently, and unforeseen by the attacker",
            "floor": "γ tends to at most {}",
        }
        shown = claims | {"floor": float(rounding.up(Fraction(claims["floor"]), 6))}
        rows = {key: text.format(shown[key]) for key, text in words.items() if shown[key]}
        if self.setup.loss:
            rows["step b"] = f"{self.setup.model(FLOAT).consensus.step:.10g}"
        return rows

    def _to_search_from(self, horizon: int | None) -> EpochSetup:
        """One round, and as cautious as both the network and the given epoch ask."""
        network, given, lost = self.problem.network, self.epoch or Epoch(), self.problem.loss_rate
        (proved_low, _), (_, proved_high), _ = bound_spectrum(network)
        low, high = rounded_spectrum(network)
        if low < high:  # Otherwise the graph is complete, and both are exact.
            low, high = min(low, rounding.down(proved_low, 4)), max(high, proved_high)
        if given.spectrum:
            low, high = min(low, given.spectrum[0]), max(high, given.spectrum[1])
        if given.rounds and given.loss and not lost:  # An earlier design, for links that failed.
            given = Epoch()
        loss = max(lost, given.loss or Fraction(0))
        epoch = Epoch(1, None, (low, high), "plain" if loss else given.consensus, loss)
        problem = self.problem.replace(iterations=0)
        start = replace(self, problem=problem, epoch=epoch, horizon=horizon or 0)
        require_none(start.obstacles())
        return start.setup

    def design(self, tolerance: Fraction, wishes: Wishes) -> Changes:
        horizon = wishes.horizon
        start = self._to_search_from(self.horizon if horizon is None else horizon)
        if horizon is not None and not start.loss:
            allowed = "none without link_loss: the bound never ends"
            raise validation.reject("horizon", horizon, allowed)
        setup, count = search.best_epoch(start, self.problem.eta, tolerance)
        if horizon is not None and count > horizon:
            raise InputError(
                f"cannot design: the best epoch found needs {count:,} iterations, and the "
                f"horizon is {horizon:,}; raise it"
            )
        last = max(count, start.horizon) if start.loss else None
        return {"epoch": epoch_of(setup), "horizon": last, "iterations": last or count}

    def needless(self, given: Collection[str]) -> list[str]:
        keys = [key for key in ("spectrum", "consensus", "loss") if f"epoch.{key}" in given]
        least = keys and replace(self, epoch=None)._to_search_from(None)
        return [f"epoch.{key}" for key in keys if getattr(self.setup, key) != getattr(least, key)]

    def best_floor(self) -> tuple[Fraction, int]:
        """A tolerance just above the lowest floor that was found, and the rounds that give it."""
        return search.best_floor(self._to_search_from(None), self.problem.eta)

    def describe_design(self, claims: dict[str, Any]) -> dict[str, Any]:
        return {"estimator": self.name, **claims["epoch"], **self._condition_rows(claims)}

    def grid(self, tolerance: Fraction) -> Grid:
        """What `design` chooses. It has nothing for Gaussian noise, which a small gain averages."""
        if not self.problem.conditions:
            return Grid.single({"epoch": self.design(tolerance, Wishes())["epoch"]})
        rounds = sorted({round(2 ** (k / 2)) for k in range(20)})
        axes: list[Sequence[float]] = [rounds, [short(2 ** (-k / 2)) for k in range(20)]]
        starts = list(product(range(1, len(rounds), 3), range(0, 20, 4)))
        return Grid(axes, lambda rounds, gain: {"epoch": {"rounds": rounds, "gain": gain}}, starts)
