"""What each release wrote: a database, the exports and `status --json` of that database, and its public names."""

import json
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

import yaml

from tests.compatibility.release_2e326cf import rivers as second_rivers
from tests.compatibility.release_489a577 import rivers as third_rivers
from tests.compatibility.release_e4bbeab import rivers as first_rivers


@dataclass(frozen=True)
class Release:
    commit: str
    schema: str
    rivers: ModuleType

    @property
    def folder(self):
        return Path(__file__).parent / f"release_{self.commit}"

    @property
    def status(self):
        return json.loads((self.folder / "status.json").read_text())

    def names(self, kind):
        return set(yaml.safe_load((self.folder / "names.yaml").read_text()).get(kind, ()))


FIRST = Release("e4bbeab", "0003", first_rivers)
SECOND = Release("2e326cf", "0008", second_rivers)
THIRD = Release("489a577", "0016", third_rivers)
RELEASES = (FIRST, SECOND, THIRD)


def released_names(kind):
    """The names of one kind that any release has had."""
    return {name for release in RELEASES for name in release.names(kind)}
