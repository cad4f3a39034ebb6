"""Importing one file: all of it, or if it is bad, none."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.files import choice, read, staging
from riverwatch_dagster.ingest.files.choice import Choice
from riverwatch_dagster.ingest.files.model import BadFile, Findings, Options
from riverwatch_dagster.ingest.files.unpack import Stream, unpacked
from riverwatch_dagster.ingest.store import Encoded, Stored, note_fetched, printable, store_encoded

ROWS_PER_WRITE = 50_000
# Between two imports further apart than this, a push gauge was more likely not in use than silent.
LONGEST_PUSH_SILENCE = 30 * DAY


@dataclass(frozen=True)
class Imported:
    stored: Stored
    series: int
    findings: Findings


def import_file(
    db: Database, name: str, source: Path | Stream, options: Options, clock: Callable[[], datetime]
) -> Imported:
    findings = Findings()
    with staging.connection(db) as staged:
        known = run(staged, "SELECT site_code FROM gauges").scalars()
        pushed = run(staged, "SELECT site_code FROM series WHERE source = 'push'").scalars()
        options = replace(options, known_sites=frozenset(known), push_sites=frozenset(pushed))
        with unpacked(name, source) as members:
            channels, repeats = staging.stage(staged, members, read.rows(name, members, options, findings))
        findings.skipped["repeated in the file"] += repeats
        try:
            choices = choice.choose(staged, channels, options.sensors, findings)
        except ValueError as error:
            raise BadFile(name, error) from None
        with db.write() as conn:
            series_ids = _enrol(conn, choices, findings)
        stored = _move(db, staged, choices, series_ids, findings, clock)
    with db.write() as conn:
        _note_covered(conn, choices, series_ids, clock())
    return Imported(stored, len(choices), findings)


def _enrol(conn: Connection, choices: list[Choice], findings: Findings) -> list[int]:
    """The id of each choice's series, which from now on follows its sensor, if that is one of the new API's."""
    known = catalog.series_ids(conn, (one.channel[:2] for one in choices))
    series_ids = [known[one.channel[:2]] for one in choices]
    sensors = {str(known[one.channel[:2]]): one.channel.sensor for one in choices if one.channel.is_from_api}
    names = {site: printable(name)[:200] for site, name in findings.site_names.items()}
    run(conn, "ingest/files/details.sql", sensors=as_json(sensors), names=as_json(names))
    return series_ids


def _move(
    db: Database,
    staged: Connection,
    choices: list[Choice],
    series_ids: list[int],
    findings: Findings,
    clock: Callable[[], datetime],
) -> Stored:
    taken = (
        {"series_id": series_id, "channel": one.number, "after": one.after, "replaces": one.replaces}
        for one, series_id in zip(choices, series_ids, strict=True)
    )
    total = run(staged, "ingest/files/queue.sql", taken=as_json(taken)).rowcount
    # The rows lie in the order of their positions, which suits the kind of index that is quickest to build.
    run(staged, "CREATE INDEX ON import_queue USING brin (position); ANALYZE import_queue (position)")
    stored = Stored()
    for done in range(0, total, ROWS_PER_WRITE):
        with db.write() as conn:
            # Compared under the lock, so that no poll changes a reading between the look and the write.
            incoming = []
            for group in run(staged, "ingest/files/batch.sql", done=done, size=ROWS_PER_WRITE):
                if group.skipped:
                    findings.skipped[group.skipped] += group.readings
                else:
                    incoming.append(Encoded(group.series_id, group.since, group.until, group.readings, group.lines))
            stored += store_encoded(conn, incoming, clock())
    return stored


def _note_covered(conn: Connection, choices: list[Choice], series_ids: list[int], now: datetime) -> None:
    extents = (
        Span(series_id, max(one.first_at, one.after or one.first_at), one.last_at)
        for one, series_id in zip(choices, series_ids, strict=True)
    )
    covered = run(conn, "ingest/files/covered.sql", extents=as_json(extents), now=now, silence=LONGEST_PUSH_SILENCE)
    note_fetched(conn, [Span(*row) for row in covered])
