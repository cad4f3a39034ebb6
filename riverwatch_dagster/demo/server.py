"""A small HTTP server on loopback, in a thread."""

import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, Self
from urllib.parse import parse_qsl, urlsplit

import msgspec

from riverwatch_dagster.clock import utcnow


@dataclass(frozen=True)
class Request:
    target: str
    headers: Mapping[str, str]
    body: bytes

    @property
    def path(self) -> str:
        return urlsplit(self.target).path

    @property
    def query(self) -> dict[str, str]:
        return dict(parse_qsl(urlsplit(self.target).query))


@dataclass(frozen=True)
class Response:
    status: int
    body: bytes = b""
    headers: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def json(cls, content: Any, status: int = 200) -> "Response":
        return cls(status, msgspec.json.encode(content), {"Content-Type": "application/json"})


class Server:
    """Serves `respond` on a free port while it is open."""

    origin: str

    def respond(self, request: Request) -> Response:
        raise NotImplementedError

    def date(self) -> datetime:
        """The time for a reply's `Date` header."""
        return utcnow()

    def __enter__(self) -> Self:
        respond, date = self.respond, self.date

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self) -> None:
                body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                response = respond(Request(self.path, {k.lower(): v for k, v in self.headers.items()}, body))
                usual = {"Content-Length": str(len(response.body)), "Date": formatdate(date().timestamp(), usegmt=True)}
                with suppress(ConnectionError):
                    self.send_response_only(response.status)
                    for name, value in {**usual, **response.headers}.items():
                        self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(response.body)

            do_POST = do_GET

            def log_message(self, *_: object) -> None:
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()
