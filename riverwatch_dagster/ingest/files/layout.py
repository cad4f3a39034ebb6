"""A header, and how it makes readings of the rows below it, in a long table or a wide one."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from operator import itemgetter
from typing import NamedTuple

from riverwatch_dagster.ingest.files import codes, columns, naming, summaries, units, value_columns
from riverwatch_dagster.ingest.files.columns import Column
from riverwatch_dagster.ingest.files.model import Cells, Channel, Findings, NoReadings, Options, shown, slug
from riverwatch_dagster.ingest.files.preamble import Preamble
from riverwatch_dagster.ingest.store import printable

# Each row gets one empty cell at its end, which stands for every column that the header lacks.
_ABSENT = -1
_MOST_REMEMBERED = 10_000
_MOST_NAMED = 30
_HAS_DATE = re.compile(r"\d+[-/]\d+[-/]\d")
_BARE_TIME = re.compile(r"time(?!_stamp)(?:_|$)")
_ADAPS_NAMES = {"remark": "qualifiers", "qa": "approval", "precision": ""}


class _Identity(NamedTuple):
    """The cells that say whose readings a row holds, by their columns' roles."""

    site: str
    parameter: str
    parameter_name: str
    agency: str
    api_sensor: str
    sensor: str
    sensor_name: str
    statistic: str


@dataclass
class _Values:
    index: int
    column: Column
    codes: int | None
    approval: int | None
    unit: int | None


