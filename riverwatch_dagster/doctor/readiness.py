"""What must be in order before a command sends anything."""

from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.ingest.usgs import api_key
from riverwatch_dagster.notify.digest import check_templates
from riverwatch_dagster.notify.send import check_addresses


def require_ready_to_send(file: ConfigFile) -> Config:
    """The checks that need the environment or other files, which only commands that send have to pass."""
    config = file.parse()
    api_key()
    try:
        check_addresses(config)
        check_templates(config)
    except ConfigError as error:
        raise ConfigError(f"{file.path}: {error}") from None
    return config
