"""The hindcast of the recorded basins, and estimating 200 silent gauges among 10,000 simulated ones."""

import json
from collections.abc import Iterator
from datetime import datetime
from statistics import fmean

from benchmarks import seed
from benchmarks.figures import beside, medians, seconds
from benchmarks.workshop import RIVERWATCH, Workshop, recording
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import DAY, HOUR, MINUTE, midnight, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.evaluation.evaluate import evaluate

GAUGES, SILENT = 10_000, 200
# Basins of 20 gauges share their storms. Every tenth basin has a month of readings, and four silent gauges.
# The others have only their daily means and their last hours, which is all that an estimate reads of them.
_BASINS = """
    CREATE TEMP TABLE placed ON COMMIT DROP AS
    SELECT series_id, site_code, n / 20 AS basin, n % 20 AS place, n / 20 % 10 = 0 AS has_month,
           :now - CASE WHEN n % 200 < 4 THEN interval '6 hours' ELSE '30 minutes' END AS newest_at
    FROM series, LATERAL (SELECT site_code::int % 100000) AS number (n) WHERE watched;
    CREATE FUNCTION pg_temp.stage(basin int, place int, at timestamptz) RETURNS numeric STABLE
    RETURN round((10 + (1 + place / 10.0) * (sin((date_part('epoch', at) - place * 900) / (4e4 + basin * 371 % 3e4))
                  + sin((date_part('epoch', at) - place * 900) / (2e5 + basin * 7919 % 2e5))))::numeric, 2);
    UPDATE gauges g SET latitude = 30 + basin / 25 + place / 100.0, longitude = -120 + basin % 25
    FROM placed p WHERE p.site_code = g.site_code;
    INSERT INTO usgs_readings (series_id, observed_at, value)
    SELECT series_id, at, pg_temp.stage(basin, place, at)
    FROM placed, generate_series(:now - CASE WHEN has_month THEN interval '31 days' ELSE '3 hours' END, newest_at,
                                 '15 minutes') AS at
    ORDER BY at, series_id;
    INSERT INTO rollup_daily (series_id, bucket_date, buckets, checks, down_events, readings, mean_value)
    SELECT series_id, day, 96, 96, 0, 96, pg_temp.stage(basin, place, day + '12 hours')
    FROM generate_series(:now - interval '31 days', :now - interval '1 day', '1 day') AS day, placed;
    UPDATE inventory i SET newest_at = p.newest_at, newest_value = pg_temp.stage(basin, place, p.newest_at)
    FROM placed p WHERE p.series_id = i.series_id;
    UPDATE monitoring_state SET polled_to = :now, last_poll_attempted = :now, last_poll_succeeded = :now
"""


def measure(workshop: Workshop) -> Iterator[str]:
    yield from _silent_gauges(workshop)
    yield from _hindcast(workshop)


def _hindcast(workshop: Workshop) -> Iterator[str]:
    files, side = sorted(recording("wa_basins_2025").glob("*_data.csv")), workshop.ours()
    side.use_new_database()
    side.configure([{"site": file.name.removesuffix("_data.csv")} for file in files])
    imported = side.time(RIVERWATCH, "import", *files)
    done = side.time(RIVERWATCH, "hindcast", "--from", "2025-12-08", "--to", "2025-12-13", "--json")
    yield beside(f"the hindcast of {len(files)} gauges", done.seconds, "their import", imported.seconds, "under 30 s")
    trials = json.loads(done.output)
    answered = [trial for trial in trials if trial["stage"] is not None]
    error, holding = (fmean(abs(t[key] - t["actual"]) for t in answered) for key in ("stage", "last_stage"))
    held = fmean(trial["low"] <= trial["actual"] <= trial["high"] for trial in answered)
    yield (
        f"answered {len(answered) / len(trials):.1%} (target: 85%); skill {1 - error / holding:.3f} (0.65); "
        f"band held {held:.1%} (90%); {fmean(trial['high'] - trial['low'] for trial in answered):.2f} ft wide (2)"
    )


def _silent_gauges(workshop: Workshop) -> Iterator[str]:
    side = workshop.ours()
    side.use_new_database()
    side.configure([{"site": site, "parameters": ["stage"]} for site in seed.sites(GAUGES)])
    with side.in_this_process():
        db, config = configured()
    now = midnight((utcnow() - DAY).date())
    with db.write() as conn:
        run(conn, _BASINS, now=now)
    seed.vacuum(db)

    first = seconds(lambda: estimate_store.update(db, now, new_only=True))
    yield f"before an evaluation, {_estimated(db, now)} of {SILENT} newly silent gauges are estimated in {first:.2f} s"
    now += HOUR / 4
    cycle = seconds(lambda: estimate_store.update(db, now))
    estimated = _estimated(db, now)
    while estimate_store.update(db, now):
        pass
    evaluate(db, config, now)
    [sweep] = medians(5, lambda: seconds(lambda: evaluate(db, config, now + MINUTE, with_checks=False)))
    yield beside(
        f"estimating {estimated} of {SILENT} among {GAUGES:,}", cycle, "a staleness sweep", sweep, "5 s and 1 s"
    )


def _estimated(db: Database, now: datetime) -> int:
    with db.transaction() as conn:
        return sum(estimate.at == now for estimate in estimate_store.current(conn, now).values())
