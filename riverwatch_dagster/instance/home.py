"""Dagster's home inside Riverwatch's, and the instance on it."""

import os
from importlib.util import find_spec
from pathlib import Path

import dagster as dg
import yaml

from riverwatch_dagster import paths
from riverwatch_dagster.db.database import external_url
from riverwatch_dagster.errors import ConfigError

BROKER_URL = "RIVERWATCH_BROKER_URL"


def dagster_home() -> Path:
    """Holds our `dagster.yaml`, with the sections of any `dagster.yaml` in RIVERWATCH_HOME in place of ours."""
    settings = yaml.safe_load(paths.packaged("dagster.yaml").read_text())
    if os.environ.get(BROKER_URL):
        settings["run_launcher"] = _celery_launcher()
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


def _celery_launcher() -> dict[str, object]:
    """Names the variable and not its value, which may hold a password that the UI would show."""
    if not find_spec("dagster_celery"):
        raise ConfigError(f"{BROKER_URL} needs the celery extra: pip install '.[celery]' in the checkout.")
    if not external_url():
        raise ConfigError(f"{BROKER_URL} needs RIVERWATCH_DATABASE_URL, since workers share one PostgreSQL.")
    broker = {"env": BROKER_URL}
    return {
        "module": "riverwatch_dagster.instance.celery_launcher",
        "class": "RiverwatchCeleryLauncher",
        "config": {"broker": broker, "backend": broker},
    }
