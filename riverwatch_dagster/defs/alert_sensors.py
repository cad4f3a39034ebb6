"""The sensors that detect trouble and send messages. Each does its work within the tick, without a run.

Polls do the same work when these are switched off, so that delays alerts but does not stop them.
"""

import json
from datetime import datetime
from typing import Any

import dagster as dg

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import MINUTE, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.defs import observations, ticks
from riverwatch_dagster.defs.fetching import failing_work
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.delivery import deliver
from riverwatch_dagster.evaluation import rounds
from riverwatch_dagster.history import events
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.previews import is_preview
from riverwatch_dagster.watch import health

# A longer pause between two ticks means that the daemon was stopped.
_LONGEST_PAUSE = 2 * MINUTE
_MOST_NAMED = 5


@dg.sensor(
    minimum_interval_seconds=ticks.EVERY_HALF_MINUTE,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Marks series stale at their deadlines, fires timers such as reminders, "
    "judges the readings that no run has judged, and sends the messages.",
)
def staleness_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> dg.SensorResult:
    if is_preview(context):
        return ticks.preview(_describe_waiting_work(riverwatch.db))
    round_ = ticks.start_round(riverwatch)
    round_.evaluate(with_checks=False)
    round_.write_due_digests()
    round_.send_news()
    with riverwatch.db.transaction() as conn:
        watched, stale = health.tally(conn)
        # These come from the event log, because polls also find series that went stale or came back.
        edges, last_event_id = events.after(
            conn, _last_event_id(context), ["stale", "fresh"], observations.MOST_OBSERVATIONS
        )
    return ticks.finish_round(
        context,
        round_,
        f"{stale:,} of {watched:,} series are stale.",
        cursor=str(last_event_id),
        more_observations=[observations.of_freshness(edge, riverwatch.asset_keys) for edge in edges],
    )


@dg.sensor(
    minimum_interval_seconds=ticks.EVERY_HALF_MINUTE,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Turns each poll's checks into outages of gauges or of USGS, and sends the messages.",
)
def outage_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> dg.SensorResult:
    new_checks = rounds.count_new_checks(riverwatch.db)
    checks = phrases.count(new_checks, "new check")
    if is_preview(context):
        return ticks.preview(f"A tick would judge {checks}, and send a message about any outage that opens or ends.")
    if not new_checks:
        return dg.SensorResult(skip_reason="There are no new checks.")
    round_ = ticks.start_round(riverwatch)
    round_.evaluate(with_checks=True)
    round_.send_news()
    return ticks.finish_round(context, round_, f"Judged {checks}.")


@dg.sensor(
    minimum_interval_seconds=ticks.EVERY_HALF_MINUTE,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Sends the messages that are still waiting, such as those that an address refused earlier.",
)
def delivery_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> dg.SensorResult:
    if is_preview(context):
        due = deliver.due_messages(riverwatch.db, riverwatch.config, utcnow())
        named = [f"To {message.subscriber}: {message.title}." for message in due[:_MOST_NAMED]]
        return ticks.preview(" ".join([f"A tick would send {phrases.count(len(due), 'message')}.", *named]))
    round_ = ticks.start_round(riverwatch)
    round_.send(seconds=rounds.TICK_SECONDS)
    has_tried = round_.sent or round_.warnings
    return ticks.finish_round(
        context, round_, "Tried the messages that were due." if has_tried else "No message is due."
    )


@dg.sensor(
    minimum_interval_seconds=ticks.EVERY_MINUTE,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Fails runs whose process has died, and keeps one alarm open while any job or sensor is failing.",
)
def run_health_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> dg.SensorResult:
    now = utcnow()
    suspects = runs.without_a_process(context.instance, riverwatch.db, now)
    # A run that is just starting or ending holds no lock either, so it must be missing from two ticks in a row.
    earlier_suspects = ticks.stored_in_cursor(context, list[str], [])
    dead = [suspect for suspect in suspects if suspect.run_id in earlier_suspects]
    dead_runs = phrases.count(len(dead), "dead run")
    if is_preview(context):
        failing = ", ".join(failing_work(context.instance, riverwatch.db)) or "none"
        return ticks.preview(f"A tick would fail {dead_runs}, and raise an alarm about these failing jobs: {failing}.")

    if _daemon_was_stopped(context, now):
        for suspect in suspects:
            runs.excuse(context.instance, suspect.run_id, runs.STOPPED)
    runs.fail_as_dead(context.instance, dead)
    failing_now = failing_work(context.instance, riverwatch.db)
    round_ = ticks.start_round(riverwatch)
    if failing_now != rounds.jobs_in_alarm(riverwatch.db):
        round_.evaluate(with_checks=False, failing_jobs=failing_now)
        round_.send_news()
    summary = f"Found {dead_runs}. Failing: {', '.join(failing_now) or 'nothing'}."
    return ticks.finish_round(context, round_, summary, cursor=json.dumps([suspect.run_id for suspect in suspects]))


SENSORS = (staleness_sensor, outage_sensor, delivery_sensor, run_health_sensor)


def _describe_waiting_work(db: Database) -> str:
    with db.transaction() as conn:
        waiting = run(conn, "evaluation/waiting_work.sql", now=utcnow()).one()
    return (
        f"A tick would mark {waiting.missed_deadlines:,} series stale, "
        f"judge the new readings of {waiting.series_with_readings:,} series, "
        f"check the timers of {phrases.count(waiting.open_alarms, 'open alarm')}, and send any resulting messages."
    )


def _last_event_id(context: dg.SensorEvaluationContext) -> int:
    """The cursor is a number. One earlier release stored that number in a JSON object."""
    as_object = ticks.stored_in_cursor(context, dict[str, Any], {})
    return ticks.stored_in_cursor(context, int, as_object.get("last_event_id", 0))


def _daemon_was_stopped(context: dg.SensorEvaluationContext, now: datetime) -> bool:
    """Runs end when the daemon's machine stops or sleeps, and that should not page anyone."""
    last_tick = context.last_tick_completion_time
    return last_tick is not None and abs(now.timestamp() - last_tick) > _LONGEST_PAUSE.total_seconds()
