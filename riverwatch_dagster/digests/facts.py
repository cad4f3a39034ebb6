"""What a digest's template is given. `docs/digests.md` lists these names, and users' templates rely on them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.kinds.own import AddressFailing, StagesNotFetched
from riverwatch_dagster.alarms.kinds.source import SourceDown, SourceStalled
from riverwatch_dagster.clock import HOUR, Window, iso
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.digests import words as digest_words
from riverwatch_dagster.notify.message import message_id
from riverwatch_dagster.status import trend
from riverwatch_dagster.status.gauges import Gauge, standings, worst_first
from riverwatch_dagster.status.report import Status, load_status
from riverwatch_dagster.watch import health
from riverwatch_dagster.watch.health import SeriesHealth

HYDROGRAPH_HOURS = 48
MOST_LISTED, MOST_DRAWN = 60, 8


@dataclass(frozen=True)
class Line:
    series: SeriesHealth
    up_pct: float | None
    coverage_pct: float
    change: float | None


@dataclass(frozen=True)
class Hydrograph:
    """Each hour's peak as a share of the range from `low` to `high`, or None where there is no reading."""

    series: SeriesHealth
    low: float
    high: float
    bars: list[float | None]


def gather(db: Database, config: Config, digest: Digest, period: Window) -> dict[str, Any]:
    report, sites = load_status(db, period.end), config.sites(digest.gauges)
    timezone = digest.timezone or config.timezone
    series = [one for one in report.series if one.site_code in sites]
    gauges = [gauge for gauge in worst_first(report) if gauge.site_code in sites]
    gauges.sort(key=digest_words.order)
    listed, troubled = gauges[:MOST_LISTED], [gauge for gauge in gauges if digest_words.concern(gauge)]
    with db.transaction() as conn:
        warnings = [*report.warnings, *_lapses(conn, config, period, report, gauges), *_own_troubles(report)]
        by_site = standings(conn, listed, period)
        leads = {site: lead.series for site, (lead, *_) in by_site.items()}
        peaks = _hourly_peaks(conn, list(leads.values()), period)
        hydrographs = _hydrographs(conn, [leads[gauge.site_code] for gauge in troubled[:MOST_DRAWN]], period.end)
        lines, events = _lines(conn, series[:MOST_LISTED], period), _events(conn, sites, period)
    writer = digest_words.Writer(report, timezone, config.public_url)
    highest = {site: max(peaks[lead.series_id].values(), default=None) for site, lead in leads.items()}
    entries = [writer.entry(gauge, by_site[gauge.site_code], highest[gauge.site_code]) for gauge in listed]
    concerns = digest_words.concerns(troubled, by_site, len(sites) - len(gauges), is_fully_watched=not warnings)
    return {
        "name": digest.name,
        "reference": message_id(digest.name, iso(period.end)),
        "timezone": timezone,
        "since": period.start,
        "now": period.end,
        "public_url": config.public_url,
        "all_is_well": not concerns,
        "summary": ", ".join(concerns) or "all is well",
        "verdict": digest_words.verdict(concerns, gauges),
        "warnings": warnings,
        "gauges": entries,
        "unlisted_gauges": len(gauges) - len(listed),
        "mends": writer.mends,
        "happened": digest_words.happened(events),
        "alarms": [one for one in report.incidents if one.site_code in sites or not one.site_code],
        "silent": [one for one in series if one.freshness == "stale" and one.in_season],
        "lines": lines,
        "unlisted": len(series) - len(lines),
        "hydrographs": hydrographs,
        "events": events,
    }


def _lapses(conn: Connection, config: Config, period: Window, report: Status, gauges: list[Gauge]) -> list[str]:
    """Reasons, beyond the report's own, why a quiet period may only have looked quiet."""
    lapses = []
    pause: timedelta = run(conn, "digests/longest_unwatched.sql", **period._asdict()).scalar_one()
    if report.source.status != "unknown" and pause > health.longest_pause(config.usgs.poll_every):
        lapses.append(f"Riverwatch was not running for {phrases.duration(pause)} of this period.")
    unseen = sum(any(one.status == "offline" and one.freshness == "fresh" for one in gauge.series) for gauge in gauges)
    if unseen and report.source.status != "down":
        lapses.append(f"The last poll brought nothing for {phrases.count(unseen, 'gauge')}.")
    if waiting := sum(gauge.awaits_stages for gauge in gauges):
        lapses.append(
            f"The flood stages of {phrases.count(waiting, 'gauge')} are not known, so a flood would be missed."
        )
    if unreached := dict.fromkeys(address.subscriber for address in report.failing_addresses):
        lapses.append(f"Messages to {', '.join(unreached)} are not getting through.")
    return lapses


def _own_troubles(report: Status) -> list[str]:
    """The alarms that are about no one gauge, less those that another warning has said."""
    said = {AddressFailing.kind, StagesNotFetched.kind}
    if report.warnings:
        said |= {SourceDown.kind, SourceStalled.kind}
    return [f"{one.headline}." for one in report.incidents if not one.site_code and one.kind not in said]


def _lines(conn: Connection, series: list[SeriesHealth], period: Window) -> list[Line]:
    ids = [one.series_id for one in series]
    rows = run(conn, "digests/digest_figures.sql", series_ids=ids, **period._asdict())
    figures = {row.series_id: (row.up_pct, row.coverage_pct) for row in rows}
    changes = trend.changes(conn, ids)
    return [Line(one, *figures[one.series_id], changes.get(one.series_id)) for one in series]


def _hourly_peaks(conn: Connection, series: list[SeriesHealth], window: Window) -> dict[int, dict[int, float]]:
    """By series, and by the hour of the window."""
    peaks: dict[int, dict[int, float]] = {one.series_id: {} for one in series}
    for row in run(conn, "digests/hourly_peaks.sql", series_ids=list(peaks), **window._asdict()):
        peaks[row.series_id][row.hour] = row.peak
    return peaks


def _hydrographs(conn: Connection, drawn: list[SeriesHealth], now: datetime) -> list[Hydrograph]:
    by_series = _hourly_peaks(conn, drawn, Window(now - HYDROGRAPH_HOURS * HOUR, now))
    hydrographs = []
    for series in drawn:
        if peaks := by_series[series.series_id]:
            low, high = min(peaks.values()), max(peaks.values())
            bars = [(peaks[h] - low) / (high - low or 1) if h in peaks else None for h in range(HYDROGRAPH_HOURS)]
            hydrographs.append(Hydrograph(series, low, high, bars))
    return hydrographs


def _events(conn: Connection, sites: frozenset[str], period: Window) -> list[dict[str, Any]]:
    rows = run(
        conn,
        """SELECT occurred_at, kind, site_code, parameter_code, site_name, detail
           FROM events JOIN series USING (series_id) LEFT JOIN gauges USING (site_code)
           WHERE occurred_at >= :start AND occurred_at < :end AND origin = 'observed'
             AND kind NOT IN ('stale', 'fresh') AND (site_code = '' OR site_code = ANY (:sites))
           ORDER BY occurred_at, event_id""",
        sites=list(sites),
        **period._asdict(),
    )
    return [dict(row) for row in rows.mappings()]
