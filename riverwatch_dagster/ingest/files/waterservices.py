"""The JSON of the old WaterServices."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from riverwatch_dagster.ingest.files import naming, summaries, units
from riverwatch_dagster.ingest.files.model import BadLine, Cells, Channel, Findings, NoReadings, Options, Survey
from riverwatch_dagster.ingest.files.walk import ITEM, as_cell, walk
from riverwatch_dagster.ingest.store import printable

ALL_SERIES = ("value", "timeSeries")
_SERIES = (*ALL_SERIES, ITEM)
_SOURCE = (*_SERIES, "sourceInfo")
_VARIABLE = (*_SERIES, "variable")
_BLOCK = (*_SERIES, "values", ITEM)
_METHOD = (*_BLOCK, "method")
_ROW = (*_BLOCK, "value", ITEM)


def survey(path: Path, options: Options, findings: Findings) -> Survey:
    """A block names its sensor after its rows, so the file is first read for the names alone."""
    if options.column:
        raise NoReadings("WaterServices JSON has no columns; choose with --parameter or --sensor, not --column")
    return partial(_cells, path, _channels(path, options, findings))


def _cells(path: Path, in_order: list[Channel]) -> Iterator[Cells]:
    channels = iter(in_order)
    for place, line, row in walk(path, {_ROW}, {_BLOCK}):
        if place == _BLOCK:
            channel = next(channels)
        elif not isinstance(row, dict) or "value" not in row:
            raise BadLine(line, "the row has no value")
        else:
            codes = as_cell(row["qualifiers"]) if "qualifiers" in row else None
            yield Cells(line, channel, as_cell(row.get("dateTime")), "", as_cell(row["value"]), codes, None)


def _blocks(path: Path) -> list[tuple[int, dict[str, str], dict[str, str]]]:
    """For each block of rows: its first line, and what the file says about its series and its sensor."""
    blocks: list[tuple[int, dict[str, str], dict[str, str]]] = []
    series: dict[str, str] = {}
    for place, line, part in walk(path, {_SOURCE, _VARIABLE, _METHOD}, {_SERIES, _BLOCK}):
        if place == _SERIES:
            series = {}
        elif place == _BLOCK:
            blocks.append((line, series, {}))
        elif place == _METHOD:
            blocks[-1][2].update(id=_at(part, 0, "methodID"), name=_at(part, 0, "methodDescription"))
        elif place == _SOURCE:
            series.update(site=_at(part, "siteCode", 0, "value"), name=_at(part, "siteName"))
            series.update(agency=_at(part, "siteCode", 0, "agencyCode"))
        else:
            series.update(parameter=_at(part, "variableCode", 0, "value"), unit=_at(part, "unit", "unitCode"))
            series.update(statistic=_at(part, "options", "option", 0, "optionCode"))
    return blocks


def _channels(path: Path, options: Options, findings: Findings) -> list[Channel]:
    """One for each block of rows, in order."""
    channels = []
    for number, (line, series, method) in enumerate(_blocks(path), 1):
        try:
            agency, site = naming.agency_and_site(series.get("agency", ""), series.get("site", ""), options)
            parameter = naming.parameter(series.get("parameter", ""), options)
            channel = Channel(site, parameter, printable(method.get("id") or f"block-{number}"), agency=agency)
            if options.wants(channel):
                summaries.require_instantaneous(series.get("statistic", ""))
                units.require(series.get("unit", ""), parameter)
        except ValueError as error:
            raise BadLine(line, error) from None
        channels.append(channel)
        findings.sensor_names[channel] = method.get("name", "")
        if series.get("name") and not agency:
            findings.site_names[site] = series["name"]
    return channels


def _at(part: Any, *steps: str | int) -> str:
    try:
        for step in steps:
            part = part[step]
    except (LookupError, TypeError):
        return ""
    return as_cell(part)
