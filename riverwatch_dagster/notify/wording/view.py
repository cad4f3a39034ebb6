"""What the wording of an alarm is given, and what each kind must say.

A headline must make sense alone on a lock screen. Remarks add what the headline and the last reading do not say.
Advice is for those who run Riverwatch, so it is kept apart.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import category, reached
from riverwatch_dagster.alarms.model import Alarm, Condition
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.notify.difference import Notice


@dataclass(frozen=True)
class View:
    """A notice, with what is needed to put it into words."""

    notice: Notice
    series: Series
    now: datetime
    timezone: str
    # The name to use for the gauge. Titles use a shorter one.
    gauge: str
    # There is room for the gauge's name or its last value, but not for both.
    is_brief: bool = False
    # The other notices about the same gauge.
    others: Sequence[tuple[Notice, Series]] = ()

    @property
    def alarm(self) -> Alarm:
        return self.notice.alarm

    @property
    def condition(self) -> Condition:
        return self.notice.alarm.condition

    @property
    def facts(self) -> dict[str, Any]:
        return self.notice.alarm.condition.facts

    @property
    def value(self) -> str:
        return self.series.say(self.series.value)

    @property
    def where(self) -> str:
        return f"{self.gauge} at {self.value}"

    @property
    def category(self) -> str | None:
        """The category of the last reading."""
        return category(reached(self.series.value, self.series.thresholds))

    @property
    def since(self) -> str:
        return self.local(self.condition.since)

    @property
    def lasted(self) -> str:
        ending = self.condition.ending
        return phrases.duration((ending.at if ending else self.now) - self.condition.since)

    def local(self, instant: datetime) -> str:
        return phrases.local(instant, self.timezone)


class Words:
    """The sentences of one kind of alarm."""

    def headline(self, view: View) -> str:
        raise NotImplementedError

    def remarks(self, view: View) -> str:
        return ""

    def advice(self, view: View) -> str:
        return ""

    def end_headline(self, view: View) -> str:
        raise NotImplementedError

    def end_remarks(self, view: View) -> str:
        return f"It lasted {view.lasted}, from {view.since}."

    def withdrawn_headline(self, view: View) -> str:
        return f"Alarm withdrawn: {view.gauge}"

    def withdrawn_remarks(self, view: View) -> str:
        return view.alarm.withdrawal.sentence if view.alarm.withdrawal else ""

    def aside(self, view: View) -> str:
        """Describe the alarm, open or ended, below the headline of another alarm at the same gauge."""
        return self.remarks(view) if view.alarm.is_open else self.end_remarks(view)


def sentences(*parts: str | None) -> str:
    """Join the parts that are not empty."""
    return " ".join(filter(None, parts))
