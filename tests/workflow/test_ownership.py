"""A workflow replaces and removes its own files, and no others."""

import pytest

from siu_verify import InputError
from siu_verify.files.output import write_text
from siu_verify.workflow.safety.ownership import Ownership


@pytest.fixture
def owner(tmp_path):
    """The view of a new process."""
    return lambda workflow="reproduce": Ownership(tmp_path, workflow)


def write(ownership, *names):
    with ownership.writing(names):
        for name in names:
            write_text(ownership.folder / name, f"our {name}")


def present(folder):
    return {path.name for path in folder.glob("data/*")}


def test_only_a_file_as_we_wrote_it_may_be_replaced(owner, tmp_path):
    write(owner(), "data/a", "data/b")
    owner().claim(["data/a", "data/b", "data/absent"])
    for name in ("data/b", "data/c", "logs/c.log"):
        write_text(tmp_path / name, "the user's")
    with pytest.raises(InputError, match=r"replace data/b, data/c, logs/c\.log, which"):
        owner().claim(["data/a", "data/b", "data/c", "logs/c.log"])


def test_a_job_killed_just_after_writing_still_owns_the_file(owner, tmp_path):
    with pytest.raises(KeyboardInterrupt), owner().writing(["data/a"]):
        write_text(tmp_path / "data/a", "whole")
        raise KeyboardInterrupt
    with owner().writing(["data/b"]):
        (tmp_path / "data/b").write_text("by a library")
    owner().tidy([], [])
    assert present(tmp_path) == set()


def test_stale_files_go_unless_they_are_edited_or_anothers(owner, tmp_path):
    write(owner(), "data/wanted", "data/stale", "data/edited")
    write(owner("sweep"), "data/of-a-sweep")
    for name in ("edited", "mine"):
        write_text(tmp_path / "data" / name, "the user's")
    for _ in range(2):
        owner().tidy(["data/wanted"], [])
    assert present(tmp_path) == {"wanted", "edited", "mine", "of-a-sweep"}
    owner().claim(["data/wanted"])


def test_a_receipt_reaches_nothing_outside_its_folder(tmp_path):
    write(Ownership(tmp_path / "out", "reproduce"), "../data/a")
    Ownership(tmp_path / "out", "reproduce").tidy([], [])
    assert present(tmp_path) == {"a"}


def test_in_a_folder_without_receipts_whatever_is_in_the_way_is_copied_aside(owner, tmp_path):
    """Version 0.1.0 kept none."""
    for name in ("results/libraries.json", "logs/a.log", "data/a", "data/other"):
        write_text(tmp_path / name, name)
    for _ in range(2):
        owner().claim(["data/a", "data/new", "logs/a.log"])
        owner().tidy(["data/a", "data/new"], ["logs/a.log"])
    kept = sorted(path.read_text() for path in tmp_path.glob("*/earlier-*/*/*"))
    assert (kept, present(tmp_path)) == (["data/a", "logs/a.log"], {"a", "other"})
    write_text(tmp_path / "data/new", "the user's, and later")
    with pytest.raises(InputError, match="data/new"):
        owner().claim(["data/new"])
