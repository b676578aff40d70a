"""YAML and JSON documents."""

import json
from decimal import Decimal

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from siu_verify.files.documents import parse_document, read_document
from siu_verify.model.checks import InputError

WORDS = st.text("abxyz é:#-", max_size=6)
DOCUMENTS = st.recursive(
    st.none() | st.booleans() | st.integers() | WORDS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=8,
)
BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


@given(DOCUMENTS, st.sampled_from([yaml.safe_dump, json.dumps]))
def test_what_the_libraries_write(document, dump):
    assert parse_document(dump({"key": document})) == {"key": document}


@pytest.mark.parametrize("text", ["a: 0.1234567890123456789012", '{"a": 0.1234567890123456789012}'])
def test_decimals_are_exact(text):
    assert parse_document(text)["a"] == Decimal("0.1234567890123456789012")


def test_aliases_and_merges():
    document = parse_document("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}")
    assert document == {"a": {"x": 1, "y": 2}, "b": {"x": 1, "y": 3}}


def test_no_break_spaces_count_as_spaces_outside_quotes():
    assert parse_document("a:\n\xa0\xa0b:\xa0'c\xa0d'") == {"a": {"b": "c\xa0d"}}


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.yaml", "s: 1\ns: 2", "line 2: found the key 's' twice"),
        ("a.json", '{"s": 1, "s": 2}', "twice"),
        ("a.yaml", "a:\n\tb: 1", "line 2.*tabs"),
        ("a.yaml", 'file: "C:\\data\\grid.csv"', "single quotes"),
        ("a.yaml", "a: 1\n---\nb: 2", "second document"),
        ("a.yaml", "a: !!python/tuple [1]", "without a tag"),
        ("a.yaml", "a: &a [*a]", "alias"),
        ("a.yaml", BOMB, "aliases repeat"),
        ("a.yaml", "a: " + "[" * 10_000, "nest"),
        ("a.yaml", "a: " + "[" * 60 + "]" * 60, "nested too deeply"),
        ("a.json", "[" * 100_000, "nested too deeply"),
        ("a.json", "[" * 60 + "]" * 60, "nested too deeply"),
        ("a.json", '{"s": 1,\n}', "line 2.*JSON"),
        ("a.json", '// note\n{"s": 1}', "line 1.*JSON"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(tmp_path, name, text, expected):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=f"{name}: .*{expected}"):
        read_document(tmp_path / name)


@pytest.mark.parametrize("encoding", ["cp932", "gbk", "cp1251", "cp1250"])
def test_a_comment_in_any_code_page_changes_nothing(tmp_path, encoding):
    comment = "再生 設定 Ђѓ ŤŹť".encode(encoding, "ignore")
    (tmp_path / "a.yaml").write_bytes(b"# " + comment + b"\neta: 5  # " + comment + b"\n")
    assert read_document(tmp_path / "a.yaml") == {"eta": 5}
