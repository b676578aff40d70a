"""The one place where a user's file becomes text: compression, encodings and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import stat
import zlib
from collections.abc import Callable
from typing import Any

from siu_verify.basics.validation import InputError, reject
from siu_verify.files.output import PathLike, expanded

_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet (.xlsx, .ods) or another zip archive; save it as CSV or unzip it",
    b"\xd0\xcf\x11\xe0": "an Excel (.xls) or Word file; save it as CSV or plain text",
    b"\x93NUMPY": "a NumPy array",
    b"MATLAB 5.0 MAT": "a MATLAB file",
    b"MATLAB 7.3 MAT": "a MATLAB file",
    b"%PDF-": "a PDF file; save the data as plain text",
    b"{\\rtf": "rich text (RTF); save it as plain text",
    b"version https://git-lfs": "a Git LFS pointer; run `git lfs pull`",
}
# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")
# Windows reads the five bytes that cp1252 leaves undefined as Latin-1 does.
_WINDOWS = {n: bytes([n]).decode("cp1252", "ignore") or chr(n) for n in range(128, 160)}


def read_text(path: PathLike, limit: int, encoding: str | None = None) -> tuple[str, list[str]]:
    """A file's text, with lines that end in a line feed, and a note if its encoding was assumed.

    Args:
        path: A regular file, which may be compressed with gzip, bzip2 or xz.
        limit: The most bytes allowed, before and after decompression.
        encoding: Used unless the file starts with a byte-order mark.
    """
    return as_text(read_bytes(path, limit), encoding)


def as_text(content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """What `read_text` gives for a file with this content."""
    for start, kind in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(f"expected a text file, but found {kind}")
    text, notes = _decode(content, encoding)
    # Joined files keep their marks in the middle, and DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        raise InputError(
            f"line {line_at(text, control.start())}: found binary data (the character "
            f"{control[0]!r}); expected text. Unpack an archive first; for text in an unusual "
            "encoding, save it as UTF-8"
        )
    return text, notes


def line_at(text: str, offset: int) -> int:
    """The number of the line that holds `text[offset]`.

    >>> line_at("a\\nb", 2)
    2
    """
    return text.count("\n", 0, offset) + 1


def read_bytes(path: PathLike, limit: int) -> bytes:
    """A regular file's content, decompressed, and of at most `limit` bytes before and after."""
    if not isinstance(path, str | os.PathLike):
        raise reject("path", path, "the name of a file")
    try:
        path = expanded(path)
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            raise InputError("found a folder, pipe or device; expected a file")
        if status.st_size > limit:
            raise InputError(f"the file has {status.st_size:,} bytes; the limit is {limit:,}")
        with open(path, "rb") as file:
            content = file.read(status.st_size)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    except (UnicodeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"cannot read the file: {error}") from None
    for start, unpack in _COMPRESSED.items():
        if re.match(start, content):
            return _unpacked(unpack(io.BytesIO(content)), limit)
    return content


def _unpacked(stream: io.BufferedIOBase, limit: int) -> bytes:
    content = io.BytesIO()
    try:
        while piece := stream.read(1 << 20):
            content.write(piece)
            if content.tell() > limit:
                raise InputError(f"the file unpacks to more than the limit of {limit:,} bytes")
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"found a damaged compressed file ({error}); fetch it again") from None
    return content.getvalue()


def _decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if known := marked or encoding or _wide_encoding(content):
        return _decode_as(content, known), []
    try:
        return content.decode(), []
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    declared = _XML_ENCODING.match(content)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _decode_as(content, declared[1].decode()), []
    if b"\x00" not in content and any(map(_is_accented_utf8, content.splitlines())):
        raise InputError(
            f"line {line}: found text that is not UTF-8, while other lines are; expected one "
            "encoding. Save the file as UTF-8, or name a data file's with the option `encoding`"
        )
    note = "the text is not UTF-8: read it as cp1252; if names look wrong, set `encoding`"
    return content.decode("latin-1").translate(_WINDOWS), [note]


def _is_accented_utf8(line: bytes) -> bool:
    return not line.isascii() and line.decode(errors="ignore").encode() == line


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark shows in where the zero bytes of its ASCII fall."""
    start = content[:4096]
    zeros = [start[n::4].count(0) / max(len(start) // 4, 1) for n in range(4)]
    if min(zeros[1:3]) > 0.5 and min(zeros[0], zeros[3]) < 0.5:
        return "utf-32-le" if zeros[3] > zeros[0] else "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > max(0.2, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
        text.encode()  # Codecs such as UTF-7 can give lone surrogates, which cannot be printed.
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: found the bytes {content[error.start : error.end][:8]!r}, which are not "
            f"{encoding}; save the file as UTF-8, or name a data file's with the option "
            "`encoding`"
        ) from None
    except (LookupError, ValueError):
        raise reject("encoding", encoding, "an encoding such as utf-8, cp1252 or gbk") from None
    return text
