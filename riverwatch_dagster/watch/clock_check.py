"""Whether the machine's clock is right, judging by the `Date` header of USGS's replies.

A slow clock hides a flood: the newest readings seem to be in the future, and are not used until their time comes.
"""

import time
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.db.statements import run

if TYPE_CHECKING:
    from riverwatch_dagster.ingest.http import Meter

TOLERANCE = 10 * MINUTE


class Comparison:
    """Compares the clock with each reply that passes through a meter. `now` is the machine's time at its creation."""

    def __init__(self, now: datetime, meter: "Meter") -> None:
        self._now = now
        self._began = time.monotonic()
        self._meter = meter
        self._differences: list[timedelta] = []

    @property
    def difference(self) -> timedelta | None:
        """The machine's time less the service's. One reply that agrees is enough, since another may be from a cache."""
        return min(self._differences, key=abs, default=None)

    def before_request(self) -> None:
        self._meter.before_request()

    def after_reply(self, headers: Mapping[str, str], retry_after: float | None) -> None:
        ours = self._now + timedelta(seconds=time.monotonic() - self._began)
        if theirs := _time_of(headers):
            self._differences.append(ours - theirs)
        self._meter.after_reply(headers, retry_after)


def record(conn: Connection, difference: timedelta) -> None:
    """Note the difference that a poll found."""
    statement = "UPDATE self_watch SET earlier_clock_difference = clock_difference, clock_difference = :difference"
    run(conn, statement, difference=difference)


def error(conn: Connection) -> timedelta | None:
    """The machine's time less the service's, if the last two polls that could tell both found the clock wrong."""
    latest: timedelta | None
    latest, earlier = run(conn, "SELECT clock_difference, earlier_clock_difference FROM self_watch").one()
    return latest if is_wrong(latest) and is_wrong(earlier) else None


def is_wrong(difference: timedelta | None) -> bool:
    return difference is not None and abs(difference) > TOLERANCE


def describe(difference: timedelta) -> str:
    """`6 h slow`, to the nearest minute."""
    amount = phrases.duration(round(abs(difference) / MINUTE) * MINUTE)
    return f"{amount} {'fast' if difference > timedelta() else 'slow'}"


def warning(difference: timedelta) -> str:
    return (
        f"This machine's clock is {describe(difference)} by USGS's time, so readings are misjudged and a flood could "
        "be missed."
    )


def _time_of(headers: Mapping[str, str]) -> datetime | None:
    """The time at which a reply was sent. A cache keeps the original `Date`, and gives the seconds since as `Age`."""
    with suppress(ValueError, OverflowError):
        date = parsedate_to_datetime(headers.get("Date", ""))
        age = headers.get("Age", "")
        return date.replace(tzinfo=date.tzinfo or UTC) + timedelta(seconds=int(age) if age.isdecimal() else 0)
    return None
