"""Stored readings through the live rules, on a virtual clock. It only reads the database.

The virtual source never fails, and nobody acknowledges anything.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.notify.telling import Record, tell
from riverwatch_dagster.phrases import STAGE
from riverwatch_dagster.watch.alarms import decode_stages
from riverwatch_dagster.watch.board import Board, Memory, Subject
from riverwatch_dagster.watch.judge import Judge
from riverwatch_dagster.watch.level_rules import Level, look_back

_INSTANT = datetime.resolution


@dataclass(frozen=True)
class Backtest:
    events: list[Event]
    subjects: dict[int, Subject]
    readings: int
    alerts: Counter[str]
    digests: Counter[str]


@dataclass
class _Feed:
    """One series' readings, handed over in batches at least `reports_every` apart."""

    gauge: Gauge
    subject: Subject
    waiting: deque[Level] = field(default_factory=deque)
    recent: list[Level] = field(default_factory=list)
    replayed: list[Window] = field(default_factory=list)
    next_batch_at: datetime | None = None
    was_stale: bool = False

    def deliver(self, now: datetime, judge: Judge) -> list[Level]:
        """What is new, after as much of the past as a `rising` rule needs."""
        if not self.waiting or self.waiting[0].at > now or (self.next_batch_at or now) > now:
            return []
        self.next_batch_at = now + self.gauge.reports_every
        needed_from = self.waiting[0].at - look_back(judge.rules_for(self.subject))
        self.recent = [level for level in self.recent if level.at >= needed_from]
        while self.waiting and self.waiting[0].at <= now:
            self.recent.append(self.waiting.popleft())
        self.subject.observed_at, self.subject.value = self.recent[-1]
        return self.recent


def replay(db: Database, config: Config, window: Window, sites: list[str] | None = None) -> Backtest:
    judge, record, alerts, readings = Judge(config), Record(), Counter[str](), 0
    with db.transaction() as conn:
        run(conn, "SET TRANSACTION READ ONLY")
        feeds = {feed.subject.series_id: feed for feed in _feeds(conn, config, window, sites)}
        board = Board(feed.subject for feed in feeds.values())
        for day in window.split(DAY):
            readings += _load_day(conn, config, feeds, day)
            for now, _ in day.split(config.usgs.poll_every):
                if _poll(board, judge, feeds, now):
                    alerts.update(tell(board, record, config, now).keys())
                    board.alarms = [alarm for alarm in board.alarms if not alarm.settled]
        fires = _recorded_fires(conn, window)
    events = sorted(board.events + fires, key=lambda event: event.occurred_at)
    digests = Counter(name for fire in fires for name in fire.detail.get("to", ()))
    return Backtest(events, board.subjects, readings, alerts, digests)


def _poll(board: Board, judge: Judge, feeds: dict[int, _Feed], now: datetime) -> bool:
    """False if no series has anything stored for this time."""
    checks, levels, any_in_sight = {}, {}, False
    for series_id, feed in feeds.items():
        subject = feed.subject
        levels[series_id] = feed.deliver(now, judge)
        subject.in_sight = subject.is_current = any(start <= now < end for start, end in feed.replayed)
        any_in_sight |= subject.in_sight or bool(levels[series_id])
        if not (subject.in_sight and subject.deadline):
            continue
        is_stale = subject.is_stale(now)
        checks[series_id] = [Check(now, not is_stale, "no usable reading within stale_after" if is_stale else None)]
        if is_stale != feed.was_stale:
            feed.was_stale = is_stale
            at, kind = (subject.deadline, "stale") if is_stale else (now, "fresh")
            board.events.append(Event(at, kind, series_id, subject.last_reading))
    if any_in_sight:
        judge.see(board, checks, levels, now)
    return any_in_sight


def _feeds(conn: Connection, config: Config, window: Window, sites: list[str] | None) -> Iterator[_Feed]:
    """Rules come from the configuration as given, not as last applied, so a trial file disturbs nothing."""
    for row in run(conn, "evaluation/backtest_series.sql", sites=sites or list(config.by_site), start=window.start):
        gauge = config.by_site[row.site_code]
        if row.parameter_code in gauge.parameter_codes:
            yield _Feed(gauge, _subject(gauge, row))


def _subject(gauge: Gauge, row: Row) -> Subject:
    parameter = gauge.parameters[gauge.parameter_codes.index(row.parameter_code)]
    stages = gauge.flood_stages.defined() if gauge.flood_stages else decode_stages(row.nws_stages)
    return Subject(
        series_id=row.series_id,
        site_code=gauge.site,
        parameter_code=row.parameter_code,
        site_name=gauge.name or row.usgs_name,
        value=row.value,
        observed_at=row.observed_at,
        stale_after=gauge.goes_stale_after,
        expects_readings=gauge.expects_readings,
        is_held=(parameter.on_stale or gauge.on_stale) == "hold",
        is_watched=True,
        in_sight=False,
        is_current=False,
        flood_stages=stages if row.parameter_code == STAGE else {},
        memory=Memory(),
    )


def _load_day(conn: Connection, config: Config, feeds: dict[int, _Feed], day: Window) -> int:
    seasons = (
        {"series_id": key, "season_from": season and season.first, "season_to": season and season.last}
        for key, feed in feeds.items()
        for season in [feed.gauge.season]
    )
    replayed = defaultdict(list)
    hours = run(
        conn, "evaluation/backtest_hours.sql", series=as_json(seasons), timezone=config.timezone, **day._asdict()
    )
    for series_id, *span in hours:
        replayed[series_id].append(Window(*span))
    for series_id, feed in feeds.items():
        feed.replayed = replayed[series_id]
        feed.subject.is_watched = bool(feed.replayed) or feed.gauge.season is None
    spans = (Span(key, start - _INSTANT, end - _INSTANT) for key, parts in replayed.items() for start, end in parts)
    rows = run(conn, "watch/readings_since.sql", spans=as_json(spans)).all()
    for series_id, at, value in rows:
        feeds[series_id].waiting.append(Level(at, value))
    return len(rows)


def _recorded_fires(conn: Connection, window: Window) -> list[Event]:
    rows = run(
        conn,
        """SELECT occurred_at, kind, series_id, detail, origin FROM events
           WHERE origin = 'scheduled' AND occurred_at >= :start AND occurred_at < :end""",
        **window._asdict(),
    )
    return [Event(*row) for row in rows]
