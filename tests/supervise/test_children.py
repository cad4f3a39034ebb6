"""Starting the processes of `up`. The status page stands for them all, and fails when its port is taken."""

import os
import socket
import threading

import pytest

from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.supervise import child, processes
from riverwatch_dagster.supervise.child import Listener
from tests.support.shell import free_port


@pytest.fixture
def taken():
    with socket.create_server(("127.0.0.1", free_port())) as holder:
        yield holder


@pytest.fixture
def page(taken, tmp_path, monkeypatch):
    monkeypatch.setattr(child, "_SHORTEST_PAUSE_SECONDS", 0)
    command = ["riverwatch", "page", "--port", str(taken.getsockname()[1])]
    process = child.Child("status-page", command, os.environ, tmp_path)
    yield process
    process.kill()


def test_a_process_that_dies_as_it_starts_gets_a_second_try(page, taken, capsys):
    listener = Listener("The page", "--port", *taken.getsockname())

    def answers(_):
        if not page.early_deaths:
            return False
        taken.close()
        return listener.answers("/static/icon.svg", 1)

    processes.start_and_wait([page], answers, threading.Event())
    assert page.is_running
    assert f"The status-page process stopped, and is being started again; see {page.log}." in capsys.readouterr().err


def test_a_process_that_dies_twice_ends_the_start_with_its_own_words(page, capsys):
    with pytest.raises(RiverwatchError, match=r"status-page process did not start.*address already in use"):
        processes.start_and_wait([page], lambda _: False, threading.Event())
    assert capsys.readouterr().err.count("being started again") == 1


def test_an_optional_process_that_dies_twice_does_not_end_the_start(page):
    processes.start_and_wait([page], lambda _: False, threading.Event(), optional=[page])
    assert (page.is_running, page.early_deaths) == (False, 1)
