"""One series in a backtest: its stored readings, handed over in batches at least `reports_every` apart."""

import math
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime

import numpy as np
from sqlalchemy import Connection

from riverwatch_dagster.alarms.series import OtherReading, Series, leads
from riverwatch_dagster.alarms.series_store import decode_thresholds
from riverwatch_dagster.clock import Window
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.evaluation.readings import Stored
from riverwatch_dagster.hydrology import eventful, rises
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.parameters import ELEVATIONS, STAGE


@dataclass(frozen=True, slots=True)
class PollTimes:
    """The virtual polls, in seconds since 1970."""

    start: float
    every: float

    def number(self, epoch: float) -> int:
        """Return the number of the first poll at or after an instant."""
        return math.ceil((epoch - self.start) / self.every)

    def at_or_after(self, epoch: float) -> float:
        return self.start + math.ceil((epoch - self.start) / self.every) * self.every


@dataclass
class Feed:
    polls: PollTimes
    gauge: Gauge
    series: Series
    # The time that was fetched, and the time in season. Only what lies in both is replayed.
    fetched: list[Window]
    season: list[Window]
    # The loaded readings, as lists for stepping through and as arrays for the rules that need a month.
    stored: Stored = field(default_factory=Stored)
    graph: Hydrograph = field(init=False, repr=False)
    # The indexes of the stored readings that could bear on an alarm.
    eventful: list[int] = field(default_factory=list, repr=False)
    # How many of the stored readings have been delivered, and how many readings in the whole backtest.
    delivered: int = 0
    count: int = 0
    next_batch: float = 0
    # For each batch to come: the time of the poll that brings it, and the index after its last reading.
    batches: deque[tuple[float, int]] = field(default_factory=deque, repr=False)
    was_silent: bool = False
    siblings: list["Feed"] = field(default_factory=list, repr=False)

    def extend(self, more: Stored, keep_from: datetime, start: datetime) -> None:
        """Add the next stretch of readings, and drop those before `keep_from`. None before `start` is delivered."""
        dropped = min(bisect_left(self.stored.epochs, keep_from.timestamp()), max(self.delivered - 1, 0))
        self.stored = Stored(self.stored.epochs[dropped:] + more.epochs, self.stored.values[dropped:] + more.values)
        self.graph = Hydrograph(np.array(self.stored.epochs), np.array(self.stored.values))
        flood_stage = min(self.series.thresholds.values(), default=math.inf)
        self.eventful = eventful.find(self.graph, flood_stage, is_level=self.series.is_level)
        self.delivered = max(self.delivered - dropped, bisect_left(self.stored.epochs, start.timestamp()))
        self.batches = deque(self._batched())

    def deliver(self, now: float) -> bool:
        """Deliver every batch that has come by an instant. Returns whether any of their readings is eventful."""
        first = self.delivered
        while self.batches and self.batches[0][0] <= now:
            at, self.delivered = self.batches.popleft()
        if self.delivered == first:
            return False
        self.next_batch = at + self.series.reports_every.total_seconds()
        self.count += self.delivered - first
        self.series.observed_at = datetime.fromtimestamp(self.stored.epochs[self.delivered - 1], UTC)
        self.series.value = self.stored.values[self.delivered - 1]
        self.series.discount_drop()
        return self._next_eventful(first) < self.delivered

    def due(self) -> float | None:
        """Return when the next batch comes."""
        return self.batches[0][0] if self.batches else None

    def is_silent(self, now: datetime) -> bool:
        """Return whether a poll's check would be down. A failed sensor's readings still count as readings for that."""
        newest_at = self.series.newest_at
        return self.series.expects_readings and newest_at is not None and now > newest_at + self.series.stale_after

    def calm_until(self) -> float:
        """Return the first instant at which a batch is eventful or late. Nothing can happen before that."""
        epochs = self.stored.epochs
        stale_after = self.series.stale_after.total_seconds()
        # The last loaded reading counts as eventful, because what follows it is not known yet.
        first_eventful = min(self._next_eventful(self.delivered), len(epochs) - 1)
        deadline = self.series.deadline.timestamp() if self.series.deadline else math.inf
        for at, end in self.batches:
            if at > deadline:
                break
            if end > first_eventful:
                return at
            deadline = epochs[end - 1] + stale_after
        return deadline

    def month_before(self, start: datetime) -> Hydrograph:
        """Return the delivered readings from a month before `start`."""
        return self.graph.between((start - rises.MONTH).timestamp(), self.stored.epochs[self.delivered - 1])

    def _next_eventful(self, first: int) -> float:
        position = bisect_left(self.eventful, first)
        return self.eventful[position] if position < len(self.eventful) else math.inf

    def _batched(self) -> Iterator[tuple[float, int]]:
        epochs = self.stored.epochs
        every = self.series.reports_every.total_seconds()
        first = self.delivered
        next_batch = self.next_batch
        while first < len(epochs):
            at = self.polls.at_or_after(max(epochs[first], next_batch))
            first = bisect_right(epochs, at, first)
            next_batch = at + every
            yield at, first

    def edges(self) -> Iterator[datetime]:
        """The instants at which it may come into the replay, or leave it."""
        for window in (*self.fetched, *self.season):
            yield from window


