"""Loading what came before a silent series' last reading, to judge whether it was in high water."""

from collections.abc import Iterable

from sqlalchemy import Connection

from riverwatch_dagster.alarms.evidence import Surroundings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.evaluation import readings
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.hydrology import high_water, spikes


def load(conn: Connection, silent: Iterable[Series]) -> dict[int, Surroundings]:
    """A gauge with flood stages is judged by its last hours, and one without by its last month."""
    last = {one.series_id: (one, one.observed_at) for one in silent if one.observed_at}
    recent = high_water.RISE_LOOK_BACK + spikes.LOOK_BACK
    spans = (Span(key, at - (recent if one.thresholds else high_water.HISTORY), at) for key, (one, at) in last.items())
    found = {}
    for series_id, stored in readings.load(conn, spans).items():
        series, at = last[series_id]
        if series.thresholds:
            levels = stored.between(at - recent, at)
            proved = spikes.screen(levels).spikes if series.is_level else set()
            sound = [level for index, level in enumerate(levels) if index not in proved]
            found[series_id] = Surroundings(None, high_water.rise_per_hour(sound, series.is_level))
        else:
            import numpy as np  # Here, since most evaluations find no gauge newly silent.

            high = high_water.judge(np.array(stored.epochs), np.array(stored.values), series.is_level)
            found[series_id] = Surroundings(high, 0)
    return found
