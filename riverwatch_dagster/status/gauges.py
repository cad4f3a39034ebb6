"""The report arranged by gauge instead of by series, worst first, for the status page and digests."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import TypeVar

from sqlalchemy import Connection

from riverwatch_dagster.alarms import categories
from riverwatch_dagster.clock import HOUR, Window
from riverwatch_dagster.db.statements import optional, run
from riverwatch_dagster.history import suspects
from riverwatch_dagster.history.suspects import Suspect
from riverwatch_dagster.parameters import DISCHARGE, LEVELS
from riverwatch_dagster.status.open_alarms import Incident, OpenAlarm
from riverwatch_dagster.status.report import Situation, Status
from riverwatch_dagster.watch.blind_spots import BlindSpot
from riverwatch_dagster.watch.health import SeriesHealth

TREND_OVER = 3 * HOUR

_Alarm = TypeVar("_Alarm", bound=OpenAlarm)


@dataclass(slots=True)
class GaugeStatus:
    site_code: str
    site_name: str | None
    series: list[SeriesHealth]
    incident: Incident | None
    blind_spots: list[BlindSpot]
    # The highest flood category that the gauge is in, or was in when it was last seen.
    category: str | None

    @property
    def is_in_flood(self) -> bool:
        """Action stage is high water, and not yet a flood."""
        return _is_flood(self.category)

    @property
    def is_forecast_to_flood(self) -> bool:
        forecasts = (series.forecast for series in self.series if series.forecast)
        return any(_is_flood(forecast.category) and not forecast.only_falls for forecast in forecasts)

    @property
    def is_lost(self) -> bool:
        """It was in high water when last seen."""
        return self.incident is not None and self.incident.is_lost_gauge

    @property
    def is_in_unusual_rise(self) -> bool:
        """An unusual rise is the worst of its alarms."""
        return self.incident is not None and self.incident.kind == "unusual_rise"

    @property
    def is_high(self) -> bool:
        """It is in flood, in an unusual rise or above one of its rules, or was lost in high water."""
        if self.incident and self.incident.is_high_water:
            return True
        return self.category is not None or any(series.flood_category for series in self.series)

    @property
    def is_silent(self) -> bool:
        return any(series.freshness == "stale" and series.in_season for series in self.series)

    @property
    def missed_the_last_poll(self) -> bool:
        """A reading of it is still fresh, but the last poll brought nothing for that series."""
        return any(series.status == "offline" and series.freshness == "fresh" for series in self.series)

    @property
    def has_no_data(self) -> bool:
        return all(series.freshness == "unknown" for series in self.series)

    @property
    def awaits_stages(self) -> bool:
        return any(spot.kind == "stages_not_fetched" for spot in self.blind_spots)


@dataclass(frozen=True)
class Standing:
    """What is known of a series beyond its health."""

    series: SeriesHealth
    thresholds: dict[str, float]
    change: float | None
    # Its runs of one value, oldest first.
    stuck: list[Suspect]

    @property
    def category(self) -> str | None:
        """What the newest reading reaches. The series' `flood_category` is its alarm's, which falls an hour later."""
        return self.category_of(self.series.value)

    @property
    def is_stuck(self) -> bool:
        """The newest readings may not have been screened yet, so a run that ends just before them counts."""
        if not self.stuck or self.series.observed_at is None:
            return False
        return self.series.observed_at - self.stuck[-1].end_ts < HOUR

    def category_of(self, value: float | None) -> str | None:
        return categories.category(categories.reached(value, self.thresholds))


def worst_first(report: Status) -> list[GaugeStatus]:
    """Gauges with an incident come first, in the order of incidents. The rest follow their least healthy series."""
    series_by_site = defaultdict(list)
    for series in report.series:
        series_by_site[series.site_code].append(series)
    spots_by_site = defaultdict(list)
    for spot in report.blind_spots:
        spots_by_site[spot.site_code].append(spot)
    alarms_by_site = defaultdict(list)
    for alarm in report.alarms:
        alarms_by_site[alarm.site_code].append(alarm)
    incidents = {incident.site_code: incident for incident in report.incidents if incident.site_code in series_by_site}

    gauges = []
    for site in dict.fromkeys([*incidents, *series_by_site]):
        its_series = series_by_site[site]
        spots = spots_by_site.get(site, [])
        category = _category(its_series, alarms_by_site[site]) if site in incidents else None
        gauges.append(GaugeStatus(site, its_series[0].site_name, its_series, incidents.get(site), spots, category))
    return gauges


def _category(its_series: list[SeriesHealth], its_alarms: list[OpenAlarm]) -> str | None:
    """What the last readings reach. A failed sensor cannot lower that, and the NWS's observation can raise it."""
    reached = [alarm.category for alarm in its_alarms]
    reached += [series.flood_category for series in its_series if series.is_doubted]
    reached += [series.nws_observation.category for series in its_series if series.nws_observation]
    return max(reached, key=categories.rank_of, default=None)


