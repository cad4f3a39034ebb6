"""The sensor that watches: it evaluates, keeps the alert loop running, and says in the UI what it found."""

import json
from dataclasses import asdict, dataclass, field
from datetime import timedelta

import dagster as dg

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import iso, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.evaluation.evaluate import evaluate
from riverwatch_dagster.evaluation.loop import AlertLoop, has_new_checks
from riverwatch_dagster.evaluation.parts import Parts
from riverwatch_dagster.history import events
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.instance import runs
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import health

_EVERY = timedelta(seconds=30)
# The loop outlasts a few late ticks, and ends soon after the sensor is switched off.
_LEASE = 4 * _EVERY
_WAIT_FOR_DELIVERY_SECONDS = 5
_FAILED_TICKS_TO_ALARM = 3
_MOST_OBSERVATIONS = 200
_MOST_HEADLINES = 5

# One for the process, which is the code server.
_loop = AlertLoop()


@dataclass
class _Cursor:
    last_event_id: int = 0
    runs_without_a_process: list[str] = field(default_factory=list)
    # For each part that is failing, in how many ticks in a row.
    failed_ticks: dict[str, int] = field(default_factory=dict)

    @classmethod
    def read(cls, text: str | None) -> "_Cursor":
        stored = json.loads(text or "{}")
        return cls(**stored) if isinstance(stored, dict) else cls(last_event_id=stored)


@dg.sensor(
    minimum_interval_seconds=_EVERY.seconds,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Judges readings and deadlines and sends the messages, within seconds, for as long as it is on. "
    "Each tick also fires timers, queues refreshes and fails runs whose process has died.",
)
def staleness_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> dg.SensorResult:
    if context.code_location_origin:  # Only a code server outlives the tick.
        _loop.keep_running(_LEASE)
    db, config, cursor, parts = riverwatch.db, riverwatch.config, _Cursor.read(context.cursor), Parts()
    summary: list[str] = []
    observations: list[dg.AssetObservation] = []
    broken = sorted(name for name, ticks in cursor.failed_ticks.items() if ticks >= _FAILED_TICKS_TO_ALARM)
    failing = broken or None
    with parts.part("check of runs"):
        summary += _end_dead_runs(context, db, cursor)
        failing = sorted([*runs.failing_jobs(context.instance, utcnow()), *broken])
        summary += [f"Failing: {', '.join(failing)}."] if failing else []
    with parts.part("evaluation"):
        found = evaluate(db, config, utcnow(), with_checks=has_new_checks(db), failing_jobs=failing)
        summary += [f"{phrases.count(found.open_alarms, 'open alarm')}."]
        summary += [f"{headline}." for headline in found.news[:_MOST_HEADLINES]]
    with parts.part("digest timer"):
        summary += [f"Wrote the digest {name}." for name in timetable.fire_due(db, config, utcnow())]
    with parts.part("delivery"):
        if sending := _loop.send_what_is_due(db, config):
            sending.join(_WAIT_FOR_DELIVERY_SECONDS)
    with parts.part("refresh sweep"):
        if queued := refresh_queue.sweep(db, config, utcnow()):
            summary += [f"Queued {phrases.count(queued, 'refresh', 'refreshes')}."]
    with parts.part("count of stale series"), db.transaction() as conn:
        watched, stale = health.tally(conn)
        summary.insert(0, f"{stale:,} of {watched:,} series are stale.")
        # From the log, because polls and the loop find edges too.
        edges, cursor.last_event_id = events.after(conn, cursor.last_event_id, ["stale", "fresh"], _MOST_OBSERVATIONS)
        observations = list(map(_observation, edges))
    for sentence in parts.failures.values():
        context.log.error(sentence)
    cursor.failed_ticks = {name: cursor.failed_ticks.get(name, 0) + 1 for name in parts.failures}
    return dg.SensorResult(
        skip_reason=" ".join([*parts.failures.values(), *summary]),
        asset_events=observations,
        cursor=json.dumps({name: value for name, value in asdict(cursor).items() if value}),
    )


def _end_dead_runs(context: dg.SensorEvaluationContext, db: Database, cursor: _Cursor) -> list[str]:
    suspects = runs.without_a_process(context.instance, db)
    last_tick = context.last_tick_completion_time
    if last_tick and abs(utcnow().timestamp() - last_tick) > _LEASE.total_seconds():
        runs.excuse(context.instance, suspects)  # The daemon has been stopped, and they with it.
    # A run that is just starting or ending holds no lock either, so it has to be missed twice.
    dead = [run for run in suspects if run.run_id in cursor.runs_without_a_process]
    for run in dead:
        context.instance.report_run_failed(run, "The run's process has died. Its work is noted, and will be redone.")
    cursor.runs_without_a_process = [run.run_id for run in suspects]
    return [f"{phrases.count(len(dead), 'dead run')}."] if dead else []


def _observation(edge: events.Logged) -> dg.AssetObservation:
    return dg.AssetObservation(
        READINGS,
        description=f"{edge.subject} is {edge.kind}.",
        partition=str(utcnow().date()),
        metadata={
            "site_code": edge.site_code,
            "parameter_code": edge.parameter_code,
            "freshness": edge.kind,
            "since": iso(edge.occurred_at),
        },
    )
