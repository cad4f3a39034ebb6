"""A backtest runs stored readings through the live rules, on a virtual clock. It only reads the database.

The virtual source never fails, and nobody acknowledges anything. A series is looked at only in the polls at which
something can happen to it, and the rules see it only if that could bear on an alarm.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property, partial
from typing import Any

from sqlalchemy import Connection

from riverwatch_dagster.alarms import judging
from riverwatch_dagster.alarms.evidence import Evidence, LastHeard
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.kinds.level import LevelKind
from riverwatch_dagster.alarms.kinds.lost import SilentInHighWater
from riverwatch_dagster.alarms.kinds.silent import Outage, Unreliable
from riverwatch_dagster.alarms.kinds.source import could_be_stalled
from riverwatch_dagster.alarms.model import Alarm, Alarms
from riverwatch_dagster.alarms.readings import Readings, screen
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.alarms.series_store import add_empty_qualifiers
from riverwatch_dagster.clock import DAY, HOUR, Window, iso
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.estimates.estimate import LONGEST_SILENCE
from riverwatch_dagster.evaluation import readings, surroundings
from riverwatch_dagster.evaluation.feed import Feed, PollTimes, compare_with_siblings, load_feeds
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology import rises, spikes
from riverwatch_dagster.notify import compose
from riverwatch_dagster.notify.message import Message
from riverwatch_dagster.notify.policy import tell
from riverwatch_dagster.notify.subscriber_state import Record

_INSTANT = datetime.resolution
_SECOND = timedelta(seconds=1)
_LOADED_AT_ONCE = 8 * DAY
_ESTIMATE_EVERY = HOUR

_State = tuple[float | None, bool, bool]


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
        self._conn = conn
        self._config = config
        self._window = window
        self._feeds = feeds
        self._times = PollTimes(window.start.timestamp(), config.usgs.poll_every.total_seconds())
        self._poll = 0
        self._record = Record()
        self._next_telling = window.end
        # The series to look at in each poll.
        self._agenda: dict[int, set[int]] = defaultdict(set)
        self._due: set[int] = set()
        self._states: dict[int, _State] = {}
        self._estimated_at: dict[int, datetime] = {}
        self.alarms = Alarms([_source(), *(feed.series for feed in feeds.values())])
        self.result = Backtest(series={key: feed.series for key, feed in feeds.items()})
        for series_id, feed in feeds.items():
            for edge in feed.edges():
                self._agenda[self._times.number(edge.timestamp())].add(series_id)

    def load(self, part: Window) -> None:
        """Load a stretch of readings. The first stretch also brings the earlier ones by which its own are judged."""
        needs = {key: self._keeps_from(feed.series, part.start) for key, feed in self._feeds.items()}
        is_first = part.start == self._window.start
        spans = (Span(key, needs[key] if is_first else part.start, part.end - _INSTANT) for key in self._feeds)
        stored = readings.load(self._conn, spans)
        for series_id, feed in self._feeds.items():
            feed.extend(stored[series_id], needs[series_id], self._window.start)
            due = feed.due()
            if due is not None:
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
        """Bring up to date the calm series that have been skipped. A batch that is due in this poll is left to it."""
        for feed in feeds:
            is_due = feed.series.series_id in self._due
            feed.deliver(now.timestamp() - 1 if is_due else now.timestamp())

    def _evaluate(self, feeds: list[Feed], now: datetime) -> None:
        events_before = len(self.alarms.events)
        judged = self._poll_and_judge(feeds, now)
        for feed in feeds:
            self._plan(feed, now)

        states = {series.series_id: _state(series, now) for series in judged}
        has_new_state = any(self._states.get(series_id) != state for series_id, state in states.items())
        has_new_event = len(self.alarms.events) > events_before
        self._states |= states
        if has_new_state or has_new_event or now >= self._next_telling:
            self._tell(now)

    def _poll_and_judge(self, feeds: list[Feed], now: datetime) -> list[Series]:
        """Return the series that the rules looked at."""
        news = {}
        for feed in feeds:
            if found := self._poll_series(feed, now):
                news[feed.series.series_id] = found
        troubled = [feed for feed in feeds if feed.series.series_id in news or not self._is_calm(feed, now)]
        if not troubled and not self.alarms.of(SOURCE):
            return []
        checks = {feed.series.series_id: self._check(feed, now) for feed in troubled if feed.series.in_season}
        return self._judge([feed.series for feed in troubled], checks, news, now)

    def _is_calm(self, feed: Feed, now: datetime) -> bool:
        """Return whether nothing is wrong with a series, so that only an eventful or late batch can change that."""
        series = feed.series
        if self.alarms.of(series.series_id):
            return False
        return not series.in_season or not (feed.was_silent or series.memory.in_progress or series.is_stale(now))

    def _poll_series(self, feed: Feed, now: datetime) -> Readings | None:
        """Deliver the series' new readings, and return them if a rule needs to see them."""
        self._catch_up([feed], now)
        series = feed.series
        seen_to = series.newest_at
        if feed.gauge.season:
            is_flooding = any(self.alarms.find(one.series.series_id, Flood) for one in (feed, *feed.siblings))
            series.in_season = is_flooding or _within(feed.season, now)
        series.is_answered = series.in_season and _within(feed.fetched, now)
        series.is_current = series.is_answered
        is_eventful = feed.deliver(now.timestamp())
        self._due.discard(series.series_id)

        newest_at = series.newest_at
        if not series.in_season or newest_at is None or newest_at == seen_to:
            return None
        is_followed = series.memory.drop or any(map(_follows_readings, self.alarms.of(series.series_id)))
        if not (is_eventful or series.rules or is_followed):
            return None
        seen_to = max(seen_to or self._window.start, self._window.start - _INSTANT)
        start = self._needs(series, seen_to)
        return screen(
            series,
            feed.stored.between(start - spikes.LOOK_BACK, newest_at),
            partial(feed.month_before, start - spikes.LOOK_BACK),
            # Readings before the first day are history, and are not judged themselves.
            start=max(start, self._window.start),
            seen_to=seen_to,
            changed_from=now + _INSTANT,
        )

    def _check(self, feed: Feed, now: datetime) -> list[Check]:
        """Make the poll's check of a series, and fill in what the rules need to know about a silence."""
        series = feed.series
        checks = []
        if series.is_answered and series.deadline:
            is_silent = feed.is_silent(now)
            checks.append(Check(now, not is_silent, "no usable reading within stale_after" if is_silent else None))
            if is_silent != feed.was_silent:
                self._note_freshness(feed, series.deadline if is_silent else now, is_silent, now)
        self._catch_up(feed.siblings, now)
        compare_with_siblings(feed)
        if series.thresholds:
            self._estimate(series, now)
        return checks

    def _note_freshness(self, feed: Feed, at: datetime, is_silent: bool, now: datetime) -> None:
        series = feed.series
        feed.was_silent = is_silent
        last = {"value": series.value, "observed_at": series.observed_at and iso(series.observed_at)}
        self.alarms.events.append(Event(at, "stale" if is_silent else "fresh", series.series_id, last))
        series.empty_qualifiers = None
        if is_silent:
            add_empty_qualifiers(self._conn, {series.series_id: series}, now)
        # A silent discharge is judged by whether its stage reports.
        self._agenda[self._poll + 1].update(one.series.series_id for one in feed.siblings if one.was_silent)

    def _judge(
        self, troubled: list[Series], checks: dict[int, list[Check]], news: dict[int, Readings], now: datetime
    ) -> list[Series]:
        """Apply the rules, and return the series that they looked at."""
        alarms = self.alarms
        events_before = len(alarms.events)
        judged = {series.series_id: series for series in troubled}
        last_heard = []
        if could_be_stalled(alarms, troubled, now):
            last_heard = self._last_heard(now)
            judged |= {alarm.series_id: alarms.series[alarm.series_id] for alarm in alarms.open_alarms}
        lost = [series for series in judged.values() if judging.needs_surroundings(alarms, series, self._config, now)]
        evidence = Evidence(
            now,
            self._config,
            checks=checks,
            readings=news,
            surroundings=surroundings.load(self._conn, lost),
            last_heard=last_heard,
        )
        judging.apply(alarms, evidence, {SOURCE, *judged})
        if last_heard and len(alarms.events) > events_before:
            # A stall that has just opened or closed bears on every silent gauge.
            self._agenda[self._poll + 1].update(key for key, feed in self._feeds.items() if feed.was_silent)
        return list(judged.values())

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
        is_silent = series.is_level and series.is_answered and series.is_stale(now) and not series.doubted
        return is_silent and series.observed_at is not None and now - series.observed_at <= LONGEST_SILENCE

    @cached_property
    def _estimator(self) -> estimate_store.Replay:
        return estimate_store.Replay(
            self._conn, [key for key, feed in self._feeds.items() if feed.series.is_level], self._window
        )

    def _plan(self, feed: Feed, now: datetime) -> None:
        """Put a series on the agenda of the next poll at which something can happen to it."""
        series = feed.series
        can_be_skipped = series.is_answered and series.deadline and not series.rules and not feed.gauge.season
        if can_be_skipped and self._is_calm(feed, now):
            times = [feed.calm_until()]
        else:
            times = [time for time in (feed.due(), *self._timers(feed, now)) if time is not None]
        if times:
            self._agenda[max(self._times.number(min(times)), self._poll + 1)].add(series.series_id)

    def _timers(self, feed: Feed, now: datetime) -> Iterator[float | None]:
        """Yield the times at which a series' alarms can change without a new reading of its own."""
        series = feed.series
        if not series.is_answered or not series.deadline:
            return
        if series.memory.streak.checks_against:
            yield now.timestamp()
        if now <= series.deadline:
            yield (series.deadline + _SECOND).timestamp()
        else:
            yield from self._timers_of_a_silence(feed, now)

    def _timers_of_a_silence(self, feed: Feed, now: datetime) -> Iterator[float | None]:
        series = feed.series
        # A rule that was waiting for its `for` now fires as unconfirmed.
        if series.memory.breached_since:
            yield now.timestamp()
        if series.doubted and not feed.was_silent:
            yield (series.doubted.at + series.stale_after + _SECOND).timestamp()
        if self.alarms.find(series.series_id, Unreliable):
            yield (now + HOUR).timestamp()
        if not series.thresholds:
            return
        # A lost flow gets worse as its gauge's stage rises, and a lost stage as its estimate does.
        if not series.is_level:
            yield from (sibling.due() for sibling in feed.siblings)
        if self._is_estimated(series, now):
            yield (self._estimated_at.get(series.series_id, now) + _ESTIMATE_EVERY).timestamp()
        elif series.estimate:
            yield now.timestamp()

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

    def _keeps_from(self, series: Series, start: datetime) -> datetime:
        """Return the earliest reading that the rules can need from `start` on."""
        history = rises.MONTH if series.is_level else timedelta()
        return self._needs(series, start) - spikes.LOOK_BACK - history

    def _needs(self, series: Series, seen_to: datetime) -> datetime:
        return judging.needs_readings_from(self.alarms, series, seen_to, seen_to + _INSTANT)


def _follows_readings(alarm: Alarm[Any]) -> bool:
    return isinstance(alarm.facts, LevelKind)


def _state(series: Series, now: datetime) -> _State:
    """Return what can change the messages that are due, without any event being logged."""
    return series.value, series.is_stale(now), series.is_current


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
