"""Starting the processes of `up`. The status page stands for them all, and fails when its port is taken."""

import os
import socket
import threading

import pytest

from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.supervise import children
from riverwatch_dagster.supervise.listener import Listener
from tests.support.shell import free_port


@pytest.fixture
def taken():
    with socket.create_server(("127.0.0.1", free_port())) as holder:
        yield holder


@pytest.fixture
def page(taken, tmp_path, monkeypatch):
    monkeypatch.setattr(children, "_RESTART_SECONDS", 0)
    command = ["riverwatch", "page", "--port", str(taken.getsockname()[1])]
    child = children.Child("status-page", command, os.environ, tmp_path)
    yield child
    child.kill()


def test_a_process_that_dies_as_it_starts_gets_a_second_try(page, taken):
    listener, remarks = Listener("The page", "--port", *taken.getsockname()), []

    def free_the_port(remark):
        remarks.append(remark)
        taken.close()

    assert children.start([page], lambda: bool(remarks) and listener.answers(), threading.Event(), free_the_port)
    assert remarks == [f"The status-page process stopped, and is being started again; see {page.log}."]


def test_a_process_that_dies_twice_ends_the_start_with_its_own_words(page):
    remarks = []
    with pytest.raises(RiverwatchError, match=r"status-page process did not start.*address already in use"):
        children.start([page], lambda: False, threading.Event(), remarks.append)
    assert len(remarks) == 1
