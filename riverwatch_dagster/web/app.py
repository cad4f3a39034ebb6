"""The web application: the headers of every response, and the answers when something is wrong."""

import logging
import time
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from http import HTTPStatus
from pathlib import Path

from sqlalchemy.exc import SQLAlchemyError
from starlette.applications import Starlette
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Mount
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.web import ack
from riverwatch_dagster.web.render import html
from riverwatch_dagster.web.routes import Routes
from riverwatch_dagster.web.workers import TooSlow

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}
_PRIVATE = {"Cache-Control": "no-store", "X-Robots-Tag": "noindex"}
_FOR_PROGRAMS = ("/api/", "/metrics", "/healthz")
# In place of the two words that Starlette gives.
_SENTENCES = {404: "There is no such page.", 405: "The status page can only be read."}

log = logging.getLogger(__name__)


def build(database: Callable[[], Database], clock: Callable[[], datetime]) -> Starlette:
    """`database` is asked for at each request, so the page can start, and say so, while the database is down."""
    static_files = Mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    return Starlette(
        routes=[*Routes(database, clock).all(), static_files],
        middleware=[Middleware(ack.hide_token), Middleware(_with_headers), Middleware(GZipMiddleware, compresslevel=3)],
        exception_handlers={
            HTTPException: _refused,
            ClientDisconnect: _nobody_is_listening,
            SQLAlchemyError: _unavailable,
            RiverwatchError: _unavailable,
            TooSlow: _too_slow,
        },
    )


def _with_headers(app: ASGIApp) -> ASGIApp:
    async def wrapped(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if headers.get("Content-Type", "").startswith("text/html"):
                    # Back shows a stored page without asking again, even under no-cache, and an old page looks calm.
                    headers["Cache-Control"] = "no-store"
                if ack.TOKEN in scope:
                    headers.update(_PRIVATE)
            await send(message)

        await app(scope, receive, send_with_headers)

    return wrapped


# The handlers are coroutines, so that answering with an error needs no thread.


async def _refused(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    sentence = error.detail
    if sentence == HTTPStatus(error.status_code).phrase:
        sentence = _SENTENCES.get(error.status_code, sentence)
    response = _problem(request, error.status_code, "Nothing to show", sentence)
    response.headers.update(error.headers or {})
    return response


async def _nobody_is_listening(request: Request, error: Exception) -> Response:
    return Response(status_code=HTTPStatus.REQUEST_TIMEOUT)


async def _unavailable(request: Request, error: Exception) -> Response:
    """The cause may name the database's host and user, so it goes to the log only."""
    cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
    _warn(f"The database failed: {cause}")
    return _cannot_say(request, "Riverwatch cannot reach its database")


async def _too_slow(request: Request, error: Exception) -> Response:
    _warn(f"{error}. The database is not answering, or the status page is overloaded.")
    return _cannot_say(request, "Riverwatch got no answer from its database in time")


def _warn(sentence: str) -> None:
    _warn_once(sentence, minute=int(time.monotonic() // 60))


@lru_cache(maxsize=16)
def _warn_once(sentence: str, minute: int) -> None:
    """Logs a sentence at most once a minute, so that a crowd cannot fill the disk with it."""
    log.warning("%s", sentence)


def _cannot_say(request: Request, reason: str) -> Response:
    if ack.TOKEN in request.scope:
        return html(request, "ack_unavailable", 503)
    sentence = f"{reason}, so it cannot say how the rivers stand. This is not an all-clear."
    return _problem(request, 503, "Status unavailable", sentence)


def _problem(request: Request, status_code: int, title: str, sentence: str) -> Response:
    if request.scope["path"].startswith(_FOR_PROGRAMS):
        return PlainTextResponse(sentence + "\n", status_code)
    return html(request, "problem", status_code, title=title, sentence=sentence, will_pass=status_code == 503)
