"""The code and commands in the docs run, their links lead somewhere, and figures are current."""

import doctest
import inspect
import json
import re
import shlex
from dataclasses import fields
from pathlib import Path

import pytest

import siu_verify
from siu_verify.basics.records import Record
from siu_verify.cli import main
from siu_verify.workflow.steps.tables import read_table

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
def test_the_blocks_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "docs"}
    for language, block in re.findall(
        r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S
    ):
        if language == "python":
            exec(block, names)
        elif language == "sh":
            for program, *words in (
                shlex.split(line, comments=True) for line in block.splitlines()
            ):
                if program == "make":  # CI runs what it runs; here the target must exist.
                    assert f"\n{words[0] if words else 'all'}:" in (ROOT / "Makefile").read_text()
                else:
                    assert (program, main(words)) == ("siu-verify", 0)
        else:
            assert language in ("yaml", "csv")
            Path(block.split()[1]).write_text(block, "utf-8")


@each_page
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target
        assert path.exists()
        if anchor:
            prose = re.sub(r"^```.*?^```", "", path.read_text("utf-8"), flags=re.M | re.S)
            headings = re.findall(r"^#+ (.*)", prose.lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def signature(function):
    """As a caller needs it: no types, and no result."""
    real = inspect.signature(function)
    bare = [parameter.replace(annotation=real.empty) for parameter in real.parameters.values()]
    return str(real.replace(parameters=bare, return_annotation=real.empty)).replace("'", '"')


@pytest.mark.parametrize("name", siu_verify.__all__)
def test_each_public_name_is_in_the_api_page_with_its_real_signature(name):
    page, thing = (ROOT / "docs/python.md").read_text("utf-8"), getattr(siu_verify, name)
    called = inspect.isfunction(thing) or (isinstance(thing, type) and issubclass(thing, Record))
    assert re.findall(rf"^\| `{name}(\(.*?\))?`", page, re.M) == [
        signature(thing) if called else ""
    ]
    assert thing.__doc__


@pytest.mark.parametrize("name", [name for name in siu_verify.__all__ if name.islower()])
def test_each_public_function_has_an_example_and_says_what_public_type_it_returns(name):
    function = getattr(siu_verify, name)
    returned = getattr(function.__annotations__["return"], "__name__", "None")
    assert returned in (*siu_verify.__all__, "None")
    assert returned in function.__doc__.split("Returns:")[1].split("\n\n")[0]
    assert any(
        f"{name}(" in e.source for e in doctest.DocTestParser().get_examples(function.__doc__)
    )


def test_the_help_on_a_result_lists_its_fields():
    listed = re.findall(r"^    ([\w, ]+):", inspect.getdoc(siu_verify.Result), re.M)
    assert set(", ".join(listed).split(", ")) == {field.name for field in fields(siu_verify.Result)}


def test_the_readmes_figures_are_those_of_the_workflow():
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    runs = {
        row["attacked"]: f"{float(row['max_error']):.3g}"
        for row in read_table(ROOT / "data/runs.csv")
        if (row["t"], row["set"]) == ("500000", "fixed")
    }
    assert f"from 100 to {runs['60']} with 60 of" in readme
    assert f"With 120 attacked it is still {runs['120']}," in readme
    counts = {
        row["settings"]: f"{int(row['certified']):,}"
        for row in read_table(ROOT / "data/certified.csv")
        if row["s"] == "0.201"
    }
    assert "after {tree} exchanges".format(**counts) in readme
    assert ") needs {accelerated}. SIU".format(**counts) in readme
    assert "needs {designed} at our best tuning, and {paper} with the".format(**counts) in readme
    ledger = json.loads((ROOT / "data/ledger.json").read_bytes())
    formal = [bool(c["formal"]) for c in ledger["claims"] if c["verdict"] == "proved"]
    assert f"has {len(formal)} proved claims. Coq checks {sum(formal)} of them" in readme
    assert f"For the other {formal.count(False)}," in readme
    gaps, lapses, misprints, _ = ledger["faults"].values()
    assert gaps == 1 and "one real gap" in readme
    assert f"other {lapses + misprints} faults are {lapses} lapses" in readme
    assert f"and {misprints} misprints" in readme


def test_the_claims_that_only_sympy_checks_are_those_listed():
    page = (ROOT / "docs/proofs.md").read_text("utf-8").split("## What only sympy checks")[1]
    claims = json.loads((ROOT / "data/ledger.json").read_bytes())["claims"]
    assert set(re.findall(r"`(.*?)`", page.split("##")[0])) == {
        claim["id"] for claim in claims if claim["verdict"] == "proved" and not claim["formal"]
    }
