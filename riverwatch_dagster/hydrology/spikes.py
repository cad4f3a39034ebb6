"""Telling a sensor's spike from a flash flood. Both start with a jump, and only a spike comes straight back.

The alarms, the `suspect_readings` table and the estimates all use this one rule. It is for heights, in feet.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.hydrology.levels import Level

# 2 ft, less an allowance for floating-point error. A lower limit would take a dam's real surges for spikes.
LEAST_JUMP = 2 - 1e-9
_TIMES_THE_LARGEST_STEP = 3
_CALM_BEFORE = 3 * HOUR
_LONGEST_STEP = 2 * HOUR
_BACK_WITHIN = HOUR
_BACK_WITHIN_READINGS = 2
_BACK_WITHIN_SHARE = 0.3

# The earlier readings that bear on a verdict.
LOOK_BACK = _CALM_BEFORE + _LONGEST_STEP + _BACK_WITHIN


@dataclass(frozen=True, slots=True)
class Screened:
    """Indexes of readings."""

    spikes: set[int] = field(default_factory=set)
    # At the end, in a jump that later readings may yet prove a spike.
    undecided: set[int] = field(default_factory=set)
    # The first of a jump that did not come back: a flash flood, or a sensor that has shifted.
    lasting_jumps: set[int] = field(default_factory=set)


def screen(levels: Sequence[Level]) -> Screened:
    screened = Screened()
    # Readings that came straight back are left out of later comparisons, so that one fault cannot hide the next.
    passed_over: set[int] = set()
    previous = 0
    for index in range(1, len(levels)):
        if index not in passed_over and abs(levels[index].value - levels[previous].value) >= LEAST_JUMP:
            _judge_step(levels, index, screened, passed_over)
        if index not in passed_over:
            previous = index
    return screened


def _judge_step(levels: Sequence[Level], index: int, screened: Screened, passed_over: set[int]) -> None:
    before = _lead_up(levels, index, passed_over)
    if levels[index].at - before[0].at > _LONGEST_STEP:
        return
    is_jump = _is_jump(before, levels[index])
    following = levels[index + 1 : index + 1 + _BACK_WITHIN_READINGS]
    for length, later in enumerate(following, start=1):
        if _is_back(before, levels[index], later):
            passed_over.update(range(index, index + length))
            if is_jump:
                screened.spikes.update(range(index, index + length))
            return
    if not is_jump:
        return
    if len(following) < _BACK_WITHIN_READINGS and levels[-1].at - levels[index].at < _BACK_WITHIN:
        screened.undecided.update(range(index, len(levels)))
    else:
        screened.lasting_jumps.add(index)


def _lead_up(levels: Sequence[Level], index: int, passed_over: set[int]) -> list[Level]:
    """Return the believable readings of the few hours before one reading, newest first."""
    before = []
    for earlier in range(index - 1, -1, -1):
        if earlier not in passed_over:
            before.append(levels[earlier])
            if levels[index].at - levels[earlier].at > _CALM_BEFORE:
                break
    return before


def _is_jump(before: list[Level], level: Level) -> bool:
    steps = [abs(new.value - old.value) for new, old in pairwise(before) if new.at - old.at <= _LONGEST_STEP]
    return abs(level.value - before[0].value) >= _TIMES_THE_LARGEST_STEP * max(steps, default=0)


def _is_back(before: list[Level], jumped: Level, later: Level) -> bool:
    if later.at - jumped.at > _BACK_WITHIN:
        return False
    start = before[0]
    jump = abs(jumped.value - start.value)
    # A steady rise across a gap is a large step too, and then goes on just where it was heading.
    if abs(jumped.value - _on_line(start, later, jumped.at)) < jump / 2:
        return False
    expected = [start.value]
    if len(before) > 1 and start.at - before[1].at <= _LONGEST_STEP:
        expected.append(_on_line(before[1], start, later.at))
    return any(abs(later.value - value) <= _BACK_WITHIN_SHARE * jump for value in expected)


def _on_line(first: Level, second: Level, at: datetime) -> float:
    return first.value + (second.value - first.value) * ((at - first.at) / (second.at - first.at))
