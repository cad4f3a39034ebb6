"""How things stand, in one report: for `riverwatch status`, the status page and digests."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

import msgspec

from riverwatch_dagster import phrases
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.notify import outbox, responses, wording
from riverwatch_dagster.notify.outbox import FailingAddress
from riverwatch_dagster.notify.responses import Silence
from riverwatch_dagster.watch import alarms, groups, health
from riverwatch_dagster.watch.board import Alarm, Subject
from riverwatch_dagster.watch.groups import GroupHealth
from riverwatch_dagster.watch.health import SeriesHealth, SourceHealth


@dataclass(frozen=True)
class OpenAlarm:
    alarm_id: int
    kind: str
    site_code: str
    parameter_code: str
    headline: str
    particulars: str
    since: datetime
    acknowledged: bool


@dataclass(frozen=True)
class Status:
    as_of: datetime
    timezone: str
    # Reasons not to trust the rest, gravest first.
    warnings: list[str]
    source: SourceHealth
    alarms: list[OpenAlarm]
    groups: list[GroupHealth]
    silences: list[Silence]
    failing_addresses: list[FailingAddress]
    series: list[SeriesHealth]

    def to_json(self) -> bytes:
        return msgspec.json.encode(self)


def load_status(db: Database, now: datetime) -> Status:
    with db.transaction() as conn:
        run(conn, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        timezone = run(conn, "SELECT timezone FROM settings").scalar_one()
        source, snapshot = health.source(conn, now), health.snapshot(conn, now)
        board = alarms.load_board(conn, now)
        return Status(
            as_of=now,
            timezone=timezone,
            warnings=warnings(source, timezone, now),
            source=source,
            alarms=[
                _describe(alarm, board.subjects[alarm.series_id], timezone, now)
                for alarm in sorted(board.open_alarms, key=wording.urgency)
            ],
            groups=groups.roll_up(conn, snapshot),
            silences=responses.silences(conn, now),
            failing_addresses=outbox.failing(conn),
            series=list(snapshot),
        )


def distinct(alarms: Iterable[OpenAlarm]) -> list[OpenAlarm]:
    """A gauge that falls silent has an alarm for each parameter, and they read alike. Keeps the one of its stage."""
    kept: dict[str, OpenAlarm] = {}
    for alarm in alarms:
        if alarm.headline not in kept or alarm.parameter_code == phrases.STAGE:
            kept[alarm.headline] = alarm
    return list(kept.values())


def warnings(source: SourceHealth, timezone: str, now: datetime) -> list[str]:
    found = []
    if source.last_poll_attempted is None:
        found.append("Riverwatch has not polled yet, so nothing is being watched.")
    elif not source.is_polling:
        pause = phrases.duration(now - source.last_poll_attempted)
        found.append(f"Riverwatch has not polled for {pause}, so nothing is being watched.")
    if source.status == "down" and source.status_since:
        found.append(
            f"The USGS source has been down since {phrases.local(source.status_since, timezone)}: {source.error}."
        )
    return found


def _describe(alarm: Alarm, subject: Subject, timezone: str, now: datetime) -> OpenAlarm:
    return OpenAlarm(
        alarm.alarm_id,
        alarm.kind.value,
        subject.site_code,
        subject.parameter_code,
        wording.headline(alarm, subject),
        wording.particulars(alarm, subject, timezone, now),
        alarm.since,
        alarm.acknowledged_at is not None,
    )
