"""What each asset's table holds, for the UI. A test compares this with the database."""

import dagster as dg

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
        "is_complete": ("boolean", "True from 94 of 96."),
        **_ROLLUP,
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


def table_metadata(table: str) -> dict[str, object]:
    columns = [dg.TableColumn(name, kind, description) for name, (kind, description) in COLUMNS[table].items()]
    return {"dagster/table_name": f"riverwatch.{table}", "dagster/column_schema": dg.TableSchema(columns)}
