"""Checks of the cron lines and RRULEs that say when digests are sent."""

import re
from calendar import monthrange
from datetime import UTC, datetime
from typing import Annotated, NamedTuple

from dateutil.rrule import rrulestr
from pydantic import AfterValidator


class _CronField(NamedTuple):
    name: str
    lowest: int
    highest: int
    # The words that may stand for a number. `l` is the last day of the month.
    words: str = ""


_CRON_FIELDS = (
    _CronField("minute", 0, 59),
    _CronField("hour", 0, 23),
    _CronField("day", 1, 31, "l"),
    _CronField("month", 1, 12, "jan feb mar apr may jun jul aug sep oct nov dec"),
    _CronField("weekday", 0, 7, "mon tue wed thu fri sat sun"),
)
_CRON_ITEM = re.compile(r"(?:\*|(\w+)(?:-(\w+))?)(?:[/#][1-9][0-9]*)?", re.ASCII)


def cron(text: str) -> str:
    """Check each field of a cron line. Dagster, which runs the line, also checks it when the definitions are built."""
    refusal = f'{text!r} is not a cron line of minute, hour, day, month and weekday, such as "0 7 * * *"'
    entries = text.lower().split()
    if len(entries) != len(_CRON_FIELDS):
        raise ValueError(refusal)
    for entry, field in zip(entries, _CRON_FIELDS, strict=True):
        if not all(_fits(item, field) for item in entry.split(",")):
            raise ValueError(f"{refusal}: {entry!r} cannot be the {field.name}")
    day, month = entries[2:4]
    if day.isdecimal() and month.isdecimal():
        _, days_in_month = monthrange(2024, int(month))  # A leap year.
        if int(day) > days_in_month:
            raise ValueError(f"{text!r} never fires: that month has no such day")
    return text


def _fits(item: str, field: _CronField) -> bool:
    match = _CRON_ITEM.fullmatch(item)
    if not match:
        return False
    for bound in filter(None, match.groups()):
        is_in_range = bound.isdecimal() and field.lowest <= int(bound) <= field.highest
        if not is_in_range and bound not in field.words.split():
            return False
    return True


def rrule(text: str) -> str:
    try:
        rrulestr(text, dtstart=datetime.now(UTC))
    except (ValueError, TypeError, KeyError) as error:
        raise ValueError(f"not an RRULE such as FREQ=DAILY;BYHOUR=7;BYMINUTE=0 ({error})") from None
    if re.search(r"SECONDLY|INTERVAL=(0+\b|-)", text.upper()):
        raise ValueError("an RRULE needs a positive INTERVAL, and may fire once a minute at most")
    return text


Cron = Annotated[str, AfterValidator(cron)]
RRule = Annotated[str, AfterValidator(rrule)]
