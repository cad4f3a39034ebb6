"""Converts the stored alarms to conditions, and what each subscriber was told to a record for each address.

It writes the stored JSON itself, so that later changes to Riverwatch's classes cannot change what it does.
"""

import json
import re
from collections import defaultdict
from datetime import datetime
from typing import Any

from alembic import op
from sqlalchemy import Connection, text

from riverwatch_dagster.db.migrate import apply_file

revision = "0020"
down_revision = "0019"

Json = dict[str, Any]

_CATEGORIES = ("action", "minor", "moderate", "major")
_REMINDER_HOURS = {0: 3, 1: 6, 2: 3, 3: 2, 4: 1}
_LOST = ("silent_in_flood", "unseen_in_flood", "silent_in_high_water", "unseen_in_high_water")
_SILENT = ("silent_in_flood", "silent_in_high_water", "outage", "stale")
# Within each subject, the kind that speaks for it comes first.
_SUBJECTS = {"nws_rise": "flood", "flood": "flood", **dict.fromkeys([*_LOST, "unreliable", "outage", "stale"], "sight")}
_NEVER_REMIND = ("forecast", "sensor_drop", "sensor_stuck", "unreliable", "stale")
_DEFAULT_FACTS = {"is_flapping": False, "is_partial": False}
_SECONDS = {"d": 86400, "h": 3600, "min": 60, "s": 1}


def upgrade() -> None:
    conn = op.get_bind()
    apply_file(conn, "0020_conditions.sql")
    alarms = _convert_alarms(conn)
    _convert_memories(conn, [alarm for alarm in alarms.values() if not alarm.row.closed_at])
    _convert_records(conn, {alarm_id: alarm for alarm_id, alarm in alarms.items() if not alarm.row.settled})
    apply_file(conn, "0020_conditions_after.sql")


def _json(value: Any) -> str:
    return json.dumps(value, default=datetime.isoformat)


class _Alarm:
    """One stored alarm, and the condition that it becomes."""

    def __init__(self, row: Any) -> None:
        self.row = row
        self.detail: Json = row.detail
        self.since = self.detail.get("since") or row.opened_at
        self.subject = f"{row.series_id} {_SUBJECTS.get(row.kind, row.kind)} {row.name}".strip()
        self.rank = max(row.rank, 1) if row.kind == "rule" else row.rank
        self.peak = self._peak()
        self.crest = self._crest()
        self.stretches = self._stretches() if row.kind in ("flood", "unusual_rise", "rule") else []
        self.degree = self.detail.get("estimated_rank", 0) + self.detail.get("stage_steps", 0)
        if row.kind == "unseen":
            self.degree = self.detail["count"]
        elif row.kind == "not_watching":
            self.degree = int(bool(self.detail["at_risk"]))

    @property
    def is_high_water(self) -> bool:
        return self.row.kind in ("flood", "unusual_rise", "nws_rise", *_LOST)

    def condition(self) -> Json:
        row = self.row
        is_urgent = row.kind in _LOST or (self.rank >= 2 and row.kind != "forecast")
        is_quiet = self.rank < 2 and row.kind in ("flood", "unusual_rise", "nws_rise")
        return {
            "kind": row.kind,
            "name": row.name,
            "since": self.since,
            "confirmed_at": row.opened_at,
            "ending": self._ending(),
            "rank": self.rank,
            "degree": self.degree,
            "is_urgent": is_urgent or (row.kind == "not_watching" and bool(self.degree)),
            "is_high_water": self.is_high_water,
            "basis": "nws" if row.kind in ("nws_rise", "forecast") else "reading",
            "is_recovering": bool(self.detail.get("well_since")),
            "reminds": row.kind not in _NEVER_REMIND and not is_quiet,
            "first_reminder": f"PT{_REMINDER_HOURS[self.rank]}H" if is_urgent else None,
            "episode": {"stretches": self.stretches} if self.stretches else None,
            "limits": self._limits(),
            "peak": self.peak,
            "crest": self.crest,
            "facts": self._facts(),
        }

    def _facts(self) -> Json:
        facts = _DEFAULT_FACTS | self.detail
        if self.row.kind == "nws_rise":
            facts["observed_at"], facts["value"] = self.detail["highest"]
        return facts

    def _ending(self) -> Json | None:
        if not self.row.closed_at:
            return None
        sentence = self.detail.get("withdrawn_because") or "It is no longer watched."
        why = "revised" if re.search("spike|revised", sentence) else "reclassified"
        return {"at": self.row.closed_at, "cause": {"why": why, "sentence": sentence} if self.row.withdrawn else None}

    def _peak(self) -> list[Any] | None:
        detail = self.detail
        if self.row.kind == "forecast":
            return [detail["crest_at"], detail["crest"]]
        if self.row.kind == "rule" and detail["condition"].startswith("below"):
            return None
        if detail.get("highest"):
            return list(detail["highest"])
        if detail.get("peaks"):
            value, at, _ = max(detail["peaks"])
            return [at, value]
        value = detail.get("crest", detail.get("value"))
        is_about_a_level = self.row.kind in ("flood", "rule") and value is not None
        return [detail.get("observed_at") or self.since, value] if is_about_a_level else None

    def _crest(self) -> list[Any] | None:
        if crested := self.detail.get("crested"):
            return [crested[1], crested[0]]
        # Before schema 0016 no crest was told, and one that the river has already passed is not news.
        newest = self.row.newest_value
        has_passed = self.peak and newest is not None and newest <= self.peak[1] - 0.3
        return self.peak if self.row.kind == "flood" and "crested" not in self.detail and has_passed else None

    def _stretches(self) -> list[Json]:
        """Where within the alarm each rank stood was not kept, so each is taken to have lasted throughout."""
        row = self.row
        peak = self.peak or [self.since, self.detail.get("value") or 0]
        highest = 1 if row.kind == "rule" else max(row.rank, 1)
        if row.kind == "flood":
            reached = (_CATEGORIES.index(name) + 1 for name, stage in self._limits().items() if peak[1] >= stage)
            highest = max([highest, *reached])
        last = [row.evidence_at, peak[1]]
        return [
            {
                "rank": rank,
                "began": [self.since, peak[1]],
                "peak": peak,
                "last": last,
                "ended": [row.closed_at or row.evidence_at, peak[1]] if row.closed_at or rank > self.rank else None,
            }
            for rank in range(1, highest + 1)
        ]

    def _limits(self) -> dict[str, float]:
        if self.row.kind == "flood":
            return dict(self.detail.get("thresholds") or self.row.thresholds)
        if self.row.kind != "rule" or self.detail.get("limits"):
            return dict(self.detail.get("limits") or {})
        # Before schema 0016 a rule was kept only in words, such as "rising 2.00 ft within 1 h 30 min".
        test, number = self.detail["condition"].split()[:2]
        limits = {test: float(number.replace(",", ""))}
        if within := self.detail["condition"].partition(" within ")[2]:
            limits["within"] = sum(int(n) * _SECONDS[unit] for n, unit in re.findall(r"(\d+) (\w+)", within))
        return limits


