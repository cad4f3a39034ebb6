import numpy as np

from riverwatch_dagster.estimates.shortlist import MOST, most_alike, nearest


def test_the_nearest_come_first_and_site_numbers_stand_in_for_unknown_positions():
    positions = np.array([[48, -120], [np.nan, np.nan], [48, -122], [48.1, -122], [np.nan, np.nan], [30, -98]])
    assert nearest(3, np.array([0, 1, 2, 4, 5]), positions).tolist() == [2, 0, 5, 4, 1]
    assert nearest(4, np.array([0, 1, 2, 3, 5]), positions).tolist() == [3, 5, 2, 1, 0]


def test_gauges_that_rose_on_the_same_days_are_chosen_over_nearer_ones():
    days = np.random.default_rng(0).normal(size=(50, 30))
    days[40] = 100 + 3 * days[0] + 0.1 * days[40]
    days[41] = [np.nan] * 28 + [*days[0, 28:]]
    assert most_alike(days[0], days[1:])[0] == 39
    assert most_alike(np.full(30, np.nan), days[1:]).tolist() == list(range(MOST))
