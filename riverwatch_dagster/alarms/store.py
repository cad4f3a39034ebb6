"""Alarms in the database: loading them with their series, and saving what has changed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.alarms import series_store
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.model import Alarm, Alarms
from riverwatch_dagster.alarms.optional import optional
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.history import events
from riverwatch_dagster.ingest.nws import forecasts

_encode = msgspec.json.encode


def load(conn: Connection, now: datetime, alarm_ids: Iterable[int] = ()) -> Alarms:
    """The alarms that are open or still to be told, and any others that are named."""
    alarms = _load_alarms(conn, list(alarm_ids))
    series = series_store.load(conn, now, [alarm.series_id for alarm in alarms], for_rules=False, with_stale=False)
    return Alarms(series, alarms)


@contextmanager
def changing(conn: Connection, now: datetime, series_ids: Iterable[int], *, with_stale: bool) -> Iterator[Alarms]:
    """The same, with every series that the rules must look at. What has changed by the end of the block is saved."""
    flooding = optional(conn, "forecasts", lambda: forecasts.flooding(conn, now)) or {}
    estimated = optional(conn, "estimates", lambda: estimate_store.current(conn, now)) or {}
    series = series_store.load(conn, now, [*series_ids, *flooding, *estimated], for_rules=True, with_stale=with_stale)
    last_id = run(conn, "SELECT coalesce(max(alarm_id), 0) FROM alarms").scalar_one()
    alarms = Alarms(series, _load_alarms(conn, []), last_id)
    alarms_before = {alarm.alarm_id: _encode(alarm) for alarm in alarms.all}
    memories_before = {one.series_id: _encode(one.memory) for one in series}
    yield alarms

    if changed := [alarm for alarm in alarms.all if _encode(alarm) != alarms_before.get(alarm.alarm_id)]:
        run(conn, "alarms/save_alarms.sql", alarms=as_json(map(_row, changed)))
    memories = [
        {"series_id": one.series_id, "in_progress": one.memory.in_progress, "memory": one.memory}
        for one in series
        if _encode(one.memory) != memories_before[one.series_id]
    ]
    if memories:
        run(conn, "alarms/save_memory.sql", memories=as_json(memories))
    if alarms.events:
        events.log(conn, sorted(alarms.events, key=lambda event: event.occurred_at))


def _row(alarm: Alarm[Any]) -> dict[str, Any]:
    """The alarm under the names of the table's columns."""
    row = dict(vars(alarm), kind=alarm.kind)
    row["detail"] = row.pop("facts")
    row["worsenings"] = row.pop("times_worsened")
    return row


def _load_alarms(conn: Connection, alarm_ids: list[int]) -> list[Alarm[Any]]:
    rows = run(
        conn,
        """SELECT *, detail::text AS facts FROM alarms
           WHERE (NOT settled OR alarm_id = ANY (:alarm_ids)) AND kind = ANY (:kinds) ORDER BY alarm_id""",
        alarm_ids=alarm_ids,
        kinds=list(KINDS),
    )
    return [
        Alarm(
            alarm_id=row.alarm_id,
            series_id=row.series_id,
            facts=msgspec.json.decode(row.facts, type=KINDS[row.kind]),
            name=row.name,
            rank=row.rank,
            times_worsened=row.worsenings,
            opened_at=row.opened_at,
            evidence_at=row.evidence_at,
            closed_at=row.closed_at,
            withdrawn=row.withdrawn,
            acknowledged_at=row.acknowledged_at,
            acknowledged_by=row.acknowledged_by,
            settled=row.settled,
        )
        for row in rows
    ]