def _convert_alarms(conn: Connection) -> dict[int, _Alarm]:
    rows = conn.execute(
        text(
            """SELECT a.*, s.thresholds, i.newest_value::float,
                      -- Those outside the last acknowledger's chain, who have acknowledged it with a link of their own.
                      ARRAY(SELECT subscriber FROM notified n
                            WHERE n.alarm_id = a.alarm_id AND is_acknowledged AND a.acknowledged_by <> subscriber
                              AND subscriber NOT IN (SELECT unnest(chain) FROM subscriber_contacts
                                                     WHERE subscriber = a.acknowledged_by)) AS also_acknowledged_by
               FROM alarms a JOIN series s USING (series_id) JOIN inventory i USING (series_id)"""
        )
    )
    alarms = {row.alarm_id: _Alarm(row) for row in rows}
    for alarm_id, alarm in alarms.items():
        row = alarm.row
        level = alarm.peak[1] if alarm.peak else None
        names = [*row.also_acknowledged_by, row.acknowledged_by] if row.acknowledged_at else []
        state = {
            "condition": alarm.condition(),
            "noticed": {"opening": row.opened_at, "end": row.closed_at},
            "acknowledgements": [{"by": name, "at": row.acknowledged_at, "level": level} for name in names],
        }
        conn.execute(
            text("UPDATE alarms SET state = :state, is_high_water = :is_high_water WHERE alarm_id = :alarm_id"),
            {"state": _json(state), "is_high_water": alarm.is_high_water, "alarm_id": alarm_id},
        )
    return alarms


def _convert_memories(conn: Connection, open_alarms: list[_Alarm]) -> None:
    memories: dict[int, Json] = defaultdict(dict)
    for row in conn.execute(text("SELECT series_id, memory FROM alarm_memory")):
        kept = {key: row.memory[key] for key in ("streak", "dropouts", "recovered_at") if key in row.memory}
        drop = row.memory.get("drop")
        memories[row.series_id] = kept | ({"course": {"drop": drop, "latest": drop["before"]}} if drop else {})
    for alarm in open_alarms:
        if alarm.row.kind in _SILENT:
            stale_after = f"PT{round(alarm.detail['stale_after_seconds'])}S"
            memories[alarm.row.series_id]["silence"] = [alarm.detail.get("observed_at"), stale_after]
        elif alarm.row.kind == "unreliable":
            memories[alarm.row.series_id]["back_at"] = alarm.row.evidence_at
    for series_id, memory in memories.items():
        conn.execute(
            text(
                """INSERT INTO alarm_memory (series_id, in_progress, memory) VALUES (:series_id, true, :memory)
                   ON CONFLICT (series_id) DO UPDATE SET memory = excluded.memory"""
            ),
            {"series_id": series_id, "memory": _json(memory)},
        )


