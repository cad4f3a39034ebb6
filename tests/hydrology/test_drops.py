import numpy as np
import pytest

from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.hydrology.month import Month

CALM = [5, 5.03, 5.06] * 80
FLOOD = [*CALM, *range(6, 32)]


def doubted(values):
    """The hourly values that a drop discredits. None is an hour with no reading."""
    readings = [(hour * 3600, value) for hour, value in enumerate(values) if value is not None]
    graph = Hydrograph(*np.array(readings, float).T)
    believed = set(Month(graph).believable.epochs)
    return [value for epoch, value in readings if epoch not in believed]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([*CALM, -888, -888, -888, 5.1], [-888] * 3),
        ([5, -15, -15, -15], [-15] * 3),
        ([*CALM, *[None] * 12, -888, -888], [-888] * 2),
        ([*FLOOD, 6, 6, 6, 6, 30], [6] * 4),
        ([*CALM, -14, -14, -14], []),
        ([*FLOOD, *[None] * 72, 6, 6, 6], []),
        ([*CALM, 999, 999, 999, 999, 5, 5, 5], []),
    ],
    ids=[
        "from a calm river",
        "with no history",
        "after a silence",
        "from a flood to the usual level",
        "not under 20 ft",
        "not a flood that drained away unseen",
        "not the end of a false high reading",
    ],
)
def test_a_fall_of_twenty_feet_is_a_drop(values, expected):
    assert doubted(values) == expected
