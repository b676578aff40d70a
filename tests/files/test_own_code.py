"""A file may name a user's estimator, but only the user can have it loaded."""

import sys

import pytest

from siu_verify import InputError, load_result, read_scenario, simulate, write_scenario

CODE = """
from pathlib import Path

Path(__file__).with_name("ran").touch()


class Echo:
    def start(self, agent):
        return []

    def step(self, t, measurement, inbox):
        return measurement, []
"""


@pytest.fixture
def named(tmp_path):
    """Writes the module, and a scenario that names something in it."""

    def write(name="users_own:Echo", code=CODE, folder=tmp_path):
        folder.mkdir(exist_ok=True)
        (folder / "users_own.py").write_text(code)
        (folder / "run.yaml").write_text(
            "{network: {generator: ring, agents: 5}, theta: [3], eta: 5, s: 0.25, iterations: 4, "
            f"attack: {{count: 1}}, estimator: '{name}'}}"
        )
        return folder / "run.yaml"

    path = list(sys.path)
    yield write
    sys.modules.pop("users_own", None)
    assert sys.path == path


def test_naming_an_estimator_runs_nothing(named, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    scenario = read_scenario(named())
    write_scenario(scenario, tmp_path / "copy.yaml")
    with pytest.raises(InputError, match=r"users_own:Echo is named but not loaded.*load_estimator"):
        simulate(read_scenario(tmp_path / "copy.yaml"))
    monkeypatch.undo()
    assert not (tmp_path / "ran").exists()


def test_it_is_loaded_when_asked_and_not_by_its_result(named, tmp_path, monkeypatch):
    result = simulate(read_scenario(named(), load_estimator=True))
    assert (result.max_error, result.scalars_per_link) == (6, 0)
    with pytest.raises(InputError, match="an input file"):
        result.save(tmp_path / "users_own.py")
    result.save(tmp_path / "result.json")
    (tmp_path / "ran").unlink()
    del sys.modules["users_own"]
    monkeypatch.syspath_prepend(tmp_path)
    loaded = load_result(tmp_path / "result.json")
    with pytest.raises(InputError, match="named but not loaded"):
        simulate(loaded.scenario)
    monkeypatch.undo()
    assert str(loaded) == str(result) and not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("name", "code", "message"),
    [
        ("users_other:Echo", CODE, "found 'users_other'; expected a module in"),
        ("users_own:Ecco", CODE, r"found 'Ecco'; expected a name in users_own \(did you mean 'Ec"),
        ("users_own:Path", CODE, "found <class .*with the methods start"),
        ("users_own:Echo", "raise SystemExit", "importing users_own raised SystemExit"),
        ("users_own:Echo", "def (", "importing users_own raised SyntaxError"),
        ("users_own:Echo", "import users_lost", "importing users_own raised ModuleNotFoundError"),
        ("users_own:f.<locals>.Echo", CODE, "found .*expected a name at the top level"),
    ],
)
def test_code_that_cannot_be_loaded_is_refused(named, name, code, message):
    with pytest.raises(InputError, match=f"run.yaml: estimator: {message}"):
        read_scenario(named(name, code), load_estimator=True)


def test_another_folders_module_is_not_taken_for_this_one(named, tmp_path):
    read_scenario(named(), load_estimator=True)
    with pytest.raises(InputError, match="users_own is already imported"):
        read_scenario(named(folder=tmp_path / "other"), load_estimator=True)


def test_an_attacker_is_named_loaded_and_saved_as_an_estimator_is(named, tmp_path):
    path = named("median", CODE + "\n\ndef pull(t, x, theta):\n    return theta + 4\n")
    text = path.read_text()
    path.write_text(text.replace("count: 1", "count: 5, value: 'users_own:pull'"))
    with pytest.raises(InputError, match=r"attack.value: users_own:pull is named but not loaded"):
        simulate(read_scenario(path))
    assert not (tmp_path / "ran").exists()
    simulate(read_scenario(path, load_estimator=True)).save(tmp_path / "result.json")
    saved = load_result(tmp_path / "result.json")
    write_scenario(saved.scenario, tmp_path / "again.yaml")
    again = simulate(read_scenario(tmp_path / "again.yaml", load_estimator=True))
    assert saved.max_error == again.max_error == 4
    path.write_text(text.replace("count: 1", "count: 1, value: 'users_own:Echo'"))
    with pytest.raises(InputError, match="expected a function of"):
        read_scenario(path, load_estimator=True)
