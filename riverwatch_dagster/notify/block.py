"""What a message, `status` or the page says about one incident: all the alarms at one gauge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import reached
from riverwatch_dagster.alarms.model import Alarm, Seriousness
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.hydrology.margins import HIGHER
from riverwatch_dagster.notify import titles
from riverwatch_dagster.notify.difference import Notice, Reason, level_of
from riverwatch_dagster.notify.message import AlarmState, Tone
from riverwatch_dagster.notify.wording import lines as wording
from riverwatch_dagster.notify.wording.lines import Detail, Line
from riverwatch_dagster.notify.wording.view import View


@dataclass(frozen=True)
class Setting:
    """What the words for any incident depend on."""

    series: Mapping[int, Series]
    now: datetime
    timezone: str
    public_url: str | None = None


class Block:
    def __init__(self, notices: Sequence[Notice], setting: Setting, note: str | None = None) -> None:
        self._setting = setting
        self._note = note
        remaining = [Notice(notice.remains) for notice in notices if notice.remains]
        self.notices = sorted([*notices, *remaining], key=_claim_to_head, reverse=True)
        self.head = _head(self.notices)
        self.notices.sort(key=lambda notice: notice is not self.head)
        self.site_code = setting.series[self.head.alarm.series_id].site_code
        self.seriousness: Seriousness = max(notice.seriousness for notice in self.notices)
        # The most serious of its worse news, which gives the title even where another alarm heads the block.
        worse = [notice for notice in self.notices if notice.is_worse_news]
        self.worst_news = max(worse, key=lambda notice: notice.seriousness, default=None)
        self.is_urgent = any(notice.is_urgent for notice in self.notices)

    @cached_property
    def order(self) -> tuple[object, ...]:
        """A sort key by which a greater block comes first."""
        has_open_alarm = any(notice.alarm.is_open or notice.missed for notice in self.notices)
        return has_open_alarm, self.seriousness, -self.head.alarm.alarm_id

    @cached_property
    def views(self) -> list[View]:
        setting = self._setting
        with_series = [(notice, setting.series[notice.alarm.series_id]) for notice in self.notices]
        gauge = phrases.gauge(with_series[0][1].site_name, self.site_code)
        return [
            View(
                notice, series, setting.now, setting.timezone, gauge, others=[*with_series[:at], *with_series[at + 1 :]]
            )
            for at, (notice, series) in enumerate(with_series)
        ]

    @property
    def title_view(self) -> View:
        return next(view for view in self.views if view.notice is (self.worst_news or self.head))

    @cached_property
    def headline(self) -> str:
        """A reminder says that it is one only once, in the message's title."""
        view = self.views[0]
        is_repeat = view.notice.reason in (Reason.REMINDER, Reason.STANDING)
        return wording.headline(view) if is_repeat else with_prefix(view)

    @cached_property
    def summary(self) -> str:
        """The headline for an SMS, with the level and the category added if it does not give them."""
        view = self.title_view
        summary = with_prefix(titles.for_sms(view))
        if view.series.value is None:
            return summary
        if view.value not in summary:
            summary += f", last reading {view.value}"
        if view.category and view.category not in summary.lower():
            summary += f" ({phrases.flood(view.category)})"
        return summary

    @property
    def gauge(self) -> str:
        return self.views[0].gauge if self.site_code else ""

    @cached_property
    def level(self) -> str:
        """The level, if the headline gives it."""
        view = self.views[0]
        return view.value if view.series.value is not None and view.value in self.headline else ""

    @cached_property
    def lines(self) -> list[Line]:
        found = wording.lines(self.views, with_level=not self.level, note=self._note)
        names = {notice.acknowledged_by for notice in self.notices if notice.acknowledged_by}
        found += [Line(Detail.REMARK, f"Acknowledged by {name}.") for name in sorted(names)]
        if self._setting.public_url and self.site_code:
            found.append(Line(Detail.LINK, f"{self._setting.public_url}/gauges/{self.site_code}"))
        return found

    @property
    def tone(self) -> Tone:
        notice = self.title_view.notice
        if not any(one.is_calling or one.reason is Reason.CRESTED for one in self.notices):
            is_all_clear = all(not one.alarm.is_open and not one.alarm.withdrawal for one in self.notices)
            return "success" if is_all_clear else "info"
        return "failure" if notice.alarm.kind.has_category or notice.seriousness.is_urgent else "warning"

    @cached_property
    def to_acknowledge(self) -> list[Alarm]:
        """The alarms that an acknowledgement would cover. There are none unless one still needs acknowledging."""
        open_ones = [notice for notice in self.notices if notice.alarm.is_open]
        # A link also tells others who has it. The command is worth giving only if there are reminders to stop.
        is_worth_it = (
            not notice.is_acknowledged and (self._setting.public_url or notice.alarm.condition.reminds)
            for notice in open_ones
        )
        return [notice.alarm for notice in open_ones] if any(is_worth_it) else []

    @cached_property
    def states(self) -> list[AlarmState]:
        return [_state(view) for view in self.views]


