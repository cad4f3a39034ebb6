"""A random history of five rivers, and readers who hold Riverwatch to its promises.

A reader knows only what USGS and the NWS have published, and what the messages that reach one address say.
"""

import random
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from tests.support.memory import MemoryWorld
from tests.support.timeline import NOON

NAMES = ("minor", "moderate", "major")
STALE_AFTER = 135 * MINUTE
LATE_BY = 150 * MINUTE
STEPS = 14
NEVER = datetime.min.replace(tzinfo=UTC)
LOST = {"silent_in_flood", "unseen_in_flood", "silent_in_high_water", "unseen_in_high_water"}
CANNOT_SEE = LOST | {"outage", "unreliable"}
IN_FLOOD = {"flood", "nws_rise"}
FLOOD_STEP = 2
# What a failed sensor shows, and a spike.
DROPPED_TO, SPIKE = -30, 60
# A river that came back from a gap 5 ft lower would rightly be taken for a failed sensor.
LARGEST_FALL = 3
CFS_A_FOOT = 1000
PEAK = re.compile(r"(?:crested at|reached|so far:|observed|crest: \w+ \(\d+\)) (-?[\d.,]+) (ft|cfs)")


@dataclass(eq=False)
class River:
    site: str
    name: str
    level: float
    stages: tuple = (6, 8, 10)
    # Its floods are judged by its flow, which is its level in thousands of cfs.
    is_by_flow: bool = False
    slope: float = 0
    rule_above: float = 7
    # A `late` gauge is always stale, though its readings keep coming. A `dead` one makes none.
    # A `dropped` one goes on publishing, but far too low.
    state: str = "well"
    has_other_series: bool = True
    silenced_until: datetime = NEVER
    unpublished: dict = field(default_factory=dict)
    # The believable readings that have been published, and those as of the last poll that was answered.
    published: dict = field(default_factory=dict)
    seen: dict = field(default_factory=dict)
    ever_seen: set = field(default_factory=set)
    spike_at: datetime = NEVER
    observed: tuple = (NEVER, 0)
    stale_since: datetime | None = None
    stale_polls: int = 0

    @property
    def parameter(self):
        return DISCHARGE if self.is_by_flow else STAGE

    @property
    def scale(self):
        return CFS_A_FOOT if self.is_by_flow else 1

    def rank(self, value):
        return sum(value >= stage for stage in self.stages)

    @property
    def newest(self):
        return max(self.seen.items(), default=(NEVER, 0))

    @property
    def last_read(self):
        return max((self.published | self.unpublished).items())[1]

    @property
    def is_in_a_spike(self):
        return self.spike_at > self.newest[0]


@dataclass
class Belief:
    """What one reader was last told of one river."""

    kinds: set = field(default_factory=set)
    rank: int = 0
    # The highest level that they have been told in this flood, and in any.
    highest: float = 0
    highest_ever: float = 0
    forecast: int = 0


