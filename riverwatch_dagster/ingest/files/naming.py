"""Which series a row belongs to, from the file's words and the person's."""

import re

from riverwatch_dagster.config import values
from riverwatch_dagster.ingest.files.model import Options, shown
from riverwatch_dagster.phrases import DISCHARGE, PARAMETER_NAMES, STAGE, UNITS

_NAMES = {
    DISCHARGE: r"discharge|stream_?flow|flow|q",
    STAGE: r"(?:river_)?stage|ga(?:u)?ge_?(?:height|ht)|gh|(?:water_|river_)?level|height",
}
_OUR_UNITS = re.compile(r"(?:^|_)(?:in_)?(?:cfs|ft_?3_?s(?:ec)?|cubic_feet_per_second|ft|feet|inst|value)(?=_|$)")
_OTHER_UNITS = re.compile(r"(?:^|_)(?:[cm]?m|met(?:er|re)s?|m_?3_?s?|cms|cumecs?|l_s|kcfs|inches|mgd|gpm)(?=_|$)")
_INSTANTANEOUS = ("", "0", "11")


def slug(text: str) -> str:
    """`Gage height (ft)` as `gage_height_ft`."""
    return re.sub(r"[\W_]+", "_", text.lower().replace("\N{SUPERSCRIPT THREE}", "3")).strip("_")


def named_parameter(name: str) -> tuple[str, str] | None:
    """The parameter that a slug starts with, and what follows besides its usual unit."""
    for parameter, names in _NAMES.items():
        if match := re.fullmatch(rf"(?:{names})(?:_(.*))?", name):
            require_unit(parameter, match[1] or "")
            return parameter, _OUR_UNITS.sub("", match[1] or "").strip("_")
    return None


def require_unit(parameter: str, unit: str) -> None:
    if parameter in UNITS and _OTHER_UNITS.search(slug(unit)):
        raise ValueError(f"{PARAMETER_NAMES[parameter]} is kept in {UNITS[parameter]}, not {shown(unit)}; convert it")


def require_instantaneous(statistic: str) -> None:
    if statistic.lstrip("0") not in _INSTANTANEOUS:
        raise ValueError(f"these are daily statistics (code {shown(statistic)}), not readings at an instant")


def site(cell: str, options: Options) -> str:
    if not cell:
        if not options.site:
            raise ValueError("no site is named; give --site with its USGS number")
        return options.site
    code = re.sub(r"^USGS[-: _]*|[.,]0{1,2}$", "", _as_text(cell).upper())
    if re.fullmatch(r"\d[.,]\d+E\+?\d+", code):
        raise ValueError(f"a spreadsheet has rounded the site number to {shown(cell)}; format that column as text")
    if not re.fullmatch(r"[0-9]{7,15}", code):
        raise ValueError(f"{shown(cell)} is not a USGS site number, which has 8 to 15 digits")
    known = options.known_sites
    has_lost_zero = len(code) == 7 or f"0{code}" == options.site or (f"0{code}" in known and code not in known)
    return f"0{code}" if has_lost_zero else code


def parameter(cell: str, options: Options) -> str:
    if not cell:
        if not options.parameter:
            raise ValueError("no parameter is named; give --parameter with discharge, stage or a five-digit code")
        return options.parameter
    if match := re.fullmatch(r"([0-9]{1,5})(?:[.,]0+)?", _as_text(cell)):
        return match[1].zfill(5)
    named = named_parameter(slug(cell))
    return named[0] if named and not named[1] else values.parameter_code(cell[:60])


def _as_text(cell: str) -> str:
    """Without the wrapping, `'0123` or `="0123"`, that makes a spreadsheet keep a leading zero."""
    return cell.lstrip("='").strip('"')
