"""What every format is read into."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import NamedTuple

from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest.store import printable


@dataclass(frozen=True)
class Options:
    """What a person can say that a file does not."""

    site: str | None = None
    parameter: str | None = None
    sensors: tuple[str, ...] = ()
    timezone: tzinfo | None = None
    day_first: bool | None = None
    decimal_mark: str | None = None
    # To recognise a long site number that has lost its leading zero.
    known_sites: frozenset[str] = frozenset()


class Channel(NamedTuple):
    """One sensor's share of a series. Only the new API's sensor ids are ones that a series can follow."""

    site: str
    parameter: str
    sensor: str = ""
    is_from_api: bool = False


class Cells(NamedTuple):
    """One reading as it is written. `codes` and `approval` are None where the file has no such column."""

    line: int
    channel: Channel
    time: str
    zone: str
    value: str
    codes: str | None
    approval: str | None


# Reads the file again from its start, since a late row may show how an early one is meant.
Survey = Callable[[], Iterator[Cells]]


@dataclass
class Findings:
    """What a file holds besides readings."""

    site_names: dict[str, str] = field(default_factory=dict)
    sensor_names: dict[Channel, str] = field(default_factory=dict)
    remarks: dict[str, None] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)

    def remark(self, sentence: str) -> None:
        self.remarks[sentence] = None


class BadLine(ValueError):
    def __init__(self, line: int, problem: object) -> None:
        super().__init__(str(problem))
        self.line = line


class NoReadings(ValueError):
    """Not a file of readings at all, which is forgiven inside an archive."""


class BadFile(RiverwatchError):
    def __init__(self, name: str, problem: object, line: int | None = None) -> None:
        super().__init__(f"{name}{f', line {line}' if line else ''}: {problem}.")


def shown(text: str) -> str:
    """A file's own words, safe and short enough for a message."""
    return repr(printable(text[:60]) + ("..." if len(text) > 60 else ""))
