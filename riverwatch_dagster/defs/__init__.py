"""The only code that knows Dagster: assets, checks, jobs, schedules, sensors, and the instance they run on."""
