"""Computing `suspect_readings`: screening the heights around each change, as far as it could alter a verdict."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.history import hydrographs
from riverwatch_dagster.history.outdated import Chunk, Span
from riverwatch_dagster.history.suspects import Suspect
from riverwatch_dagster.hydrology import spikes, stuck
from riverwatch_dagster.hydrology.hydrograph import Hydrograph, instant
from riverwatch_dagster.parameters import LEVELS

# A run of one value is judged within this long of its start.
_BEHIND = DAY
# The readings on either side of a zone that bear on the verdicts in it.
_MARGIN = 2 * spikes.LOOK_BACK


def screen(conn: Connection, chunk: Chunk) -> int:
    zones = run(
        conn,
        "history/suspect_zones.sql",
        levels=list(LEVELS),
        behind=_BEHIND,
        ahead=stuck.LOWEST_OF,
        look_back=spikes.LOOK_BACK,
        just_before=3 * HOUR,  # A spike's step, of up to two hours, and the hour that it has to come back.
        least_jump=spikes.LEAST_JUMP,
        shortest=stuck.SHORTEST_HOURS * HOUR,
        **chunk.parameters,
    ).all()
    found = [
        suspect
        for zone, graph in zip(zones, _load(conn, zones), strict=True)
        for suspect in _suspects(conn, zone.series_id, graph)
        if zone.since <= suspect.start_ts < zone.until
    ]
    run(conn, "history/replace_suspects.sql", zones=as_json(zone._asdict() for zone in zones), suspects=as_json(found))
    return len(found)


def _load(conn: Connection, zones: Sequence[Row]) -> Iterator[Hydrograph]:
    """The readings around each zone, and on to the end of a run of one value that starts in it."""
    graphs = hydrographs.load(
        conn, (Span(zone.series_id, zone.since - _MARGIN, zone.until + _MARGIN) for zone in zones)
    )
    for zone, graph in zip(zones, graphs, strict=True):
        margin = _MARGIN
        while stuck.may_go_on(graph, zone.until.timestamp(), (zone.until + margin).timestamp()):
            margin *= 8
            [graph] = hydrographs.load(conn, [Span(zone.series_id, zone.since - _MARGIN, zone.until + margin)])
        yield graph


def _suspects(conn: Connection, series_id: int, graph: Hydrograph) -> Iterator[Suspect]:
    flagged = graph.screened().spikes
    for first in flagged - {index + 1 for index in flagged}:
        last = next(index for index in count(first) if index + 1 not in flagged)
        yield Suspect(series_id, instant(graph.epochs[first]), instant(graph.epochs[last]), "spike")
    for start, end in stuck.find(graph, partial(_lowest_before, conn, series_id)):
        yield Suspect(series_id, instant(start), instant(end), "stuck")


def _lowest_before(conn: Connection, series_id: int, epoch: float) -> float:
    statement = """SELECT min(value) FROM usgs_readings
                   WHERE series_id = :series_id AND observed_at BETWEEN :at - :week AND :at"""
    return float(run(conn, statement, series_id=series_id, at=instant(epoch), week=stuck.LOWEST_OF).scalar_one())
