"""Telling a preview of a sensor from a real tick."""

import re

import dagster as dg

_TIME_IN_PLACE_OF_A_TICK = re.compile(r"\d{8}_\d{6}")


def is_preview(context: dg.SensorEvaluationContext) -> bool:
    """True for "Preview tick result" in the UI, and for `dagster sensor preview`.

    Dagster has no flag for this. The daemon files a tick's log under the tick's id. A preview has no tick, so its log
    is filed under the time. That is not documented, so tests/instance/test_previews.py checks both. Anything else
    counts as a real tick, because a sensor that wrongly does nothing would withhold alerts.
    """
    has_no_tick = bool(context.log_key and _TIME_IN_PLACE_OF_A_TICK.fullmatch(context.log_key[-1]))
    return has_no_tick and context.last_sensor_start_time is None
