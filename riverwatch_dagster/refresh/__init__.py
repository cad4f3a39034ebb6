"""Fetching what polls do not: the refresh queue, and extra readings in high water."""
