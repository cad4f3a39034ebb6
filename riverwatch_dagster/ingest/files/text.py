"""Bytes to text, however they were saved."""

import codecs
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from riverwatch_dagster.ingest.files.model import BadLine, NoReadings

LONGEST_LINE = 1_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Byte-order marks turn up inside files that were joined, and DOS ends a file with Ctrl-Z.
INVISIBLE = "\ufeff\u200b\x1a"


def open_text(path: Path) -> TextIO:
    """UTF-8, -16 or -32. Other bytes are taken as Windows-1252, on which no time or value depends."""
    with path.open("rb") as stream:
        head = stream.read(512)
    encoding = _encoding(head)
    if head.startswith(b"PAR1"):
        raise NoReadings("this is a Parquet file; save it as CSV")
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise NoReadings("this is a spreadsheet workbook; save the sheet as CSV")
    if "\0" in head.decode(encoding, "ignore"):
        raise NoReadings("it holds NUL bytes, so it is not text, and it is no zip or gzip archive")
    return path.open(encoding=encoding, errors="windows" if encoding == "utf-8-sig" else "replace")


def lines(text: TextIO) -> Iterator[str]:
    number = 0
    while line := text.readline(LONGEST_LINE + 1):
        number += 1
        if len(line) > LONGEST_LINE:
            raise BadLine(number, f"the line is longer than {LONGEST_LINE:,} characters, the limit")
        yield line if line.isascii() and "\x1a" not in line else line.translate(_TIDY)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return "utf-8-sig"


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


_TIDY = str.maketrans("\u00a0\u202f\u2009\u2212\u2013", "   --", INVISIBLE)
codecs.register_error("windows", _as_windows)
