"""Dagster's definitions: assets, checks, jobs, schedules, sensors, the resource and the Component.

Each definition gets the `riverwatch` resource, calls code that knows nothing of Dagster, and reports what happened.
"""

import warnings

# Single-run backfills are in beta, and we rely on them. Dagster passes `owners` to its own functions.
warnings.filterwarnings("ignore", message="Parameter `(backfill_policy|owners)` of .* is currently in beta")
