"""For each instant on standard input, evaluates the alarms and prints how many seconds that took."""

import sys
import time
from datetime import datetime

from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.evaluation.evaluate import evaluate

db, config = configured()
for line in sys.stdin:
    now = datetime.fromisoformat(line.strip())
    start = time.perf_counter()
    evaluate(db, config, now, with_checks=False)
    print(time.perf_counter() - start, flush=True)
