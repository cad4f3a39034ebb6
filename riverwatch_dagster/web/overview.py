"""What the overview shows. The report covers every gauge; only those on the page are read further."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import HOUR, Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.status import trend
from riverwatch_dagster.status.report import Status
from riverwatch_dagster.watch.groups import GroupHealth
from riverwatch_dagster.watch.health import SeriesHealth
from riverwatch_dagster.web import traces, uptime
from riverwatch_dagster.web.paging import Page, page_of

SPARKLINE_HOURS = 48
_SPARKLINE_COLUMNS = 24

# One gauge's series.
Gauge = list[SeriesHealth]

VIEWS: dict[str, Callable[[Gauge], bool]] = {
    "high": lambda gauge: any(series.flood_category for series in gauge),
    "stale": lambda gauge: any(series.freshness == "stale" and series.in_season for series in gauge),
    "no-data": lambda gauge: all(series.freshness == "unknown" for series in gauge),
}


@dataclass(frozen=True)
class Search:
    q: str = ""
    group: str = ""
    show: str = ""


@dataclass(frozen=True)
class Row:
    """A gauge, drawn from its leading series."""

    lead: SeriesHealth
    others: list[SeriesHealth]
    change: float | None
    trace: list[traces.Point]
    strip: uptime.Strip


@dataclass(frozen=True)
class Section:
    group: GroupHealth | None
    rows: list[Row]


@dataclass(frozen=True)
class Overview:
    gauges: int
    counts: dict[str, int]
    page: Page[Gauge]
    sections: list[Section]
    window: Window


def load(db: Database, report: Status, search: Search, page_number: int) -> Overview:
    """Pages are cut before grouping, so the first holds the worst gauges of all groups."""
    by_site: dict[str, Gauge] = defaultdict(list)
    for series in report.series:
        by_site[series.site_code].append(series)
    gauges = list(by_site.values())
    groups = [group for group in report.groups if search.group in ("", group.name)]
    page = page_of(_matching(gauges, groups, search), page_number)
    window = Window(report.as_of - SPARKLINE_HOURS * HOUR, report.as_of)
    sections = _sections(_rows(db, page.items, window), groups)
    if page.number == 1 and not (search.q or search.show):
        sections += [Section(group, []) for group in groups if not group.members]
    counts = {name: sum(map(applies, gauges)) for name, applies in VIEWS.items()}
    return Overview(len(gauges), counts, page, sections, window)


def _matching(gauges: list[Gauge], groups: list[GroupHealth], search: Search) -> list[Gauge]:
    if search.show in VIEWS:
        gauges = list(filter(VIEWS[search.show], gauges))
    if search.group:
        members = {member.site_code for group in groups for member in group.members}
        gauges = [gauge for gauge in gauges if gauge[0].site_code in members]
    for word in set(search.q.casefold().replace("usgs-", "").split()):
        gauges = [gauge for gauge in gauges if word in f"{gauge[0].site_name or ''} {gauge[0].site_code}".casefold()]
    return gauges


def _rows(db: Database, gauges: list[Gauge], window: Window) -> list[Row]:
    ordered = [sorted(gauge, key=_prominence) for gauge in gauges]
    ids = [gauge[0].series_id for gauge in ordered]
    with db.transaction() as conn:
        changes, strips = trend.changes(conn, ids), uptime.load(conn, ids, window.end)
        lines = traces.load(conn, ids, window, _SPARKLINE_COLUMNS)
    return [
        Row(lead, others, changes.get(lead.series_id), lines[lead.series_id], strips[lead.series_id])
        for lead, *others in ordered
    ]


def _prominence(series: SeriesHealth) -> tuple[bool, bool, str]:
    return series.value is None, series.parameter_code != phrases.STAGE, series.parameter_code


def _sections(rows: list[Row], groups: list[GroupHealth]) -> list[Section]:
    """In the order of their worst gauges. A gauge in two groups shows in both."""
    groups_of: dict[str, list[GroupHealth | None]] = defaultdict(list)
    for one in groups:
        for member in one.members:
            groups_of[member.site_code].append(one)
    sections: dict[str | None, Section] = {}
    for row in rows:
        for group in groups_of[row.lead.site_code] or [None]:
            sections.setdefault(group.name if group else None, Section(group, [])).rows.append(row)
    return list(sections.values())
