from pathlib import Path

import pytest

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.errors import ConfigError

ONE = "gauges: ['01646500']\n"
DUTY = "subscribers: [{name: duty, notify: ['json://localhost']}]\n"


def load(text):
    Path("riverwatch.yaml").write_text(text)
    return ConfigFile.find().parse()


def test_with_no_file_the_default_gauges_are_watched():
    config = ConfigFile.find().parse()
    assert [gauge.goes_stale_after / MINUTE for gauge in config.gauges] == [95] * 2 + [135] * 6


def test_every_section_loads():
    config = load("""
        timezone: America/Los_Angeles
        usgs: {url: "http://127.0.0.1:1/ogcapi/v1/", requests_per_hour: 1000, poll_every: 5m}
        gauges:
          - site: "12200500"
            parameters: [discharge, stage, 00010]
            tier: critical
            flood_stages: {minor: 28, major: 32.5}
          - {site: "12143600", stale_after: 1h30m, season: {from: 04-15, to: 10-31}}
        groups: [{name: skagit, gauges: [12200500, {site: 12143600, required: false}]}]
        alarms:
          - {name: low-field, site: "12200500", parameter: stage, above: 25, for: 30m}
        subscribers:
          - {name: duty, notify: ["${DUTY_URL}"], gauges: all, escalate: {after: 30m, to: backup}}
          - {name: backup, notify: ["json://localhost:9000/hook"], gauges: []}
        digests:
          - {name: morning, cron: "0 7 * * *", timezone: America/Los_Angeles, to: [duty], gauges: [skagit]}
    """)
    assert config.gauges[0].parameter_codes == ["00060", "00065", "00010"]
    assert config.gauges[1].goes_stale_after == 1.5 * HOUR
    assert config.audiences == {"duty": {"12200500", "12143600"}, "backup": set()}
    assert "localhost" not in repr(config)


@pytest.mark.parametrize("written", ["01646500", "USGS-01646500", "'01646500'", "{site: 01646500}"])
def test_a_site_keeps_its_leading_zero(written):
    assert load(f"gauges: [{written}]").gauges[0].site == "01646500"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "gauges: this key is required"),
        ("guages: []", "unknown key 'guages'; did you mean gauges?"),
        (
            "gauges: [{site: 01646500, stale_afte: 2h}]",
            "gauges[0]: unknown key 'stale_afte'; did you mean stale_after?",
        ),
        ("gauges: [{site: 01646500, stale_after: 120}]", "gauges[0].stale_after: '120' is not a duration"),
        ("gauges: [{site: 01646500, stale_after: 0m}]", "must be more than zero"),
        ("gauges: [{site: 01646500, stale_after: 5ms}]", "is not a duration"),
        ("gauges: [{site: 01646500, tier: high}]", "gauges[0].tier: must be 'critical' or 'normal'"),
        ("gauges: [{site: 01646500, parameters: [stag]}]", "did you mean stage?"),
        ("gauges: [{site: 01646500, flood_stages: {minor: 9, major: 8}}]", "major (8) must not be below minor (9)"),
        ("gauges: [{site: 01646500, nws_id: BRKM2/stageflow}]", "such as MVEW1"),
        ("gauges: [{site: 01646500, parameters: discharge, flood_stages: {minor: 9}}]", "put it on the parameter"),
        (
            "gauges: [{site: 01646500, flood_stages: {minor: 9}, parameters: {parameter: stage, flood_stages: {}}}]",
            "keep one",
        ),
        ("gauges: [{site: 01646500, flood_stages: {minor: .nan}}]", "must be a number"),
        ("gauges: [{site: 01646500, season: 02-30 to 03-01}]", "not a month and day"),
        ("gauges: [1646500]", 'write "01646500"'),
        ("gauges: [01646500, USGS-01646500]", "listed 2 times"),
        (ONE + ONE, "line 2: gauges is given twice"),
        (ONE + "timezone: America/Chicgo", "did you mean America/Chicago?"),
        (ONE + "usgs: {poll_every: 90s}", "whole minutes"),
        (ONE + "usgs: {url: api.example}", "usgs.url: must be a URL"),
        (ONE + "alarms: [{name: a, site: 01646500}]", "exactly one of above, below and rising"),
        (ONE + "alarms: [{name: a, site: 01646502, above: 1}]", "alarms[0].site: 01646502 is not a configured gauge"),
        (ONE + DUTY + "digests: [{name: d, cron: '0 25 * * *', to: duty}]", "not a cron line"),
        (ONE + DUTY + "digests: [{name: d, cron: '0 7 30 2 *', to: duty}]", "never fires"),
        (ONE + DUTY + "digests: [{name: d, rrule: DAILY, to: duty}]", "not an RRULE"),
        (ONE + DUTY + "digests: [{name: d, cron: '0 7 * * *', to: dutty}]", "did you mean duty?"),
    ],
)
def test_a_mistake_names_the_file_the_key_and_the_mend(text, complaint):
    with pytest.raises(ConfigError) as error:
        load(text)
    assert str(error.value).startswith("riverwatch.yaml")
    assert complaint in str(error.value)


@pytest.mark.parametrize(
    "subscriber",
    [
        "{name: duty, notify: [json://user:hunter2@host}",
        "{name: duty, notify: 'a', json://user:hunter2@host}",
        "{name: duty, notify: {url: 'json://user:hunter2@host'}}",
        "{name: duty, notify: a, gauges: 'json://user:hunter2@host'}",
        "{name: duty, notify: a, escalate: {after: 1h, to: 'json://user:hunter2@host'}}",
    ],
)
def test_no_complaint_repeats_a_secret(subscriber):
    with pytest.raises(ConfigError) as error:
        load(f"{ONE}subscribers: [{subscriber}]")
    assert "hunter2" not in str(error.value)
