"""Summing up the events of a digest's period in one phrase."""

from collections import defaultdict
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.kinds import KINDS

# The words for the usual events, in the order in which they are listed. Any other alarm's opening follows, by its name.
# The end of an alarm is not listed, because the gauge's entry shows how things stand.
_WORDS = {
    "silent_in_flood": "silence in flood",
    "silent_in_high_water": "silence in high water",
    "flood": "high water",
    "unusual_rise": "an unusual rise",
    "flood_forecast": "a flood forecast",
    "rule_raised": "a rule broken",
    "flood_retracted": "a false alarm",
    "sensor_drop": "a failed sensor",
    "sensor_stuck": "a stuck sensor",
    "outage_opened": "an outage",
    "source_down": "the source was down",
    "source_stalled": "the source stalled",
    "not_watching": "Riverwatch stopped watching",
}
_LISTED = {*_WORDS, *(kind.events[0] for kind in KINDS.values() if kind.events)}


def summed_up(events: list[dict[str, Any]]) -> str:
    """Return, for example, `high water at 3 gauges, the source was down 2 times`. It is empty if nothing began."""
    sites_by_kind = defaultdict(list)
    for event in events:
        if event["kind"] in _LISTED and not phrases.is_fall(event["detail"]):
            sites_by_kind[event["kind"]].append(event["site_code"])
    kinds = [kind for kind in _WORDS if kind in sites_by_kind]
    kinds += [kind for kind in sites_by_kind if kind not in _WORDS]
    return ", ".join(f"{_words_for(kind)} {_tally(sites_by_kind[kind])}" for kind in kinds)


def _words_for(kind: str) -> str:
    return _WORDS.get(kind, kind.replace("_", " "))


def _tally(sites: list[str]) -> str:
    """An event about the source or Riverwatch itself has an empty site."""
    if sites[0]:
        return f"at {phrases.count(len(set(sites)), 'gauge')}"
    return "once" if len(sites) == 1 else f"{len(sites):,} times"
