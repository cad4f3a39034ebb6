"""What one evaluation shows the rules about Riverwatch itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.alarms.failing_addresses import FailingAddress
from riverwatch_dagster.watch.disk import DiskSpace


@dataclass(frozen=True)
class GaugeAtRisk:
    """A gauge that was in high water when it was last seen."""

    site_code: str
    site_name: str | None
    # The rank of its flood category, or 0 if it has none.
    rank: int


@dataclass(frozen=True)
class Polling:
    """Whether polls have stopped. The other fields are filled only if they have."""

    has_stopped: bool
    last_poll: datetime | None = None
    # A sentence about the likely cause, if one is known.
    cause: str = ""
    at_risk: Sequence[GaugeAtRisk] = ()


@dataclass(frozen=True)
class OwnEvidence:
    """A field that is None was not checked this time, and its alarm stays as it is."""

    failing_jobs: Sequence[str] | None = None
    # The keys are `address_name`s.
    failing_addresses: Mapping[str, FailingAddress] | None = None
    unfetched_stages: Sequence[str] | None = None
    polling: Polling | None = None
    # Why the configuration file is refused. Empty if it is good.
    config_error: str | None = None
    disk: DiskSpace | None = None
