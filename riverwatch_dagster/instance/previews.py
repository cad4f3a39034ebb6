"""Telling a preview of a sensor from a real tick."""

import dagster as dg


def is_preview(context: dg.SensorEvaluationContext) -> bool:
    """True for "Preview tick result" in the UI, and for `dagster sensor preview`.

    Dagster has no flag for this. The daemon sets `last_sensor_start_time` on every tick, even the first, and previews
    leave it out. That is not documented, so tests/instance/test_previews.py checks both.
    """
    return context.last_sensor_start_time is None
