"""UTC time: instants, buckets, and half-open windows of them."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

MINUTE = timedelta(minutes=1)
BUCKET = timedelta(minutes=15)
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
FIRST_DAY = date(2007, 10, 1)


def utcnow() -> datetime:
    return datetime.now(UTC)


def midnight(day: date) -> datetime:
    return datetime.combine(day, time(), UTC)


def bucket_start(instant: datetime) -> datetime:
    return instant - (instant - midnight(FIRST_DAY)) % BUCKET


def iso(instant: datetime) -> str:
    return instant.astimezone(UTC).isoformat().replace("+00:00", "Z")


class Window(NamedTuple):
    """From `start`, up to but not including `end`."""

    start: datetime
    end: datetime

    @classmethod
    def of_days(cls, first: date, last: date) -> "Window":
        return cls(midnight(first), midnight(last) + DAY)

    @classmethod
    def all_until(cls, now: datetime) -> "Window":
        return cls.of_days(FIRST_DAY, now.date())

    def until(self, instant: datetime) -> "Window":
        return Window(self.start, max(self.start, min(self.end, instant)))

    def split(self, length: timedelta) -> Iterator["Window"]:
        start = self.start
        while start < self.end:
            yield Window(start, min(start + length, self.end))
            start += length
