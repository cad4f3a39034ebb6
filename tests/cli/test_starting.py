"""A start that fails is never silent, and neither another user nor a missing locale can cause one."""

import os
import pwd
import signal
import subprocess

import pytest

from riverwatch_dagster import paths
from riverwatch_dagster.config import last_good
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.db import embedded
from tests.support.shell import Shell, free_port
from tests.support.world import SITE


@pytest.fixture
def commands(service):
    """Unlike `shell`, this uses the home's own database."""
    # `up` sets these, and here it runs in the test's process.
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)}
    with Shell(service) as shell:
        yield shell
    for number, handler in handlers.items():
        signal.signal(number, handler)


@pytest.fixture
def broken_up(commands, webhook, monkeypatch):
    """Runs an `up` whose database's URL has been mistyped, and returns its complaint."""
    duty = {"name": "duty", "notify": [webhook.address("duty")]}
    valley = {"name": "valley", "notify": [webhook.address("valley")], "role": "public"}
    commands.configure(SITE, subscribers=[duty, valley])
    monkeypatch.setenv("RIVERWATCH_DATABASE_URL", "mysql://rivers:hunter2@127.0.0.1/rivers")
    return lambda: commands.quick("up", "--port", free_port(), "--status-port", free_port(), expect=1)


def test_a_home_that_has_watched_tells_once_that_it_cannot_start(broken_up, webhook):
    last_good.save(ConfigFile.find())
    for _ in range(3):
        assert "must look like postgresql:" in broken_up()
    assert webhook.titles == ["Riverwatch is not watching your rivers"] * 2
    told = {message["path"]: message["message"] for message in webhook.received}
    assert "It cannot start. RIVERWATCH_DATABASE_URL" in told["/duty"]
    assert "RIVERWATCH" not in told["/valley"]
    assert "hunter2" not in told["/duty"]


def test_a_first_start_that_fails_tells_only_the_terminal(broken_up, webhook):
    assert "must look like postgresql:" in broken_up()
    assert webhook.received == []


def test_the_first_start_needs_no_installed_locale(commands, monkeypatch):
    for name in ("LANG", "LC_TIME", "LC_ALL"):
        monkeypatch.setenv(name, "xx_XX.UTF-8")
    url = embedded.url(paths.home())
    query = [embedded.program("psql"), "--tuples-only", "--command", "SELECT lower('RÍO')", url]
    assert subprocess.run(query, capture_output=True, text=True, check=True).stdout.strip() == "río"


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act on another user's home")
def test_root_leaves_another_users_home_theirs(commands):
    nobody = pwd.getpwnam("nobody")
    home = paths.home()
    commands.configure(SITE)
    # Root's own first start opens the way to the home for other users.
    embedded.url(home)
    embedded.stop(home)
    for path in (home, *home.rglob("*")):
        os.chown(path, nobody.pw_uid, nobody.pw_gid)

    assert "Polled 1 gauge" in commands.run("poll").stdout
    assert embedded.processes(home)[0].username() == "nobody"
    embedded.stop(home)
    assert (home / "last-good.yaml").exists()
    assert {path.lstat().st_uid for path in home.rglob("*")} == {nobody.pw_uid}


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act on another user's home")
def test_a_database_that_root_creates_in_a_services_empty_home_is_the_services(commands):
    nobody = pwd.getpwnam("nobody")
    embedded.url(paths.home())  # This opens the way, as above.
    home = paths.home().with_name("provided")
    home.mkdir()
    os.chown(home, nobody.pw_uid, nobody.pw_gid)
    embedded.url(home)
    embedded.stop(home)
    assert {path.lstat().st_uid for path in home.rglob("*")} == {nobody.pw_uid}
