from pathlib import Path

import pytest
import yaml

from riverwatch_dagster.cli import opening
from riverwatch_dagster.clock import DAY, MINUTE, Window
from riverwatch_dagster.demo import basin
from riverwatch_dagster.history.outdated import READINGS
from tests.support.service import sink
from tests.support.timeline import read
from tests.support.world import at, august


@pytest.mark.parametrize("clock", ["12:14", "12:50"])
def test_the_demos_first_minutes_show_a_lost_gauge_its_estimate_a_forecast_a_rule_ahead_and_a_spike(world, clock):
    start = world.now = at(clock)
    with basin.simulator(start) as service:
        service.clock = lambda: world.now
        configuration = basin.configuration(service, f"{sink()}duty", "http://127.0.0.1:3001", start)
        Path("riverwatch.yaml").write_text(yaml.safe_dump(configuration))
        db, world.config = opening.configured()
        basin.store_history(db, world.config, start)
        world.poll()
        world.refresh()
        world.poll_until(start + 2 * MINUTE, MINUTE)
    world.materialize(Window(start - DAY, start), ["suspect_readings"])

    first, silent = read(world)
    assert first.title.startswith("Minor flood")
    assert "is silent in high water" in first.body and "ft now (estimate)" in first.body
    assert "Ferry Lane" in first.body
    assert "This is the highest since" in first.body
    assert "unusual_rise" in world.column("events", "kind", "99000080")
    assert "Forecast of major flood: Quill River at Port Ansel" in first.body
    assert "The NWS forecasts it to reach boat ramp (16.00 ft) about" in first.body
    assert "rule_raised" not in world.column("events", "kind", "99000040"), "the water is still below the rule"
    assert silent.title.startswith("Gauge silent")
    assert world.column("suspect_readings", "kind", "99000070") == ["spike"]
    assert all("simulated" in name for name in service.names.values())
    assert world.outdated_days([READINGS]) == [(world.config.history_from, august(25))], "every partition gets a run"
