"""Gathering the evidence about Riverwatch itself."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms import store
from riverwatch_dagster.alarms.failing_addresses import failing_addresses
from riverwatch_dagster.alarms.own_evidence import OwnEvidence
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.watch import blind_spots, watching


def gather(conn: Connection, config: Config, now: datetime, failing_jobs: Sequence[str] | None) -> OwnEvidence:
    watching.record_evaluation(conn, now)
    return OwnEvidence(
        failing_jobs=failing_jobs,
        failing_addresses=failing_addresses(conn),
        unfetched_stages=store.optional(conn, "blind spots", lambda: blind_spots.long_unfetched(conn, now)),
    )
