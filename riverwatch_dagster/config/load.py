"""Reading the configuration file, and saying exactly what is wrong with a bad one."""

import codecs
import hashlib
import os
import re
import socket
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from riverwatch_dagster import paths
from riverwatch_dagster.config.gauges import DEFAULT_GAUGES
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.errors import ConfigError

_MOST_ERRORS_SHOWN = 10
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_PLAIN_MESSAGES = {
    "missing": "this key is required",
    "tuple_type": "must be a list, with a dash before each item",
    "model_type": "must be a set of `key: value` lines",
    "too_short": "must not be empty",
    "decimal_parsing": "must be a number, with a point for decimals and no unit, such as 28.5",
}


@dataclass(frozen=True)
class ConfigFile:
    """The bytes in force, read once. With no `path`, the default gauges."""

    path: Path | None
    content: bytes = b""
    modified_at: datetime | None = field(default=None, compare=False)
    # Where relative paths start from, if this is a copy of a file in another folder.
    folder: Path | None = None

    @classmethod
    def find(cls, path: Path | None = None) -> "ConfigFile":
        """The file at `path`, or else the one that the environment names."""
        copy = os.environ.get(paths.CONFIG_COPY)
        if copy is not None:
            return replace(cls.read(Path(copy)), folder=paths.config_folder()) if copy else cls(None)
        path = path or paths.config_file()
        return cls.read(path) if path else cls(None)

    @classmethod
    def read(cls, path: Path) -> "ConfigFile":
        try:
            return cls(path, path.read_bytes(), datetime.fromtimestamp(path.stat().st_mtime, UTC))
        except OSError as error:
            raise ConfigError(f"{path}: {error.strerror}. `riverwatch init` writes a configuration.") from None

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def place(self) -> str | None:
        """Tells this file from a copy in another folder, or on another machine."""
        return f"{socket.gethostname()}:{self.path.absolute()}" if self.path else None

    def parse(self) -> Config:
        return _parse(self)


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Leaves numbers and dates as written (YAML would read 01646500 as octal), and refuses repeated keys."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(problem=f"{key.value} is given twice", problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


for _tag in ("int", "float", "timestamp"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_tag}", lambda _, node: node.value)


@lru_cache(maxsize=2)
def _parse(file: ConfigFile) -> Config:
    if file.path is None:
        return Config(gauges=DEFAULT_GAUGES, timezone="America/Chicago")
    try:
        raw = yaml.load(_decode(file.content, file.path), _Loader)
    except yaml.MarkedYAMLError as error:
        # Not str(error), which quotes the line, and the line may hold a secret.
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        mend = "indent with spaces, not tabs, and quote text that holds : # * { or ["
        raise ConfigError(f"{file.path}, line {line}: {error.problem} ({mend})") from None
    except yaml.YAMLError:
        raise ConfigError(f"{file.path}: holds control characters; save it as plain UTF-8 text") from None
    if isinstance(raw, dict):
        raw = {key: value for key, value in raw.items() if value is not None or key not in Config.model_fields}
    try:
        config = Config.model_validate({} if raw is None else raw)
    except ValidationError as error:
        problems = error.errors()
        # A list whose only item is bad is also reported as empty, which would mislead.
        problems = [problem for problem in problems if problem["type"] != "too_short"] or problems
        lines = (f"{file.path}: {_explain(problem)}" for problem in problems[:_MOST_ERRORS_SHOWN])
        raise ConfigError("\n".join(lines)) from None
    return _with_templates_in(file.folder or file.path.parent, config)


def _with_templates_in(folder: Path, config: Config) -> Config:
    """A template's path is relative to the configuration file, wherever the command is run."""
    digests = []
    for digest in config.digests:
        templates = {"template": digest.template, "html_template": digest.html_template}
        digests.append(digest.model_copy(update={key: folder / path for key, path in templates.items() if path}))
    return config.model_copy(update={"digests": tuple(digests)})


def _decode(content: bytes, path: Path) -> str:
    try:
        if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            text = content.decode("utf-32")
        elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = content.decode("utf-16")
        elif b"\0" in content[:2]:
            text = content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
        else:
            text = _BEYOND_ASCII.sub(partial(_as_windows, path), content.decode("utf-8-sig", "surrogateescape"))
    except UnicodeDecodeError:
        raise ConfigError(f"{path}: not UTF-8, UTF-16 or Windows-1252 text; save it as UTF-8") from None
    return text.replace("\N{NO-BREAK SPACE}", " ").rstrip("\x1a")


def _as_windows(path: Path, run: re.Match[str]) -> str:
    """Windows-1252 has an accent here and there. A whole word of such bytes is in a code page that we cannot tell."""
    if not any("\udc80" <= character <= "\udcff" for character in run[0]):
        return run[0]  # It was good UTF-8.
    start = run.string.rfind("\n", 0, run.start()) + 1
    is_comment = run.string[start : run.start()].lstrip().startswith("#")
    if len(run[0]) > 3 and not is_comment:
        line = run.string.count("\n", 0, start) + 1
        raise ConfigError(f"{path}, line {line}: not UTF-8, UTF-16 or Windows-1252 text; save it as UTF-8")
    return run[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _explain(problem: ErrorDetails) -> str:
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in problem["loc"]).lstrip(".")
    message = problem["msg"].removeprefix("Value error, ").replace("Input should be", "must be")
    message = _PLAIN_MESSAGES.get(problem["type"], message)
    return f"{key}: {message}" if key else message
