"""A header, and how it makes readings of the rows below it, in a long table or a wide one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter

from riverwatch_dagster.ingest.files import columns, naming
from riverwatch_dagster.ingest.files.columns import Column
from riverwatch_dagster.ingest.files.model import Cells, Channel, Findings, NoReadings, Options, shown
from riverwatch_dagster.ingest.store import printable

# Each row gets one empty cell at its end, which stands for every column that the header lacks.
_ABSENT = -1
_IDENTITY = ("site", "parameter", "api_sensor", "sensor", "statistic", "unit")
_MOST_REMEMBERED = 10_000


@dataclass
class _Values:
    index: int
    column: Column
    codes: int | None
    approval: int | None


class Layout:
    """Raises NoReadings for names that are no header of readings."""

    def __init__(self, names: Sequence[str], options: Options, findings: Findings) -> None:
        self.names, self._options, self._findings = list(names), options, findings
        self._columns = [columns.column(name) for name in names]
        roles = [column.role for column in self._columns]
        if "value" not in roles and options.parameter and roles.count("unknown") == 1:
            self._columns[roles.index("unknown")] = Column("value")
        self.time, self._clock = self._time_columns()
        self._values = self._value_columns()
        if self.time == _ABSENT or not self._values:
            lacking = "time" if self.time == _ABSENT else "values (value, discharge, stage or a code such as 00060)"
            raise NoReadings(f"there is no column of {lacking} among {shown(', '.join(names))}")
        self._zone, self._site_name = self._index("zone"), self._index("site_name")
        self._zone_in_name = self._columns[self._clock].zone if self._clock != _ABSENT else ""
        self._zone_in_name = self._zone_in_name or self._columns[self.time].zone
        self._identity = itemgetter(*map(self._index, _IDENTITY))
        self._channels: dict[tuple[str, ...], list[Channel]] = {}
        self.least_width = 1 + max(self.time, self._clock, self._zone, *map(self._index, _IDENTITY[:2]))
        self.last_value = self._values[-1].index
        if unread := [name for name, column in zip(names, self._columns, strict=True) if column.role == "unknown"]:
            findings.remark(f"Columns not read: {', '.join(map(shown, unread[:10]))}.")

    def cells(self, line: int, row: list[str]) -> list[Cells]:
        row.append("")
        time = row[self.time] if self._clock == _ABSENT else f"{row[self.time]} {row[self._clock]}"
        zone = row[self._zone] or self._zone_in_name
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
            for values, channel in zip(self._values, self._channels_of(row), strict=True)
        ]

    def require_units(self, row: Sequence[str]) -> None:
        """For a row of units under the header."""
        for values in self._values:
            naming.require_unit(values.column.parameter or self._options.parameter or "", row[values.index])

    def _channels_of(self, row: list[str]) -> list[Channel]:
        identity = self._identity(row)
        if identity not in self._channels:
            if len(self._channels) == _MOST_REMEMBERED:
                self._channels.clear()
            self._channels[identity] = [self._channel(values.column, *identity) for values in self._values]
            if row[self._site_name]:
                self._findings.site_names[self._channels[identity][0].site] = row[self._site_name]
        return self._channels[identity]

    def _channel(
        self, column: Column, site: str, parameter: str, api_sensor: str, sensor: str, statistic: str, unit: str
    ) -> Channel:
        naming.require_instantaneous(statistic)
        if not any((site, parameter, column.site, column.parameter, self._options.site, self._options.parameter)):
            raise ValueError("no site or parameter is named; give them, such as --site 05568500 --parameter stage")
        parameter = column.parameter or naming.parameter(parameter, self._options)
        if len(self._values) == 1:
            naming.require_unit(parameter, unit)
        # The old service's ids are short numbers, whatever their column is called.
        is_from_api = bool(api_sensor) and not column.sensor and not (api_sensor.isdecimal() and len(api_sensor) < 10)
        sensor = printable(column.sensor or api_sensor or sensor)[:200]
        return Channel(naming.site(column.site or site, self._options), parameter, sensor, is_from_api)

    def _index(self, role: str) -> int:
        return next((index for index, column in enumerate(self._columns) if column == Column(role)), _ABSENT)

    def _time_columns(self) -> tuple[int, int]:
        """The column of times, or those of dates and of times of day. Of several, one that names its zone."""
        dates, times = ([i for i, c in enumerate(self._columns) if c.role == role] for role in ("date", "time"))
        clocks = [i for i in times if naming.slug(self.names[i]).split("_")[0] == "time" and dates]
        if whole := [index for index in times if index not in clocks]:
            return max(whole, key=lambda index: bool(self._columns[index].zone)), _ABSENT
        return dates[0] if dates else _ABSENT, clocks[0] if clocks else _ABSENT

    def _value_columns(self) -> list[_Values]:
        found = [(index, column) for index, column in enumerate(self._columns) if column.role == "value"]
        repeats = Counter(column for _, column in found)
        return [
            _Values(
                index,
                column._replace(sensor=f"column-{index + 1}") if repeats[column] > 1 else column,
                self._label_column(index, "codes"),
                self._label_column(index, "approval"),
            )
            for index, column in found
        ]

    def _label_column(self, values: int, role: str) -> int | None:
        """These values' own, else the table's. Of several, the next to the right."""
        for wanted in (self._columns[values]._replace(role=role), Column(role)):
            for start in (values, 0):
                if wanted in self._columns[start:]:
                    return self._columns.index(wanted, start)
        return None
