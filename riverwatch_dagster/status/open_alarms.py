"""The open alarms and incidents, as the status report describes them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.notify.audience import incident_of, worst_first
from riverwatch_dagster.notify.block import Block, Setting
from riverwatch_dagster.notify.difference import Notice
from riverwatch_dagster.notify.wording import lines as wording
from riverwatch_dagster.notify.wording.lines import Detail


@dataclass(frozen=True)
class OpenAlarm:
    alarm_id: int
    kind: str
    site_code: str
    parameter_code: str
    headline: str
    particulars: str
    since: datetime
    acknowledged: bool
    # The flood category that the series' last reading reaches. A flood alarm keeps its own for an hour longer.
    category: str | None
    is_high_water: bool

    @property
    def is_lost_gauge(self) -> bool:
        """Its gauge cannot be seen, and was in flood or high water when it last could."""
        return KINDS[self.kind].is_lost or self.kind == "nws_rise"

    @property
    def is_about_riverwatch(self) -> bool:
        """It is about the source or Riverwatch itself, and not about one gauge."""
        return not self.site_code


@dataclass(frozen=True)
class Incident(OpenAlarm):
    """All the open alarms of one gauge, under the number, kind and headline of the one that heads them."""

    alarm_ids: list[int]
    acknowledged_by: str | None
    is_urgent: bool


def describe(alarms: Sequence[Alarm], setting: Setting, *, with_advice: bool) -> tuple[list[Incident], list[OpenAlarm]]:
    """Return the incidents, and each open alarm by itself. Both lists are worst first."""
    in_order = worst_first(alarm for alarm in alarms if alarm.is_open)
    by_incident = defaultdict(list)
    for alarm in in_order:
        by_incident[incident_of(alarm, setting.series[alarm.series_id])].append(alarm)
    single = {alarm: _open_alarm(Block([Notice(alarm)], setting), with_advice) for alarm in in_order}

    incidents = []
    for its_alarms in by_incident.values():
        # The first alarm of each subject speaks for it.
        speakers = {alarm.subject: alarm for alarm in reversed(its_alarms)}.values()
        block = Block([Notice(alarm) for alarm in speakers], setting)
        head = block.head.alarm
        described = single[head] if len(speakers) == 1 else _open_alarm(block, with_advice)
        acknowledgement = head.acknowledgement
        incidents.append(
            Incident(
                **vars(described),
                alarm_ids=[alarm.alarm_id for alarm in sorted(its_alarms, key=lambda alarm: alarm is not head)],
                acknowledged_by=acknowledgement.by if acknowledgement else None,
                is_urgent=any(alarm.condition.is_urgent for alarm in speakers),
            )
        )
    return incidents, list(single.values())


def _open_alarm(block: Block, with_advice: bool) -> OpenAlarm:
    head = block.views[0]
    lines = wording.lines(block.views, with_level=True)
    return OpenAlarm(
        alarm_id=head.alarm.alarm_id,
        kind=head.alarm.kind.name,
        site_code=head.series.site_code,
        parameter_code=head.series.parameter_code,
        headline=block.headline,
        particulars="\n".join(line.text for line in lines if with_advice or line.detail is not Detail.ADVICE),
        since=head.condition.since,
        acknowledged=all(view.alarm.acknowledgement for view in block.views),
        category=head.category,
        is_high_water=any(view.condition.is_high_water for view in block.views),
    )
