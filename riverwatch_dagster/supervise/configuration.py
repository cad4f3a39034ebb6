"""Following the configuration file while `up` runs.

The processes read a copy of the last file that was accepted, so an edit of the original can never stop them.
"""

import time
from datetime import timedelta

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config import last_good
from riverwatch_dagster.config.last_good import InForce
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs.resources import config_in_force
from riverwatch_dagster.delivery.send import address_problems
from riverwatch_dagster.digests.write import check_templates
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.backfill import request_first_history
from riverwatch_dagster.supervise.terminal import remark

# An editor may save a file in several writes.
_SETTLE_SECONDS = 1


class Configuration:
    def __init__(self, history: timedelta) -> None:
        """Raises ConfigError if the file is bad and none has been good before. `history` is what a new gauge gets."""
        self._history = history
        self._seen = _users_file()
        self._current = config_in_force()

    @property
    def config(self) -> Config:
        return self._current.config

    def adopt(self, db: Database) -> None:
        """Put the configuration in force at the start."""
        self._adopt(db, self._current)

    def follow(self, db: Database) -> bool:
        """Adopt the file if it has been edited. Returns whether the code server must load the definitions again."""
        file = _users_file()
        if file == self._seen:
            # A command in another terminal may have applied another file. This one comes back.
            if self._current.file.path:
                catalog.keep_in_step(db, self._current.file, self._current.error)
            return False
        time.sleep(_SETTLE_SECONDS)
        if file != _users_file():
            return False

        loaded = _definition_settings(self.config)
        self._adopt(db, config_in_force())
        self._seen = file
        if not self._current.error:
            remark(f"Applied the changes to {self._current.file.path}.")
        return _definition_settings(self.config) != loaded

    def _adopt(self, db: Database, new: InForce) -> None:
        catalog.keep_in_step(db, new.file, new.error)
        copy = paths.running_config()
        # Leaving an unchanged copy alone lets `up` start on a full disk.
        if not copy.exists() or copy.read_bytes() != new.file.content:
            last_good.write_privately(copy, new.file.content)
        self._current = new

        if new.error:
            remark(f"{new.error}\nCarrying on with the last good configuration.")
        for problem in address_problems(new.config):
            remark(f"An address cannot be used, and the others will be. {problem}")
        try:
            check_templates(new.config)
        except ConfigError as error:
            remark(f"Digests will have the standard layout, because {error}")
        self._request_history(db)

    def _request_history(self, db: Database) -> None:
        now = utcnow()
        history = min(self._history, now.date() - self.config.history_from)
        if newcomers := request_first_history(db, now, history):
            days = phrases.count(max(history.days, 1), "day")
            remark(f"Will fetch {days} of history for {phrases.count(newcomers, 'gauge')}.")


def _users_file() -> ConfigFile | None:
    """None if the file that the environment names cannot be read."""
    try:
        return ConfigFile.find()
    except ConfigError:
        return None


def _definition_settings(config: Config) -> object:
    """What the code server reads only when it loads."""
    usgs = (config.usgs.poll_every, config.usgs.high_water_interval)
    return usgs, config.schedules, config.digests, config.timezone, config.history_from