class Layout:
    """Raises NoReadings for names that are no header of readings."""

    def __init__(
        self, names: Sequence[str], options: Options, findings: Findings, preamble: Preamble | None = None
    ) -> None:
        self.names = list(names)
        self._options = options
        self._findings = findings
        self._preamble = preamble or Preamble(findings)
        summaries.require_no_telltale(names)
        renamed = _ADAPS_NAMES if "tzcd" in map(str.lower, names) else {}
        self._columns = [columns.column(renamed.get(name.lower(), name), options.parameter) for name in names]
        if options.time_column:
            self._use_named_time_column()
        self._places: dict[tuple[str, str, str], list[int]] = defaultdict(list)
        for index, column in enumerate(self._columns):
            self._places[column.role, column.site, column.parameter].append(index)
        self.time, self._clock = self._time_columns()
        if self.time == _ABSENT:
            raise NoReadings(f"there is no column of time among {value_columns.listed(names)}")
        self._zone = self._zone_column()
        self._site_name = self._index("site_name")
        self._zone_in_name = self._columns[self._clock].zone if self._clock != _ABSENT else ""
        self._zone_in_name = self._zone_in_name or self._columns[self.time].zone
        self.least_width = 1 + max(self.time, self._clock, self._zone, self._index("site"), self._index("parameter"))
        self._choose_values()

    def cells(self, line: int, row: list[str]) -> list[Cells]:
        row.append("")
        time = row[self.time] if self._clock == _ABSENT else _joined(row[self.time], row[self._clock])
        zone = row[self._zone] or self._zone_in_name
        channels = self._channels.get(self._key(row)) or self._new_channels(row)
        return [
            Cells(
                line,
                channel,
                time,
                zone,
                row[values.index],
                None if values.codes is None else row[values.codes],
                None if values.approval is None else row[values.approval],
            )
            for values, channel in zip(self._values, channels, strict=True)
        ]

    def add_units(self, row: Sequence[str]) -> None:
        """For a row under the header that may give units."""
        for index, (column, cell) in enumerate(zip(self._columns, row, strict=False)):
            if column.role in ("value", "unknown") and units.named_in(cell, self._parameter_of(column)):
                has_one = units.named_in(column.unit, self._parameter_of(column))
                self._columns[index] = column._replace(unit=f"{column.unit} ({cell})" if has_one else cell)
        self._choose_values()

    def _use_named_time_column(self) -> None:
        """Other columns of times are then left unread, unless they give the time of day for a column of dates."""
        named = next((index for index, name in enumerate(self.names) if self._options.names_time_column(name)), None)
        if named is None:
            wanted = shown(self._options.time_column or "")
            raise NoReadings(f"there is no column {wanted} among {value_columns.listed(self.names)}")
        if self._columns[named].role == "date":
            return
        for index, column in enumerate(self._columns):
            if index == named:
                self._columns[index] = Column("time", zone=column.zone)
            elif column.role == "time":
                self._columns[index] = Column("unused")

    def _choose_values(self) -> None:
        chosen = value_columns.choose(self.names, self._columns, self._options)
        repeats = Counter((column.site, column.parameter, column.sensor) for column in chosen.values())
        self._values: list[_Values] = []
        for index, column in chosen.items():
            # Columns that nothing else tells apart are sensors named for their place.
            if repeats[column.site, column.parameter, column.sensor] > 1:
                column = column._replace(sensor=f"column-{index + 1}")
            codes_column = self._label_column(index, "codes")
            approval_column = self._label_column(index, "approval")
            self._values.append(_Values(index, column, codes_column, approval_column, self._unit_column(index)))
        self.last_value = self._values[-1].index
        unit_columns = {values.unit for values in self._values if values.unit is not None}
        identity_columns = [self._index(role) for role in _Identity._fields]
        self._identity = itemgetter(*identity_columns)
        # Rows with the same key have the same channels, which are then worked out and checked only once.
        self._key = itemgetter(*identity_columns, *unit_columns)
        self._channels: dict[tuple[str, ...], list[Channel]] = {}
        self._storable: set[tuple[object, ...]] = set()
        self._unread = [
            self.names[index]
            for index, column in enumerate(self._columns)
            if column.role in ("unknown", "value") and index not in chosen and not self._options.column
        ]

    def _new_channels(self, row: list[str]) -> list[Channel]:
        if len(self._channels) == _MOST_REMEMBERED:
            self._channels.clear()
            self._storable.clear()
        identity = _Identity(*self._identity(row))
        channels = [self._channel(values.column, identity) for values in self._values]
        for values, channel in zip(self._values, channels, strict=True):
            if self._options.wants(channel):
                self._require_storable(values, channel.parameter, identity, row)
            if identity.sensor_name:
                self._findings.sensor_names[channel] = identity.sensor_name
        if row[self._site_name] and not channels[0].agency:
            self._findings.site_names[channels[0].site] = row[self._site_name]
        if self._unread:
            named = ", ".join(map(shown, self._unread[:_MOST_NAMED]))
            more = f", and {len(self._unread) - _MOST_NAMED:,} more" if len(self._unread) > _MOST_NAMED else ""
            self._findings.remark(f"Columns not read: {named}{more}.")
        self._channels[self._key(row)] = channels
        return channels

    def _channel(self, column: Column, row: _Identity) -> Channel:
        """Each part is taken from the column's name, or else from the row, or else from the lines above the header."""
        stated = self._preamble.stated
        site = column.site or self._site_of(row) or stated.get("site", "")
        agency = column.agency or row.agency or stated.get("agency", "")
        parameter = self._parameter_named_by(column, row)
        if not any((site, parameter, self._options.site, self._options.parameter)):
            raise ValueError("no site or parameter is named; give them, such as --site 05568500 --parameter stage")
        parameter = naming.parameter(parameter, self._options)
        agency, site = naming.agency_and_site(agency, site, self._options)
        sensor, is_from_api = _sensor_of(column, row)
        return Channel(site, parameter, sensor, is_from_api, agency, column.is_summary)

    def _parameter_named_by(self, column: Column, row: _Identity) -> str:
        stated = self._preamble.stated
        parameter = column.parameter or row.parameter or row.parameter_name or stated.get("parameter", "")
        if not parameter and "parameter_name" in stated:
            return naming.stated_parameter(stated["parameter_name"], self._options)
        return parameter

    def _site_of(self, row: _Identity) -> str:
        """`--site` takes the place of a station's name, if the file has no other station."""
        if not self._options.site or not row.site or row.agency:
            return row.site
        stations = self._findings.stations
        is_name = naming.is_station_name(row.site)
        if is_name or not stations:
            stations.add(row.site)
        if stations != {row.site} and any(map(naming.is_station_name, stations)):
            several = " and ".join(map(shown, sorted(stations | {row.site})))
            raise ValueError(f"--site cannot stand for both {several}; put each station in a file of its own")
        if is_name:
            self._findings.remark(f"The station {shown(row.site)} was taken to be {self._options.site}.")
            return self._options.site
        return row.site

    def _require_storable(self, values: _Values, parameter: str, identity: _Identity, row: list[str]) -> None:
        unit = "" if values.unit is None else row[values.unit]
        called = identity.parameter or identity.parameter_name
        case = (values.index, parameter, called, unit, identity.statistic)
        if case not in self._storable:
            summaries.require_instantaneous(identity.statistic)
            units.require(called, parameter)
            self._require_unit(values, parameter, unit)
            self._storable.add(case)

    def _require_unit(self, values: _Values, parameter: str, cell: str) -> None:
        """The name and the row are believed before the lines above the header. A USGS code has its own unit."""
        units.require(values.column.unit, parameter)
        if cell.lower() not in codes.NOTHING:
            sharing = [self._parameter_of(other.column) for other in self._values if other.unit == values.unit]
            if len(sharing) == 1 or not any(units.is_ours(cell, other) for other in sharing):
                units.require_known(cell, parameter)
        elif not units.named_in(values.column.unit, parameter) and parameter not in self.names[values.index]:
            name = self.names[values.index]
            is_alone = len(self._values) == 1
            units.require(self._preamble.unit(name, parameter, self.names, is_alone=is_alone), parameter)
            if is_alone and not values.column.parameter and "unit" in self._preamble.stated:
                units.require_known(self._preamble.stated["unit"], parameter)

    def _parameter_of(self, column: Column) -> str:
        return column.parameter or self._options.parameter or ""

    def _index(self, role: str) -> int:
        return next(iter(self._places[role, "", ""]), _ABSENT)

    def _time_columns(self) -> tuple[int, int]:
        """The column of times, or those of dates and of times of day. Of several, one that names its zone."""
        dates = self._with_role("date")
        times = self._with_role("time")
        # Beside a column of dates, one that is called just "time" holds the time of day.
        clocks = [index for index in times if dates and _BARE_TIME.match(slug(self.names[index]))]
        whole = [index for index in times if index not in clocks]
        if whole:
            return max(whole, key=lambda index: bool(self._columns[index].zone)), _ABSENT
        return min(dates, default=_ABSENT), min(clocks, default=_ABSENT)

    def _with_role(self, role: str) -> list[int]:
        return [index for index, column in enumerate(self._columns) if column.role == role]

    def _zone_column(self) -> int:
        """R's dataRetrieval once wrote `dateTime` in UTC beside the gauge's own `tz_cd`. Only a person can tell."""
        index = self._index("zone")
        asked = self._options.timezone
        is_from_r = index != _ABSENT and (self.names[self.time], self.names[index]) == ("dateTime", "tz_cd")
        if is_from_r and asked and asked.utcoffset(None) == timedelta():
            self._findings.remark("The column tz_cd was not read, since --timezone says that dateTime is in UTC.")
            return _ABSENT
        return index

    def _unit_column(self, values: int) -> int | None:
        """`depth_unit` belongs to `depth`, whatever that is taken for."""
        others = self._places["other_unit", "", ""]
        own = (index for index in others if self._columns[index].sensor == slug(self.names[values]))
        return next(own, self._label_column(values, "unit"))

    def _label_column(self, values: int, role: str) -> int | None:
        """These values' own, else their parameter's that no other values own, else the table's.

        Of several, the next to the right.
        """
        own = self._columns[values]
        kin = self._places[role, own.site, own.parameter]
        owned = {self._columns[index].sensor for index in self._places["value", own.site, own.parameter]}
        fitting = (
            [index for index in kin if self._columns[index].sensor == own.sensor]
            or [index for index in kin if self._columns[index].sensor not in owned]
            or self._places[role, "", ""]
        )
        return min(fitting, key=lambda index: (index < values, index), default=None)


def _sensor_of(column: Column, row: _Identity) -> tuple[str, bool]:
    """The sensor's name, and whether that is one of the new API's ids."""
    # The old service's ids are short numbers, whatever their column is called.
    is_old_id = row.api_sensor.isdecimal() and len(row.api_sensor) < 10
    is_from_api = bool(row.api_sensor) and not column.sensor and not is_old_id
    name = column.sensor or row.api_sensor or row.sensor or row.sensor_name
    return printable(name)[:200], is_from_api


def _joined(day: str, clock: str) -> str:
    """Some tables have whole times beside a column of days."""
    return clock if _HAS_DATE.match(clock) else f"{day} {clock}".rstrip()
