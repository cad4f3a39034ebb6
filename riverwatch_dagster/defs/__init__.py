"""The only code that knows Dagster: assets, checks, jobs, schedules, sensors, and the instance they run on."""

import warnings

# Single-run backfills are a choice we have made, and `owners` is passed by Dagster to itself.
warnings.filterwarnings("ignore", message="Parameter `(backfill_policy|owners)` of .* is currently in beta")
