"""The live board: loading it, showing the rules what is new, and saving it. Call inside `Database.write`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history import events
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.watch import health, silence_rules
from riverwatch_dagster.watch.board import Alarm, Board, Memory, Subject
from riverwatch_dagster.watch.judge import Judge
from riverwatch_dagster.watch.level_rules import Level, look_back
from riverwatch_dagster.watch.poll import LONGEST_LOOK

# Rules that have seen nothing yet start this far back: enough to find a flood under way, and not those of the past.
FIRST_LOOK = DAY

_encode = msgspec.json.encode


def load_board(conn: Connection, now: datetime, judge: Judge | None = None, series_ids: Sequence[int] = ()) -> Board:
    rows = run(
        conn,
        "watch/subjects.sql",
        ruled=as_json({"site_code": site, "parameter_code": code} for site, code in (judge.rules if judge else ())),
        series_ids=list(series_ids),
        with_stale=bool(judge and judge.announces_stale),
        first_look=now - FIRST_LOOK,
        now=now,
    )
    subjects = [
        Subject(
            *row[:-2],
            decode_stages(row.flood_stages),  # type: ignore[call-arg]
            msgspec.json.decode(row.memory or "{}", type=Memory),
        )
        for row in rows
    ]
    alarms = run(conn, "SELECT json_agg(a ORDER BY alarm_id)::text FROM alarms a WHERE NOT settled").scalar()
    last_id = run(conn, "SELECT coalesce(max(alarm_id), 0) FROM alarms").scalar_one()
    return Board(subjects, msgspec.json.decode(alarms or "[]", type=list[Alarm]), last_id)


def decode_stages(stages: str | None) -> dict[str, Decimal]:
    return msgspec.json.decode(stages or "{}", type=dict[str, Decimal])


@contextmanager
def judged(conn: Connection, config: Config, now: datetime, *, with_checks: bool) -> Iterator[Board]:
    """The board once the rules have seen what is new. What has changed by the end of the block is saved."""
    judge = Judge(config)
    checks = defaultdict(list)
    for series_id, *check in run(conn, "watch/take_checks.sql") if with_checks else ():
        checks[series_id].append(Check(*check))
    board = load_board(conn, now, judge, list(checks))
    alarms_before = {alarm.alarm_id: _encode(alarm) for alarm in board.alarms}
    memories_before = {series_id: _encode(subject.memory) for series_id, subject in board.subjects.items()}

    judge.see(board, checks, _unseen_levels(conn, board, judge, now), now)
    if with_checks:
        unseen = [dict(row) for row in run(conn, "watch/unseen_gauges.sql").mappings()]
        silence_rules.see_unseen(board, unseen, health.source(conn, now).status, now)
    yield board

    changed = [alarm for alarm in board.alarms if _encode(alarm) != alarms_before.get(alarm.alarm_id)]
    run(conn, "watch/save_alarms.sql", alarms=as_json(changed))
    memories = (
        {
            "series_id": key,
            "readings_seen_to": memory.readings_seen_to,
            "in_progress": memory.in_progress,
            "memory": memory,
        }
        for key, subject in board.subjects.items()
        if _encode(memory := subject.memory) != memories_before[key]
    )
    run(conn, "watch/save_memory.sql", memories=as_json(memories))
    events.log(conn, sorted(board.events, key=lambda event: event.occurred_at))


def unjudged_checks(conn: Connection) -> int:
    return int(run(conn, "SELECT count(*) FROM unjudged_checks").scalar_one())


def failing_jobs(conn: Connection) -> list[str]:
    """The jobs that the open run-failure alarm names."""
    return (
        run(conn, "SELECT detail -> 'jobs' FROM alarms WHERE kind = 'run_failure' AND closed_at IS NULL").scalar() or []
    )


def _unseen_levels(conn: Connection, board: Board, judge: Judge, now: datetime) -> dict[int, list[Level]]:
    spans = []
    for subject in board.subjects.values():
        rules, memory = judge.rules_for(subject), subject.memory
        if not (subject.is_watched and subject.observed_at and (rules or subject.flood_stages)):
            continue
        seen_to = max(memory.readings_seen_to or now - FIRST_LOOK, now - LONGEST_LOOK)
        if subject.observed_at > seen_to:
            spans.append(Span(subject.series_id, seen_to - look_back(rules), subject.observed_at))
            memory.readings_seen_to = seen_to
    levels = defaultdict(list)
    for series_id, *level in run(conn, "watch/readings_since.sql", spans=as_json(spans)):
        levels[series_id].append(Level(*level))
    return levels
