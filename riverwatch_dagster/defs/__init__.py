"""Dagster's definitions: assets, checks, jobs, schedules, sensors, the resource and the Component.

Each definition gets the `riverwatch` resource, calls code that knows nothing of Dagster, and reports what happened.
"""
