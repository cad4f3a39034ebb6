"""One series in a backtest: its stored readings, delivered in batches, as USGS does."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np
from sqlalchemy import Connection

from riverwatch_dagster.alarms.series import OtherReading, Series
from riverwatch_dagster.alarms.store import decode_thresholds
from riverwatch_dagster.backtest import eventful
from riverwatch_dagster.clock import Window
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.hydrology.hydrograph import Floats, Hydrograph
from riverwatch_dagster.hydrology.levels import Level, instant
from riverwatch_dagster.parameters import ELEVATIONS, STAGE


@dataclass(eq=False)
class Feed:
    gauge: Gauge
    series: Series
    # The time that was fetched, and the time in season. Only what lies in both is replayed.
    fetched: list[Window]
    season: list[Window]
    siblings: list["Feed"] = field(default_factory=list, repr=False)
    was_silent: bool = False

    # The loaded readings, and when each is delivered.
    graph: Hydrograph = field(init=False, repr=False)
    _arrivals: Floats = field(init=False, repr=False)
    # The indexes of the readings that could bear on an alarm, and of those that come after the series' deadline.
    _eventful: list[int] = field(default_factory=list, repr=False)
    _late: list[int] = field(default_factory=list, repr=False)
    # How many of the loaded readings have been delivered.
    _delivered: int = 0

    def load(self, graph: Hydrograph, now: datetime) -> None:
        """Take the readings of the next stretch of time, with the earlier ones by which they are judged."""
        last_batch = float(self._arrivals[self._delivered - 1]) if self._delivered else -math.inf
        newest = self.series.newest
        delivered_to = newest.at.timestamp() if newest else now.timestamp() - 1
        self.graph = graph
        self._delivered = int(graph.epochs.searchsorted(delivered_to, "right"))
        self._arrivals = self._batched(last_batch)
        self._eventful = eventful.find(graph, self.series)
        deadlines = graph.epochs[:-1] + self.series.stale_after.total_seconds()
        self._late = (np.flatnonzero(self._arrivals[1:] > deadlines) + 1).tolist()

    def _batched(self, last_batch: float) -> Floats:
        """Return when each reading arrives. A gauge sends what it has, and then waits for `reports_every`."""
        every = self.series.reports_every.total_seconds()
        arrivals = [last_batch] * self._delivered
        for epoch in self.graph.epochs[self._delivered :].tolist():
            if epoch > last_batch:
                last_batch = max(epoch, last_batch + every)
            arrivals.append(last_batch)
        return np.array(arrivals)

    def deliver(self, now: float) -> tuple[datetime, bool] | None:
        """Deliver every reading that has come by an instant. Returns the time of the first, and if any is eventful."""
        first = self._delivered
        if first == len(self._arrivals) or self._arrivals[first] > now:
            return None
        self._delivered = int(self._arrivals.searchsorted(now, "right"))
        last = self._delivered - 1
        self.series.newest = Level(instant(self.graph.epochs[last]), float(self.graph.stages[last]))
        return instant(self.graph.epochs[first]), _first_from(self._eventful, first) < self._delivered

    def due(self) -> float | None:
        """Return when the next reading comes."""
        return float(self._arrivals[self._delivered]) if self._delivered < len(self._arrivals) else None

    def is_silent(self, now: datetime) -> bool:
        """Return whether a poll's check would be down. A failed sensor's readings still count as readings for that."""
        newest = self.series.newest
        return self.series.expects_readings and newest is not None and now > newest.at + self.series.stale_after

    def calm_until(self) -> float | None:
        """Return the first instant at which a reading is eventful or late. Nothing can happen before that."""
        count = len(self._arrivals)
        if self._delivered in (0, count):
            return None
        # The last loaded reading counts as late, because what follows it is not known yet.
        late = min(_first_from(self._late, self._delivered), count)
        deadline = self.graph.epochs[int(late) - 1] + self.series.stale_after.total_seconds()
        first_eventful = _first_from(self._eventful, self._delivered)
        return float(min(deadline, self._arrivals[int(first_eventful)] if first_eventful < count else math.inf))

    def delivered_from(self, start: datetime) -> Hydrograph:
        first = self.graph.epochs.searchsorted(start.timestamp())
        return Hydrograph(self.graph.epochs[first : self._delivered], self.graph.stages[first : self._delivered])

    def other_readings(self) -> Iterator[OtherReading]:
        """Yield what the gauge's other series show."""
        last = self.series.latest
        for sibling in self.siblings:
            newest = sibling.series.newest
            if last and newest:
                then = sibling.graph.between(
                    (last.at - self.series.stale_after).timestamp(), last.at.timestamp()
                ).stages
                value_then = float(then[-1]) if len(then) else None
                yield OtherReading(sibling.series.parameter_code, newest.value, newest.at, value_then)

    def edges(self) -> Iterator[datetime]:
        """The instants at which it may come into the replay, or leave it."""
        for window in (*self.fetched, *self.season):
            yield from window


def _first_from(indexes: list[int], first: int) -> float:
    position = bisect_left(indexes, first)
    return indexes[position] if position < len(indexes) else math.inf


def load_feeds(conn: Connection, config: Config, window: Window, sites: list[str] | None) -> dict[int, Feed]:
    """Rules come from the configuration as given, not as last applied, so a trial file disturbs nothing."""
    by_site: dict[str, list[Feed]] = {}
    for row in run(conn, "backtest/series.sql", sites=sites or list(config.by_site), **window._asdict()).all():
        gauge = config.by_site[row.site_code]
        if row.parameter_code in gauge.parameter_codes or (row.watched and row.parameter_code in ELEVATIONS):
            fetched = [Window(start, end) for start, end in row.fetched]
            feed = Feed(gauge, _series(gauge, config, row), fetched, _season(conn, gauge, config, window))
            by_site.setdefault(gauge.site, []).append(feed)
    for feeds in by_site.values():
        for feed in feeds:
            feed.siblings = [other for other in feeds if other is not feed]
    return {feed.series.series_id: feed for feeds in by_site.values() for feed in feeds}


def _season(conn: Connection, gauge: Gauge, config: Config, window: Window) -> list[Window]:
    if not gauge.season:
        return [window]
    ends = {"season_from": gauge.season.first, "season_to": gauge.season.last}
    rows = run(conn, "backtest/season.sql", timezone=config.timezone, **ends, **window._asdict())
    return [Window(row.start, row.end) for row in rows]


def _series(gauge: Gauge, config: Config, row: Row) -> Series:
    # A lake's elevation stands in for the stage that it lacks.
    code = row.parameter_code if row.parameter_code in gauge.parameter_codes else STAGE
    parameter = next((one for one in gauge.parameters if one.parameter == code), gauge.parameters[-1])
    configured = gauge.thresholds(parameter)
    return Series(
        series_id=row.series_id,
        site_code=gauge.site,
        parameter_code=row.parameter_code,
        site_name=gauge.name or row.usgs_name,
        newest=Level(row.observed_at, row.value) if row.observed_at else None,
        stale_after=gauge.goes_stale_after,
        reports_every=gauge.reports_every,
        expects_readings=gauge.expects_readings,
        is_held=(parameter.on_stale or gauge.on_stale) == "hold",
        is_answered=False,
        is_current=False,
        thresholds=(
            decode_thresholds(row.nws_thresholds or "{}")
            if configured is None
            else {name: float(stage) for name, stage in configured.items()}
        ),
        rules=[rule for rule in config.alarms if (rule.site, rule.parameter) == (gauge.site, code)],
        suppressed_above=row.suppressed_above,
    )
