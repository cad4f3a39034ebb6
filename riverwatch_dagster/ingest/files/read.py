"""Reading a file, whose format is recognized from its content."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import msgspec

from riverwatch_dagster import phrases
from riverwatch_dagster.ingest.files import codes, documents, replies, sentinels, summaries, text
from riverwatch_dagster.ingest.files.model import (
    BadFile,
    BadLine,
    Cells,
    Channel,
    Findings,
    NoReadings,
    NotInstants,
    Options,
    Survey,
)
from riverwatch_dagster.ingest.files.numbers import Numbers
from riverwatch_dagster.ingest.files.table import Table
from riverwatch_dagster.ingest.files.times import Times
from riverwatch_dagster.ingest.files.unpack import Member
from riverwatch_dagster.ingest.store import Reading

_MOST_NAMED = 5
_NOT_ASKED_FOR = "of another site or parameter than was asked for"


class Row(msgspec.Struct, gc=False):
    """The reading's qualifiers and approval are None where the file does not say, and qualifiers empty for none."""

    member: int
    line: int
    channel: Channel
    reading: Reading


class _Value(NamedTuple):
    """What one cell of values says."""

    number: Decimal | None
    # The number may be a stand-in for no value.
    may_be_sentinel: bool
    why_missing: str | None
    codes: str


def rows(name: str, members: list[Member], options: Options, findings: Findings) -> Iterator[Row]:
    """An archive may hold other files beside its readings."""
    passed_over: list[BadFile] = []
    for number, member in enumerate(members):
        reader = _Reader(number, options, findings)
        try:
            yield from reader.rows(member.path)
        except (BadLine, NoReadings, NotInstants) as error:
            line, problem = (error.line, error.problem) if isinstance(error, BadLine) else (None, error)
            refusal = BadFile(member.name, problem, line)
            is_other_data = isinstance(problem, NotInstants)
            if reader.has_taken_any or (line and not is_other_data):
                raise refusal from None
            # If nothing else is found, daily statistics are more likely what was meant than a README.
            passed_over.insert(0 if is_other_data else len(passed_over), refusal)
            findings.remark(f"Passed over {refusal}")
        except OSError as error:
            raise BadFile(member.name, error.strerror) from None
    if len(passed_over) == len(members):
        raise passed_over[0] if members else BadFile(name, "the archive is empty")


class _Reader:
    """Reads one plain file, which may have come out of an archive."""

    def __init__(self, member: int, options: Options, findings: Findings) -> None:
        self._member = member
        self._options = options
        self._findings = findings
        self.has_taken_any = False

    def rows(self, path: Path) -> Iterator[Row]:
        options = self._options
        findings = self._findings
        survey, point_is_usual = _format(path, options, findings)
        times = Times(options, findings, survey)
        numbers = Numbers(options.decimal_mark, survey, point_is_usual=point_is_usual)
        fills = sentinels.Sentinels(self._values(survey, numbers), findings)
        if not options.instants:
            summaries.require_times_of_day(self._times(survey, times))

        @lru_cache(maxsize=20_000)
        def number(cell: str) -> _Value:
            """Most cells repeat an earlier one."""
            value = numbers.read(cell)
            written, its_codes = codes.split(cell)
            return _Value(value, value is not None and sentinels.may_be_one(value), codes.reason(written), its_codes)

        left: Counter[Channel] = Counter()
        for cells in survey():
            channel = cells.channel
            if not options.wants(channel):
                left[channel] += 1
                continue
            try:
                value, may_be_sentinel, why_missing, its_codes = number(cells.value)
                qualifiers, approval = codes.labels(cells.codes, cells.approval, why_missing, its_codes)
                if may_be_sentinel and value is not None:
                    value = fills.read(value, channel)
                reading = Reading(times.read(cells), value, qualifiers, approval)
            except BadLine:
                raise
            except ValueError as error:
                raise BadLine(cells.line, error) from None
            self.has_taken_any = True
            yield Row(self._member, cells.line, channel, reading)
        self._account_for(left)

    def _times(self, survey: Survey, times: Times) -> Iterator[tuple[Cells, date]]:
        """As written, and as far as they can be read. Whoever feeds a push gauge decides what its dates mean."""
        for cells in survey():
            if self._options.wants(cells.channel):
                if cells.channel.site in self._options.push_sites:
                    return
                try:
                    yield cells, times.as_written(cells.time)
                except ValueError as error:
                    raise BadLine(cells.line, error) from None

    def _values(self, survey: Survey, numbers: Numbers) -> Iterator[tuple[Channel, Decimal]]:
        for cells in survey():
            with suppress(ValueError):  # It is reported when its turn comes.
                if self._options.wants(cells.channel) and (value := numbers.read(cells.value)) is not None:
                    yield cells.channel, value

    def _account_for(self, left: Counter[Channel]) -> None:
        foreign = _some({f"{channel.agency}-{channel.site}" for channel in left if channel.agency})
        if left and all(channel.agency for channel in left) and not self.has_taken_any:
            raise NoReadings(f"it holds only sites of another agency than USGS ({foreign}), whose numbers are its own")
        for channel, count in left.items():
            reason = f"of another agency than USGS ({foreign})" if channel.agency else _NOT_ASKED_FOR
            self._findings.skipped[reason] += count
        if left and not self.has_taken_any:
            held = _some({f"{channel.site} {phrases.parameter(channel.parameter)}" for channel in left})
            self._findings.remark(f"Nothing is of the site and parameter that were asked for; there is {held}.")


def _some(names: set[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(sorted(names)[:_MOST_NAMED]) + more


def _format(path: Path, options: Options, findings: Findings) -> tuple[Survey, bool]:
    """How to read its cells, and whether `1.234` can be taken at face value."""
    with text.open_text(path) as file:
        start = file.read(4096).lstrip(text.INVISIBLE + " \t\n")
    if "".join(start.split()).startswith(("{", "[{", "[[", "[]")):
        return documents.survey(path, options, findings), True
    if replies.is_markup(start):
        raise NoReadings(replies.about_markup(path))
    # Spreadsheets use a semicolon between cells in the countries that write a decimal comma.
    point_is_usual = Table(path, options, findings).delimiter() != ";"
    return lambda: Table(path, options, findings).cells(), point_is_usual
