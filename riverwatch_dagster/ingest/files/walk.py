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


def walk(path: Path, wanted: Collection[Place], marked: Collection[Place] = ()) -> Iterator[tuple[Place, int, Any]]:
    """Each object or array at a `wanted` place, whole; and None where one at a `marked` place starts."""
    keys: list[str] = []
    building: list[Any] = []
    parent: Any = None  # The innermost of those being built.
    place: Place = ()
    first_line = size = 0
    for line, length, events in _events(path):
        size = size + length if building or not events else 0
        if size > LARGEST_PART:
            raise BadLine(line, f"one record is longer than {LARGEST_PART:,} characters, the limit")
        for event, value in events:
            if event == "map_key":
                keys[-1] = value
            elif event not in _BRACKETS:
                if type(parent) is dict:
                    parent[keys[-1]] = value
                elif building:
                    parent.append(value)
            elif event in ("end_map", "end_array"):
                keys.pop()
                if building:
                    whole = building.pop()
                    parent = building[-1] if building else None
                    if not building:
                        size = 0
                        yield place, first_line, whole
            else:
                part: Any = {} if event == "start_map" else []
                if type(parent) is dict:
                    parent[keys[-1]] = part
                elif building:
                    parent.append(part)
                elif (place := tuple(keys)) in wanted:
                    first_line = line
                elif place in marked:
                    yield place, line, None
                if building or place in wanted:
                    building.append(parent := part)
                keys.append(ITEM)
                if len(keys) > MOST_DEPTH:
                    raise BadLine(line, f"the JSON is nested more than {MOST_DEPTH} deep, the limit")


def as_cell(value: Any) -> str:
    """As a table would hold it."""
    if type(value) is str:
        return value.strip()
    return "" if value is None else ",".join(map(as_cell, value)) if isinstance(value, list) else str(value)


def _events(path: Path) -> Iterator[tuple[int, int, list[tuple[str, Any]]]]:
    """The parser counts no lines, so it is fed one at a time."""
    events = ijson.sendable_list()
    parser = ijson.basic_parse_coro(events, multiple_values=True)
    line, piece = 1, ""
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
