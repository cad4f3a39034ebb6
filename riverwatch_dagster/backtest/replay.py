"""A backtest runs stored readings through the live conditions, on a virtual clock. It only reads the database.

The virtual source never fails, and nobody acknowledges anything. A series is evaluated only in the polls at which
something can happen to it: a reading that is eventful, its deadline, or a time that one of its conditions names.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from heapq import heappop, heappush

from sqlalchemy import Connection

from riverwatch_dagster.alarms import course, engine, source
from riverwatch_dagster.alarms.evidence import Evidence, LastHeard
from riverwatch_dagster.alarms.reconcile import Ledger
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.backtest.feed import Feed, load_feeds
from riverwatch_dagster.clock import DAY, HOUR, Window, iso
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.estimates.estimate import LONGEST_SILENCE
from riverwatch_dagster.history import hydrographs
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology import rises
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.ingest.nws import landmarks
from riverwatch_dagster.notify.rehearsal import Rehearsal, Sent

_INSTANT = datetime.resolution
# Each stretch is loaded with the month before it. Their length is set so that one holds about this many series-days.
_SERIES_DAYS_AT_ONCE = 6000
_SHORTEST_STRETCH = 8
_ESTIMATE_EVERY = HOUR


@dataclass
class Backtest:
    events: list[Event] = field(default_factory=list)
    series: dict[int, Series] = field(default_factory=dict)
    # By series: how many readings were replayed.
    readings: Counter[int] = field(default_factory=Counter)
    messages: list[Sent] = field(default_factory=list)
    digests: Counter[str] = field(default_factory=Counter)


def replay(
    db: Database, config: Config, window: Window, sites: list[str] | None, advance: Callable[[int, int], None]
) -> Backtest:
    """`advance` is told how many of the days are done."""
    with db.transaction() as conn:
        run(conn, "SET TRANSACTION READ ONLY")
        feeds = load_feeds(conn, config, window, sites)
        polls = _Polls(conn, config, window, feeds)
        days_at_once = max(_SERIES_DAYS_AT_ONCE // max(len(feeds), 1), _SHORTEST_STRETCH)
        days = list(window.split(DAY))
        for done, day in enumerate(days):
            advance(done, len(days))
            if not done % days_at_once:
                polls.load(Window(day.start, day.start + days_at_once * DAY).until(window.end))
            polls.run_until(day.end)
        advance(len(days), len(days))
        fires = _recorded_fires(conn, window)
    result = polls.result
    result.events = sorted(polls.ledger.events + fires, key=lambda event: event.occurred_at)
    result.digests = Counter(name for fire in fires for name in fire.detail.get("to", ()))
    return result


class _Polls:
    """The virtual polls, numbered from the start of the window."""

    def __init__(self, conn: Connection, config: Config, window: Window, feeds: dict[int, Feed]) -> None:
        self._conn = conn
        self._config = config
        self._window = window
        self._feeds = feeds
        self._series = {SOURCE: Series(SOURCE), **{key: feed.series for key, feed in feeds.items()}}
        self._rehearsal = Rehearsal(config, window.start)
        self._poll = -1
        # The series to look at in each coming poll, and the numbers of those polls as a heap.
        self._agenda: dict[int, set[int]] = {}
        self._coming: list[int] = []
        self._estimated_at: dict[int, datetime] = {}
        self.ledger = Ledger()
        self.result = Backtest(series={key: feed.series for key, feed in feeds.items()})
        for series_id, found in landmarks.load(conn, feeds, only_in_use=False).items():
            self._series[series_id].landmarks = found
        for series_id, feed in feeds.items():
            for edge in feed.edges():
                self._look_at([series_id], edge.timestamp())

    def _look_at(self, series_ids: Iterable[int], epoch: float) -> None:
        """Put some series on the agenda of the first coming poll at or after an instant."""
        every = self._config.usgs.poll_every.total_seconds()
        poll = max(math.ceil((epoch - self._window.start.timestamp()) / every), self._poll + 1)
        if poll not in self._agenda:
            heappush(self._coming, poll)
        self._agenda.setdefault(poll, set()).update(series_ids)

    def load(self, part: Window) -> None:
        """Load a stretch of readings, with the earlier ones by which they are judged."""
        self._catch_up(self._feeds.values() if self._poll >= 0 else (), part.start)
        spans = [
            Span(key, self._needs(feed.series, part.start), part.end - _INSTANT) for key, feed in self._feeds.items()
        ]
        for (series_id, feed), graph in zip(self._feeds.items(), hydrographs.load(self._conn, spans), strict=True):
            feed.load(graph, part.start)
            self.result.readings[series_id] += len(graph.between(part.start.timestamp(), math.inf).epochs)
            self._look_at([series_id], part.start.timestamp())

    def _needs(self, series: Series, start: datetime) -> datetime:
        standing = self.ledger.standing(series.series_id).values()
        oldest = min([start, *(condition.since for condition in standing if condition.episode)])
        return course.needs_from(series, oldest, standing, oldest) - rises.MONTH - DAY

    def run_until(self, end: datetime) -> None:
        while self._coming and (now := self._window.start + self._coming[0] * self._config.usgs.poll_every) < end:
            self._poll = heappop(self._coming)
            self._run_poll([self._feeds[series_id] for series_id in sorted(self._agenda.pop(self._poll))], now)

    def _catch_up(self, feeds: Iterable[Feed], now: datetime) -> None:
        """Deliver the calm readings that have been skipped. Those that come with this poll are left to it."""
        for feed in feeds:
            if self._is_calm(feed):
                feed.deliver((now - self._config.usgs.poll_every).timestamp())

    def _run_poll(self, feeds: list[Feed], now: datetime) -> None:
        changed_from = {feed.series.series_id: since for feed in feeds if (since := self._deliver(feed, now))}
        troubled = [
            feed
            for feed in feeds
            if feed.series.series_id in changed_from or not self._is_calm(feed) or feed.is_silent(now)
        ]
        self.ledger.changed.clear()
        if troubled or self.ledger.standing(SOURCE):
            self._evaluate(troubled, changed_from, now)
        for feed in feeds:
            if times := list(filter(None, self._times(feed, now))):
                self._look_at([feed.series.series_id], min(times))
        next_due = self._rehearsal.next_due
        if self.ledger.changed or (next_due and now >= next_due):
            self._tell(now)
        if self.ledger.standing(SOURCE):
            self._look_at([], now.timestamp())

    def _is_calm(self, feed: Feed) -> bool:
        """Return whether nothing is wrong with a series, so that only an eventful or late reading can change that."""
        series = feed.series
        has_alarm = any(not alarm.settled for alarm in self.ledger.by_series.get(series.series_id, ()))
        return not (has_alarm or feed.was_silent or series.memory.in_progress or series.rules)

    def _deliver(self, feed: Feed, now: datetime) -> datetime | None:
        """Deliver the series' new readings, and return the time of the first if they must be evaluated."""
        self._catch_up([feed], now)
        series = feed.series
        if feed.gauge.season:
            standing = (self.ledger.standing(one.series.series_id) for one in (feed, *feed.siblings))
            series.in_season = any(("flood", "") in conditions for conditions in standing) or _within(feed.season, now)
        series.is_answered = series.is_current = series.in_season and _within(feed.fetched, now)
        first, is_eventful = feed.deliver(now.timestamp()) or (None, False)
        return first if series.in_season and (is_eventful or not self._is_calm(feed)) else None

    def _evaluate(self, feeds: list[Feed], changed_from: dict[int, datetime], now: datetime) -> None:
        checks = {feed.series.series_id: self._check(feed, now) for feed in feeds if feed.series.in_season}
        series = {one.series_id: one for one in (self._series[SOURCE], *(feed.series for feed in feeds))}
        evidence = Evidence(now, self._config, self._load_readings, changed_from, checks, months_left=len(series))
        of_source = self.ledger.standing(SOURCE)
        if source.could_be_stalled(of_source.values(), series.values(), now):
            evidence.last_heard = partial(self._last_heard, now)
        else:
            del series[SOURCE]
        engine.evaluate(self.ledger, series.values(), evidence)
        if self.ledger.standing(SOURCE).keys() != of_source.keys():
            # A stall that has just begun or ended bears on every gauge that is in trouble.
            self._look_at((key for key, feed in self._feeds.items() if not self._is_calm(feed)), now.timestamp())

    def _load_readings(self, series: Series, start: datetime) -> Hydrograph:
        return self._feeds[series.series_id].delivered_from(start)

    def _check(self, feed: Feed, now: datetime) -> list[Check]:
        """Make the poll's check of a series, and fill in what the conditions need to know about a silence."""
        series = feed.series
        if not (series.is_answered and series.expects_readings and series.newest):
            return []
        is_silent = feed.is_silent(now)
        if is_silent != feed.was_silent:
            self._note_freshness(feed, is_silent, now)
        series.others = []
        if is_silent:
            self._catch_up(feed.siblings, now)
            series.others = list(feed.other_readings())
        self._estimate(feed, now)
        return [Check(now, not is_silent, "no usable reading within stale_after" if is_silent else None)]

    def _note_freshness(self, feed: Feed, is_silent: bool, now: datetime) -> None:
        series = feed.series
        assert series.newest
        feed.was_silent = is_silent
        at = series.newest.at + series.stale_after if is_silent else now
        last = {"value": series.newest.value, "observed_at": iso(series.newest.at)}
        self.ledger.events.append(Event(at, "stale" if is_silent else "fresh", series.series_id, last))
        row = (
            run(self._conn, "backtest/newest_row.sql", series_id=series.series_id, now=now).one() if is_silent else None
        )
        series.qualifiers, series.sends_empty_values = row or ([], False)
        # A silent discharge is judged by whether its stage reports.
        self._look_at((one.series.series_id for one in feed.siblings if one.was_silent), now.timestamp())

    def _is_estimated(self, feed: Feed, now: datetime) -> bool:
        """With no flood stages an estimate can raise no alarm, so it is made only for the words of an urgent one."""
        series = feed.series
        is_wanted = series.thresholds or ("silent_in_high_water", "") in self.ledger.standing(series.series_id)
        is_recent = series.newest is not None and now - series.newest.at <= LONGEST_SILENCE
        return bool(feed.was_silent and series.is_level and is_recent and is_wanted)

    def _estimate(self, feed: Feed, now: datetime) -> None:
        series = feed.series
        if not series.newest or not self._is_estimated(feed, now):
            series.estimate = None
        elif now - self._estimated_at.get(series.series_id, self._window.start - DAY) >= _ESTIMATE_EVERY:
            self._estimated_at[series.series_id] = now
            self._catch_up(self._feeds.values(), now)
            seen = {
                key: one.series.newest.at
                for key, one in self._feeds.items()
                if one.series.newest and not one.is_silent(now)
            }
            series.estimate = self._estimator.estimate(series.series_id, series.newest.at, now, seen)
            donor = series.estimate and series.estimate.donors[0]
            series.donor_name = next((one.site_name for one in self._series.values() if one.site_code == donor), None)

    @cached_property
    def _estimator(self) -> estimate_store.Replay:
        levels = [key for key, feed in self._feeds.items() if feed.series.is_level]
        return estimate_store.Replay(self._conn, levels, self._window)

    def _times(self, feed: Feed, now: datetime) -> Iterator[float | None]:
        """Yield the times at which something can next happen to a series."""
        series = feed.series
        can_be_skipped = (
            series.is_answered and series.expects_readings and not feed.gauge.season and self._is_calm(feed)
        )
        if can_be_skipped and (calm_until := feed.calm_until()):
            yield calm_until
            return
        yield feed.due()
        if not series.is_answered:
            return
        if series.memory.streak.checks_against:
            yield now.timestamp()
        yield from (time.timestamp() + 1 for time in engine.changes_at(series, self.ledger) if time >= now)
        # A lost flow gets worse as its gauge's stage rises, and a lost stage as its estimate does.
        if feed.was_silent and series.thresholds and not series.is_level:
            yield from (sibling.due() for sibling in feed.siblings)
        if series.estimate or self._is_estimated(feed, now):
            yield (self._estimated_at.get(series.series_id, now) + _ESTIMATE_EVERY).timestamp()

    def _tell(self, now: datetime) -> None:
        for alarm in self.ledger.changed.values():
            if alarm.kind.name == "silent_in_high_water":
                self._estimate(self._feeds[alarm.series_id], now)
        self.result.messages += self._rehearsal.tell(self.ledger, self._series, (), now)
        self.ledger.forget_settled(now - 2 * course.NEWS_FOR)
        if self._rehearsal.next_due:
            self._look_at([], self._rehearsal.next_due.timestamp())

    def _last_heard(self, now: datetime) -> list[LastHeard]:
        self._catch_up(self._feeds.values(), now)
        by_site = defaultdict(list)
        for feed in self._feeds.values():
            series = feed.series
            if series.newest and series.in_season and series.may_go_silent and feed.gauge.source == "usgs":
                is_out = ("outage", "") in self.ledger.standing(series.series_id)
                overdue_after = series.reports_every + DELIVERY
                heard = LastHeard(series.newest.at, overdue_after, series.stale_after, series.is_answered, is_out)
                by_site[series.site_code].append(heard)
        return [max(heard)._replace(is_out=all(one.is_out for one in heard)) for heard in by_site.values()]


def _within(windows: list[Window], now: datetime) -> bool:
    return any(start <= now < end for start, end in windows)


def _recorded_fires(conn: Connection, window: Window) -> list[Event]:
    rows = run(
        conn,
        """SELECT occurred_at, kind, series_id, detail, origin FROM events
           WHERE origin = 'scheduled' AND occurred_at >= :start AND occurred_at < :end""",
        **window._asdict(),
    )
    return [Event(**row) for row in rows.mappings()]
