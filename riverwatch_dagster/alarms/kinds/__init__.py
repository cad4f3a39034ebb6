"""One class for each kind of alarm. A new one, in any file here, needs nothing else."""

import inspect
from collections.abc import Iterator

from riverwatch_dagster.alarms.kinds import flood, forecast, lost, own, rule, silent, source
from riverwatch_dagster.alarms.model import Kind

# In the order of judging: a rule may look at the alarms of those before it.
_FILES = (source, flood, rule, forecast, lost, silent, own)


def _defined() -> Iterator[type[Kind]]:
    for file in _FILES:
        for found in vars(file).values():
            is_kind = inspect.isclass(found) and issubclass(found, Kind) and not inspect.isabstract(found)
            if is_kind and found.__module__ == file.__name__:
                yield found


KINDS = {kind.kind: kind for kind in _defined()}
ALARM_EVENTS = [
    *dict.fromkeys(event for kind in KINDS.values() for event in kind.events or ()),
    flood.RETRACTED,
    lost.ESTIMATED,
]
