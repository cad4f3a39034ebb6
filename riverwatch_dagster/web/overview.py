"""What the overview shows. The report covers every gauge; only those on the page are read further."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import rank_of
from riverwatch_dagster.clock import HOUR, Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.ingest.search import site_names
from riverwatch_dagster.status.gauges import GaugeStatus, Standing, standings, worst_first
from riverwatch_dagster.status.report import Status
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
    """What the visitor has chosen. The choices combine."""

    q: str = ""
    group: str = ""
    show: str = ""
    order: str = ""

    @property
    def is_in_river_order(self) -> bool:
        """One group is shown in its configured order, unless the visitor asks for the worst first."""
        return bool(self.group) and self.order != "worst"


@dataclass(frozen=True)
class Glance:
    """Counts of all the gauges, whatever the visitor has chosen."""

    gauges: int
    in_flood: int
    worst_category: str | None
    in_worst_category: int
    # These two leave out the gauges that are in flood.
    in_high_water: int
    forecast_to_flood: int
    silent: int
    silent_in_high_water: int
    without_data: int
    awaiting_stages: int


@dataclass(frozen=True)
class Row:
    """A gauge, drawn from its leading series."""

    gauge: GaugeStatus
    lead: Standing
    others: list[Standing]
    trace: list[traces.Point]
    strip: uptime.Strip

    @property
    def crest(self) -> traces.Point | None:
        """The highest point of the trace, if the river rose to it and has fallen since."""
        if not self.trace:
            return None
        highest = max(self.trace, key=lambda point: point.value)
        code = self.lead.series.parameter_code
        ends = (self.trace[0], self.trace[-1])
        if any(phrases.is_steady(highest.value - end.value, code, highest.value) for end in ends):
            return None
        return highest


@dataclass(frozen=True)
class Section:
    group: GroupHealth | None
    rows: list[Row]


@dataclass(frozen=True)
class Overview:
    glance: Glance
    # How many gauges the group and the words leave, and how many of those each view would show.
    found: int
    counts: dict[str, int]
    page: Page[GaugeStatus]
    sections: list[Section]
    window: Window


def load(db: Database, report: Status, search: Search, page_number: int) -> Overview:
    """Pages are cut before grouping, so the first holds the worst gauges of all groups."""
    gauges = worst_first(report)
    groups = [group for group in report.groups if search.group in ("", group.name)]
    found = _members(gauges, groups, search) if search.group else gauges
    if search.q:
        found = _named(found, search.q, report)
    counts = {view: sum(map(applies, found)) for view, applies in VIEWS.items()}
    page = page_of(list(filter(VIEWS.get(search.show), found)), page_number)

    window = Window(report.as_of - SPARKLINE_HOURS * HOUR, report.as_of)
    sections = _sections(_rows(db, page.items, window), groups)
    is_unfiltered_first_page = page.number == 1 and not (search.q or search.show)
    if is_unfiltered_first_page:
        # A group with no gauges has no row, but must still be shown as uncovered.
        sections += [Section(group, []) for group in groups if not group.members]
    return Overview(_glance(gauges), len(found), counts, page, sections, window)


def _glance(gauges: list[GaugeStatus]) -> Glance:
    floods = [gauge.category for gauge in gauges if gauge.is_in_flood]
    worst = max(floods, key=rank_of, default=None)
    others = [gauge for gauge in gauges if not gauge.is_in_flood]
    silent = [gauge for gauge in gauges if gauge.is_silent]
    return Glance(
        gauges=len(gauges),
        in_flood=len(floods),
        worst_category=worst,
        in_worst_category=floods.count(worst),
        in_high_water=sum(gauge.is_high for gauge in others),
        forecast_to_flood=sum(gauge.is_forecast_to_flood for gauge in others),
        silent=len(silent),
        silent_in_high_water=sum(gauge.is_high for gauge in silent),
        without_data=sum(gauge.has_no_data for gauge in gauges),
        awaiting_stages=sum(gauge.awaits_stages for gauge in gauges),
    )


def _members(gauges: list[GaugeStatus], groups: list[GroupHealth], search: Search) -> list[GaugeStatus]:
    places = {member.site_code: place for group in groups for place, member in enumerate(group.members)}
    members = [gauge for gauge in gauges if gauge.site_code in places]
    if search.is_in_river_order:
        members.sort(key=lambda gauge: places[gauge.site_code])
    return members


def _named(gauges: list[GaugeStatus], typed: str, report: Status) -> list[GaugeStatus]:
    """The visitor may have typed part of a name, or pasted a whole line of an alert."""
    numbers = set(re.findall(r"\d+", typed))
    if numbered := [gauge for gauge in gauges if gauge.site_code in numbers]:
        return numbered

    groups_of = _groups_by_site(report.groups)
    words = typed.casefold().replace("usgs-", "").split()
    fragments = set(site_names.sure_fragments(typed))

    def has_the_words(gauge: GaugeStatus) -> bool:
        group_names = [group.name for group in groups_of[gauge.site_code]]
        names = " ".join([_names(gauge.site_name, gauge.site_code), *group_names]).casefold()
        return all(word in names for word in words) or site_names.resembles(typed, names)

    def is_quoted(gauge: GaugeStatus) -> bool:
        if gauge.site_name is None or not _fragments(gauge.site_name) <= fragments:
            return False
        return site_names.matches(phrases.without_state(gauge.site_name), typed)

    return list(filter(has_the_words, gauges)) or list(filter(is_quoted, gauges))


@cache
def _names(site_name: str | None, site_code: str) -> str:
    """As USGS writes a gauge's name, and as the page shows it."""
    return f"{site_name or ''} {phrases.gauge(site_name, site_code)}"


@cache
def _fragments(site_name: str) -> frozenset[str]:
    return frozenset(site_names.sure_fragments(phrases.without_state(site_name)))


def _groups_by_site(groups: list[GroupHealth]) -> defaultdict[str, list[GroupHealth]]:
    groups_of = defaultdict(list)
    for group in groups:
        for member in group.members:
            groups_of[member.site_code].append(group)
    return groups_of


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
    groups_of = _groups_by_site(groups)
    sections: dict[str | None, Section] = {}
    for row in rows:
        its_groups: list[GroupHealth | None] = [*groups_of[row.gauge.site_code]] or [None]
        for group in its_groups:
            key = group.name if group else None
            sections.setdefault(key, Section(group, [])).rows.append(row)
    return list(sections.values())
