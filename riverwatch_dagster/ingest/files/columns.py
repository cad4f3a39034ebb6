"""Recognizing what a column holds from its name."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from riverwatch_dagster.ingest.files import naming, summaries, units
from riverwatch_dagster.ingest.files.model import slug
from riverwatch_dagster.ingest.files.zones import is_zone
from riverwatch_dagster.parameters import DISCHARGE

_LONGEST_NAME = 200
_CODES = r"cd|codes?|quals?|qualifiers?|flags?"
_APPROVAL = r"approval(?:_status|_level)?"
_UNIT = r"units?(?:_(?:of_measure(?:ment)?|cd|code|name))?|uom"
_SITE = r"(?:usgs_)?(?:site|station|gau?ge|(?:monitoring_)?location)"
_ROLES = {
    "time": r"(?:(?:iso|local|reading|observation|obs|value)_)?(?:date_?(?:and_)?time|time_?stamp|time)(?:_local)?"
    r"|(?:observed|measured|recorded)_at|tmstamp|value_date|iso_8601",
    "date": r"date|day",
    "zone": r"tz(?:_?cd)?|time_?zone|zone|utc_offset",
    "agency": r"agency(?:_cd|_code)?",
    "site": rf"{_SITE}(?:_?(?:no|nr|num|number|code|cd|id|identifier))?|usgs(?:_id)?|sta_?id",
    "site_name": rf"{_SITE}_?(?:name|nm)",
    "parameter": r"(?:parameter|param|parm|variable)(?:_?(?:code|cd|id))?|pcode",
    "parameter_name": r"(?:parameter|variable)_name",
    "api_sensor": r"time_?series_id",
    "sensor": r"sensor(?:_id)?|ts_id|method_?id|series",
    "sensor_name": r"sublocation(?:_identifier)?",
    "statistic": r"statistic(?:_id|_code)?|stat_cd|computation_identifier",
    "unit": rf"(?:(?:value|measurement|result)_)?(?:{_UNIT})",
    "value": r"values?|reading|result|measurement",
    "codes": rf"(?:value_)?(?:{_CODES})",
    "approval": _APPROVAL,
    "unused": r"|x|y|id|\w+_id|last_modified|method_category|geometry|index|unnamed_\d+|record|recnbr",
}
_ZONE_IN_NAME = re.compile(r"(.+?)(?:[ _(\[,-]+|(?=UTC))([a-z]{3}[\w/]*(?: ?[-+][\d:]+)?)[)\]]?", re.IGNORECASE)
# `Date/Time (end of interval)`. A bare `Time (s)` is more likely a count of seconds.
_TIME_WITH_REMARK = re.compile(r"(date.{0,5}time|time.?stamp) *[(\[].*[)\]]", re.IGNORECASE)
_SERIAL_NUMBER = re.compile(r"\((?:LGR |SEN )?S/?N\b[^()]*\)|\bS/?N[:# ]+\d+", re.IGNORECASE)
_LABEL = re.compile(rf"(.+?)_(?:(?P<unit>{_UNIT})|(?P<codes>{_CODES})|(?P<approval>{_APPROVAL}))")
# `05568500`, `stage_05568500`, and hydrofunctions' `USGS:05568500:00060:00000`.
_SITE_ALONE = re.compile(r"(?:usgs_?|x)?(\d{7,15})", re.ASCII)
_AGENCY_SITE = re.compile(r"([a-z]\w{1,4})_([a-z\d]{4,15})_(\d{5})(?:_(\d+))?_(\d{5})", re.ASCII)
_SITE_WITHIN = re.compile(r"(?:^|_)(?:usgs_?|x)?(\d{8,15})(?=_|$)", re.ASCII)
# `00060` and `X_00060_00000` come from USGS's clients, and `02_00060` and `69928_00060` from RDB.
_CODE_FIRST = re.compile(
    r"(?:x_?)?(\d{5})(?:_(0000\d)|_([a-z]\w*|\d{1,2}(?:_[a-z]\w*)?))?|x?_?(0\d{4})_(00011)", re.ASCII
)
_SENSOR_FIRST = re.compile(r"x?_?(\w+?)_(\d{5})(?:_(\d{5}))?", re.ASCII)
_LAST_STATISTIC = re.compile(rf"(?:.*_)?({summaries.STATISTICS}|sum)")
_FILLER = re.compile(r"(?:^|_)(?:inst|value|smp)(?=_|$)")


class Claim(IntEnum):
    """How surely a name means its parameter's readings. Of several columns, only the surest are read."""

    PLAIN = 0
    # `cfs`, `Lvl`, or a logger's `Stage_Avg`.
    LOOSE = 1
    # `Stage_Max`, `median_flow`: read only from a table that has nothing else.
    STATISTIC = 2