def load_feeds(conn: Connection, config: Config, window: Window, sites: list[str] | None) -> dict[int, Feed]:
    """Rules come from the configuration as given, not as last applied, so a trial file disturbs nothing."""
    polls = PollTimes(window.start.timestamp(), config.usgs.poll_every.total_seconds())
    by_site: dict[str, list[Feed]] = {}
    rows = run(conn, "evaluation/backtest_series.sql", sites=sites or list(config.by_site), **window._asdict()).all()
    for row in rows:
        gauge = config.by_site[row.site_code]
        if row.parameter_code in gauge.parameter_codes or (row.watched and row.parameter_code in ELEVATIONS):
            fetched = [Window(start, end) for start, end in row.fetched]
            feed = Feed(polls, gauge, _series(gauge, config, row), fetched, _season(conn, gauge, config, window))
            by_site.setdefault(gauge.site, []).append(feed)
    for feeds in by_site.values():
        for feed in feeds:
            feed.siblings = [other for other in feeds if other is not feed]
    return {feed.series.series_id: feed for feeds in by_site.values() for feed in feeds}


def compare_with_siblings(feed: Feed) -> None:
    """Fill in what a series knows of its gauge's others."""
    heard = [one.series for one in (feed, *feed.siblings) if one.series.observed_at]
    others = (one.series.observed_at for one in feed.siblings)
    feed.series.others_observed_at = max(filter(None, others), default=None)
    feed.series.others = list(_other_readings(feed)) if feed.was_silent else []
    feed.series.is_lead = leads(
        feed.series.parameter_code,
        has_thresholds=bool(feed.series.thresholds),
        gauge_has_thresholds=any(series.thresholds for series in heard),
        gauge_has_level=any(series.is_level for series in heard),
    )


def _other_readings(feed: Feed) -> Iterator[OtherReading]:
    last_at = feed.series.observed_at
    for sibling in feed.siblings:
        other = sibling.series
        if last_at and other.observed_at and other.value is not None:
            then = sibling.stored.between(last_at - feed.series.stale_after, last_at)
            yield OtherReading(other.parameter_code, other.value, other.observed_at, then[-1].value if then else None)


def _season(conn: Connection, gauge: Gauge, config: Config, window: Window) -> list[Window]:
    if not gauge.season:
        return [window]
    ends = {"season_from": gauge.season.first, "season_to": gauge.season.last}
    rows = run(conn, "evaluation/backtest_season.sql", timezone=config.timezone, **ends, **window._asdict())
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
        value=row.value,
        observed_at=row.observed_at,
        stale_after=gauge.goes_stale_after,
        reports_every=gauge.reports_every,
        expects_readings=gauge.expects_readings,
        is_held=(parameter.on_stale or gauge.on_stale) == "hold",
        is_configured=True,
        in_season=True,
        is_answered=False,
        is_current=False,
        is_lead=False,
        thresholds=(
            decode_thresholds(row.nws_thresholds or "{}")
            if configured is None
            else {name: float(stage) for name, stage in configured.items()}
        ),
        rules=[rule for rule in config.alarms if (rule.site, rule.parameter) == (gauge.site, code)],
        suppressed_above=row.suppressed_above,
    )
