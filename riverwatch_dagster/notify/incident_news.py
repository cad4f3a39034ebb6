"""Turning a subscriber's notices about one incident into a block of a message."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import categories, details, incidents
from riverwatch_dagster.alarms.categories import ACTION
from riverwatch_dagster.alarms.details import Detail, Line
from riverwatch_dagster.alarms.kinds.forecast import ForecastFlood
from riverwatch_dagster.alarms.model import Alarm, Alarms, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import iso
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify import titles
from riverwatch_dagster.notify.message import AlarmState, Block, Novelty, Page, Tone, message_id
from riverwatch_dagster.notify.notice import Notice, Reason

# The reasons that ask for attention. The others report that things are easing, or have not changed.
_CALLING = (Reason.WORSE, Reason.ESCALATED, Reason.REMINDER)


class IncidentNews:
    """The notices about one incident. The most important, `lead`, gives the headline."""

    def __init__(
        self,
        about: str,
        notices: list[Notice],
        open_alarms: list[Alarm[Any]],
        alarms: Alarms,
        config: Config,
        now: datetime,
    ) -> None:
        self._about = about
        self._open_alarms = open_alarms
        self._alarms = alarms
        self._config = config
        self._notices = sorted(notices, key=self._importance)
        self.lead = self._notices[0]
        self._series = self._series_of(self.lead)
        gauge = phrases.gauge(self._series.site_name, self._series.site_code)
        self._views = [
            notice.view(alarms, now, config.timezone, gauge, self._others(notice)) for notice in self._notices
        ]
        self.view = self._views[0]

    @property
    def is_routine(self) -> bool:
        """It is an ordinary silence at low water, or the end of one."""
        return _is_routine(self.lead)

    @property
    def prefix(self) -> str:
        """The words before the headline that say why the reader is hearing about the incident again."""
        match self.lead.reason:
            case Reason.ACKNOWLEDGED:
                return f"{self.lead.acknowledged_by} has it: "
            case Reason.ESCALATED:
                return "Unacknowledged: "
            case Reason.REMINDER if self._has_risen():
                return "Higher: "
            case Reason.REMINDER if self._is_in_a_lower_category():
                return "Lower: "
            case Reason.REMINDER:
                return "Still: "
        return ""

    def headline(self, view: View) -> str:
        return self.prefix + incidents.headline(view)

    def order(self) -> tuple[Any, ...]:
        """A sort key for a message's incidents: what is easing comes last, and the rest go by category, then kind."""
        alarm = self.lead.alarm
        return (
            self.lead.reason not in (*_CALLING, Reason.UPDATED),
            self.lead.reason is Reason.STANDING,
            -self._rank_in_headline(),
            alarm.facts.severity,
            -self._highest_rank(self.lead),
            alarm.closed_at is not None,
            self._novelty(),
            self.lead.reason,
            alarm.alarm_id,
        )

    def to_acknowledge(self) -> list[Alarm[Any]]:
        """The alarms that an acknowledgement would cover. There are none unless one still needs acknowledging."""
        if not any(map(self._needs_acknowledging, self._notices)):
            return []
        told = [notice.alarm for notice in self._notices if not notice.alarm.closed_at]
        covered = incidents.covered_kinds(told)
        return told + [alarm for alarm in self._open_alarms if alarm.kind in covered]

    def block(self) -> Block:
        headline = incidents.headline(self.view)
        has_level = self._series.value is not None and self.view.value in headline
        is_urgent = any(map(self._is_urgent, self._notices))
        return Block(
            about=self._about,
            gauge=self.view.gauge if self._series.site_code else "",
            level=self.view.value if has_level else "",
            # A reminder says that it is one once, in the message's title.
            headline=headline if self.lead.reason is Reason.REMINDER else self.prefix + headline,
            title=titles.shortest_needed(self.view, self.headline),
            summary=self._summary(),
            lines=self._lines(with_level=not has_level),
            tone=self._tone(),
            rank=max(self._category_rank(notice) for notice in self._notices),
            is_urgent=is_urgent,
            can_wait=not is_urgent and not _is_worse_news(self.lead),
            acknowledges=[alarm.alarm_id for alarm in self.to_acknowledge()],
            alarms=[self._state(notice) for notice in self._notices],
            page=self._page(),
            novelty=self._novelty(),
        )

    def _series_of(self, notice: Notice) -> Series:
        return self._alarms.series[notice.alarm.series_id]

    def _others(self, notice: Notice) -> list[tuple[Alarm[Any], Series]]:
        others = [alarm for alarm in self._open_alarms if alarm is not notice.alarm]
        return [(alarm, self._alarms.series[alarm.series_id]) for alarm in others]

    def _importance(self, notice: Notice) -> tuple[Any, ...]:
        """A sort key for one incident's notices: worse news first, then reminders, each by the kind of alarm."""
        alarm = notice.alarm
        return (
            not _is_worse_news(notice),
            notice.reason not in _CALLING,
            notice.reason is Reason.STANDING,
            alarm.facts.severity,
            -self._highest_rank(notice),
            alarm.closed_at is not None,
            max(notice.reason, Reason.REMINDER),
            not self._series_of(notice).is_lead,
        )

    def _novelty(self) -> Novelty:
        if _is_worse_news(self.lead):
            return Novelty.URGENT_NEWS if self._is_urgent(self.lead) else Novelty.NEWS
        if self.lead.reason is Reason.UPDATED:
            return Novelty.NEWS
        if self.lead.reason is Reason.REMINDER and self._has_risen():
            return Novelty.NEWS
        return Novelty.NONE

    def _has_risen(self) -> bool:
        return (details.change_since_told(self.view) or 0) > 0

    def _is_in_a_lower_category(self) -> bool:
        """The last reading is in a lower category than the reader was told, although the fall is not confirmed yet."""
        thresholds = self._series.thresholds
        return categories.reached(self._series.value, thresholds) < categories.reached(self.lead.told_level, thresholds)

    def _rank_in_headline(self) -> int:
        rank = self._category_rank(self.lead)
        if self.lead.reason is Reason.REMINDER:
            alarm = self.lead.alarm
            rank = min(rank, alarm.facts.shown_rank(alarm, self._series))
        # A gauge lost in high water may have no category. It ranks with a gauge that is lost at action stage.
        if not rank and self._is_urgent(self.lead):
            return ACTION
        return rank

    def _highest_rank(self, notice: Notice) -> int:
        """The alarm's rank, or that of a higher crest which the reader has missed."""
        alarm = notice.alarm
        missed: int = alarm.facts.unheard_rank(self._series_of(notice), notice.heard)
        return missed if alarm.closed_at else max(alarm.rank, missed)

    def _category_rank(self, notice: Notice) -> int:
        """The flood category that the alarm is in or is treated like, or 0. A forecast's is not yet the river's."""
        return self._highest_rank(notice) if notice.alarm.facts.severity <= Severity.RULE else 0

    def _is_urgent(self, notice: Notice) -> bool:
        if notice.reason not in _CALLING or notice.has_faded:
            return False
        alarm = notice.alarm
        at_its_highest = replace(alarm, rank=max(alarm.rank, self._highest_rank(notice)))
        return bool(alarm.facts.is_urgent(at_its_highest))

    def _needs_acknowledging(self, notice: Notice) -> bool:
        alarm = notice.alarm
        if alarm.closed_at or notice.is_acknowledged:
            return False
        # A link also tells others who has it. The command is worth giving only if there are reminders to stop.
        if self._config.public_url:
            return True
        return alarm.facts.reminds_every(alarm, self._series, self._config.remind_every) is not None

    def _summary(self) -> str:
        """The headline for an SMS, with the level and the category added if it does not give them."""
        summary = self.headline(titles.for_sms(self.view))
        if self._series.value is None:
            return summary
        if self.view.value not in summary:
            summary += f", last reading {self.view.value}"
        category = _category_of(self._series)
        if category and category not in summary.lower():
            summary += f" ({phrases.flood(category)})"
        return summary

    def _lines(self, *, with_level: bool) -> list[Line]:
        gauge = self._config.by_site.get(self._series.site_code)
        lines = incidents.lines(self._views, with_level=with_level, note=gauge.note if gauge else None)
        names = {notice.acknowledged_by for notice in self._notices if notice.reason is Reason.ACKNOWLEDGED}
        lines += [Line(Detail.REMARK, f"Acknowledged by {name}.") for name in sorted(filter(None, names))]
        if self._config.public_url and self._series.site_code:
            lines.append(Line(Detail.LINK, f"{self._config.public_url}/gauges/{self._series.site_code}"))
        return lines

    def _tone(self) -> Tone:
        alarm = self.lead.alarm
        reason = self.lead.reason
        if reason is Reason.ACKNOWLEDGED or (alarm.withdrawn and reason is not Reason.WORSE):
            return "info"
        if reason is Reason.ENDED:
            return "info" if self._open_alarms else "success"
        is_serious = alarm.facts.severity <= Severity.FLOOD or self._is_urgent(self.lead)
        return "failure" if is_serious else "warning"

    def _state(self, notice: Notice) -> AlarmState:
        alarm = notice.alarm
        series = self._series_of(notice)
        is_open = alarm.closed_at is None
        is_forecast = isinstance(alarm.facts, ForecastFlood)
        is_urgent_now = is_open and not notice.has_faded and alarm.facts.is_urgent(alarm)
        return AlarmState(
            alarm_id=alarm.alarm_id,
            site_code=series.site_code or None,
            site_name=series.site_name if series.site_code else None,
            parameter_code=series.parameter_code or None,
            kind=alarm.kind,
            category=alarm.facts.category if is_forecast and is_open else _category_of(series),
            value=series.value,
            observed_at=series.observed_at,
            is_open=is_open,
            is_urgent=is_urgent_now or self._is_urgent(notice),
            is_withdrawn=alarm.withdrawn,
            reason=notice.reason.name,
            highest_level=alarm.facts.highest_level(alarm, series),
            highest_rank=self._highest_rank(notice),
        )

    def _calls_pagers(self, notice: Notice) -> bool:
        updates = notice.alarm.facts.updates(notice.alarm, self._series_of(notice))
        return any(update.calls_pagers and update.key in notice.updates for update in updates)

    def _page(self) -> Page:
        alarm = self.lead.alarm
        worse = [notice for notice in self._notices if notice.reason is Reason.WORSE or self._calls_pagers(notice)]
        raised = [notice.alarm.alarm_id for notice in self._notices if notice.reason in _CALLING or notice in worse]
        # A step, or a return to a higher category, differs from the rise before it only in its reading.
        key = message_id(alarm.alarm_id, iso(alarm.opened_at), alarm.times_worsened, self._series.observed_at)
        return Page(
            key=key if raised else None,
            is_new=bool(worse),
            raised=raised,
            still_open=[one.alarm_id for one in self._open_alarms],
        )


def _is_routine(notice: Notice) -> bool:
    return bool(notice.alarm.facts.severity >= Severity.OUTAGE)


def _is_worse_news(notice: Notice) -> bool:
    return notice.reason in (Reason.WORSE, Reason.ESCALATED) and not _is_routine(notice)


def _category_of(series: Series) -> str | None:
    return categories.category(categories.reached(series.value, series.thresholds))
