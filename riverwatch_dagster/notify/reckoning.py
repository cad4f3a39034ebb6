"""What many readers are owed, worked out once for all those who are alike.

Most subscribers of a county want the same news and have been sent the same, and a flood may have hundreds of subjects.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from hashlib import sha256

import msgspec

from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.notify import policy
from riverwatch_dagster.notify.audience import Reader, State
from riverwatch_dagster.notify.policy import Owed

# This bounds the memory if no two readers are alike.
_MOST_KEPT = 256


class Reckoning:
    """Gives the same answers as `policy.owed_to`. They share their notices, so a caller must not change them."""

    def __init__(self, readers: Iterable[Reader], state: State) -> None:
        self._state = state
        self._called, _ = policy.escalations(readers, state)
        alarms = state.alarms.values()
        self._named = {*self._called, *(name for alarm in alarms for name in _names_in(alarm))}
        self._first_opening = min((alarm.noticed.opening for alarm in alarms), default=state.now)
        self._by_likeness: dict[Hashable, Owed] = {}

    def owed_to(self, reader: Reader) -> Owed:
        name = reader.subscriber.name
        if not self._named.isdisjoint(self._state.config.chains[name]):
            return policy.owed_to(reader, self._called.get(name, {}), self._state)
        likeness = self._likeness(reader)
        if likeness not in self._by_likeness:
            if len(self._by_likeness) == _MOST_KEPT:
                self._by_likeness.clear()
            self._by_likeness[likeness] = policy.owed_to(reader, {}, self._state)
        return replace(self._by_likeness[likeness], reader=reader)

    def _likeness(self, reader: Reader) -> Hashable:
        """Return all that sets a reader apart, as long as no alarm names them or anyone in their chain."""
        return (
            reader.subscriber.model_dump_json(exclude={"name", "notify", "escalate"}),
            reader.is_pager,
            # When they were added matters only if an alarm was open by then.
            max(reader.added_at, self._first_opening),
            sha256(msgspec.json.encode(reader.record)).digest(),
        )


def _names_in(alarm: Alarm) -> Iterator[str]:
    yield from alarm.condition.to
    yield from filter(None, (one.by for one in alarm.acknowledgements))
    if alarm.kind.name == "address_failing":
        yield alarm.condition.facts["subscriber"]
