"""One poll: ask USGS for what is new, store it, and record a check for each series and for the source."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import fmean

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.history import checks, outdated
from riverwatch_dagster.history.checks import SOURCE, CheckResult
from riverwatch_dagster.history.outdated import READINGS, Span
from riverwatch_dagster.ingest.http import HURRIED, Meter
from riverwatch_dagster.ingest.nws import early_answers
from riverwatch_dagster.ingest.store import Stored, note_fetched
from riverwatch_dagster.ingest.usgs import plan
from riverwatch_dagster.ingest.usgs.client import UsgsClient
from riverwatch_dagster.ingest.usgs.fetch import Outcome, fetch
from riverwatch_dagster.ingest.usgs.plan import Request, Target
from riverwatch_dagster.ingest.usgs.quota import Ledger
from riverwatch_dagster.watch import clock_check, health, watching

LOCK = "poll"
# A poll that freezes loses its lock after this time at most, so that later polls can run.
_LONGEST_POLL = 10 * MINUTE
FIRST_LOOK = DAY
# What lies further back than this is left to a backfill.
LONGEST_LOOK = 30 * DAY
# While a poll is a single small request, it costs nothing to look for revisions and late rows too.
_FEW_SERIES = 500
_SECOND_LOOK = 3 * HOUR
# More sites than this that fail together show trouble with a request, and not with each of them.
_MOST_ASKED_ALONE = 5


@dataclass(frozen=True)
class PollResult:
    requests: int
    failed_requests: int
    error: str | None
    stored: Stored
    malformed: int

    @property
    def source_failed(self) -> bool:
        return 0 < self.requests == self.failed_requests


def poll(db: Database, config: Config, now: datetime) -> PollResult:
    clocks = clock_check.Comparison(now, Ledger(db, config.usgs, "poll", clock=lambda: now))
    with db.lock(LOCK, hold_at_most=min(watching.longest_pause(config.usgs.poll_every), _LONGEST_POLL)):
        with db.transaction() as conn:
            previous_poll = watching.check(conn, now).polled_at
        rows = targets(db, now)
        outcomes, deeper = _ask(db, config, clocks, rows, now)
        errors = [str(outcome.error) for outcome in outcomes if outcome.error]
        result = PollResult(
            requests=len(outcomes),
            failed_requests=len(errors),
            error=errors[0] if errors else None,
            stored=sum((outcome.stored for outcome in outcomes + deeper), Stored()),
            malformed=sum(outcome.malformed for outcome in outcomes),
        )
        with db.write() as conn:
            latest_poll = watching.check(conn, now).polled_at
            if latest_poll and latest_poll != previous_poll and latest_poll > now:
                return result  # This poll outlasted its lock, and a later one has recorded newer checks.
            earned = _record_series(conn, rows, outcomes, deeper, now)
            earned += _record_source(conn, result, outcomes, now)
            checks.record(conn, earned)
            if not outcomes:
                clock_check.record(conn, timedelta())  # With nothing to ask, an old finding could never be undone.
            elif clocks.difference is not None:
                clock_check.record(conn, clocks.difference)
            _pass_to_alarms(conn, earned, now)
            health.settle(conn, now, after_poll=True)
    # A river that is already in flood must have its flood stages before it is judged, or it is an unusual rise.
    early_answers.adopt(db, config.nws.url, now)
    return result


def targets(db: Database, now: datetime) -> Sequence[Row]:
    with db.transaction() as conn:
        return run(conn, "watch/poll_targets.sql", now=now, first_look=FIRST_LOOK).all()


def requests_for(rows: Sequence[Row], now: datetime) -> Iterator[Request]:
    earliest = now - LONGEST_LOOK
    latest = now - _SECOND_LOOK if len(rows) <= _FEW_SERIES else now
    for group in _groups(rows):
        starts = {Target.of(row): max(min(row.since, latest), earliest) for row in group}
        yield from plan.up_to_now(starts, now)


def _groups(rows: Sequence[Row]) -> list[Sequence[Row]]:
    """A site that failed while the rest were answered goes alone and last, so that no other waits for it again."""
    failed_sites = {row.site_code for row in rows if row.has_failed}
    if not 0 < len(failed_sites) <= _MOST_ASKED_ALONE:
        return [rows]
    answered = [row for row in rows if row.site_code not in failed_sites]
    if not answered:
        return [rows]
    alone = [[row for row in rows if row.site_code == site] for site in sorted(failed_sites)]
    return [answered, *alone]


def _ask(
    db: Database, config: Config, meter: Meter, rows: Sequence[Row], now: datetime
) -> tuple[list[Outcome], list[Outcome]]:
    """The poll's requests, and a deeper look for new series that had no value in the first."""
    new = {row.series_id for row in rows if row.is_new}
    with UsgsClient(config.usgs.url, HURRIED, meter) as usgs:
        outcomes = list(fetch(db, usgs, requests_for(rows, now), now))
        silent = [
            target
            for outcome in outcomes
            for target in outcome.request.targets
            if not outcome.error and target.series_id in new and target.series_id not in outcome.with_values
        ]
        deeper = fetch(db, usgs, plan.for_these_alone(silent, now - LONGEST_LOOK, now), now)
        return outcomes, [outcome for outcome in deeper if not outcome.error]


