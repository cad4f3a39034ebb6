"""The last good configuration, which keeps the rivers watched while the file is bad or missing.

The copy is kept in the home and not in the database, because it may hold secrets and is needed when the database is
down. `ingest/catalog.py` saves it whenever it applies a file.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from riverwatch_dagster import ownership, paths
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.errors import ConfigError

# A further test of a configuration that parses. It raises ConfigError.
Check = Callable[[Config], None]


@dataclass(frozen=True)
class InForce:
    """The configuration to work with."""

    file: ConfigFile
    # Why the user's file was refused. If this is set, `file` holds the last good content.
    error: str | None = None

    @property
    def config(self) -> Config:
        return self.file.parse()


def in_force(path: Path | None = None, check: Check | None = None) -> InForce:
    """The user's file if it is good, and otherwise the last good one. Writes nothing, and needs no database.

    `path` overrides RIVERWATCH_CONFIG. Raises ConfigError if the file is bad and none has been good before.
    """
    saved = _saved()
    try:
        file = ConfigFile.find(path)
        if file.path is None and saved and saved.path:
            raise missing_file()
        config = file.parse()
        is_accepted_already = saved is not None and saved.content == file.content
        if check and not is_accepted_already:
            _require_accepted(file, config, check)
    except ConfigError as error:
        if saved is None or not _parses(saved):
            raise
        if saved.path:
            # The copy stands in for the user's file, so it goes by that file's name.
            saved = replace(saved, path=path or paths.config_file() or paths.DEFAULT_CONFIG)
        return InForce(saved, str(error))
    return InForce(file)


def to_look_at() -> ConfigFile:
    """For a command that only looks: the user's file, or the last good one if this folder has none."""
    file = ConfigFile.find()
    if file.path is None:
        return _saved() or file
    return file


def exists() -> bool:
    """Whether a configuration has ever been applied from this home."""
    return _saved() is not None


def save(file: ConfigFile) -> None:
    """Keep a copy of an accepted file. A home that is read-only or full must not stop the watch, so this may fail."""
    saved = _saved()
    if saved and saved.content == file.content and _copy().exists():
        return
    with suppress(OSError):
        write_privately(_copy(), file.content)


def write_privately(path: Path, content: bytes) -> None:
    """Replace a file in one step, readable only by its owner."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.getpid()}")
    try:
        draft.touch(mode=0o600)
        draft.write_bytes(content)
        # Before it is in place, because a file of root's could make the home look like root's.
        ownership.give_back(paths.home())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def missing_file() -> ConfigError:
    return ConfigError(
        f"There is no {paths.DEFAULT_CONFIG} in {Path.cwd()}, and the default gauges will not replace the configured "
        "ones. Run the command in the folder that holds the file, or set RIVERWATCH_CONFIG."
    )


def _copy() -> Path:
    return paths.home() / "last-good.yaml"


def _saved() -> ConfigFile | None:
    # Just after an upgrade, the only copy is the one that the earlier release of `up` made for its processes.
    for path in (_copy(), paths.running_config()):
        with suppress(ConfigError):
            file = ConfigFile.read(path)
            # An empty copy means that the default gauges were being watched.
            return file if file.content else ConfigFile(None)
    return None


def _require_accepted(file: ConfigFile, config: Config, check: Check) -> None:
    try:
        check(config)
    except ConfigError as error:
        raise ConfigError(f"{file.path}: {error}") from None


def _parses(file: ConfigFile) -> bool:
    try:
        file.parse()
    except ConfigError:
        return False
    return True
