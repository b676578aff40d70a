"""Links that a file marks as out of service, in a column or an attribute."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.guessing.headings import word_set, words
from siu_verify.files.networks.numerals import number
from siu_verify.files.networks.options import Options
from siu_verify.graphs.conversion import link_state

_YES = word_set("true t yes y x wahr ja oui vrai si sí")
_NO = word_set("false f no n falsch nein non faux")
_STATUS = re.compile(r"(?!from|to|source|target).*status|stat|inservice|statut")
# These head other things as well, so they count only above words like "open" and "closed".
_PERHAPS_STATUS = re.compile(
    r".*(state|switch|breaker)|service|condition|position|.*zustand|schalter|[eé]tat|estado"
)
_UNMISTAKABLE = ("open", "closed", "inservice", "outofservice")


@lru_cache(maxsize=1000)
def is_status(heading: str) -> bool:
    """Whether a column or attribute of this name may say which links are in service.

    >>> is_status("BR_STATUS"), is_status("switch_closed"), is_status("length")
    (True, True, False)
    """
    word = _squeezed(heading)
    return (
        bool(_STATUS.fullmatch(word) or _PERHAPS_STATUS.fullmatch(word))
        or _asks(heading) is not None
    )


def holds_states(cells: Sequence[str]) -> bool:
    """Whether a column is a status whatever its heading, as one of "open" and "closed" is."""
    return all(_squeezed(cell) in _UNMISTAKABLE for cell in cells)


def out_of_service(
    marks: Mapping[str, Sequence[str | None]],
    place: Callable[[int], str],
    options: Options,
    notes: list[str],
) -> set[int]:
    """The numbers of the links to leave out. They are reported in `notes`.

    Args:
        marks: For each heading that `is_status`, each link's value, or None if it has none.
        place: Says where a link is in the file.
    """
    out: set[int] = set()
    if options.keeps("out-of-service"):
        return out
    for heading, cells in marks.items():
        meanings = _meanings(heading, {cell for cell in cells if cell is not None})
        if unclear := {cell for cell, working in meanings.items() if working is None}:
            n, cell = next((n, str(c)) for n, c in enumerate(cells) if c in unclear)
            raise InputError(
                f"{place(n)}: found {cell[:40]!r} as the link's {heading}; expected 1 or 0, true "
                "or false, closed or open, or the like. To count every link, whatever its "
                f"{heading}, set the option `keep` to out-of-service"
            )
        if found := [n for n, c in enumerate(cells) if c is not None and meanings.get(c) is False]:
            notes.append(
                f"left out {len(found):,} link(s) that are out of service, as at "
                f"{place(found[0])}, where {heading} is {cells[found[0]]}; `keep: out-of-service` "
                "keeps them"
            )
            out.update(found)
    return out


def _meanings(heading: str, cells: set[str]) -> dict[str, bool | None]:
    """Whether each value means in service, or None if unclear. Empty if the column is no status."""
    word = _squeezed(heading)
    states = {cell: _state(cell) for cell in cells}
    truths, asks = {cell: _truth(cell) for cell in cells}, _asks(heading)
    if not _STATUS.fullmatch(word):
        worded = any(states[cell] is not None and len(cell) > 2 for cell in cells)
        answered = all(truths[cell] is not None or not cell for cell in cells)
        if not worded and not (answered and (asks is not None or word.endswith("state"))):
            return {}
    meanings = {
        cell: states[cell] if truths[cell] is None else truths[cell] != (asks is False)
        for cell in cells
    }
    if "" in meanings and True not in meanings.values():  # Only the exceptions are marked.
        meanings[""] = True
    return {} if list(meanings.values()) == [None] else meanings


def _asks(heading: str) -> bool | None:
    """What a yes means under a heading like "is_open" or "line in service"; None under others."""
    parts = words(re.sub(r"\(.*\)", "", heading[:100]))
    for n in range(len(parts)):
        tail = "".join(parts[n:])
        # "flow_in" and "time_out" ask nothing.
        if (state := _state(tail)) is not None and (
            len(tail) > 4 or tail == "open" or parts[:n] in ([], ["is"], ["link"])
        ):
            return None if tail in ("in", "out", "ein", "aus") else state != ("not" in parts[:n])
    return None


def _truth(cell: str) -> bool | None:
    if cell.lower() in _YES or number(cell) == 1:
        return True
    return False if cell.lower().replace(".", "") in _NO or number(cell) == 0 else None


def _state(cell: str) -> bool | None:
    return link_state(_squeezed(cell))


def _squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", re.sub(r"\(.*\)", "", text[:100].lower()))
