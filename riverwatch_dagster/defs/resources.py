"""What assets, ops and sensors are given."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from typing import Self

import dagster as dg

from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, connect
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.instance.runs import run_lock


class Riverwatch(dg.ConfigurableResource):  # type: ignore[type-arg]
    """The database and `riverwatch.yaml`. Both are found through the environment, so no secret shows in the UI."""

    @property
    def db(self) -> Database:
        return connect()

    @property
    def config(self) -> Config:
        return self._file.parse()

    @cached_property
    def _file(self) -> ConfigFile:
        return ConfigFile.find()

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator[Self]:
        with ExitStack() as stack:
            if context.run:
                stack.enter_context(self.db.lock(run_lock(context.run.run_id), wait=False))
            catalog.follow(self.db, self._file)
            yield self


@contextmanager
def plain_failures() -> Iterator[None]:
    """Fail the step with our own sentence."""
    try:
        yield
    except RiverwatchError as error:
        raise dg.Failure(str(error)) from None
