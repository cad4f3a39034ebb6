"""What the alarms that follow a river's level share: their highest reading, their steps and their corrections."""

from dataclasses import dataclass
from datetime import datetime
from enum import Enum
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import margins
from riverwatch_dagster.alarms.model import Alarm, Kind, Update, View
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR, iso
from riverwatch_dagster.hydrology import high_water
from riverwatch_dagster.hydrology.levels import Level

# An alarm that ended longer ago than this, when its readings came, is not worth a message.
NEWS_FOR = 4 * HOUR
UNCONFIRMED = "This is a sudden jump, which the next readings will confirm or take back."


class Cause(Enum):
    """Why something that was told is no longer so, when the river did not change. The values are stored."""

    SPIKE = "spike"
    REVISED = "revised"
    STAGES_CHANGED = "stages_changed"


@dataclass(frozen=True)
class Correction:
    cause: Cause
    # The reading that proved wrong.
    reading: Level | None = None

    @classmethod
    def of(cls, reading: Level, readings: Readings) -> "Correction":
        cause = Cause.SPIKE if reading.at in readings.spikes else Cause.REVISED
        return cls(cause, reading)

    def sentence(self, series: Series) -> str:
        if self.cause is Cause.STAGES_CHANGED:
            return "Its flood stages were changed. The river itself may be as it was."
        subject = f"The reading of {series.say(self.reading.value)}" if self.reading else "An earlier reading"
        if self.cause is Cause.SPIKE:
            return f"{subject} was a spike in the sensor, and not the river."
        return f"{subject} has been revised or withdrawn."


@dataclass(kw_only=True)
class LevelKind(Kind):
    highest: Level | None = None
    # The present rate of change, in the series' unit. It is negative for a fall, and 0 for a steady river.
    rise_per_hour: float = 0
    # The alarm rests on readings that later ones have yet to confirm, such as a jump that may prove a spike.
    unconfirmed: bool = False
    # A highest reading that may have been told as a step, and then proved wrong.
    false_step: Correction | None = None

    # The rule.

    def note_trend(self, series: Series, readings: Readings) -> None:
        rate = high_water.rise_per_hour(readings.levels, series.is_level)
        self.rise_per_hour = 0 if phrases.is_steady(rate, series.parameter_code, series.value) else rate

    def note_level(self, level: Level, readings: Readings) -> None:
        """Take in one more reading of the open alarm."""
        if self.highest and level.value <= self.highest.value:
            return
        self.highest = level
        # A jump may be told as a step, so it is in doubt like one that opens an alarm.
        self.unconfirmed |= level.at in readings.undecided
        if self.false_step and self.false_step.reading and level.at > self.false_step.reading.at:
            self.false_step = None

    def lost_highest(self, readings: Readings) -> Level | None:
        """Return the highest reading if it has since proved a spike, or been revised or withdrawn."""
        if self.highest and self.highest.at >= readings.start and self.highest not in readings.levels:
            return self.highest
        return None

    def review_highest(self, alarm: Alarm[Any], series: Series, readings: Readings) -> None:
        """Find the highest reading again if it is gone. A large error is told, since it may have made a step."""
        lost = self.lost_highest(readings)
        if not lost:
            return
        remaining = readings.levels[readings.index_from(alarm.since) : readings.last_seen + 1]
        self.highest = max(remaining, key=lambda level: level.value, default=None)
        rest = readings.levels[readings.index_from(alarm.since) :]
        truly_highest = max((level.value for level in rest), default=lost.value)
        if lost.value >= margins.step_above(series, truly_highest, in_flood=True):
            self.false_step = Correction.of(lost, readings)

    def rereads_from(self, alarm: Alarm[Any], *, has_past_changed: bool) -> datetime | None:
        """Return the earliest reading that the rule needs, if the last few hours are not enough."""
        if self.unconfirmed or has_past_changed:
            return alarm.since
        return None

    # What the policy compares with what each subscriber was last told.

    def level(self, alarm: Alarm[Any], series: Series) -> float | None:
        return series.value

    def highest_level(self, alarm: Alarm[Any], series: Series) -> float | None:
        return self.highest.value if self.highest else series.value

    def next_step(self, alarm: Alarm[Any], series: Series, highest_told: float) -> float | None:
        step = margins.step_or_record(series, highest_told, alarm.since, in_flood=self.takes_flood_steps(alarm))
        # A share of no flow is nothing, and the same level again is not a step.
        return step if step > highest_told else None

    def takes_flood_steps(self, alarm: Alarm[Any]) -> bool:
        """Return whether its steps are those of a flood of minor or more: smaller, and cancelling acknowledgements."""
        return self.is_urgent(alarm)

    def step_cancels_acknowledgement(self, alarm: Alarm[Any]) -> bool:
        return self.takes_flood_steps(alarm)

    def updates(self, alarm: Alarm[Any], series: Series) -> list[Update]:
        key = self._false_step_key()
        return [Update(key)] if key else []

    def _false_step_key(self) -> str | None:
        if self.false_step and self.false_step.reading:
            return f"correction {iso(self.false_step.reading.at)}"
        return None

    # The wording.

    def told_correction(self, view: View) -> Correction | None:
        """Return the false step, if this is the message that takes it back."""
        return self.false_step if self._false_step_key() in view.updates else None

    def qualifier(self, view: View) -> str:
        """Return what follows the alarm's name in a headline, such as ", up 2.10 ft" or " (unconfirmed)"."""
        words = ""
        if self.told_correction(view):
            words += " (corrected)"
        elif view.is_step and not view.is_brief:
            words += _rise_since_told(view)
        if self.unconfirmed:
            words += " (unconfirmed)"
        return words

    def correction_sentence(self, view: View) -> str:
        correction = self.told_correction(view)
        return correction.sentence(view.series) if correction else ""

    def highest_sentence(self, view: View) -> str:
        if not self.highest:
            return ""
        return highest_so_far(view, self.highest, view.series.say(self.highest.value))


def highest_so_far(view: View, highest: Level, described: str) -> str:
    """Give the highest reading if the river is now below it. It may rise again, so this is not called a crest."""
    value = view.series.value
    if value is None or value > margins.clear_below(view.series, highest.value):
        return ""
    return f"Highest so far: {described}, {view.local(highest.at)}."


def sentences(*parts: str | None) -> str:
    """Join the parts that are not empty."""
    return " ".join(filter(None, parts))


def _rise_since_told(view: View) -> str:
    series = view.series
    if view.told_level is None or series.value is None or series.value < margins.clear_above(series, view.told_level):
        return ""
    return f", up {series.say(round(series.value - view.told_level, 2))}"
