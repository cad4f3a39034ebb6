"""The report as Prometheus metrics."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime

from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from riverwatch_dagster.alarms.categories import rank_of
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.status.report import Status
from riverwatch_dagster.watch.health import SeriesHealth
from riverwatch_dagster.watch.watching import Duty

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_STATUSES = ("active", "degraded", "offline", "unknown")


def _is_stale(series: SeriesHealth) -> bool | None:
    if series.observed_at is None:
        return None
    return series.freshness == "stale" and series.in_season


# The name, meaning and value of each metric of a series.
# A value of None gives no sample, so that a gauge that was never seen does not read as a dry river.
_FOR_EACH_SERIES: dict[str, tuple[str, Callable[[SeriesHealth], float | None]]] = {
    "series_value": ("The newest usable reading, however old.", lambda series: series.value),
    "series_reading_timestamp_seconds": ("When it was observed.", lambda series: _seconds(series.observed_at)),
    "series_stale": ("1 if the series is in season and stale.", _is_stale),
    "series_flood_category": (
        "1 (action) to 4 (major), while a flood alarm is open.",
        lambda series: rank_of(series.flood_category) or None,
    ),
}


def render(report: Status) -> bytes:
    return generate_latest(_Report(report))


@dataclass(eq=False)
class _Report(Collector):
    report: Status

    def collect(self) -> Iterator[GaugeMetricFamily]:
        yield from self._about_riverwatch()
        yield from self._counts()
        yield from self._about_each_series()

    def _about_riverwatch(self) -> Iterator[GaugeMetricFamily]:
        report = self.report
        source = report.source
        yield _single("watching", "1 while polls, evaluations and deliveries all run on time.", report.is_watching)
        stopped = {duty.value: int(duty in report.stopped) for duty in Duty}
        yield _tally("duty_stopped", "1 if this part of watching has stopped.", "duty", stopped)
        yield _single("polling", "1 while polls run on time.", source.is_polling)
        is_up = None if source.status == "unknown" else source.status != "down"
        yield _single("source_up", "0 while the USGS source is down.", is_up)
        yield _single("last_poll_timestamp_seconds", "The last poll tried.", _seconds(source.last_poll_attempted))
        waiting = sum(address.waiting for address in report.failing_addresses)
        yield _single("undelivered_messages", "Messages waiting for an address that is failing.", waiting)

    def _counts(self) -> Iterator[GaugeMetricFamily]:
        kinds = Counter(alarm.kind for alarm in self.report.alarms)
        statuses = Counter(series.status for series in self.report.series)
        yield _tally("open_alarms", "Open alarms.", "kind", {kind: kinds[kind] for kind in KINDS})
        yield _tally("series", "Watched series.", "status", {status: statuses[status] for status in _STATUSES})

    def _about_each_series(self) -> Iterator[GaugeMetricFamily]:
        for name, (meaning, measure) in _FOR_EACH_SERIES.items():
            family = GaugeMetricFamily(f"riverwatch_{name}", meaning, labels=["site", "parameter"])
            for series in self.report.series:
                value = measure(series)
                if value is not None:
                    family.add_metric([series.site_code, series.parameter_code], value)
            yield family


def _single(name: str, meaning: str, value: float | None) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"riverwatch_{name}", meaning, value)


def _tally(name: str, meaning: str, label: str, counts: dict[str, int]) -> GaugeMetricFamily:
    family = GaugeMetricFamily(f"riverwatch_{name}", meaning, labels=[label])
    for key, count in counts.items():
        family.add_metric([key], count)
    return family


def _seconds(instant: datetime | None) -> float | None:
    return instant.timestamp() if instant else None
