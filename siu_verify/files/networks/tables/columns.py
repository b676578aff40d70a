"""The option `columns`."""

from siu_verify.basics.validation import InputError, reject, suggestion
from siu_verify.files.networks.table import Row, Table


def chosen_column(choice: str, header: Row, table: Table, option: str = "columns") -> int:
    """The column that an entry of an option names, by number from 1 or by heading."""
    width = max(len(header), table.width)
    if choice.isdecimal() and len(choice) < 9 and 1 <= int(choice) <= width:
        return int(choice) - 1
    lower = [heading.lower() for heading in header]
    if lower.count(choice.lower()) > 1:
        raise InputError(f"{option}: several are headed {choice!r}; choose one by its number")
    if choice and choice.lower() in lower:
        return lower.index(choice.lower())
    known = f", or one of {', '.join(header[:20])}{suggestion(choice, lower)}" if header else ""
    raise reject(option, choice, f"a number from 1 to {width}{known}")
