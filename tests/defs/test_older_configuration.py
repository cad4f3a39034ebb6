"""A run applies its configuration file, unless that is an older copy of the one in force."""

import os
import time
from pathlib import Path

import pytest

from riverwatch_dagster.cli import opening
from riverwatch_dagster.defs.jobs import deliver_job
from riverwatch_dagster.defs.resources import Riverwatch
from tests.support.daemon import QUIET
from tests.support.world import OTHER, SITE


@pytest.fixture
def yesterdays(world):
    world.configure(SITE)
    copy = Path("riverwatch.yaml").rename("worker.yaml")
    os.utime(copy, (time.time() - 86_400,) * 2)
    world.configure(SITE, OTHER)
    return copy


def watched_after_a_run(world):
    assert deliver_job.execute_in_process(QUIET, resources={"riverwatch": Riverwatch()}).success
    return {site for (site,) in world.sql("SELECT site_code FROM series WHERE watched AND series_id > 0")}


def test_a_worker_with_yesterdays_file_changes_nothing_until_it_is_edited(world, yesterdays, monkeypatch):
    monkeypatch.setenv("RIVERWATCH_CONFIG", str(yesterdays))
    opening.as_configured_before()
    assert watched_after_a_run(world) == {SITE, OTHER}
    os.utime(yesterdays, (time.time() + 1,) * 2)
    assert watched_after_a_run(world) == {SITE}


def test_moving_the_old_file_back_is_a_revert(world, yesterdays):
    yesterdays.replace("riverwatch.yaml")
    assert watched_after_a_run(world) == {SITE}


def test_a_command_applies_the_file_that_it_is_given(world, yesterdays, monkeypatch):
    monkeypatch.setenv("RIVERWATCH_CONFIG", str(yesterdays))
    opening.configured()
    monkeypatch.delenv("RIVERWATCH_CONFIG")
    assert watched_after_a_run(world) == {SITE}
