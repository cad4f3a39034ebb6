"""Dagster's instance: its home, its storage, and questions about its runs and its daemon."""
