"""What a digest's template is given. The manual lists these names, and users' templates rely on them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import HOUR, Window, iso
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.digests import happenings, verdict
from riverwatch_dagster.digests.audience import Audience
from riverwatch_dagster.digests.entries import EntryWriter
from riverwatch_dagster.notify.message import message_id
from riverwatch_dagster.parameters import FLOWS, LEVELS
from riverwatch_dagster.status.gauges import GaugeStatus, for_visitors, own_troubles, standings, trends, worst_first
from riverwatch_dagster.status.report import Status, load_status
from riverwatch_dagster.watch import watching
from riverwatch_dagster.watch.health import SeriesHealth

HYDROGRAPH_HOURS = 48
MOST_LISTED = 60
MOST_DRAWN = 8


@dataclass(frozen=True)
class Line:
    series: SeriesHealth
    up_pct: float | None
    coverage_pct: float
    change: float | None


@dataclass(frozen=True)
class BarChart:
    """Each hour's peak as a share of the range from `low` to `high`, or None where there is no reading."""

    series: SeriesHealth
    low: float
    high: float
    bars: list[float | None]


def gather(db: Database, config: Config, digest: Digest, period: Window, audience: Audience) -> dict[str, Any]:
    report = load_status(db, period.end, public=True, own_rules=audience.own_rules)
    if audience.is_public:
        report = for_visitors(report)
    sites = config.sites(digest.gauges)
    timezone = digest.timezone or config.timezone
    series = [one for one in report.series if one.site_code in sites]
    gauges = [gauge for gauge in worst_first(report) if gauge.site_code in sites]
    troubles = verdict.by_site(gauges, _unjudged_sites(db))
    gauges = verdict.worst_concern_first(gauges, troubles)
    listed = gauges[:MOST_LISTED]
    troubled = [gauge for gauge in gauges if gauge.site_code in troubles]

    with db.transaction() as conn:
        warnings = [*report.warnings, *_lapses(conn, config, period, report, gauges)]
        by_site = standings(conn, listed, period)
        leads = {site: of_site[0].series for site, of_site in by_site.items()}
        highest = _highest_by_site(conn, leads, period)
        hydrographs = _hydrographs(conn, [leads[gauge.site_code] for gauge in troubled[:MOST_DRAWN]], period.end)
        lines = _lines(conn, series[:MOST_LISTED], period)
        events = _events(conn, config, list(sites), period, audience)
    if not audience.is_public:
        warnings += _unreached(config, report)
    warnings += [f"{trouble.headline}." for trouble in own_troubles(report)]

    writer = EntryWriter(report, gauges, troubles, timezone, config.public_url, audience)
    entries = [writer.entry(gauge, by_site[gauge.site_code], highest[gauge.site_code]) for gauge in listed]
    concerns = verdict.counted(troubles, by_site, unknown=len(sites) - len(gauges), is_fully_watched=not warnings)
    return {
        "name": digest.name,
        "reference": message_id(digest.name, iso(period.end)),
        "timezone": timezone,
        "since": period.start,
        "now": period.end,
        "public_url": config.public_url,
        "all_is_well": not concerns,
        "summary": ", ".join(concerns) or "all is well",
        "verdict": verdict.sentence(concerns, gauges),
        "warnings": warnings,
        "gauges": entries,
        "unlisted_gauges": len(gauges) - len(listed),
        "common_blind_spots": writer.common_blind_spots(),
        "mends": writer.fixes,
        "happened": happenings.summed_up(events),
        "alarms": [one for one in report.incidents if one.site_code in sites or not one.site_code],
        "silent": [one for one in series if one.freshness == "stale" and one.in_season],
        "lines": lines,
        "unlisted": len(series) - len(lines),
        "hydrographs": hydrographs,
        "events": events,
    }


def _unjudged_sites(db: Database) -> set[str]:
    with db.transaction() as conn:
        return set(run(conn, "digests/unjudged_heights.sql", levels=list(LEVELS), flows=list(FLOWS)).scalars())


