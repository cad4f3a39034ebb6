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
    """Choose among the channels of one series. Returns None if the series must take none of them."""
    channel, row = _best(candidates, asked, findings)
    others = [other for other in candidates if other[0] != channel]
    is_asked = channel.sensor in asked
    # Each candidate's row also describes the series.
    followed = row.time_series_id

    is_another_sensor = channel.is_from_api and followed not in (None, channel.sensor)
    if is_another_sensor and not is_asked:
        findings.skipped["from another sensor"] += _count_rows(candidates)
        findings.remark(
            f"{_series_name(channel)} follows sensor {followed}, so {_listed(candidates, findings)} was left. "
            f"To take it, {_BY_CONFIGURATION}."
        )
        return None
    if is_another_sensor and not _is_free_to_switch(row):
        raise ValueError(
            f"{_series_name(channel)} follows sensor {followed}; to take {channel.sensor}, {_BY_CONFIGURATION}"
        )

    _explain((channel, row), others, findings, is_asked=is_asked)
    after = row.time_series_since if channel.sensor == followed else None
    replaces = [other.channel for _, other in others] if is_asked else []
    return Choice(row.channel, channel, row.first_at, row.last_at, after, replaces)


def _best(candidates: list[Candidate], asked: Sequence[str], findings: Findings) -> Candidate:
    newest = max(row.last_usable_at or row.first_at for _, row in candidates)

    def merit(candidate: Candidate) -> tuple[int, ...]:
        channel, row = candidate
        is_asked = channel.sensor in asked
        is_followed = channel.sensor == row.time_series_id
        is_live = row.last_usable_at is not None and newest - row.last_usable_at < _DEAD_AFTER
        is_unlabelled = not _label(channel, findings)
        return is_asked, is_followed, row.agreeing, is_live, is_unlabelled, row.usable

    return max(candidates, key=merit)


def _is_free_to_switch(series: Row) -> bool:
    """Readings that came from elsewhere would stay behind, mixed with those of the new sensor."""
    return not series.time_series_pinned and not series.holds_others


def _explain(taken: Candidate, others: list[Candidate], findings: Findings, *, is_asked: bool) -> None:
    """Report which sensor was taken, if there was a choice or if it may not be the river's own."""
    channel, row = taken
    name = _series_name(channel)
    if not others:
        label = _label(channel, findings)
        if label and not is_asked:
            findings.remark(f"{name}: took the only sensor, which is labelled {shown(label)}.")
        return

    findings.skipped["from another sensor"] += _count_rows(others)
    if channel.is_from_api and row.time_series_id and not _is_free_to_switch(row):
        how = _BY_CONFIGURATION
    else:
        alternative, _ = others[0]
        how = f"import again with --sensor {alternative.sensor or repr('')}"
    findings.remark(
        f"{name}: took sensor {_listed([taken], findings)}, and left {_listed(others, findings)}. "
        f"To choose otherwise, {how}."
    )
    if is_asked and any(other.agreeing > row.agreeing for _, other in others):
        findings.remark(f"{name}: the values stored from the other sensor were withdrawn, and count as revised.")


def _series_name(channel: Channel) -> str:
    return f"{channel.site} {phrases.parameter(channel.parameter)}"


def _count_rows(candidates: list[Candidate]) -> int:
    return sum(row.readings for _, row in candidates)


def _label(channel: Channel, findings: Findings) -> str:
    """Such as `Tailwater`. The river's own sensor usually has none, and a mere id is no label."""
    is_id = channel.is_from_api or bool(re.fullmatch(r"(?:column-|block-)?\d+", channel.sensor))
    return findings.sensor_names.get(channel, "" if is_id else channel.sensor)


def _listed(candidates: list[Candidate], findings: Findings) -> str:
    def described(channel: Channel, row: Row) -> str:
        details = phrases.count(row.readings, "row")
        if name := findings.sensor_names.get(channel):
            details = f"{shown(name)}, {details}"
        return f"{channel.sensor or 'unnamed'} ({details})"

    return ", ".join(described(*candidate) for candidate in candidates[:10])
