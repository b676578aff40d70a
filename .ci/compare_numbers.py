"""Compare regenerated tables with the committed ones: compare_numbers.py COMMITTED REGENERATED.

Words must be the same. Numbers, also those inside a sentence, must agree within `TOLERANCE`.
"""

import re
import sys
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

TOLERANCE = Decimal("1e-3")
"""Relative. Most columns have six digits, but some have four, whose last may round either way."""

_NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:e[-+]?\d+)?)")


def _agree(old: str, new: str) -> bool:
    """Lines split into words, at even places, and numbers, at odd ones."""
    before, after = _NUMBER.split(old), _NUMBER.split(new)
    pairs = zip(map(Decimal, before[1::2]), map(Decimal, after[1::2]), strict=False)
    return before[::2] == after[::2] and all(abs(x - y) <= TOLERANCE * max(x, y) for x, y in pairs)


def differences(committed: Path, regenerated: Path) -> Iterator[str]:
    """One message for each file or line that differs."""
    old, new = (
        {path.relative_to(top): path for path in top.rglob("*") if path.is_file()}
        for top in (committed, regenerated)
    )
    if not old:
        yield f"{committed}: no tables to compare with"
    for name in sorted(old.keys() ^ new.keys()):
        yield f"{name}: {'not regenerated' if name in old else 'not committed'}"
    for name in sorted(old.keys() & new.keys()):
        before, after = (files[name].read_text("utf-8").splitlines() for files in (old, new))
        if len(before) != len(after):
            yield f"{name}: {len(before)} lines committed, {len(after)} regenerated"
        for number, (was, now) in enumerate(zip(before, after, strict=False), 1):
            if not _agree(was, now):
                yield f"{name}, line {number}:\n- {was[:300]}\n+ {now[:300]}"


if __name__ == "__main__":
    found = list(differences(*map(Path, sys.argv[1:3])))
    print("\n".join(found[:40]) or f"the regenerated numbers agree within {TOLERANCE:%}")
    sys.exit(bool(found))
