"""The recipes of docs/architecture.md: a made-up condition, and a made-up estimator."""

import pytest
from builders import small

from siu_verify import InputError, Scenario, certify, design, load_result, simulate
from siu_verify.basics.records import number, plain
from siu_verify.estimators.algorithm import Algorithm
from siu_verify.estimators.table import CERTIFIED, ESTIMATORS
from siu_verify.settings.conditions import Condition, condition
from siu_verify.simulation.rivals.median import Median


class Late(Scenario, kw_only=True):
    delay: object = condition(number("0", "9"), lambda size: Condition("delays", f"up to {size}"))


@pytest.mark.parametrize("name", CERTIFIED)
def test_no_theorem_covers_a_new_condition_until_it_says_so(name, monkeypatch):
    designed = design(small(estimator=name), 0.1).scenario
    late = Late(**plain(designed), delay=2)
    result = simulate(late)
    (reason,) = result.failed_hypotheses
    assert not result.guaranteed and "does not cover delays" in reason and "`delay`" in reason
    assert "up to 2" in str(result) and "delay=2" in repr(late)
    for refusing in (certify, lambda scenario: design(scenario, 0.1)):
        with pytest.raises(InputError, match=r"cannot certify: .* does not cover delays"):
            refusing(late)
    with pytest.raises(InputError, match="delay: found 10; expected a number from 0 to 9"):
        late.replace(delay=10)
    assert simulate(late.replace(delay=0)).guaranteed
    theorem = CERTIFIED[name].theorem
    monkeypatch.setattr(CERTIFIED[name], "theorem", theorem._replace(covers=("delays",)))
    assert simulate(late).guaranteed


def test_a_new_estimator_is_one_class_and_one_line(monkeypatch, tmp_path):
    class Centre(Algorithm):
        name = title = "centre"

        def engine(self):
            return Median(self.problem)

    monkeypatch.setitem(ESTIMATORS, "centre", Centre)
    simulate(small(estimator="centre", iterations=1)).save(tmp_path / "result.json")
    result = load_result(tmp_path / "result.json")
    assert (result.max_error, result.guaranteed, result.scenario.estimator) == (0, False, "centre")
    assert any(note.startswith("gains is ignored") for note in result.notes)
    with pytest.raises(InputError, match="no theorem covers centre"):
        certify(result.scenario)
