"""The `gauges` and `series` tables, kept in step with the configuration."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from riverwatch_dagster.clock import Window, utcnow
from riverwatch_dagster.config.gauges import Gauge, Parameter
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history import outdated


def keep_in_step(db: Database, file: ConfigFile) -> None:
    """Apply the configuration, unless these very bytes were the last to be applied."""
    if _applied_fingerprint(db) == file.fingerprint:
        return
    config = file.parse()
    with db.write() as conn:
        apply(conn, config, utcnow())
        run(conn, "UPDATE settings SET fingerprint = :fingerprint", fingerprint=file.fingerprint)


def follow(db: Database, file: ConfigFile) -> None:
    """The same, except that a missing file does not put the default gauges in place of those already watched."""
    if file.path or _applied_fingerprint(db) is None:
        keep_in_step(db, file)


def _applied_fingerprint(db: Database) -> str | None:
    with db.transaction() as conn:
        return run(conn, "SELECT fingerprint FROM settings").scalar()


def apply(conn: Connection, config: Config, now: datetime) -> None:
    """A gauge that has left the configuration is no longer watched, and keeps its history."""
    subscribers = Counter(site for sites in config.audiences.values() for site in sites)
    rules = defaultdict(list)
    for rule in config.alarms:
        rules[rule.site, rule.parameter].append(rule.model_dump(mode="json", by_alias=True, exclude_none=True))
    series = as_json(
        _series_row(gauge, parameter) | {"rules": rules[gauge.site, parameter.parameter]}
        for gauge in config.gauges
        for parameter in gauge.parameters
    )
    run(conn, "ingest/sync_gauges.sql", gauges=as_json(_gauge_row(g, subscribers[g.site]) for g in config.gauges))
    run(conn, "ingest/add_series.sql", series=series)
    run(conn, "ANALYZE gauges, series, inventory, monitoring_state")
    repinned = run(conn, "ingest/sync_series.sql", series=series, timezone=config.timezone).scalars().all()
    if repinned:
        run(conn, "ingest/retire_readings.sql", series_ids=repinned, now=now)
    outage_rule = config.outages.model_dump()
    if run(conn, "SELECT open_after, close_after FROM settings").one()._asdict() != outage_rule:
        outdated.note_window(conn, "outages", Window.all_until(now))
    run(
        conn,
        """UPDATE settings SET timezone = :timezone, poll_every = :poll_every, groups = :groups,
                               addresses = :addresses,
                               open_after = :open_after, close_after = :close_after""",
        timezone=config.timezone,
        poll_every=config.usgs.poll_every,
        groups=as_json(group.model_dump() for group in config.groups),
        addresses=as_json({"subscriber": one.subscriber, "address_key": one.key} for one in config.addresses),
        **outage_rule,
    )
    run(conn, "ANALYZE series")


def series_ids(conn: Connection, keys: Iterable[tuple[str, str]]) -> dict[tuple[str, str], int]:
    """The id of each (site, parameter). One that is not configured is added, unwatched, with the default rules."""
    wanted = set(keys)
    rows = as_json(_series_row(Gauge(site=site), Parameter(parameter=parameter)) for site, parameter in wanted)
    run(conn, "ingest/add_series.sql", series=rows)
    known = run(
        conn,
        "SELECT site_code, parameter_code, series_id FROM series WHERE site_code = ANY (:sites)",
        sites=[site for site, _ in wanted],
    )
    return {(site, parameter): series_id for site, parameter, series_id in known if (site, parameter) in wanted}


def _gauge_row(gauge: Gauge, subscribers: int) -> dict[str, Any]:
    stages = gauge.flood_stages
    return {
        "site_code": gauge.site,
        "configured_name": gauge.name,
        "note": gauge.note,
        "tier": gauge.tier,
        "on_demand": gauge.refresh == "on_demand",
        "subscribers": subscribers,
        "configured_stages": stages and {name: float(stage) for name, stage in stages.defined().items()},
    }


def _series_row(gauge: Gauge, parameter: Parameter) -> dict[str, Any]:
    stale_after, thresholds = gauge.goes_stale_after, gauge.thresholds(parameter)
    return {
        "site_code": gauge.site,
        "parameter_code": parameter.parameter,
        "source": gauge.source,
        "stale_after": stale_after,
        "offline_after": max(gauge.offline_after, stale_after),
        "reports_every": gauge.reports_every,
        "expects_readings": gauge.expects_readings,
        "on_stale": parameter.on_stale or gauge.on_stale,
        "season_from": gauge.season and gauge.season.first,
        "season_to": gauge.season and gauge.season.last,
        "time_series_id": parameter.time_series_id,
        "configured_thresholds": thresholds and {name: float(stage) for name, stage in thresholds.items()},
    }
