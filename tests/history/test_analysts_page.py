"""The SQL of the manual's page for analysts, and the view `readings`."""

import re
from datetime import date, timedelta
from decimal import Decimal
from uuid import uuid4

import pytest
from sqlalchemy.exc import ProgrammingError

from riverwatch_dagster.clock import HOUR, midnight
from riverwatch_dagster.demo.metadata import Place
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.shell import CHECKOUT
from tests.support.world import SITE, at, august

SKAGIT = "12200500"


def examples():
    return re.findall(r"```sql\n(.*?)```", (CHECKOUT / "docs/how-to/analyse.md").read_text(), re.DOTALL)


def execute(world, statement):
    with world.db.transaction() as conn:
        conn.exec_driver_sql("SET LOCAL search_path = public")
        result = conn.exec_driver_sql(statement)
        return result.all() if result.returns_rows else None


@pytest.fixture
def spiked(world):
    world.service.names[SITE] = "Quill River"
    world.service.places[SITE] = Place(40.5, -89.5)
    world.configure({"site": SITE, "parameters": ["stage", "discharge"]})
    world.service.feed(SITE, at("00:00"), [5] * 20 + [15, 5, None, 5, 5])
    world.service.feed(SITE, at("00:00"), [100] * 20 + [900, 100], DISCHARGE)
    world.backfill(august(25))
    return world


def test_the_view_names_each_reading_and_marks_a_spike_in_stage_and_discharge(spiked):
    suspect = execute(spiked, "SELECT * FROM riverwatch.readings WHERE is_suspect ORDER BY parameter_code")
    assert [tuple(row) for row in suspect] == [
        (SITE, "Quill River", 40.5, -89.5, "00060", "discharge", "cfs", at("05:00"), 900, None, "Provisional", True),
        (SITE, "Quill River", 40.5, -89.5, "00065", "stage", "ft", at("05:00"), 15, None, "Provisional", True),
    ]
    assert execute(spiked, "SELECT count(*) FROM riverwatch.readings WHERE NOT is_suspect") == [(45,)]


def test_daily_means_and_the_comparison_with_earlier_years(world):
    world.now = midnight(date(2025, 12, 20))
    world.configure({"site": SKAGIT, "parameters": ["discharge"]}, timezone="America/Los_Angeles")
    for year, flow in {2022: 100, 2023: 700, 2024: 200, 2025: 9000}.items():
        day = date(year, 12, 11)
        world.service.feed(SKAGIT, midnight(day) + 8 * HOUR, [flow] * 25, DISCHARGE, every=HOUR)
        world.backfill(day, day + timedelta(days=1))
    means, against_earlier_years, *_ = examples()
    assert execute(world, means) == [(date(2025, 12, 11), 9000, 9000, 100), (date(2025, 12, 12), 9000, 9000, 0)]
    assert execute(world, against_earlier_years) == [(date(2025, 12, 11), 9000, 3, 200, 700)]


def test_the_read_only_role_draws_the_panel_and_can_do_nothing_else(spiked):
    role = f"grafana_{uuid4().hex}"  # Roles belong to the server, which other tests share.
    *_, grants, panel = examples()
    execute(spiked, grants.replace("grafana", role))
    in_range = f"observed_at BETWEEN '{at('04:45')}' AND '{at('05:15')}'"
    assert execute(spiked, f"SET LOCAL ROLE {role}; {panel.replace('$__timeFilter(observed_at)', in_range)}") == [
        (at("04:45"), "Quill River", Decimal(5)),
        (at("05:15"), "Quill River", Decimal(5)),
    ]
    for refused in ("TABLE riverwatch.outbox", "DELETE FROM riverwatch.daily_values"):
        with pytest.raises(ProgrammingError, match="permission denied"):
            execute(spiked, f"SET LOCAL ROLE {role}; {refused}")
