"""The report by gauge instead of by series: each once, worst first. For the status page and digests."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import Connection

from riverwatch_dagster.alarms import categories, store
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.model import Severity
from riverwatch_dagster.alarms.series import leads
from riverwatch_dagster.clock import HOUR, Window
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import suspects
from riverwatch_dagster.history.suspects import Suspect
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.status import trend
from riverwatch_dagster.status.report import Incident, OpenAlarm, Status
from riverwatch_dagster.watch.blind_spots import BlindSpot
from riverwatch_dagster.watch.health import SeriesHealth


@dataclass(slots=True)
class Gauge:
    site_code: str
    site_name: str | None
    series: list[SeriesHealth]
    incident: Incident | None
    blind_spots: list[BlindSpot]

    @property
    def is_lost(self) -> bool:
        """It was in high water when last seen."""
        return self.incident is not None and severity(self.incident) < Severity.FLOOD

    @property
    def is_high(self) -> bool:
        return self.is_lost or any(series.flood_category for series in self.series)

    @property
    def is_silent(self) -> bool:
        return any(series.freshness == "stale" and series.in_season for series in self.series)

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
        return bool(self.stuck and self.series.observed_at and self.series.observed_at - self.stuck[-1].end_ts < HOUR)

    def category_of(self, value: float | None) -> str | None:
        return categories.category(categories.reached(value, self.thresholds))


def severity(alarm: OpenAlarm) -> Severity:
    return KINDS[alarm.kind].severity


def worst_first(report: Status) -> list[Gauge]:
    """Those with an incident in its order, and then the rest in that of their least healthy series."""
    series, spots = defaultdict(list), defaultdict(list)
    for one in report.series:
        series[one.site_code].append(one)
    for spot in report.blind_spots:
        spots[spot.site_code].append(spot)
    incidents = {incident.site_code: incident for incident in report.incidents if incident.site_code in series}
    return [
        Gauge(site, series[site][0].site_name, series[site], incidents.get(site), spots.get(site, []))
        for site in dict.fromkeys([*incidents, *series])
    ]


def standings(conn: Connection, gauges: list[Gauge], window: Window) -> dict[str, list[Standing]]:
    """By site, the series that says how high the river is first. Stuck runs are those of the window."""
    ids = [series.series_id for gauge in gauges for series in gauge.series]
    rows = run(conn, "SELECT series_id, thresholds FROM series WHERE series_id = ANY (:ids)", ids=ids)
    thresholds, changes = {row.series_id: row.thresholds for row in rows}, trend.changes(conn, ids)
    stuck = defaultdict(list)
    for suspect in store.optional(conn, "suspect readings", lambda: suspects.within(conn, ids, window)) or []:
        if suspect.kind == "stuck":
            stuck[suspect.series_id].append(suspect)

    def standing(series: SeriesHealth) -> Standing:
        return Standing(series, thresholds[series.series_id], changes.get(series.series_id), stuck[series.series_id])

    return {gauge.site_code: _lead_first([standing(series) for series in gauge.series]) for gauge in gauges}


def _lead_first(some: list[Standing]) -> list[Standing]:
    reporting = [one for one in some if one.series.value is not None]

    def prominence(one: Standing) -> tuple[bool, bool, bool, str]:
        code = one.series.parameter_code
        is_lead = leads(
            code,
            has_thresholds=bool(one.thresholds),
            gauge_has_thresholds=any(other.thresholds for other in reporting),
            gauge_has_level=any(other.series.parameter_code in LEVELS for other in reporting),
        )
        return one.series.value is None, not is_lead, code not in LEVELS, code

    return sorted(some, key=prominence)
