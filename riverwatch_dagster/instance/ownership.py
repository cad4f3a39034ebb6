"""The names of our definitions, and how to tell our runs from those of other code locations, which may use them too.

A run is ours if it executes only our steps. That holds however it was started, and for runs of earlier releases.

Private API: a run's steps are read from its job snapshot. The public alternative, a tag, would miss the runs that
are started from the UI's asset pages.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import dagster as dg

from riverwatch_dagster.history.outdated import COMPUTED, READINGS

LOCATION = "riverwatch"
RESOURCE = "riverwatch"
GAUGES = "gauges"
ALARMS = "alarms"
MESSAGES = "messages"
ASSETS = (GAUGES, READINGS, *COMPUTED, ALARMS, MESSAGES)
# Each check's name, and the asset that it is about.
HEALTH_CHECKS = {"is_answering": "usgs", "gauges_are_fresh": READINGS, "are_delivered": MESSAGES}
ROLLUP_CHECKS = {"agrees_with_raw_checks": "rollup_15m", "agrees_with_15m_rows": "rollup_daily"}

DATA_VERSION = "dagster/data_version"
# The tag of an event that we recorded, by which one that belongs to no run is known to be ours.
OUR_EVENT = "riverwatch/own_event"

# A test compares these three sets with the definitions.
JOBS = frozenset(
    {
        "poll",
        "backfill",
        "rebuild",
        "reread",
        "fill_history",
        "recompute",
        "after_import",
        "refresh",
        "high_water",
        "deliver",
        "digest",
        "prune",
    }
)
SCHEDULES_AND_SENSORS = frozenset(
    {
        "poll_schedule",
        "high_water_schedule",
        "reread_schedule",
        "prune_schedule",
        "staleness_sensor",
        "outage_sensor",
        "delivery_sensor",
        "run_health_sensor",
        "refresh_sensor",
        "history_sensor",
        "recompute_sensor",
        "prune_retry_sensor",
        "work_sensor",
    }
)
STEPS = frozenset(
    {
        *ASSETS,
        "rollup_15m_agrees_with_raw_checks",
        "rollup_daily_agrees_with_15m_rows",
        "health_checks",
        "drain_queue",
        "refresh_high_water",
        "send_messages",
        "write_digest",
        "prune_old_rows",
    }
)
_PAGE = 200

# Whether each job snapshot is ours. The key is its id, which is a hash of its content.
_verdicts: dict[str, bool] = {}


@dataclass(frozen=True)
class Keys:
    """The keys of our assets and checks, which the Component may give a prefix."""

    prefix: tuple[str, ...] = ()

    def asset(self, name: str) -> dg.AssetKey:
        return dg.AssetKey([*self.prefix, name])

    def check(self, name: str) -> dg.AssetCheckKey:
        return dg.AssetCheckKey(self.asset((HEALTH_CHECKS | ROLLUP_CHECKS)[name]), name)


def is_ours(instance: dg.DagsterInstance, run: dg.DagsterRun) -> bool:
    snapshot_id = run.job_snapshot_id
    if not snapshot_id:
        return False
    if snapshot_id not in _verdicts:
        if not instance.has_snapshot(snapshot_id):
            return False
        steps = instance.get_job_snapshot(snapshot_id).node_defs_snapshot.op_def_snaps
        _verdicts[snapshot_id] = bool(steps) and all(
            _without_prefix(step.name) in STEPS and RESOURCE in step.required_resource_keys for step in steps
        )
    return _verdicts[snapshot_id]


def is_another_locations(instance: dg.DagsterInstance, run: dg.DagsterRun) -> bool:
    """False for a run that was recorded without its steps, since it may be ours."""
    return bool(run.job_snapshot_id) and not is_ours(instance, run)


def our_runs(instance: dg.DagsterInstance, among: dg.RunsFilter, page: int = _PAGE) -> Iterator[dg.RunRecord]:
    """Yield our runs that match the filter, newest first."""
    cursor = None
    while True:
        records = instance.get_run_records(among, limit=page, cursor=cursor)
        yield from (record for record in records if is_ours(instance, record.dagster_run))
        if len(records) < page:
            return
        cursor = records[-1].dagster_run.run_id
        page = _PAGE


def latest_run(instance: dg.DagsterInstance, among: dg.RunsFilter) -> dg.RunRecord | None:
    return next(our_runs(instance, among, page=2), None)


def _without_prefix(step: str) -> str:
    """Dagster names the step of the asset `rivers/alarms` `rivers__alarms`."""
    return step.rpartition("__")[2]
