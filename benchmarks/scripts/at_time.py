"""Runs `riverwatch` with its clock started at another instant. Takes INSTANT COMMAND..."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from types import SimpleNamespace
from unittest.mock import patch

from riverwatch_dagster import clock


@contextmanager
def starting_at(instant: datetime) -> Iterator[None]:
    shift = instant - datetime.now(UTC)
    shifted = SimpleNamespace(now=lambda zone: datetime.now(zone) + shift, combine=datetime.combine)
    with patch.object(clock, "datetime", shifted):
        yield


if __name__ == "__main__":
    with starting_at(datetime.fromisoformat(sys.argv.pop(1))):
        from riverwatch_dagster.cli.main import main

        main()
