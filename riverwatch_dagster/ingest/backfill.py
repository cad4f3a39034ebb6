"""Fetching the past: a window that someone asked for, or the days that Riverwatch has noted it lacks."""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from riverwatch_dagster.clock import DAY, Window, bucket_start, iso, midnight
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import SourceError, TooLarge
from riverwatch_dagster.history import outdated
from riverwatch_dagster.history.outdated import READINGS, Chunk, Span
from riverwatch_dagster.ingest.http import HURRIED, PATIENT
from riverwatch_dagster.ingest.store import Stored, note_fetched
from riverwatch_dagster.ingest.usgs import gauges, plan
from riverwatch_dagster.ingest.usgs.client import UsgsClient
from riverwatch_dagster.ingest.usgs.fetch import fetch
from riverwatch_dagster.ingest.usgs.plan import Request, Target
from riverwatch_dagster.ingest.usgs.quota import Ledger

FIRST_HISTORY = 30 * DAY
# After this long, what a failed backfill stored is old enough to be read again.
_RESUMABLE_FOR = 7 * DAY


@dataclass(frozen=True)
class Progress:
    requests: int
    done: int = 0
    stored: Stored = Stored()  # noqa: RUF009 (it is frozen)
    malformed: int = 0


_NONE = Progress(0)


@dataclass(frozen=True)
class Backfill:
    db: Database
    config: Config
    now: datetime
    say_waiting: Callable[[str], None]
    report: Callable[[Progress], None]

    def window(self, window: Window, sites: list[str] | None = None) -> Progress:
        """Fetch all of a window. After a failure, the same call carries on where that one stopped."""
        name = f"{iso(window.start)} {iso(window.end)} {sorted(sites or ())}"
        with self.db.transaction() as conn:
            run(conn, "DELETE FROM backfill_progress WHERE stored_at < :old", old=self.now - _RESUMABLE_FOR)
            done = set(run(conn, "SELECT piece FROM backfill_progress WHERE request = :name", name=name).scalars())
        targets = self._targets(sites)
        window = window.until(self.now)
        progress = self._fetch([one for one in plan.for_window(targets, window) if one.key not in done], name)
        if self._describe_new_gauges(sites):
            known = {target.series_id for target in targets}
            lakes = [target for target in self._targets(sites) if target.series_id not in known]
            progress = self._fetch(list(plan.for_window(lakes, window)), after=progress)
        with self.db.transaction() as conn:
            run(conn, "DELETE FROM backfill_progress WHERE request = :name", name=name)
        return progress

    def missing(self, window: Window, sites: list[str] | None = None) -> Progress:
        """Fetch only what is noted as lacking in a window."""
        window = window.until(bucket_start(self.now))
        wanted = defaultdict(list)
        with self.db.write() as conn:
            for row in run(conn, "ingest/missing_targets.sql", **window._asdict()):
                if not sites or row.site_code in sites:
                    wanted[Window(row.since, row.until)].append(Target.of(row))
        return self._fetch([request for part in sorted(wanted) for request in plan.for_window(wanted[part], part)])

    def _targets(self, sites: list[str] | None) -> list[Target]:
        with self.db.transaction() as conn:
            return [Target.of(row) for row in run(conn, "ingest/targets.sql", sites=sites)]

    def _describe_new_gauges(self, sites: list[str] | None) -> bool:
        """Whether there were any. The readings are stored, so a failure here is left for the daily refresh to fix."""
        with self.db.transaction() as conn:
            new = list(run(conn, "ingest/undescribed_sites.sql", sites=sites).scalars())
        if new:
            ledger = Ledger(self.db, self.config.usgs, "other")
            with suppress(SourceError), UsgsClient(self.config.usgs.url, HURRIED, ledger) as usgs:
                gauges.refresh_details(self.db, usgs, new, self.now)
        return bool(new)

    def _fetch(self, requests: list[Request], resumable_as: str | None = None, after: Progress = _NONE) -> Progress:
        """A site that USGS never answers about fails the backfill only once the others are stored."""
        progress = replace(after, requests=after.requests + len(requests))
        self.report(progress)
        keys = {(target.series_id, request.since): request.key for request in requests for target in request.targets}
        series_left = Counter(keys.values())
        failure = None
        ledger = Ledger(self.db, self.config.usgs, "other", self.say_waiting)
        with UsgsClient(self.config.usgs.url, PATIENT, ledger) as usgs:
            for outcome in fetch(self.db, usgs, requests, self.now):
                part = outcome.request
                if isinstance(outcome.error, TooLarge):
                    failure = SourceError(f"for gauge {part.sites[0]}, {outcome.error}", outcome.error.status)
                    continue
                if outcome.error:
                    raise outcome.error
                key = keys[part.targets[0].series_id, part.since]
                series_left[key] -= len(part.targets)
                self._finish(part, None if series_left[key] else resumable_as, key)
                progress = replace(
                    progress,
                    done=progress.done if series_left[key] else progress.done + 1,
                    stored=progress.stored + outcome.stored,
                    malformed=progress.malformed + outcome.malformed,
                )
                self.report(progress)
        if failure:
            raise failure
        return progress

    def _finish(self, request: Request, resumable_as: str | None, key: str) -> None:
        series_ids = [target.series_id for target in request.targets]
        window = Window(request.since, request.until or self.now)
        with self.db.write() as conn:
            note_fetched(conn, (Span(series_id, *window) for series_id in series_ids))
            outdated.clear(conn, Chunk(READINGS, series_ids, window.until(bucket_start(window.end))))
            if resumable_as:
                statement = "INSERT INTO backfill_progress VALUES (:name, :piece, :now) ON CONFLICT DO NOTHING"
                run(conn, statement, name=resumable_as, piece=key, now=self.now)


def request_first_history(db: Database, now: datetime, length: timedelta = FIRST_HISTORY) -> int:
    """Note the recent past as lacking for each gauge that has never had it. Returns how many those are."""
    window = Window(midnight((now - length).date()), bucket_start(now))
    with db.write() as conn:
        return int(run(conn, "ingest/request_history.sql", **window._asdict()).scalar_one())


def request_again(db: Database, window: Window, sites: list[str] | None = None) -> None:
    """Note a window as lacking, to be fetched once the source answers. With no `sites`, for every gauge."""
    with db.write() as conn:
        targets = run(conn, "ingest/targets.sql", sites=sites).scalars()
        outdated.note(conn, [READINGS], [Span(series_id, *window) for series_id in targets])
