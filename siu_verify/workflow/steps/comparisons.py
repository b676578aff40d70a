"""The estimators side by side, under the attack `far`, at one budget of iterations."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, product
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from siu_verify.basics import validation
from siu_verify.basics.display import power_of_ten
from siu_verify.estimators.rivals import Averaged
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.graphs.generators import generate_network
from siu_verify.graphs.network import Network
from siu_verify.results.result import Result, outcome_of, simulate
from siu_verify.scenarios.scenario import Scenario
from siu_verify.settings.attack import Attack
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.entrants import Tuner, chosen_settings
from siu_verify.workflow.steps.network import chosen
from siu_verify.workflow.steps.runs import settling_time
from siu_verify.workflow.steps.tables import write_table

MARGIN, LARGEST_S = Fraction("0.001"), Fraction("0.491")
"""s is the attacked fraction plus the margin, as in the paper, but at most the largest."""
LEAST_POWER = -12
"""The tables give this power of ten for any smaller error, of which rounding decides the digits."""
EVERY = 20_000
"""Up to this budget, a race is followed at every iteration."""
ON_FIXED_SETS = tuple(name for name, kind in ESTIMATORS.items() if kind is not Averaged)
"""Without noise a fixed set's measurements never change, so `averaged` has nothing to average."""
IN_RACES = tuple(name for name, kind in ESTIMATORS.items() if not kind.central)

Case = tuple[object, str, int]
"""The fraction of the sensors that is attacked, their placement, and its seed."""


def _shown(log10: float) -> str:
    return power_of_ten(max(log10, LEAST_POWER))


def attacked_agents(network: Network, count: int, placement: str, seed: int) -> list[int]:
    """A uniform set, or the agents nearest in hops to a uniformly drawn one."""
    order = np.random.Generator(np.random.PCG64(seed)).permutation(network.agents)
    if placement == "clustered":
        order = breadth_first_order(network.adjacency, order[0], return_predecessors=False)
    return order[:count].tolist()


def _problem(settings: Settings, network: Network, fraction: object) -> Scenario:
    options = settings["comparisons"]
    count = round(validation.exact("fraction", fraction) * network.agents)
    return Scenario(
        network,
        theta=settings["theta"],
        eta=settings["eta"],
        s=min(Fraction(count, network.agents) + MARGIN, LARGEST_S),
        attack={"count": count},
        iterations=options["iterations"],
        seed=options["seeds"][0],
    )


def _contest(settings: Settings, network: Network, cases: Iterable[Case]) -> Iterator[Settings]:
    """The final errors in each case."""
    tolerance = validation.exact("tolerance", settings["tolerance"])
    tuner = Tuner(tolerance)
    for fraction, placement, seed in cases:
        problem = _problem(settings, network, fraction)
        attacked = attacked_agents(network, problem.attack.size, placement, seed)
        for name in ON_FIXED_SETS:
            result = tuner.enter(problem.replace(attack=Attack(agents=attacked, value="far")), name)
            settled, sent = settling_time(result, float(tolerance)), result.busiest
            assert sent is not None
            yield {
                "network": network.origin["generator"],
                "agents": network.agents,
                "fraction": len(attacked) / network.agents,
                "placement": placement,
                "seed": seed,
                "estimator": name,
                "trim": result.scenario.trim,
                "iterations": int(result.times[-1]),
                "max_error": _shown(result.log10["max_error"][-1]),
                "tolerance": float(tolerance),
                "settled_by": settled,
                "busiest_by_then": settled and float(sent[result.times == settled][0]),
                "scalars": result.scalars_per_link,
                "settings": chosen_settings(result),
            }


def _course(result: Result, name: str, attackers: str, tolerance: Fraction) -> Iterator[Settings]:
    """The worst error and the traffic, at times that suit a log axis and where the run settles."""
    noise, last, budget = result.scenario.noise, -1, int(result.times[-1])
    times = range(budget + 1) if budget <= EVERY else result.times.tolist()
    course = outcome_of(result.scenario, times=times)
    assert course.scalars is not None and course.busiest is not None
    settled = settling_time(course, float(tolerance))
    for n, t in enumerate(course.times.tolist()):
        if t > 1.08 * last or t in (budget, settled):
            last = t
            yield {
                "attackers": attackers,
                "sigma": float(noise.sigma or 0) if noise else 0,
                "estimator": name,
                "t": t,
                "scalars": float(course.scalars[n]),
                "busiest": float(course.busiest[n]),
                "max_error": _shown(course.log10["max_error"][n]),
                "settings": "" if t else chosen_settings(result),
            }


def _races(settings: Settings, problem: Scenario, kinds: Sequence[str]) -> Iterator[Settings]:
    """The attackers are scattered, clustered or moving, and every estimator is tuned for each.

    `subgradient` also meets the clustered ones as tuned for the scattered: without hindsight.
    """
    count, results = problem.attack.size, {}
    tolerance = validation.exact("tolerance", settings["tolerance"])
    for kind in kinds:
        tuner = Tuner(tolerance)
        attack = Attack(count, set="varying", value="far")
        if kind != "moving":
            attacked = attacked_agents(problem.network, count, kind, problem.seed)
            attack = Attack(agents=attacked, value="far")
        for name in IN_RACES:
            results[kind, name] = tuner.enter(problem.replace(attack=attack), name)
            yield from _course(results[kind, name], name, kind, tolerance)
        if kind == "clustered":
            surprised = results["scattered", "subgradient"].scenario.replace(attack=attack)
            yield from _course(simulate(surprised), "subgradient, surprised", kind, tolerance)


def compare(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    """One of attacked_fraction, estimators, race and gaussian, as `comparison` says."""
    geometric, options = chosen(settings, inputs[0]), settings["comparisons"]
    problem, seeds = _problem(settings, geometric, options["fraction"]), options["seeds"]
    if settings["comparison"] == "attacked_fraction":
        cases = list(product(options["fractions"], ["scattered"], seeds[:2]))
        rows = _contest(settings, geometric, cases)
    elif settings["comparison"] == "estimators":
        shapes = [generate_network(name, options["agents"]) for name in ("ring", "star", "barbell")]
        cases = list(product([options["fraction"]], ["scattered", "clustered"], seeds))
        rows = chain(*(_contest(settings, network, cases) for network in (*shapes, geometric)))
    elif settings["comparison"] == "race":
        rows = _races(settings, problem, ["scattered", "clustered", "moving"])
    else:
        rows = _races(settings, problem.replace(noise={"sigma": options["sigma"]}), ["scattered"])
    write_table(outputs[0], rows)
