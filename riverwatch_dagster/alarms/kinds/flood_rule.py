"""The rule of the flood alarm. It brings the alarm into line with the readings of its own series.

Readings can arrive late, out of order, or be revised. So each pass first reviews the past as it looks now, then looks
for a flood hidden among readings that came behind newer ones, and only then steps through the new readings.
"""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from riverwatch_dagster.alarms import categories, margins
from riverwatch_dagster.alarms.categories import MODERATE, category, reached
from riverwatch_dagster.alarms.evidence import CREST_NEWS_FOR, Evidence
from riverwatch_dagster.alarms.kinds.level import Cause, Correction
from riverwatch_dagster.alarms.model import Alarm, Alarms
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR, iso
from riverwatch_dagster.hydrology.levels import Level

if TYPE_CHECKING:
    from riverwatch_dagster.alarms.kinds.flood import Flood

RETRACTED = "flood_retracted"
CRESTED = "crested"
_FALLING_FOR = HOUR


class Peak(NamedTuple):
    """The highest reading between one rise in category and the next."""

    value: float
    at: datetime
    # The alarm's `times_worsened` at the time.
    times_worsened: int


def judge(kind: type["Flood"], alarms: Alarms, series: Series, evidence: Evidence) -> None:
    alarm = alarms.find(series.series_id, kind)
    if not series.thresholds:
        if alarm:
            alarms.withdraw(alarm, evidence.now, Correction(Cause.STAGES_CHANGED).sentence(series))
        return
    readings = evidence.readings.get(series.series_id)
    if readings and (alarm or series.reading_stands(evidence.now)):
        _Pass(kind, alarms, series, readings, evidence.now).run()


def is_new_peak(peak: Peak, crested: Peak | None, series: Series) -> bool:
    """Return whether a peak is a different one from the last crest, and not just a waver around it."""
    if crested is None or peak.times_worsened != crested.times_worsened:
        return True
    return margins.is_well_below(series, crested.value, peak.value)