class Column(NamedTuple):
    """In a wide table, the name of a column of values, codes, approval or units also says whose they are."""

    role: str
    site: str = ""
    parameter: str = ""
    sensor: str = ""
    zone: str = ""
    agency: str = ""
    # USGS's code or word for it. A logger's own means and extremes are `is_summary`, and may be of any period.
    statistic: str = ""
    is_summary: bool = False
    # The words of the name that may hold a unit.
    unit: str = ""
    claim: Claim = Claim.PLAIN


def is_time(name: str) -> bool:
    return _general(name).role in ("time", "date")


def bare(name: str) -> str:
    """`Water Level, feet (LGR S/N: 1)` without the logger's number."""
    return _SERIAL_NUMBER.sub("", name).strip()


def column(name: str, asked_for: str | None = None) -> Column:
    if (general := _general(name)).role != "unknown" or len(name) > _LONGEST_NAME:
        return general
    name = bare(name)
    stem = slug(name)
    role = "value"
    if match := _LABEL.fullmatch(stem):
        stem = match[1]
        role = match.lastgroup or role
    if match := _SITE_ALONE.fullmatch(stem):
        return Column(role, site=match[1])
    if (match := _AGENCY_SITE.fullmatch(stem)) and ":" in name:
        agency, site, parameter, sensor, statistic = match.groups("")
        return Column(role, site, parameter, sensor, agency=agency, statistic=statistic)
    site = match[1] if (match := _SITE_WITHIN.search(stem)) else ""
    stem = _SITE_WITHIN.sub("", stem).strip("_")
    found = _named(stem, name, asked_for) or _coded(stem)
    if found:
        return found._replace(role=role, site=site)
    if role == "unit":
        return Column("other_unit", sensor=stem)
    return Column("unknown", unit=name, is_summary=bool(summaries.STATISTIC.search(stem)))


def _named(stem: str, name: str, asked_for: str | None) -> Column | None:
    """`stage`, `Flow_Inst`, `Lvl_ft_Avg`, `cfs`."""
    if units.is_unit(stem, DISCHARGE) and units.is_ours(stem, DISCHARGE):
        return Column("value", parameter=DISCHARGE, unit=name, claim=Claim.LOOSE)
    plain = summaries.STATISTIC.sub("", stem).strip("_")
    is_summary = plain != stem
    if re.fullmatch(_ROLES["value"], units.without(plain)):
        return None if is_summary else Column("value", unit=name, claim=Claim.LOOSE)
    if not (named := naming.named_parameter(plain, asked_for)):
        return None
    parameter, rest = named
    rest = _without_unit_or_filler(rest, parameter)
    is_sensor = bool(re.fullmatch(r"\d{1,2}", rest))
    if rest not in ("", parameter) and not is_sensor and not units.mismatch(plain, parameter):
        return None
    found = Column("value", parameter=parameter, sensor=rest if is_sensor else "")
    if is_summary:
        is_loggers_average = stem == f"{plain}_avg"
        return found._replace(is_summary=True, unit=plain, claim=Claim.LOOSE if is_loggers_average else Claim.STATISTIC)
    return found._replace(unit=name, claim=Claim.LOOSE if naming.is_abbreviated(stem) else Claim.PLAIN)


def _without_unit_or_filler(words: str, parameter: str) -> str:
    if units.is_unit(words, parameter):
        return ""
    return _FILLER.sub("", units.without(words)).strip("_")


def _coded(stem: str) -> Column | None:
    if match := _CODE_FIRST.fullmatch(stem):
        parameter = match[1] or match[4]
        label = match[3] or ""
        if units.is_unit(label, parameter):
            return Column("value", parameter=parameter, unit=label)
        word = _LAST_STATISTIC.fullmatch(label)
        return Column("value", parameter=parameter, sensor=label, statistic=word[1] if word else match[2] or "")
    if match := _SENSOR_FIRST.fullmatch(stem):
        return Column("value", parameter=match[2], sensor=match[1], statistic=match[3] or "")
    return None


@lru_cache(maxsize=1024)
def _general(name: str) -> Column:
    if len(name) > _LONGEST_NAME:
        return Column("unknown")
    if (match := _ZONE_IN_NAME.fullmatch(name)) and is_time(match[1]) and is_zone(match[2]):
        return _general(match[1])._replace(zone=match[2])
    if match := _TIME_WITH_REMARK.fullmatch(name):
        return _general(match[1])
    stem = slug(name)
    return Column(next((role for role, names in _ROLES.items() if re.fullmatch(names, stem)), "unknown"))
