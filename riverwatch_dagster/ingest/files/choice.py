"""Which of a file's sensors each series takes. Two are never mixed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.ingest.files.model import Channel, Findings, shown

_DEAD_AFTER = 3 * DAY
_BY_CONFIGURATION = "set that parameter's time_series_id in the configuration, which also retires the stored readings"

Candidate = tuple[Channel, Row]


@dataclass(frozen=True)
class Choice:
    number: int
    channel: Channel
    first_at: datetime
    last_at: datetime
    # Rows up to here belong to the dead sensor that this one succeeded.
    after: datetime | None
    # Channels whose stored values are withdrawn, because another sensor was asked for by name.
    replaces: list[int]


def choose(conn: Connection, channels: list[Channel], asked: Sequence[str], findings: Findings) -> list[Choice]:
    """Raises ValueError if the sensor that was asked for cannot be taken."""
    by_series: dict[tuple[str, str], list[Candidate]] = defaultdict(list)
    for row in run(conn, "ingest/files/candidates.sql"):
        channel = channels[row.channel]
        by_series[channel.site, channel.parameter].append((channel, row))
    sensors = sorted({channel.sensor for channel in channels} - {""})
    has_choice = any(len(candidates) > 1 for candidates in by_series.values())
    if asked and has_choice and not set(asked) & set(sensors):
        raise ValueError(f"it has no sensor {' or '.join(asked)}; it has {', '.join(sensors[:20])}")
    choices = (_choose(candidates, asked, findings) for candidates in by_series.values())
    return [choice for choice in choices if choice]


def _choose(candidates: list[Candidate], asked: Sequence[str], findings: Findings) -> Choice | None:
    first, series = candidates[0]
    label, followed = f"{first.site} {phrases.parameter(first.parameter)}", series.time_series_id
    newest = max(row.last_usable_at or row.first_at for _, row in candidates)

    def merit(candidate: Candidate) -> tuple[int, ...]:
        channel, row = candidate
        is_live = row.last_usable_at is not None and newest - row.last_usable_at < _DEAD_AFTER
        is_unlabelled = not _label(channel, findings)
        return channel.sensor in asked, channel.sensor == followed, row.agreeing, is_live, is_unlabelled, row.usable

    channel, row = max(candidates, key=merit)
    others = [other for other in candidates if other[0] != channel]
    is_asked = channel.sensor in asked
    # What came from elsewhere would stay behind, mixed with the new sensor's readings.
    is_free = not series.time_series_pinned and not series.holds_others
    if channel.is_from_api and followed not in (None, channel.sensor):
        if is_asked and not is_free:
            raise ValueError(f"{label} follows sensor {followed}; to take {channel.sensor}, {_BY_CONFIGURATION}")
        if not is_asked:
            findings.skipped["from another sensor"] += sum(row.readings for _, row in candidates)
            findings.remark(
                f"{label} follows sensor {followed}, so {_listed(candidates, findings)} was left. "
                f"To take it, {_BY_CONFIGURATION}."
            )
            return None
    if others:
        findings.skipped["from another sensor"] += sum(row.readings for _, row in others)
        is_bound = channel.is_from_api and followed and not is_free
        how = _BY_CONFIGURATION if is_bound else f"import again with --sensor {others[0][0].sensor or repr('')}"
        taken, left = _listed([(channel, row)], findings), _listed(others, findings)
        findings.remark(f"{label}: took sensor {taken}, and left {left}. To choose otherwise, {how}.")
    elif _label(channel, findings) and not is_asked:
        findings.remark(f"{label}: took the only sensor, which is labelled {shown(_label(channel, findings))}.")
    if is_asked and any(other.agreeing > row.agreeing for _, other in others):
        findings.remark(f"{label}: the values stored from the other sensor were withdrawn, and count as revised.")
    after = series.time_series_since if channel.sensor == followed else None
    replaces = [row.channel for _, row in others if is_asked]
    return Choice(row.channel, channel, row.first_at, row.last_at, after, replaces)


def _label(channel: Channel, findings: Findings) -> str:
    """Such as `Tailwater`. The river's own sensor usually has none, and a mere id is no label."""
    is_id = channel.is_from_api or bool(re.fullmatch(r"(?:column-|block-)?\d+", channel.sensor))
    return findings.sensor_names.get(channel, "" if is_id else channel.sensor)


def _listed(candidates: list[Candidate], findings: Findings) -> str:
    def described(channel: Channel, row: Row) -> str:
        name = findings.sensor_names.get(channel)
        return (
            f"{channel.sensor or 'unnamed'} ({f'{shown(name)}, ' if name else ''}{phrases.count(row.readings, 'row')})"
        )

    return ", ".join(described(*candidate) for candidate in candidates[:10])
