"""The whole configuration, and the references between its sections."""

import os
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cached_property
from typing import Literal, Self

from pydantic import Field, SecretStr, field_validator, model_validator

from riverwatch_dagster.clock import DAY, FIRST_DAY, HOUR, MINUTE, utcnow
from riverwatch_dagster.config.alerts import Address, Digest, Rule, Subscriber
from riverwatch_dagster.config.gauges import Gauge, Group
from riverwatch_dagster.config.section import Section, require_distinct
from riverwatch_dagster.config.values import (
    Day,
    Duration,
    ServiceUrl,
    Timezone,
    duration,
    require_usgs,
    suggestion,
    without_urls,
)
from riverwatch_dagster.phrases import parameter


class Usgs(Section):
    url: ServiceUrl = "https://api.waterdata.usgs.gov/ogcapi/v1"
    requests_per_hour: int = Field(default=1000, ge=1)
    poll_every: Duration = 5 * MINUTE
    # None leaves it to `high_water_interval`.
    high_water_every: Duration | Literal["never"] | None = None

    @property
    def key(self) -> str | None:
        """The USGS API key, which is read from the environment and never from the file."""
        return os.environ.get("API_USGS_PAT", "").strip() or None

    @property
    def high_water_interval(self) -> timedelta | None:
        """How often rising and flooding gauges are refreshed between polls. None means never."""
        if isinstance(self.high_water_every, timedelta):
            return self.high_water_every
        if self.high_water_every is None and self.key:
            return MINUTE
        return None

    @field_validator("high_water_every", mode="plain")
    @classmethod
    def _duration_or_never(cls, raw: object) -> timedelta | str | None:
        if raw is None:
            return None
        if str(raw).strip().lower() == "never":
            return "never"
        return duration(raw)

    @field_validator("poll_every")
    @classmethod
    def _fits_cron(cls, every: timedelta) -> timedelta:
        if every % (MINUTE if every < HOUR else HOUR) or every > 12 * HOUR:
            raise ValueError("must be whole minutes from 1m to 59m, or whole hours up to 12h")
        return every


class Nws(Section):
    url: ServiceUrl = "https://api.water.noaa.gov/nwps/v1"


class Outages(Section):
    open_after: int = Field(default=2, ge=1, le=100)
    close_after: int = Field(default=2, ge=1, le=100)


class Retention(Section):
    """How long each kind of row is kept. None is forever."""

    checks: Duration | None = 60 * DAY
    rollup_15m: Duration | None = 365 * DAY
    readings: Duration | None = None
    rollup_daily: Duration | None = None
    outages: Duration | None = None
    events: Duration | None = None
    messages: Duration | None = 90 * DAY
    dagster_runs: Duration | None = 7 * DAY

    @field_validator("*", mode="before")
    @classmethod
    def _forever(cls, raw: object) -> object:
        return None if raw == "forever" else raw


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
    remind_every: Duration = DAY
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
    def addresses(self) -> list[Address]:
        return [
            Address(subscriber.name, number, url)
            for subscriber in self.subscribers
            for number, url in enumerate(subscriber.notify, 1)
        ]

    def sites(self, selection: Iterable[str]) -> frozenset[str]:
        """The sites meant by a list of site numbers, group names and `all`."""
        named = {group.name: [member.site for member in group.gauges] for group in self.groups}
        named["all"] = list(self.by_site)
        sites: set[str] = set()
        for word in selection:
            site = word.upper().removeprefix("USGS-")
            if word not in named and site not in self.by_site:
                require_usgs(word)
                mend = suggestion(word, [*named, *self.by_site])
                raise ValueError(f"{without_urls(word)} is not a configured gauge or group{mend}")
            sites.update(named.get(word, [site]))
        return frozenset(sites)

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        require_distinct("gauges: site", (gauge.site for gauge in self.gauges))
        for section in ("groups", "alarms", "subscribers", "digests"):
            require_distinct(f"{section}: the name", (entry.name for entry in getattr(self, section)))
        return self

    @model_validator(mode="after")
    def _references_resolve(self) -> Self:
        for index, group in enumerate(self.groups):
            self._require_gauges(f"groups[{index}].gauges", [member.site for member in group.gauges])
        for index, rule in enumerate(self.alarms):
            self._require_gauges(f"alarms[{index}].site", [rule.site])
            if rule.parameter not in self.by_site[rule.site].parameter_codes:
                raise ValueError(f"alarms[{index}].parameter: add {parameter(rule.parameter)} to gauge {rule.site}")
        for index, subscriber in enumerate(self.subscribers):
            self._require_gauges(f"subscribers[{index}].gauges", subscriber.gauges)
            for step in subscriber.escalate:
                self._require_subscribers(f"subscribers[{index}].escalate.to", step.to)
        for index, digest in enumerate(self.digests):
            self._require_gauges(f"digests[{index}].gauges", digest.gauges)
            self._require_subscribers(f"digests[{index}].to", digest.to)
        return self

    def _require_gauges(self, key: str, selection: Iterable[str]) -> None:
        try:
            self.sites(selection)
        except ValueError as error:
            raise ValueError(f"{key}: {error}") from None

    def _require_subscribers(self, key: str, names: Iterable[str]) -> None:
        known = [subscriber.name for subscriber in self.subscribers]
        for name in names:
            if name not in known:
                raise ValueError(
                    f"{key}: {without_urls(name)} is not the name of a subscriber{suggestion(name, known)}"
                )
