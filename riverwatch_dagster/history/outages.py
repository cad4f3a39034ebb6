"""The `outages` table: after a change, the checks around it are run through the streak rule again."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.config.model import Outages
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.history.outdated import Chunk, Span
from riverwatch_dagster.history.streak import Check, Streak


@dataclass
class OutageRow:
    series_id: int
    detected_start: datetime
    confirmed_at: datetime
    start_error: str | None
    end_error: str | None = None
    detected_end: datetime | None = None
    ended_unobserved: bool = False


def find(series_id: int, checks: Iterable[Check], rule: Outages, resumed: OutageRow | None = None) -> list[OutageRow]:
    """The outages in some checks, given the one that was open before them."""
    found = [resumed] if resumed else []
    streak = Streak(is_out=resumed is not None)
    for check in checks:
        if streak.is_out and streak.follows_gap(check):
            found[-1].detected_end = streak.last_at
            found[-1].ended_unobserved = True
            streak = Streak()
        if streak.flips_on(check, rule):
            if streak.is_out and streak.first_down:
                found.append(OutageRow(series_id, streak.first_down.at, check.at, streak.first_down.error))
            else:
                found[-1].detected_end = check.at
        if streak.is_out and not check.is_up:
            found[-1].end_error = check.error
    return found


def replay(conn: Connection, chunk: Chunk) -> int:
    """Replace the outages that a chunk may have changed, and return how many were written."""
    rule = Outages(**run(conn, "SELECT open_after, close_after FROM settings").one()._asdict())
    written = 0
    for piece in count(1):
        stretches = run(
            conn, "history/outage_stretches.sql", piece=piece, close_after=rule.close_after, **chunk.parameters
        ).all()
        replayed = [_replay(stretch, rule) for stretch in stretches]
        found = [outage for _, outages in replayed for outage in outages]
        run(
            conn, "history/replace_outages.sql", stretches=as_json(span for span, _ in replayed), outages=as_json(found)
        )
        written += len(found)
        if not any(stretch.more for stretch in stretches):
            break
    apply_corrections(conn, chunk.series_ids)
    return written


def apply_corrections(conn: Connection, series_ids: list[int]) -> None:
    run(conn, "history/apply_outage_corrections.sql", series_ids=series_ids)


def _replay(stretch: Row, rule: Outages) -> tuple[Span, list[OutageRow]]:
    """The outages of one stretch, and the span of stored ones that they replace."""
    checks, resumed = _starting_point(stretch, rule)
    found = find(stretch.series_id, checks, rule, resumed)
    since = stretch.since
    if found:
        since = min(since, found[0].confirmed_at)
    if stretch.barrier:
        last_at = checks[-1].at if checks else since
        _join_pruned_days(found, _stored(stretch.crossing), stretch.barrier, last_at)
    return Span(stretch.series_id, since, stretch.stop), found


def _starting_point(stretch: Row, rule: Outages) -> tuple[list[Check], OutageRow | None]:
    """The checks to replay, and the outage that was open before them, if any."""
    checks = list(map(Check, stretch.times, stretch.ups or (), stretch.errors or ()))
    earlier = _stored(stretch.earlier)
    if not earlier:
        return checks, None
    # The few checks from before the change, which show the state that the streak was in.
    lead_in = [check for check in checks[: max(rule.open_after, rule.close_after)] if check.at < stretch.since]
    if earlier.detected_end and not _was_open(earlier, stretch.since, lead_in):
        return [check for check in checks if check.at > earlier.detected_end], None
    resumed = replace(earlier, detected_end=None, ended_unobserved=False)
    return [check for check in checks if check.at >= earlier.confirmed_at], resumed


def _was_open(outage: OutageRow, instant: datetime, lead_in: list[Check]) -> bool:
    if outage.detected_end is None or outage.detected_end >= instant:
        return True
    # It was ended because the checks stopped, and later checks may have filled that gap.
    return outage.ended_unobserved and bool(lead_in) and lead_in[-1].at <= outage.detected_end


def _join_pruned_days(found: list[OutageRow], crossing: OutageRow | None, barrier: datetime, last_at: datetime) -> None:
    """The checks stop at `barrier`, so whatever was stored about the time after it stands."""
    still_open = found[-1] if found and found[-1].detected_end is None else None
    if still_open and crossing:
        still_open.detected_end = crossing.detected_end
        still_open.end_error = crossing.end_error
        still_open.ended_unobserved = crossing.ended_unobserved
    elif still_open:
        still_open.detected_end = last_at
        still_open.ended_unobserved = True
    elif crossing:
        found.append(replace(crossing, detected_start=barrier, confirmed_at=barrier))


def _stored(row: str | None) -> OutageRow | None:
    return msgspec.json.decode(row, type=OutageRow) if row else None
