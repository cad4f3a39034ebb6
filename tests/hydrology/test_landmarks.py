from datetime import UTC, datetime

import pytest

from riverwatch_dagster.hydrology.landmarks import HistoricCrest, Landmarks, Meaning

HIGHEST = HistoricCrest(datetime(1972, 6, 24, tzinfo=UTC), 22)
EARLIEST = HistoricCrest(datetime(1967, 3, 9, tzinfo=UTC), 12)


@pytest.mark.parametrize(
    ("on_old_datum", "meaning"),
    [
        (None, Meaning(None, record_passed=HIGHEST)),
        (21, Meaning(None, record_passed=HIGHEST)),
        (28, Meaning(None, highest_listed_since=1967)),
    ],
)
def test_there_is_no_record_where_a_crest_on_an_old_datum_is_higher(on_old_datum, meaning):
    landmarks = Landmarks(crests=(HIGHEST, EARLIEST), highest_on_old_datum=on_old_datum)
    assert (landmarks.meaning(22.5), landmarks.record()) == (meaning, meaning.record_passed)
    assert landmarks.meaning(20) == Meaning(None, last_as_high=HIGHEST)


@pytest.mark.parametrize(("hour", "month"), [(0, "January 1997"), (3, "December 1996")])
def test_a_crest_with_only_a_date_is_not_shifted_by_a_time_zone(hour, month):
    assert HistoricCrest(datetime(1997, 1, 1, hour, tzinfo=UTC), 20).month("America/Los_Angeles") == month
