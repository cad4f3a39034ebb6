"""Reading what the rules need of stored readings. Live watching and backtests both come here."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.hydrology import rises
from riverwatch_dagster.hydrology.levels import Level

if TYPE_CHECKING:
    from riverwatch_dagster.hydrology.hydrograph import Hydrograph


@dataclass
class Stored:
    """A series' usable readings in order, as seconds since 1970 and values. Few of them ever become a `Level`."""

    epochs: list[float] = field(default_factory=list)
    values: list[float] = field(default_factory=list)

    def between(self, first: datetime, last: datetime) -> list[Level]:
        """Both ends included."""
        start = bisect_left(self.epochs, first.timestamp())
        stop = bisect_right(self.epochs, last.timestamp())
        return [Level(datetime.fromtimestamp(self.epochs[i], UTC), self.values[i]) for i in range(start, stop)]


def load(conn: Connection, spans: Iterable[Span]) -> dict[int, Stored]:
    """Both ends included."""
    spans = list(spans)
    if not spans:
        return {}
    from riverwatch_dagster.history import hydrographs  # It loads numpy, which most commands need not wait for.

    loaded = zip(spans, hydrographs.load(conn, spans), strict=True)
    return {span.series_id: Stored(one.epochs.tolist(), one.stages.tolist()) for span, one in loaded}


def with_month_before(conn: Connection, span: Span) -> "Hydrograph":
    """Load a span's readings together with the month before them."""
    from riverwatch_dagster.history import hydrographs

    [graph] = hydrographs.load(conn, [Span(span.series_id, span.since - rises.MONTH, span.until)])
    return graph
