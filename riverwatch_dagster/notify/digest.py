"""What a digest says. Its templates are in `templates/`, and a user may name others."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined
from sqlalchemy import Connection

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.clock import HOUR, Window, iso
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.notify.message import Message, message_id
from riverwatch_dagster.status import trend
from riverwatch_dagster.status.report import Status, load_status
from riverwatch_dagster.watch import health
from riverwatch_dagster.watch.health import SeriesHealth

HYDROGRAPH_HOURS = 48
MOST_LISTED, MOST_DRAWN = 60, 8
_TEMPLATES = Path(__file__).parent / "templates"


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


def compose(db: Database, config: Config, digest: Digest, since: datetime, now: datetime) -> Message:
    facts = _facts(db, config, digest, Window(since, now))
    try:
        text, html = _render(digest, facts)
    except ConfigError as error:
        # A digest in the wrong layout is better than none.
        facts["warnings"].append(f"This is the standard layout, because {error}")
        text, html = _render(digest.model_copy(update={"template": None, "html_template": None}), facts)
    tone: Any = "info" if facts["all_is_well"] else "warning"
    return Message(facts["reference"], f"River digest ({digest.name}): {facts['summary']}", text, tone, "digest", html)


def check_templates(config: Config) -> None:
    for digest in config.digests:
        for path in filter(None, (digest.template, digest.html_template)):
            _fill(path, None, is_html=False)


def _facts(db: Database, config: Config, digest: Digest, period: Window) -> dict[str, Any]:
    """What a template is given. `docs/alerts.md` lists these names, and users' templates rely on them."""
    report, sites = load_status(db, period.end), config.sites(digest.gauges)
    series = [one for one in report.series if one.site_code in sites]
    alarms = [one for one in report.incidents if one.site_code in sites or not one.site_code]
    silent = [one for one in series if one.freshness == "stale" and one.in_season]
    troubled = {(alarm.site_code, alarm.parameter_code) for alarm in alarms}
    attention = [
        one for one in series if (one.site_code, one.parameter_code) in troubled or one in silent[:MOST_LISTED]
    ]
    with db.transaction() as conn:
        warnings = report.warnings + _lapses(conn, config, period, report)
        lines = _lines(conn, series[:MOST_LISTED], period)
        hydrographs = _hydrographs(conn, attention, period.end)
        events = _events(conn, sites, period)
    seen = {one.site_code for one in series if one.freshness != "unknown" or not one.in_season}
    concerns = [
        *(["NOT FULLY WATCHED"] if warnings else []),
        *([phrases.count(len(alarms), "open alarm")] if alarms else []),
        *([phrases.count(len({one.site_code for one in silent}), "silent gauge")] if silent else []),
        *([phrases.count(len(sites - seen), "gauge") + " with no data"] if sites - seen else []),
    ]
    return {
        "name": digest.name,
        "reference": message_id(digest.name, iso(period.end)),
        "timezone": digest.timezone or config.timezone,
        "since": period.start,
        "now": period.end,
        "all_is_well": not concerns,
        "summary": ", ".join(concerns) or "all is well",
        "warnings": warnings,
        "alarms": alarms,
        "silent": silent,
        "lines": lines,
        "unlisted": len(series) - len(lines),
        "hydrographs": hydrographs,
        "events": events,
    }


def _lapses(conn: Connection, config: Config, period: Window, report: Status) -> list[str]:
    """Reasons, beyond the report's own, why a quiet period may only have looked quiet."""
    lapses = []
    pause: timedelta = run(conn, "notify/longest_unwatched.sql", **period._asdict()).scalar_one()
    if report.source.status != "unknown" and pause > health.longest_pause(config.usgs.poll_every):
        lapses.append(f"Riverwatch was not running for {phrases.duration(pause)} of this period.")
    if unseen := {one.site_code for one in report.series if one.status == "offline" and one.freshness == "fresh"}:
        lapses.append(f"The last poll brought nothing for {phrases.count(len(unseen), 'gauge')}.")
    return lapses


def _lines(conn: Connection, series: list[SeriesHealth], period: Window) -> list[Line]:
    ids = [one.series_id for one in series]
    rows = run(conn, "notify/digest_figures.sql", series_ids=ids, **period._asdict())
    figures = {row.series_id: (row.up_pct, row.coverage_pct) for row in rows}
    changes = trend.changes(conn, ids)
    return [Line(one, *figures[one.series_id], changes.get(one.series_id)) for one in series]


def _hydrographs(conn: Connection, attention: list[SeriesHealth], now: datetime) -> list[Hydrograph]:
    """One for each gauge, of its stage if that is among the series that need attention."""
    chosen: dict[str, SeriesHealth] = {}
    for series in attention:
        if series.site_code not in chosen or series.parameter_code == phrases.STAGE:
            chosen[series.site_code] = series
    drawn = list(chosen.values())[:MOST_DRAWN]
    ids = [series.series_id for series in drawn]
    rows = run(conn, "notify/hourly_peaks.sql", series_ids=ids, start=now - HYDROGRAPH_HOURS * HOUR, end=now).all()
    hydrographs = []
    for series in drawn:
        if peaks := {hour: peak for series_id, hour, peak in rows if series_id == series.series_id}:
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


def _render(digest: Digest, facts: dict[str, Any]) -> tuple[str, str | None]:
    """A user who replaces only the text gets it in mail too, and not our HTML in its place."""
    html = digest.html_template or (None if digest.template else _TEMPLATES / "digest.html.jinja")
    text = _fill(digest.template or _TEMPLATES / "digest.txt.jinja", facts, is_html=False)
    return text, _fill(html, facts, is_html=True) if html else None


def _fill(path: Path, facts: dict[str, Any] | None, *, is_html: bool) -> str:
    """With no facts, only checks that the template can be read."""
    environment = Environment(autoescape=is_html, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.globals["say"] = phrases
    try:
        template = environment.from_string((paths.config_folder() / path).read_text(encoding="utf-8-sig"))
        return template.render(facts) if facts else ""
    except Exception as error:  # A template is a program, and can fail in any way.
        raise ConfigError(f"the digest template {path} cannot be used: {error}") from None