def _claim_to_head(notice: Notice) -> tuple[object, ...]:
    has_news = notice.reason not in (Reason.STANDING, Reason.REMINDER)
    is_current = (notice.alarm.is_open and not notice.alarm.condition.is_recovering) or notice.missed is not None
    return notice.is_worse_news, has_news, is_current, notice.seriousness, -notice.alarm.series_id


def _head(notices: Sequence[Notice]) -> Notice:
    """A gauge's flood heads its block, unless the news is that it can or cannot be seen, which gives the flood too."""
    first = notices[0]
    floods = [notice for notice in notices if notice.alarm.kind.has_category and notice.seriousness.category]
    if not floods:
        return first
    worst = max(floods, key=lambda notice: (not notice.alarm.condition.is_recovering, notice.seriousness))
    is_seen_again = first.alarm.kind.is_lost and first.reason is Reason.ENDED and not first.alarm.withdrawal
    says_as_much = first.alarm.series_id == worst.alarm.series_id and not worst.alarm.kind.is_lost
    return first if is_seen_again and says_as_much else worst


def with_prefix(view: View) -> str:
    return prefix(view) + wording.headline(view)


def prefix(view: View) -> str:
    """The words before a headline that say why the reader is hearing about the incident again."""
    notice = view.notice
    if notice.reason is Reason.ACKNOWLEDGED:
        return f"{notice.acknowledged_by} has it: "
    if notice.reason is Reason.ESCALATED:
        return "Unacknowledged: "
    if notice.reason not in (Reason.REMINDER, Reason.STANDING) or notice.alarm.condition.is_recovering:
        return ""
    series = view.series
    level = level_of(notice.alarm, series)
    if level is None or notice.told_level is None or not notice.alarm.condition.peak:
        return "Still: "
    if HIGHER.is_risen(notice.told_level, level, is_level=series.is_level):
        return "Higher: "
    is_in_a_lower_category = reached(level, series.thresholds) < reached(notice.told_level, series.thresholds)
    return "Lower: " if is_in_a_lower_category else "Still: "


def _state(view: View) -> AlarmState:
    alarm = view.alarm
    series = view.series
    condition = view.condition
    is_about_the_nws = alarm.is_open and alarm.kind.name == "forecast"
    return AlarmState(
        site_code=series.site_code or None,
        site_name=series.site_name if series.site_code else None,
        parameter_code=series.parameter_code or None,
        kind=alarm.kind.name,
        category=condition.facts["category"] if is_about_the_nws else view.category,
        value=series.value,
        observed_at=series.observed_at,
        is_open=alarm.is_open,
        is_urgent=view.notice.is_urgent or (alarm.is_open and condition.is_urgent and not view.notice.has_faded),
    )
