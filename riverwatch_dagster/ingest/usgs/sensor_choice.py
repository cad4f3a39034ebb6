"""Chooses the one sensor that a series follows, where USGS has several for its parameter."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.history import events
from riverwatch_dagster.ingest.store import Reading
from riverwatch_dagster.ingest.usgs.client import Reply, SeriesKey, UsgsClient
from riverwatch_dagster.ingest.usgs.ogc import Sensor
from riverwatch_dagster.ingest.usgs.plan import Target
from riverwatch_dagster.parameters import DISCHARGE

# A sensor is dead if it is this far behind the newest one of its parameter. Metadata can lag by a day.
DEAD_AFTER = 3 * DAY
_NEVER = datetime(1800, 1, 1, tzinfo=UTC)

Described = Mapping[SeriesKey, Sequence[Sensor]]


@dataclass(frozen=True)
class Choice:
    """What a series follows, as the columns of `series`."""

    series_id: int
    time_series_id: str
    other_sensors: list[dict[str, str | None]]
    suppressed_above: float | None


class _Rank(NamedTuple):
    """The signs of the river's own sensor, the strongest first."""

    is_live: bool
    is_primary: bool
    is_unlabelled: bool
    gives_discharge: bool


class Candidates:
    """The sensors of one site and parameter. `heard` is when each last sent us a value, which metadata may not know."""

    def __init__(self, described: Described, key: SeriesKey, heard: Mapping[str, datetime]) -> None:
        self._sensors = {sensor.id: sensor for sensor in described.get(key, ())}
        self._ends = {sensor.id: sensor.end or _NEVER for sensor in self._sensors.values()}
        self._ends |= {sensor: max(at, self._ends.get(sensor, _NEVER)) for sensor, at in heard.items()}
        newest = max(self._ends.values())
        is_undated = bool(self._sensors) and not any(sensor.end for sensor in self._sensors.values())
        parents = {sensor.parent_time_series_id for sensor in live_among(described.get((key[0], DISCHARGE), ()))}
        self._ranks = {
            name: _Rank(
                is_live=is_undated or newest - end < DEAD_AFTER,
                is_primary=name in self._sensors and self._sensors[name].primary == "Primary",
                is_unlabelled=name in self._sensors and not self._sensors[name].label,
                gives_discharge=name in parents,
            )
            for name, end in self._ends.items()
        }

    def best(self) -> str:
        """The sensor of the highest rank. Of equals, the one that reported last."""
        return self._in_order()[0]

    def is_reporting(self, name: str, now: datetime) -> bool:
        return now - self._ends[name] < DEAD_AFTER

    def successor(self, followed: str, now: datetime) -> str | None:
        """The replacement for a dead sensor. One that is labelled as elsewhere at the site may measure other water."""
        if self.is_reporting(followed, now):
            return None
        old = self._sensors.get(followed)
        for name in self._in_order():
            rank = self._ranks[name]
            if rank.is_primary and self.is_reporting(name, now):
                is_in_its_place = old is None or self._sensors[name].place == old.place
                if is_in_its_place or rank.is_unlabelled or rank.gives_discharge:
                    return name
        return None

    def following(self, series_id: int, followed: str, now: datetime, *, is_pinned: bool = False) -> Choice:
        """The choice of a sensor. It lists the other live ones, unless this one is pinned or outranks them all."""
        others = [name for name in self._in_order() if name != followed and self._ranks[name].is_live]
        if is_pinned or all(self._ranks[name] < self._ranks[followed] for name in others):
            others = []
        labels = {name: sensor.label for name, sensor in self._sensors.items()}
        limit = self._sensors[followed].suppressed_above(now) if followed in self._sensors else None
        return Choice(series_id, followed, [{"id": name, "label": labels.get(name)} for name in sorted(others)], limit)

    def _in_order(self) -> list[str]:
        return sorted(sorted(self._ranks), key=lambda name: (self._ranks[name], self._ends[name]), reverse=True)


def live_among(sensors: Sequence[Sensor]) -> list[Sensor]:
    newest = max((sensor.end or _NEVER for sensor in sensors), default=_NEVER)
    return [sensor for sensor in sensors if newest - (sensor.end or _NEVER) < DEAD_AFTER]


