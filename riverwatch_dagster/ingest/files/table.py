"""Delimited text: RDB, the API's CSV, our export, and plain tables."""

import csv
import re
from collections.abc import Iterator
from enum import Enum, auto
from itertools import chain, islice
from pathlib import Path

from riverwatch_dagster.ingest.files import columns, replies, summaries, text
from riverwatch_dagster.ingest.files.layout import Layout
from riverwatch_dagster.ingest.files.model import BadLine, Cells, Findings, NoReadings, Options, shown
from riverwatch_dagster.ingest.files.preamble import Preamble

MOST_TITLE_LINES = 1000
MOST_COLUMNS = 2000
_MOST_LINES_IN_A_CELL = 100

_UNKNOWN = (
    "it does not start as JSON, and no header names a column of times (time, datetime or observed_at); "
    "name that column with --time-column, or all the columns with --header"
)
_DELIMITERS = "\t;,|"
_RDB_WIDTH = re.compile(r"\d{0,3}[sdn]", re.IGNORECASE)
_SUMMARY = re.compile(r"(?:(?:grand )?totals?|sum|count|mean|average|min(?:imum)?|max(?:imum)?):?", re.IGNORECASE)


class _Line(Enum):
    """What a line below the first header is."""

    READINGS = auto()
    HEADER = auto()
    UNITS = auto()
    # A footnote, or a row of totals.
    NOTE = auto()
    # RDB's row of widths, or a logger's title.
    IGNORED = auto()


