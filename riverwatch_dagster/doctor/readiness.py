"""What must be in order before a command sends anything."""

from collections.abc import Callable

from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.ingest.usgs import api_key
from riverwatch_dagster.notify.digest import check_templates
from riverwatch_dagster.notify.send import check_addresses


def require_ready_to_send(file: ConfigFile) -> Config:
    """The checks that need the environment. A digest's template is not among them: it must stop no alert."""
    config = file.parse()
    api_key()
    _require(check_addresses, config, file)
    return config


def require_ready_to_start(file: ConfigFile) -> Config:
    """For a fresh `up`, where someone is at the terminal to mend a template."""
    config = require_ready_to_send(file)
    _require(check_templates, config, file)
    return config


def _require(check: Callable[[Config], None], config: Config, file: ConfigFile) -> None:
    try:
        check(config)
    except ConfigError as error:
        raise ConfigError(f"{file.path}: {error}") from None