class _Pass:
    """One pass of the rule over one series."""

    def __init__(self, kind: type["Flood"], alarms: Alarms, series: Series, readings: Readings, now: datetime) -> None:
        self._kind = kind
        self._alarms = alarms
        self._series = series
        self._readings = readings
        self._levels = readings.levels
        self._now = now
        self._alarm = alarms.find(series.series_id, kind)
        self._open_at_start = self._alarm
        self._known = _KnownRanks(series)
        # The highest peak whose reading this pass has found to be gone.
        self._lost_peak: Peak | None = None

    def run(self) -> None:
        last_seen = self._readings.last_seen
        if self._alarm:
            self._carry_over(self._alarm.facts)
            self._review_peaks(self._alarm)
        self._review_rank()
        self._find_hidden_flood()
        for index in range(last_seen + 1, len(self._levels)):
            rank, reached_by = categories.standing(self._levels, index, self._series)
            self._move_to(rank, reached_by, self._levels[index])
            self._note(self._levels[index])
        if self._alarm:
            facts = self._alarm.facts
            facts.thresholds = self._series.thresholds
            facts.unconfirmed &= bool(self._readings.undecided)
            facts.note_trend(self._series, self._readings)
            self._find_crest(self._alarm)
        self._known.forget_before(self._now - CREST_NEWS_FOR - 2 * HOUR)

    # The past, as it looks now.

    def _carry_over(self, facts: "Flood") -> None:
        """Complete an alarm that an earlier release opened. A crest that it has already passed is not news."""
        if facts.highest or not facts.peaks:
            return
        top = max(facts.peaks)
        facts.highest = Level(top.at, top.value)
        last_seen = self._readings.last_seen
        if last_seen >= 0 and margins.is_well_below(self._series, self._levels[last_seen].value, facts.peaks[-1].value):
            facts.crested = facts.peaks[-1]
            facts.crest_is_old = True

    def _review_peaks(self, alarm: Alarm["Flood"]) -> None:
        """Forget the peaks whose readings are gone, and find the highest of those that remain."""
        facts = alarm.facts
        facts.review_highest(alarm, self._series, self._readings)
        lost = [peak for peak in facts.peaks if self._is_gone(peak)]
        self._lost_peak = max(lost, default=None)
        facts.peaks = [peak for peak in facts.peaks if peak not in lost]
        past = self._levels[self._readings.index_from(alarm.opened_at) : self._readings.last_seen + 1]
        if past and (lost or not facts.peaks):
            highest = max(past, key=lambda level: level.value)
            if all(peak.value < highest.value for peak in facts.peaks):
                facts.peaks.append(Peak(highest.value, highest.at, alarm.times_worsened))
        if facts.peaks:
            facts.crest = max(facts.peaks).value

    def _is_gone(self, peak: Peak) -> bool:
        if peak.at in self._readings.spikes:
            return True
        return peak.at >= self._readings.start and Level(peak.at, peak.value) not in self._levels

    def _review_rank(self) -> None:
        index = self._readings.last_seen
        rank, reached_by = categories.standing(self._levels, index, self._series)
        alarm = self._alarm
        correction = self._why_wrong(alarm) if alarm and rank < alarm.rank else None
        if alarm and correction:
            self._take_back(alarm, rank, reached_by, correction)
        elif index >= 0:
            self._move_to(rank, reached_by, self._levels[index])

    def _why_wrong(self, alarm: Alarm["Flood"]) -> Correction | None:
        """Return why the alarm's category was never right, or None if late readings simply show a fall."""
        facts = alarm.facts
        if facts.thresholds not in (None, self._series.thresholds):
            return Correction(Cause.STAGES_CHANGED)
        since = min(facts.observed_at, facts.reached_by.at if facts.reached_by else alarm.opened_at)
        past = self._levels[self._readings.index_from(since) : self._readings.last_seen + 1]
        if any(self._rank_of(level.value) >= alarm.rank for level in past):
            return None
        wrong = self._lost_peak or facts.reached_by or Level(facts.observed_at, facts.value)
        return Correction.of(Level(wrong.at, wrong.value), self._readings)

    def _take_back(self, alarm: Alarm["Flood"], rank: int, reached_by: Level | None, correction: Correction) -> None:
        facts = alarm.facts
        facts.unconfirmed = False
        facts.false_step = None
        stages_changed = correction.cause is Cause.STAGES_CHANGED
        # New stages leave the readings as they were, so a crest that was known is not news under them.
        self._known.lower(max(rank, self._rank_of(facts.crest)) if stages_changed else rank, since=facts.observed_at)
        if reached_by:
            self._set_category(alarm, rank, reached_by)
            facts.reached_by = reached_by
            facts.correction = correction
            self._alarms.log(alarm, "flood" if stages_changed else RETRACTED, self._now, facts.event_detail())
            return
        facts.correction = correction
        # An earlier peak may still be a flood, and a mute or a failing address may have kept it from someone.
        facts.is_told_afterwards = any(self._rank_of(peak.value) for peak in self._recent_peaks(facts))
        event = "alarm_withdrawn" if stages_changed else RETRACTED
        self._alarms.withdraw(alarm, self._now, correction.sentence(self._series), event)
        self._alarm = None

    # Readings that came behind newer ones, or that mean more than they did.

    def _find_hidden_flood(self) -> None:
        first = self._readings.index_from(max(self._readings.changed_from, self._now - CREST_NEWS_FOR))
        changed = range(first, self._readings.last_seen + 1)
        present_rank = self._alarm.rank if self._alarm else 0
        for index in sorted(changed, key=lambda index: -self._levels[index].value):
            rank = self._rank_of(self._levels[index].value)
            if rank > present_rank and not self._is_known(index, rank):
                self._replay_peak(index, rank)
                break
        for index in changed:
            self._note(self._levels[index])

    def _is_known(self, index: int, rank: int) -> bool:
        """Return whether any of the unbroken run of readings at this rank was already known to be at it."""
        first = index
        while first > 0 and self._rank_of(self._levels[first - 1].value) >= rank:
            first -= 1
        last = index
        while last + 1 < len(self._levels) and self._rank_of(self._levels[last + 1].value) >= rank:
            last += 1
        return self._known.highest_between(self._levels[first].at, self._levels[last].at) >= rank

    def _replay_peak(self, index: int, rank: int) -> None:
        """Raise the alarm to a past peak, so that it is told, and then put the alarm back as it stands now."""
        present_rank = self._alarm.rank if self._alarm else 0
        present_reached_by = self._alarm.facts.reached_by if self._alarm else None
        peak = self._levels[index]
        self._move_to(rank, peak, peak)
        after = self._levels[index : self._readings.last_seen + 1]
        lower = (level for level in after if self._rank_of(level.value) <= present_rank)
        self._move_to(present_rank, present_reached_by, next(lower, after[-1]))

    # Changing the alarm.

    def _move_to(self, rank: int, reached_by: Level | None, level: Level) -> None:
        """Give the alarm the rank that is in force at one reading."""
        present_rank = self._alarm.rank if self._alarm else 0
        if reached_by and rank > present_rank:
            self._rise(rank, reached_by)
        elif self._alarm and rank < present_rank:
            self._fall(self._alarm, rank, level)
        if self._alarm:
            self._alarm.facts.reached_by = reached_by
            self._alarm.evidence_at = max(self._alarm.evidence_at, level.at)

    def _rise(self, rank: int, level: Level) -> None:
        is_doubtful = level.at in self._readings.undecided
        alarm = self._alarm
        if alarm:
            self._set_category(alarm, rank, level)
            alarm.facts.unconfirmed = is_doubtful
            self._alarms.worsen(alarm)
            self._alarms.log_change(alarm, level.at)
        else:
            facts = self._kind(
                category=category(rank),
                value=level.value,
                observed_at=level.at,
                crest=level.value,
                unconfirmed=is_doubtful,
            )
            alarm = self._alarms.open(self._series.series_id, facts, level.at, rank=rank)
            self._alarm = alarm
        alarm.facts.peaks.append(Peak(level.value, level.at, alarm.times_worsened))
        alarm.facts.crest = max(alarm.facts.crest, level.value)
        alarm.facts.note_level(level, self._readings)
        self._known.note(level)

    def _fall(self, alarm: Alarm["Flood"], rank: int, level: Level) -> None:
        facts = alarm.facts
        if rank:
            self._set_category(alarm, rank, level)
            self._alarms.log_change(alarm, level.at)
            return
        last_rank = alarm.rank
        self._set_category(alarm, 0, level)
        alarm.rank = last_rank  # A closed alarm keeps the rank that it last had.
        facts.note_trend(self._series, self._readings)
        self._alarms.close(alarm, level.at, facts.event_detail())
        # A flood that was over a day before its readings came is history, except to those who knew of it.
        facts.is_told_afterwards = alarm is self._open_at_start or bool(self._recent_peaks(facts))
        self._alarm = None

    def _set_category(self, alarm: Alarm["Flood"], rank: int, level: Level) -> None:
        facts = alarm.facts
        alarm.rank = rank
        facts.previous = facts.category
        facts.category = category(rank)
        facts.value = level.value
        facts.observed_at = level.at
        facts.correction = None

    def _note(self, level: Level) -> None:
        """Raise the latest peak to a reading, if that is higher."""
        self._known.note(level)
        alarm = self._alarm
        if not alarm or not alarm.facts.peaks:
            return
        facts = alarm.facts
        latest = facts.peaks[-1]
        continues_latest = level.at > latest.at and level.value > latest.value
        is_highest_of_all = level.at >= alarm.opened_at and level.value > facts.crest
        if continues_latest or is_highest_of_all:
            facts.peaks[-1] = Peak(level.value, level.at, latest.times_worsened)
            facts.crest = max(facts.crest, level.value)
            facts.note_level(level, self._readings)

    def _find_crest(self, alarm: Alarm["Flood"]) -> None:
        facts = alarm.facts
        if not facts.peaks or self._readings.undecided or facts.rise_per_hour > 0:
            return
        peak = facts.peaks[-1]
        if self._rank_of(peak.value) < MODERATE or not is_new_peak(peak, facts.crested, self._series):
            return
        if _has_fallen_from(peak, self._levels, self._series):
            facts.crested = peak
            facts.crest_is_old = False
            detail = {"value": peak.value, "observed_at": iso(peak.at)}
            self._alarms.log(alarm, CRESTED, self._levels[-1].at, detail)

    def _recent_peaks(self, facts: "Flood") -> list[Peak]:
        return [peak for peak in facts.peaks if self._now - peak.at <= CREST_NEWS_FOR]

    def _rank_of(self, value: float) -> int:
        return reached(value, self._series.thresholds)


