"""What the overview shows. The report covers every gauge; only those on the page are read further."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from riverwatch_dagster.clock import HOUR, Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.status.gauges import GaugeStatus, Standing, standings, worst_first
from riverwatch_dagster.status.report import Status
from riverwatch_dagster.status.words import name
from riverwatch_dagster.watch.groups import GroupHealth
from riverwatch_dagster.web import traces, uptime
from riverwatch_dagster.web.paging import Page, page_of

SPARKLINE_HOURS = 48
_SPARKLINE_COLUMNS = 24

VIEWS: dict[str, Callable[[GaugeStatus], bool]] = {
    "high": lambda gauge: gauge.is_high,
    "stale": lambda gauge: gauge.is_silent,
    "no-data": lambda gauge: gauge.has_no_data,
    "blind": lambda gauge: bool(gauge.blind_spots),
}


@dataclass(frozen=True)
class Search:
    q: str = ""
    group: str = ""
    show: str = ""


@dataclass(frozen=True)
class Row:
    """A gauge, drawn from its leading series."""

    gauge: GaugeStatus
    lead: Standing
    others: list[Standing]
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
    awaiting_stages: int
    page: Page[GaugeStatus]
    sections: list[Section]
    window: Window


def load(db: Database, report: Status, search: Search, page_number: int) -> Overview:
    """Pages are cut before grouping, so the first holds the worst gauges of all groups."""
    gauges = worst_first(report)
    groups = [group for group in report.groups if search.group in ("", group.name)]
    page = page_of(_matching(gauges, groups, search), page_number)
    window = Window(report.as_of - SPARKLINE_HOURS * HOUR, report.as_of)
    sections = _sections(_rows(db, page.items, window), groups)
    is_unfiltered_first_page = page.number == 1 and not (search.q or search.show)
    if is_unfiltered_first_page:
        # A group with no gauges has no row, but must still be shown as uncovered.
        sections += [Section(group, []) for group in groups if not group.members]
    counts = {view: sum(map(applies, gauges)) for view, applies in VIEWS.items()}
    return Overview(len(gauges), counts, sum(gauge.awaits_stages for gauge in gauges), page, sections, window)


def _matching(gauges: list[GaugeStatus], groups: list[GroupHealth], search: Search) -> list[GaugeStatus]:
    if search.show in VIEWS:
        gauges = list(filter(VIEWS[search.show], gauges))
    if search.group:
        members = {member.site_code for group in groups for member in group.members}
        gauges = [gauge for gauge in gauges if gauge.site_code in members]
    words = set(search.q.casefold().replace("usgs-", "").split())
    if words:
        gauges = [gauge for gauge in gauges if _is_named(gauge, words)]
    return gauges


def _is_named(gauge: GaugeStatus, words: set[str]) -> bool:
    """As USGS writes its name, or as the page shows it."""
    names = f"{gauge.site_name or ''} {name(gauge.site_name, gauge.site_code)} {gauge.site_code}".casefold()
    return all(word in names for word in words)


def _rows(db: Database, gauges: list[GaugeStatus], window: Window) -> list[Row]:
    with db.transaction() as conn:
        by_site = standings(conn, gauges, window)
        ids = [series[0].series.series_id for series in by_site.values()]
        lines = traces.load(conn, ids, window, _SPARKLINE_COLUMNS)
        strips = uptime.load(conn, ids, window.end)
    return [
        Row(gauge, lead, others, lines[lead.series.series_id], strips[lead.series.series_id])
        for gauge, (lead, *others) in zip(gauges, by_site.values(), strict=True)
    ]


def _sections(rows: list[Row], groups: list[GroupHealth]) -> list[Section]:
    """In the order of their worst gauges. A gauge in two groups shows in both."""
    groups_of: dict[str, list[GroupHealth | None]] = defaultdict(list)
    for one in groups:
        for member in one.members:
            groups_of[member.site_code].append(one)
    sections: dict[str | None, Section] = {}
    for row in rows:
        its_groups = groups_of[row.gauge.site_code] or [None]
        for group in its_groups:
            key = group.name if group else None
            sections.setdefault(key, Section(group, [])).rows.append(row)
    return list(sections.values())
