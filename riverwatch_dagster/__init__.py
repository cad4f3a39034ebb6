"""Riverwatch watches USGS river gauges.

The names here are the whole public Python API, apart from `definitions.defs` and the Dagster Component.
"""

from riverwatch_dagster.history.frames import load_table
from riverwatch_dagster.watch.health import SeriesHealth, Snapshot, load_snapshot

__all__ = ["SeriesHealth", "Snapshot", "load_snapshot", "load_table"]
