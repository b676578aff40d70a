"""The project's own files stay in step, and its imports run one way."""

import ast
import re
import runpy
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

import siu_verify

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


def test_imports_run_one_way():
    level = {package: n for n, layer in enumerate(LAYERS) for package in layer}
    for path in ROOT.glob("siu_verify/*/**/*.py"):
        own = path.relative_to(ROOT).parts[1]
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("siu_verify"):
                # The top of the package is above every folder but the command line's.
                other = [*node.module.split("."), "cli"][1]
                assert other == own or level[other] < level[own], f"{path} imports {other}"


@pytest.mark.parametrize("name", siu_verify.__all__)
def test_each_public_name_is_documented(name):
    assert getattr(siu_verify, name).__doc__
    assert f"`{name}" in (ROOT / "docs/python.md").read_text("utf-8")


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
