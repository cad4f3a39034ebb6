"""For each line of JSON on standard input, stores simulated readings, evaluates, and prints what the evaluation cost.

A line is [NOW, FLOODING, READINGS IN FLOOD, OTHER READINGS]: the stage of the first FLOODING gauges is in flood, and
each series gets that many quarter-hourly readings up to NOW. The answer is [CPU SECONDS, OPEN ALARMS].
The CPU includes PostgreSQL's.
"""

import json
import math
import sys
import time
from datetime import datetime
from decimal import Decimal

import psutil

from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.evaluation.evaluate import evaluate
from riverwatch_dagster.ingest import store
from riverwatch_dagster.ingest.store import Reading
from riverwatch_dagster.parameters import STAGE

_SERIES = "SELECT series_id, parameter_code FROM series WHERE watched AND series_id > 0 ORDER BY site_code"
_POLLED = "UPDATE monitoring_state SET polled_to = :now, last_poll_attempted = :now, last_poll_succeeded = :now"
_BACKENDS = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND backend_type = 'client backend'"

db, config = configured()


def readings(now: datetime, count: int, around: float) -> list[Reading]:
    instants = (now - back * BUCKET for back in reversed(range(count)))
    return [Reading(at, Decimal(f"{around + math.sin(at.timestamp() / 9e4):.2f}")) for at in instants]


def store_readings(now: datetime, flooding: int, count_in_flood: int, count: int) -> None:
    high, calm = readings(now, count_in_flood, 30), readings(now, count, 10)
    with db.write() as conn:
        series = run(conn, _SERIES).all()
        stages = [row.series_id for row in series if row.parameter_code == STAGE]
        store.store(conn, {row.series_id: calm for row in series} | dict.fromkeys(stages[:flooding], high), now)
        run(conn, _POLLED, now=now)


def cpu_seconds() -> float:
    with db.transaction() as conn:
        backends = [psutil.Process(pid) for pid in run(conn, _BACKENDS).scalars()]
    return time.process_time() + sum(sum(backend.cpu_times()[:2]) for backend in backends)


for line in sys.stdin:
    instant, *sizes = json.loads(line)
    now = datetime.fromisoformat(instant)
    if any(sizes):
        store_readings(now, *sizes)
    before = cpu_seconds()
    evaluation = evaluate(db, config, now, with_checks=False)
    print(json.dumps([cpu_seconds() - before, evaluation.open_alarms]), flush=True)
