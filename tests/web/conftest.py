"""The status page over real HTTP on loopback, on the world's clock."""

import socket
import threading
from html.parser import HTMLParser

import httpx
import pytest
import uvicorn

from riverwatch_dagster.web import server
from riverwatch_dagster.web.app import build
from tests.support.browser import browser  # noqa: F401


class Words(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.parts = []
        self.feed(html)

    def handle_data(self, data):
        self.parts.append(data)


class Site:
    def __init__(self, app):
        listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        self.client = httpx.Client(base_url=self.url, timeout=60, trust_env=False)
        self._server = uvicorn.Server(server.configuration(app, log_config=None))
        self._thread = threading.Thread(target=self._server.run, args=[[listener]])
        self._thread.start()

    def get(self, path, expect=200):
        reply = self.client.get(path)
        assert reply.status_code == expect, reply.text
        return reply

    def words(self, path="/", expect=200):
        """What a page says, without its markup."""
        return " ".join("".join(Words(self.get(path, expect).text).parts).split())

    def stop(self):
        self.client.close()
        self._server.should_exit = True
        self._thread.join()


@pytest.fixture
def site(world):
    served = Site(build(lambda: world.db, lambda: world.now))
    yield served
    served.stop()
