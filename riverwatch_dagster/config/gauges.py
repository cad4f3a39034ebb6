"""The `gauges` and `groups` sections."""

import re
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.config.durations import Interval, LongInterval, ReportingInterval
from riverwatch_dagster.config.quantities import threshold
from riverwatch_dagster.config.section import Section, require_distinct
from riverwatch_dagster.config.values import AnyCase, MonthDay, Name, ParameterCode, SiteCode, listed
from riverwatch_dagster.parameters import DISCHARGE, LEVELS, STAGE
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

# How long a transmission may take to appear at USGS, and how much later still it may be before the gauge is stale.
DELIVERY = 15 * MINUTE
GRACE = {"critical": 20 * MINUTE, "normal": 60 * MINUTE}

OnStale = Annotated[Literal["alarm", "hold"], AnyCase]


class FloodStages(Section):
    action: Decimal | None = None
    minor: Decimal | None = None
    moderate: Decimal | None = None
    major: Decimal | None = None

    def defined(self) -> dict[str, Decimal]:
        stages = {name: getattr(self, name) for name in FLOOD_CATEGORIES}
        return {name: stage for name, stage in stages.items() if stage is not None}

    @model_validator(mode="after")
    def _not_all_null(self) -> Self:
        if self.model_fields_set and not self.defined():
            raise ValueError(
                "no category has a number. Give one, remove flood_stages to use the NWS's, or write {} for none"
            )
        return self

    @model_validator(mode="after")
    def _ascend(self) -> Self:
        for (lower, low), (higher, high) in pairwise(self.defined().items()):
            if high < low:
                raise ValueError(f"{higher} ({high}) must not be below {lower} ({low})")
        return self


def _read_stages(raw: object, parameter_code: str | None) -> object:
    """Read the numbers of a `flood_stages`, which may be written with the unit of their parameter."""
    if not isinstance(raw, dict):
        return raw
    stages = dict(raw)
    for category in FLOOD_CATEGORIES:
        try:
            if raw.get(category) is not None:
                stages[category] = threshold(raw[category], parameter_code)
        except ValueError as error:
            raise ValueError(f"{category} {error}") from None
    return stages


class Parameter(Section):
    shorthand = "parameter"

    parameter: ParameterCode
    time_series_id: Name | None = None
    on_stale: OnStale | None = None
    flood_stages: FloodStages | None = None

    @field_validator("flood_stages", mode="before")
    @classmethod
    def _stages_in_its_unit(cls, raw: object, info: ValidationInfo) -> object:
        return _read_stages(raw, info.data.get("parameter"))


class Season(Section):
    first: MonthDay = Field(alias="from")
    last: MonthDay = Field(alias="to")


def _season(raw: Any) -> Any:
    """Accept `04-01 to 10-31` and `[04-01, 10-31]` as well as `{from: 04-01, to: 10-31}`."""
    ends = raw.split(" to ") if isinstance(raw, str) else raw
    return {"from": ends[0], "to": ends[1]} if isinstance(ends, list) and len(ends) == 2 else raw


def _nws_id(raw: object) -> str:
    identifier = str(raw).strip().upper()
    if page := re.search(r"WATER\.NOAA\.GOV/GAUGES/(\w+)", identifier):
        identifier = page[1]
    if not re.fullmatch(r"[A-Z0-9]{3,8}", identifier):
        raise ValueError("must be the identifier that ends the gauge's address at water.noaa.gov, such as MVEW1")
    return identifier


