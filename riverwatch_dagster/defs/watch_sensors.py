"""The sensors that watch: short database work, and a line in the UI about what each tick found."""

import json

import dagster as dg

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY, Window, iso, utcnow
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.defs.sensing import sensor
from riverwatch_dagster.evaluation.evaluate import Evaluation, evaluate
from riverwatch_dagster.history import events
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.instance import runs
from riverwatch_dagster.notify import timetable
from riverwatch_dagster.watch import alarms, health, refresh

_MOST_OBSERVATIONS = 100
_MOST_HEADLINES = 5


@sensor(every_seconds=15)
def staleness_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> dg.SensorResult:
    """Marks series stale at their deadlines, shows new readings to the alarm rules, fires timers, queues refreshes."""
    db, config, now = riverwatch.db, riverwatch.config, utcnow()
    found = evaluate(db, config, now, with_checks=False)
    digests = timetable.fire_due(db, config, now)
    queued = refresh.sweep(db, config, now)
    with db.transaction() as conn:
        watched, stale = health.tally(conn)
        # From the log, because polls find edges too.
        edges, cursor = events.after(conn, int(context.cursor or 0), ["stale", "fresh"], _MOST_OBSERVATIONS)
    summary = [
        f"{stale:,} of {watched:,} series are stale.",
        f"{found.edges.went_stale} went stale, {found.edges.came_back} came back.",
        _alarm_summary(context, found),
        *([f"Queued {phrases.count(queued, 'refresh', 'refreshes')}."] if queued else []),
        *(f"Wrote the digest {name}." for name in digests),
    ]
    return dg.SensorResult(
        skip_reason=" ".join(summary), asset_events=list(map(_observation, edges)), cursor=str(cursor)
    )


@sensor(every_seconds=15)
def outage_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> dg.SkipReason:
    """Turns new checks into outages and alarms, by the same rule that backfills use."""
    db, now = riverwatch.db, utcnow()
    with db.transaction() as conn:
        new_checks = alarms.unjudged_checks(conn)
    if not new_checks:
        return dg.SkipReason("No new checks.")
    found = evaluate(db, riverwatch.config, now)
    recompute(db, "outages", Window.of_days((now - DAY).date(), now.date()), now)
    return dg.SkipReason(f"Judged {phrases.count(new_checks, 'check')}. {_alarm_summary(context, found)}")


@sensor(every_seconds=20)
def run_health_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> dg.SensorResult:
    """Fails runs whose process has died, and keeps one alarm open while any job of ours is failing."""
    db, now = riverwatch.db, utcnow()
    # A run that is just starting or ending holds no lock either, so it has to be missed twice.
    suspects = runs.without_a_process(context.instance, db)
    dead = [run for run in suspects if run.run_id in json.loads(context.cursor or "[]")]
    for run in dead:
        context.instance.report_run_failed(
            run, "The run's process has died. Its work is noted, and will be done again."
        )
    failing = sorted(runs.failing_jobs(context.instance, now))
    with db.transaction() as conn:
        is_news = failing != alarms.failing_jobs(conn)
    if is_news:
        _alarm_summary(context, evaluate(db, riverwatch.config, now, with_checks=False, failing_jobs=failing))
    summary = f"{phrases.count(len(dead), 'dead run')}. Failing jobs: {', '.join(failing) or 'none'}."
    return dg.SensorResult(skip_reason=summary, cursor=json.dumps([run.run_id for run in suspects]))


def _alarm_summary(context: dg.SensorEvaluationContext, found: Evaluation) -> str:
    headlines = found.news[:_MOST_HEADLINES]
    for headline in headlines:
        context.log.warning(headline)
    counts = f"{phrases.count(found.open_alarms, 'open alarm')}, {phrases.count(found.messages, 'new message')}."
    return " ".join([counts, *(f"{headline}." for headline in headlines)])


def _observation(edge: events.Logged) -> dg.AssetObservation:
    return dg.AssetObservation(
        "usgs_readings",
        description=f"{edge.subject} is {edge.kind}.",
        partition=str(utcnow().date()),
        metadata={
            "site_code": edge.site_code,
            "parameter_code": edge.parameter_code,
            "freshness": edge.kind,
            "since": iso(edge.occurred_at),
        },
    )
