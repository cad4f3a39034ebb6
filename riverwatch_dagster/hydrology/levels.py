"""A usable reading, as the rules of this package take it: in lists, in time order."""

from datetime import UTC, datetime
from typing import NamedTuple


class Level(NamedTuple):
    at: datetime
    value: float


def instant(epoch: float) -> datetime:
    return datetime.fromtimestamp(epoch, UTC)
