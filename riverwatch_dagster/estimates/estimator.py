"""Estimates from stored readings. Live watching, backtests and the hindcast all ask this one class."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime

import numpy as np
from sqlalchemy import Connection

from riverwatch_dagster.clock import Window
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.estimates import regression, shortlist
from riverwatch_dagster.estimates.estimate import HISTORY, LONGEST_SILENCE, STALEST_DONOR, Estimate
from riverwatch_dagster.history import hydrographs
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.hydrology.hydrograph import Floats, Hydrograph, Indexes
from riverwatch_dagster.parameters import STAGE

# A month of one gauge is 50 kB.
_MOST_LOADED = 2000
_DAILY_MEAN = np.dtype([("day", ">i4"), ("mean", ">f8")])


class Estimator:
    """Estimates any one of a set of series from the others, within a window. Readings are loaded as they are needed."""

    def __init__(self, conn: Connection, series_ids: Iterable[int], window: Window) -> None:
        self._conn = conn
        self._since = window.start - LONGEST_SILENCE - HISTORY
        self._until = window.end
        rows = run(
            conn,
            """SELECT series_id, site_code, latitude, longitude FROM series JOIN gauges USING (site_code)
               WHERE series_id = ANY (:series_ids) AND parameter_code = :stage ORDER BY site_code""",
            series_ids=list(series_ids),
            stage=STAGE,
        ).all()
        self._series_ids: list[int] = [row.series_id for row in rows]
        self._row_of = {series_id: row for row, series_id in enumerate(self._series_ids)}
        self._site_codes: dict[int, str] = {row.series_id: row.site_code for row in rows}
        self._positions = np.array([(row.latitude, row.longitude) for row in rows], float)
        # A row for each series and a column for each day. `_has_means` says which rows have been loaded.
        self._daily_means = np.full((len(rows), (self._until.date() - self._since.date()).days + 1), np.nan)
        self._has_means = np.zeros(len(rows), bool)
        self._graphs: dict[int, Hydrograph] = {}

    def estimate(
        self, series_id: int, last_seen_at: datetime, at: datetime, seen_until: Mapping[int, datetime]
    ) -> Estimate | None:
        """Estimate as if the series had no reading after `last_seen_at`, and each donor none after its `seen_until`."""
        if series_id not in self._row_of or at - last_seen_at > LONGEST_SILENCE:
            return None
        donors = self._shortlist(series_id, last_seen_at.date(), at, seen_until)
        if not donors:
            return None
        self._load([series_id, *donors])
        since = (last_seen_at - HISTORY).timestamp()
        return regression.estimate(
            self._graphs[series_id].between(since, last_seen_at.timestamp()),
            {
                self._site_codes[donor]: self._graphs[donor].between(since, min(seen_until[donor], at).timestamp())
                for donor in donors
            },
            at,
        )

    def hydrograph(self, series_id: int) -> Hydrograph:
        self._load([series_id])
        return self._graphs[series_id]

    def _shortlist(self, series_id: int, day: date, at: datetime, seen_until: Mapping[int, datetime]) -> list[int]:
        recent = at - STALEST_DONOR
        reporting = [
            self._row_of[key]
            for key, seen in seen_until.items()
            if seen >= recent and key in self._row_of and key != series_id
        ]
        gauge = self._row_of[series_id]
        rows = shortlist.nearest(gauge, np.sort(np.array(reporting, np.intp)), self._positions)
        if len(rows) > shortlist.MOST:
            means = self._means_before(day, np.append(gauge, rows))
            rows = rows[shortlist.most_alike(means[0], means[1:])]
        return [self._series_ids[row] for row in rows]

    def _means_before(self, day: date, rows: Indexes) -> Floats:
        """The means of whole days before the silence, so that no later reading affects the choice of donors."""
        first = self._since.date()
        missing = rows[~self._has_means[rows]]
        if len(missing):
            series_ids = [self._series_ids[row] for row in missing]
            found = run(
                self._conn, "estimates/daily_means.sql", series_ids=series_ids, first=first, last=self._until.date()
            )
            for series_id, packed in found:
                means = np.frombuffer(packed or b"", _DAILY_MEAN)
                self._daily_means[self._row_of[series_id], means["day"]] = means["mean"]
            self._has_means[missing] = True
        end = (day - first).days
        return self._daily_means[rows, max(0, end - HISTORY.days) : end]

    def _load(self, series_ids: list[int]) -> None:
        if len(self._graphs) > _MOST_LOADED:
            self._graphs.clear()
        missing = [key for key in series_ids if key not in self._graphs]
        if missing:
            loaded = hydrographs.load(self._conn, (Span(key, self._since, self._until) for key in missing))
            self._graphs.update(zip(missing, loaded, strict=True))