def _record_series(
    conn: Connection, rows: Sequence[Row], outcomes: list[Outcome], deeper: list[Outcome], now: datetime
) -> list[CheckResult]:
    """Record how each series fared, and return the checks that they have earned."""
    newest = {row.series_id: row.newest_at for row in rows}
    asked = [group for outcome in outcomes for group in _how_they_fared(outcome, newest)]
    answered = run(conn, "watch/record_poll.sql", asked=as_json(asked), now=now).all()
    _note_covered(conn, rows, outcomes + deeper, {row.series_id for row in answered}, now)
    return [
        CheckResult(series_id, now, status, rtt_ms, error) for series_id, rtt_ms, status, error in answered if status
    ]


def _how_they_fared(outcome: Outcome, newest: Mapping[int, datetime | None]) -> Iterator[dict[str, object]]:
    """The series of one request. Those that fared alike go as one row, which PostgreSQL reads much faster."""
    alike = defaultdict(list)
    for target in outcome.request.targets:
        is_empty = target.series_id not in outcome.with_rows
        newest_at = newest[target.series_id]
        leaves_a_gap = newest_at is not None and newest_at < outcome.request.since
        gap_from = newest_at if leaves_a_gap else None
        alike[is_empty, gap_from].append(target.series_id)
    error = str(outcome.error) if outcome.error else None
    for (is_empty, gap_from), ids in alike.items():
        yield {"series_ids": ids, "is_empty": is_empty, "gap_from": gap_from, "error": error, "rtt_ms": outcome.rtt_ms}


def _note_covered(
    conn: Connection, rows: Sequence[Row], outcomes: list[Outcome], answered: set[int], now: datetime
) -> None:
    """Note the time that the replies cover, and leave whatever is too old for a poll to `history_sensor`."""
    since = {target.series_id: outcome.request.since for outcome in outcomes for target in outcome.request.targets}
    covered = answered & since.keys()
    note_fetched(conn, (Span(series_id, since[series_id], now) for series_id in covered))
    earliest = now - LONGEST_LOOK
    too_old = [row for row in rows if row.since < earliest and row.series_id in covered]
    outdated.note(conn, [READINGS], (Span(row.series_id, row.since, earliest) for row in too_old))


def _record_source(conn: Connection, result: PollResult, outcomes: list[Outcome], now: datetime) -> list[CheckResult]:
    """The source is down only if every request failed. With nothing to ask, it gets no check."""
    if not outcomes:
        run(conn, "watch/record_source.sql", status="unknown", error=None, now=now)
        return []
    status = "down" if result.source_failed else "up"
    error = result.error if result.source_failed else None
    run(conn, "watch/record_source.sql", status=status, error=error, now=now)
    times = [outcome.rtt_ms for outcome in outcomes if outcome.rtt_ms is not None]
    rtt_ms = round(fmean(times), 1) if times else None
    return [CheckResult(SOURCE, now, status, rtt_ms, error)]


def _pass_to_alarms(conn: Connection, earned: list[CheckResult], now: datetime) -> None:
    alike = defaultdict(list)
    for check in earned:
        alike[check.status == "up", check.error].append(check.series_id)
    run(
        conn,
        """INSERT INTO unjudged_checks (series_id, checked_at, is_up, error)
           SELECT unnest(series_ids), :now, is_up, error
           FROM json_to_recordset(:checks) AS checks (series_ids int[], is_up boolean, error text)""",
        checks=as_json({"is_up": is_up, "error": error, "series_ids": ids} for (is_up, error), ids in alike.items()),
        now=now,
    )
