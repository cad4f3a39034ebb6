"""A person's corrections to checks and outages. They are kept apart, and applied again by every recompute."""

from datetime import datetime

from riverwatch_dagster.clock import BUCKET, Window, iso
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import checks, events, outages
from riverwatch_dagster.history.checks import CheckResult
from riverwatch_dagster.history.events import Event


def correct_check(db: Database, series_id: int, at: datetime, status: str, reason: str, now: datetime) -> datetime:
    """Change the check at an instant, which may leave out the fraction of a second. Returns its exact time."""
    with db.write() as conn:
        nearest = run(
            conn,
            """SELECT * FROM check_results
               WHERE series_id = :series_id AND checked_at BETWEEN :at - :near AND :at + :near
               ORDER BY abs(extract(epoch FROM checked_at - :at)) LIMIT 1""",
            series_id=series_id,
            at=at,
            near=BUCKET,
        ).first()
        if not nearest or at not in (nearest.checked_at, nearest.checked_at.replace(microsecond=0)):
            hint = f"the nearest is at {iso(nearest.checked_at)}" if nearest else "`export check_results` lists them"
            raise RiverwatchError(f"There is no check at {iso(at)}; {hint}.")
        exact: datetime = nearest.checked_at
        run(
            conn,
            """INSERT INTO check_corrections VALUES (:series_id, :at, :status, :reason)
               ON CONFLICT (series_id, checked_at) DO UPDATE SET status = :status, reason = :reason""",
            series_id=series_id,
            at=exact,
            status=status,
            reason=reason,
        )
        error = reason if status == "down" else None
        checks.record(conn, [CheckResult(series_id, exact, status, nearest.rtt_ms, error, nearest.origin)])
        detail = {"check": exact, "was": nearest.status, "status": status, "reason": reason}
        events.log(conn, [Event(now, "corrected", series_id, detail, "user")])
    return exact


def days_changed_by_check(db: Database, series_id: int, at: datetime) -> Window:
    """From the check's own day to that of the next check, which is a down event or not according to this one."""
    statement = "SELECT min(checked_at) FROM check_results WHERE series_id = :series_id AND checked_at > :at"
    with db.transaction() as conn:
        following = run(conn, statement, series_id=series_id, at=at).scalar() or at
    return Window.of_days(at.date(), following.date())


def correct_outage(
    db: Database, series_id: int, at: datetime, start: datetime | None, end: datetime | None, reason: str, now: datetime
) -> tuple[datetime, datetime | None]:
    """Move the start or end of the outage that was under way at an instant. Returns both as they are now."""
    with db.write() as conn:
        outage = run(
            conn,
            """SELECT * FROM outages
               WHERE series_id = :series_id AND date_trunc('second', start_ts) <= :at AND coalesce(end_ts >= :at, true)
               ORDER BY start_ts DESC LIMIT 1""",
            series_id=series_id,
            at=at,
        ).first()
        if not outage:
            raise RiverwatchError(f"There was no outage at {iso(at)}; `export outages` lists them.")
        new_start = start or outage.start_ts
        new_end = end or outage.end_ts
        if new_end and new_end <= new_start:
            raise RiverwatchError(f"The outage would end ({iso(new_end)}) no later than it starts ({iso(new_start)}).")
        if max(new_start, new_end or new_start) > now:
            raise RiverwatchError("An outage cannot start or end in the future.")
        run(
            conn,
            """INSERT INTO outage_corrections (series_id, detected, start_ts, end_ts, reason)
               VALUES (:series_id, tstzrange(:since, :until, '[]'), :start, :end, :reason)""",
            series_id=series_id,
            since=outage.detected_start,
            until=outage.detected_end or max(outage.confirmed_at, new_end or new_start),
            start=start,
            end=end,
            reason=reason,
        )
        outages.apply_corrections(conn, [series_id])
        detail = {"outage": outage.start_ts, "start": start, "end": end, "reason": reason}
        events.log(conn, [Event(now, "corrected", series_id, detail, "user")])
    return new_start, new_end
