"""The kinds of argument that several commands take."""

from collections.abc import Callable
from datetime import UTC, date, datetime
from typing import Any

import click

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config import durations, values


class Parsed(click.ParamType):  # type: ignore[type-arg]
    """A value read by a function whose ValueError says what is wrong."""

    def __init__(self, name: str, parse: Callable[[str], Any]) -> None:
        self.name = name
        self._parse = parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value) if isinstance(value, str) else value
        except ValueError as error:
            self.fail(f"{error}.", param, ctx)


def _day(text: str) -> date:
    day = values.day(text)
    if day.year > 9000:
        raise ValueError(f"{text} is too far in the future")
    return day


def _instant(text: str) -> datetime:
    try:
        instant = datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a time such as 2025-12-11T15:00Z") from None
    if not instant.tzinfo:
        raise ValueError(f"{text!r} has no time zone; add Z for UTC, or an offset such as -08:00")
    return instant.astimezone(UTC)


DAY = Parsed("day", _day)
INSTANT = Parsed("time", _instant)
SITE = Parsed("site", values.site_code)
PARAMETER = Parsed("parameter", values.parameter_code)
DURATION = Parsed("duration", durations.duration)

sites_option = click.option(
    "--site", "sites", type=SITE, multiple=True, help="Include only this gauge. May be repeated."
)


def days_options(*, required: bool) -> Callable[[Callable[..., None]], Callable[..., None]]:
    first = click.option("--from", "first", type=DAY, required=required, help="The first UTC day.")
    last = click.option("--to", "last", type=DAY, required=required, help="The last UTC day, included.")
    return lambda command: first(last(command))


def require_order(first: date | None, last: date | None) -> None:
    if first and last and first > last:
        raise click.UsageError(f"--from {first} is after --to {last}.")


def require_partitions(first: date, last: date, history_from: date) -> None:
    require_order(first, last)
    if first < history_from:
        raise click.UsageError(
            f"--from {first} is before {history_from}, the first day that Riverwatch computes (`history_from`)."
        )
    today = utcnow().date()
    if last > today:
        raise click.UsageError(f"--to {last} is in the future; today is {today} in UTC.")
