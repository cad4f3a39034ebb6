"""One series in a backtest: its stored readings, handed over in batches at least `reports_every` apart."""

import math
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms.series import Series, leads
from riverwatch_dagster.alarms.series_store import decode_thresholds
from riverwatch_dagster.clock import Window
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.evaluation.readings import Stored
from riverwatch_dagster.parameters import ELEVATIONS, STAGE


@dataclass(frozen=True, slots=True)
class PollTimes:
    """The virtual polls, in seconds since 1970."""

    start: float
    every: float

    def number(self, epoch: float) -> int:
        """Of the first poll at or after an instant."""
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
    stored: Stored = field(default_factory=Stored)
    # How many of the stored readings have been handed over, and how many in all.
    delivered: int = 0
    count: int = 0
    next_batch: float = 0
    # Those to come: the poll that each comes with, in seconds since 1970, and where it ends.
    batches: deque[tuple[float, int]] = field(default_factory=deque, repr=False)
    was_stale: bool = False
    siblings: list["Feed"] = field(default_factory=list, repr=False)

    def extend(self, more: Stored, keep_from: datetime, start: datetime) -> None:
        """Take the next stretch of readings, and let go of those that no rule needs. None before `start` is news."""
        dropped = min(bisect_left(self.stored.epochs, keep_from.timestamp()), max(self.delivered - 1, 0))
        self.stored = Stored(self.stored.epochs[dropped:] + more.epochs, self.stored.values[dropped:] + more.values)
        self.delivered = max(self.delivered - dropped, bisect_left(self.stored.epochs, start.timestamp()))
        self.batches = deque(self._batched())

    def deliver(self, now: float) -> float:
        """Hand over every batch that has come by an instant. Returns the highest value in them."""
        first = self.delivered
        while self.batches and self.batches[0][0] <= now:
            at, self.delivered = self.batches.popleft()
        if self.delivered == first:
            return -math.inf
        self.next_batch = at + self.series.reports_every.total_seconds()
        self.count += self.delivered - first
        self.series.observed_at = datetime.fromtimestamp(self.stored.epochs[self.delivered - 1], UTC)
        self.series.value = self.stored.values[self.delivered - 1]
        return max(self.stored.values[first : self.delivered])

    def due(self) -> float | None:
        """When the next batch comes."""
        return self.batches[0][0] if self.batches else None

    def calm_until(self) -> float:
        """The first instant at which a batch reaches a flood stage, or is late. Nothing can happen before that."""
        epochs, values, stale_after = self.stored.epochs, self.stored.values, self.series.stale_after.total_seconds()
        lowest = min(self.series.thresholds.values(), default=math.inf)
        first, deadline = self.delivered, self.series.deadline.timestamp() if self.series.deadline else math.inf
        for at, end in self.batches:
            if at > deadline:
                break
            if end == len(epochs) or max(values[first:end]) >= lowest:
                return at
            first, deadline = end, epochs[end - 1] + stale_after
        return deadline

    def _batched(self) -> Iterator[tuple[float, int]]:
        epochs, every = self.stored.epochs, self.series.reports_every.total_seconds()
        first, next_batch = self.delivered, self.next_batch
        while first < len(epochs):
            at = self.polls.at_or_after(max(epochs[first], next_batch))
            first, next_batch = bisect_right(epochs, at, first), at + every
            yield at, first

    def edges(self) -> Iterator[datetime]:
        """The instants at which it may come into the replay, or leave it."""
        for window in (*self.fetched, *self.season):
            yield from window


def load_feeds(conn: Connection, config: Config, window: Window, sites: list[str] | None) -> dict[int, Feed]:
    """Rules come from the configuration as given, not as last applied, so a trial file disturbs nothing."""
    polls = PollTimes(window.start.timestamp(), config.usgs.poll_every.total_seconds())
    by_site: dict[str, list[Feed]] = {}
    for row in run(
        conn, "evaluation/backtest_series.sql", sites=sites or list(config.by_site), **window._asdict()
    ).all():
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
    feed.series.is_lead = leads(
        feed.series.parameter_code,
        has_thresholds=bool(feed.series.thresholds),
        gauge_has_thresholds=any(series.thresholds for series in heard),
        gauge_has_level=any(series.is_level for series in heard),
    )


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
