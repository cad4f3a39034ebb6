"""What people type: a slip that would do harm is refused with its fix, and what they plainly mean is accepted."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import islice, pairwise
from pathlib import Path

import pytest
from dagster._utils.schedules import schedule_execution_time_iterator

from riverwatch_dagster.clock import DAY, MINUTE
from riverwatch_dagster.defs.resources import config_in_force
from riverwatch_dagster.defs.schedules import cron_lines
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.parameters import DISCHARGE, STAGE

SITE = "01646500"
ONE = f"gauges: ['{SITE}']\n"
DUTY = "subscribers: [{name: duty, notify: ['json://localhost']}]\n"


def load(text):
    Path("riverwatch.yaml").write_text(text)
    return config_in_force().config


def gauge(keys):
    return f"gauges: [{{site: '{SITE}', {keys}}}]\n"


def address(url):
    return f"{ONE}subscribers: [{{name: duty, notify: ['{url}']}}]\n"


def digest(cron):
    return f"{ONE}{DUTY}digests: [{{name: d, cron: '{cron}', to: duty}}]"


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        (ONE + "timezone: !!bool maybe", "line 2: YAML cannot read this as a plain value"),
        (ONE + "usgs: !!map x", "line 2: YAML cannot read this as a plain value"),
        (ONE + "timezone: !!int [1]", "line 2: YAML cannot read this as a plain value"),
        ("gauges: ['https://waterdata.usgs.gov/nwis/inventory?agency_code=USCE&site_no=07289000']", "another agency"),
        ("gauges: ['https://waterdata.usgs.gov/monitoring-location/07289000/?agency_cd=usce']", "another agency"),
        (ONE + "retention: {readings: 18M}", "m and M mean minutes; write months as mo"),
        (ONE + "retention: {checks: 23h}", "less than a day"),
        (ONE + "remind_every: 1M", "write 1m for minutes, or 1mo for months"),
        (ONE + "remind_every: 1s", "must be from 10s"),
        (ONE + "usgs: {poll_every: 1d}", "usgs.poll_every"),
        (ONE + "usgs: {high_water_every: 1s}", "usgs.high_water_every"),
        (gauge("reports_every: 2y"), "must be from 10s to 1y"),
        (gauge("flood_stages: {minor: }"), "minor has no number"),
        (gauge("flood_stages: {minor: , major: 15}"), "minor has no number"),
        (gauge("flood_stages: {minor: 3 m}"), "must be a number in ft"),
        (gauge("parameters: [{parameter: flow, flood_stages: {minor: 9,000}}]"), "write 9000"),
        (gauge("parameters: [{parameter: flow, flood_stages: {minor: '9,000'}}]"), "write 9000"),
        (gauge("parameters: [{parameter: flow, flood_stages: {minor: 9000 ft}}]"), "must be a number in cfs"),
        (ONE + "timezone: CST", "did you mean America/Chicago?"),
        (ONE + "timezone: Pacific Time", "did you mean America/Los_Angeles?"),
        (ONE + "timezone: Denver", "did you mean America/Denver?"),
        (address("ntfy://ops:hunter2@watch@127.0.0.1:9/floods"), "write @ as %40"),
        (address("mailto://127.0.0.1?user=ops&pass=hunter2;x&to=a@example.org"), "write ; as %3B"),
        (address("json://ops:hunter2/x@127.0.0.1:9/hook"), "write / as %2F"),
        (digest("0 7 * mon *"), "'mon' cannot be the month"),
        (digest("0 7 * * jan"), "'jan' cannot be the weekday"),
        (digest("0 7 31 feb *"), "digests[0].cron"),
    ],
)
def test_a_harmful_slip_is_refused_with_its_fix_and_no_secret(text, fix):
    with pytest.raises(ConfigError) as error:
        load(text)
    assert fix in str(error.value)
    assert "hunter2" not in str(error.value)


@pytest.mark.parametrize(
    "written",
    [
        f"https://waterdata.usgs.gov/monitoring-location/USGS-{SITE}/",
        f"https://waterdata.usgs.gov/monitoring-location/{SITE}/#parameterCode=00065&period=P7D",
        f"https://waterdata.usgs.gov/nwis/uv?cb_00060=on&site_no={SITE}",
        f"USGS {SITE}",
    ],
)
def test_a_site_may_be_pasted(written):
    assert load(f"gauges: ['{written}']").gauges[0].site == SITE


def test_parameters_and_thresholds_may_be_written_as_people_say_them():
    config = load(gauge("parameters: [Flow, gage height], flood_stages: {minor: 12 ft, major: 15.5 feet}"))
    assert config.gauges[0].parameter_codes == [DISCHARGE, STAGE]
    assert config.gauges[0].thresholds(config.gauges[0].level) == {"minor": 12, "major": Decimal("15.5")}


@pytest.mark.parametrize(
    ("written", "kept"),
    [("Forever", None), ("18mo", 547.5 * DAY), ("18 months", 547.5 * DAY), ("2y", 730 * DAY), ("24h", DAY)],
)
def test_a_retention_may_be_in_months_or_years(written, kept):
    assert load(f"{ONE}retention: {{readings: {written}}}").retention.readings == kept


@pytest.mark.parametrize("separator", [", ", ",", " ", "; "])
def test_two_urls_in_one_string_are_two_addresses(separator):
    urls = ["ntfy://127.0.0.1:9/floods", "json://127.0.0.1:9/hook"]
    assert load(address(separator.join(urls))).addresses[0].urls() == urls


def test_a_password_in_a_variable_is_checked_when_it_is_used(monkeypatch):
    monkeypatch.setenv("DUTY_URL", "ntfy://ops:hunter2@watch@127.0.0.1:9/floods")
    (duty,) = load(address("${DUTY_URL}")).addresses
    with pytest.raises(ConfigError, match="write @ as %40"):
        duty.urls()


@pytest.mark.parametrize("minutes", [1, 5, 7, 45, 59, 60, 300])
def test_polls_are_poll_every_apart_all_day(minutes):
    every = minutes * MINUTE
    midnight = datetime(2024, 8, 25, tzinfo=UTC)
    ticks = schedule_execution_time_iterator(midnight.timestamp(), cron_lines(every), "UTC")
    of_the_day = [tick for tick in islice(ticks, 100) if tick - midnight < DAY]
    assert of_the_day[0] - midnight == timedelta()
    assert {later - earlier for earlier, later in pairwise(of_the_day)} == {every}
