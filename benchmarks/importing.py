"""The import of a large RDB file, beside `pandas.read_csv` with COPY."""

import math
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

from benchmarks.figures import beside
from benchmarks.loading import Load, compared, require_stored, typical
from benchmarks.workshop import RIVERWATCH, SCRIPTS, Finished, Installation, Workshop
from riverwatch_dagster.clock import BUCKET, DAY, Window

SITE = "90000000"
END = datetime(2025, 1, 1, tzinfo=UTC)
_HEADER = """# Simulated readings.
agency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\t1_00060_cd\t2_00065\t2_00065_cd
5s\t15s\t20d\t6s\t14n\t10s\t14n\t10s
"""


def measure(workshop: Workshop) -> Iterator[str]:
    file = workshop.folder / "simulated.rdb"
    rows = write_rdb(file, Window(END - workshop.size(5, 15) * 365 * DAY, END))
    sides = workshop.sides()
    ours = sides[0]
    loads: dict[str, Load] = {side.name: partial(_store, side, file, rows) for side in sides}
    loads["pandas and COPY"] = partial(_pandas, ours, file, rows)
    results = typical(3, loads)
    stored = results.pop(ours.name)
    yield from compared(f"storing {rows:,} readings from {file.stat().st_size / 1e6:.0f} MB", stored, results)

    _prepare(ours)
    whole = require_stored(ours.time(RIVERWATCH, "import", file), rows)
    yield beside("the whole command, with its recompute", whole.seconds, "storing alone", stored.seconds, "2.5")
    yield beside("  CPU with PostgreSQL's", whole.cpu_seconds, "storing alone", stored.cpu_seconds)


def write_rdb(file: Path, window: Window) -> int:
    """Write one gauge's simulated discharge and stage in local time, as USGS does. Returns the number of readings."""
    count = (window.end - window.start) // BUCKET
    zone = ZoneInfo("America/Chicago")
    with file.open("w") as out:
        out.write(_HEADER)
        for back in range(count, 0, -1):
            local = (window.end - back * BUCKET).astimezone(zone)
            stage = 10 + 5 * math.sin(back / 900) + 3 * math.sin(back / 130)
            out.write(f"USGS\t{SITE}\t{local:%Y-%m-%d %H:%M\t%Z}\t{40 * stage**2:.0f}\tA\t{stage:.2f}\tA\n")
    return 2 * count


def _prepare(side: Installation) -> None:
    """Create the tables before the clock starts."""
    side.use_new_database()
    side.configure([SITE], history_from="2010-01-01")
    side.apply_configuration()


def _store(side: Installation, file: Path, rows: int) -> Finished:
    _prepare(side)
    return require_stored(side.time(sys.executable, SCRIPTS / "import_only.py", file), rows)


def _pandas(side: Installation, file: Path, rows: int) -> Finished:
    side.use_new_database()
    return require_stored(side.time(sys.executable, SCRIPTS / "pandas_import.py", side.database, file), rows)
