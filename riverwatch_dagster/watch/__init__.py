"""Watching: polls, freshness, the refresh queue, and the rules that open and close alarms."""
