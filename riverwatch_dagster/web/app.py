"""The application: its addresses, its headers, and its answers when something is wrong."""

import logging
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from datetime import datetime
from pathlib import Path

from anyio.to_thread import current_default_thread_limiter
from sqlalchemy.exc import SQLAlchemyError
from starlette.applications import Starlette
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.web import ack
from riverwatch_dagster.web.render import html
from riverwatch_dagster.web.routes import Routes

# A crowd queues here, and leaves the database's connections to the polls.
MOST_AT_ONCE = 5
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}
_PRIVATE = {"Cache-Control": "no-store", "X-Robots-Tag": "noindex"}
_FOR_PROGRAMS = ("/api/", "/metrics", "/healthz")
_SENTENCES = {"Not Found": "There is no such page.", "Method Not Allowed": "The status page can only be read."}

log = logging.getLogger(__name__)


def build(database: Callable[[], Database], clock: Callable[[], datetime]) -> Starlette:
    """`database` is asked for at each request, so the page can start, and say so, while the database is down."""
    routes = Routes(database, clock)
    return Starlette(
        routes=[
            Route("/", routes.overview),
            Route("/alarms", routes.alarms),
            Route("/gauges/{site}.csv", routes.readings),
            Route("/gauges/{site}", routes.gauge),
            Route(ack.PATH + "{hidden:path}", routes.ack, methods=["GET", "POST"]),
            Route("/api/status", routes.api_status),
            Route("/metrics", routes.metrics),
            Route("/healthz", routes.healthz),
            Mount("/static", StaticFiles(directory=Path(__file__).parent / "static")),
        ],
        middleware=[Middleware(ack.hide_token), Middleware(_with_headers), Middleware(GZipMiddleware, compresslevel=3)],
        exception_handlers={HTTPException: _refused, SQLAlchemyError: _unavailable, RiverwatchError: _unavailable},
        lifespan=_lifespan,
    )


@asynccontextmanager
async def _lifespan(_: Starlette) -> AsyncIterator[None]:
    current_default_thread_limiter().total_tokens = MOST_AT_ONCE
    yield


def _with_headers(app: ASGIApp) -> ASGIApp:
    async def wrapped(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS | _PRIVATE if ack.TOKEN in scope else _HEADERS)
            await send(message)

        await app(scope, receive, send_with_headers)

    return wrapped


def _refused(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    response = _problem(request, error.status_code, "Nothing to show", _SENTENCES.get(error.detail, error.detail))
    response.headers.update(error.headers or {})
    return response


def _unavailable(request: Request, error: Exception) -> Response:
    """The cause may name the database's host and user, so it goes to the log only."""
    log.warning("The database failed: %s", str(getattr(error, "orig", error)).strip().partition("\n")[0])
    if ack.TOKEN in request.scope:
        return html(request, "ack_unavailable", 503)
    sentence = "Riverwatch cannot reach its database, so it cannot say how the rivers stand. This is not an all-clear."
    return _problem(request, 503, "Status unavailable", sentence)


def _problem(request: Request, status_code: int, title: str, sentence: str) -> Response:
    if request.scope["path"].startswith(_FOR_PROGRAMS):
        return PlainTextResponse(sentence + "\n", status_code)
    return html(request, "problem", status_code, title=title, sentence=sentence, will_pass=status_code == 503)
