"""The whole configuration, and the references between its sections."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from functools import cached_property
from typing import Literal, Self

from pydantic import Field, SecretStr, field_validator, model_validator

from riverwatch_dagster.clock import DAY, FIRST_DAY, HOUR, MINUTE, utcnow
from riverwatch_dagster.config.addresses import MOST_ADDRESSES, Address
from riverwatch_dagster.config.alerts import Digest, Rule, Subscriber
from riverwatch_dagster.config.durations import Duration, LongInterval, RetentionPeriod, duration, require_between
from riverwatch_dagster.config.gauges import Gauge, Group
from riverwatch_dagster.config.section import Section, require_distinct
from riverwatch_dagster.config.values import (
    Day,
    ServiceUrl,
    Timezone,
    require_usgs,
    site_code,
    suggestion,
    without_urls,
)
from riverwatch_dagster.phrases import parameter


def api_key() -> str | None:
    """The USGS key, which comes from the environment and never from the file."""
    return os.environ.get("API_USGS_PAT", "").strip() or None


class Usgs(Section):
    url: ServiceUrl = "https://api.waterdata.usgs.gov/ogcapi/v1"
    requests_per_hour: int = Field(default=1000, ge=1)
    poll_every: Duration = 5 * MINUTE
    # None leaves it to `high_water_interval`.
    high_water_every: Duration | Literal["never"] | None = None

    @property
    def high_water_interval(self) -> timedelta | None:
        """How often rising and flooding gauges are refreshed between polls. None means never."""
        if isinstance(self.high_water_every, timedelta):
            return self.high_water_every
        if self.high_water_every is None and api_key():
            return MINUTE
        return None

    @field_validator("high_water_every", mode="plain")
    @classmethod
    def _duration_or_never(cls, raw: object) -> timedelta | str | None:
        if raw is None:
            return None
        if raw is False or str(raw).strip().lower() == "never":  # YAML reads `off` and `no` as false.
            return "never"
        return require_between("10s", "1d", duration(raw))

    @field_validator("poll_every")
    @classmethod
    def _fits_cron(cls, every: timedelta) -> timedelta:
        unit = MINUTE if every < HOUR else HOUR
        if every % unit or every > 12 * HOUR:
            raise ValueError("must be whole minutes from 1m to 59m, or whole hours up to 12h")
        return every


class Nws(Section):
    url: ServiceUrl = "https://api.water.noaa.gov/nwps/v1"


class Outages(Section):
    open_after: int = Field(default=2, ge=1, le=100)
    close_after: int = Field(default=2, ge=1, le=100)


class Retention(Section):
    """How long each kind of row is kept. None means forever."""

    checks: RetentionPeriod = 60 * DAY
    rollup_15m: RetentionPeriod = 365 * DAY
    readings: RetentionPeriod = None
    rollup_daily: RetentionPeriod = None
    outages: RetentionPeriod = None
    events: RetentionPeriod = None
    messages: RetentionPeriod = 90 * DAY
    dagster_runs: RetentionPeriod = 7 * DAY


class Switch(Section):
    enabled: bool = True


class Schedules(Section):
    poll: Switch = Switch()
    reread: Switch = Switch()
    prune: Switch = Switch()


class Config(Section):
    gauges: tuple[Gauge, ...]
    timezone: Timezone = "UTC"
    usgs: Usgs = Usgs()
    nws: Nws = Nws()
    groups: tuple[Group, ...] = ()
    outages: Outages = Outages()
    retention: Retention = Retention()
    schedules: Schedules = Schedules()
    alarms: tuple[Rule, ...] = ()
    subscribers: tuple[Subscriber, ...] = ()
    digests: tuple[Digest, ...] = ()
    remind_every: LongInterval = DAY
    heartbeat_url: SecretStr | None = None
    public_url: ServiceUrl | None = None
    history_from: Day = FIRST_DAY

    @field_validator("history_from")
    @classmethod
    def _can_be_a_partition(cls, day: date) -> date:
        if not FIRST_DAY <= day <= utcnow().date():
            raise ValueError(f"must be from {FIRST_DAY} to today, in UTC")
        return day

    @cached_property
    def by_site(self) -> dict[str, Gauge]:
        return {gauge.site: gauge for gauge in self.gauges}

    @cached_property
    def audiences(self) -> dict[str, frozenset[str]]:
        """The sites that each subscriber hears about."""
        return {subscriber.name: self.sites(subscriber.gauges) for subscriber in self.subscribers}

    @cached_property
    def topics(self) -> frozenset[str]:
        """The topics that anyone subscribes to."""
        return frozenset(topic for subscriber in self.subscribers for topic in subscriber.topics)

    @cached_property
    def chains(self) -> dict[str, frozenset[str]]:
        """For each subscriber, those whose acknowledgement counts for them: everyone in a chain with them.

        A chain is a subscriber and all those to whom they escalate, directly or through others.
        """
        found = {name: {name} for name in self.by_name}
        for first in self.subscribers:
            chain = {first.name}
            unvisited = [first]
            while unvisited:
                contacts = {name for step in unvisited.pop().escalate for name in step.to} - chain
                chain |= contacts
                unvisited += [self.by_name[name] for name in contacts]
            for name in chain:
                found[name] |= chain
        return {name: frozenset(chain) for name, chain in found.items()}

    @cached_property
    def by_name(self) -> dict[str, Subscriber]:
        return {subscriber.name: subscriber for subscriber in self.subscribers}

    @cached_property
    def addresses(self) -> list[Address]:
        return [
            Address(subscriber.name, number, url)
            for subscriber in self.subscribers
            for number, url in enumerate(subscriber.notify, 1)
        ]

    @cached_property
    def address_by_key(self) -> dict[tuple[str, str], Address]:
        """Each address by its subscriber and its key."""
        return {(address.subscriber, address.key): address for address in self.addresses}

    def sites(self, selection: Iterable[str]) -> frozenset[str]:
        """The sites meant by a list of site numbers, group names and `all`."""
        parts = [
            self._named_sites[word] if word in self._named_sites else frozenset([self._configured_site(word)])
            for word in selection
        ]
        # Thousands of subscribers to one group share one set.
        return parts[0] if len(parts) == 1 else frozenset().union(*parts)

    @cached_property
    def _named_sites(self) -> dict[str, frozenset[str]]:
        groups = {group.name: frozenset(member.site for member in group.gauges) for group in self.groups}
        return groups | {"all": frozenset(self.by_site)}

    def _configured_site(self, word: str) -> str:
        with suppress(ValueError):
            site = site_code(word)
            if site in self.by_site:
                return site
        require_usgs(word)
        hint = suggestion(word, [*self._named_sites, *self.by_site])
        raise ValueError(f"{without_urls(word)} is not a configured gauge or group{hint}")

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        require_distinct("gauges: site", (gauge.site for gauge in self.gauges))
        for section in ("groups", "alarms", "subscribers", "digests"):
            require_distinct(f"{section}: the name", (entry.name for entry in getattr(self, section)))
        return self

    @model_validator(mode="after")
    def _addresses_can_be_served(self) -> Self:
        count = sum(len(subscriber.notify) for subscriber in self.subscribers)
        if count > MOST_ADDRESSES:
            advice = "Reach a large audience through one topic or mailing list"
            raise ValueError(f"subscribers: {count:,} addresses are over the limit of {MOST_ADDRESSES:,}. {advice}")
        return self

    @model_validator(mode="after")
    def _references_resolve(self) -> Self:
        for index, group in enumerate(self.groups):
            with _at_key(f"groups[{index}].gauges"):
                self.sites(member.site for member in group.gauges)
        for index, subscriber in enumerate(self.subscribers):
            with _at_key(f"subscribers[{index}].gauges"):
                self.sites(subscriber.gauges)
            with _at_key(f"subscribers[{index}].escalate.to"):
                self._require_responders([name for step in subscriber.escalate for name in step.to])
        for index, digest in enumerate(self.digests):
            with _at_key(f"digests[{index}].gauges"):
                self.sites(digest.gauges)
            with _at_key(f"digests[{index}].to"):
                self._require_subscribers(digest.to)
        return self

    @model_validator(mode="after")
    def _rules_can_fire(self) -> Self:
        for index, rule in enumerate(self.alarms):
            with _at_key(f"alarms[{index}].site"):
                self.sites([rule.site])
            with _at_key(f"alarms[{index}].to"):
                self._require_subscribers(rule.to)
            if rule.parameter not in self.by_site[rule.site].parameter_codes:
                raise ValueError(f"alarms[{index}].parameter: add {parameter(rule.parameter)} to gauge {rule.site}")
            if rule.rising:
                with _at_key(f"alarms[{index}].rising.within"):
                    require_between("10s", "1y", rule.rising.within)
            if rule.sustain:
                with _at_key(f"alarms[{index}].for"):
                    require_between("1s", "1y", rule.sustain)
        return self

    def _require_subscribers(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.by_name:
                hint = suggestion(name, list(self.by_name))
                raise ValueError(f"{without_urls(name)} is not the name of a subscriber{hint}")

    def _require_responders(self, names: list[str]) -> None:
        self._require_subscribers(names)
        for name in names:
            if self.by_name[name].is_public:
                raise ValueError(f"{name} has role: public, so it cannot be escalated to")


@contextmanager
def _at_key(key: str) -> Iterator[None]:
    """Put the name of a key in front of an error about its value."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None