def _is_flood(category: str | None) -> bool:
    return categories.rank_of(category) >= categories.MINOR


def for_visitors(report: Status) -> Status:
    """A public report without the names of subscribers, or the blind spots that are only about someone's rule."""

    def unnamed(alarm: _Alarm) -> _Alarm:
        if alarm.kind != "address_failing":
            return alarm
        return replace(alarm, headline="Messages to a subscriber are not getting through", particulars="")

    return replace(
        report,
        incidents=[replace(unnamed(incident), acknowledged_by=None) for incident in report.incidents],
        alarms=[unnamed(alarm) for alarm in report.alarms],
        # The cause of a failure may quote a mail address.
        failing_addresses=[replace(address, subscriber="", error="") for address in report.failing_addresses],
        blind_spots=[spot for spot in report.blind_spots if spot.kind != "rule_out_of_range"],
    )


def own_troubles(report: Situation) -> list[Incident]:
    """The alarms that are about no single gauge, and that the report does not give in another way.

    Those other ways are its warnings, its failing addresses and its blind spots.
    """
    given = {"address_failing", "stages_not_fetched"}
    if report.warnings:
        given |= {"source", "source_stalled", "wrong_clock"}
    if not report.is_watching:
        given.add("not_watching")
    return [incident for incident in report.incidents if not incident.site_code and incident.kind not in given]


def standings(conn: Connection, gauges: list[GaugeStatus], window: Window) -> dict[str, list[Standing]]:
    """Return each site's series, with the one that says how high the river is first."""
    ids = [series.series_id for gauge in gauges for series in gauge.series]
    rows = run(conn, "SELECT series_id, thresholds FROM series WHERE series_id = ANY (:ids)", ids=ids)
    thresholds = {row.series_id: row.thresholds for row in rows}
    changes = trends(conn, ids)
    stuck = _stuck_runs(conn, ids, window)

    def standing(series: SeriesHealth) -> Standing:
        # The fall of a failed sensor is not the river's trend.
        change = None if series.is_doubted else changes.get(series.series_id)
        return Standing(series, thresholds[series.series_id], change, stuck[series.series_id])

    return {gauge.site_code: _lead_first([standing(series) for series in gauge.series]) for gauge in gauges}


def trends(conn: Connection, series_ids: list[int]) -> dict[int, float]:
    """How far each series moved in the hours before its newest reading. One with no reading back then is left out."""
    rows = run(conn, "status/trend.sql", series_ids=series_ids, over=TREND_OVER)
    return {row.series_id: row.change for row in rows}


def _stuck_runs(conn: Connection, series_ids: list[int], window: Window) -> defaultdict[int, list[Suspect]]:
    found = optional(conn, "suspect readings", lambda: suspects.within(conn, series_ids, window)) or []
    runs = defaultdict(list)
    for suspect in found:
        if suspect.kind == "stuck":
            runs[suspect.series_id].append(suspect)
    return runs


def _lead_first(of_one_gauge: list[Standing]) -> list[Standing]:
    """The series with flood stages leads its gauge. Failing that a level does, and failing that discharge."""

    def order(standing: Standing) -> tuple[bool, bool, bool, bool, str]:
        code = standing.series.parameter_code
        return standing.series.value is None, not standing.thresholds, code not in LEVELS, code != DISCHARGE, code

    return sorted(of_one_gauge, key=order)
