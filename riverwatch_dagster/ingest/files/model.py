"""What every format is read into."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import NamedTuple

import msgspec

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
    column: str | None = None
    time_column: str | None = None
    # The names of the columns, for a file that has no header.
    header: tuple[str, ...] = ()
    # Times that are whole days are readings at midnight, not daily statistics.
    instants: bool = False
    # To recognise a long site number that has lost its leading zero.
    known_sites: frozenset[str] = frozenset()
    push_sites: frozenset[str] = frozenset()

    def names_time_column(self, name: str) -> bool:
        return self.time_column is not None and slug(name) == slug(self.time_column)

    def wants(self, channel: "Channel") -> bool:
        return not channel.agency and self.site in (None, channel.site) and self.parameter in (None, channel.parameter)


class Channel(NamedTuple):
    """One sensor's share of a series. Only the new API's sensor ids are ones that a series can follow."""

    site: str
    parameter: str
    sensor: str = ""
    is_from_api: bool = False
    # Empty for USGS.
    agency: str = ""
    # Its column is called a mean or an extreme, of a period that only its times can tell.
    is_summary: bool = False


# A file has one of these for each reading, and a Struct is several times quicker to make than a NamedTuple.
class Cells(msgspec.Struct, gc=False):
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
    # The different cells in its column of sites.
    stations: set[str] = field(default_factory=set)
    remarks: dict[str, None] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)

    def remark(self, sentence: str) -> None:
        self.remarks[sentence] = None


class BadLine(ValueError):
    def __init__(self, line: int, problem: object) -> None:
        super().__init__(str(problem))
        self.line = line
        self.problem = problem


class NoReadings(ValueError):
    """Not a file of readings at all, which is forgiven inside an archive."""


class NotInstants(ValueError):
    """Daily statistics or field visits. Like NoReadings, but no later line can turn out to be the true header."""


class BadFile(RiverwatchError):
    def __init__(self, name: str, problem: object, line: int | None = None) -> None:
        place = f"{name}, line {line}" if line else name
        super().__init__(f"{place}: {problem}.")


def shown(text: str, longest: int = 60) -> str:
    """A file's own words, safe and short enough for a message."""
    return repr(printable(text[:longest]) + ("..." if len(text) > longest else ""))


def slug(text: str) -> str:
    """`Gage height (ft)` and `gageHeightFt` as `gage_height_ft`."""
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", "_", text).lower()
    return re.sub(r"[\W_]+", "_", words.replace("\N{SUPERSCRIPT THREE}", "3").replace("°", " deg ")).strip("_")
