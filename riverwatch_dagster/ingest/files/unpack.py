"""From a path or a pipe to plain files that can be read more than once."""

import gzip
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO, NamedTuple

from riverwatch_dagster.ingest.files.model import BadFile
from riverwatch_dagster.ingest.store import printable

MOST_BYTES = 20 * 10**9
# Readings pack to between a fifth and a hundredth of their size.
MOST_GROWTH = 500
ALWAYS_ALLOWED_BYTES = 50 * 10**6
MOST_LAYERS = 3
MOST_MEMBERS = 10_000

_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError, UnicodeDecodeError)
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}

Stream = IO[bytes] | BufferedIOBase


class Member(NamedTuple):
    name: str
    path: Path


@contextmanager
def unpacked(name: str, source: Path | Stream) -> Iterator[list[Member]]:
    with TemporaryDirectory(prefix="riverwatch-import-") as folder:
        try:
            members = _Unpacker(name, Path(folder)).unpack(source)
        except _DAMAGE as error:
            raise BadFile(name, f"the archive is damaged or cut short ({printable(str(error))})") from None
        except NotImplementedError:
            raise BadFile(name, "the archive is packed in a way that cannot be read here; unpack it first") from None
        except OSError as error:
            raise BadFile(name, error.strerror or error) from None
        yield members


class _Unpacker:
    def __init__(self, name: str, folder: Path) -> None:
        self._name = name
        self._folder = folder
        self._room = MOST_BYTES
        self._files = 0

    def unpack(self, source: Path | Stream) -> list[Member]:
        if not isinstance(source, Path):
            source = self._copy(source)
        elif not source.is_file():
            with source.open("rb") as pipe:
                source = self._copy(pipe)
        size = source.stat().st_size
        self._require_room(size)
        self._room = min(MOST_BYTES, max(ALWAYS_ALLOWED_BYTES, size * MOST_GROWTH))
        return list(self._members(Member(self._name, source), 0))

    def _members(self, file: Member, layers: int) -> Iterator[Member]:
        with file.path.open("rb") as stream:
            magic = stream.read(4)
        if not magic.startswith((b"\x1f\x8b", b"PK\x03\x04", b"PK\x05\x06")):
            yield file
            return
        if layers == MOST_LAYERS:
            raise BadFile(self._name, f"archives are nested more than {MOST_LAYERS} deep, the limit; unpack it first")
        for inner in self._unzip(file) if magic.startswith(b"PK") else self._gunzip(file):
            yield from self._members(inner, layers + 1)

    def _gunzip(self, file: Member) -> Iterator[Member]:
        with gzip.open(file.path) as stream:
            yield Member(file.name, self._copy(stream))

    def _unzip(self, file: Member) -> Iterator[Member]:
        with zipfile.ZipFile(file.path) as archive:
            if _WORKBOOK_PARTS.intersection(archive.namelist()):
                raise BadFile(file.name, "this is a spreadsheet workbook; save the sheet as CSV")
            entries = [entry for entry in archive.infolist() if not entry.is_dir() and not _is_hidden(entry.filename)]
            if self._files + len(entries) > MOST_MEMBERS:
                raise BadFile(self._name, f"it holds more than {MOST_MEMBERS:,} files, the limit")
            self._require_room(sum(entry.file_size for entry in entries))
            for entry in sorted(entries, key=lambda entry: entry.filename):
                if entry.flag_bits & 1:
                    raise BadFile(file.name, "the archive has a password; unpack it first")
                with archive.open(entry) as stream:
                    yield Member(f"{file.name}/{printable(entry.filename)}", self._copy(stream))

    def _copy(self, stream: Stream) -> Path:
        self._files += 1
        path = self._folder / str(self._files)
        with path.open("wb") as copy:
            while block := stream.read(1 << 20):
                self._require_room(len(block))
                self._room -= len(block)
                copy.write(block)
        return path

    def _require_room(self, size: int) -> None:
        if size > self._room:
            limit = f"{MOST_BYTES // 10**9} GB, and {MOST_GROWTH} times its packed size"
            raise BadFile(self._name, f"it is too large unpacked (the limits are {limit}); unpack or split it")


def _is_hidden(name: str) -> bool:
    path = PurePosixPath(name)
    return path.name.startswith(".") or "__MACOSX" in path.parts
