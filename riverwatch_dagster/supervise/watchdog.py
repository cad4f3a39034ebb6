"""The half of the watchdog that asks whether Riverwatch is watching, and acts if it is not.

It first restarts Dagster. If that does not help, and Riverwatch cannot raise its own alarm, it tells the subscribers.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.delivery.direct import DirectNotices
from riverwatch_dagster.evaluation import sighting
from riverwatch_dagster.evaluation.sighting import Sighting
from riverwatch_dagster.supervise.terminal import remark
from riverwatch_dagster.watch import watching
from riverwatch_dagster.watch.watching import Watching

CHECK_SECONDS = 10
# No check takes this long, so a longer gap between two means that the machine slept or the clock was changed.
_LONGEST_GAP = 3 * MINUTE
# Time for Dagster to start, or to find a database that has come back, and to poll.
_TIME_TO_RECOVER = 2 * MINUTE
# A restart ends any backfill, so one that did not help is not soon repeated.
_BETWEEN_RESTARTS = HOUR
_BETWEEN_ATTEMPTS_TO_TELL = MINUTE


class Watchdog:
    def __init__(self, restart_dagster: Callable[[], None], now: datetime) -> None:
        self._restart_dagster = restart_dagster
        self._notices = DirectNotices()
        self._awake_since = now
        self._checked_at = now
        # What the database last said, and when it last failed to answer.
        self._last_state: Watching | None = None
        self._unreachable_at: datetime | None = None
        self._restarted_at: datetime | None = None
        self._failed_to_tell_at: datetime | None = None
        self._is_watching = True

    def check(self, config: Config, now: datetime, *, is_starting: bool = False) -> None:
        if abs(now - self._checked_at) > _LONGEST_GAP:
            self._awake_since = now
        self._checked_at = now

        seen = sighting.look(config, now)
        if seen.state:
            self._last_state = seen.state
            self._notices.remember(seen.state.since or seen.state.polled_at, seen.at_risk)
        else:
            self._unreachable_at = now

        if not seen.trouble:
            # The last poll may be recent, though this start is about to fail as the one before it did.
            if not is_starting:
                self._resume(config, now)
        elif self._has_stopped(config, now):
            self._act(seen, config, now)

    def _has_stopped(self, config: Config, now: datetime) -> bool:
        if now - self._awake_since <= watching.grace_after_start(config):
            return False
        # While the database does not answer, nothing can happen that would change what it last said.
        return self._last_state is None or not replace(self._last_state, now=now).is_watching

    def _act(self, seen: Sighting, config: Config, now: datetime) -> None:
        if self._is_watching:
            self._is_watching = False
            remark(f"Riverwatch is not watching. {seen.trouble}")
        if seen.state and self._gives_dagster_a_chance(now):
            return
        if not seen.can_tell_by_itself:
            self._tell(lambda: self._notices.tell_stopped(config, seen.trouble, now), now)

    def _gives_dagster_a_chance(self, now: datetime) -> bool:
        """Restart Dagster if that might help. Returns whether it is too early to say that it has not recovered."""
        if _is_within(_TIME_TO_RECOVER, self._unreachable_at, now):
            return True
        if not _is_within(_BETWEEN_RESTARTS, self._restarted_at, now):
            remark("Starting Dagster's code server and daemon again, in case one of them has hung.")
            self._restarted_at = now
            self._restart_dagster()
        return _is_within(_TIME_TO_RECOVER, self._restarted_at, now)

    def _resume(self, config: Config, now: datetime) -> None:
        if not self._is_watching:
            self._is_watching = True
            self._restarted_at = None
            remark("Riverwatch is watching again.")
        self._tell(lambda: self._notices.tell_resumed(config, now), now)

    def _tell(self, send: Callable[[], list[str]], now: datetime) -> None:
        if _is_within(_BETWEEN_ATTEMPTS_TO_TELL, self._failed_to_tell_at, now):
            return
        errors = send()
        if errors and self._failed_to_tell_at is None:
            remark(f"The watchdog's message did not reach {errors[0]}. It will be tried again each minute.")
        self._failed_to_tell_at = now if errors else None


def _is_within(length: timedelta, time: datetime | None, now: datetime) -> bool:
    return time is not None and abs(now - time) < length
