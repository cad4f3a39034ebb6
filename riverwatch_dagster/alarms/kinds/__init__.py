"""One class for each kind of alarm. CONTRIBUTING.md shows how to add one."""

from riverwatch_dagster.alarms.kinds import (
    flood,
    forecast,
    lost,
    nws_rise,
    own,
    rise,
    rule,
    sensor,
    silent,
    source,
    unseen,
)
from riverwatch_dagster.alarms.model import Kind

# A rule may look at the alarms of the kinds before it.
_IN_ORDER_OF_JUDGING: tuple[type[Kind], ...] = (
    source.SourceDown,
    source.SourceStalled,
    source.GaugesUnseen,
    flood.Flood,
    rise.UnusualRise,
    rule.Breach,
    forecast.ForecastFlood,
    sensor.SensorDrop,
    sensor.SensorStuck,
    unseen.UnseenInFlood,
    unseen.UnseenInHighWater,
    lost.SilentInHighWater,
    lost.SilentInFlood,
    nws_rise.NwsRise,
    silent.Outage,
    silent.Unreliable,
    silent.Stale,
    own.NotWatching,
    own.BadConfiguration,
    own.DiskLow,
    own.RunsFailing,
    own.AddressFailing,
    own.StagesNotFetched,
    own.NotJudged,
)

KINDS = {kind.kind: kind for kind in _IN_ORDER_OF_JUDGING}
ALARM_EVENTS = [
    *dict.fromkeys(event for kind in KINDS.values() for event in kind.events or ()),
    flood.CRESTED,
    flood.RETRACTED,
    lost.ESTIMATED,
]
