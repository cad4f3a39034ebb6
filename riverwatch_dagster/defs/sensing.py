"""What our sensors have in common."""

from collections.abc import Callable
from typing import Any

import dagster as dg


def sensor(*, every_seconds: int, **targets: Any) -> Callable[[Callable[..., Any]], dg.SensorDefinition]:
    """Starts switched on, with its docstring as its description in the UI."""
    return lambda tick: dg.sensor(
        minimum_interval_seconds=every_seconds,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description=tick.__doc__,
        **targets,
    )(tick)
