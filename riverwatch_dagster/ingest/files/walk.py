"""The wanted parts of a JSON document, one at a time and with their lines, in bounded memory."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, TextIO

import ijson  # type: ignore[import-untyped]

from riverwatch_dagster.ingest.files import text
from riverwatch_dagster.ingest.files.model import BadLine
from riverwatch_dagster.ingest.store import printable

MOST_DEPTH = 64
LARGEST_PART = 1_000_000
ITEM = "[]"
_BRACKETS = frozenset({"start_map", "end_map", "start_array", "end_array"})
# Python writes these for a missing number, though JSON has no such words.
_NOT_A_NUMBER = re.compile(r'(?<![\w"])(?:NaN|-?Infinity)(?![\w"])')

Place = tuple[str, ...]
# A part of the document: its place, its first line, and its content.
Found = tuple[Place, int, Any]


def walk(path: Path, wanted: Collection[Place], marked: Collection[Place] = ()) -> Iterator[Found]:
    """Yield each whole object or array that is at a `wanted` place, and None where one at a `marked` place starts."""
    walker = _Walker(wanted, marked)
    size = 0
    for line, length, events in _events(path):
        is_inside_a_record = walker.building or not events
        size = size + length if is_inside_a_record else 0
        if size > LARGEST_PART:
            raise BadLine(line, f"one record is longer than {LARGEST_PART:,} characters, the limit")
        for event, value in events:
            if event == "map_key":
                walker.keys[-1] = value
            elif event not in _BRACKETS:
                walker.add(value)
            elif found := walker.take_bracket(event, line):
                size = 0
                yield found


class _Walker:
    """The parser's position in the document, and the wanted part that is being built there."""

    def __init__(self, wanted: Collection[Place], marked: Collection[Place]) -> None:
        self._wanted = wanted
        self._marked = marked
        # The current key in each open object, or ITEM for an array, outermost first.
        self.keys: list[str] = []
        # The wanted part and the open objects and arrays inside it. Empty outside a wanted part.
        self.building: list[Any] = []
        self._first_line = 0

    def add(self, value: Any) -> None:
        if not self.building:
            return
        parent = self.building[-1]
        if type(parent) is dict:
            parent[self.keys[-1]] = value
        else:
            parent.append(value)

    def take_bracket(self, event: str, line: int) -> Found | None:
        if event == "start_map":
            return self._open({}, line)
        if event == "start_array":
            return self._open([], line)
        return self._close()

    def _open(self, part: Any, line: int) -> Found | None:
        found = None
        if self.building:
            self.add(part)
            self.building.append(part)
        elif tuple(self.keys) in self._wanted:
            self._first_line = line
            self.building.append(part)
        elif tuple(self.keys) in self._marked:
            found = (tuple(self.keys), line, None)
        self.keys.append(ITEM)
        if len(self.keys) > MOST_DEPTH:
            raise BadLine(line, f"the JSON is nested more than {MOST_DEPTH} deep, the limit")
        return found

    def _close(self) -> Found | None:
        self.keys.pop()
        if not self.building:
            return None
        part = self.building.pop()
        return None if self.building else (tuple(self.keys), self._first_line, part)


def as_cell(value: Any) -> str:
    """Write a JSON value as a table's cell would hold it."""
    if type(value) is str:
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, list):
        return ",".join(map(as_cell, value))
    return str(value)


def _events(path: Path) -> Iterator[tuple[int, int, list[tuple[str, Any]]]]:
    """The parser counts no lines, so it is fed one at a time."""
    events = ijson.sendable_list()
    parser = ijson.basic_parse_coro(events, multiple_values=True)
    line = 1
    piece = ""
    with text.open_text(path) as file:
        try:
            while more := _piece(file):
                line += piece.endswith("\n")
                piece = more
                parser.send((piece.strip(text.INVISIBLE) or " ").encode())
                yield line, len(piece), events
                events.clear()
            parser.close()
        except (ijson.JSONError, ValueError, ArithmeticError) as error:
            raise BadLine(line, f"the JSON is damaged or cut short ({_complaint(error)})") from None


def _piece(file: TextIO) -> str:
    """A line, or part of a long one that does not end inside a word such as `NaN`."""
    piece = file.readline(1 << 14)
    for _ in "-Infinity":
        if not (piece[-1:].isalpha() or piece.endswith("-")):
            break
        piece += file.read(1)
    return _NOT_A_NUMBER.sub("null", piece) if "NaN" in piece or "Infinity" in piece else piece


def _complaint(error: Exception) -> str:
    words = error.args[0] if error.args else ""
    words = words.decode(errors="replace") if isinstance(words, bytes) else str(words)
    return printable(words.partition("\n")[0]).rstrip(".")[:100]
