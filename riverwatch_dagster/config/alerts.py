"""The `alarms`, `subscribers` and `digests` sections."""

import hashlib
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, SecretStr, model_validator

from riverwatch_dagster.config.section import Section
from riverwatch_dagster.config.values import Cron, Duration, Name, ParameterCode, RRule, SiteCode, Timezone, listed
from riverwatch_dagster.parameters import STAGE

Topic = Literal["outages", "source", "floods", "rules", "forecasts", "freshness"]
Names = Annotated[tuple[Name, ...], BeforeValidator(listed)]


class Rising(Section):
    by: Decimal = Field(gt=0)
    within: Duration


class Rule(Section):
    name: Name
    site: SiteCode
    parameter: ParameterCode = STAGE
    above: Decimal | None = None
    below: Decimal | None = None
    rising: Rising | None = None
    sustain: Duration | None = Field(default=None, alias="for")
    urgent: bool = False

    @model_validator(mode="after")
    def _one_condition(self) -> Self:
        if [self.above, self.below, self.rising].count(None) != 2:
            raise ValueError("give exactly one of above, below and rising")
        return self


class Escalation(Section):
    after: Duration
    to: Names


class Subscriber(Section):
    name: Name
    notify: Annotated[tuple[SecretStr, ...], BeforeValidator(listed), Field(min_length=1)]
    gauges: Names = ("all",)
    topics: tuple[Topic, ...] = ("outages", "source", "floods", "rules", "forecasts")
    remind_every: Duration | None = None
    escalate: Annotated[tuple[Escalation, ...], BeforeValidator(listed)] = ()


@dataclass(frozen=True)
class Address:
    subscriber: str
    number: int
    url: SecretStr

    @property
    def key(self) -> str:
        """Of the URL as written, so `${NAME}` keeps its key whatever the environment holds."""
        return hashlib.sha256(self.url.get_secret_value().encode()).hexdigest()[:12]


class Digest(Section):
    name: Name
    cron: Cron | None = None
    rrule: RRule | None = None
    timezone: Timezone | None = None
    to: Annotated[Names, Field(min_length=1)]
    gauges: Names = ("all",)
    template: Path | None = None
    html_template: Path | None = None
    enabled: bool = True

    @model_validator(mode="after")
    def _one_timetable(self) -> Self:
        if (self.cron is None) == (self.rrule is None):
            raise ValueError("give exactly one of cron and rrule")
        return self
