"""After the clock is put back, Dagster's daemon waits until the time of its last ticks comes again. This prevents that.

Private API: Dagster has no public way to delete a tick, or to change when a schedule or sensor last ran.
"""

from datetime import datetime

import dagster as dg
from dagster._core.scheduler.instigation import InstigatorState
from dagster._core.storage.schedules.schema import JobTickTable

from riverwatch_dagster.instance.ownership import LOCATION
from riverwatch_dagster.instance.storage import ticks_of


def forget_the_future(instance: dg.DagsterInstance, now: datetime) -> None:
    """Call this while the daemon is stopped, since it also keeps these times in memory. Switches and cursors stay."""
    for state in instance.all_instigator_state():
        if state.origin.repository_origin.code_location_origin.location_name == LOCATION:
            _delete_future_ticks(instance, state, now)
            _reset_future_times(instance, state, now)


def _delete_future_ticks(instance: dg.DagsterInstance, state: InstigatorState, now: datetime) -> None:
    is_in_the_future = JobTickTable.c.timestamp > now.replace(tzinfo=None)
    with ticks_of(instance).connect() as conn:
        conn.execute(JobTickTable.delete().where(JobTickTable.c.selector_id == state.selector_id, is_in_the_future))


def _reset_future_times(instance: dg.DagsterInstance, state: InstigatorState, now: datetime) -> None:
    data = state.instigator_data
    if not data:
        return
    times = {name: value for name, value in data._asdict().items() if name.endswith("_timestamp") and value}
    corrected = {name: now.timestamp() for name, value in times.items() if value > now.timestamp()}
    if corrected:
        instance.update_instigator_state(state.with_data(data._replace(**corrected)))  # type: ignore[arg-type]
