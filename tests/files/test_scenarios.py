"""Scenario files."""

import inspect
import json
import math
import tempfile
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from siu_verify.basics.validation import InputError
from siu_verify.files.network_options import READER_OPTIONS
from siu_verify.files.networks import read_network
from siu_verify.scenarios.files import read_scenario, scenario_to_dict, write_scenario
from siu_verify.scenarios.scenario import Scenario

RING = "network: {generator: ring, agents: 5}\n"
REST = "eta: 100\ns: 0.201\n"
FULL = """\
network:
  file: data/links.csv
theta: [48, -60, 64]
eta: 100
s: 0.201
gains: {a: 1e-4, b: 3.78e-2, tau1: 0.15, tau2: 0.001}
attack:
  agents: [no, 007, 1.10, Zürich]
  value: {constant: [.inf, 1e300, 0]}
iterations: 5e5
"""


@pytest.fixture
def load(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/links.csv").write_bytes("no,007\n007,1.10\n1.10,Zürich\n".encode())
    (tmp_path / "motes.txt").write_text("1 0.3 0\n2 0.4 0.0\n3 0.5 0\n4 9 9\n")

    def loaded(text, encoding="utf-8", **options):
        (tmp_path / "run.yaml").write_bytes(text.encode(encoding))
        return read_scenario(tmp_path / "run.yaml", **options)

    return loaded


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_numbers_and_names_stay_as_written(load, tmp_path, encoding):
    scenario = load(FULL.replace("\n", "\r\n").replace("/", "\\"), encoding)
    assert (scenario.s, scenario.gains.a) == (Fraction(201, 1000), Fraction(1, 10_000))
    assert scenario.iterations == 500_000
    assert scenario.attack.agents == scenario.network.names == ("no", "007", "1.10", "Zürich")
    assert scenario.attack.argument == [math.inf, 1e300, 0]
    assert scenario.network.origin["file"] == str((tmp_path / "data/links.csv").resolve())


def test_a_disconnected_network_needs_an_option(load):
    text = "network: {file: motes.txt, radius: 0.1}\n" + REST
    with pytest.raises(InputError, match=r"sizes 3, 1.*largest_component"):
        load(text)
    assert load(text, largest_component=True).network.names == ("1", "2", "3")
    assert load(text.replace("}", ", largest_component: yes}")).network.agents == 3


@pytest.mark.parametrize("name", ["out/copy.yaml", "copy.json"])
@pytest.mark.parametrize(
    "text",
    [
        FULL,
        "network: {generator: geometric, agents: 20, radius: 0.6, seed: 3}\n" + REST,
        "network: {file: motes.txt, radius: 0.1, columns: [1, 2, 3], header: no, "
        "largest_component: true}\n" + REST,
    ],
)
def test_a_written_scenario_reads_back(load, tmp_path, text, name):
    scenario = load(text)
    write_scenario(scenario, tmp_path / name)
    copy = read_scenario(tmp_path / name)
    assert repr(copy) == repr(scenario)
    assert copy.network.links.tolist() == scenario.network.links.tolist()
    assert str(tmp_path) not in (tmp_path / name).read_text(encoding="utf-8")
    json.dumps(scenario_to_dict(scenario, None), allow_nan=False)


NAMES = st.sampled_from(["no", "null", "1e3", "007", "1.10", "~", "a: b", "<<"]) | st.text(
    max_size=4
)


@given(
    st.lists(NAMES, min_size=2, max_size=5, unique=True),
    st.fractions(Fraction(1, 1000), Fraction(499, 1000), max_denominator=10**20),
    st.sampled_from(["a.yaml", "a.json"]),
)
def test_any_names_and_fractions_survive(names, s, name):
    scenario = Scenario(nx.path_graph(names), eta=1e-7, s=s, attack={"agents": names[:1]})
    with tempfile.TemporaryDirectory() as folder:
        write_scenario(scenario, Path(folder, name))
        copy = read_scenario(Path(folder, name))
    assert (copy.network.names, copy.attack.agents) == (tuple(names), (names[0],))
    assert (copy.s, copy.eta) == (s, Fraction(1, 10**7))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "expected a mapping"),
        (RING + "eta: 1", "missing s"),
        (RING + REST + "iteratons: 5", "did you mean 'iterations'"),
        (RING + REST + "version: 2\nnovelty: 1", "upgrade"),
        (RING + "eta: 1\ns: 0,2", "s: found '0,2'.*decimal point"),
        (RING + REST + "attack: {agents: [true]}", "quotes"),
        (RING + REST + "attack: {agents: [9]}", "attack.agents: found '9'"),
        ("network: {file: motes.txt, radus: 1}\n" + REST, "did you mean 'radius'"),
        ("network: {file: motes.txt, generator: ring}\n" + REST, "file and generator"),
        ("network: {generator: ring, agents: 1e9}\n" + REST, "network.agents"),
        ("network: {generator: complete, agents: 1e6}\n" + REST, "limit"),
        ("network: absent.csv\n" + REST, r"network.file: .*absent\.csv"),
        ("network: {links: [[a, b, c]]}\n" + REST, "pair"),
        ("network: {agents: [a], links: [[a, b]]}\n" + REST, "found 'b'"),
    ],
)
def test_refusals(load, text, expected):
    with pytest.raises(InputError, match=rf"run\.yaml: .*{expected}"):
        load(text)


def test_what_cannot_be_written(load, tmp_path):
    scenario = load(FULL)
    with pytest.raises(InputError, match="input file"):
        write_scenario(scenario, tmp_path / "data/links.csv")
    with pytest.raises(InputError, match="Python function"):
        scenario_to_dict(scenario.replace(attack={"count": 1, "value": print}), None)


def test_the_keys_under_network_are_the_arguments_of_the_reader():
    assert list(inspect.signature(read_network).parameters) == ["path", *READER_OPTIONS]
