"""After the clock is put back, Dagster's daemon waits for the time of its last ticks to come again. This ends that."""

from datetime import datetime

import dagster as dg
from dagster._core.storage.schedules.schema import JobTickTable

from riverwatch_dagster.instance.ownership import LOCATION
from riverwatch_dagster.instance.storage import ticks_of


def forget_the_future(instance: dg.DagsterInstance, now: datetime) -> None:
    """Call while the daemon is stopped, since it remembers these times too. Switches and cursors stay as they are."""
    for state in instance.all_instigator_state():
        if state.origin.repository_origin.code_location_origin.location_name != LOCATION:
            continue
        with ticks_of(instance).connect() as conn:
            ahead = JobTickTable.c.timestamp > now.replace(tzinfo=None)
            conn.execute(JobTickTable.delete().where(JobTickTable.c.selector_id == state.selector_id, ahead))
        if not (data := state.instigator_data):
            continue
        times = {name: value for name, value in data._asdict().items() if name.endswith("_timestamp") and value}
        if put_back := {name: now.timestamp() for name, value in times.items() if value > now.timestamp()}:
            instance.update_instigator_state(state.with_data(data._replace(**put_back)))  # type: ignore[arg-type]
