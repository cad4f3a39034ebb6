"""Retention as a whole: Riverwatch's tables, then Dagster's runs, ticks and files."""

import shutil
from datetime import datetime
from pathlib import Path

import dagster as dg

from riverwatch_dagster.config.model import Retention
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import retention as tables
from riverwatch_dagster.instance.storage import pooled_engine

# Rows of Dagster's that belong to no run. `dagster.yaml` purges ticks too, but only those of live schedules.
_RUNLESS = {
    "dagster_ticks": "job_ticks WHERE timestamp < :cutoff AT TIME ZONE 'UTC'",
    "dagster_observations": "event_logs WHERE run_id = '' AND timestamp < :cutoff AT TIME ZONE 'UTC'",
}


def prune(
    instance: dg.DagsterInstance, db: Database, retention: Retention, now: datetime, *, dry_run: bool = False
) -> dict[str, int]:
    counts = tables.prune(db, retention, now, dry_run=dry_run)
    if not (cutoff := tables.cutoff(retention, "dagster_runs", now)):
        return counts
    with pooled_engine(db.url).connect() as conn:
        run_ids = run(conn, "history/dagster_runs_to_prune.sql", cutoff=cutoff).scalars().all()
        counts["dagster_runs"] = len(run_ids)
        for name, rows in _RUNLESS.items():
            counts[name] = run(conn, f"SELECT count(*) FROM {rows}", cutoff=cutoff).scalar_one()
            if not dry_run:
                run(conn, f"DELETE FROM {rows}", cutoff=cutoff)
    for run_id in () if dry_run else run_ids:
        instance.delete_run(run_id)
        shutil.rmtree(Path(instance.storage_directory()) / run_id, ignore_errors=True)
    if not dry_run:
        with pooled_engine(db.url).connect() as conn:  # Dagster leaves these behind.
            run(
                conn, "DELETE FROM asset_check_executions e WHERE NOT EXISTS (SELECT FROM runs WHERE run_id = e.run_id)"
            )
    return counts
