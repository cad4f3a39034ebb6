"""How far estimates can be trusted: pretending that gauges fell silent, and comparing with what they then read."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache, partial
from statistics import fmean

import numpy as np
from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR, Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.estimates.estimate import LONGEST_SILENCE
from riverwatch_dagster.estimates.estimator import Estimator
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.hydrology.levels import Level, instant
from riverwatch_dagster.parameters import STAGE

_SILENCE_EVERY = 12 * HOUR
_HORIZONS = (3 * HOUR, 6 * HOUR, 12 * HOUR, LONGEST_SILENCE)
_DONORS_LATE_BY = HOUR
_DAYS_AT_ONCE = 15 * DAY


@dataclass(frozen=True, slots=True)
class Trial:
    """One pretended silence. `stage`, `low` and `high` are None where no estimate would have been shown."""

    site_code: str
    last_seen_at: datetime
    at: datetime
    last_stage: float
    actual: float
    stage: float | None = None
    low: float | None = None
    high: float | None = None
    donors: tuple[str, ...] = ()


@dataclass(frozen=True)
class Score:
    """Means over the trials that were answered, in feet, and None if there were none."""

    trials: int
    answered: int
    error: float | None = None
    error_of_holding: float | None = None
    band_held: float | None = None
    band_width: float | None = None

    @classmethod
    def of(cls, trials: Sequence[Trial]) -> "Score":
        errors = []
        errors_of_holding = []
        bands_held = []
        band_widths = []
        for trial in trials:
            if trial.stage is None or trial.low is None or trial.high is None:
                continue
            errors.append(abs(trial.stage - trial.actual))
            errors_of_holding.append(abs(trial.last_stage - trial.actual))
            bands_held.append(trial.low <= trial.actual <= trial.high)
            band_widths.append(trial.high - trial.low)
        if not errors:
            return cls(len(trials), answered=0)
        return cls(
            len(trials),
            answered=len(errors),
            error=fmean(errors),
            error_of_holding=fmean(errors_of_holding),
            band_held=fmean(bands_held),
            band_width=fmean(band_widths),
        )

    @property
    def skill(self) -> float | None:
        """1 is perfect, and 0 is no better than holding the last value."""
        if self.error is None or not self.error_of_holding:
            return None
        return 1 - self.error / self.error_of_holding


@dataclass(frozen=True)
class Hindcast:
    trials: list[Trial]
    site_names: dict[str, str | None]
    # Gauges with stages stored for those days that are not in the configuration, and so were not used as donors.
    unwatched: int

    def by_gauge(self) -> dict[str, Score]:
        trials = defaultdict(list)
        for trial in self.trials:
            trials[trial.site_code].append(trial)
        return {site_code: Score.of(of_gauge) for site_code, of_gauge in trials.items()}


def hindcast(db: Database, window: Window, sites: Iterable[str], advance: Callable[[int, int], None]) -> Hindcast:
    """Try `sites`, or all donors. The donors are the watched gauges or, if none has readings then, all gauges."""
    with db.transaction() as conn:
        run(conn, "SET TRANSACTION READ ONLY")
        stored = run(conn, "estimates/hindcast_series.sql", stage=STAGE, **window._asdict()).all()
        donors = [series for series in stored if series.watched] or stored
        wanted = set(sites)
        gauges = [series for series in stored if series.site_code in wanted] if wanted else donors
        if not gauges:
            return Hindcast([], {}, 0)
        first = min(series.first_at for series in gauges)
        last = max(series.last_at for series in gauges)
        parts = list(Window.of_days(first.date(), last.date()).split(_DAYS_AT_ONCE))
        trials: list[Trial] = []
        for done, of_gauge in enumerate(_try_each(conn, parts, gauges, donors), start=1):
            trials += of_gauge
            advance(done, len(parts) * len(gauges))
    trials.sort(key=lambda trial: (trial.site_code, trial.last_seen_at, trial.at))
    return Hindcast(trials, {series.site_code: series.site_name for series in gauges}, len(stored) - len(donors))


def _try_each(
    conn: Connection, parts: list[Window], gauges: Sequence[Row], donors: Sequence[Row]
) -> Iterator[list[Trial]]:
    donor_ids = [series.series_id for series in donors]
    for part in parts:
        series_ids = {*donor_ids, *(series.series_id for series in gauges)}
        estimator = Estimator(conn, series_ids, Window(part.start, part.end + LONGEST_SILENCE))
        seen_until = cache(partial(_newest_readings, conn, donor_ids))
        for gauge in gauges:
            yield list(_try(estimator, gauge, part, seen_until))


def _try(
    estimator: Estimator, gauge: Row, window: Window, seen_until: Callable[[datetime], dict[int, datetime]]
) -> Iterator[Trial]:
    graph = estimator.hydrograph(gauge.series_id)
    for cut, _ in window.split(_SILENCE_EVERY):
        last = _reading_of(graph, cut)
        if not last:
            continue
        for horizon in _HORIZONS:
            at = last.at + horizon
            actual = _reading_of(graph, at)
            if not actual:
                continue
            trial = Trial(gauge.site_code, last.at, at, last.value, actual.value)
            estimate = estimator.estimate(gauge.series_id, last.at, at, seen_until(at - _DONORS_LATE_BY))
            if estimate and estimate.is_narrow:
                trial = replace(
                    trial, stage=estimate.stage, low=estimate.low, high=estimate.high, donors=estimate.donors
                )
            yield trial


def _reading_of(graph: Hydrograph, at: datetime) -> Level | None:
    """The reading at an instant or, for a gauge that reads off the hour, the one before. None if it was missed."""
    day = graph.between((at - DAY).timestamp(), at.timestamp())
    if not len(day.epochs):
        return None
    usual_step = np.median(np.diff(day.epochs)) if len(day.epochs) > 1 else 1
    if at.timestamp() - day.epochs[-1] >= min(usual_step, HOUR.total_seconds()):
        return None
    return Level(instant(day.epochs[-1]), float(day.stages[-1]))


def _newest_readings(conn: Connection, series_ids: list[int], until: datetime) -> dict[int, datetime]:
    rows = run(
        conn,
        """SELECT series_id, (SELECT max(observed_at) FROM usgs_readings
                              WHERE series_id = donor.series_id AND observed_at <= :until AND value IS NOT NULL)
           FROM unnest(CAST(:series_ids AS int[])) AS donor (series_id)""",
        series_ids=series_ids,
        until=until,
    )
    return {series_id: newest_at for series_id, newest_at in rows if newest_at}
