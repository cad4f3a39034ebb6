"""Sending to one address, without a database, and stand-ins for the services on loopback."""

import json
import socket
import threading
from contextlib import contextmanager, suppress
from urllib.parse import parse_qs

import pytest
from pydantic import SecretStr

from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.delivery.recipients import NotSent, recipients
from riverwatch_dagster.demo.server import Response, Server

SECRET = "hunter2hunter2"


def address(url, subscriber="duty"):
    return Address(subscriber, 1, SecretStr(url))


def recipient(url):
    (only,) = recipients(address(url))
    return only


def send(url, title="Minor flood", body="It is at 12 ft.", **options):
    recipient(url).send(title, body, **{"tone": "failure"} | options)


def failure(url):
    with pytest.raises(NotSent) as caught:
        send(url)
    assert SECRET not in str(caught.value)
    return caught.value


class Sink(Server):
    """Keeps each request, and gives it `answer`."""

    def __init__(self):
        self.requests = []
        self.answer = lambda request: Response.json({"ok": True, "status": 1})

    def respond(self, request):
        self.requests.append(request)
        return self.answer(request)

    def url(self, scheme, rest="/hook"):
        return self.origin.replace("http", scheme) + rest

    @property
    def bodies(self):
        return [json.loads(request.body) for request in self.requests]

    @property
    def forms(self):
        return [{name: value for name, (value,) in parse_qs(one.body.decode()).items()} for one in self.requests]


@contextmanager
def trickling(start):
    """Yields the port of a server that sends `start` to its first client, and then a byte at a time for ever."""
    finished = threading.Event()

    def trickle(listener):
        with suppress(OSError), listener.accept()[0] as client:
            client.sendall(start)
            while not finished.wait(0.05):
                client.sendall(b"x")

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=trickle, args=[listener], daemon=True).start()
        try:
            yield listener.getsockname()[1]
        finally:
            finished.set()
