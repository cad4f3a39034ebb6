"""The `alarms`, `subscribers` and `digests` sections."""

from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationInfo, field_validator, model_validator

from riverwatch_dagster.config.addresses import Address as Address
from riverwatch_dagster.config.addresses import checked_as_written
from riverwatch_dagster.config.durations import Duration, EscalationDelay, LongInterval
from riverwatch_dagster.config.quantities import threshold
from riverwatch_dagster.config.section import Section
from riverwatch_dagster.config.timetables import Cron, RRule
from riverwatch_dagster.config.values import AnyCase, Name, ParameterCode, SiteCode, Timezone, listed
from riverwatch_dagster.parameters import STAGE

Topic = Literal["outages", "source", "floods", "rules", "forecasts", "freshness"]
Topics = Annotated[tuple[Annotated[Topic, AnyCase], ...], BeforeValidator(listed)]
Names = Annotated[tuple[Name, ...], BeforeValidator(listed)]
NotifyUrl = Annotated[SecretStr, AfterValidator(checked_as_written)]


class Rising(Section):
    by: Decimal = Field(gt=0)
    within: Duration


class Rule(Section):
    """One item of `alarms`. Rules are also read back from the database, so `Config` checks their durations."""

    name: Name
    site: SiteCode
    parameter: ParameterCode = STAGE
    above: Decimal | None = None
    below: Decimal | None = None
    rising: Rising | None = None
    sustain: Duration | None = Field(default=None, alias="for")
    urgent: bool = False
    # With names here, the rule is private to those subscribers.
    to: Names = ()
    warn_ahead: bool = True

    @field_validator("above", "below", mode="before")
    @classmethod
    def _read_threshold(cls, raw: object, info: ValidationInfo) -> Decimal | None:
        return None if raw is None else threshold(raw, info.data.get("parameter"))

    @field_validator("rising", mode="before")
    @classmethod
    def _read_rise(cls, raw: object, info: ValidationInfo) -> object:
        if isinstance(raw, dict) and "by" in raw:
            return raw | {"by": threshold(raw["by"], info.data.get("parameter"))}
        return raw

    @model_validator(mode="after")
    def _one_condition(self) -> Self:
        conditions = [one for one in (self.above, self.below, self.rising) if one is not None]
        if len(conditions) != 1:
            raise ValueError("give exactly one of above, below and rising")
        return self


class Escalation(Section):
    after: EscalationDelay
    to: Names


class Subscriber(Section):
    name: Name
    notify: Annotated[tuple[NotifyUrl, ...], BeforeValidator(listed), Field(min_length=1)]
    gauges: Names = ("all",)
    topics: Topics = ("outages", "source", "floods", "rules", "forecasts")
    remind_every: LongInterval | None = None
    escalate: Annotated[tuple[Escalation, ...], BeforeValidator(listed)] = ()
    role: Annotated[Literal["responder", "public"], AnyCase] = "responder"
    min_category: Annotated[Literal["action", "minor", "moderate", "major"], AnyCase] = "action"

    @property
    def is_public(self) -> bool:
        return self.role == "public"

    @model_validator(mode="after")
    def _public_only_listens(self) -> Self:
        if self.is_public and self.escalate:
            raise ValueError("a subscriber with role: public cannot acknowledge, so it cannot have escalate")
        return self


class Digest(Section):
    name: Name
    cron: Cron | None = None
    rrule: RRule | None = None
    timezone: Timezone | None = None
    to: Annotated[Names, Field(min_length=1)]
    gauges: Names = ("all",)
    style: Annotated[Literal["digest", "report"], AnyCase] = "digest"
    template: Path | None = None
    html_template: Path | None = None
    enabled: bool = True

    @model_validator(mode="after")
    def _one_timetable(self) -> Self:
        if (self.cron is None) == (self.rrule is None):
            raise ValueError("give exactly one of cron and rrule")
        return self