class Reader:
    def __init__(self, inbox, rivers, min_rank=1):
        self.inbox, self.min_rank = inbox, min_rank
        self.beliefs = {river: Belief() for river in rivers}
        self.own_troubles = set()
        self.refused_since = None
        self._read_to = 0

    def catch_up(self, story):
        for message in self.inbox.received[self._read_to :]:
            if self.inbox.subscriber in ("duty", "resident"):
                story.append(f"      {self.inbox.subscriber} > {message.title}")
            self._read(message)
        self._read_to = len(self.inbox.received)

    def _read(self, message):
        for alarm in message.alarms:
            if not alarm["site_code"]:
                (self.own_troubles.add if alarm["is_open"] else self.own_troubles.discard)(alarm["kind"])
        named = {alarm["site_code"] for alarm in message.alarms}
        for river in (river for river in self.beliefs if river.site in named):
            text = f"{message.title}\n{message.body}"
            if len(named) > 1:
                text = "\n".join(part for part in message.body.split("\n\n") if river.name in part.splitlines()[0])
            alarms = [
                one
                for one in message.alarms
                if (one["site_code"], one["parameter_code"]) == (river.site, river.parameter)
            ]
            self._read_of(river, alarms, text)

    def _read_of(self, river, alarms, text):
        belief = self.beliefs[river]
        still_open = {alarm["kind"] for alarm in alarms if alarm["is_open"]}
        ended = {alarm["kind"] for alarm in alarms} - still_open
        # A message about a gauge gives all that is open there, and one silence takes over from another.
        belief.kinds = still_open if alarms else belief.kinds
        value = river.newest[1]
        for alarm in alarms:
            is_true = round(alarm["value"] / river.scale, 2) == value or river.is_in_a_spike
            assert is_true, f"2: the message gives {alarm['value']}, and not the newest believable reading"
            if alarm["kind"] == "forecast":
                belief.forecast = NAMES.index(alarm["category"]) + 1 if alarm["is_open"] else 0
        if "flood" in ended and not still_open & IN_FLOOD:
            assert not river.rank(value), f"3: {river.name} is out of flood while it is in flood"
        if "cleared" in text:
            assert value <= river.rule_above, "3: a rule is cleared while it is breached"

        unit = "cfs" if river.is_by_flow else "ft"
        peaks = [
            round(float(number.replace(",", "")) / river.scale, 2) for number, its in PEAK.findall(text) if its == unit
        ]
        assert set(peaks) <= river.ever_seen | {SPIKE}, f"3: {peaks} is told, and no reading reached it"
        if (still_open | ended) & IN_FLOOD:
            levels = [value, *(peak for peak in peaks if peak != SPIKE)]
            belief.highest = max(levels) if still_open & IN_FLOOD else 0
            belief.highest_ever = max([belief.highest_ever, *levels])
            present = max(levels) if "nws_rise" in still_open else value
            belief.rank = river.rank(present) if still_open & IN_FLOOD else 0


