"""Promises 1 to 4, after each step of seeded random histories. A failure prints its history."""

import pytest

from tests.support.promises import History

QUICK, SOAK = 4, 1000


@pytest.mark.parametrize(
    "seed", [*range(QUICK), *(pytest.param(n, marks=pytest.mark.soak) for n in range(QUICK, QUICK + SOAK))]
)
def test_the_promises_hold(world, webhook, seed):
    try:
        History(world, webhook, seed).run()
    finally:
        world.db.engine.dispose()
