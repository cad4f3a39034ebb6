"""What each asset's table is made from, and what it holds. A test compares the columns with the database."""

import dagster as dg

PARENTS = {
    "gauges": ["usgs", "nws"],
    "usgs_readings": ["usgs", "gauges"],
    "check_results": ["usgs_readings"],
    "rollup_15m": ["check_results", "usgs_readings"],
    "rollup_daily": ["rollup_15m", "usgs_readings"],
    "daily_values": ["usgs_readings"],
    "outages": ["check_results", "usgs_readings"],
    "suspect_readings": ["usgs_readings"],
    "alarms": ["usgs_readings", "check_results", "gauges"],
    "messages": ["alarms"],
}

# Those of the computed tables, which share one function. Each of the others has its function's docstring.
DESCRIPTIONS = {
    "check_results": "Whether each series was up or down: one check for each poll, "
    "or one derived for a quarter-hour with no poll.",
    "rollup_15m": "Uptime, response time and levels for each closed quarter-hour.",
    "rollup_daily": "Uptime and levels for each UTC day. `is_complete` is about checks, and not readings: a day on "
    "which a gauge was checked and sent nothing is complete. For daily means, use `daily_values`.",
    "daily_values": "The lowest, time-weighted mean and highest value of each day in the gauge's local standard time, "
    "as hydrologists count days. A partition holds the rows of that local date.",
    "outages": "Runs of down checks. By default, two down checks in a row open an outage, and two up checks close it.",
    "suspect_readings": "Levels that are probably a sensor's fault: spikes, sudden drops, "
    "and values that stuck while the river moved.",
}

_SERIES = {"series_id": ("integer", "Joins to riverwatch.series, for site_code and parameter_code. 0 is the source.")}
_ROLLUP = {
    "checks": ("integer", "How many checks."),
    "avg_rtt_ms": ("numeric", "Mean request time, leaving out null and zero."),
    "down_events": ("integer", "Steps from an up check to a down one."),
    "readings": ("integer", "How many usable readings."),
    "min_value": ("numeric", "The lowest usable reading."),
    "mean_value": ("numeric", "The mean of the usable readings."),
    "max_value": ("numeric", "The highest usable reading."),
}
_TIME = "timestamp with time zone"

COLUMNS = {
    "gauges": {
        "site_code": ("text", "The USGS site number."),
        "site_name": ("text", "From the configuration, else from USGS."),
        "flood_stages": ("jsonb", "Feet by category: from the configuration, else from the NWS."),
        "latitude": ("double precision", "Degrees north."),
        "longitude": ("double precision", "Degrees east."),
        "tier": ("text", "critical or normal."),
    },
    "usgs_readings": {
        **_SERIES,
        "observed_at": (_TIME, "When the gauge measured it."),
        "value": ("numeric", "Null where USGS sent a row without a number."),
        "qualifiers": ("text[]", "USGS's remarks, such as ICE or EQUIP."),
        "approval": ("text", "Provisional or Approved."),
    },
    "check_results": {
        **_SERIES,
        "checked_at": (_TIME, "The instant of the verdict."),
        "status": ("text", "up if the series was fresh, else down."),
        "origin": ("text", "polled, or derived from readings."),
        "rtt_ms": ("numeric", "How long the poll's request took."),
        "error": ("text", "Why it was down."),
    },
    "rollup_15m": {
        **_SERIES,
        "bucket_ts": (_TIME, "The start of the quarter-hour."),
        "up_pct": ("numeric", "The share of checks that were up."),
        **_ROLLUP,
    },
    "rollup_daily": {
        **_SERIES,
        "bucket_date": ("date", "The UTC day."),
        "up_pct": ("numeric", "The mean of the quarter-hours' shares, each weighing the same."),
        "buckets": ("integer", "How many quarter-hours had checks."),
        "is_complete": ("boolean", "At least 94 of the 96 quarter-hours had checks. It says nothing of readings."),
        **_ROLLUP,
    },
    "daily_values": {
        **_SERIES,
        "local_date": ("date", "The day, in the gauge's local standard time."),
        "readings": _ROLLUP["readings"],
        "coverage_pct": ("numeric", "The share of the day that lies between readings at most stale_after apart."),
        "min_value": _ROLLUP["min_value"],
        "mean_value": ("numeric", "The time-weighted mean of that share of the day."),
        "max_value": _ROLLUP["max_value"],
    },
    "outages": {
        **_SERIES,
        "start_ts": (_TIME, "The first down check."),
        "end_ts": (_TIME, "The up check that closed it. Null while it is open."),
        "duration_seconds": ("bigint", "Null while it is open."),
        "start_error": ("text", "The error at its start."),
        "end_error": ("text", "The last error before recovery."),
        "last_reading_at": (_TIME, "The last usable reading before it."),
        "ended_unobserved": ("boolean", "It was ended by over a day without checks, not by a recovery."),
    },
    "suspect_readings": {
        **_SERIES,
        "start_ts": (_TIME, "The first suspect reading of a run."),
        "end_ts": (_TIME, "The last."),
        "kind": ("text", "spike, stuck or drop."),
    },
}


def metadata(asset: str) -> dict[str, object]:
    table = "outbox" if asset == "messages" else asset
    described: dict[str, object] = {"dagster/table_name": f"riverwatch.{table}"}
    if asset in COLUMNS:
        columns = [dg.TableColumn(name, kind, description) for name, (kind, description) in COLUMNS[asset].items()]
        described["dagster/column_schema"] = dg.TableSchema(columns)
    return described
