"""Stored readings through the live rules, on a virtual clock. It only reads the database.

The virtual source never fails, and nobody acknowledges anything. A series is looked at only in the polls at which
something can happen to it, and the rules see it only if that could bear on an alarm.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from sqlalchemy import Connection

from riverwatch_dagster.alarms import judging
from riverwatch_dagster.alarms.categories import reached
from riverwatch_dagster.alarms.evidence import Evidence, LastHeard
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.kinds.lost import SilentInHighWater
from riverwatch_dagster.alarms.kinds.silent import Outage
from riverwatch_dagster.alarms.kinds.source import could_be_stalled
from riverwatch_dagster.alarms.model import Alarms
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import DAY, HOUR, Window, iso
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.evaluation import readings, surroundings
from riverwatch_dagster.evaluation.feed import Feed, PollTimes, compare_with_siblings, load_feeds
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology import spikes
from riverwatch_dagster.hydrology.estimates import LONGEST_SILENCE
from riverwatch_dagster.notify import compose
from riverwatch_dagster.notify.message import Message
from riverwatch_dagster.notify.policy import tell
from riverwatch_dagster.notify.subscriber_state import Record

_INSTANT, _SECOND = datetime.resolution, timedelta(seconds=1)
_LOADED_AT_ONCE = 8 * DAY
_ESTIMATE_EVERY = HOUR


@dataclass(frozen=True)
class Sent:
    subscriber: str
    sent_at: datetime
    message: Message


@dataclass
class Backtest:
    events: list[Event] = field(default_factory=list)
    series: dict[int, Series] = field(default_factory=dict)
    readings: int = 0
    messages: list[Sent] = field(default_factory=list)
    digests: Counter[str] = field(default_factory=Counter)


def replay(
    db: Database, config: Config, window: Window, sites: list[str] | None, advance: Callable[[int, int], None]
) -> Backtest:
    """`advance` is told how many of the days are done."""
    with db.transaction() as conn:
        run(conn, "SET TRANSACTION READ ONLY")
        polls = _Polls(conn, config, window, load_feeds(conn, config, window, sites))
        days = list(window.split(DAY))
        for done, day in enumerate(days):
            advance(done, len(days))
            if not (day.start - window.start) % _LOADED_AT_ONCE:
                polls.load(Window(day.start, day.start + _LOADED_AT_ONCE).until(window.end))
            polls.run_until(day.end)
        advance(len(days), len(days))
        fires = _recorded_fires(conn, window)
    result = polls.result
    result.readings = polls.count_readings()
    result.events = sorted(polls.alarms.events + fires, key=lambda event: event.occurred_at)
    result.digests = Counter(name for fire in fires for name in fire.detail.get("to", ()))
    return result


class _Polls:
    """The virtual polls, numbered from the start of the window."""

    def __init__(self, conn: Connection, config: Config, window: Window, feeds: dict[int, Feed]) -> None:
        self._conn, self._config, self._window, self._feeds = conn, config, window, feeds
        self._times = PollTimes(window.start.timestamp(), config.usgs.poll_every.total_seconds())
        self._poll, self._record = 0, Record()
        self._next_telling = window.end
        # The series to look at in each poll.
        self._agenda: dict[int, set[int]] = defaultdict(set)
        self._due: set[int] = set()
        self._states: dict[int, tuple[int, bool, bool]] = {}
        self._estimated_at: dict[int, datetime] = {}
        self.alarms = Alarms([_source(), *(feed.series for feed in feeds.values())])
        self.result = Backtest(series={key: feed.series for key, feed in feeds.items()})
        for series_id, feed in feeds.items():
            for edge in feed.edges():
                self._agenda[self._times.number(edge.timestamp())].add(series_id)

    def load(self, part: Window) -> None:
        """The first part brings the readings before it too, by which its own are judged."""
        needs = {key: self._needs(feed.series, part.start) - spikes.LOOK_BACK for key, feed in self._feeds.items()}
        is_first = part.start == self._window.start
        spans = (Span(key, needs[key] if is_first else part.start, part.end - _INSTANT) for key in self._feeds)
        stored = readings.load(self._conn, spans)
        for series_id, feed in self._feeds.items():
            feed.extend(stored[series_id], needs[series_id], self._window.start)
            if (due := feed.due()) is not None:
                self._agenda[max(self._times.number(due), self._poll)].add(series_id)

    def run_until(self, end: datetime) -> None:
        while (now := self._window.start + self._poll * self._config.usgs.poll_every) < end:
            self._due = self._agenda.pop(self._poll, set())
            if self._due or now >= self._next_telling or self.alarms.of(SOURCE):
                self._evaluate([self._feeds[series_id] for series_id in sorted(self._due)], now)
            self._poll += 1

    def count_readings(self) -> int:
        self._catch_up(self._feeds.values(), self._window.end - _INSTANT)
        return sum(feed.count for feed in self._feeds.values())

    def _catch_up(self, feeds: Iterable[Feed], now: datetime) -> None:
        """Bring up to date the calm series that have been passed over. One that is due in this poll is left to it."""
        for feed in feeds:
            feed.deliver(now.timestamp() - (1 if feed.series.series_id in self._due else 0))

    def _evaluate(self, feeds: list[Feed], now: datetime) -> None:
        alarms, logged = self.alarms, len(self.alarms.events)
        checks: dict[int, list[Check]] = {}
        news: dict[int, Readings] = {}
        troubled = [feed.series for feed in feeds if self._look_at(feed, now, checks, news)]
        if troubled or alarms.of(SOURCE):
            last_heard = []
            if could_be_stalled(alarms, troubled, now):
                last_heard = self._last_heard(now)
                troubled += {one.series_id: alarms.series[one.series_id] for one in alarms.open_alarms}.values()
            silent = [one for one in troubled if SilentInHighWater.needs_surroundings(alarms, one, now)]
            evidence = Evidence(
                now,
                self._config.outages,
                judging.announces_stale(self._config),
                checks=checks,
                readings=news,
                surroundings=surroundings.load(self._conn, silent),
                last_heard=last_heard,
            )
            judging.apply(alarms, evidence, {SOURCE, *(one.series_id for one in troubled)})
            if last_heard and len(alarms.events) > logged:
                # A stall that has just opened or closed bears on every silent gauge.
                self._agenda[self._poll + 1].update(key for key, feed in self._feeds.items() if feed.was_stale)
        for feed in feeds:
            self._plan(feed, now)
        # What a subscriber is owed also turns on these, with no event.
        states = {
            one.series_id: (reached(one.value, one.thresholds), one.is_stale(now), one.is_current) for one in troubled
        }
        has_changed = not states.items() <= self._states.items()
        self._states |= states
        if has_changed or len(alarms.events) > logged or now >= self._next_telling:
            self._tell(now)

    def _look_at(self, feed: Feed, now: datetime, checks: dict[int, list[Check]], news: dict[int, Readings]) -> bool:
        """One poll of one series. True if the rules need to see it."""
        self._catch_up([feed], now)
        series, seen_to = feed.series, feed.series.observed_at
        has_alarm = bool(self.alarms.of(series.series_id))
        if feed.gauge.season:
            is_flooding = any(self.alarms.find(one.series.series_id, Flood) for one in (feed, *feed.siblings))
            series.in_season = is_flooding or _within(feed.season, now)
        series.is_answered = series.is_current = series.in_season and _within(feed.fetched, now)
        highest = feed.deliver(now.timestamp())
        self._due.discard(series.series_id)
        if not series.in_season:
            return has_alarm
        is_high = highest >= min(series.thresholds.values(), default=math.inf)
        if (
            series.observed_at
            and series.observed_at != seen_to
            and (is_high or series.rules or (has_alarm and series.thresholds))
        ):
            seen_to = max(seen_to or self._window.start, self._window.start - _INSTANT)
            start = self._needs(series, seen_to)
            levels = feed.stored.between(start - spikes.LOOK_BACK, series.observed_at)
            # Readings before the first day are not judged themselves.
            start = max(start, self._window.start)
            news[series.series_id] = Readings.screened(levels, start, seen_to, now + _INSTANT, is_level=series.is_level)
        is_stale = series.is_stale(now)
        is_calm = not (is_stale or feed.was_stale or has_alarm or series.series_id in news or series.memory.in_progress)
        if is_calm:
            return False
        self._catch_up(feed.siblings, now)
        compare_with_siblings(feed)
        if series.is_answered and series.deadline:
            checks[series.series_id] = [
                Check(now, not is_stale, "no usable reading within stale_after" if is_stale else None)
            ]
            if is_stale != feed.was_stale:
                feed.was_stale = is_stale
                at, kind = (series.deadline, "stale") if is_stale else (now, "fresh")
                last = {"value": series.value, "observed_at": series.observed_at and iso(series.observed_at)}
                self.alarms.events.append(Event(at, kind, series.series_id, last))
        if series.thresholds:
            self._estimate(series, now)
        return True

    def _estimate(self, series: Series, now: datetime) -> None:
        if not self._is_estimated(series, now) or not series.observed_at:
            series.estimate = None
        elif now - self._estimated_at.get(series.series_id, self._window.start - DAY) >= _ESTIMATE_EVERY:
            self._estimated_at[series.series_id] = now
            self._catch_up(self._feeds.values(), now)
            live = (one for one in self.result.series.values() if not one.is_stale(now))
            seen = {one.series_id: one.observed_at for one in live if one.observed_at}
            series.estimate = self._estimator.estimate(series.series_id, series.observed_at, now, seen)
            donor = series.estimate and series.estimate.donors[0]
            series.donor_name = next(
                (one.site_name for one in self.result.series.values() if one.site_code == donor), None
            )

    def _is_estimated(self, series: Series, now: datetime) -> bool:
        is_silent = series.is_level and series.is_answered and series.is_stale(now)
        return is_silent and series.observed_at is not None and now - series.observed_at <= LONGEST_SILENCE

    @cached_property
    def _estimator(self) -> estimate_store.Replay:
        return estimate_store.Replay(
            self._conn, [key for key, feed in self._feeds.items() if feed.series.is_level], self._window
        )

    def _plan(self, feed: Feed, now: datetime) -> None:
        """Put a series on the agenda of the next poll at which something can happen to it."""
        series, memory = feed.series, feed.series.memory
        is_calm = not (
            series.rules
            or feed.gauge.season
            or feed.was_stale
            or memory.in_progress
            or self.alarms.of(series.series_id)
        )
        if is_calm and series.is_answered and series.deadline and now <= series.deadline:
            self._agenda[max(self._times.number(feed.calm_until()), self._poll + 1)].add(series.series_id)
            return
        polls = [] if (due := feed.due()) is None else [self._times.number(due)]
        if series.is_answered and (deadline := series.deadline):
            if now <= deadline:
                polls.append(self._times.number((deadline + _SECOND).timestamp()))
            elif memory.breached_since:
                polls.append(self._poll + 1)
            elif series.thresholds and self._is_estimated(series, now):
                polls.append(
                    self._times.number((self._estimated_at.get(series.series_id, now) + _ESTIMATE_EVERY).timestamp())
                )
            elif series.thresholds and series.estimate:
                polls.append(self._poll + 1)
            if memory.streak.checks_against:
                polls.append(self._poll + 1)
        if polls:
            self._agenda[max(min(polls), self._poll + 1)].add(series.series_id)

    def _tell(self, now: datetime) -> None:
        self._catch_up((self._feeds[alarm.series_id] for alarm in self.alarms.all if alarm.series_id != SOURCE), now)
        telling = tell(self.alarms, self._record, self._config, now)
        for subscriber, notices in telling.due.items():
            # With no stages an estimate can raise no alarm, so it is made only for the words of an urgent one.
            for alarm in (notice.alarm for notice in notices if isinstance(notice.alarm.facts, SilentInHighWater)):
                self._estimate(self.alarms.series[alarm.series_id], now)
            message = compose.compose(subscriber, notices, self.alarms, self._config, now, lambda _: "TOKEN")
            self.result.messages.append(Sent(subscriber, now, message))
        # A message restarts its subscriber's clocks, which the next poll then finds.
        self._next_telling = now if telling.due else min(telling.deadlines, default=self._window.end)
        self.alarms.forget_settled()

    def _last_heard(self, now: datetime) -> list[LastHeard]:
        self._catch_up(self._feeds.values(), now)
        by_site = defaultdict(list)
        for feed in self._feeds.values():
            series = feed.series
            if series.observed_at and series.in_season and series.may_go_silent and feed.gauge.source == "usgs":
                is_out = self.alarms.find(series.series_id, Outage) is not None
                overdue_after = series.reports_every + DELIVERY
                heard = LastHeard(series.observed_at, overdue_after, series.stale_after, series.is_answered, is_out)
                by_site[series.site_code].append(heard)
        return [max(heard)._replace(is_out=all(one.is_out for one in heard)) for heard in by_site.values()]

    def _needs(self, series: Series, seen_to: datetime) -> datetime:
        return judging.needs_readings_from(self.alarms, series, seen_to, seen_to + _INSTANT)


def _within(windows: list[Window], now: datetime) -> bool:
    return any(start <= now < end for start, end in windows)


def _source() -> Series:
    return Series(
        series_id=SOURCE,
        site_code="",
        parameter_code="",
        site_name=None,
        value=None,
        observed_at=None,
        stale_after=timedelta(),
        reports_every=timedelta(),
        expects_readings=False,
        is_held=False,
        is_configured=True,
        in_season=True,
        is_answered=True,
        is_current=True,
        is_lead=False,
    )


def _recorded_fires(conn: Connection, window: Window) -> list[Event]:
    rows = run(
        conn,
        """SELECT occurred_at, kind, series_id, detail, origin FROM events
           WHERE origin = 'scheduled' AND occurred_at >= :start AND occurred_at < :end""",
        **window._asdict(),
    )
    return [Event(**row) for row in rows.mappings()]