class History:
    def __init__(self, seed):
        self.world, self.random = MemoryWorld(), random.Random(seed)
        names = ("Quill", "Bracken", "Cinder", "Dunlin", "Eddy")
        self.rivers = [
            River(f"0100000{n}", name, self.random.choice([3, 5, 5.5, 7, 9])) for n, name in enumerate(names, 1)
        ]
        self.rivers[2].stages = ()
        self.rivers[3].is_by_flow = True
        self.story = []
        self.failed_polls, self.is_down, self.is_stalled = 0, False, False
        self.acknowledged_at = NEVER
        self._configure()
        inboxes = self.world.inboxes
        self.duty = [Reader(inboxes["duty", number], self.rivers) for number in (1, 2)]
        self.resident = Reader(inboxes["resident", 1], self.rivers, min_rank=2)
        self.backup = Reader(inboxes["backup", 1], self.rivers)
        self.pager = inboxes["duty", 3]
        for river in self.rivers:
            self._publish(river, {NOON - n * BUCKET: river.level for n in range(5)})

    def run(self):
        try:
            self._poll()
            for _ in range(STEPS):
                self._pass(self.random.choice([1, 1, 2, 4, 4, 6, 10]) * BUCKET)
                for action in self.random.choices(list(self.ACTIONS), list(self.ACTIONS.values()), k=3):
                    getattr(self, action)(self.random.choice(self.rivers))
                self._poll()
            self._calm_down()
        except AssertionError as broken:
            raise AssertionError("\n".join([*self.story, str(broken)])) from None

    # What can happen

    ACTIONS = {  # noqa: RUF012
        "turn": 14,
        "run_late": 3,
        "die": 2,
        "recover": 4,
        "skip_readings": 2,
        "revise": 2,
        "withdraw": 2,
        "spike": 2,
        "fail_sensor": 2,
        "toggle_other_series": 2,
        "toggle_source": 2,
        "toggle_stall": 1,
        "observe": 3,
        "issue_forecast": 2,
        "change_stages": 1,
        "change_rule": 1,
        "acknowledge": 2,
        "silence": 1,
        "toggle_address": 3,
        "crash": 2,
        "restart": 2,
    }

    def turn(self, river):
        river.slope = self.random.choice([-0.6, -0.3, 0, 0.1, 0.3, 0.6])

    def run_late(self, river):
        river.state = river.state if river.state == "dropped" else "late"

    def die(self, river):
        river.state = river.state if river.state == "dropped" else "dead"

    def recover(self, river):
        river.state = "well"
        self._publish(river, river.unpublished)

    def skip_readings(self, river):
        """Only the newest of those that wait comes now. The rest come behind it."""
        is_believable = river.published[max(river.published)] - river.last_read <= LARGEST_FALL
        if len(river.unpublished) > 1 and river.state != "dropped" and is_believable:
            rest, newest = dict(river.unpublished), max(river.unpublished)
            self._publish(river, {newest: rest.pop(newest)})
            self._poll()
            self._publish(river, rest)

    def revise(self, river):
        recent = {at: value for at, value in river.published.items() if self.world.now - at < 2 * HOUR}
        if recent and river.state != "dropped":
            shift = self.random.choice([-1.2, -0.5, 0.5, 1.2])
            river.level += shift
            self._publish(river, {at: round(value + shift, 2) for at, value in (recent | river.unpublished).items()})

    def withdraw(self, river):
        """The newest reading, or the highest of the last few, no longer comes."""
        if len(river.published) > 5 and river.state != "dropped" and self.world.now - river.spike_at > 3 * HOUR:
            recent = sorted(river.published)[-4:]
            at = self.random.choice([recent[-1], max(recent, key=river.published.get)])
            self._say(f"{river.name} withdraws {at:%d %H:%M}")
            del river.published[at]
            self.world.service.one(river.site, river.parameter).withdraw(at)

    def spike(self, river):
        """One wild reading, which the next takes back."""
        recent = [value for at, value in river.published.items() if self.world.now - at <= 4 * HOUR]
        is_calm = len(recent) > 14 and max(recent) - min(recent) < 4 and self.world.now - river.spike_at > 6 * HOUR
        if river.state == "well" and is_calm and not (river.is_by_flow or self.is_stalled or self.is_down):
            self._poll()
            self._say(f"{river.name} spikes")
            self._pass(BUCKET)
            river.spike_at = self.world.now
            del river.published[river.spike_at]
            self.world.service.feed(river.site, river.spike_at, [SPIKE])
            self._poll()
            self._pass(BUCKET)

    def fail_sensor(self, river):
        is_recent = self.world.now - max(river.published) < HOUR and self.world.now - river.spike_at > 3 * HOUR
        if river.state == "well" and is_recent and not river.is_by_flow and not self.is_stalled:
            self._say(f"{river.name} drops to {DROPPED_TO} ft")
            river.state = "dropped"

    def toggle_other_series(self, river):
        river.has_other_series = not river.has_other_series

    def toggle_source(self, _):
        self.is_down = not self.is_down
        (self.world.service.go_down if self.is_down else self.world.service.recover)()
        self._say("the source fails" if self.is_down else "the source is back")

    def toggle_stall(self, _):
        if not any(river.state == "dropped" for river in self.rivers):
            self.is_stalled = not self.is_stalled
            self._say("the source stalls" if self.is_stalled else "the stall is over")

    def observe(self, river):
        """The NWS sees what USGS does not show."""
        # The NWS is asked only while USGS publishes nothing, and it would relay a failed sensor's values.
        is_silent = self.world.now - river.newest[0] > HOUR and river.state != "dropped"
        if river.stages and not river.is_by_flow and is_silent:
            self._say(f"the NWS observes {river.level} at {river.name}")
            river.observed = (self.world.now, round(river.level, 2))
            river.ever_seen.add(river.observed[1])
            self.world.observe(river.observed[1], river.site)

    def issue_forecast(self, river):
        """A forecast of a higher category than the river's must be told at once."""
        if not river.stages or river.is_by_flow:
            return
        self._poll()
        crest = self.random.choice([5, 7.5, 9.5, 15])
        self._say(f"{river.name} is forecast to reach {crest}")
        self.world.forecast([((self.world.now - NOON) / HOUR + 30, crest)], river.site)
        self.failed_polls += self.is_down
        self._poll()
        highest = max(river.ever_seen | {SPIKE} if river.spike_at != NEVER else river.ever_seen)
        for reader in self._listening(river):
            if river.rank(crest) > max(river.rank(highest), reader.min_rank - 1):
                assert reader.beliefs[river].forecast >= river.rank(crest), f"1: {river.name}'s forecast is untold"

    def change_stages(self, river):
        if river.stages and river.state != "dropped":
            river.stages = self.random.choice([(4, 6, 8), (6, 8, 10), (6, 6, 9), (8, 11, 14)])
            self._say(f"{river.name} has stages {river.stages}")
            self._configure()

    def change_rule(self, river):
        river.rule_above = self.random.choice([5, 7, 9])
        self._say(f"{river.name} has a rule above {river.rule_above}")
        self._configure()

    def acknowledge(self, _):
        self._say("all is acknowledged")
        self.acknowledged_at = self.world.now
        self.world.acknowledge(self.random.choice([None, "duty"]))

    def silence(self, river):
        river.silenced_until = self.world.now + self.random.choice([1, 3, 6]) * HOUR
        self._say(f"{river.name} is silenced until {river.silenced_until:%d %H:%M}")
        self.world.silence(river.site, river.silenced_until)

    def toggle_address(self, _):
        inbox = self.random.choice([self.duty[0].inbox, self.resident.inbox, self.pager])
        inbox.is_refusing = not inbox.is_refusing
        self._say(f"an address of {inbox.subscriber} {'refuses' if inbox.is_refusing else 'is back'}")
        if not inbox.is_refusing:
            self._pass(BUCKET)  # The longest that a retry waits.

    def crash(self, _):
        """A message goes, and the process dies before recording it. Things move on before the next delivery."""
        self._say("a delivery crashes")
        self.world.crashes = True
        self._poll(is_checked=False)
        self.world.crashes = False
        self._pass(self.random.choice([0, 1, 6]) * BUCKET)

    def restart(self, _):
        self.world.restart()

    # The world's clockwork

    def _configure(self):
        def gauge(river):
            stages = {name: stage * river.scale for name, stage in zip(NAMES, river.stages, strict=False)}
            judged = {"parameter": river.parameter, "flood_stages": stages}
            return {
                "site": river.site,
                "name": river.name,
                "parameters": [judged, STAGE if river.is_by_flow else DISCHARGE],
            }

        def rule(river):
            limit = {"parameter": river.parameter, "above": river.rule_above * river.scale}
            return {"name": f"levee-{river.site[-1]}", "site": river.site, **limit}

        duty = ["json://one", "json://two", "pagerduty://key@api"]
        self.world.configure(
            *map(gauge, self.rivers),
            alarms=list(map(rule, self.rivers)),
            subscribers=[
                {"name": "duty", "notify": duty, "escalate": {"after": "30m", "to": "backup"}},
                {"name": "backup", "notify": ["json://backup"], "gauges": []},
                {"name": "resident", "notify": ["json://resident"], "role": "public", "min_category": "moderate"},
            ],
        )

    def _pass(self, length):
        for _ in range(length // BUCKET):
            self.world.now += BUCKET
            for river in self.rivers:
                river.level = round(min(max(river.level + river.slope, river.last_read - LARGEST_FALL, 2), 13), 2)
                if river.state == "dropped":
                    self.world.service.feed(river.site, self.world.now, [DROPPED_TO])
                elif river.state != "dead":
                    river.unpublished[self.world.now] = river.level
        for river in () if self.is_stalled else self.rivers:
            due = self.world.now - (LATE_BY if river.state == "late" else 0 * HOUR)
            if river.state != "dead":
                self._publish(river, {at: value for at, value in river.unpublished.items() if at <= due})

    def _publish(self, river, readings):
        if readings := dict(readings):
            self._say(f"{river.name} {min(readings):%d %H:%M}: {[readings[at] for at in sorted(readings)]}")
        for at, value in readings.items():
            if river.is_by_flow or river.has_other_series:
                self.world.service.feed(river.site, at, [round(value * CFS_A_FOOT)], DISCHARGE)
            if not river.is_by_flow or river.has_other_series:
                self.world.service.feed(river.site, at, [value])
            river.published[at] = value
            river.unpublished.pop(at, None)

    def _poll(self, *, is_checked=True):
        now = self.world.now
        self.failed_polls = self.failed_polls + 1 if self.is_down else 0
        for river in () if self.is_down else self.rivers:
            river.seen = dict(river.published)
            river.ever_seen.update(river.seen.values())
            is_stale = now - river.newest[0] > STALE_AFTER
            # A gauge's own outage is counted only once a stall of the source is over.
            is_explained = "source_stalled" in self.duty[1].own_troubles
            river.stale_polls = river.stale_polls + 1 if is_stale and not is_explained else 0
            river.stale_since = (river.stale_since or now) if is_stale else None
        self._say("poll")
        self.world.poll()
        for reader in (*self.duty, self.resident, self.backup):
            reader.catch_up(self.story if reader is not self.duty[1] else [])
        if is_checked:
            for river in self.rivers:
                for reader in self._listening(river):
                    self._check(river, reader)
            self._check_the_rest()

    def _listening(self, river):
        """The readers from whom nothing holds news of a river back."""
        readers = [reader for reader in (*self.duty, self.resident) if not reader.inbox.is_refusing]
        return readers if river.silenced_until <= self.world.now and not river.is_in_a_spike else []

    def _say(self, what):
        self.story.append(f"{self.world.now:%d %H:%M} {what}")

    # The promises

    def _check(self, river, reader):
        now = self.world.now
        belief = reader.beliefs[river]
        observed_at, value = river.newest
        who = f"{river.name}, for {reader.inbox.subscriber},"
        rank = river.rank(value)
        reached = max(river.rank(one) for at, one in river.seen.items() if now - at < DAY or at == observed_at)
        if reached >= reader.min_rank:
            assert river.rank(belief.highest_ever) >= reached, f"1: {who} reached {NAMES[reached - 1]} untold"
        if river.observed[0] > observed_at and now - river.observed[0] < DAY:
            rank = max(rank, river.rank(river.observed[1]))
        if rank >= reader.min_rank:
            assert belief.kinds & IN_FLOOD, f"1: {who} is in flood, untold"
            assert river.rank(belief.highest) >= rank, f"1: {who} is higher than it was told to be"
            step = belief.highest * 1.25 if river.is_by_flow else belief.highest + FLOOD_STEP + 0.2
            assert value < step + 0.2 or "nws_rise" in belief.kinds, f"1: {who} has risen a step untold"
        is_stale = now - observed_at > STALE_AFTER
        if river.rank(value) >= reader.min_rank and is_stale and self.failed_polls != 1:
            assert belief.kinds & LOST, f"1: {who} is lost in flood, untold"
        if reader is self.resident:
            return
        assert "rule" in belief.kinds or value <= river.rule_above, f"1: {who} breaches its rule untold"
        is_long_silent = river.stale_polls >= 4 and now - river.stale_since > 3 * HOUR and not self.is_down
        if is_long_silent and "source_stalled" not in reader.own_troubles:
            assert belief.kinds & (CANNOT_SEE | {"sensor_drop"}), f"4: {who} is silent, untold"

    def _check_the_rest(self):
        now = self.world.now
        first, second = self.duty
        if self.failed_polls >= 2:
            assert "source" in second.own_troubles, "4: the source is down, untold"
        failure = next(iter(self.world.failures("duty", 1)), None)
        if failure and now - failure.since >= 30 * MINUTE and first.inbox.is_refusing:
            since = [one.title + one.body for one in second.inbox.received if one.created_at >= failure.since]
            assert any("Messages to duty are not" in one for one in since), "4: an address fails, and nobody is told"
        for river in self.rivers:
            self._check_escalation_and_pager(river)
        for message in self.resident.inbox.received:
            assert not re.search(r"levee|riverwatch|duty", message.title + message.body), message

    def _check_escalation_and_pager(self, river):
        if not river.rank(river.newest[1]) or not self._listening(river):
            return
        if not self.pager.is_refusing:
            assert self.pager.incidents, f"1: {river.name} is in flood, and the pager has no incident"
        about_it = [
            one for one in self.duty[1].inbox.received if any(alarm["site_code"] == river.site for alarm in one.alarms)
        ]
        since_ack = [one for one in about_it if one.created_at > self.acknowledged_at]
        is_overdue = any(
            self.world.now - one.created_at >= 30 * MINUTE for one in since_ack[:1] if self._calls(one, river)
        )
        has_stayed_up = all(
            river.rank(value)
            for at, value in river.seen.items()
            if since_ack and at >= since_ack[0].created_at - 3 * HOUR
        )
        if is_overdue and has_stayed_up and all(self._calls(one, river) for one in since_ack):
            assert self.backup.beliefs[river].kinds, f"{river.name} went unanswered, and was not escalated"

    def _calls(self, message, river):
        """Whether a message is about this river alone, and asks for an answer about its flood."""
        is_alone = {alarm["site_code"] for alarm in message.alarms} == {river.site}
        is_flood = any(alarm["kind"] == "flood" and alarm["is_open"] and alarm["category"] for alarm in message.alarms)
        return (
            is_alone
            and is_flood
            and message.title.split()[0] in ("Minor", "Moderate", "Major")
            and "riverwatch ack" in message.body
        )

    def _calm_down(self):
        """With everything mended and steady, the last word must be exactly true. At low water, nothing is left open."""
        self.is_down = self.is_stalled = False
        self.world.service.recover()
        for inbox in self.world.inboxes.values():
            inbox.is_refusing = False
        for river in self.rivers:
            river.slope, river.silenced_until, river.has_other_series = 0, NEVER, True
            # It settles between two thresholds, at a level that one step can reach from its last reading.
            levels = (n + 0.5 for n in range(2, 13) if n + 0.5 >= river.last_read - LARGEST_FALL)
            river.level = min(levels, key=lambda level: abs(level - river.level))
            self.world.silence(river.site, self.world.now)
            self.recover(river)
        for hours in (1.5, 1.5, 3):
            self._pass(hours * HOUR)
            self._poll()
        for reader in self.duty:
            for river, belief in reader.beliefs.items():
                told = (belief.rank, bool(belief.kinds & (CANNOT_SEE - {"unreliable"})), "rule" in belief.kinds)
                assert told == (river.rank(river.level), False, river.level > river.rule_above), (
                    f"2: {river.name} {told}"
                )
            assert not reader.own_troubles, f"2: {reader.own_troubles} are over"
        for river, belief in self.resident.beliefs.items():
            assert belief.rank < 2 or belief.rank == river.rank(river.level), f"2: {river.name}, for the resident"

        for river in self.rivers:
            river.slope = -0.3
        for hours in (10, 2, 2):
            self._pass(hours * HOUR)
            self._poll(is_checked=False)
        still_open = {alarm.site_code for alarm in self.world.status().alarms}
        for key, message in self.pager.opened_by.items():
            is_over = not any(site in message.title for site in still_open if site) and "" not in still_open
            assert not (is_over and key in self.pager.incidents), f"2: {message.title} is never resolved"
