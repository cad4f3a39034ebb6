"""The `gauges` and `groups` sections."""

from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.config.section import Section, require_distinct
from riverwatch_dagster.config.values import AnyCase, Duration, MonthDay, Name, ParameterCode, SiteCode, listed
from riverwatch_dagster.phrases import DISCHARGE, STAGE

FLOOD_CATEGORIES = ("action", "minor", "moderate", "major")
DELIVERY = 15 * MINUTE
GRACE = {"critical": 20 * MINUTE, "normal": 60 * MINUTE}

OnStale = Annotated[Literal["alarm", "hold"], AnyCase]


class FloodStages(Section):
    action: Decimal | None = None
    minor: Decimal | None = None
    moderate: Decimal | None = None
    major: Decimal | None = None

    def defined(self) -> dict[str, Decimal]:
        return {name: stage for name in FLOOD_CATEGORIES if (stage := getattr(self, name)) is not None}

    @model_validator(mode="after")
    def _ascend(self) -> Self:
        for (lower, low), (higher, high) in pairwise(self.defined().items()):
            if high < low:
                raise ValueError(f"{higher} ({high}) must not be below {lower} ({low})")
        return self


class Parameter(Section):
    shorthand = "parameter"

    parameter: ParameterCode
    time_series_id: Name | None = None
    on_stale: OnStale | None = None
    flood_stages: FloodStages | None = None


class Season(Section):
    first: MonthDay = Field(alias="from")
    last: MonthDay = Field(alias="to")


def _season(raw: Any) -> Any:
    ends = raw.split(" to ") if isinstance(raw, str) else raw
    return {"from": ends[0], "to": ends[1]} if isinstance(ends, list) and len(ends) == 2 else raw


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
    reports_every: Duration = HOUR
    stale_after: Duration | None = None
    offline_after: Duration = 6 * HOUR
    on_stale: OnStale = "alarm"
    season: Annotated[Season | None, BeforeValidator(_season)] = None
    source: Annotated[Literal["usgs", "push"], AnyCase] = "usgs"
    heartbeat: Duration | None = None
    refresh: Annotated[Literal["scheduled", "on_demand"], AnyCase] = "scheduled"
    flood_stages: FloodStages | None = None

    @property
    def parameter_codes(self) -> list[str]:
        return [parameter.parameter for parameter in self.parameters]

    def thresholds(self, parameter: Parameter) -> dict[str, Decimal] | None:
        """The flood stages given for a parameter, in its unit. None leaves them to the NWS."""
        stages = parameter.flood_stages or (self.flood_stages if parameter.parameter == STAGE else None)
        return stages.defined() if stages else None

    @property
    def expects_readings(self) -> bool:
        return self.source == "usgs" or self.heartbeat is not None

    @property
    def goes_stale_after(self) -> timedelta:
        return self.heartbeat or self.stale_after or self.reports_every + DELIVERY + GRACE[self.tier]

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        require_distinct("parameter", self.parameter_codes)
        if self.heartbeat and self.source != "push":
            raise ValueError("heartbeat is for a gauge with source: push; for a USGS gauge, set stale_after")
        if self.flood_stages and self.flood_stages.defined() and STAGE not in self.parameter_codes:
            raise ValueError("flood_stages needs stage among the gauge's parameters")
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
