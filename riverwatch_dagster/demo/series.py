"""What the simulated service holds: time series, generated or recorded."""

import hashlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from riverwatch_dagster.clock import FIRST_DAY, midnight
from riverwatch_dagster.parameters import DISCHARGE, STAGE

EARLIEST = datetime.min.replace(tzinfo=UTC)
LATEST = datetime.max.replace(tzinfo=UTC)
_RECORDED_COLUMNS = {DISCHARGE: ("discharge_cfs", "discharge_qual"), STAGE: ("gage_height_ft", "gage_height_qual")}


class Sample(NamedTuple):
    at: datetime
    value: str | None
    qualifiers: tuple[str, ...] | None = None


@dataclass
class TimeSeries:
    site: str
    parameter: str
    samples: list[Sample] = field(default_factory=list)  # In time order.
    sensor: str = ""
    is_primary: bool = True
    # Samples show in batches this far apart, each this late. With no batches, each shows at its own time.
    transmits_every: timedelta | None = None
    delay: timedelta = timedelta()
    # Where at the site the sensor is, such as Tailwater.
    label: str | None = None
    # For discharge, the sensor of the stage that it is computed from.
    parent: str | None = None
    # Values above this are never published.
    suppressed_above: float | None = None

    def __post_init__(self) -> None:
        self.sensor = self.sensor or hashlib.sha256(f"{self.site} {self.parameter}".encode()).hexdigest()[:32]

    def put(self, samples: Iterable[Sample]) -> None:
        """Add samples, or revise those at the same instants."""
        self.samples = sorted({sample.at: sample for sample in [*self.samples, *samples]}.values())

    def withdraw(self, *instants: datetime) -> None:
        """Stop serving the samples at these instants, as USGS does when it withdraws them."""
        self.samples = [sample for sample in self.samples if sample.at not in instants]

    def sent(self, now: datetime) -> list[Sample]:
        return self.between(EARLIEST, LATEST, now)

    def between(self, first: datetime, last: datetime, now: datetime) -> list[Sample]:
        """What has been transmitted by now, both ends included."""
        sent = now - self.delay
        if self.transmits_every:
            sent -= (sent - midnight(FIRST_DAY)) % self.transmits_every
        start = bisect_left(self.samples, first, key=lambda sample: sample.at)
        samples = self.samples[start : bisect_right(self.samples, min(last, sent), key=lambda sample: sample.at)]
        if self.suppressed_above is None:
            return samples
        return [sample for sample in samples if sample.value is None or float(sample.value) <= self.suppressed_above]


def recorded(folder: Path) -> tuple[list[TimeSeries], dict[str, str]]:
    """The series in a folder of `SITE_data.csv` files, one column for each parameter, and the names in `sites.csv`."""
    series = []
    for file in sorted(folder.glob("*_data.csv")):
        table = pd.read_csv(file, dtype=str, keep_default_na=False)
        times = pd.to_datetime(table["datetime"], utc=True).dt.to_pydatetime()
        for parameter, (values, codes) in _RECORDED_COLUMNS.items():
            if values in table:
                samples = [
                    Sample(at, value or None, ("ESTIMATED",) if "e" in code.split(":") else None)
                    for at, value, code in zip(times, table[values], table[codes], strict=True)
                ]
                series.append(TimeSeries(table["site_no"][0], parameter, sorted(samples, key=lambda s: s.at)))
    names = pd.read_csv(folder / "sites.csv", dtype=str)
    return series, dict(zip(names["site_code"], names["site_name"], strict=True))
