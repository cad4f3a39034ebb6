"""One pass of all the alarm rules over a board."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime

from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.streak import Check, Streak
from riverwatch_dagster.watch import level_rules, silence_rules
from riverwatch_dagster.watch.board import Alarm, Board, Kind, Memory, Subject
from riverwatch_dagster.watch.level_rules import Level


class Judge:
    def __init__(self, config: Config) -> None:
        self._outages = config.outages
        self.announces_stale = any("freshness" in subscriber.topics for subscriber in config.subscribers)
        self.rules: dict[tuple[str, str], list[Rule]] = defaultdict(list)
        for rule in config.alarms:
            self.rules[rule.site, rule.parameter].append(rule)

    def rules_for(self, subject: Subject) -> Sequence[Rule]:
        return self.rules.get((subject.site_code, subject.parameter_code), ())

    def see(
        self, board: Board, checks: Mapping[int, Sequence[Check]], levels: Mapping[int, Sequence[Level]], now: datetime
    ) -> None:
        for alarm in board.open_alarms:
            if not self._still_applies(alarm, subject := board.subjects[alarm.series_id], now):
                board.withdraw(alarm, now)
                if alarm.kind is Kind.OUTAGE:
                    subject.memory.streak = Streak()
        for series_id, subject in board.subjects.items():
            if subject.is_watched:
                self._see_subject(board, subject, checks.get(series_id, ()), levels.get(series_id, ()), now)
            else:
                subject.memory = Memory(readings_seen_to=subject.observed_at)

    def _see_subject(
        self, board: Board, subject: Subject, checks: Sequence[Check], levels: Sequence[Level], now: datetime
    ) -> None:
        rules, memory = self.rules_for(subject), subject.memory
        if levels:
            level_rules.see_levels(board, subject, rules, levels)
        if memory.breached_since:
            memory.breached_since = {r.name: since for r in rules if (since := memory.breached_since.get(r.name))}
            if subject.in_sight:
                level_rules.fire_unconfirmed(board, subject, rules, now)
        if subject.is_held:
            memory.streak = Streak()
            return
        silence_rules.see_watchdog(board, subject, now, announce_stale=self.announces_stale)
        for check in checks:
            silence_rules.see_check(board, subject, check, self._outages)

    def _still_applies(self, alarm: Alarm, subject: Subject, now: datetime) -> bool:
        """False once the configuration or the season has taken away what the alarm was about."""
        if not subject.is_watched:
            return False
        match alarm.kind:
            case Kind.FLOOD:
                return bool(subject.flood_stages)
            case Kind.RULE:
                return any(rule.name == alarm.name for rule in self.rules_for(subject))
            case Kind.OUTAGE | Kind.SILENT_IN_FLOOD | Kind.STALE:
                is_redefined = alarm.detail["stale_after_seconds"] != subject.stale_after.total_seconds()
                is_fresh_by_decree = is_redefined and not subject.is_stale(now)
                return subject.expects_readings and not subject.is_held and not is_fresh_by_decree
        return True
