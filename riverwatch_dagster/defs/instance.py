"""Dagster's home inside Riverwatch's, and the instance on it."""

import os
from pathlib import Path

import dagster as dg
import yaml

from riverwatch_dagster import paths
from riverwatch_dagster.errors import ConfigError


def dagster_home() -> Path:
    """Holds our `dagster.yaml`, with the sections of any `dagster.yaml` in RIVERWATCH_HOME in place of ours."""
    settings = yaml.safe_load(paths.packaged("dagster.yaml").read_text())
    if (own := paths.home() / "dagster.yaml").exists():
        try:
            settings |= yaml.safe_load(own.read_bytes()) or {}
        except (yaml.YAMLError, TypeError, ValueError):
            raise ConfigError(f"{own} is not a YAML file of Dagster's settings.") from None
    folder = paths.home() / "dagster"
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f"dagster.yaml.{os.getpid()}"
    draft.touch(mode=0o600)
    draft.write_text(yaml.safe_dump(settings))
    draft.replace(folder / "dagster.yaml")
    return folder


def open_instance() -> dg.DagsterInstance:
    return dg.DagsterInstance.from_config(str(dagster_home()))
