"""A digest's words: the verdict, an entry for each gauge, and the period's events summed up."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import rank_of, would_reassure
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.kinds.flood import RETRACTED
from riverwatch_dagster.alarms.model import Severity
from riverwatch_dagster.parameters import UNITS
from riverwatch_dagster.status import words
from riverwatch_dagster.status.gauges import Gauge, Standing, severity
from riverwatch_dagster.status.report import Status

# What may be wrong at a gauge, worst first, as the verdict counts it.
_LOST, _HIGH, _SILENT = "lost in high water", "in high water", "silent"
_NO_DATA, _OTHER_DATUM = "with no data", "with unusable flood stages"
_BY_SEVERITY = {
    Severity.LOST_IN_FLOOD: _LOST,
    Severity.LOST_IN_HIGH_WATER: _LOST,
    Severity.FLOOD: _HIGH,
    Severity.RULE: "breaking a rule",
    Severity.FORECAST: "forecast to flood",
    Severity.RIVERWATCH: "not fully watched",
}
_WORST_FIRST = [*_BY_SEVERITY.values(), _SILENT, _NO_DATA, _OTHER_DATUM, None]
_MOST_MENDS = 5

# The events that are summed up, with the words for them. That an alarm has ended shows in its gauge's entry.
_HAPPENINGS = {
    "silent_in_flood": "silence in flood",
    "silent_in_high_water": "silence in high water",
    "flood": "high water",
    "flood_forecast": "a flood forecast",
    "rule_raised": "a rule broken",
    RETRACTED: "a false alarm",
    "outage_opened": "an outage",
    "source_down": "the source was down",
    "source_stalled": "the source stalled",
}
_OPENINGS = {kind.events[0] for kind in KINDS.values() if kind.events}


@dataclass(frozen=True)
class Entry:
    """All that a digest says of one gauge."""

    site_code: str
    name: str
    link: str | None
    is_calm: bool
    is_urgent: bool
    # Its incident's headline or, with none, its name. Either way it is the only mention of the gauge.
    headline: str
    text: str


def concern(gauge: Gauge) -> str | None:
    """The worst that is wrong at it, or None if it is calm."""
    if gauge.incident:
        return _BY_SEVERITY.get(severity(gauge.incident), _SILENT)
    if gauge.is_silent:
        return _SILENT
    if gauge.has_no_data and any(series.in_season for series in gauge.series):
        return _NO_DATA
    return _OTHER_DATUM if any(spot.kind == "datum_mismatch" for spot in gauge.blind_spots) else None


def order(gauge: Gauge) -> tuple[int, bool]:
    """A sort key that keeps the order of incidents, and puts first those calm gauges that have a blind spot."""
    found = concern(gauge)
    return _WORST_FIRST.index(found), not (found or gauge.blind_spots)


def concerns(
    troubled: list[Gauge], by_site: Mapping[str, list[Standing]], unknown: int, *, is_fully_watched: bool
) -> list[str]:
    """Each gauge is counted once. `unknown` are those that the database has not heard of yet."""
    counts = Counter(concern(gauge) for gauge in troubled) + Counter({_NO_DATA: unknown})
    flooding = (by_site.get(gauge.site_code, []) for gauge in troubled if concern(gauge) == _HIGH)
    worst = max((one.category for some in flooding for one in some), key=rank_of, default=None)
    said: list[str] = []
    for what, count in counts.items():
        gauges = f"{count:,}" if said else phrases.count(count, "gauge")
        if what == _SILENT:
            said.append(phrases.count(count, "silent gauge"))
        elif what == _HIGH and worst and count == 1:
            said.append(f"{gauges} {'at' if worst == 'action' else 'in'} {phrases.flood(worst)}")
        elif what == _HIGH and worst:
            said.append(f"{gauges} {what} (up to {phrases.flood(worst)})")
        else:
            said.append(f"{gauges} {what}")
    return said if is_fully_watched else ["NOT FULLY WATCHED", *said]


def verdict(found: list[str], gauges: list[Gauge]) -> str:
    if found:
        return f"{', '.join(found)}."
    blind = sum(bool(gauge.blind_spots) for gauge in gauges)
    caveat = f", but {blind:,} {'has' if blind == 1 else 'have'} a blind spot" if blind else ""
    return f"All is well at {phrases.count(len(gauges), 'gauge')}{caveat}."


def happened(events: list[dict[str, Any]]) -> str:
    """`high water at 3 gauges, an outage at 1 gauge, the source was down 2 times`. Empty if nothing began."""
    sites = defaultdict(list)
    for event in events:
        if (event["kind"] in _HAPPENINGS or event["kind"] in _OPENINGS) and not phrases.is_fall(event["detail"]):
            sites[event["kind"]].append(event["site_code"])
    said = []
    for kind in dict.fromkeys([*_HAPPENINGS, *sites]):
        if where := sites.get(kind):
            times = "once" if len(where) == 1 else f"{len(where):,} times"
            tally = f"at {phrases.count(len(set(where)), 'gauge')}" if where[0] else times
            said.append(f"{_HAPPENINGS.get(kind, kind.replace('_', ' '))} {tally}")
    return ", ".join(said)


class Writer:
    """Writes the entries, and collects the mends of their blind spots as numbered notes."""

    def __init__(self, report: Status, timezone: str, public_url: str | None) -> None:
        self._report, self._timezone, self._public_url = report, timezone, public_url
        self._alarms = {alarm.alarm_id: alarm for alarm in report.alarms}
        self.mends: list[str] = []

    def entry(self, gauge: Gauge, standings: list[Standing], highest: float | None) -> Entry:
        """`highest` is the period's highest reading of the first of `standings`."""
        name = phrases.gauge(gauge.site_name, gauge.site_code)
        headline = gauge.incident.headline if gauge.incident else ""
        sentences = [
            *self._levels(standings, headline, highest),
            *self._outlook(standings),
            *self._other_alarms(gauge, name),
            *self._blind_spots(gauge),
            *self._responses(gauge),
        ]
        return Entry(
            site_code=gauge.site_code,
            name=name,
            link=f"{self._public_url}/gauges/{gauge.site_code}" if self._public_url else None,
            is_calm=concern(gauge) is None,
            is_urgent=bool(gauge.incident and gauge.incident.is_urgent),
            headline=headline or name,
            text=" ".join(f"{words.sentence(one).removesuffix('.')}." for one in sentences),
        )

    def _levels(self, standings: list[Standing], headline: str, highest: float | None) -> Iterator[str]:
        lead, *others = standings
        series, code = lead.series, lead.series.parameter_code
        if not series.in_season:
            yield "off season"
        if series.value is None or series.observed_at is None:
            yield "no data"
            return
        level = phrases.quantity(series.value, code) + ("" if code in UNITS else f" of parameter {code}")
        if lead.category and phrases.flood(lead.category) not in headline.lower():
            level += f" ({phrases.flood(lead.category)})"
        is_said = headline.endswith(f" at {level}")
        if series.freshness == "stale":
            silent = f"silent for {phrases.duration(self._report.as_of - series.observed_at)}"
            yield silent if is_said else f"{silent}, last at {level}"
        else:
            trend = phrases.trend(lead.change, code)
            yield trend if is_said else f"{'now ' if headline else ''}{level}, {trend}"
            for other in others:
                if other.series.freshness == "stale" and other.series.in_season:
                    yield f"its {phrases.parameter(other.series.parameter_code)} is silent"
        if rank_of(crest := lead.category_of(highest)) > rank_of(lead.category):
            yield f"it crested at {phrases.quantity(highest, code)} ({crest})"

    def _outlook(self, standings: list[Standing]) -> Iterator[str]:
        for one in standings:
            if (band := one.series.estimate) and not would_reassure(band.high, one.series.value, one.thresholds):
                yield words.estimate(band)
            if one.series.forecast:
                yield words.forecast(one.series.forecast, one.series.parameter_code, self._timezone)
            if one.stuck:
                yield words.stuck(one.stuck[-1], self._timezone)

    def _other_alarms(self, gauge: Gauge, name: str) -> Iterator[str]:
        """Those beneath the headline that its levels do not show."""
        if incident := gauge.incident:
            for alarm in (self._alarms[one] for one in incident.alarm_ids if one != incident.alarm_id):
                if severity(alarm) in (Severity.RULE, Severity.RIVERWATCH):
                    yield f"also {alarm.headline.replace(f' {name}', '').rstrip(':')}"

    def _blind_spots(self, gauge: Gauge) -> Iterator[str]:
        for spot in gauge.blind_spots:
            if spot.detail not in self.mends and len(self.mends) < _MOST_MENDS:
                self.mends.append(spot.detail)
            note = (
                f"[{self.mends.index(spot.detail) + 1}]" if spot.detail in self.mends else "(see `riverwatch doctor`)"
            )
            yield f"blind spot: {words.BLIND_SPOTS[spot.kind]} {note}"

    def _responses(self, gauge: Gauge) -> Iterator[str]:
        if gauge.incident and gauge.incident.acknowledged:
            yield f"acknowledged by {by}" if (by := gauge.incident.acknowledged_by) else "acknowledged"
        if ends := [one.ends_at for one in self._report.silences if one.site_code in (gauge.site_code, None)]:
            yield f"alerts are silenced until {phrases.local(max(ends), self._timezone)}"
