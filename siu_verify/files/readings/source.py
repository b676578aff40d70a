"""A log's file as text: unpacked, taken from a workbook, or with its damaged lines marked."""

import re
from dataclasses import replace

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.formats.containers import unzipped
from siu_verify.files.networks.formats.workbook import sheet_as_text
from siu_verify.files.networks.options import Options
from siu_verify.files.output import PathLike
from siu_verify.files.reading_options import TEXT_OPTIONS
from siu_verify.files.text import as_text, read_bytes

MAX_BYTES, MAX_LINES = 1_000_000_000, 20_000_000

_DAMAGE = re.compile("[\x00-\x08\x0e-\x1b\N{REPLACEMENT CHARACTER}]")
_TYPED = re.compile(r'(?<![^,\n])"(-?\d+),(\d+)"')


def text_of(path: PathLike, options: Options, skip_bad: bool) -> tuple[str, Options, list[str]]:
    """The text, the options that suit it, and any notes."""
    content = read_bytes(path, MAX_BYTES)
    parts = unzipped(content, MAX_BYTES) if content.startswith(b"PK\3\4") else {}
    if "xl/workbook.xml" in parts:
        text, delimiter = sheet_as_text(content, parts, options.sheet)
        return *(_with_points(text, options) if delimiter else (text, options)), []
    options.require_only("a text file", *(key for key in TEXT_OPTIONS if key != "sheet"))
    if (lines := max(map(content.count, (b"\n", b"\r")))) > MAX_LINES:
        raise InputError(f"the file has {lines:,} lines; the limit is {MAX_LINES:,}. Split it")
    try:
        text, notes = as_text(content, options.encoding)
    except InputError as error:
        if not str(error).startswith("line "):
            raise
        if not skip_bad:
            raise InputError(
                f"{error}. To leave out damaged lines, set `skip_bad` to yes"
            ) from None
        rows = content.decode("utf-8-sig", "replace").splitlines(keepends=True)
        marked = ("(damaged)\n" if _DAMAGE.search(row) else row for row in rows)
        text, notes = as_text("".join(marked).encode())
    return text, options, notes


def _with_points(text: str, options: Options) -> tuple[str, Options]:
    """A workbook's numbers have points. `decimal` is only about those that were typed as text."""

    def mended(cell: re.Match[str]) -> str:
        decimals = options.decimal == "comma" or (not options.decimal and len(cell[2]) != 3)
        return f"{cell[1]}.{cell[2]}" if decimals else cell[0]

    return _TYPED.sub(mended, text), replace(
        options, delimiter=",", decimal=options.decimal and "point"
    )