def _convert_records(conn: Connection, alarms: dict[int, _Alarm]) -> None:
    notified = _grouped(conn, "SELECT * FROM notified WHERE rank >= 0 AND times_worsened >= 0", "subscriber")
    waiting = _grouped(
        conn, "SELECT * FROM outbox WHERE sent_at IS NULL AND NOT handed_on AND alert IS NOT NULL", "address_key"
    )
    incidents = _grouped(
        conn, "SELECT *, split_part(address_key, ' ', 1) AS key FROM pager_incidents ORDER BY position", "key"
    )
    # Schema 0003 did not store the addresses, so those that have had a message stand for them.
    addresses = """TABLE applied_addresses
                   UNION SELECT subscriber, address_key FROM outbox WHERE (SELECT addresses IS NULL FROM settings)"""
    for subscriber, address_key in conn.execute(text(addresses)).all():
        record = _record([row for row in notified[subscriber] if row.alarm_id in alarms], alarms)
        unsent = [row for row in waiting[address_key] if row.subscriber == subscriber]
        _take_back(unsent, record, alarms)
        if incidents[address_key]:
            record["incidents"] = [{"key": row.incident, "alarm_ids": row.alarm_ids} for row in incidents[address_key]]
        failed = max((row for row in unsent if row.attempts), key=lambda row: row.attempts, default=None)
        conn.execute(
            text(
                """INSERT INTO recipients (subscriber, address_key, recipient_key, added_at, record, attempts,
                                           failing_since, retry_at, error, failed_news)
                   VALUES (:subscriber, :address_key, 'all', '2007-10-01 00:00+00', :record, :attempts,
                           :failing_since, :retry_at, :error, '')"""
            ),
            {
                "subscriber": subscriber,
                "address_key": address_key,
                "record": _json(record),
                "attempts": failed.attempts if failed else 0,
                "failing_since": failed and (failed.failing_since or failed.created_at),
                "retry_at": failed and (failed.retry_at or failed.created_at),
                "error": failed and failed.error,
            },
        )


def _grouped(conn: Connection, statement: str, column: str) -> dict[str, list[Any]]:
    groups = defaultdict(list)
    for row in conn.execute(text(statement)):
        groups[getattr(row, column)].append(row)
    return groups


def _record(notified: list[Any], alarms: dict[int, _Alarm]) -> Json:
    """Where several alarms have one subject, the row of the one that speaks for it counts, so that comes last."""
    kinds = list(_SUBJECTS)

    def claim(row: Any) -> tuple[bool, bool, int, int]:
        stored = alarms[row.alarm_id].row
        return (
            not row.closed,
            not stored.closed_at,
            -kinds.index(stored.kind) if stored.kind in kinds else 0,
            row.alarm_id,
        )

    record: Json = {"told": {}, "calls": {}}
    for row in sorted(notified, key=claim):
        alarm = alarms[row.alarm_id]
        record["told"][alarm.subject] = _told(
            row, alarm, [one for one in alarms.values() if one.subject == alarm.subject]
        )
        if row.unanswered_since and not row.closed:
            record["calls"][alarm.subject] = row.unanswered_since
    return record


def _told(row: Any, alarm: _Alarm, same_subject: list[_Alarm]) -> Json:
    knows_it_all = row.times_worsened >= alarm.row.worsenings
    stretches = [
        stretch
        for one in same_subject
        for stretch in one.stretches
        if knows_it_all or one.row.alarm_id < row.alarm_id or stretch["rank"] <= row.rank
    ]
    knows_crest = alarm.detail.get("crest_is_old", True) or any(key.startswith("crest ") for key in row.updates)
    is_rule = alarm.row.kind == "rule"
    return {
        "at": row.told_at,
        "alarm_id": row.alarm_id,
        "rank": max(row.shown_rank, 1 if is_rule else 0),
        "degree": alarm.degree if knows_it_all else 0,
        "level": row.level,
        "highest": row.highest_level,
        "known": [[stretch["rank"], stretch["began"][0], stretch["last"][0]] for stretch in stretches],
        "crest": alarm.crest if knows_crest else None,
        "is_over": row.closed,
        "doublings": row.doublings,
        "knows_acknowledgement": row.knows_acknowledged,
        "escalated_for": row.told_at if row.escalated else None,
    }


def _take_back(unsent: list[Any], record: Json, alarms: dict[int, _Alarm]) -> None:
    """The subscriber's record counted a message as told when it was written. This address has not had these."""
    in_doubt = set()
    for mention in (mention for row in unsent for mention in row.alert.get("mentions", ())):
        alarm = alarms.get(mention["alarm_id"])
        if not alarm or mention["reason"] == "STANDING":
            continue
        if mention["reason"] in ("WORSE", "ESCALATED"):
            record["told"].pop(alarm.subject, None)
        if mention["heard"] >= 0:
            in_doubt.add(alarm.subject)
    record["in_doubt"] = sorted(in_doubt)