def _has_fallen_from(peak: Peak, levels: Sequence[Level], series: Series) -> bool:
    """Return whether the river has been falling for an hour, and is now well below a peak."""
    if not levels:
        return False
    last = levels[-1]
    hour_ago = bisect_right(levels, last.at - _FALLING_FOR, key=lambda level: level.at) - 1
    if hour_ago < 0 or levels[hour_ago].at < peak.at:
        return False
    has_left_peak = levels[hour_ago + 1].value < peak.value
    is_falling = last.value < levels[hour_ago].value and last.value <= levels[-2].value
    return has_left_peak and is_falling and margins.is_well_below(series, last.value, peak.value)


class _KnownRanks:
    """The highest rank that the rule has seen in each hour of the last day, so that no flood is found twice."""

    def __init__(self, series: Series) -> None:
        self._thresholds = series.thresholds
        self._by_hour = series.memory.known_ranks

    def note(self, level: Level) -> None:
        rank = reached(level.value, self._thresholds)
        hour = _hour(level.at)
        if rank > self._by_hour.get(hour, 0):
            self._by_hour[hour] = rank

    def highest_between(self, first: datetime, last: datetime) -> int:
        return max(self._by_hour.get(hour, 0) for hour in range(_hour(first), _hour(last) + 1))

    def lower(self, rank: int, since: datetime) -> None:
        for hour, known in self._by_hour.items():
            if hour >= _hour(since):
                self._by_hour[hour] = min(known, rank)

    def forget_before(self, oldest: datetime) -> None:
        first_kept = _hour(oldest)
        for hour in [hour for hour in self._by_hour if hour < first_kept]:
            del self._by_hour[hour]


def _hour(instant: datetime) -> int:
    return int(instant.timestamp() // HOUR.total_seconds())
