"""Where USGS has several sensors for a parameter, a series follows one."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.history import events
from riverwatch_dagster.ingest.ogc import Sensor
from riverwatch_dagster.ingest.plan import Target
from riverwatch_dagster.ingest.store import Reading
from riverwatch_dagster.ingest.usgs import Reply, SeriesKey, UsgsClient

# A sensor this far behind the newest of its fellows is dead. Metadata can lag by a day.
_DEAD_AFTER = 3 * DAY
_NEVER = datetime(1800, 1, 1, tzinfo=UTC)

Rows = Mapping[str, Mapping[datetime, Reading]]


def choose(described: Sequence[Sensor], rows: Rows) -> str:
    """A live sensor before a dead one, then a primary one, then the one heard from last."""
    ends = {sensor.id: sensor.end or _NEVER for sensor in described}
    primary = {sensor.id for sensor in described if sensor.primary == "Primary"}
    if rows and not ends.keys() & rows.keys() and len(ends) < 2:
        ends = {}  # The metadata has not caught up with the readings.
    for sensor, readings in rows.items():
        usable = (at for at, reading in readings.items() if reading.value is not None)
        ends[sensor] = max(ends.get(sensor, _NEVER), max(usable, default=_NEVER))
    newest = max(ends.values())
    return max(sorted(ends), key=lambda sensor: (newest - ends[sensor] < _DEAD_AFTER, sensor in primary, ends[sensor]))


def choose_missing(usgs: UsgsClient, targets: Iterable[Target], reply: Reply) -> dict[int, str]:
    """A sensor for each series that has rows in the reply and follows none yet."""
    undecided = {
        key: target
        for target in targets
        if target.time_series_id is None and (key := (target.site_code, target.parameter_code)) in reply.readings
    }
    if not undecided:
        return {}
    try:
        described = usgs.sensors(sorted({site for site, _ in undecided}), sorted({code for _, code in undecided}))
    except SourceError as error:
        # The readings are here, and unless there is a choice to make they need no metadata.
        if error.status not in (400, 404) and any(len(reply.readings[key]) > 1 for key in undecided):
            raise
        described = {}
    return {target.series_id: choose(described.get(key, []), reply.readings[key]) for key, target in undecided.items()}


def follow(conn: Connection, chosen: Mapping[int, str], series_ids: list[int]) -> dict[int, Target]:
    """Record first choices, and return what each series follows now. Of two fetches at once, the first decides."""
    if chosen:
        run(
            conn,
            """UPDATE series SET time_series_id = chosen.value FROM json_each_text(:chosen) AS chosen
               WHERE series_id = chosen.key::int AND time_series_id IS NULL""",
            chosen=as_json({str(series_id): sensor for series_id, sensor in chosen.items()}),
        )
    rows = run(
        conn,
        """SELECT series_id, site_code, parameter_code, time_series_id, time_series_since
           FROM series WHERE series_id = ANY (:series_ids)""",
        series_ids=series_ids,
    )
    return {row.series_id: Target(*row) for row in rows}


def readings_of(target: Target, reply: Reply) -> list[Reading]:
    rows = reply.readings.get((target.site_code, target.parameter_code), {}).get(target.time_series_id or "", {})
    since = target.time_series_since
    return [reading for at, reading in rows.items() if at > since] if since else list(rows.values())


def sites_with_dead_sensors(conn: Connection, sites: list[str], now: datetime) -> list[str]:
    return sorted({row.site_code for row in _long_silent(conn, sites, now)})


def replace_dead(conn: Connection, described: Mapping[SeriesKey, list[Sensor]], now: datetime) -> None:
    """Move an unpinned series from a dead sensor to its live, primary successor, from its last reading on."""
    for series_id, site, parameter, current, newest_at in _long_silent(conn, sorted({s for s, _ in described}), now):
        sensors = described.get((site, parameter), [])
        live = [sensor for sensor in sensors if sensor.end and now - sensor.end < _DEAD_AFTER]
        successors = [sensor for sensor in live if sensor.primary == "Primary"]
        if successors and current not in {sensor.id for sensor in live}:
            successor = choose(successors, {})
            run(
                conn,
                "UPDATE series SET time_series_id = :sensor, time_series_since = :since WHERE series_id = :series_id",
                sensor=successor,
                since=newest_at,
                series_id=series_id,
            )
            events.log(conn, [events.Event(now, "sensor_changed", series_id, {"from": current, "to": successor})])


def _long_silent(conn: Connection, sites: list[str], now: datetime) -> Sequence[Row]:
    return run(
        conn,
        """SELECT series_id, site_code, parameter_code, time_series_id, newest_at
           FROM series JOIN inventory USING (series_id)
           WHERE site_code = ANY (:sites) AND NOT time_series_pinned AND time_series_id IS NOT NULL
             AND coalesce(newest_at < :dead, true)""",
        sites=sites,
        dead=now - _DEAD_AFTER,
    ).all()
