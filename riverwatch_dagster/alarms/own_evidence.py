"""What one evaluation shows the rules about Riverwatch itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from riverwatch_dagster.alarms.failing_addresses import FailingAddress


@dataclass(frozen=True)
class OwnEvidence:
    """A field that is None was not looked at this time, and its alarm stays as it is."""

    failing_jobs: Sequence[str] | None = None
    # By `address_name`.
    failing_addresses: Mapping[str, FailingAddress] | None = None
    unfetched_stages: Sequence[str] | None = None