class Table:
    def __init__(self, path: Path, options: Options, findings: Findings) -> None:
        self._path = path
        self._options = options
        self._findings = findings
        self._preamble = Preamble(findings)
        self._delimiter = ""
        # The line that was read last, and its number.
        self._last = ""
        self._number = 0
        self._has_comments = False

    def delimiter(self) -> str:
        with text.open_text(self._path) as file:
            return self._header(self._lines(text.lines(file)))[0]

    def cells(self) -> Iterator[Cells]:
        with text.open_text(self._path) as file:
            lines = self._lines(text.lines(file))
            self._delimiter, layout = self._header(lines)
            if self._options.header:
                lines = chain([self._last], lines)  # That line was the first row.
            yield from self._body(lines, layout)

    def _lines(self, lines: Iterator[str]) -> Iterator[str]:
        """All but comments, whose quotes need not pair up. Keeps count, for messages."""
        for self._last in lines:
            self._number += 1
            if not self._last.startswith(("#", '"#')) or self._is_row():
                yield self._last
            else:
                self._has_comments = True
                self._preamble.add(self._last)

    def _is_row(self) -> bool:
        """A header may start with a `#` column, and a spreadsheet saves a time that is too wide as `####`."""
        if match := re.match(r'"?# *"? *([,;\t])', self._last):
            return any(map(self._is_time, _names(self._last, match[1])))
        return bool(re.match(r"##+[,;\t]\w", self._last))

    def _is_time(self, name: str) -> bool:
        return columns.is_time(name) or self._options.names_time_column(name)

    def _is_header(self, row: list[str]) -> bool:
        return 1 < len(row) <= MOST_COLUMNS and not _has_clock(row) and any(map(self._is_time, row))

    def _header(self, lines: Iterator[str]) -> tuple[str, Layout]:
        """Read as far as the header, and return its delimiter and layout. The lines above it are the preamble."""
        if self._options.header:
            return self._given_header(lines)
        # Why a line that named a column of times was no header after all.
        near_misses: list[NoReadings] = []
        has_text = False
        for line in islice(lines, MOST_TITLE_LINES):
            if header := self._as_header(line, near_misses):
                return header
            has_text = has_text or bool(line.strip())
            self._preamble.add(line)
        if near_misses:
            raise near_misses[-1]
        raise NoReadings(replies.about_text(self._path) or self._why_no_header(has_text))

    def _as_header(self, line: str, near_misses: list[NoReadings]) -> tuple[str, Layout] | None:
        """Try each delimiter, the most frequent first."""
        for delimiter in sorted(_DELIMITERS, key=line.count, reverse=True):
            if not 0 < line.count(delimiter) < MOST_COLUMNS:
                continue
            names = _names(line, delimiter)
            try:
                if any(map(self._is_time, names)):
                    return delimiter, self._layout(names)
                if len(names) > 3:  # Such tables have their own names for times, and a title has few cells.
                    summaries.require_no_telltale(names)
            except NoReadings as error:
                near_misses.append(error)
            except ValueError as error:
                raise BadLine(self._number, error) from None
        return None

    def _why_no_header(self, has_text: bool) -> str:
        if has_text:
            return _UNKNOWN
        if self._has_comments:
            return "it holds only comments"
        return "it is empty"

    def _given_header(self, lines: Iterator[str]) -> tuple[str, Layout]:
        """For `--header`. The first line must be a row, and shows the delimiter."""
        names = list(self._options.header)
        first = next((line for line in lines if line.strip()), None)
        if first is None:
            raise NoReadings("it has no rows")
        for delimiter in _DELIMITERS:
            if len(_names(first, delimiter)) == len(names):
                try:
                    return delimiter, self._layout(names)
                except ValueError as error:
                    raise BadLine(self._number, error) from None
        raise BadLine(self._number, f"--header names {len(names)} columns, and this row has a different number")

    def _layout(self, names: list[str]) -> Layout:
        return Layout(names, self._options, self._findings, self._preamble)

    def _body(self, lines: Iterator[str], layout: Layout) -> Iterator[Cells]:
        is_under_header = True
        # A line that is not a row. It is harmless at the end or before another header, but not before more rows.
        stray: BadLine | None = None
        for line, row in self._rows(lines):
            kind = self._kind_of(row, layout, is_under_header=is_under_header)
            if kind is _Line.READINGS and stray:
                raise stray
            try:
                if kind is _Line.READINGS:
                    is_under_header = False
                    yield from layout.cells(line, self._fitted(row, layout))
                elif kind is _Line.HEADER:
                    is_under_header = True
                    layout = self._layout(row)
                    stray = None
                elif kind is _Line.UNITS:
                    layout.add_units(row)
                elif kind is _Line.NOTE and not stray:
                    stray = BadLine(line, f"{shown(_first_cell(row))} is not a row of readings")
            except NoReadings as error:
                stray = BadLine(line, error)  # A site with no data has a header with no values.
            except ValueError as error:
                raise BadLine(line, error) from None
        if stray:
            self._findings.remark(f"Not read, from line {stray.line} on: {stray}.")

    def _kind_of(self, row: list[str], layout: Layout, *, is_under_header: bool) -> _Line:
        time = row[layout.time] if len(row) > layout.time else ""
        # Nearly every row starts its time with a digit, and needs none of the tests below.
        if time[:1].isdecimal() and row[0] != layout.names[0] and not is_under_header:
            return _Line.READINGS
        if self._is_header(row):  # RDB has one for each site, and so have files that were joined.
            return _Line.HEADER
        is_title_of_joined_file = row[0] == "TOA5"
        if is_title_of_joined_file or (is_under_header and _RDB_WIDTH.fullmatch(time)):
            return _Line.IGNORED
        if is_under_header and _has_only_words(row):
            return _Line.UNITS
        if _is_note(row):
            return _Line.NOTE
        return _Line.READINGS

    def _rows(self, lines: Iterator[str]) -> Iterator[tuple[int, list[str]]]:
        for first in lines:
            line = self._number
            row = self._quoted_row(line, chain([first], lines)) if '"' in first else first.split(self._delimiter)
            row = [cell.strip() for cell in row]
            if any(row):
                yield line, row

    def _quoted_row(self, line: int, lines: Iterator[str]) -> list[str]:
        def until_closed() -> Iterator[str]:
            yield from islice(lines, _MOST_LINES_IN_A_CELL)
            raise BadLine(line, "a quote is opened and never closed")

        try:
            return next(csv.reader(until_closed(), delimiter=self._delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise BadLine(line, error) from None

    def _fitted(self, row: list[str], layout: Layout) -> list[str]:
        """Return the row with as many cells as the header, or raise ValueError if that would be a guess."""
        width = len(layout.names)
        if len(row) == width:
            return row
        if len(row) > width and not any(row[width:]):
            return row[:width]
        if len(row) < width and self._lacks_only_empty_cells(row, layout):
            return row + [""] * (width - len(row))
        problem = f"the row has {len(row)} cells and the header {width}"
        if len(row) > width and self._delimiter == ",":
            problem += "; a value with a comma needs quotes"
        raise ValueError(problem)

    def _lacks_only_empty_cells(self, row: list[str], layout: Layout) -> bool:
        """Editors trim the tabs of empty cells from a line's end. Any other short row may have lost a cell."""
        if not any(layout.names[len(row) :]):
            return True
        is_whole = self._last.endswith("\n") and len(row) >= layout.least_width
        has_every_value = len(row) > layout.last_value
        return is_whole and (self._delimiter == "\t" or has_every_value)


def _names(line: str, delimiter: str) -> list[str]:
    try:
        return [name.strip() for name in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        return []


def _has_only_words(row: list[str]) -> bool:
    has_number = any(re.match(r"[-+]?\d", cell) for cell in row)
    return not has_number and not _has_clock(row)


def _is_note(row: list[str]) -> bool:
    first, *others = filter(None, row)
    is_footnote = not others and not first[0].isdecimal()
    return is_footnote or bool(_SUMMARY.fullmatch(first))


def _first_cell(row: list[str]) -> str:
    return next(filter(None, row))


def _has_clock(row: list[str]) -> bool:
    return any(re.search(r"[ T]\d\d?:\d\d", cell) for cell in row)
