"""Saying what an unrecognised table looks like, and which options could make a network of it."""

import re

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.naming import is_fragment, is_packed
from siu_verify.files.networks.numerals import is_number
from siu_verify.files.networks.table import Table, filled

ASK_HEADER = "set the option `header` to yes or no"


class UnrecognisedError(InputError):
    """What was found is not known to be a network, as opposed to a network with a fault."""


def unrecognised(table: Table, index: int, reason: str) -> UnrecognisedError:
    """The error for a table that is no edge list, because of `reason` in the row `index`.

    It offers only the readings that the table's outline allows.
    """
    rows, width, heads = len(table.rows), table.width, table.column(0)
    lengths, agents, cells = list(map(filled, table.rows)), set(heads), table.rows[index][:2]
    even, listed = len(set(lengths)) == 1, {cell for row in table.rows for cell in row[1:] if cell}
    singles = [row[0] for row in table.rows if filled(row) == 1]
    unsplit = any(re.search(r"^[^({]*\w[^\w.-]+\w", cell[:200]) for cell in singles)
    titled = lengths[0] < min(lengths[1:], default=0) and len(set(lengths[1:])) == 1
    cut = any(is_packed(cell, agents) or is_fragment(cell) for cell in cells if cell)
    keyed = len(agents) == rows or (width == 2 and not even and listed.isdisjoint(singles))
    lists = keyed and (cut or not even or listed <= agents) and not (titled or "-" in agents)
    wide = even and rows <= 3 and width > 4 and all(map(is_number, table.rows[-1][1:]))
    offers = {
        "If each row is an agent and then its neighbours, set `format` to neighbours": (
            all(head.count(":") == 1 for head in heads) or (lists and not unsplit and width > 1)
        ),
        "If each row is an agent's position, give the option `radius`": (
            even and width <= 4 and sum(map(is_number, table.rows[-1])) >= max(2, width - 1)
        ),
        "If two columns hold the ends of each link, set `columns` to them, as FROM,TO": (
            min(lengths) > 1 and (even or width == 3) and not (cut or wide)
        ),
        "If each column is a link, save the table with a row for each": wide,
        f"If line {table.lines[0]} is a title, set `skip` to {table.lines[0]}": titled,
        "If another mark separates the cells, set `delimiter` to it": unsplit,
        "If names hold blanks or commas, put double quotes round them": (
            width > 2 and not is_number(heads[-1])
        ),
    }
    return UnrecognisedError(
        f"line {table.lines[index]}: found {table.shown(index)}, in a table of {rows:,} row(s) of "
        f"{'' if even else 'up to '}{width:,} cell(s), where {reason}; expected a row for each "
        "link, or a square matrix" + "".join(f". {offer}" for offer, fits in offers.items() if fits)
    )
