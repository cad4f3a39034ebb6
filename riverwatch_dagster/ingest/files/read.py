"""A file's readings, with its format told by its content."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from riverwatch_dagster.ingest.files import codes, documents, text
from riverwatch_dagster.ingest.files.model import BadFile, BadLine, Channel, Findings, NoReadings, Options, Survey
from riverwatch_dagster.ingest.files.numbers import Numbers
from riverwatch_dagster.ingest.files.table import Table
from riverwatch_dagster.ingest.files.times import Times
from riverwatch_dagster.ingest.files.unpack import Member
from riverwatch_dagster.ingest.store import Reading


class Row(NamedTuple):
    """The reading's qualifiers and approval are None where the file does not say, and qualifiers empty for none."""

    member: int
    line: int
    channel: Channel
    reading: Reading


def rows(name: str, members: list[Member], options: Options, findings: Findings) -> Iterator[Row]:
    """An archive may hold other files beside its readings."""
    passed_over = []
    for number, member in enumerate(members):
        try:
            yield from _rows(number, member.path, options, findings)
        except BadLine as error:
            raise BadFile(member.name, error, error.line) from None
        except NoReadings as error:
            passed_over.append(BadFile(member.name, error))
            findings.remark(f"Passed over {passed_over[-1]}")
        except OSError as error:
            raise BadFile(member.name, error.strerror) from None
    if len(passed_over) == len(members):
        raise passed_over[0] if members else BadFile(name, "the archive is empty")


def _rows(member: int, path: Path, options: Options, findings: Findings) -> Iterator[Row]:
    survey, point_is_usual = _format(path, options, findings)
    times, numbers = Times(options, survey), Numbers(options.decimal_mark, survey, point_is_usual=point_is_usual)
    for cells in survey():
        channel = cells.channel
        if options.site not in (None, channel.site) or options.parameter not in (None, channel.parameter):
            findings.skipped["of another site or parameter than was asked for"] += 1
            continue
        try:
            value = numbers.read(cells.value)
            labels = codes.labels(cells.codes, cells.approval, codes.reason(cells.value) if value is None else None)
            yield Row(member, cells.line, channel, Reading(times.read(cells), value, *labels))
        except BadLine:
            raise
        except ValueError as error:
            raise BadLine(cells.line, error) from None


def _format(path: Path, options: Options, findings: Findings) -> tuple[Survey, bool]:
    """How to read its cells, and whether `1.234` can be taken at face value."""
    with text.open_text(path) as file:
        start = "".join(file.read(4096).split()).lstrip(text.INVISIBLE)
    if start.startswith(("{", "[{", "[[", "[]")):
        return partial(documents.cells, path, options, findings), True
    if start.lower().startswith(("<?xml", "<html", "<!doctype")):
        raise NoReadings("this is a web page or XML; download the data as JSON, RDB or CSV")
    return lambda: Table(path, options, findings).cells(), Table(path, options, findings).delimiter() != ";"
