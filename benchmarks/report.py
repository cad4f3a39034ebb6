"""A report of 500 gauges for a month, beside their backtest. Every tenth gauge floods each week."""

from collections.abc import Iterator

from benchmarks import seed
from benchmarks.figures import beside
from benchmarks.workshop import RIVERWATCH, Workshop
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import DAY, Window, utcnow
from riverwatch_dagster.db.statements import run

GAUGES = 500
DAYS = 30

# The level swings between 7 and 13 ft, once in six and a half days.
_READINGS = """
    INSERT INTO usgs_readings (series_id, observed_at, value)
    SELECT series_id, at, round((10 + 3 * sin(extract(epoch FROM at) / 9e4))::numeric, 2)
    FROM series, generate_series(:start, :end - interval '1 second', '15 minutes') AS at WHERE watched;
    UPDATE inventory SET fetched = tstzmultirange(tstzrange(:start, :end)) WHERE series_id > 0
"""


def measure(workshop: Workshop) -> Iterator[str]:
    side = workshop.ours()
    gauges = [
        {"site": site, "parameters": ["stage"], "flood_stages": {"minor": 28 if number % 10 else 12}}
        for number, site in enumerate(seed.sites(GAUGES))
    ]
    side.configure(gauges)
    last = utcnow().date() - DAY
    first = last - (DAYS - 1) * DAY
    with side.in_this_process():
        db, _ = configured()
        with db.write() as conn:
            run(conn, _READINGS, **Window.of_days(first, last)._asdict())
        seed.vacuum(db)

    days = ("--from", first, "--to", last)
    report = side.time(RIVERWATCH, "report", *days, "--format", "html", "--timeline")
    if f"Minor flood at {GAUGES // 10} gauges" not in report.output:
        raise RuntimeError("the report does not have the floods")
    backtest = side.time(RIVERWATCH, "backtest", *days)
    yield beside("the report", report.seconds, "the backtest", backtest.seconds, "1 or less")
    yield beside("  its CPU time", report.cpu_seconds, "the backtest's", backtest.cpu_seconds)
    yield f"  its memory: {report.peak_mb:.0f} MB"
