"""A user's estimator; and through it, rivals against versions written agent by agent."""

import math
from typing import ClassVar

import networkx as nx
import numpy as np
import pytest
from builders import small
from comparing import WORLDS, link_losses, problems
from hypothesis import given, settings
from hypothesis import strategies as st

from siu_verify import InputError, load_result, simulate, write_scenario


class Plain:
    """Sends its estimate, and asks `update` for the next."""

    def start(self, agent):
        self.agent, self.x = agent, np.zeros(agent.dimension)
        return self.x

    def step(self, t, y, inbox):
        self.x = self.update(t, y, list(inbox.values()))
        return self.x, self.x


class Unsaturated(Plain):
    def __init__(self, gains):
        self.a, self.b, self.tau1, self.tau2 = map(float, vars(gains).values())

    def mixed(self, t, heard):
        return self.x + self.b / (t + 1) ** self.tau2 * sum(z - self.x for z in heard)

    def update(self, t, y, heard):
        return self.mixed(t, heard) + self.a / (t + 1) ** self.tau1 * (y - self.x)


class Clipped(Unsaturated):
    """`subgradient` or `averaged`, for the clip 2·0.9^t/√(t+1)."""

    def __init__(self, gains, averaged):
        super().__init__(gains)
        self.averaged, self.seen = averaged, []

    def update(self, t, y, heard):
        self.seen.append(y)
        z, alpha = self.mixed(t, heard), self.a / (t + 1) ** self.tau1
        pull = (np.mean(self.seen, axis=0) if self.averaged else y) - z
        length = max(np.linalg.norm(pull), 1e-99)
        wanted = length * (alpha if self.averaged else 1)
        return z + pull / length * min(wanted, alpha * 2 * 0.9**t / math.sqrt(t + 1))


def assert_same(first, second):
    scale = max(1, np.abs(second.estimates).max())
    np.testing.assert_allclose(first.estimates, second.estimates, rtol=0, atol=1e-9 * scale)
    assert first.max_error == pytest.approx(second.max_error, abs=1e-9 * scale)
    assert first.scalars_per_link == second.scalars_per_link
    assert first.scalars_on_busiest_link == second.scalars_on_busiest_link


@given(problems(), WORLDS, st.data())
def test_it_meets_the_attacks_and_the_world_that_ours_meet(scenario, world, data):
    world["link_loss"] = data.draw(link_losses(scenario.network))
    ours = simulate(scenario.replace(estimator="unsaturated", **world))
    own = simulate(scenario.replace(estimator=Unsaturated(scenario.gains), **world))
    assert_same(own, ours)
    np.testing.assert_array_equal(own.log10["gamma"], ours.log10["gamma"])
    assert not own.guaranteed


@settings(max_examples=60)
@given(problems(), WORLDS, st.sampled_from(["subgradient", "averaged"]), st.data())
def test_the_clipped_rivals_match_their_definitions(scenario, world, name, data):
    world["link_loss"] = data.draw(link_losses(scenario.network))
    clip = {"start": 2, "tau": 0.5, "decay": 0.1}
    own = Clipped(scenario.gains, name == "averaged")
    ours = simulate(scenario.replace(estimator=name, clip=clip, **world))
    assert_same(simulate(scenario.replace(estimator=own, gains=None, **world)), ours)


class Recorder(Plain):
    log: ClassVar[list] = []

    def step(self, t, y, inbox):
        self.log.append((t, self.agent, {m: z.tolist() for m, z in inbox.items()}))
        return y, [self.agent.index] * (t + 1)


def test_an_agent_hears_its_neighbours_last_messages_and_pays_for_its_own():
    Recorder.log.clear()
    result = simulate(small(network=nx.path_graph(3), estimator=Recorder, iterations=3))
    t, agent, inbox = Recorder.log[-2]
    assert (t, inbox, agent.neighbours) == (2, {0: [0, 0], 2: [2, 2]}, (0, 2))
    assert (agent.agents, agent.dimension, agent.eta, agent.s, agent.noise) == (3, 2, 1, 0.25, 0)
    assert (agent.lambda2, agent.lambda_max) == pytest.approx((1, 3))
    assert result.scalars.tolist() == [0, 2, 3, 5]


def test_the_seed_fixes_each_agents_own_random_numbers():
    class Guessing(Plain):
        def update(self, t, y, heard):
            return self.agent.rng.random(2)

    runs = (simulate(small(estimator=Guessing, iterations=2, seed=seed)) for seed in (1, 1, 2))
    first, again, other = (run.estimates for run in runs)
    assert (first == again).all() and len({*first.flat, *other.flat}) == 20


def answering(answer):
    class Faulty(Plain):
        def step(self, t, y, inbox):
            return answer(y, inbox) if t == 2 else (y, y)

    return Faulty


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda y, inbox: y, r"found array.*expected a tuple \(estimate, message\)"),
        (lambda y, inbox: ([1, 2, 3], y), r"the estimate: found \[1.0, 2.0, 3.0\]; expected 2 fin"),
        (lambda y, inbox: ([math.nan, 0], y), r"the estimate: found \[nan, 0.0\]; expected 2 fin"),
        (lambda y, inbox: (1j * y, y), "the estimate: found .* expected an array of real numbers"),
        (lambda y, inbox: (y, None), "the message: found nothing; expected an array of real"),
        (lambda y, inbox: (y, [[1], [1, 2]]), "the message: found .*expected an array of real"),
        (lambda y, inbox: 1 / 0, r"raised ZeroDivisionError.*test_own_estimator.py, line \d+"),
        (lambda y, inbox: inbox[1].fill(9), "raised ValueError.*read-only"),
    ],
)
def test_a_misbehaving_step_is_refused(answer, message):
    with pytest.raises(
        InputError, match=f"^estimator: .*Faulty: step at t = 2, agent 0: {message}"
    ):
        simulate(small(estimator=answering(answer)))


def test_a_misbehaving_start_is_refused():
    class Silent(Plain):
        def start(self, agent):
            super().start(agent)

    with pytest.raises(InputError, match="start, agent 0: the message: found nothing"):
        simulate(small(estimator=Silent))
    with pytest.raises(InputError, match=r"creation, agent 0: raised TypeError.*'gains'"):
        simulate(small(estimator=Unsaturated))


@pytest.mark.parametrize("estimator", [print, dict, 3, None, "mine.py:Plain", "a b:c", "mine:"])
def test_something_else_is_no_estimator(estimator):
    with pytest.raises(InputError, match=r"^estimator: found .*; expected"):
        small(estimator=estimator)


def test_a_result_opens_without_the_code_and_does_not_rerun_without_it(tmp_path):
    scenario = small(estimator=Unsaturated(small().gains), gains=None, iterations=9)
    result = simulate(scenario)
    result.save(tmp_path / "result.json")
    loaded = load_result(tmp_path / "result.json")
    assert (loaded.summary(), str(loaded)) == (result.summary(), str(result))
    with pytest.raises(InputError, match=r"Unsaturated.<instance> is named but not loaded; give"):
        simulate(loaded.scenario)
    with pytest.raises(InputError, match="which a file cannot name"):
        write_scenario(scenario, tmp_path / "scenario.yaml")


def test_an_agents_random_numbers_are_those_of_version_0_2_0():
    class Guessing(Plain):
        def update(self, t, y, heard):
            return self.agent.rng.random(2)

    found = simulate(small(estimator=Guessing, iterations=1, seed=1)).estimates[4]
    assert found.tolist() == pytest.approx([0.9606615169899858, 0.9480769927861714], rel=1e-14)
