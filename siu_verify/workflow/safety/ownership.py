"""Which files in a folder a workflow wrote, so that it replaces and removes those and no others.

A file is ours if its content is what we wrote under that name. Each digest is noted before the
file appears, in a receipt of its own, so that jobs need no lock and a kill loses nothing.
"""

import hashlib
import logging
import os
import shutil
import uuid
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from tempfile import mkdtemp

from siu_verify.basics.validation import InputError
from siu_verify.files.output import PathLike, observed
from siu_verify.workflow.safety.state import STATE, read_states, write_state

LOG = "log"
"""In place of a digest: the file is ours, whatever it holds."""
_UNRECORDED = ""
"""In place of a name: the folder is from version 0.1.0, which kept no receipts."""
_LANDMARKS = {"reproduce": ("results/libraries.json", "logs"), "sweep": ("plan.json", "scenarios")}
_note = logging.getLogger("siu_verify").warning


def _digest(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _listed(names: list[str]) -> str:
    return ", ".join(names[:5]) + f" and {len(names) - 5} more" * (len(names) > 5)


class Ownership:
    """The receipts of one workflow in `folder`. All but `writing` needs the folder's lock."""

    def __init__(self, folder: Path, workflow: str) -> None:
        self.folder, self.workflow = folder, workflow
        self._receipts = folder / STATE / "written" / workflow

    def _write(self, marks: dict[str, list[str]]) -> None:
        write_state(self._receipts / f"{uuid.uuid4().hex}.json", files=marks)

    @contextmanager
    def writing(self, names: Iterable[str]) -> Iterator[None]:
        """Take as ours what the block writes under these names."""
        waiting = {self.folder / name: name for name in names if not name.startswith(STATE)}
        noted = set()

        def note(path: PathLike, content: bytes) -> None:
            if name := waiting.get(Path(path)):
                self._write({name: [hashlib.sha256(content).hexdigest()]})
                noted.add(name)

        with observed(note):
            yield
        for path, name in waiting.items():
            if name not in noted and (digest := _digest(path)):  # A library wrote it directly.
                self._write({name: [digest]})

    @cached_property
    def _marks(self) -> dict[str, set[str]]:
        landmarks = (self.folder / name for name in _LANDMARKS[self.workflow])
        if not self._receipts.exists() and all(map(Path.exists, landmarks)):
            self._write({_UNRECORDED: []})
        merged = defaultdict(set)
        for receipt in read_states(self._receipts):
            for name, some in receipt.get("files", {}).items():
                # Nothing outside the folder is ever ours, whatever a copied receipt says.
                if not os.path.isabs(name) and ".." not in Path(name).parts:
                    merged[name].update(some)
        return merged

    def _mark(self, name: str) -> str | None:
        """The mark by which a file is ours as it now stands, if there is one."""
        marks = self._marks.get(name, ())
        digest = _digest(self.folder / name) if marks else None
        return next((mark for mark in (LOG, digest) if digest and mark in marks), None)

    def claim(self, names: Iterable[str]) -> None:
        """Refuse to go on if any of these files, which the workflow writes, is the user's."""
        present = (n for n in names if not n.startswith(STATE) and os.path.lexists(self.folder / n))
        foreign = sorted(name for name in present if not self._mark(name))
        if foreign and _UNRECORDED not in self._marks:
            raise InputError(
                f"this run would replace {_listed(foreign)}, which it did not write, or which "
                "changed since; move such files away, or choose another folder"
            )
        if foreign:
            place = Path(mkdtemp(prefix="earlier-", dir=self.folder / STATE))
            for name in foreign:
                (place / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(self.folder / name, place / name)
            self._write({name: [_digest(place / name) or LOG] for name in foreign})
            _note(f"cannot tell whether {_listed(foreign)} are as we wrote them: copied to {place}")
            del self._marks

    def tidy(self, outputs: Collection[str], logs: Collection[str]) -> None:
        """Remove our files that are not among the workflow's `outputs`, and merge the receipts.

        The `logs` are ours from now on.
        """
        marks = {name: mark for name in self._marks if (mark := self._mark(name))}
        earlier = list(self._receipts.glob("*.json"))
        if stale := sorted(name for name in marks if name not in outputs and marks[name] != LOG):
            _note(f"removing {_listed(stale)}, which these settings no longer make")
        for name in stale:
            (self.folder / name).unlink()
            del marks[name]
        self._write({name: [mark] for name, mark in (marks | dict.fromkeys(logs, LOG)).items()})
        for path in earlier:
            path.unlink()
        del self._marks
