"""Whether a series can be seen, and the conditions that follow when it cannot."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from riverwatch_dagster.alarms import source
from riverwatch_dagster.alarms.categories import MINOR, REMINDERS, reached
from riverwatch_dagster.alarms.causes import Why
from riverwatch_dagster.alarms.evidence import Case
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.model import Condition
from riverwatch_dagster.alarms.series import Series, Sight, Silence
from riverwatch_dagster.clock import DAY, HOUR, iso
from riverwatch_dagster.history.streak import Check, Streak
from riverwatch_dagster.hydrology import high_water
from riverwatch_dagster.hydrology.margins import STEP
from riverwatch_dagster.parameters import DISCHARGE

LOST = tuple(name for name, kind in KINDS.items() if kind.is_lost)
SILENT = ("silent_in_flood", "silent_in_high_water", "outage", "stale")
# The USGS qualifiers that explain a silence which is expected to last.
EXPECTED_TO_LAST = ("ICE", "SEASONAL", "DISCONTINUED")
# A gauge is unreliable from this many outages in a day, until it has been steady for a day.
DROPOUTS = 3
# A silence of this length is more than a dropout, and is told as an outage even at an unreliable gauge.
_LONGEST_DROPOUT = 12 * HOUR
# While the source comes and goes, a gauge's requests must fail this many times longer before it counts as hidden.
_FLAPPING_FACTOR = 3


def conditions(case: Case) -> Iterator[Condition]:
    series = case.series
    memory = series.memory
    if _is_silence_now_allowed(case):
        yield from (before.withdrawn(case.now, Why.SILENCE_ALLOWED) for before in case.unchanged(*SILENT))
        case.standing = {key: before for key, before in case.standing.items() if before.kind not in SILENT}
        memory.silence = None
        memory.streak = Streak()
    outages = list(_outages(case))
    outage = next((one for one in outages if not one.ending), None)
    unreliable = list(_unreliable(case, outage))

    memory.sight = _sight(case, outage is not None, any(not one.ending for one in unreliable))
    if memory.silence and not memory.sight.is_silent:
        memory.back_at = case.now
    memory.silence = Silence(series.observed_at, series.stale_after) if memory.sight.is_silent else None

    yield from _lost(case, memory.sight)
    yield from outages
    yield from unreliable
    yield from _stale(case, memory.sight)


def _sight(case: Case, has_outage: bool, is_unreliable: bool) -> Sight:
    series = case.series
    # A gauge that was silent before the source failed stays silent.
    if not _is_still_silent(case):
        if _is_hidden(case):
            return Sight.HIDDEN
        has_missed_its_deadline = series.may_go_silent and series.is_answered and series.is_stale(case.now)
        if not has_missed_its_deadline:
            if _waits_for_the_source(case):
                return Sight.HIDDEN
            return Sight.UNRELIABLE if is_unreliable else Sight.SEEN
    if series.course.is_doubted:
        return Sight.DROPPED
    return Sight.IN_OUTAGE if has_outage else Sight.STALE


def _is_still_silent(case: Case) -> bool:
    """Only a later reading ends a silence. A clock that is put back makes an old one look fresh."""
    silence = case.series.memory.silence
    if not silence:
        return False
    return case.series.is_stale(case.now) or not case.series.has_reported_since(silence.last_reading_at)


def _is_silence_now_allowed(case: Case) -> bool:
    series = case.series
    silence = series.memory.silence
    if not series.may_go_silent:
        return silence is not None or any(case.unchanged(*SILENT))
    if not silence or silence.stale_after == series.stale_after:
        return False
    return not series.is_stale(case.now) and not series.has_reported_since(silence.last_reading_at)


def _is_hidden(case: Case) -> bool:
    series = case.series
    if not series.expects_readings:
        return False
    # A source that comes and goes still delivers readings, so each of its failures is not worth a message.
    is_damped = source.is_flapping(case.source) and not series.is_stale(case.now)
    failures_needed = case.evidence.config.outages.open_after * (_FLAPPING_FACTOR if is_damped else 1)
    is_held_up = source.is_stalled(case.source) and series.is_overdue(case.now) and not series.is_held
    return series.failed_requests >= failures_needed or (is_held_up and not is_damped)


def _waits_for_the_source(case: Case) -> bool:
    """A hidden gauge's alarm ends together with the source's own, so that both ends are one message."""
    was_hidden = any(case.unchanged("unseen_in_flood", "unseen_in_high_water"))
    return was_hidden and (not case.series.is_answered or source.is_down(case.source))


# A high river that cannot be seen.


class _HighWater(NamedTuple):
    # The sentence is logged with the event.
    reason: str
    to: tuple[str, ...] = ()


def _lost(case: Case, sight: Sight) -> Iterator[Condition]:
    series = case.series
    is_out_of_sight = sight.is_silent or sight is Sight.HIDDEN
    lost = _lost_now(case, sight) if is_out_of_sight else None
    for before in case.unchanged(*LOST):
        if lost and lost.kind == before.kind:
            continue
        # A hidden gauge that proves to be silent has still been seen again.
        is_recovery = not is_out_of_sight or (before.kind not in SILENT and sight.is_silent)
        yield before.ended(case.now) if is_recovery else before.withdrawn(case.now, Why.RECLASSIFIED)
    if lost:
        yield lost
    elif is_out_of_sight and case.evidence.months_left >= 0:
        series.memory.low_water_at = series.observed_at


def _lost_now(case: Case, sight: Sight) -> Condition | None:
    series = case.series
    how = "silent" if sight.is_silent else "unseen"
    flood = case.is_open("flood")
    kind = f"{how}_in_flood" if flood else f"{how}_in_high_water"
    before = case.before(kind)
    rank = flood.rank if flood else 0

    # An estimate, or the gauge's stage, can make the alarm worse. Neither can ease or end it.
    earlier = before.facts if before else {}
    estimated = reached(series.estimate.stage, series.thresholds) if series.estimate else 0
    estimated_rank = max(estimated if estimated > rank else 0, earlier.get("estimated_rank", 0))
    stage_steps = max(_stage_steps(series), earlier.get("stage_steps", 0))
    facts = _last_reading(series) | {"estimated_rank": estimated_rank, "stage_steps": stage_steps}
    to: tuple[str, ...] = ()
    if flood:
        facts["category"] = flood.facts["category"]
    elif high := _high_water(case, before) or _risen_since(series, estimated_rank, stage_steps):
        facts["reason"], to = high
    else:
        return None
    since = (series.deadline or case.now) if sight.is_silent else case.now
    # If only later evidence makes the water high, the alarm dates from that.
    is_later = series.memory.low_water_at == series.observed_at
    return Condition(
        kind=kind,
        since=since,
        confirmed_at=case.now if is_later else since,
        rank=rank,
        reading_rank=flood.reading_rank if flood else None,
        degree=estimated_rank + stage_steps,
        is_urgent=True,
        is_high_water=True,
        basis="estimate" if estimated_rank > rank else "reading",
        is_recovering=sight is Sight.HIDDEN and series.is_answered and not _is_hidden(case),
        reminds=True,
        first_reminder=REMINDERS[max(rank, estimated_rank) or MINOR],
        to=to,
        facts=facts,
    )


def _high_water(case: Case, before: Condition | None) -> _HighWater | None:
    """Say why the last reading of a series that is not in flood counts as high water, if it does."""
    series = case.series
    if series.value is None or not series.measures_water or not (before or series.reading_stands(case.now)):
        return None
    if case.is_open("unusual_rise"):
        return _HighWater("It was in an unusual rise.")
    breached = [one for one in case.found if one.kind == "rule" and one.is_high_water and not one.ending]
    pending = [rule for rule in series.rules if rule.name in series.course.pending and rule.above is not None]
    audiences = [*(one.to for one in breached), *(rule.to for rule in pending if not series.is_trickle)]
    above_a_rule = "It was above the limit of one of its rules."
    if not all(audiences):
        return _HighWater(above_a_rule)
    if reason := _rising_toward_flood(series, series.value) if series.thresholds else _high_for_its_past(case, before):
        return _HighWater(reason)
    return _HighWater(above_a_rule, tuple(sorted(set().union(*audiences)))) if audiences else None


def _rising_toward_flood(series: Series, value: float) -> str | None:
    lowest = min(series.thresholds.values())
    rate = series.course.rate
    if rate <= 0 or series.is_trickle or value + rate * high_water.HOURS_TO_FLOOD < lowest:
        return None
    return (
        f"It was rising {series.say_rate()} an hour, enough to reach its lowest flood stage of {series.say(lowest)} "
        f"within {high_water.HOURS_TO_FLOOD} hours."
    )


def _high_for_its_past(case: Case, before: Condition | None) -> str | None:
    """This takes a month of readings, so it is worked out once for each last reading."""
    series = case.series
    if not series.latest or series.memory.low_water_at == series.observed_at or _is_secondary(case):
        return None
    if before and not before.to and not case.is_reread:
        return str(before.facts["reason"])
    case.evidence.months_left -= 1
    if case.evidence.months_left < 0 and not before:
        return None
    start = series.on_this_datum(series.latest.at - high_water.HISTORY)
    month = case.evidence.load_readings(series, start).between(0, series.latest.at.timestamp())
    high = high_water.judge(month.epochs, month.stages, series.is_level)
    if not high:
        return None
    usual = series.say(round(high.median, 2))
    return f"That is in the top 3% of its readings for the weeks before, when it was usually {usual}."


def _risen_since(series: Series, estimated_rank: int, stage_steps: int) -> _HighWater | None:
    if estimated_rank and series.thresholds:
        lowest = series.say(min(series.thresholds.values()))
        return _HighWater(f"It is estimated to have reached its lowest flood stage, {lowest}.")
    if stage_steps and series.thresholds:
        return _HighWater(f"Its flow is lost, and its stage has since risen by {STEP.feet} ft or more.")
    return None


def _stage_steps(series: Series) -> int:
    """For a lost flow by which floods are judged: how many steps the gauge's stage has risen since its last value."""
    if series.is_level or not series.thresholds:
        return 0
    rises = (one.value - one.value_then for one in series.others if one.is_level and one.value_then is not None)
    return int(round(max([0, *rises]), 6) // STEP.feet)


# Ordinary silences.


def _outages(case: Case) -> Iterator[Condition]:
    """Only polled checks come here, so no recompute can open or end an outage."""
    series = case.series
    outage = case.before("outage")
    if series.is_held or (not outage and source.is_stalled(case.source)):
        series.memory.streak = Streak()
        return
    streak = series.memory.streak
    for check in case.evidence.checks.get(series.series_id, ()):
        if outage and check.is_up and not _has_reported_in(outage, series):
            continue
        has_flipped = streak.flips_on(check, case.evidence.config.outages)
        if outage and has_flipped:
            yield outage.ended(check.at)
            outage = None
        elif not outage and streak.is_out and not check.is_up and not _is_left_to_stage(case):
            outage = _new_outage(series, streak.first_down or check, check)
            series.memory.dropouts = [*series.memory.dropouts, check.at][-DROPOUTS:]
    if outage:
        is_explained = series.sends_empty_values and any(one.upper() in EXPECTED_TO_LAST for one in series.qualifiers)
        is_recovering = not series.is_stale(case.now) and _has_reported_in(outage, series)
        # The gauge's level went silent with it, and has an alarm of its own.
        is_aside = _is_secondary(case)
        yield replace(outage, is_recovering=is_recovering, is_aside=is_aside, reminds=not is_explained and not is_aside)


def _new_outage(series: Series, first_down: Check, check: Check) -> Condition:
    # If several checks were waiting, the series may have reported since this one.
    last_reading = _last_reading(series) if series.is_stale(check.at) else {}
    facts = last_reading | {"error": check.error}
    return Condition(kind="outage", since=first_down.at, confirmed_at=check.at, facts=facts)


def _has_reported_in(outage: Condition, series: Series) -> bool:
    last_before = outage.facts.get("observed_at")
    reported_at = series.newest.at if series.newest else None
    return reported_at is not None and (not last_before or reported_at > datetime.fromisoformat(last_before))


def _unreliable(case: Case, outage: Condition | None) -> Iterator[Condition]:
    """A gauge that keeps dropping out at low water. Its outages are still recorded, but are not sent one by one."""
    memory = case.series.memory
    before = case.before("unreliable")
    is_lasting = outage is not None and case.now - outage.since >= _LONGEST_DROPOUT
    keeps_dropping_out = len(memory.dropouts) >= DROPOUTS and memory.dropouts[-1] - memory.dropouts[0] <= DAY
    # An outage that is only an aside sends no message, so there are none to save.
    keeps_dropping_out = keeps_dropping_out and not (outage and outage.is_aside)
    is_high = any(one.is_high_water and not one.ending for one in case.found)
    if before and is_lasting:
        yield before.ended(case.now, is_quiet=True)
    elif outage and (before or (keeps_dropping_out and not is_lasting and not is_high)):
        changes_at = outage.since + _LONGEST_DROPOUT
        yield Condition(kind="unreliable", since=memory.dropouts[0], confirmed_at=case.now, changes_at=changes_at)
    elif before:
        steady_at = max(memory.back_at or before.since, before.since) + DAY
        if case.now < steady_at or memory.silence:
            yield replace(before, changes_at=steady_at)


def _stale(case: Case, sight: Sight) -> Iterator[Condition]:
    """This opens at the deadline itself, and only for subscribers to `freshness`."""
    if not sight.is_silent:
        return
    if before := case.before("stale"):
        yield before
    elif "freshness" in case.evidence.config.topics and not _is_left_to_stage(case):
        yield Condition(kind="stale", since=case.series.deadline or case.now, facts=_last_reading(case.series))


def _is_secondary(case: Case) -> bool:
    """Return whether the series is a discharge that nothing depends on, at a gauge that also has a level."""
    series = case.series
    if series.parameter_code != DISCHARGE or series.thresholds or series.rules:
        return False
    gauge = case.evidence.config.by_site.get(series.site_code)
    is_asked_for = gauge is not None and gauge.asks_for_stale_alarm(DISCHARGE)
    return not is_asked_for and any(other.is_level for other in series.others)


def _is_left_to_stage(case: Case) -> bool:
    """Ice stops a discharge for months. It needs no alarm if the gauge's level went on reporting after it."""
    series = case.series
    if not _is_secondary(case) or not series.deadline:
        return False
    has_outlasted_it = any(other.is_level and other.observed_at > series.deadline for other in series.others)
    return has_outlasted_it or series.live_level(case.now) is not None


def _last_reading(series: Series) -> dict[str, Any]:
    return {
        "value": series.value,
        "observed_at": iso(series.observed_at) if series.observed_at else None,
        "stale_after_seconds": series.stale_after.total_seconds(),
    }


# A sensor that goes on reporting, but not the river.


def failing_sensor(case: Case) -> Iterator[Condition]:
    series = case.series
    course = series.course
    drop = course.drop
    dropped = case.before("sensor_drop")
    # The low readings count as no readings, so the alarm opens at the series' deadline, as a silence would.
    if drop and course.is_doubted and (dropped or case.now > drop.before.at + series.stale_after):
        facts = {"before": drop.before.value, "value": drop.first.value}
        yield Condition(kind="sensor_drop", since=drop.first.at, confirmed_at=case.now, facts=facts)
    elif dropped:
        yield dropped.ended(case.now, is_believed=drop is not None and drop.is_believed)

    stuck = case.before("sensor_stuck")
    if stuck and series.value == stuck.facts["value"]:
        yield stuck
    elif stuck:
        yield stuck.ended(series.observed_at or case.now)
    elif course.stuck_from and not series.is_stale(case.now):
        facts = {"value": course.stuck_from.value}
        yield Condition(kind="sensor_stuck", since=course.stuck_from.at, confirmed_at=series.observed_at, facts=facts)
