"""One evaluation: the rules see what is new, and the changes commit together with the messages about them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify import outbox, wording
from riverwatch_dagster.notify.telling import Record, Told, tell
from riverwatch_dagster.watch import alarms, health, silence_rules
from riverwatch_dagster.watch.health import Edges


@dataclass(frozen=True)
class Evaluation:
    edges: Edges
    # The headline of each alarm that opened, changed or closed.
    news: list[str]
    open_alarms: int
    messages: int


def evaluate(
    db: Database, config: Config, now: datetime, *, with_checks: bool = True, failing_jobs: Sequence[str] | None = None
) -> Evaluation:
    """Timers fire here too. Evaluations take turns, so each fires once however many daemons there are."""
    with db.write() as conn:
        edges = health.settle(conn, now)
        record = _load_record(conn, now)
        told_before = {key: replace(told) for key, told in record.told.items()}
        with alarms.judged(conn, config, now, with_checks=with_checks) as board:
            if failing_jobs is not None:
                silence_rules.see_failing_jobs(board, failing_jobs, now)
            changed = {event.detail["alarm_id"] for event in board.events}
            due = tell(board, record, config, now)
        for subscriber, notices in due.items():
            message = wording.compose(subscriber, notices, board, config.timezone, now)
            outbox.enqueue(conn, config, [subscriber], message, now)
        _save_record(conn, record, told_before)
    worth_logging = [alarm for alarm in board.alarms if alarm.alarm_id in changed and not alarm.withdrawn]
    news = [wording.headline(a, board.subjects[a.series_id]) for a in sorted(worth_logging, key=wording.urgency)]
    return Evaluation(edges, list(dict.fromkeys(news)), len(board.open_alarms), len(due))


def _load_record(conn: Connection, now: datetime) -> Record:
    told = run(conn, "SELECT told.* FROM told JOIN alarms USING (alarm_id) WHERE NOT settled").mappings()
    return Record(
        {(row["alarm_id"], row["subscriber"]): Told(**row) for row in told},
        {(name, subject): until for name, subject, until in run(conn, "SELECT * FROM gatherings")},
        set(run(conn, "SELECT site_code FROM silences WHERE ends_at > :now", now=now).scalars()),
    )


def _save_record(conn: Connection, record: Record, told_before: dict[tuple[int, str], Told]) -> None:
    changed = [told for key, told in record.told.items() if told != told_before.get(key)]
    if not changed:
        return
    run(conn, "notify/save_told.sql", told=as_json(changed))
    gatherings = ({"subscriber": n, "subject": s, "ends_at": until} for (n, s), until in record.gathering_until.items())
    run(
        conn,
        "DELETE FROM gatherings; INSERT INTO gatherings SELECT * FROM json_populate_recordset(NULL::gatherings, :rows)",
        rows=as_json(gatherings),
    )
