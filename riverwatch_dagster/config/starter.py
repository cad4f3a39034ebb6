"""Writing a first configuration, or adding the gauges to a file that has none."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import Any

import yaml

from riverwatch_dagster import paths
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.parameters import DISCHARGE, STAGE

_SERVICES = ("usgs", "nws")
_PARAMETER_WORDS = {DISCHARGE: "discharge", STAGE: "stage"}


@dataclass(frozen=True)
class Entry:
    """A gauge to write. The title becomes a comment beside its number, and the remark a comment below it."""

    gauge: Gauge
    title: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Unfinished:
    """A configuration file that is not there yet, or lists no gauge."""

    path: Path
    text: str
    keys: dict[str, Any]

    @classmethod
    def read(cls, path: Path) -> "Unfinished | None":
        """Return None for a file that lists gauges, or that cannot be read well enough to tell."""
        try:
            text = path.read_text("utf-8-sig") if path.exists() else ""
            keys = yaml.load(text, yaml.BaseLoader) or {}
        except (UnicodeDecodeError, yaml.YAMLError, RecursionError):
            return None
        if not isinstance(keys, dict) or keys.pop("gauges", "") not in ("", [], "null", "~"):
            return None
        return cls(path, text, keys)

    def services(self) -> Config:
        """A configuration of its `usgs` and `nws` sections alone, which are usable before the file is finished."""
        sections = {name: self.keys[name] for name in _SERVICES if self.keys.get(name)}
        return ConfigFile(self.path, json.dumps(sections | {"gauges": []}).encode()).parse()

    def finish(self, entries: Sequence[Entry], timezone: str, urls: Mapping[str, str]) -> None:
        """Write the file with these gauges. Nothing is written unless the result is a valid configuration."""
        gauges = "".join(map(_lines, entries))
        text = self._completed(gauges, timezone, urls) if self.text.strip() else _new(entries, gauges, timezone, urls)
        ConfigFile(self.path, text.encode()).parse()
        self.path.write_text(text, "utf-8")

    def _completed(self, gauges: str, timezone: str, urls: Mapping[str, str]) -> str:
        """The file's own text is kept, unless it is written as JSON or one of its sections has to change."""
        if self.text.lstrip().startswith("{") or self.keys.keys() & urls.keys():
            sections = {name: {**(self.keys.get(name) or {}), "url": url} for name, url in urls.items()}
            text = yaml.safe_dump(self.keys | sections, sort_keys=False, allow_unicode=True) if self.keys else ""
        else:
            text = re.sub(r"(?m)^gauges:.*\n?", "", self.text).rstrip() + "\n" + _url_lines(urls)
        zone = "" if "timezone" in self.keys else f"timezone: {timezone}\n"
        return f"{text}{zone}\ngauges:\n{gauges}"


def _new(entries: Sequence[Entry], gauges: str, timezone: str, urls: Mapping[str, str]) -> str:
    template = Template((paths.PACKAGE / "config" / "starter.yaml").read_text("utf-8"))
    text = template.safe_substitute(gauges=gauges.rstrip("\n"), first_site=entries[0].gauge.site, timezone=timezone)
    return text + _url_lines(urls)


def _url_lines(urls: Mapping[str, str]) -> str:
    return "".join(f"{name}:\n  url: {json.dumps(url)}\n" for name, url in urls.items())


def _lines(entry: Entry) -> str:
    gauge = entry.gauge
    lines = [f'  - site: "{gauge.site}"' + (f"  # {entry.title}" if entry.title else "")]
    if gauge.name:
        lines.append(f"    name: {json.dumps(gauge.name)}")
    if gauge.tier == "critical":
        lines.append("    tier: critical")
    if "parameters" in gauge.model_fields_set:
        words = (_PARAMETER_WORDS.get(code, f'"{code}"') for code in gauge.parameter_codes)
        lines.append(f"    parameters: [{', '.join(words)}]")
    if entry.remark:
        lines.append(f"    # {entry.remark}")
    return "\n".join(lines) + "\n"
