"""Durations that the configuration accepts, but that are probably not what was meant."""

from datetime import timedelta

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY, MINUTE
from riverwatch_dagster.config.model import Config

_FREQUENT_REMINDERS = 5 * MINUTE
# Most gauges take a reading this often.
_USUAL_READING_INTERVAL = 15 * MINUTE
# High water, unusual rises and failing sensors are all judged against this much history.
_HISTORY_FOR_ALARMS = 30 * DAY


def doubts(config: Config) -> list[str]:
    """One sentence for each doubtful duration."""
    sentences = []
    for gauge in config.gauges:
        if gauge.source == "usgs" and gauge.goes_stale_after < gauge.reports_every:
            sentences.append(
                f"Gauge {gauge.site} goes stale after {phrases.duration(gauge.goes_stale_after)} but reports every "
                f"{phrases.duration(gauge.reports_every)}, so it will often look silent. "
                "Raise `stale_after`, or set `reports_every`."
            )
    for rule in config.alarms:
        if rule.rising and rule.rising.within < _USUAL_READING_INTERVAL:
            sentences.append(
                f"The rule {rule.name} needs two readings within {phrases.duration(rule.rising.within)}, "
                "and most gauges take one every 15 min."
            )
    shortest = _shortest_reminder_interval(config)
    if shortest < _FREQUENT_REMINDERS:
        sentences.append(f"`remind_every` is only {phrases.duration(shortest)}. For months, write mo, as in 1mo.")
    kept = config.retention.readings
    if kept is not None and kept < _HISTORY_FOR_ALARMS:
        sentences.append(
            f"`retention.readings` is {phrases.duration(kept)}, but high water and unusual rises are judged "
            "against the last 30 days."
        )
    return sentences


def _shortest_reminder_interval(config: Config) -> timedelta:
    own = [subscriber.remind_every for subscriber in config.subscribers if subscriber.remind_every]
    return min([config.remind_every, *own])
