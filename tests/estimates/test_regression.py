"""The Snoqualmie's forks as the recorded flood rose, with faults put in."""

from datetime import UTC, datetime

import numpy as np
import pytest

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.estimates.regression import estimate
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from tests.support.recordings import stages

GAUGE, DONORS = "12144000", ("12141300", "12142000", "12143400", "12143600", "12134500", "12131500")
DIED = datetime(2025, 12, 10, tzinfo=UTC)
AT = DIED + 12 * HOUR
CUT, SEEN = DIED.timestamp(), (AT - HOUR).timestamp()


@pytest.fixture(scope="module")
def rivers(shared_data):
    def graph(site):
        levels = stages(shared_data / "wa_basins_2025" / f"{site}_data.csv")
        return Hydrograph(np.array([at.timestamp() for at, _ in levels]), np.array([value for _, value in levels]))

    return {site: graph(site) for site in (GAUGE, *DONORS)}


@pytest.fixture
def gauge(rivers):
    return rivers[GAUGE].between(0, CUT)


@pytest.fixture
def donors(rivers):
    return {site: rivers[site].between(0, SEEN) for site in DONORS}


def shifted(graph, feet):
    return Hydrograph(graph.epochs, graph.stages + feet(graph.epochs))


@pytest.mark.parametrize(
    "fault",
    [
        pytest.param(lambda graph: shifted(graph, lambda t: 5 * (t > CUT + 7200)), id="a step up in the silence"),
        pytest.param(lambda graph: shifted(graph, lambda t: -5 * (t > CUT + 7200)), id="a step down"),
        pytest.param(lambda graph: shifted(graph, lambda t: 5 * (t > CUT - 7200)), id="a step just before it"),
        pytest.param(lambda graph: shifted(graph, lambda t: np.interp(t, [CUT, SEEN], [0, -5])), id="a drift"),
        pytest.param(lambda graph: graph.between(0, SEEN - 3 * 3600), id="stale"),
        pytest.param(
            lambda graph: Hydrograph(graph.epochs, graph.at(np.minimum(graph.epochs, SEEN - 3 * 3600))), id="stuck"
        ),
    ],
)
def test_the_best_donor_is_left_out_when_it_goes_wrong(rivers, gauge, donors, fault):
    best = estimate(gauge, donors, AT).donors[0]
    found = estimate(gauge, donors | {best: fault(donors[best])}, AT)
    assert best not in found.donors
    assert gauge.stages[-1] < found.low <= rivers[GAUGE].at(np.array([AT.timestamp()]))[0] <= found.high


@pytest.mark.parametrize("spike_at", [SEEN, SEEN - 3600, CUT - 3600])
def test_a_donors_spike_is_passed_over_even_before_it_is_decided(gauge, donors, spike_at):
    sound = estimate(gauge, donors, AT)
    spiked = {site: shifted(donors[site], lambda t: 30 * (t == spike_at)) for site in sound.donors[:3]}
    assert estimate(gauge, donors | spiked, AT).stage == pytest.approx(sound.stage, abs=0.1)


def test_donors_that_jump_together_are_a_flash_flood(gauge, donors):
    flooded = {site: shifted(graph, lambda t: 6 * (t > CUT + 7200)) for site, graph in donors.items()}
    assert estimate(gauge, flooded, AT).stage > estimate(gauge, donors, AT).stage + 3


def test_donors_that_fall_together_cannot_take_the_band_below_what_the_river_can_reach(gauge, donors):
    fallen = {site: shifted(graph, lambda t: -9 * (t > CUT + 7200)) for site, graph in donors.items()}
    found = estimate(gauge, fallen, AT)
    assert gauge.stages.min() - 0.5 < found.low <= found.stage < gauge.stages.min()
    assert found.high >= gauge.stages[-1]


def test_a_gauge_that_faltered_before_it_died_is_still_estimated(gauge, donors):
    faltering = gauge.without(set(range(len(gauge.epochs) - 20, len(gauge.epochs) - 1)))
    assert estimate(faltering, donors, AT).stage == pytest.approx(estimate(gauge, donors, AT).stage, abs=0.5)


def test_there_is_none_without_good_donors_or_a_week_in_common_or_after_a_day(gauge, donors):
    noise = np.random.default_rng(0).normal(5, 0.1, 5000)
    some = donors[DONORS[0]].epochs
    assert estimate(gauge, {}, AT) is None
    assert (
        estimate(gauge, {"noise": Hydrograph(some, noise[: len(some)]), "flat": Hydrograph(some, 0 * some)}, AT) is None
    )
    assert estimate(gauge.between(CUT - 6 * 86400, CUT), donors, AT) is None
    assert estimate(gauge.between(0, (AT - DAY).timestamp() - 900), donors, AT) is None
    assert estimate(Hydrograph(gauge.epochs, 0 * gauge.epochs), donors, AT) is None
