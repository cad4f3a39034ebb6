"""Why an alarm ended or was lowered when the river itself did not fall. The sentences are logged with the events."""

from dataclasses import dataclass
from enum import Enum


class Why(Enum):
    """The values are stored."""

    SPIKE = "spike"
    REVISED = "revised"
    STAGES_CHANGED = "stages_changed"
    RULE_CHANGED = "rule_changed"
    RULE_REMOVED = "rule_removed"
    TURNED_OFF = "turned_off"
    GAUGE_REMOVED = "gauge_removed"
    SEASON_OVER = "season_over"
    SILENCE_ALLOWED = "silence_allowed"
    RECLASSIFIED = "reclassified"
    NO_FORECAST = "no_forecast"


_AS_IT_WAS = "The river itself may be as it was."
_SENTENCES = {
    Why.SPIKE: "The reading of {reading} was a spike in the sensor, and not the river.",
    Why.REVISED: "The reading of {reading} has been revised or withdrawn.",
    Why.STAGES_CHANGED: f"Its flood stages were changed. {_AS_IT_WAS}",
    Why.RULE_CHANGED: f"The rule was changed. {_AS_IT_WAS}",
    Why.RULE_REMOVED: f"The rule was removed. {_AS_IT_WAS}",
    Why.TURNED_OFF: f"Unusual rises were turned off for this gauge. {_AS_IT_WAS}",
    Why.GAUGE_REMOVED: f"It was removed from the configuration, so it is no longer watched. {_AS_IT_WAS}",
    Why.SEASON_OVER: f"Its season is over, so it is no longer watched. {_AS_IT_WAS}",
    Why.SILENCE_ALLOWED: "The configuration now allows this silence. The gauge has not recovered.",
    Why.RECLASSIFIED: "Its last reading is now judged differently.",
    Why.NO_FORECAST: "There is no longer a forecast for it from the NWS. That is no all-clear.",
}


@dataclass(frozen=True)
class Cause:
    why: Why
    sentence: str

    @classmethod
    def of(cls, why: Why, reading: str = "") -> "Cause":
        return cls(why, _SENTENCES[why].format(reading=reading))

    @property
    def is_false_reading(self) -> bool:
        return self.why in (Why.SPIKE, Why.REVISED)
