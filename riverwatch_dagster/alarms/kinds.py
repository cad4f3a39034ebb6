"""Every kind of alarm, and what is always true of it. docs/reference/alarms.md has the same table in words."""

from dataclasses import dataclass

from riverwatch_dagster.config.alerts import Topic


@dataclass(frozen=True)
class Kind:
    name: str
    topics: tuple[Topic, ...]
    # The events that are logged when it opens and when it ends.
    events: tuple[str, str] | None
    # Kinds with one subject answer the same question about a series, so a reader hears only the most serious of those
    # that are open. By default a kind is its own subject, and so hides nothing.
    subject: str = ""
    # Its rank is the river's flood category.
    has_category: bool = False
    # Only a believable reading may lower or end it.
    needs_a_reading: bool = False
    # A river in high water cannot be seen.
    is_lost: bool = False
    # A gauge is silent at low water. Several of these share a message.
    is_routine: bool = False
    # It is about the source or Riverwatch itself, and not about one gauge.
    is_global: bool = False
    # Subscribers with `role: public` hear of it.
    is_public: bool = False
    # News of its end waits to share a message.
    end_waits: bool = False


def _lost(name: str, topic: Topic, end: str, *, has_category: bool) -> Kind:
    is_own_silence = topic == "outages"
    return Kind(
        name,
        ("floods", topic),
        (name, end),
        subject="sight",
        has_category=has_category,
        needs_a_reading=is_own_silence,
        is_lost=True,
        is_public=True,
    )


def _routine(name: str, topic: Topic, events: tuple[str, str] | None) -> Kind:
    return Kind(name, (topic,), events, subject="sight", is_routine=True, end_waits=True)


def _global(name: str, events: tuple[str, str], *more_topics: Topic, is_public: bool = False) -> Kind:
    return Kind(name, ("source", *more_topics), events, is_global=True, is_public=is_public)


_MOST_SERIOUS_FIRST = (
    Kind(
        "nws_rise",
        ("floods",),
        ("nws_rise", "nws_rise_ended"),
        subject="flood",
        has_category=True,
        needs_a_reading=True,
        is_public=True,
    ),
    _lost("silent_in_flood", "outages", "reporting_again", has_category=True),
    _lost("unseen_in_flood", "source", "seen_again", has_category=True),
    _lost("silent_in_high_water", "outages", "reporting_again", has_category=False),
    _lost("unseen_in_high_water", "source", "seen_again", has_category=False),
    Kind(
        "flood",
        ("floods",),
        ("flood", "flood_ended"),
        has_category=True,
        needs_a_reading=True,
        is_public=True,
        end_waits=True,
    ),
    Kind(
        "unusual_rise",
        ("floods",),
        ("unusual_rise", "unusual_rise_ended"),
        needs_a_reading=True,
        is_public=True,
        end_waits=True,
    ),
    Kind("rule", ("rules",), ("rule_raised", "rule_cleared"), needs_a_reading=True, end_waits=True),
    Kind("sensor_drop", ("floods", "outages", "rules"), ("sensor_drop", "sensor_drop_ended")),
    Kind("sensor_stuck", ("floods", "outages"), ("sensor_stuck", "sensor_stuck_ended"), end_waits=True),
    Kind("forecast", ("forecasts",), ("flood_forecast", "forecast_ended"), is_public=True, end_waits=True),
    Kind("rule_expected", ("rules",), ("rule_expected", "rule_expected_ended"), end_waits=True),
    _global("source", ("source_down", "source_up")),
    _global("source_stalled", ("source_stalled", "source_resumed")),
    _global("unseen", ("gauges_unseen", "gauges_seen")),
    _global("not_watching", ("not_watching", "watching_again"), "floods", is_public=True),
    _global("wrong_clock", ("wrong_clock", "clock_corrected"), "floods"),
    Kind("not_judged", ("source", "floods"), ("not_judged", "judged_again")),
    _global("bad_configuration", ("bad_configuration", "configuration_fixed")),
    _global("disk_low", ("disk_low", "disk_recovered")),
    _global("run_failure", ("runs_failing", "runs_recovered")),
    _global("server_down", ("server_down", "server_up")),
    _global("address_failing", ("address_failing", "address_recovered")),
    _global("stages_not_fetched", ("stages_not_fetched", "stages_fetched")),
    _routine("unreliable", "outages", ("unreliable", "reliable_again")),
    _routine("outage", "outages", ("outage_opened", "outage_closed")),
    # `watch/health.py` logs its events.
    _routine("stale", "freshness", None),
)

KINDS = {kind.name: kind for kind in _MOST_SERIOUS_FIRST}
ORDER = {name: position for position, name in enumerate(KINDS)}

CRESTED = "crested"
RETRACTED = "flood_retracted"
ESTIMATED = "flood_estimated"
WITHDRAWN = "alarm_withdrawn"
ALARM_EVENTS = [
    *dict.fromkeys(event for kind in KINDS.values() for event in kind.events or ()),
    CRESTED,
    RETRACTED,
    ESTIMATED,
]