def _lapses(conn: Connection, config: Config, period: Window, report: Status, gauges: list[GaugeStatus]) -> list[str]:
    """Reasons, beyond the report's own, why a quiet period may only have looked quiet."""
    lapses = []
    pause: timedelta = run(conn, "digests/longest_unwatched.sql", **period._asdict()).scalar_one()
    if report.source.status != "unknown" and pause > watching.longest_pause(config.usgs.poll_every):
        lapses.append(f"Riverwatch was not running for {phrases.duration(pause)} of this period.")
    unseen = sum(gauge.missed_the_last_poll for gauge in gauges)
    if unseen and report.source.status != "down":
        lapses.append(f"The last poll brought nothing for {phrases.count(unseen, 'gauge')}.")
    waiting = sum(gauge.awaits_stages for gauge in gauges)
    if waiting:
        lapses.append(
            f"The flood stages of {phrases.count(waiting, 'gauge')} are not known, so a flood would be missed."
        )
    return lapses


def _unreached(config: Config, report: Status) -> list[str]:
    """Responders are named, so that someone can call them. Residents are only counted."""
    failing = dict.fromkeys(address.subscriber for address in report.failing_addresses)
    residents = [name for name in failing if name in config.by_name and config.by_name[name].is_public]
    named = [name for name in failing if name not in residents]
    if residents:
        named.append(phrases.count(len(residents), "public subscriber"))
    return [f"Messages to {', '.join(named)} are not getting through."] if named else []


def _lines(conn: Connection, series: list[SeriesHealth], period: Window) -> list[Line]:
    ids = [one.series_id for one in series]
    rows = run(conn, "digests/digest_figures.sql", series_ids=ids, **period._asdict())
    figures = {row.series_id: (row.up_pct, row.coverage_pct) for row in rows}
    changes = trends(conn, ids)
    return [Line(one, *figures[one.series_id], changes.get(one.series_id)) for one in series]


def _events(
    conn: Connection, config: Config, sites: list[str], period: Window, audience: Audience
) -> list[dict[str, Any]]:
    """A rule that has left the configuration may have been private, so only the rules that are known are told of."""
    rules = [rule.name for rule in config.alarms if not rule.to or rule.name in audience.own_rules]
    rows = run(conn, "digests/events.sql", sites=sites, rules=rules, is_public=audience.is_public, **period._asdict())
    return [dict(row) for row in rows.mappings()]


def _highest_by_site(conn: Connection, leads: dict[str, SeriesHealth], period: Window) -> dict[str, float | None]:
    peaks = _hourly_peaks(conn, list(leads.values()), period)
    return {site: max(peaks[lead.series_id].values(), default=None) for site, lead in leads.items()}


def _hourly_peaks(conn: Connection, series: list[SeriesHealth], window: Window) -> dict[int, dict[int, float]]:
    """By series, and by the hour of the window."""
    peaks: dict[int, dict[int, float]] = {one.series_id: {} for one in series}
    for row in run(conn, "digests/hourly_peaks.sql", series_ids=list(peaks), **window._asdict()):
        peaks[row.series_id][row.hour] = row.peak
    return peaks


def _hydrographs(conn: Connection, drawn: list[SeriesHealth], now: datetime) -> list[BarChart]:
    by_series = _hourly_peaks(conn, drawn, Window(now - HYDROGRAPH_HOURS * HOUR, now))
    return [_bar_chart(series, by_series[series.series_id]) for series in drawn if by_series[series.series_id]]


def _bar_chart(series: SeriesHealth, peaks: dict[int, float]) -> BarChart:
    low = min(peaks.values())
    high = max(peaks.values())
    spread = high - low or 1
    shares = {hour: (peak - low) / spread for hour, peak in peaks.items()}
    return BarChart(series, low, high, [shares.get(hour) for hour in range(HYDROGRAPH_HOURS)])
