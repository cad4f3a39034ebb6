"""For each instant on standard input, does a staleness sweep and prints its seconds and its queries.

It runs on the released commit too, which had `evaluate` elsewhere.
"""

import sys
import time
from datetime import datetime
from importlib import import_module
from importlib.util import find_spec

from sqlalchemy import event

from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.refresh import queue as refresh_queue

room = "evaluation" if find_spec("riverwatch_dagster.evaluation") else "notify"
evaluate = import_module(f"riverwatch_dagster.{room}.evaluate").evaluate
db, config = configured()
queries = []
event.listen(db.engine, "before_cursor_execute", lambda *_: queries.append(1))
for line in sys.stdin:
    queries.clear()
    now, start = datetime.fromisoformat(line.strip()), time.perf_counter()
    evaluate(db, config, now, with_checks=False)
    refresh_queue.sweep(db, config, now)
    print(time.perf_counter() - start, len(queries), flush=True)