def choose_missing(usgs: UsgsClient, targets: Iterable[Target], reply: Reply, now: datetime) -> list[Choice]:
    """Choose a sensor for each series that has rows in the reply and follows none yet."""
    unchosen = {(one.site_code, one.parameter_code): one.series_id for one in targets if one.time_series_id is None}
    undecided = {key: series_id for key, series_id in unchosen.items() if key in reply.readings}
    if not undecided:
        return []
    described = _describe(usgs, list(undecided), reply)
    choices = []
    for key, series_id in undecided.items():
        heard = {sensor: _last_value_at(rows) for sensor, rows in reply.readings[key].items()}
        known = described.get(key, [])
        if len(known) == 1 and known[0].id not in heard:
            del described[key]  # The metadata has not caught up with the readings.
        candidates = Candidates(described, key, heard)
        choices.append(candidates.following(series_id, candidates.best(), now))
    return choices


def _describe(usgs: UsgsClient, keys: list[SeriesKey], reply: Reply) -> dict[SeriesKey, list[Sensor]]:
    """Ask about the sensors of some series, and of their gauges' discharge, which names the stage it comes from."""
    sites = sorted({site for site, _ in keys})
    parameters = sorted({DISCHARGE, *(parameter for _, parameter in keys)})
    try:
        return usgs.sensors(sites, parameters)
    except SourceError as error:
        # The readings are here, and unless there is a choice to make they need no metadata.
        has_choice = any(len(reply.readings[key]) > 1 for key in keys)
        may_work_later = error.status not in (400, 404)
        if has_choice and may_work_later:
            raise
        return {}


def _last_value_at(rows: Mapping[datetime, Reading]) -> datetime:
    return max((at for at, reading in rows.items() if reading.value is not None), default=_NEVER)


def follow(conn: Connection, first_choices: list[Choice], series_ids: list[int]) -> list[Target]:
    """Record first choices, and return what each series follows now. Of two fetches at once, the first decides."""
    if first_choices:
        run(conn, "ingest/usgs/record_sensors.sql", choices=as_json(first_choices))
    statement = f"SELECT {', '.join(Target._fields)} FROM series WHERE series_id = ANY (:series_ids)"
    return list(map(Target._make, run(conn, statement, series_ids=series_ids).all()))


def readings_of(target: Target, reply: Reply) -> list[Reading]:
    rows = reply.readings.get((target.site_code, target.parameter_code), {}).get(target.time_series_id or "", {})
    since = target.time_series_since
    return [reading for at, reading in rows.items() if at > since] if since else list(rows.values())


def review(conn: Connection, described: Described, now: datetime) -> None:
    """Update each series from new metadata. A series keeps its sensor unless that sensor has died."""
    choices = []
    for series in run(conn, "ingest/usgs/followed_sensors.sql", sites=sorted({site for site, _ in described})).all():
        key = (series.site_code, series.parameter_code)
        if key not in described:
            continue
        followed = series.time_series_id
        is_pinned = series.time_series_pinned
        candidates = Candidates(described, key, {followed: series.newest_at or _NEVER} if followed else {})
        if not followed:
            followed = candidates.best()
            if not candidates.is_reporting(followed, now):
                continue  # Readings may yet come from a sensor that is newer than the metadata.
        elif not is_pinned and (successor := candidates.successor(followed, now)):
            _succeed(conn, series, successor, now)
            followed = successor
        choices.append(candidates.following(series.series_id, followed, now, is_pinned=is_pinned))
    run(conn, "ingest/usgs/record_sensors.sql", choices=as_json(choices))


def _succeed(conn: Connection, series: Row, successor: str, now: datetime) -> None:
    """The successor's rows count from the dead sensor's last reading on."""
    run(
        conn,
        "UPDATE series SET time_series_id = :sensor, time_series_since = :since WHERE series_id = :series_id",
        sensor=successor,
        since=series.newest_at,
        series_id=series.series_id,
    )
    change = {"from": series.time_series_id, "to": successor}
    events.log(conn, [events.Event(now, "sensor_changed", series.series_id, change)])
