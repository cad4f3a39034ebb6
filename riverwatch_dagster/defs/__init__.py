"""Dagster's definitions: assets, checks, jobs, schedules, sensors and resources."""

import warnings

# Single-run backfills are a choice we have made, and `owners` is passed by Dagster to itself.
warnings.filterwarnings("ignore", message="Parameter `(backfill_policy|owners)` of .* is currently in beta")
