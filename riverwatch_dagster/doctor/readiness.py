"""What must be in order for messages to be sent."""

from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.ingest.usgs.client import api_key
from riverwatch_dagster.notify.send import check_addresses


def require_ready_to_send(file: ConfigFile) -> None:
    """The checks that need the environment. A digest's template is not among them: it must stop no alert."""
    config = file.parse()
    api_key()
    try:
        check_addresses(config)
    except ConfigError as error:
        raise ConfigError(f"{file.path}: {error}") from None
