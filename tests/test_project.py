"""The project's own files stay in step, and its imports run one way."""

import ast
import re
import runpy
import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

import siu_verify
from siu_verify.estimators.table import ESTIMATORS

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
LAYERS = [
    {"model", "basics"},
    {"graphs"},
    {"settings"},
    {"files"},
    {"simulation", "certificates"},
    {"tuning", "plots"},
    {"estimators"},
    {"scenarios"},
    {"results", "claims"},
    {"workflow"},
    {"cli"},
]


def test_the_conda_environment_lists_the_projects_dependencies():
    *packages, pip = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    assert f"python{PROJECT['requires-python']}" in packages
    assert pip["pip"] == PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"]


def test_every_dependency_is_pinned_within_its_range_and_without_an_address():
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    assert not any(pin.url for pin in pins)
    versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for wanted in map(Requirement, group):
            assert versions[canonicalize_name(wanted.name)] in wanted.specifier


def test_make_and_ci_keep_to_the_supported_pythons():
    supported = list(SpecifierSet(PROJECT["requires-python"]).filter(f"3.{n}" for n in range(99)))
    makefile = (ROOT / "Makefile").read_text("utf-8")
    low, high = re.search(r"\(3, (\d+)\) <= sys.version_info < \(3, (\d+)\)", makefile).groups()
    assert [f"3.{n}" for n in range(int(low), int(high))] == supported
    assert f"Python {supported[0]} to {supported[-1]}" in makefile
    job = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_bytes())["jobs"]["ci"]
    assert job["strategy"]["matrix"]["python"] == [supported[0], supported[-1]]


def test_the_citation_has_the_packages_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == siu_verify.__version__


MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.glob("siu_verify/*/**/*.py")
}


def imported(source):
    """Our modules that `source` imports, in any way and anywhere in it."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            names += [name if name in MODULES else node.module for name in inner]
    return {name for name in names if name.partition(".")[0] == "siu_verify"}


def test_every_form_of_import_is_seen():
    source = "import os, siu_verify.cli as c\ndef f():\n  from siu_verify.model import update, X"
    assert imported(source) == {"siu_verify.cli", "siu_verify.model", "siu_verify.model.update"}


def test_imports_run_one_way_and_never_in_a_circle():
    level = {package: n for n, layer in enumerate(LAYERS) for package in layer}
    graph = {name: imported(path.read_bytes()) for name, path in MODULES.items()}
    for name, others in graph.items():
        for other in others:
            # The top of the package is above every folder but the command line's.
            own, theirs = name.split(".")[1], [*other.split("."), "cli"][1]
            assert theirs == own or level[theirs] < level[own], f"{name} imports {other}"
    TopologicalSorter(graph).prepare()


def test_no_code_but_the_checker_tests_an_estimators_name():
    for name, path in MODULES.items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Compare) and not name.endswith(".checker"):
                words = {part.value for part in ast.walk(node) if isinstance(part, ast.Constant)}
                assert words.isdisjoint(ESTIMATORS), f"{path}, line {node.lineno}"


@pytest.mark.parametrize(
    ("regenerated", "agrees"),
    [
        ("s,1.0004,3.001e-5000,held", True),
        ("s,1.002,3e-5000,held", False),
        ("s,-1,3e-5000,held", False),
        ("s,1,3e-5001,held", False),
        ("s,1,3e-5000,broke", False),
        ("s,1,3e-5000,held\nmore", False),
    ],
)
def test_ci_notices_a_changed_number(tmp_path, regenerated, agrees):
    differences = runpy.run_path(ROOT / ".ci/compare_numbers.py")["differences"]
    for folder, text in (("old", "s,1,3e-5000,held"), ("new", regenerated)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "table.csv").write_text(text)
    assert (not list(differences(tmp_path / "old", tmp_path / "new"))) is agrees
