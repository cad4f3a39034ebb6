"""Dagster's instance: its home, its storage, and questions about its runs and its daemon.

Every use of Dagster's private API is in this package. Each module says why it needs it, and
tests/instance/test_private_api.py fails if Dagster changes it.
"""
