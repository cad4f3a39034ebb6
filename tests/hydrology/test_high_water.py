from itertools import pairwise

import numpy as np
import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from riverwatch_dagster.hydrology.high_water import HighWater, judge, rise_per_hour
from tests.hydrology.test_spikes import river
from tests.support.recordings import stages


def judged(levels, is_level=True):
    return judge(np.array([at.timestamp() for at, _ in levels]), np.array([value for _, value in levels]), is_level)


def hourly(*values):
    return river(*values, every=HOUR)


def test_high_water_is_a_foot_above_the_median_or_twice_the_discharge():
    assert judged(hourly(*[5] * 200, 6)) == HighWater(5, 5)
    assert not judged(hourly(*[5] * 200, 5.9))
    assert judged(hourly(*[50] * 200, 100), is_level=False)
    assert not judged(hourly(*[50] * 200, 99), is_level=False)
    assert not judged(hourly(*[0] * 200), is_level=False)


def test_only_the_month_before_the_last_day_says_what_is_usual():
    assert judged(hourly(*[20] * 100, *[5] * 720, *[12] * 23, 9))
    assert not judged(hourly(*[20] * 100, *[5] * 500, 9))


def test_it_takes_a_week_of_history():
    assert judged(hourly(*[5] * 168, 9))
    assert not judged(hourly(*[5] * 167, 9))
    assert not judged(hourly(5, *[None] * 400, 5, 9))
    assert not judged([])


def test_of_the_real_silences_those_in_the_flood_are_high_and_those_before_it_are_not(shared_data):
    high, low = [], []
    for file in (shared_data / "wa_flood_2025").glob("*_data.csv"):
        levels = stages(file)
        resumed = [new.at - old.at for old, new in pairwise(levels)] + [DAY]
        for index, silence in enumerate(resumed[: len(levels)]):
            if silence > 9 * BUCKET:
                (high if judged(levels[: index + 1]) else low).append((file.name[:8], levels[index].at))
    assert {"12113150", "12116400", "12143600"} <= {site for site, at in high if at.month == 12 and 8 <= at.day <= 13}
    assert any(at.month == 11 for _, at in low)
    assert not any(at.month == 11 for _, at in high)


@pytest.mark.parametrize(
    ("levels", "rate"),
    [
        pytest.param(river(), 0, id="no readings"),
        pytest.param(river(5), 0, id="one reading"),
        pytest.param(river(5, 5.5), 2, id="one step"),
        pytest.param(river(5, 5, 5, 5.25, 5.5, 5.75, 6), 1, id="the last hour"),
        pytest.param(river(6, 5.75, 5.5, 5.25, 5), -1, id="a fall"),
        pytest.param(river(5, 5, 5, 5, 5.9), 0, id="one noisy step"),
        pytest.param(river(5, 5.25, 4.5, 5.75, 6), 1, id="one noisy reading"),
        pytest.param(river(5, 5, 5, 5, 9), 4, id="a jump is no noise"),
        pytest.param(hourly(1, 1, 2, 3, 4), 1, id="an hourly gauge"),
        pytest.param(hourly(1, None, None, None, 9), 0, id="nothing in three hours"),
    ],
)
def test_the_rate_of_rise(levels, rate):
    assert rise_per_hour(levels, is_level=True) == pytest.approx(rate)
