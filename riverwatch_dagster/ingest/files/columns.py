"""What a column holds, told by its name."""

import re
from functools import lru_cache
from typing import NamedTuple

from riverwatch_dagster.ingest.files import naming
from riverwatch_dagster.ingest.files.zones import fixed_zone

_CODES = r"cd|codes?|quals?|qualifiers?|flags?"
_APPROVAL = r"approval(?:_status)?"
_SITE = r"(?:usgs_)?(?:site|station|gau?ge|(?:monitoring_)?location)"
_ROLES = {
    "time": r"(?:(?:iso|local|reading|observation|obs)_)?(?:date_?(?:and_)?time|time_?stamp|time)(?:_local)?"
    r"|(?:observed|measured|recorded)_at",
    "date": r"date|day",
    "zone": r"tz(?:_cd)?|time_?zone|zone|utc_offset",
    "site": rf"{_SITE}(?:_?(?:no|nr|num|number|code|cd|id))?|usgs(?:_id)?",
    "site_name": rf"{_SITE}_?(?:name|nm)",
    "parameter": r"(?:parameter|param|parm|variable)(?:_?(?:code|cd|id))?|pcode",
    "api_sensor": r"time_?series_id",
    "sensor": r"sensor(?:_id)?|ts_id|method_?id",
    "statistic": r"statistic_id|stat_cd",
    "unit": r"units?|unit_of_measure",
    "value": r"values?|reading|result|measurement",
    "codes": rf"(?:value_)?(?:{_CODES})",
    "approval": _APPROVAL,
    "unused": r"|x|y|id|\w+_id|agency(?:_cd)?|last_modified|method_category|geometry|index|unnamed_\d+",
}
_ZONE_IN_NAME = re.compile(r"(.+?)[ _(\[]+([a-z]{3,4}(?: ?[-+][\d:]+)?)[)\]]?", re.IGNORECASE)
_LABEL = re.compile(rf"(.+?)_(?:({_CODES})|({_APPROVAL}))")
# `00060` and `X_00060_00000` come from USGS's clients, and `02_00060` and `69928_00060` from RDB.
_CODE_FIRST = re.compile(r"(?:x_?)?(\d{5})(?:_(0000\d)|_([a-z]\w*|\d{1,2}))?|x?_?(0\d{4})_(00011)", re.ASCII)
_SENSOR_FIRST = re.compile(r"x?_?(\w+?)_(\d{5})(?:_(\d{5}))?", re.ASCII)


class Column(NamedTuple):
    """In a wide table, the name of a column of values, codes or approval also says whose they are."""

    role: str
    site: str = ""
    parameter: str = ""
    sensor: str = ""
    zone: str = ""


def is_time(name: str) -> bool:
    return _general(name).role in ("time", "date")


def column(name: str) -> Column:
    if (general := _general(name)).role != "unknown":
        return general
    stem, role = naming.slug(name), "value"
    if match := _LABEL.fullmatch(stem):
        stem, role = match[1], "codes" if match[2] else "approval"
    if re.fullmatch(r"(?:usgs_)?\d{7,15}", stem):
        return Column(role, site=stem)
    if named := naming.named_parameter(stem):
        parameter, rest = named
        if rest in ("", parameter) or re.fullmatch(r"\d{1,2}", rest):
            return Column(role, parameter=parameter, sensor=rest.removeprefix(parameter))
    if match := _CODE_FIRST.fullmatch(stem):
        naming.require_instantaneous(match[2] or "")
        return Column(role, parameter=match[1] or match[4], sensor=match[3] or "")
    if match := _SENSOR_FIRST.fullmatch(stem):
        naming.require_instantaneous(match[3] or "")
        return Column(role, parameter=match[2], sensor=match[1])
    return general


@lru_cache(maxsize=1024)
def _general(name: str) -> Column:
    if len(name) > 200:
        return Column("unknown")
    if (match := _ZONE_IN_NAME.fullmatch(name)) and fixed_zone(match[2]) and is_time(match[1]):
        return _general(match[1])._replace(zone=match[2])
    stem = naming.slug(name)
    return Column(next((role for role, names in _ROLES.items() if re.fullmatch(names, stem)), "unknown"))
