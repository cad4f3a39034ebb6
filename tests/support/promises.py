"""A random history of three rivers, and a reader who holds Riverwatch to its promises.

The reader knows only what USGS has published and the facts in the messages that arrive. It never looks at the
database, or at the wording.
"""

import random
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from riverwatch_dagster.clock import BUCKET, HOUR, MINUTE
from riverwatch_dagster.db.database import Database, database_url
from riverwatch_dagster.demo.nws import Entry, Forecast
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from riverwatch_dagster.refresh import queue as refresh_queue
from tests.support.world import OTHER, SITE

NAMES = ("minor", "moderate", "major")
STALE_AFTER = 135 * MINUTE
# A poll asks again about this much of the past.
SECOND_LOOK = 3 * HOUR
LATE_BY = 150 * MINUTE
# So that every poll sees all that is published. Otherwise the refresh queue fetches the rest of a long silence.
LONG_LOOK = {"offline_after": "7d"}
STEPS = 14
NEVER = datetime.min.replace(tzinfo=UTC)
SILENCES = {"outage", "unreliable", "silent_in_flood", "silent_in_high_water"}
CANNOT_SEE = SILENCES | {"unseen_in_flood", "unseen_in_high_water", "sensor_drop"}
FLOOD_STEP = 2
# What a failed sensor shows.
DROPPED_TO = -6
# A river that came back from a gap 5 ft lower would rightly be taken for a failed sensor.
LARGEST_FALL = 3


def rank_of(category):
    return (None, *NAMES).index(category)


@dataclass
class River:
    site: str
    name: str
    level: float
    slope: float = 0
    stages: tuple = (6, 8, 10)
    rule_above: float = 7
    # A `late` gauge is always stale, though its readings keep coming. A `dead` one makes none.
    # A `dropped` one goes on publishing, but far too low.
    state: str = "well"
    unpublished: dict = field(default_factory=dict)
    published: dict = field(default_factory=dict)
    # As of the last poll that was answered.
    seen: dict = field(default_factory=dict)
    ever_seen: set = field(default_factory=set)
    has_discharge: bool = True
    has_been_stale: bool = False
    # The last poll that found it fresh, and what that was when it was last told to be silent.
    fresh_at: datetime = NEVER
    told_silent_at: datetime = NEVER
    silenced_until: datetime | None = None

    # What the reader was last told.
    told_rank: int = 0
    # The category that the flood alarm was last said to have. A low reading does not lower it for an hour.
    told_alarm_rank: int = 0
    told_level: float = 0
    told_forecast: int = 0
    # The kinds of alarm that are open.
    told_open: set = field(default_factory=set)
    worst_told: int = 0
    told_lately: int = 0
    heard_to: datetime = NEVER
    # The instants of readings that are new since then, and since when the river has been well below what was told.
    owed: set = field(default_factory=set)
    fallen_since: datetime | None = None
    stale_polls: int = 0
    stale_since: datetime | None = None

    @property
    def told_silent(self):
        return bool(CANNOT_SEE & self.told_open)

    @property
    def told_rule(self):
        return "rule" in self.told_open

    def rank(self, value):
        return sum(value >= stage for stage in self.stages)

    @property
    def newest(self):
        return max(self.seen.items(), default=(None, 0))

    @property
    def last_read(self):
        return max((self.published | self.unpublished).items())[1]

    def has_left(self, rank):
        """An unbroken hour of readings well below a stage, up to the newest."""
        low = []
        for at, value in sorted(self.seen.items(), reverse=True):
            if value > self.stages[rank - 1] - 0.2 + 1e-9 or (low and low[-1] - at > STALE_AFTER):
                break
            low.append(at)
        return bool(low) and low[0] - low[-1] >= HOUR


