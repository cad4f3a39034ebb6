"""Polls, and what they show: the health of series and groups, and blind spots."""
