"""Real receivers on loopback."""

import email
import email.policy
import json

from aiosmtpd.controller import Controller

from riverwatch_dagster.demo.server import Response, Server
from tests.support.shell import free_port


class Webhook(Server):
    def __init__(self):
        self.received, self.pings = [], 0
        # Called with each message, once it is received. It may return a response to refuse it with.
        self.react = lambda message: None

    def address(self, path="hook"):
        return f"{self.origin.replace('http', 'json')}/{path}"

    @property
    def titles(self):
        return [message["title"] for message in self.received]

    def respond(self, request):
        if request.path == "/ping":
            self.pings += 1
            return Response(200)
        self.received.append(json.loads(request.body) | {"path": request.path})
        return self.react(self.received[-1]) or Response(200)


class Mailbox:
    def __init__(self):
        self.received = []
        self._server = Controller(self, hostname="127.0.0.1", port=free_port())
        self.address = f"mailto://127.0.0.1:{self._server.port}?from=riverwatch@example.org&to=duty@example.org"

    def __enter__(self):
        self._server.start()
        return self

    def __exit__(self, *_):
        self._server.stop()

    async def handle_DATA(self, server, session, envelope):
        self.received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"
