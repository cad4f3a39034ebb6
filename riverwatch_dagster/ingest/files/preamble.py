"""What the titles and comments above a header say about its columns."""

import re
from collections import deque

from riverwatch_dagster.ingest.files import naming, units
from riverwatch_dagster.ingest.files.model import Channel, Findings, slug

_MOST_LINES = 200
_LONGEST_LINE = 300
_SITE_NAME = re.compile(r"USGS (\d{8,15}) +(\S.*)")
_SITE_SECTION = re.compile(r"Data provided for site (\d{8,15})")
# `69928  00065  Gage height, feet, [Tailwater]`: a sensor, its parameter, and after the unit its label, if it has one.
_SENSOR = re.compile(r"(\d+)\s+(\d{5})\s+[^,]+,(.*)")
_ADAPS = {
    "agency": re.compile(r'//STATION .*AGENCY="(\w+)'),
    "site": re.compile(r'//STATION .*NUMBER="(\d+)'),
    "parameter": re.compile(r'//PARAMETER .*CODE="(\d{5})'),
}
# Lines such as `Station number: 05568500`, or AQUARIUS's `Time-series identifier: Gage height.ft@05568500`.
_LABELLED = {
    "site": re.compile(
        r"(?:(?:usgs )?(?:site|station|gau?ge|location)[ _]?(?:number|no\.?|id|identifier|code)? *[:=,] *(?:usgs[- ]?)?"
        r"|time.series identifier:.*@)(\d{8,15})\b",
        re.IGNORECASE,
    ),
    "parameter_name": re.compile(r"(?:value )?parameter(?: name| code)? *[:=] *(\w.*)", re.IGNORECASE),
    "unit": re.compile(r"(?:value )?units? *[:=] *(?!english|imperial|us$|standard|default)(\S+)$", re.IGNORECASE),
}
# `Stage in metres`, `Level (m)`, `Value units: m`, `Units,m`.
_BEFORE_A_UNIT = re.compile(r"\bunits?\b(?: of measure)?[\s:=,;\"]*|\bin\b|[(\[,;:=]", re.IGNORECASE)
_ANY_VALUES = re.compile(r"(?:(?:all|the)_)?(?:values?|data|readings?|measurements?)?(?:_(?:are|is))?")


class Preamble:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._section = ""
        self._lines: deque[str] = deque(maxlen=_MOST_LINES)
        # The agency, site, parameter and unit of a table that has no column for them.
        self.stated: dict[str, str] = {}

    def add(self, line: str) -> None:
        line = line[:_LONGEST_LINE].strip('#"\t\n ,;')
        if match := _SITE_NAME.match(line):
            self._findings.site_names[match[1]] = match[2]
        elif match := _SITE_SECTION.match(line):
            self._section = match[1]
        elif match := _SENSOR.match(line):
            self._note_label(*match.groups())
        elif line.startswith("//"):
            self.stated |= {role: match[1] for role, pattern in _ADAPS.items() if (match := pattern.match(line))}
        elif line:
            self.stated |= {role: match[1] for role, pattern in _LABELLED.items() if (match := pattern.match(line))}
            self._lines.append(line)

    def unit(self, name: str, parameter: str, names: list[str], *, is_alone: bool) -> str:
        """The unit that is given for one of a header's columns, or for its parameter, else for all values."""
        columns = set(map(slug, names))
        for_all = ""
        previous = ""
        for line in self._lines:
            for mark in _BEFORE_A_UNIT.finditer(line):
                unit = re.split(r"[)\],;]| above | at | from ", line[mark.end() :])[0].strip('". ')
                if not units.is_unit(unit, parameter):
                    continue
                # A logger may give a column's name on one line, and its unit on the next.
                subject = slug(line[: mark.start()]) or (previous if previous in columns else "")
                if subject == slug(name) or naming.mentions(subject, parameter):
                    return unit
                if _ANY_VALUES.fullmatch(subject) and (units.could_measure(unit, parameter) or (subject and is_alone)):
                    for_all = for_all or unit
            previous = slug(line)
        return for_all

    def _note_label(self, sensor: str, parameter: str, after_name: str) -> None:
        unit, _, label = after_name.partition(",")
        if units.is_unit(unit, parameter):
            self._findings.sensor_names[Channel(self._section, parameter, sensor)] = label.strip()
