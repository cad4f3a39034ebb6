"""The alarms arranged by subject, and which of them concern whom."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from riverwatch_dagster.alarms.categories import ACTION, MINOR, rank_of
from riverwatch_dagster.alarms.failing_addresses import address_name
from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify.record import Record


@dataclass(eq=False)
class Subject:
    """One question about one series, such as how high its flood is or whether it can be seen."""

    key: str
    series: Series
    # The alarms that answer it, or did until lately. The open ones come first, the most serious of them at the front.
    alarms: list[Alarm]

    @cached_property
    def incident(self) -> str:
        return incident_of(self.alarms[0], self.series)


def incident_of(alarm: Alarm, series: Series) -> str:
    """All the alarms of one gauge are one incident. Each about the source or Riverwatch itself is its own."""
    return series.site_code or alarm.subject


def worst_first(alarms: Iterable[Alarm]) -> list[Alarm]:
    return sorted(alarms, key=lambda alarm: (alarm.is_open, alarm.condition.seriousness()), reverse=True)


@dataclass(eq=False)
class Reader:
    """One recipient of a subscriber's messages, with what they were last sent."""

    subscriber: Subscriber
    address_key: str
    recipient_key: str
    added_at: datetime
    record: Record
    is_pager: bool = False

    @cached_property
    def min_rank(self) -> int:
        return rank_of(self.subscriber.min_category)


class State:
    """Everything that messages are written from: the alarms that are open or still to be told, at one instant."""

    def __init__(
        self,
        alarms: Iterable[Alarm],
        series: Mapping[int, Series],
        mutes: Sequence[Mute],
        config: Config,
        now: datetime,
    ) -> None:
        self.config = config
        self.now = now
        self.series = series
        self.alarms = {alarm.alarm_id: alarm for alarm in worst_first(alarms)}
        self.subjects: dict[str, Subject] = {}
        for alarm in self.alarms.values():
            key = alarm.subject
            self.subjects.setdefault(key, Subject(key, series[alarm.series_id], [])).alarms.append(alarm)
        self._mute_ends = {mute.site_code: mute.ends_at for mute in mutes}
        self._by_site: dict[str, list[Subject]] = defaultdict(list)
        self._private: dict[str, list[Subject]] = defaultdict(list)
        # By series: the subscribers who have a private alarm open there.
        self._owners: dict[int, set[str]] = defaultdict(set)
        for alarm in self.alarms.values():
            if alarm.is_open and alarm.condition.to:
                self._owners[alarm.series_id].update(alarm.condition.to)
        for subject in self.subjects.values():
            if any(not alarm.condition.to for alarm in subject.alarms):
                self._by_site[subject.series.site_code].append(subject)
            for name in {name for alarm in subject.alarms for name in self._named_by(alarm)}:
                self._private[name].append(subject)
        self.polls_have_stopped = any(
            alarm.is_open and alarm.kind.name == "not_watching" for alarm in self.alarms.values()
        )

    def _named_by(self, alarm: Alarm) -> Collection[str]:
        """Those who hear of an alarm whatever their gauges. The owner of a private alarm hears if its gauge is lost."""
        return alarm.condition.to or (self._owners.get(alarm.series_id, ()) if alarm.kind.is_lost else ())

    def mute_ends(self, site_code: str) -> datetime | None:
        """Return when the latest mute of a gauge ends, or ended."""
        return max(filter(None, (self._mute_ends.get(None), self._mute_ends.get(site_code))), default=None)

    def at_gauge(self, site_code: str) -> Sequence[Subject]:
        return self._by_site.get(site_code, ())

    def subjects_for(self, subscriber: Subscriber) -> Iterator[Subject]:
        """Yield every subject that the subscriber may subscribe to, without going through those of other gauges."""
        sites = self.config.audiences[subscriber.name]
        for site in sites if len(sites) < len(self._by_site) else sites & self._by_site.keys():
            yield from self.at_gauge(site)
        yield from self.at_gauge("")
        yield from self._private.get(subscriber.name, ())

    def subscribes(self, reader: Reader, alarm: Alarm) -> bool:
        """Return whether an alarm is within a reader's role, topics and gauges."""
        subscriber = reader.subscriber
        kind = alarm.kind
        if subscriber.name in self._named_by(alarm):
            return True
        if alarm.condition.to or (subscriber.is_public and not kind.is_public):
            return False
        if kind.name == "address_failing":
            return self._hears_of_failing_address(reader, alarm)
        if not any(topic in subscriber.topics for topic in kind.topics):
            return False
        sites = self.config.audiences[subscriber.name]
        site = self.series[alarm.series_id].site_code
        return site in sites if site else bool(sites)

    def _hears_of_failing_address(self, reader: Reader, alarm: Alarm) -> bool:
        """Its owner hears, and the subscribers to `source`, whatever their gauges. If there are none, everyone does."""
        owner = alarm.condition.facts["subscriber"]
        if owner != reader.subscriber.name:
            return "source" in reader.subscriber.topics or self._source_subscribers <= {owner}
        is_this_address = alarm.condition.name == address_name(owner, reader.address_key)
        return not is_this_address or bool(alarm.condition.facts.get("is_partial"))

    @cached_property
    def _source_subscribers(self) -> set[str]:
        return {one.name for one in self.config.subscribers if "source" in one.topics and not one.is_public}


def reaches(min_rank: int, rank: int, alarm: Alarm, series: Series) -> bool:
    """Return whether an alarm, at a rank, is at or above a reader's `min_category`."""
    kind = alarm.kind
    if min_rank <= ACTION:
        return True
    if kind.name == "unusual_rise":
        return rank >= MINOR
    # High water at a gauge with no flood stages has no category to be below.
    has_stages = any(rank_of(name) >= MINOR for name in series.thresholds)
    if (kind.is_lost or kind.name == "nws_rise") and (not has_stages or alarm.condition.to):
        return True
    if kind.has_category or kind.is_lost or kind.name == "forecast":
        return max(rank, alarm.condition.facts.get("estimated_rank", 0)) >= min_rank
    return True
