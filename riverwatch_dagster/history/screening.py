"""Computing `suspect_readings`: screening the heights around each change, as far as it could alter a verdict."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.history import hydrographs
from riverwatch_dagster.history.outdated import Chunk, Span
from riverwatch_dagster.history.suspects import Suspect
from riverwatch_dagster.hydrology import drops, rises, spikes, stuck
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.hydrology.levels import instant
from riverwatch_dagster.hydrology.month import Month
from riverwatch_dagster.parameters import LEVELS

# A run of one value is judged within this long of its start.
_BEHIND = DAY
# The readings on either side of a zone that bear on the verdicts in it.
_MARGIN = 2 * spikes.LOOK_BACK


def screen(conn: Connection, chunk: Chunk) -> int:
    """Returns how many runs of suspect readings were found."""
    return _screen_for_spikes_and_sticking(conn, chunk) + _screen_for_drops(conn, chunk)


def _screen_for_spikes_and_sticking(conn: Connection, chunk: Chunk) -> int:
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
    _replace(conn, zones, ["spike", "stuck"], found)
    return len(found)


def _screen_for_drops(conn: Connection, chunk: Chunk) -> int:
    # A sensor that has not returned by then is believed, and its return may take another hour to confirm.
    followed_for = drops.BELIEVED_AFTER + HOUR
    zones = run(
        conn,
        "history/drop_zones.sql",
        levels=list(LEVELS),
        month=rises.MONTH,
        followed_for=followed_for,
        least_drop=drops.LEAST_DROP,
        **chunk.parameters,
    ).all()
    spans = (Span(zone.series_id, zone.previous_at - rises.MONTH, zone.until + followed_for) for zone in zones)
    found = []
    for zone, graph in zip(zones, hydrographs.load(conn, spans), strict=True):
        for drop in Month(graph, zone.flood_stage or math.inf).drops:
            if zone.since <= drop.first.at < zone.until:
                found.append(Suspect(zone.series_id, drop.first.at, drop.last.at, "drop"))
    _replace(conn, zones, ["drop"], found)
    return len(found)


def _replace(conn: Connection, zones: Sequence[Row], kinds: list[str], found: list[Suspect]) -> None:
    if zones:
        replaced = as_json(zone._asdict() for zone in zones)
        run(conn, "history/replace_suspects.sql", zones=replaced, kinds=kinds, suspects=as_json(found))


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
