"""Looking at Riverwatch from outside, as the watchdog of `up` and a `poll` from cron do."""

from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.alarms.evidence import GaugeAtRisk
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import connect, explain
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.evaluation.gather import gauges_at_risk
from riverwatch_dagster.watch import disk, watching
from riverwatch_dagster.watch.watching import Duty, Watching


@dataclass(frozen=True)
class Sighting:
    # None if the database could not be asked.
    state: Watching | None
    # Why Riverwatch is not watching, or cannot be seen to. Empty if it is watching.
    trouble: str
    at_risk: list[GaugeAtRisk] = field(default_factory=list)

    @property
    def can_tell_by_itself(self) -> bool:
        """Whether evaluations and deliveries work, so that the alarm `not_watching` will be raised and sent."""
        return self.state is not None and self.state.is_evaluating and Duty.DELIVERIES not in self.state.stopped


def look(config: Config, now: datetime) -> Sighting:
    """Never raises an error about the database, and waits for it only briefly."""
    try:
        with connect().transaction() as conn:
            run(conn, "SET LOCAL statement_timeout = '10s'")
            state = watching.check(conn, now)
            at_risk = gauges_at_risk(conn)
            is_excused = state.stopped == [Duty.POLLS] and not watching.polls_are_expected(conn, config, state)
            if state.is_watching or is_excused:
                return Sighting(state, "", at_risk)
            return Sighting(state, _with_disk(state.reason, watching.idle_lock_holder(conn)), at_risk)
    except DBAPIError as error:
        return Sighting(None, _with_disk(explain(error)))
    except (RiverwatchError, OSError) as error:
        return Sighting(None, _with_disk(f"{str(error).rstrip('.')}."))


def _with_disk(*sentences: str) -> str:
    full_disk = "The disk that holds Riverwatch's home is full." if disk.is_full() else ""
    return " ".join(filter(None, [full_disk, *sentences]))
