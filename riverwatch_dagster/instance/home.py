"""Dagster's home, which is a folder in Riverwatch's home, and the instance that lives there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import dagster as dg
import yaml

from riverwatch_dagster import paths
from riverwatch_dagster.config.last_good import write_privately
from riverwatch_dagster.db.database import external_url
from riverwatch_dagster.errors import ConfigError

BROKER_URL = "RIVERWATCH_BROKER_URL"
# Without this variable, Dagster writes each partition's events one at a time, which doubles a long backfill's time.
_BATCH_SIZE = "DAGSTER_EVENT_BATCH_SIZE"
_EVENTS_IN_A_BATCH = "500"
# A command's runs have only our steps, and capturing their output would take the terminal from the progress bars.
_NOT_CAPTURED = {"module": "dagster.core.storage.noop_compute_log_manager", "class": "NoOpComputeLogManager"}


def dagster_environment() -> dict[str, str]:
    """The variables for a Dagster process that Riverwatch starts."""
    return {"DAGSTER_HOME": str(dagster_home()), _BATCH_SIZE: os.environ.get(_BATCH_SIZE, _EVENTS_IN_A_BATCH)}


@contextmanager
def batched_events() -> Iterator[None]:
    """Write events in batches while a command executes a run in its own process."""
    if _BATCH_SIZE in os.environ:
        yield
        return
    os.environ[_BATCH_SIZE] = _EVENTS_IN_A_BATCH
    try:
        yield
    finally:
        del os.environ[_BATCH_SIZE]


def dagster_home() -> Path:
    """Write our `dagster.yaml` there. Each section of a `dagster.yaml` in RIVERWATCH_HOME replaces ours."""
    settings = yaml.safe_load(paths.packaged("dagster.yaml").read_text())
    if os.environ.get(BROKER_URL):
        settings["run_launcher"] = _celery_launcher()
    own = paths.home() / "dagster.yaml"
    if own.exists():
        try:
            settings |= yaml.safe_load(own.read_bytes()) or {}
        except (yaml.YAMLError, TypeError, ValueError):
            raise ConfigError(f"{own} is not a YAML file of Dagster's settings.") from None
    folder = paths.home() / "dagster"
    file = folder / "dagster.yaml"
    content = yaml.safe_dump(settings).encode()
    # Leaving an unchanged file alone lets commands work on a full disk.
    if not file.exists() or file.read_bytes() != content:
        write_privately(file, content)
    return folder


def open_instance() -> dg.DagsterInstance:
    """The instance, for a command. `DagsterInstance.get` would read DAGSTER_HOME, which may name a user's own."""
    return dg.DagsterInstance.local_temp(str(dagster_home()), overrides={"compute_logs": _NOT_CAPTURED})


def _celery_launcher() -> dict[str, object]:
    """The settings name the variable, because its value may hold a password that the UI would show."""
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