class History:
    def __init__(self, world, webhook, seed):
        self.world, self.webhook, self.random = world, webhook, random.Random(seed)
        self.rivers = [
            River(site, name, self.random.choice([3, 5, 5.5, 7, 9]))
            for site, name in ((SITE, "Quill"), (OTHER, "Bracken"), ("01000003", "Cinder"))
        ]
        self.rivers[-1].stages = ()
        self.story = []
        self.failed_polls, self.is_down, self.told_down = 0, False, False
        self.refusing, self.refused_since, self.told_of_address = False, None, False
        webhook.react = self._receive
        self._configure()
        for river in self.rivers:
            self._publish(river, {world.now - n * BUCKET: river.level for n in range(5)})

    def run(self):
        try:
            self._poll()
            for _ in range(STEPS):
                self._pass(self.random.choice([1, 1, 2, 4, 4, 6, 10]) * BUCKET)
                for action in self.random.choices(list(self.ACTIONS), list(self.ACTIONS.values()), k=2):
                    getattr(self, action)(self.random.choice(self.rivers))
                self._poll()
            self._calm_down()
        except AssertionError as broken:
            raise AssertionError("\n".join([*self.story, str(broken)])) from None

    # What can happen

    ACTIONS = {  # noqa: RUF012
        "turn": 9,
        "run_late": 3,
        "die": 2,
        "recover": 4,
        "skip_readings": 1,
        "revise": 2,
        "withdraw": 1,
        "drop_a_row": 1,
        "toggle_source": 2,
        "change_stages": 1,
        "change_rule": 1,
        "acknowledge": 2,
        "silence": 1,
        "toggle_address": 2,
        "restart": 1,
        "fail_sensor": 2,
        "toggle_discharge": 2,
        "issue_forecast": 2,
    }

    def turn(self, river):
        river.slope = self.random.choice([-0.6, -0.3, 0, 0.1, 0.3, 0.6])

    def run_late(self, river):
        if river.state != "dropped":
            river.state = "late"

    def die(self, river):
        if river.state != "dropped":
            river.state = "dead"

    def fail_sensor(self, river):
        observed_at, value = max(river.published.items())
        if river.state == "well" and river.rank(value) and self._is_recent(observed_at):
            self._say(f"{river.name} drops to {DROPPED_TO} ft")
            river.state = "dropped"

    def toggle_discharge(self, river):
        river.has_discharge = not river.has_discharge

    def issue_forecast(self, river):
        """A forecast of a higher category than the river's must be told at once."""
        if not river.stages or self.is_down:
            return
        self._poll()
        crest = self.random.choice([5, 7.5, 9.5, 15])
        self._say(f"{river.name} is forecast to reach {crest}")
        forecast = Forecast(self.world.now, [(self.world.now + 30 * HOUR, crest, None)])
        self.world.service.nws.entries = [Entry(f"SIM{river.site[-2:]}", river.site, forecast=forecast)]
        refresh_queue.request(self.world.db, ["flood_stages", "forecasts"], [river.site], self.world.now)
        refresh_queue.drain(self.world.db, self.world.config, self.world.now, services=["nws"])
        self.world.now += MINUTE
        self._poll()
        is_worse = river.rank(crest) > max(river.told_rank, river.rank(river.newest[1]), river.worst_told)
        if is_worse and not self._is_held(river):
            assert river.told_forecast >= river.rank(crest), f"1: {river.name} has a worse forecast, untold"

    def recover(self, river):
        river.state = "well"
        self._publish(river, river.unpublished)

    def skip_readings(self, river):
        """Only the newest of those that wait comes now. The rest come behind it."""
        if len(river.unpublished) > 1 and not self.is_down and self._is_recent(min(river.unpublished)):
            rest, newest = dict(river.unpublished), max(river.unpublished)
            self._publish(river, {newest: rest.pop(newest)})
            self._poll()
            self._publish(river, rest)

    def revise(self, river):
        recent = {at: value for at, value in river.published.items() if self._is_recent(at)}
        if recent and not self.is_down and river.state != "dropped":
            shift = self.random.choice([-1.2, -0.5, 0.5, 1.2])
            river.level += shift
            self._publish(river, {at: round(value + shift, 2) for at, value in (recent | river.unpublished).items()})

    def withdraw(self, river):
        """The newest reading loses its value."""
        if river.state == "dropped":
            return
        if not self.is_down and len(river.published) > 5 and self._is_recent(newest := max(river.published)):
            self._say(f"{river.name} withdraws {newest:%d %H:%M}")
            del river.published[newest]
            self.world.service.feed(river.site, newest, [None])
            self.world.service.feed(river.site, newest, [None], DISCHARGE)

    def drop_a_row(self, river):
        """The highest of the recent rows no longer comes at all, which takes two polls to believe."""
        recent = [at for at in sorted(river.published)[:-1] if self._is_recent(at) and at in river.seen]
        if recent and not self.is_down:
            at = max(recent, key=river.published.get)
            self.world.service.one(river.site).withdraw(at)
            self._poll()
            self._say(f"{river.name} drops {at:%d %H:%M}")
            del river.published[at]
            self.world.now += MINUTE

    def toggle_source(self, _):
        self.is_down = not self.is_down
        (self.world.service.go_down if self.is_down else self.world.service.recover)()
        self._say("the source fails" if self.is_down else "the source is back")

    def change_stages(self, river):
        if not river.stages or river.state == "dropped":
            return
        river.stages = self.random.choice([(4, 6, 8), (6, 8, 10), (6, 6, 9), (8, 11, 14)])
        river.fallen_since = None
        self._say(f"{river.name} has stages {river.stages}")
        self._configure()

    def change_rule(self, river):
        river.rule_above = self.random.choice([5, 7, 9])
        self._say(f"{river.name} has a rule above {river.rule_above}")
        self._configure()

    def acknowledge(self, _):
        self._say("all is acknowledged")
        self.world.acknowledge()

    def silence(self, river):
        river.silenced_until = self.world.now + self.random.choice([1, 3, 6]) * HOUR
        self._say(f"{river.name} is silenced until {river.silenced_until:%d %H:%M}")
        self.world.silence(river.site, river.silenced_until)

    def toggle_address(self, _):
        self.refusing = not self.refusing
        self._say("the address refuses" if self.refusing else "the address is back")
        if not self.refusing:
            self.refused_since = None
            self._pass(BUCKET)  # The longest that a retry waits.

    def restart(self, _):
        self.world.db.engine.dispose()
        self.world.db = Database(database_url())

    # The world's clockwork

    def _is_recent(self, at):
        return self.world.now - at < SECOND_LOOK - 2 * BUCKET

    def _configure(self):
        self.world.configure(
            *(
                {"site": river.site, "name": river.name, "flood_stages": dict(zip(NAMES, river.stages, strict=False))}
                | {"parameters": ["stage", "discharge"]}
                | LONG_LOOK
                for river in self.rivers
            ),
            alarms=[
                {"name": f"levee-{n}", "site": one.site, "above": one.rule_above} for n, one in enumerate(self.rivers)
            ],
            subscribers=[
                {"name": "duty", "notify": [self.webhook.address("duty")]},
                {"name": "chief", "notify": [self.webhook.address("chief")], "gauges": []},
            ],
        )

    def _pass(self, length):
        for _ in range(length // BUCKET):
            self.world.now += BUCKET
            at = self.world.now.replace(minute=self.world.now.minute // 15 * 15)
            for river in self.rivers:
                river.level = round(min(max(river.level + river.slope, river.last_read - LARGEST_FALL, 2), 13), 2)
                if river.state == "dropped":
                    self.world.service.feed(river.site, at, [DROPPED_TO])
                elif river.state != "dead":
                    river.unpublished[at] = river.level
        for river in self.rivers:
            due = self.world.now - (LATE_BY if river.state == "late" else timedelta())
            if river.state != "dead":
                self._publish(river, {at: value for at, value in river.unpublished.items() if at <= due})

    def _publish(self, river, readings):
        if readings := dict(readings):
            self._say(f"{river.name} {min(readings):%d %H:%M}: {[readings[at] for at in sorted(readings)]}")
        for at, value in readings.items():
            self.world.service.feed(river.site, at, [value])
            if river.has_discharge:
                self.world.service.feed(river.site, at, [round(100 * value)], DISCHARGE)
            river.published[at] = value
            river.unpublished.pop(at, None)

    def _receive(self, message):
        if message["path"] == "/chief":
            return None
        if self.refusing:
            self.refused_since = self.refused_since or self.world.now
            return Response(503)
        self.refused_since = None
        return None

    def _is_held(self, river):
        return self.refusing or (river.silenced_until and river.silenced_until > self.world.now)

    def _poll(self):
        self.failed_polls = self.failed_polls + 1 if self.is_down else 0
        for river in () if self.is_down else self.rivers:
            changed = {at for at, value in river.published.items() if river.seen.get(at) != value}
            river.seen = dict(river.published)
            river.ever_seen.update(river.seen.values())
            river.owed |= changed
        for river in self.rivers:
            if self.world.now - river.newest[0] > STALE_AFTER:
                river.has_been_stale = True
            else:
                river.fresh_at = self.world.now
        before = {river.site: river.told_alarm_rank for river in self.rivers}
        self._say("poll")
        # As under the daemon: the run judges readings, and the two sensors judge checks and deadlines.
        self.world.poll(leave_checks=True)
        self.world.sense_outages()
        self.world.sense_staleness()
        worst = {river.site: 0 for river in self.rivers}
        for message in self.world.deliver().messages:
            if message.subscriber == "duty":
                self._read(message, worst)
            else:
                self.told_of_address = any(one.kind == "address_failing" and one.is_open for one in message.alarms)
        for river in self.rivers:
            self._check(river, before[river.site], worst[river.site])
        self._check_the_source_and_the_address()

    def _calm_down(self):
        """With everything mended and steady, the last word must be exactly true."""
        self.is_down, self.refusing, self.refused_since = False, False, None
        self.world.service.recover()
        for river in self.rivers:
            river.slope, river.silenced_until = 0, None
            # It settles between two thresholds, at a level that one step can reach from its last reading.
            levels = (n + 0.5 for n in range(2, 13) if n + 0.5 >= river.last_read - LARGEST_FALL)
            river.level = min(levels, key=lambda level: abs(level - river.level))
            self.world.silence(river.site, self.world.now)
            self.recover(river)
        for hours in (1.5, 1.5, 3):
            self._pass(hours * HOUR)
            self._poll()
        for river in self.rivers:
            told = (river.told_rank, river.told_silent, river.told_rule)
            assert told == (river.rank(river.level), False, river.level > river.rule_above), f"2: {river.name} {told}"
        assert not self.told_down, "2: the source is back"

    def _say(self, what):
        self.story.append(f"{self.world.now:%d %H:%M} {what}")

    # The reader

    def _read(self, message, worst):
        self.story += [f"      > {headline.text}" for headline in message.headlines]
        for alarm in message.alarms:
            if alarm.kind == "source":
                self.told_down = alarm.is_open
        for river in self.rivers:
            alarms = [alarm for alarm in message.alarms if alarm.site_code == river.site]
            if alarms:
                # One silence takes over from another without a word, so only this message's count.
                river.told_open -= CANNOT_SEE
                self.story.append(f"        {[(one.kind, one.reason, one.is_open) for one in alarms]}")
            still_open = {alarm.kind for alarm in alarms if alarm.is_open}
            # An end is read first, since another alarm in the same message may take its place.
            for alarm in sorted(alarms, key=lambda alarm: alarm.is_open):
                self._read_of(river, alarm, worst, still_open)

    def _read_of(self, river, alarm, worst, still_open):
        observed_at, value = river.newest
        if alarm.parameter_code != STAGE:
            assert river.has_been_stale, "5: a silent discharge is told while the stage reports"
            return
        assert alarm.value == value, "2: the message gives the newest believable reading"
        has_ended = not alarm.is_open and not alarm.is_withdrawn
        if alarm.is_open:
            river.told_open.add(alarm.kind)
        else:
            river.told_open.discard(alarm.kind)

        if alarm.kind == "flood":
            is_all_clear = has_ended and "flood" not in still_open
            assert not is_all_clear or river.rank(value) == 0, "3: out of flood while in flood"
            assert alarm.highest_level in river.ever_seen, "3: a level is told that no reading reached"
            worst[river.site] = max(worst[river.site], alarm.highest_rank)
            river.told_rank = rank_of(alarm.category) if alarm.is_open else 0
            river.told_level = alarm.highest_level
            has_fallen = alarm.reason == "EASED" or not alarm.is_open
            river.told_alarm_rank = max(river.told_rank, 0 if has_fallen else river.told_alarm_rank)
        elif alarm.kind == "rule":
            assert not has_ended or value <= river.rule_above, "3: a rule cleared while it is breached"
        elif alarm.kind == "forecast":
            river.told_forecast = rank_of(alarm.category) if alarm.is_open else 0
        elif alarm.kind in SILENCES and has_ended and not CANNOT_SEE & still_open:
            # A message that has waited may tell of a gauge that came back, and is now late again.
            was_back = river.fresh_at > river.told_silent_at
            assert was_back, "3: reporting again while it is silent"
        elif alarm.kind in SILENCES and alarm.reason == "WORSE" and self.world.now - observed_at > STALE_AFTER:
            river.told_silent_at = river.fresh_at

    def _check(self, river, told_before, worst_told):
        now = self.world.now
        observed_at, value = river.newest
        is_stale = now - observed_at > STALE_AFTER
        if not is_stale:
            river.stale_polls, river.stale_since = 0, None
        elif not self.is_down:
            river.stale_polls, river.stale_since = river.stale_polls + 1, river.stale_since or now
        has_left = river.told_rank and river.has_left(river.told_rank)
        river.fallen_since = (river.fallen_since or now) if has_left else None
        # What was written before a silence began may still arrive within it.
        worst_told = max(worst_told, river.told_lately)
        if self._is_held(river):
            river.told_lately = max(worst_told, told_before)
            return
        river.told_lately = 0

        recent = [at for at in river.owed if at in river.seen and now - at < 24 * HOUR]
        # A reading that comes behind others, or is revised, may lie in a flood that was told at the time.
        untold = (at for at in recent if at > river.heard_to or river.rank(river.seen[at]) > river.worst_told)
        unheard = max((river.rank(river.seen[at]) for at in untold), default=0)
        river.owed, river.heard_to, river.worst_told = set(), observed_at, max(river.worst_told, worst_told)
        assert unheard <= max(told_before, worst_told), f"1: {river.name} reached {NAMES[unheard - 1]} untold"
        assert river.told_rank >= river.rank(value), f"1: {river.name} is higher than it was told to be"
        if river.rank(value):
            assert value < river.told_level + FLOOD_STEP, f"1: {river.name} has risen a step untold"
        assert river.told_rule or value <= river.rule_above, f"1: {river.name} breaches its rule untold"
        if river.fallen_since:
            assert now - river.fallen_since < 3 * HOUR, f"2: {river.name} fell long ago, untold"
        if river.rank(value) and is_stale and self.failed_polls != 1:
            assert river.told_silent, f"1: {river.name} is lost in flood, untold"
        if river.stale_polls >= 4 and now - river.stale_since > 3 * HOUR and not self.is_down:
            assert river.told_silent, f"4: {river.name} is silent, untold"

    def _check_the_source_and_the_address(self):
        if self.failed_polls >= 2 and not self.refusing:
            assert self.told_down, "4: the source is down, untold"
        if self.refused_since and self.world.now - self.refused_since >= 30 * MINUTE:
            assert self.told_of_address, "4: the address fails, and nobody is told"
