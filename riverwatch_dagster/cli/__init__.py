"""The `riverwatch` command. Dagster is imported only inside the commands that run something through it."""
