"""The demo's subscriber: a webhook that hands on each message it is sent."""

import json
from collections.abc import Callable

from riverwatch_dagster.demo.server import Request, Response, Server


class Receiver(Server):
    def __init__(self, show: Callable[[str, str], None]) -> None:
        self._show = show

    @property
    def address(self) -> str:
        """As Apprise takes it."""
        return self.origin.replace("http://", "json://")

    def respond(self, request: Request) -> Response:
        message = json.loads(request.body)
        self._show(message["title"], message["message"])
        return Response(200)
