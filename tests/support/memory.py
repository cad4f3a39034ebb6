"""Riverwatch without a database or a network: the real conditions, policy and wording, on a clock that a test moves.

It has the methods of `World` that timelines use. What it leaves out, such as the SQL that rules out calm rivers, is
covered by running the same timelines on `World` in `make soak`.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from types import SimpleNamespace

import msgspec
import numpy as np

from riverwatch_dagster.alarms import ahead, engine, source
from riverwatch_dagster.alarms.categories import category, reached
from riverwatch_dagster.alarms.evidence import Evidence, LastHeard, OwnEvidence
from riverwatch_dagster.alarms.failing_addresses import FailingAddress, address_name
from riverwatch_dagster.alarms.model import Condition
from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.alarms.reconcile import Ledger
from riverwatch_dagster.alarms.series import Memory, OtherReading, Series
from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.delivery.errands import AlertErrand
from riverwatch_dagster.delivery.recipients import NotSent
from riverwatch_dagster.delivery.roster import Entry
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.ingest.nws import forecasts
from riverwatch_dagster.ingest.nws.observations import Observation
from riverwatch_dagster.notify import policy
from riverwatch_dagster.notify.audience import Reader, State
from riverwatch_dagster.notify.block import Setting
from riverwatch_dagster.notify.compose import PLAIN, Composer
from riverwatch_dagster.notify.record import Record
from riverwatch_dagster.parameters import STAGE
from riverwatch_dagster.status import open_alarms
from tests.support.service import Service
from tests.support.world import SITE, STAGES, at

LONG_AGO = at("00:00") - 1000 * DAY


class Crash(BaseException):
    """The process dies after a message has gone, and before that is recorded."""


@dataclass
class Inbox:
    """Stands in for the recipient at an address. One whose URL begins with `pagerduty` is a pager."""

    world: "MemoryWorld"
    subscriber: str
    is_pager: bool
    key: str = "all"
    channel = PLAIN
    is_webhook = True
    connection_group = None
    is_refusing: bool = False
    received: list = field(default_factory=list)
    # On a pager: the severity of each open incident, by its key.
    incidents: dict = field(default_factory=dict)
    opened_by: dict = field(default_factory=dict)

    def send(self, title, body, *, tone, is_urgent=False, payload=None):
        self._answer()
        message = SimpleNamespace(subscriber=self.subscriber, created_at=self.world.now, title=title, body=body)
        message.__dict__.update(tone=tone, alert={"is_urgent": is_urgent}, alarms=(payload or {}).get("alarms", []))
        self.received.append(message)
        self.world.unread.append(message)

    def trigger(self, key, title, body, severity):
        self.send(title, body, tone="failure")
        self.received[-1].severity = self.incidents[key] = severity
        self.opened_by[key] = self.received[-1]

    def resolve(self, key, why):
        self._answer()
        self.incidents.pop(key, None)

    def _answer(self):
        if self.is_refusing:
            raise NotSent("address 1 answered 503 Service Unavailable")


class MemoryWorld:
    def __init__(self):
        self.now = at("12:00")
        self.service = Service()
        self.ledger = Ledger()
        self.series = {SOURCE: Series(SOURCE)}
        # By the subscriber's name and the address's number.
        self.inboxes = {}
        self.unread = []
        # Whether the next delivery dies after its first message.
        self.crashes = False
        self._entries = {}
        self._mutes = {}
        self._ids = {}
        self._stored = defaultdict(dict)
        self._changed = {}
        self._forecasts = {}
        self._observations = {}
        self._polled_at = None
        self._failed_polls = 0
        self._grace_until = {}
        self._answered_at = None

    def configure(self, *gauges, **more):
        gauges = [{"site": gauge} if isinstance(gauge, str) else gauge for gauge in gauges or [SITE]]
        self.config = Config.model_validate({**more, "gauges": [{"parameters": ["stage"], **one} for one in gauges]})
        for series in self.series.values():
            series.is_configured = series.series_id == SOURCE
        for gauge in self.config.gauges:
            for parameter in gauge.parameters:
                self._configure_series(gauge, parameter)
        entries = {}
        for address in self.config.addresses:
            is_pager = address.url.get_secret_value().startswith("pagerduty")
            self.inboxes.setdefault((address.subscriber, address.number), Inbox(self, address.subscriber, is_pager))
            new = Entry(address, Reader(None, address.key, "all", self.now, Record(), is_pager), None)
            entry = entries[new.key] = self._entries.get(new.key, new)
            reader = entry.reader
            subscriber = self.config.by_name[address.subscriber]
            entry.reader = Reader(subscriber, address.key, "all", reader.added_at, reader.record, is_pager)
        self._entries = entries

    def _configure_series(self, gauge, parameter):
        code = parameter.parameter
        series_id = self._ids.setdefault((gauge.site, code), len(self._ids) + 1)
        series = self.series.setdefault(series_id, Series(series_id, gauge.site, code))
        thresholds = gauge.thresholds(parameter)
        if thresholds is None:
            thresholds = series.thresholds
        series.thresholds = {name: float(stage) for name, stage in thresholds.items()}
        series.rules = [rule for rule in self.config.alarms if (rule.site, rule.parameter) == (gauge.site, code)]
        series.site_name = gauge.name
        series.stale_after, series.reports_every = gauge.goes_stale_after, gauge.reports_every
        series.expects_readings = gauge.expects_readings
        series.is_held = (parameter.on_stale or gauge.on_stale) == "hold"
        series.is_configured = True
        self._changed[series_id] = LONG_AGO

    # The sources

    def poll(self, now=None):
        self.now = self._polled_at = now or self.now
        is_down = self.service.fault(None) is not None
        checks = {SOURCE: [Check(self.now, not is_down, "USGS answered 503" if is_down else None)]}
        for series in () if is_down else self._watched():
            self._fetch(series)
            deadline = series.newest and series.newest.at + series.stale_after
            # After a failure of the source, what was fresh before it may still be on its way.
            if self._failed_polls >= 2 and deadline and self._answered_at and deadline >= self._answered_at:
                self._grace_until[series] = self.now + series.reports_every
            is_stale = deadline and self.now > deadline
            if (
                deadline
                and series.expects_readings
                and not (is_stale and self._grace_until.get(series, LONG_AGO) > self.now)
            ):
                checks[series.series_id] = [Check(self.now, not is_stale, "no usable reading" if is_stale else None)]
        self._failed_polls = self._failed_polls + 1 if is_down else 0
        self._answered_at = self._answered_at if is_down else self.now
        self.evaluate(checks=checks)

    def _watched(self):
        return [series for series in self.series.values() if series.site_code and series.is_configured]

    def _fetch(self, series):
        samples = self.service.one(series.site_code, series.parameter_code).sent(self.now)
        usable = {sample.at: float(sample.value) for sample in samples if sample.value is not None}
        differing = usable.items() ^ self._stored[series].items()
        if differing:
            first = min(differing)[0]
            self._changed[series.series_id] = min(first, self._changed.get(series.series_id, first))
            self._stored[series] = usable
            series.newest = Level(*max(usable.items())) if usable else None
        if samples:
            series.qualifiers = list(samples[-1].qualifiers or ())
            series.sends_empty_values = samples[-1].value is None
        series.suppressed_above = self.service.one(series.site_code, series.parameter_code).suppressed_above

    def backfill(self, first, last=None):
        """Every poll sees all that has been published."""

    def poll_at(self, *clocks, day=25):
        for clock in clocks:
            self.poll(at(clock, day))

    def poll_until(self, end, every=5 * MINUTE):
        while self.now + every <= end:
            self.poll(self.now + every)

    def one(self, site=SITE, parameter=STAGE):
        return self.series[self._ids[site, parameter]]

    def forecast(self, points, site=SITE):
        """The NWS issues a forecast. Each point is the hours after noon, and the stage."""
        series = self.one(site)
        if self.config.by_site[site].flood_stages is None and not series.thresholds:
            series.thresholds = dict(STAGES)
            self._changed[series.series_id] = LONG_AGO
        self._forecasts[series] = (
            self.now,
            [((at("12:00") + hours * HOUR).timestamp(), stage) for hours, stage in points],
        )
        self.poll()

    def observe(self, value, site=SITE):
        """The NWS observes a stage now, and is asked for it."""
        self._observations[self.one(site)] = Level(self.now, value)

    # Evaluating and delivering

    def evaluate(self, now=None, *, checks=None, failing_jobs=None):
        self.now = now or self.now
        for series in self._watched():
            self._describe(series)
        evidence = Evidence(self.now, self.config, self._load, self._changed, checks or {})
        evidence.own = OwnEvidence(failing_jobs=failing_jobs, failing_addresses=self._failing_addresses())
        if source.could_be_stalled(self.ledger.standing(SOURCE).values(), self.series.values(), self.now):
            evidence.last_heard = self._last_heard
        failed = engine.evaluate(self.ledger, self.series.values(), evidence)
        self._changed = {series_id: self._changed[series_id] for series_id in failed & self._changed.keys()}
        self.deliver()

    def _describe(self, series):
        """Fill in what the database would say of a series."""
        series.failed_requests = self._failed_polls
        series.is_answered = not self._failed_polls and self.now - (self._polled_at or LONG_AGO) <= 10 * MINUTE
        series.is_current = self.now - (self._polled_at or self.now) <= 65 * MINUTE
        siblings = [one for one in self._watched() if one.site_code == series.site_code and one is not series]
        series.others = [self._other(one, series) for one in siblings if one.newest and series.newest]

        issued_at, points = self._forecasts.get(series, (LONG_AGO, []))
        series.forecast = None
        if self.now - issued_at <= forecasts.SHOWN_FOR and points[-1][0] >= self.now.timestamp():
            epochs, values = zip(*points, strict=True)
            row = SimpleNamespace(issued_at=issued_at, epochs=epochs, values=values, thresholds=series.thresholds)
            row.newest_value = series.newest and series.newest.value
            series.forecast = forecasts._forecast(row, self.now)
        seen = self._observations.get(series)
        is_newer = seen and self.now - seen.at <= DAY and (not series.newest or seen.at > series.newest.at)
        series.nws_observation = (
            Observation(*seen, category(reached(seen.value, series.thresholds))) if is_newer else None
        )

    def _other(self, other, series):
        last_at = series.newest.at
        then = [value for when, value in self._stored[other].items() if last_at - series.stale_after <= when <= last_at]
        return OtherReading(other.parameter_code, other.newest.value, other.newest.at, then[-1] if then else None)

    def _load(self, series, start):
        readings = [(when.timestamp(), value) for when, value in self._stored[series].items() if when >= start]
        return Hydrograph(*np.array(readings).reshape(-1, 2).T)

    def _last_heard(self):
        heard = defaultdict(list)
        for series in self._watched():
            if series.newest and series.may_go_silent:
                is_out = ("outage", "") in self.ledger.standing(series.series_id)
                waits = (series.reports_every + DELIVERY, series.stale_after)
                heard[series.site_code].append(LastHeard(series.newest.at, *waits, series.is_answered, is_out))
        return [max(its)._replace(is_out=all(one.is_out for one in its)) for its in heard.values()]

    def _failing_addresses(self):
        return {
            address_name(*entry.key[:2]): FailingAddress(
                entry.key[0], 1, failure.attempts, failure.since, failure.error, False
            )
            for entry in self._entries.values()
            if (failure := entry.failure)
        }

    def deliver(self):
        alarms = [alarm for alarm in self.ledger if not alarm.settled]
        state = State(alarms, self.series, list(self._mutes.values()), self.config, self.now)
        composer = Composer(state)
        entries = list(self._entries.values())
        all_owed, _ = policy.owed_to_all([entry.reader for entry in entries], state)
        try:
            still_owed = [
                self._serve(entry, owed, state, composer) for entry, owed in zip(entries, all_owed, strict=True)
            ]
        except Crash:
            self.crashes = False
            return
        for alarm in policy.settled(still_owed, state):
            alarm.settled = True

    def _serve(self, entry, owed, state, composer):
        errand = AlertErrand(entry, owed, state)
        with_retries = True
        while errand.is_due(with_retries=with_retries):
            errand.recipients = [self.inboxes[entry.address.subscriber, entry.address.number]]
            errand.write(composer)
            errand.send()
            if self.crashes:
                raise Crash
            errand.note_outcome()
            self.ledger.events += [] if errand.failure else errand.draft.events
            errand = AlertErrand(entry, policy.owed_to(entry.reader, owed.called, state), state)
            with_retries = False
        return errand.owed

    def failures(self, subscriber, number):
        entries = (
            one
            for one in self._entries.values()
            if (one.address.subscriber, one.address.number) == (subscriber, number)
        )
        return [entry.failure for entry in entries if entry.failure]

    def restart(self):
        """Keep only what would be stored."""
        for series in self.series.values():
            series.memory = msgspec.json.decode(msgspec.json.encode(series.memory), type=Memory)
        for alarm in self.ledger:
            alarm.condition = msgspec.json.decode(msgspec.json.encode(alarm.condition), type=Condition)
        for entry in self._entries.values():
            entry.reader.record = msgspec.json.decode(msgspec.json.encode(entry.reader.record), type=Record)

    # What people do and see

    def acknowledge(self, by=None):
        for alarm in self.ledger:
            if alarm.is_open:
                alarm.acknowledge(by, self.now)

    def silence(self, site, until: datetime):
        self._mutes[site] = Mute(site, until, "repairs")

    def messages(self):
        messages, self.unread = self.unread, []
        return messages

    def titles(self):
        return [message.title for message in self.messages()]

    def events(self, *kinds):
        found = (event for event in self.ledger.events if event.kind in kinds)
        return [
            vars(event) | {"site_code": self.series[event.series_id].site_code}
            for event in sorted(found, key=lambda event: event.occurred_at)
        ]

    def status(self):
        setting = Setting(self.series, self.now, self.config.timezone)
        incidents, alarms = open_alarms.describe(list(self.ledger), setting, with_advice=True)
        return SimpleNamespace(incidents=incidents, alarms=alarms)

    def health(self, site=SITE):
        series = self.one(site)
        flood = self.ledger.standing(series.series_id).get(("flood", ""))
        return SimpleNamespace(
            value=series.newest.value,
            flood_category=flood and flood.facts["category"],
            forecast=series.forecast,
            outlook=next(iter(ahead.outlooks(series, series.rules, self.now)), None),
        )
