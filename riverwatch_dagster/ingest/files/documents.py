"""JSON: the new API's features, an array of records such as our export, or WaterServices."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from pathlib import Path
from urllib.parse import parse_qsl

from riverwatch_dagster.ingest.files import replies, summaries, waterservices
from riverwatch_dagster.ingest.files.layout import Layout
from riverwatch_dagster.ingest.files.model import BadLine, Cells, Findings, NoReadings, NotInstants, Options, Survey
from riverwatch_dagster.ingest.files.walk import ITEM, Place, as_cell, walk

_FEATURES = ("features",)
_LINK = ("links", ITEM)
_FILTERS = frozenset({"monitoring_location_id", "parameter_code", "time_series_id"})


def survey(path: Path, options: Options, findings: Findings) -> Survey:
    kind = next((place for place, _, _ in walk(path, (), {_FEATURES, waterservices.ALL_SERIES, (ITEM,)})), None)
    if kind == waterservices.ALL_SERIES:
        return waterservices.survey(path, options, findings)
    if kind is None and path.stat().st_size > 16:  # An export of nothing is `[]`.
        raise NoReadings(
            replies.about_json(path) or "the JSON has no `features`, no `value.timeSeries`, and is no array of records"
        )
    layout_of = lru_cache(maxsize=64)(partial(Layout, options=options, findings=findings))
    place = (*_FEATURES, ITEM) if kind == _FEATURES else (ITEM,)
    return partial(_records, path, place, layout_of, cache(partial(_requested, path)))


def _records(
    path: Path, place: Place, layout_of: Callable[[tuple[str, ...]], Layout], requested: Callable[[], dict[str, str]]
) -> Iterator[Cells]:
    for number, (_, line, record) in enumerate(walk(path, {place})):
        try:
            record = record.get("properties", record) if isinstance(record, dict) else record
            if not isinstance(record, dict):
                raise NoReadings("the record is not an object with a time and a value")
            if place != (ITEM,) and not record.keys() >= _FILTERS:
                record = requested() | record
            row = [value.strip() if type(value) is str else as_cell(value) for value in record.values()]
            yield from layout_of(tuple(record)).cells(line, row)
        except ValueError as error:
            if isinstance(error, BadLine) or (number == 0 and isinstance(error, NoReadings)):
                raise
            raise BadLine(line, error) from None


def _requested(path: Path) -> dict[str, str]:
    """A reply cut down with `properties=` still shows what was asked for, in the link to itself."""
    links = (link for _, _, link in walk(path, {_LINK}) if isinstance(link, dict) and link.get("rel") == "self")
    asked: dict[str, set[str]] = {name: set() for name in _FILTERS}
    for link in links:
        address, _, query = as_cell(link.get("href")).partition("?")
        if "-measurements/" in address:
            raise NotInstants(summaries.FIELD_VISITS)
        for name, listed in parse_qsl(query):
            asked.get(name, set()).update(listed.split(","))
    return {name: values.pop() for name, values in asked.items() if len(values) == 1}
