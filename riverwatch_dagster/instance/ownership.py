"""Telling our runs from those of other code locations, which may have jobs of the same names.

A run is ours if it executes nothing but our steps. That holds however it was started, and needs no tag.
"""

from collections.abc import Iterator

import dagster as dg

from riverwatch_dagster.history.outdated import COMPUTED, READINGS

LOCATION = "riverwatch"
ASSETS = ("gauges", READINGS, *COMPUTED)
# A test compares these with the definitions.
STEPS = frozenset(
    {
        *ASSETS,
        "rollup_15m_agrees_with_raw_checks",
        "rollup_daily_agrees_with_15m_rows",
        "drain_queue",
        "send_messages",
        "write_digest",
        "prune_old_rows",
    }
)
_RESOURCE = "riverwatch"
_PAGE = 200

# By the snapshot's id, which is a hash of its content.
_verdicts: dict[str, bool] = {}


def is_ours(instance: dg.DagsterInstance, run: dg.DagsterRun) -> bool:
    if not (snapshot_id := run.job_snapshot_id):
        return False
    if snapshot_id not in _verdicts:
        if not instance.has_snapshot(snapshot_id):
            return False
        steps = instance.get_job_snapshot(snapshot_id).node_defs_snapshot.op_def_snaps
        _verdicts[snapshot_id] = bool(steps) and all(
            step.name in STEPS and _RESOURCE in step.required_resource_keys for step in steps
        )
    return _verdicts[snapshot_id]


def is_another_locations(instance: dg.DagsterInstance, run: dg.DagsterRun) -> bool:
    """A run recorded without its steps is neither known to be ours, nor known not to be."""
    return bool(run.job_snapshot_id) and not is_ours(instance, run)


def our_runs(instance: dg.DagsterInstance, among: dg.RunsFilter, page: int = _PAGE) -> Iterator[dg.RunRecord]:
    """Newest first."""
    cursor = None
    while True:
        records = instance.get_run_records(among, limit=page, cursor=cursor)
        yield from (record for record in records if is_ours(instance, record.dagster_run))
        if len(records) < page:
            return
        cursor, page = records[-1].dagster_run.run_id, _PAGE


def latest_run(instance: dg.DagsterInstance, among: dg.RunsFilter) -> dg.RunRecord | None:
    return next(our_runs(instance, among, page=2), None)
