"""Reading what the rules need of stored readings. Live watching and backtests both come here."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms.evidence import Surroundings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.hydrology import high_water, spikes
from riverwatch_dagster.hydrology.levels import Level


@dataclass
class Stored:
    """A series' usable readings in order, as seconds since 1970 and values. Few of them ever become a `Level`."""

    epochs: list[float] = field(default_factory=list)
    values: list[float] = field(default_factory=list)

    def between(self, first: datetime, last: datetime) -> list[Level]:
        """Both ends included."""
        start, stop = bisect_left(self.epochs, first.timestamp()), bisect_right(self.epochs, last.timestamp())
        return [Level(datetime.fromtimestamp(self.epochs[i], UTC), self.values[i]) for i in range(start, stop)]


def load(conn: Connection, spans: Iterable[Span]) -> dict[int, Stored]:
    """Both ends included."""
    if not (spans := list(spans)):
        return {}
    from riverwatch_dagster.history import hydrographs  # It loads numpy, which most commands need not wait for.

    loaded = zip(spans, hydrographs.load(conn, spans), strict=True)
    return {span.series_id: Stored(one.epochs.tolist(), one.stages.tolist()) for span, one in loaded}


def surroundings(conn: Connection, silent: Iterable[Series]) -> dict[int, Surroundings]:
    """A gauge with flood stages is judged by its last hours, and one without by its last month."""
    last = {one.series_id: (one, one.observed_at) for one in silent if one.observed_at}
    recent = high_water.RISE_LOOK_BACK + spikes.LOOK_BACK
    spans = (Span(key, at - (recent if one.thresholds else high_water.HISTORY), at) for key, (one, at) in last.items())
    found = {}
    for series_id, stored in load(conn, spans).items():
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
