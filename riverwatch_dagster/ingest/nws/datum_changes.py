"""Following a gauge to a new datum, which moves its readings and the NWS's flood stages by the same amount.

The two do not move at the same moment, and stages are normally fetched only once a week. The NWS is therefore asked
again whenever the readings suggest a change, and a shift of its stages is matched to a step in the readings.
"""

from collections.abc import Mapping
from datetime import datetime
from statistics import median

import numpy as np
from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history import hydrographs
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.hydrology import spikes
from riverwatch_dagster.hydrology.hydrograph import LONGEST_GAP, Hydrograph
from riverwatch_dagster.hydrology.levels import instant
from riverwatch_dagster.parameters import LEVELS

# The NWS rounds its stages when it moves them, so two amounts this close are the same.
_ROUNDING_FEET = 0.5
# The river also moves between the last reading on one datum and the first on the next.
_RIVERS_SHARE = 0.2
# The readings and the stages are taken to have moved together if they did so within this time of each other.
_TOGETHER_WITHIN = 30 * DAY
# A poll also stores late and revised readings of the last few hours.
_LOOK_AGAIN_AT = 4 * HOUR
# Writers may have to wait for a search for jumps, so each is kept short.
_MOST_GAUGES_SEARCHED = 2000


def shift_between(old: Mapping[str, float], new: Mapping[str, float]) -> float | None:
    """The amount by which all the stages have moved. None if they have not, or if only some were revised."""
    moves = [new[name] - old[name] for name in old.keys() & new.keys()]
    if not moves:
        return None
    shift = round(median(moves), 2)
    moved_together = all(abs(move - shift) <= _ROUNDING_FEET for move in moves)
    return shift if moved_together and abs(shift) > _ROUNDING_FEET else None


def first_on_new_datum(graph: Hydrograph, shift: float) -> datetime | None:
    """The reading that ends the latest step of about `shift` feet. None if the readings have made no such step."""
    graph = graph.without(graph.screened().spikes)
    allowed = max(_ROUNDING_FEET, _RIVERS_SHARE * abs(shift))
    # A small shift must not be matched by a river that has hardly moved.
    allowed = min(allowed, abs(shift) / 2)
    steps = np.diff(graph.stages)
    # A steep flood has steps of every size, but a change of datum stands out from the steps on either side.
    sizes = np.pad(np.abs(steps), 1)
    stands_out = np.maximum(sizes[:-2], sizes[2:]) <= np.abs(steps) / 2
    matches = np.flatnonzero((np.abs(steps - shift) <= allowed) & stands_out)
    return instant(graph.epochs[matches[-1] + 1]) if len(matches) else None


def latest_jump(graph: Hydrograph) -> datetime | None:
    """The first reading after the latest jump or drop that has lasted, including one across a gap in the readings."""
    screened = graph.screened()
    is_large = np.abs(np.diff(graph.stages)) >= spikes.LEAST_JUMP
    follows_a_gap = np.diff(graph.epochs) > LONGEST_GAP
    jumps = [*screened.lasting_jumps, *(np.flatnonzero(is_large & follows_a_gap) + 1)]
    return instant(graph.epochs[max(jumps)]) if jumps else None


def look_for_jumps(conn: Connection) -> None:
    """Note each gauge's latest jump, after which the refresh queue asks the NWS again. This waits for no writer."""
    stepped = run(
        conn,
        "ingest/nws/take_large_steps.sql",
        levels=list(LEVELS),
        least_jump=spikes.LEAST_JUMP,
        look_again_at=_LOOK_AGAIN_AT,
        most=_MOST_GAUGES_SEARCHED,
    ).all()
    if not stepped:
        return
    spans = (Span(row.series_id, row.since - spikes.LOOK_BACK, row.until) for row in stepped)
    graphs = hydrographs.load(conn, spans)
    jumps = [{"site_code": row.site_code, "at": latest_jump(graph)} for row, graph in zip(stepped, graphs, strict=True)]
    run(
        conn,
        """UPDATE nws_gauges n SET jumped_at = greatest(jumped_at, jump.at)
           FROM json_to_recordset(:jumps) AS jump (site_code text, at timestamptz)
           WHERE n.site_code = jump.site_code""",
        jumps=as_json(jumps),
    )


def follow(conn: Connection, site: str, earlier_stages: Mapping[str, float], now: datetime) -> None:
    """After an answer has been stored, set `series.datum_since` if its stages have moved with the readings.

    A shift that the readings do not show is remembered, because they may be about to make it.
    """
    gauge = run(conn, "ingest/nws/stage_shift.sql", site=site, levels=list(LEVELS)).one_or_none()
    if gauge is None:
        return
    shift, shifted_at = gauge.stage_shift, gauge.stages_shifted_at
    if new_shift := shift_between(earlier_stages, gauge.stages):
        shift, shifted_at = new_shift, now
    if shift is None or now - shifted_at > _TOGETHER_WITHIN:
        return

    # A step from before the present datum has been accounted for.
    since = max(filter(None, [shifted_at - _TOGETHER_WITHIN, gauge.datum_since]))
    [graph] = hydrographs.load(conn, [Span(gauge.series_id, since, max(now, gauge.newest_at or now))])
    if first := first_on_new_datum(graph, shift):
        run(conn, "UPDATE series SET datum_since = :first WHERE series_id = :id", first=first, id=gauge.series_id)
        shift = shifted_at = None
    remember = "UPDATE nws_gauges SET stage_shift = :shift, stages_shifted_at = :at WHERE site_code = :site"
    run(conn, remember, shift=shift, at=shifted_at, site=site)
