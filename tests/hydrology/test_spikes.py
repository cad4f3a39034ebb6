import csv
from datetime import UTC, datetime

import pytest

from riverwatch_dagster.clock import BUCKET, iso
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.spikes import screen
from tests.support.recordings import stages

START = datetime(2025, 12, 1, tzinfo=UTC)


def river(*values, every=BUCKET):
    return [Level(START + step * every, value) for step, value in enumerate(values) if value is not None]


@pytest.mark.parametrize(
    ("levels", "spikes", "undecided"),
    [
        pytest.param(river(), [], [], id="no readings"),
        pytest.param(river(45), [], [], id="a first reading is no jump"),
        pytest.param(river(5, 5, 45), [], [2], id="a jump from a flat river"),
        pytest.param(river(9, 9, 2, 2), [], [2, 3], id="a drop has two readings to come back"),
        pytest.param(river(5, 5, 45, 5), [2], [], id="the return is no jump"),
        pytest.param(river(5, 5, 45, 44, 5, 5), [2, 3], [], id="two readings long"),
        pytest.param(river(5, 5, 45, 45, 45, 5), [], [], id="three readings are a flood"),
        pytest.param(river(1.3, 1.3, 3.3, 1.3), [2], [], id="exactly 2 ft"),
        pytest.param(river(5, 5, 6.99, 5), [], [], id="under 2 ft"),
        pytest.param(river(5, 5, 45, 5, 45, 5, 5, 30, 5), [2, 4, 7], [], id="one spike does not hide the next"),
        pytest.param(river(5, 6, 5, 7.5, 5), [], [], id="a rough river"),
        pytest.param(river(5, 5, *[None] * 8, 45), [], [], id="a step across a long gap"),
        pytest.param(river(5, 5.5, 6, *[None] * 4, 8.5, 9, 9.5), [], [], id="a steady rise across a short gap"),
        pytest.param(river(5, 5, 45, *[None] * 4, 5), [], [], id="back after more than an hour"),
        pytest.param(river(5, 5, 45, 5, every=4 * BUCKET), [2], [], id="an hourly gauge"),
        pytest.param(river(5, 5, 45, 45, every=4 * BUCKET), [], [], id="an hour decides it"),
    ],
)
def test_a_jump_is_a_spike_only_if_it_comes_straight_back(levels, spikes, undecided):
    screened = screen(levels)
    assert (sorted(screened.spikes), sorted(screened.undecided)) == (spikes, undecided)


def test_the_labelled_spikes_of_2_ft_are_flagged_and_nothing_else(shared_data):
    with (shared_data / "suspect" / "labels.csv").open() as lines:
        labels = [row for row in csv.DictReader(lines) if row["kind"] in ("spike", "drop")]
    flagged = set()
    for file in (shared_data / "suspect").glob("*_data.csv"):
        levels = stages(file)
        flagged |= {(file.name[:8], iso(levels[index].at)) for index in screen(levels).spikes}
    assert flagged == {(row["site_code"], row["start"]) for row in labels if "0.5 ft" not in row["reason"]}


def test_no_reading_of_a_flash_flood_is_a_spike(shared_data):
    floods = [stages(file) for file in (shared_data / "flash_floods").glob("*_0*.csv")]
    assert [screen(levels).spikes for levels in floods] == [set()] * 5
