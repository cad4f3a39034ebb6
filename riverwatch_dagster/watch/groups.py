"""The health of a reach or basin, from that of its gauges."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import Connection

from riverwatch_dagster.db.statements import run
from riverwatch_dagster.watch.health import SeriesHealth, Snapshot


@dataclass(frozen=True)
class MemberHealth:
    site_code: str
    required: bool
    reason: str | None  # `stale`, `no-data`, or None when all is well


@dataclass(frozen=True)
class GroupHealth:
    name: str
    status: str  # `ok`, `unknown` or `uncovered`
    reason: str | None
    members: list[MemberHealth]


def roll_up(conn: Connection, snapshot: Snapshot) -> list[GroupHealth]:
    by_site = defaultdict(list)
    for series in snapshot:
        by_site[series.site_code].append(series)
    groups = []
    for group in run(conn, "SELECT groups FROM settings").scalar_one():
        members = [
            MemberHealth(member["site"], member["required"], _trouble(by_site[member["site"]]))
            for member in group["gauges"]
        ]
        groups.append(_group(group["name"], members))
    return groups


def _trouble(gauge: list[SeriesHealth]) -> str | None:
    if any(series.freshness == "stale" and series.in_season and not series.is_held for series in gauge):
        return "stale"
    return "no-data" if all(series.freshness == "unknown" for series in gauge) else None


def _group(name: str, members: list[MemberHealth]) -> GroupHealth:
    if not members:
        return GroupHealth(name, "uncovered", None, members)
    if any(member.required and member.reason == "stale" for member in members):
        return GroupHealth(name, "unknown", "stale", members)
    if all(member.reason == "no-data" for member in members):
        return GroupHealth(name, "unknown", "no-data", members)
    return GroupHealth(name, "ok", None, members)
