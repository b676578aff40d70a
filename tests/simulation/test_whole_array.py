"""A user's estimator on whole arrays."""

import math
import re
from dataclasses import astuple
from pathlib import Path

import numpy as np
import pytest
from builders import small
from comparing import WORLDS, link_losses, problems
from hypothesis import given
from hypothesis import strategies as st

from siu_verify import InputError, load_result, simulate

PAGE = (Path(__file__).parents[2] / "docs/estimators.md").read_text("utf-8")
SOURCE = re.search(r"^class Siu:.*?(?=\n\n\n)", PAGE, re.M | re.S)[0]


@given(problems(), WORLDS, st.data())
def test_the_docs_siu_is_short_and_agrees_with_ours_under_every_condition(scenario, world, data):
    world["link_loss"] = data.draw(link_losses(scenario.network))
    exec(SOURCE, names := {"np": np})
    scenario = scenario.replace(threshold="paper", **world)
    siu = names["Siu"](*map(float, astuple(scenario.gains)))
    own = simulate(scenario.replace(estimator=siu))
    ours = simulate(scenario)
    scale = max(1, ours.trajectory["max_error"].max())
    np.testing.assert_allclose(own.estimates, ours.estimates, rtol=0, atol=1e-9 * scale)
    for name in ("V", "W", "max_error"):
        np.testing.assert_allclose(own.trajectory[name], ours.trajectory[name], atol=1e-6 * scale)
    assert len(SOURCE.splitlines()) <= 20 and not own.guaranteed


class Echo:
    def start_all(self, setting):
        self.setting = setting

    def step_all(self, t, measurements, laplacian):
        return measurements


def test_it_is_told_the_setting_and_its_traffic_is_unknown(tmp_path):
    class Telling(Echo):
        def step_all(self, t, y, laplacian):
            known = self.setting
            told = known.agents, known.dimension, known.eta, known.s, known.lambda2, known.link_loss
            assert told == pytest.approx((5, 2, 1, 0.25, 5, 0.5))
            return y

    result = simulate(small(estimator=Telling, link_loss=0.5, iterations=2))
    assert result.max_error == pytest.approx(2) and "counts traffic" in result.notes[0]
    result.save(tmp_path / "result.json")
    assert load_result(tmp_path / "result.json").scalars_per_link is None


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda y, laplacian: y.T, r": the estimates: found shape \(2, 5\); expected \(5, 2\)"),
        (lambda y, laplacian: y[0], r": the estimates: found shape \(2,\)"),
        (lambda y, laplacian: None, ": the estimates: found nothing; expected an array of real"),
        (
            lambda y, _: y * [[1], [1], [1], [math.nan], [1]],
            r", agent 3: the estimate: found \[nan",
        ),
        (lambda y, laplacian: y + math.inf, r", agent 0: the estimate: found \[inf"),
        (lambda y, laplacian: 1 / 0, r": raised ZeroDivisionError.*test_whole_array.py, line \d+"),
        (lambda y, laplacian: laplacian.data.fill(0), ": raised ValueError.*read-only"),
    ],
)
def test_a_fault_is_named_with_its_class_and_its_iteration(answer, message):
    class Faulty(Echo):
        def step_all(self, t, y, laplacian):
            return answer(y, laplacian) if t == 7 else y

    with pytest.raises(InputError, match=f"^estimator: .*Faulty: step_all at t = 7{message}"):
        simulate(small(estimator=Faulty))
