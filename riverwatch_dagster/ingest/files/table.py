"""Delimited text: RDB, the API's CSV, our export, and plain tables."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from riverwatch_dagster.ingest.files import columns, replies, summaries, text
from riverwatch_dagster.ingest.files.layout import Layout
from riverwatch_dagster.ingest.files.model import BadLine, Cells, Findings, NoReadings, Options, shown
from riverwatch_dagster.ingest.files.preamble import Preamble

MOST_TITLE_LINES = 1000
MOST_COLUMNS = 2000

_UNKNOWN = (
    "it does not start as JSON, and no header names a column of times (time, datetime or observed_at); "
    "name that column with --time-column, or all the columns with --header"
)
_DELIMITERS = "\t;,|"
_RDB_WIDTH = re.compile(r"\d{0,3}[sdn]", re.IGNORECASE)
_SUMMARY = re.compile(r"(?:(?:grand )?totals?|sum|count|mean|average|min(?:imum)?|max(?:imum)?):?", re.IGNORECASE)


class Table:
    def __init__(self, path: Path, options: Options, findings: Findings) -> None:
        self._path = path
        self._options = options
        self._findings = findings
        self._preamble = Preamble(findings)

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
        self._number, self._has_comments = 0, False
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
        if self._options.header:
            return self._given_header(lines)
        near_miss, has_text = None, False
        for _, line in zip(range(MOST_TITLE_LINES), lines, strict=False):
            has_text = has_text or bool(line.strip())
            for delimiter in sorted(_DELIMITERS, key=line.count, reverse=True):
                if not 0 < line.count(delimiter) < MOST_COLUMNS:
                    continue
                try:
                    names = _names(line, delimiter)
                    if any(map(self._is_time, names)):
                        return delimiter, self._layout(names)
                    if len(names) > 3:  # Such tables have their own names for times, and a title has few cells.
                        summaries.require_no_telltale(names)
                except NoReadings as error:
                    near_miss = error
                except ValueError as error:
                    raise BadLine(self._number, error) from None
            self._preamble.add(line)
        nothing = _UNKNOWN if has_text else "it holds only comments" if self._has_comments else "it is empty"
        raise near_miss or NoReadings(replies.about_text(self._path) or nothing)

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
            try:
                # Nearly every row starts its time with a digit, and needs none of the tests below.
                is_plain = len(row) > layout.time and row[layout.time][:1].isdecimal() and row[0] != layout.names[0]
                if not is_plain or is_under_header:
                    if self._is_header(row):  # RDB has one for each site, and so have files that were joined.
                        is_under_header = True
                        layout, stray = self._layout(row), None
                        continue
                    is_title_of_joined_file = row[0] == "TOA5"
                    if is_title_of_joined_file or (is_under_header and _describes_columns(row, layout)):
                        continue
                    if note := _note(row):
                        stray = stray or BadLine(line, f"{shown(note)} is not a row of readings")
                        continue
                if stray:
                    break
                is_under_header = False
                yield from layout.cells(line, row if len(row) == len(layout.names) else self._fitted(row, layout))
            except NoReadings as error:
                stray = BadLine(line, error)  # A site with no data has a header with no values.
            except ValueError as error:
                raise BadLine(line, error) from None
        else:
            if stray:
                self._findings.remark(f"Not read, from line {stray.line} on: {stray}.")
            return
        raise stray

    def _rows(self, lines: Iterator[str]) -> Iterator[tuple[int, list[str]]]:
        for first in lines:
            line = self._number
            row = self._quoted_row(line, chain([first], lines)) if '"' in first else first.split(self._delimiter)
            row = [cell.strip() for cell in row]
            if any(row):
                yield line, row

    def _quoted_row(self, line: int, lines: Iterator[str]) -> list[str]:
        def until_closed() -> Iterator[str]:
            for _, more in zip(range(100), lines, strict=False):
                yield more
            raise BadLine(line, "a quote is opened and never closed")

        try:
            return next(csv.reader(until_closed(), delimiter=self._delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise BadLine(line, error) from None

    def _fitted(self, row: list[str], layout: Layout) -> list[str]:
        """Editors trim the tabs of empty cells from a line's end. Any other short row may have lost a cell."""
        width = len(layout.names)
        if len(row) > width and not any(row[width:]):
            return row[:width]
        is_whole = self._last.endswith("\n") and len(row) >= layout.least_width
        if len(row) < width and (
            not any(layout.names[len(row) :])
            or (is_whole and (self._delimiter == "\t" or len(row) > layout.last_value))
        ):
            return row + [""] * (width - len(row))
        hint = "; a value with a comma needs quotes" if len(row) > width and self._delimiter == "," else ""
        raise ValueError(f"the row has {len(row)} cells and the header {width}{hint}")


def _names(line: str, delimiter: str) -> list[str]:
    try:
        return [name.strip() for name in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        return []


def _describes_columns(row: list[str], layout: Layout) -> bool:
    """RDB's row of widths, or a row of units."""
    if len(row) > layout.time and _RDB_WIDTH.fullmatch(row[layout.time]):
        return True
    if any(re.match(r"[-+]?\d", cell) for cell in row) or _has_clock(row):
        return False
    layout.add_units(row)
    return True


def _note(row: list[str]) -> str | None:
    """The words of a footnote, or the label of a row of totals."""
    first, *others = filter(None, row)
    is_note = _SUMMARY.fullmatch(first) or not (others or first[0].isdecimal())
    return first if is_note else None


def _has_clock(row: list[str]) -> bool:
    return any(re.search(r"[ T]\d\d?:\d\d", cell) for cell in row)