class Gauge(Section):
    shorthand = "site"

    site: SiteCode
    name: Name | None = None
    note: str | None = None
    parameters: Annotated[tuple[Parameter, ...], BeforeValidator(listed), Field(min_length=1)] = (
        Parameter(parameter=DISCHARGE),
        Parameter(parameter=STAGE),
    )
    tier: Annotated[Literal["critical", "normal"], AnyCase] = "normal"
    reports_every: ReportingInterval = HOUR
    stale_after: LongInterval | None = None
    offline_after: Interval = 6 * HOUR
    on_stale: OnStale = "alarm"
    season: Annotated[Season | None, BeforeValidator(_season)] = None
    source: Annotated[Literal["usgs", "push"], AnyCase] = "usgs"
    heartbeat: Interval | None = None
    refresh: Annotated[Literal["scheduled", "on_demand"], AnyCase] = "scheduled"
    flood_stages: FloodStages | None = None
    unusual_rise: bool = True
    nws_id: Annotated[str, BeforeValidator(_nws_id)] | None = None

    @property
    def parameter_codes(self) -> list[str]:
        return [parameter.parameter for parameter in self.parameters]

    @property
    def level(self) -> Parameter | None:
        """The parameter that the gauge's own `flood_stages` are for: stage, or else an elevation."""
        by_code = {parameter.parameter: parameter for parameter in self.parameters}
        return next((by_code[code] for code in LEVELS if code in by_code), None)

    def thresholds(self, parameter: Parameter) -> dict[str, Decimal] | None:
        """The flood stages given for a parameter, in its unit. None leaves them to the NWS."""
        if parameter.flood_stages:
            return parameter.flood_stages.defined()
        if self.flood_stages:
            return self.flood_stages.defined() if parameter == self.level else {}
        return None

    def asks_for_stale_alarm(self, parameter_code: str) -> bool:
        """Whether the file itself says `on_stale: alarm` for a parameter, rather than leaving it to the default."""
        for parameter in self.parameters:
            if parameter.parameter == parameter_code and parameter.on_stale is not None:
                return parameter.on_stale == "alarm"
        return "on_stale" in self.model_fields_set and self.on_stale == "alarm"

    @property
    def has_own_stages(self) -> bool:
        """Whether the configuration gives flood stages, or says with `{}` that there are none."""
        given = [self.thresholds(parameter) for parameter in self.parameters]
        covers_every_parameter = None not in given
        covers_the_level = self.level is not None and self.level.flood_stages is not None
        return any(given) or covers_every_parameter or covers_the_level

    @property
    def asks_nws(self) -> bool:
        measures_water = self.level is not None or DISCHARGE in self.parameter_codes
        return measures_water and (self.source == "usgs" or self.nws_id is not None)

    @property
    def expects_readings(self) -> bool:
        return self.source == "usgs" or self.heartbeat is not None

    @property
    def goes_stale_after(self) -> timedelta:
        return self.heartbeat or self.stale_after or self.reports_every + DELIVERY + GRACE[self.tier]

    @field_validator("flood_stages", mode="before")
    @classmethod
    def _stages_in_feet(cls, raw: object) -> object:
        return _read_stages(raw, STAGE)

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        require_distinct("parameter", self.parameter_codes)
        if self.heartbeat and self.source != "push":
            raise ValueError("heartbeat is for a gauge with source: push; for a USGS gauge, set stale_after")
        if self.flood_stages and self.flood_stages.defined():
            if self.level is None:
                raise ValueError(
                    "flood_stages needs stage or an elevation among the gauge's parameters; "
                    "for flows, put it on the parameter: {parameter: discharge, flood_stages: {minor: 9000}}"
                )
            if self.level.flood_stages:
                raise ValueError("flood_stages is given both on the gauge and on its parameter; keep one")
        return self


class Member(Section):
    shorthand = "site"

    site: SiteCode
    required: bool = True


class Group(Section):
    name: Name
    gauges: tuple[Member, ...] = ()

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        require_distinct("site", (member.site for member in self.gauges))
        return self


DEFAULT_GAUGES = (
    Gauge(site="05568500", name="Illinois River at Kingston Mines", tier="critical"),
    Gauge(site="05558300", name="Illinois River at Henry", tier="critical"),
    Gauge(site="05543500", name="Illinois River at Marseilles"),
    Gauge(site="05586100", name="Illinois River at Valley City"),
    Gauge(site="05567500", name="Mackinaw River near Congerville"),
    Gauge(site="05568000", name="Mackinaw River near Green Valley"),
    Gauge(site="05552500", name="Fox River at Dayton"),
    Gauge(site="05570000", name="Spoon River at Seville"),
)
