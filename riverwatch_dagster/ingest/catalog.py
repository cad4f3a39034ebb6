"""The `gauges` and `series` tables, kept in step with the configuration."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import Connection

from riverwatch_dagster import paths
from riverwatch_dagster.clock import Window, utcnow
from riverwatch_dagster.config import last_good
from riverwatch_dagster.config.gauges import Gauge, Parameter
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import suggestion
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import outdated
from riverwatch_dagster.ingest.nws import flood_stages
from riverwatch_dagster.parameters import DISCHARGE, LEVELS, STAGE


def keep_in_step(db: Database, file: ConfigFile, error: str | None = None) -> None:
    """Apply an accepted file on a user's command, unless these same bytes were the last to be applied.

    `error` says why the user's own file was refused, if `file` is the last good one.
    """
    applied = _applied(db)
    if applied.fingerprint != file.fingerprint:
        if file.path is None and _has_configured_gauges(db, applied):
            raise last_good.missing_file()
        _apply_file(db, file, as_of=utcnow() if file.path else None)
    last_good.save(file)
    if applied.config_error != error:
        _record_error(db, file, error)


def follow(db: Database, file: ConfigFile, error: str | None = None, *, keep_copy: bool = True) -> None:
    """The same for a run, a tick or a worker, where neither a missing file nor an outdated copy changes anything.

    With `keep_copy`, the file becomes the home's last good one.
    """
    applied = _applied(db)
    is_changed = applied.fingerprint != file.fingerprint
    is_superseded = is_changed and _is_superseded(file, applied)
    if is_changed and not is_superseded:
        _apply_file(db, file, as_of=file.modified_at)
    if paths.CONFIG_COPY in os.environ:
        return  # This process reads a copy. Only `up` sees the user's file, and knows whether it is good.
    if keep_copy and not is_superseded:
        last_good.save(file)
    is_fixed = file.place == applied.config_error_place or (is_changed and not is_superseded)
    if applied.config_error != error and (error or is_fixed):
        _record_error(db, file, error)


def is_configured(db: Database) -> bool:
    """Whether any configuration has ever been applied to this database."""
    return _applied(db).fingerprint is not None


def require_configured(config: Config, sites: Iterable[str], *, fetched: bool = False) -> None:
    for site in sites:
        if site not in config.by_site:
            raise RiverwatchError(
                f"Gauge {site} is not in the configuration{suggestion(site, list(config.by_site)) or '.'}"
            )
        if fetched and config.by_site[site].source == "push":
            raise RiverwatchError(f"Gauge {site} has source: push, so it is fed by `riverwatch import`, not from USGS.")


def unknown_sites(db: Database, sites: Iterable[str]) -> list[str]:
    with db.transaction() as conn:
        statement = "SELECT unnest(CAST(:sites AS text[])) EXCEPT SELECT site_code FROM gauges"
        return list(run(conn, statement, sites=list(sites)).scalars())


def _applied(db: Database) -> Row:
    with db.transaction() as conn:
        columns = "fingerprint, config_as_of, config_place, config_error, config_error_place"
        return run(conn, f"SELECT {columns} FROM settings, self_watch").one()


def _has_configured_gauges(db: Database, applied: Row) -> bool:
    if applied.config_place:
        return True
    # The first release did not record where its configuration came from.
    with db.transaction() as conn:
        watched = set(run(conn, "SELECT site_code FROM series WHERE watched AND series_id > 0").scalars())
    return bool(watched) and watched != {gauge.site for gauge in ConfigFile(None).parse().gauges}


def _is_superseded(file: ConfigFile, applied: Row) -> bool:
    """Whether the configuration in the database should be kept in preference to this file."""
    if file.path is None:
        return applied.fingerprint is not None
    if file.place == applied.config_place or not applied.config_as_of or not file.modified_at:
        return False
    # A time in the future means that the clock has been put back, and does not show which is newer.
    return bool(file.modified_at < applied.config_as_of <= utcnow())


def _record_error(db: Database, file: ConfigFile, error: str | None) -> None:
    """The next evaluation opens or closes the alarm `bad_configuration`."""
    with db.write() as conn:
        statement = "UPDATE self_watch SET config_error = :error, config_error_place = :place"
        run(conn, statement, error=error, place=file.place if error else None)


def _apply_file(db: Database, file: ConfigFile, as_of: datetime | None) -> None:
    config = file.parse()
    with db.write() as conn:
        apply(conn, config, utcnow())
        run(
            conn,
            "UPDATE settings SET fingerprint = :fingerprint, config_as_of = :as_of, config_place = :place",
            fingerprint=file.fingerprint,
            as_of=as_of,
            place=file.place,
        )


def apply(conn: Connection, config: Config, now: datetime) -> None:
    """A gauge that has left the configuration is no longer watched, and keeps its history."""
    subscribers = Counter(site for sites in config.audiences.values() for site in sites)
    rules: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    for rule in config.alarms:
        rules[rule.site, rule.parameter].append(rule.model_dump(mode="json", by_alias=True, exclude_none=True))
    lakes = {lake.site_code: lake for lake in run(conn, "ingest/lakes.sql")}
    series = as_json(row for gauge in config.gauges for row in _series_rows(gauge, rules, lakes.get(gauge.site)))
    run(conn, "ingest/sync_gauges.sql", gauges=as_json(_gauge_row(g, subscribers[g.site]) for g in config.gauges))
    run(conn, "ingest/add_series.sql", series=series)
    run(conn, "ANALYZE gauges, series, inventory, monitoring_state")
    repinned = run(conn, "ingest/sync_series.sql", series=series, timezone=config.timezone).scalars().all()
    if repinned:
        run(conn, "ingest/retire_readings.sql", series_ids=repinned, now=now)
    flood_stages.assign(conn)
    outage_rule = config.outages.model_dump()
    if run(conn, "SELECT open_after, close_after FROM settings").one()._asdict() != outage_rule:
        outdated.note_window(conn, "outages", Window.all_until(now))
    if run(conn, "SELECT timezone FROM settings").scalar_one() != config.timezone:
        in_configured_zone = list(run(conn, "SELECT site_code FROM gauges WHERE utc_offset IS NULL").scalars())
        outdated.note_new_zone(conn, in_configured_zone, now)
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


def watch_elevation(conn: Connection, site_code: str, parameter_code: str) -> None:
    """Watch a lake by its elevation, in place of the stage that USGS does not have for it. It lasts through `apply`.

    Does nothing unless the gauge is watched for stage, has never had a stage reading, and lists no elevation.
    """
    if not run(conn, "ingest/lacks_level.sql", site=site_code, levels=list(LEVELS)).scalar():
        return
    series_ids(conn, [(site_code, parameter_code)])
    run(conn, "ingest/watch_elevation.sql", site=site_code, parameter=parameter_code)
    flood_stages.assign(conn, [site_code])


def _gauge_row(gauge: Gauge, subscribers: int) -> dict[str, Any]:
    return {
        "site_code": gauge.site,
        "configured_name": gauge.name,
        "note": gauge.note,
        "tier": gauge.tier,
        "on_demand": gauge.refresh == "on_demand",
        "subscribers": subscribers,
        "configured_stages": _numbers(gauge.thresholds(gauge.level)) if gauge.level else None,
        "nws_id": gauge.nws_id,
        "asks_nws": gauge.asks_nws,
        "has_own_stages": gauge.has_own_stages,
    }


def _series_rows(
    gauge: Gauge, rules: Mapping[tuple[str, str], list[dict[str, Any]]], lake: Row | None
) -> list[dict[str, Any]]:
    rows = {
        one.parameter: _series_row(gauge, one) | {"rules": rules.get((gauge.site, one.parameter), [])}
        for one in gauge.parameters
    }
    if lake and gauge.source == "usgs" and [code for code in LEVELS if code in rows] == [STAGE]:
        rows[STAGE] |= {"parameter_code": lake.elevation_code, "time_series_id": None}
        if not lake.has_discharge:
            rows.pop(DISCHARGE, None)
    return list(rows.values())


def _numbers(stages: dict[str, Decimal] | None) -> dict[str, float] | None:
    return None if stages is None else {name: float(stage) for name, stage in stages.items()}


def _series_row(gauge: Gauge, parameter: Parameter) -> dict[str, Any]:
    stale_after = gauge.goes_stale_after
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
        "configured_thresholds": _numbers(gauge.thresholds(parameter)),
    }
