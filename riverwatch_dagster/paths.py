"""Where things are: the home, the configuration, and the files that travel with the package."""

import os
from pathlib import Path

PACKAGE = Path(__file__).parent
DEFAULT_CONFIG = Path("riverwatch.yaml")
# Set by `up` for its children: the path of `running_config()`.
CONFIG_COPY = "_RIVERWATCH_CONFIG_COPY"


def home() -> Path:
    return Path(os.environ.get("RIVERWATCH_HOME") or ".riverwatch").expanduser().resolve()


def config_file() -> Path | None:
    """The configuration in force, or None for the default gauges."""
    if named := os.environ.get("RIVERWATCH_CONFIG"):
        return Path(named).expanduser()
    return DEFAULT_CONFIG if DEFAULT_CONFIG.exists() else None


def running_config() -> Path:
    """The copy of the configuration that the processes of `up` read."""
    return home() / "running.yaml"


def packaged(name: str) -> Path:
    """A top-level file or folder of the project. A wheel carries its own copies."""
    in_wheel = PACKAGE / "_packaged" / name
    return in_wheel if in_wheel.exists() else PACKAGE.parent / name
