"""Finding the configuration file. `reading.py` parses it, and `last_good.py` covers for a bad one."""

import hashlib
import os
import socket
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path

from riverwatch_dagster import paths
from riverwatch_dagster.config import reading
from riverwatch_dagster.config.gauges import DEFAULT_GAUGES
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.errors import ConfigError


@dataclass(frozen=True)
class ConfigFile:
    """The content of a configuration file, read once. With no `path`, it stands for the default gauges."""

    path: Path | None
    content: bytes = b""
    modified_at: datetime | None = field(default=None, compare=False)
    # Where relative paths start from, if this is a copy of a file in another folder.
    folder: Path | None = None

    @classmethod
    def find(cls, path: Path | None = None) -> "ConfigFile":
        """The file at `path`, or else the one that the environment names."""
        copy = os.environ.get(paths.CONFIG_COPY)
        if copy:
            return cls._from_copy(Path(copy))
        path = path or paths.config_file()
        return cls.read(path) if path else cls(None)

    @classmethod
    def read(cls, path: Path) -> "ConfigFile":
        try:
            return cls(path, path.read_bytes(), datetime.fromtimestamp(path.stat().st_mtime, UTC))
        except OSError as error:
            raise ConfigError(f"{path}: {error.strerror}. `riverwatch init` writes a configuration.") from None

    @classmethod
    def _from_copy(cls, copy: Path) -> "ConfigFile":
        """The copy that `up` made for its processes. It is empty while the default gauges are watched."""
        file = cls.read(copy)
        if not file.content:
            return cls(None)
        return replace(file, folder=(paths.config_file() or paths.DEFAULT_CONFIG).parent)

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def place(self) -> str | None:
        """The host and path, which distinguish this file from a copy in another folder or on another machine."""
        return f"{socket.gethostname()}:{self.path.absolute()}" if self.path else None

    def parse(self) -> Config:
        return _parse(self)


@lru_cache(maxsize=2)
def _parse(file: ConfigFile) -> Config:
    if file.path is None:
        return Config(gauges=DEFAULT_GAUGES, timezone="America/Chicago")
    return _with_templates_in(file.folder or file.path.parent, reading.parse(file.content, file.path))


def _with_templates_in(folder: Path, config: Config) -> Config:
    """A template's path is relative to the configuration file, wherever the command is run."""
    digests = []
    for digest in config.digests:
        templates = {"template": digest.template, "html_template": digest.html_template}
        digests.append(digest.model_copy(update={key: folder / path for key, path in templates.items() if path}))
    return config.model_copy(update={"digests": tuple(digests)})
