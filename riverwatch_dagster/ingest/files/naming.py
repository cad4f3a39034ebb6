"""Which series a row belongs to, from the file's words and the person's."""

import re

from riverwatch_dagster import phrases
from riverwatch_dagster.config import values
from riverwatch_dagster.ingest.files import codes, units
from riverwatch_dagster.ingest.files.model import Options, shown, slug
from riverwatch_dagster.ingest.store import printable
from riverwatch_dagster.parameters import DISCHARGE, ELEVATIONS, STAGE

_ABBREVIATIONS = r"(?:w(?:a?te?r)?_?)?lvl|stg|wl"
_NAMES = {
    DISCHARGE: r"dis_?charge|stream_?flow|flow|q",
    STAGE: rf"(?:river_)?stage|ga(?:u)?ge_?(?:height|ht)|gh|(?:water_|river_)?level|height|{_ABBREVIATIONS}",
}
# As R's dataRetrieval and hydrotools call them. Such a column is read only if its parameter is asked for.
_OTHER_NAMES = {
    "00010": r"w(?:ater)?_?temp(?:erature)?|temperature_water",
    "00045": r"precip(?:itation)?",
    "00095": r"spec_cond|specific_conductance",
    "00300": r"do|dissolved_oxygen",
    "00400": r"ph",
    "62611": r"gwl",
    "63680": r"turb(?:idity)?",
    "72019": r"wlbls",
}
_USGS = re.compile(r"usgs|(?:u_?s_|united_states_)geological_survey")
_AGENCY_PREFIX = re.compile(r"(?!USGS)([A-Z][A-Z\d]{1,7})[-:](\w[-\w.]*)", re.IGNORECASE)


def named_parameter(name: str, also: str | None = None) -> tuple[str, str] | None:
    """The parameter that a slug starts with, and what follows. It is discharge, stage or the one given."""
    other = {also: _OTHER_NAMES[also]} if also and also in _OTHER_NAMES else {}
    for parameter, names in (_NAMES | other).items():
        if match := re.fullmatch(rf"(?:{names})(?:_(.*))?", name):
            return parameter, match[1] or ""
    return None


def is_abbreviated(name: str) -> bool:
    return bool(re.match(rf"(?:{_ABBREVIATIONS})(?:_|$)", name))


def mentions(words: str, parameter: str) -> bool:
    """Whether a slug ends by naming the parameter, as in `quill_creek_stage_readings`."""
    names = (_NAMES | _OTHER_NAMES).get(parameter)
    ending = r"s?(?:_(?:values|data|readings))?(?:_(?:is|are))?(?:_(?:given|measured|recorded|reported))?$"
    return bool(names and re.search(rf"(?:^|_)(?<!sensor_)(?<!sea_)(?:{names}){ending}", words))


def is_station_name(cell: str) -> bool:
    """Whether a cell holds a name such as `ALD` or `WR-1`, and not a site number of USGS or of another agency."""
    has_agency = re.match(r"[A-Z][A-Z\d]{3,4}[-:]\w", cell)
    has_number = re.search(r"\d{7}|\dE\+?\d", cell, re.IGNORECASE)  # A spreadsheet may have rounded it.
    return not has_agency and not has_number


def stated_parameter(words: str, options: Options) -> str:
    """The parameter that a line above the header names. It must not contradict `--parameter`."""
    stated = _parameter_in(words)
    asked = options.parameter
    # A lake's "water level" may be its elevation, and we know too few names to judge those of other parameters.
    is_plausible = (stated == STAGE and asked in ELEVATIONS) or (not stated and asked not in _NAMES)
    if asked and stated != asked and not is_plausible:
        raise ValueError(
            f"the lines above the header say that its values are {shown(words)}, not {phrases.parameter(asked)}; "
            "correct --parameter, or those lines"
        )
    return asked or stated


def _parameter_in(words: str) -> str:
    if match := re.search(r"\b\d{5}\b", words):
        return match[0]
    for other in _OTHER_NAMES:
        if named := named_parameter(slug(words), other):
            return named[0]
    return next((code for code in _NAMES if mentions(units.without(slug(words)), code)), "")


def agency_and_site(agency: str, cell: str, options: Options) -> tuple[str, str]:
    """A number is unique only within its agency. The agency is empty for USGS, and for a push gauge."""
    if match := _AGENCY_PREFIX.fullmatch(cell):
        agency, cell = match.groups()
    if agency.lower() in codes.NOTHING or _USGS.fullmatch(slug(agency)):
        return "", _site(cell, options)
    site = cell or options.site or ""
    return "" if site in options.push_sites else printable(agency).upper()[:40], printable(site)[:40]


def _site(cell: str, options: Options) -> str:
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
    for other in _OTHER_NAMES:
        if (named := named_parameter(slug(cell), other)) and units.without(named[1]) in ("", "inst", "value"):
            return named[0]
    return values.parameter_code(cell[:60])


def _as_text(cell: str) -> str:
    """Without the wrapping, `'0123` or `="0123"`, that makes a spreadsheet keep a leading zero."""
    return cell.lstrip("='").strip('"')
