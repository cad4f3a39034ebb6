"""What a digest says about each gauge."""

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import rank_of, would_reassure
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.digests.audience import Audience
from riverwatch_dagster.parameters import UNITS
from riverwatch_dagster.status import words
from riverwatch_dagster.status.gauges import GaugeStatus, Standing
from riverwatch_dagster.status.report import Status

_MOST_FIXES = 5
_MOST_REPEATS = 3


@dataclass(frozen=True)
class Entry:
    """All that a digest says about one gauge."""

    site_code: str
    name: str
    link: str | None
    is_calm: bool
    is_urgent: bool
    # Its incident's headline or, if it has none, its name. Either way, this is the only mention of the gauge.
    headline: str
    text: str


class EntryWriter:
    """Writes the entries, and collects the fixes for their blind spots as numbered notes."""

    def __init__(
        self,
        report: Status,
        gauges: list[GaugeStatus],
        troubled_sites: Container[str],
        timezone: str,
        public_url: str | None,
        audience: Audience,
    ) -> None:
        self._report = report
        self._troubled_sites = troubled_sites
        self._timezone = timezone
        self._public_url = public_url
        self._alarms = {alarm.alarm_id: alarm for alarm in report.alarms}
        self._with_broken_rule = {(one.site_code, one.parameter_code) for one in report.alarms if one.kind == "rule"}
        self._audience = audience
        spots = Counter(kind for gauge in gauges for kind in dict.fromkeys(spot.kind for spot in gauge.blind_spots))
        self._common_spots = {kind: count for kind, count in spots.items() if count > _MOST_REPEATS}
        self.fixes: list[str] = []

    def common_blind_spots(self) -> list[str]:
        """A sentence for each blind spot that too many gauges share for their entries to repeat it."""
        advice = "" if self._audience.is_public else " `riverwatch doctor` lists them."
        return [
            f"Blind spot at {count:,} gauges: {words.blind_spot(kind)}.{advice}"
            for kind, count in self._common_spots.items()
        ]

    def entry(self, gauge: GaugeStatus, standings: list[Standing], highest: float | None) -> Entry:
        """`highest` is the period's highest reading of the leading series, which is the first of `standings`."""
        name = phrases.gauge(gauge.site_name, gauge.site_code)
        sentences = [
            *self._levels(gauge, standings, highest),
            *self._outlook(standings),
            *self._other_alarms(gauge, name),
            *self._blind_spots(gauge),
            *self._responses(gauge),
        ]
        return Entry(
            site_code=gauge.site_code,
            name=name,
            link=f"{self._public_url}/gauges/{gauge.site_code}" if self._public_url else None,
            is_calm=gauge.site_code not in self._troubled_sites,
            is_urgent=bool(gauge.incident and gauge.incident.is_urgent),
            headline=gauge.incident.headline if gauge.incident else name,
            text=" ".join(f"{words.sentence(one).removesuffix('.')}." for one in sentences),
        )

    def _levels(self, gauge: GaugeStatus, standings: list[Standing], highest: float | None) -> Iterator[str]:
        lead, *others = standings
        if not lead.series.in_season:
            yield "off season"
        if lead.series.value is None:
            yield "no data"
            return
        ruled = [one for one in others if (gauge.site_code, one.series.parameter_code) in self._with_broken_rule]
        if ruled:
            # Each value is named, so that the river's level is not taken for the value that broke a rule.
            for one in [lead, *ruled]:
                yield f"{phrases.parameter(one.series.parameter_code)}: {self._present_level(gauge, one)}"
        else:
            yield self._present_level(gauge, lead)
        if lead.series.freshness != "stale":
            for other in others:
                if other.series.freshness == "stale" and other.series.in_season:
                    yield f"its {phrases.parameter(other.series.parameter_code)} is silent"
        crest_category = lead.category_of(highest)
        if rank_of(crest_category) > rank_of(lead.category):
            yield f"it crested at {phrases.quantity(highest, lead.series.parameter_code)} ({crest_category})"

    def _present_level(self, gauge: GaugeStatus, lead: Standing) -> str:
        series = lead.series
        value = phrases.quantity(series.value, series.parameter_code)
        if series.is_doubted:
            return f"the sensor shows {value}, which is not believed"
        # Whatever else the headline says, the same value is not given twice.
        is_in_headline = gauge.incident is not None and value in gauge.incident.headline
        level = _labelled(value, gauge, lead)

        if series.freshness == "stale" and series.observed_at:
            silent = f"silent for {phrases.duration(self._report.as_of - series.observed_at)}"
            return silent if is_in_headline else f"{silent}, last at {level}"
        trend = phrases.trend(lead.change, series.parameter_code, series.value)
        if is_in_headline:
            return trend
        return f"now {level}, {trend}" if gauge.incident else f"{level}, {trend}"

    def _outlook(self, standings: list[Standing]) -> Iterator[str]:
        for standing in standings:
            series = standing.series
            if series.nws_observation:
                yield words.nws_observation(series.nws_observation, series.parameter_code, self._timezone)
            if series.estimate and not would_reassure(series.estimate.high, series.value, standing.thresholds):
                yield words.estimate(series.estimate)
            if series.forecast:
                yield words.forecast(series.forecast, series.parameter_code, self._timezone)
            if series.outlook:
                yield words.outlook(series.outlook, series.parameter_code, self._report.as_of, self._timezone)
            if standing.stuck:
                yield words.stuck(standing.stuck[-1], self._timezone)

    def _other_alarms(self, gauge: GaugeStatus, name: str) -> Iterator[str]:
        """The alarms that neither the headline nor the gauge's levels show."""
        if gauge.incident is None:
            return
        for alarm_id in gauge.incident.alarm_ids:
            alarm = self._alarms[alarm_id]
            is_headline = alarm_id == gauge.incident.alarm_id
            if not is_headline and alarm.kind in ("rule", "rule_expected", "sensor_drop", "sensor_stuck", "not_judged"):
                without_name = alarm.headline.replace(f" {name}", "").rstrip(":")
                yield f"also {without_name}"

    def _blind_spots(self, gauge: GaugeStatus) -> Iterator[str]:
        for spot in gauge.blind_spots:
            if spot.kind not in self._common_spots:
                note = "" if self._audience.is_public else f" {self._note_for(spot.detail)}"
                yield f"blind spot: {words.blind_spot(spot.kind)}{note}"

    def _note_for(self, fix: str) -> str:
        if fix not in self.fixes:
            if len(self.fixes) == _MOST_FIXES:
                return "(see `riverwatch doctor`)"
            self.fixes.append(fix)
        return f"[{self.fixes.index(fix) + 1}]"

    def _responses(self, gauge: GaugeStatus) -> Iterator[str]:
        if gauge.incident and gauge.incident.acknowledged:
            yield words.acknowledgement(gauge.incident.acknowledged_by)
        # A mute with no site applies to every gauge.
        ends = [mute.ends_at for mute in self._report.silences if mute.site_code in (gauge.site_code, None)]
        if ends:
            yield f"alerts are silenced until {phrases.local(max(ends), self._timezone)}"


def _labelled(value: str, gauge: GaugeStatus, lead: Standing) -> str:
    """Add to a value its parameter if that has no unit, and its flood category unless the headline gives that."""
    code = lead.series.parameter_code
    if code not in UNITS:
        value += f" of parameter {code}"
    incident = gauge.incident
    heads_a_flood = incident is not None and KINDS[incident.kind].has_category
    if lead.category and not (incident and heads_a_flood and incident.category == lead.category):
        value += f" ({phrases.flood(lead.category)})"
    return value
